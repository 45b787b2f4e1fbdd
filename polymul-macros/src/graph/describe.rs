//! A scheme for people: its page of rustdoc, and its picture.

use super::linear::{Edges, LinearGraph, Scheme};
use super::lower::Operation;
use super::schedule::Schedule;
use super::slots::allocate;
use super::steps::{Routine, Step};
use super::transpose::transpose;
use super::weight::display_sum;

/// The formulas, and what one level of each variant costs.
pub fn documentation(scheme: &Scheme, schedule: &Schedule) -> String {
    let (pieces, products) = (scheme.pieces(), scheme.products());
    let sum = |edges: &Edges, letter: char| {
        display_sum(edges.iter().map(|(at, weight)| (weight, format!("{letter}{at}"))))
    };
    let mut text = format!(
        "\n# Scheme\n\nOperands are cut into {pieces} pieces, and multiplied with {products} products of pieces:\n\n```text\n"
    );
    for (i, (a, b)) in
        scheme.evaluate_a.expanded().iter().zip(&scheme.evaluate_b.expanded()).enumerate()
    {
        text += &format!("n{i} = ({}) * ({})\n", sum(a, 'a'), sum(b, 'b'));
    }
    for (j, edges) in scheme.interpolate.expanded().iter().enumerate() {
        text += &format!("c{j} = {}\n", sum(edges, 'n'));
    }
    text += &format!(
        "```\n\nOne level of recursion on n terms costs, in units of n/{pieces} terms:\n\n\
         | product | additions | halvings | products by a constant | scratch |\n|---|---|---|---|---|\n"
    );
    for routine in &schedule.routines {
        let additions = count(routine, |operation| {
            matches!(operation, Operation::Add(..) | Operation::Sub(..))
        });
        let halvings = count(routine, |operation| matches!(operation, Operation::Halve { .. }));
        let scalings = count(routine, |operation| matches!(operation, Operation::Scale { .. }));
        let name = format!("{:?}", routine.variant).to_lowercase();
        text += &format!(
            "| {name} | {additions} | {halvings} | {scalings} | {} |\n",
            allocate(routine).slots
        );
    }
    text += &format!("\nAll levels together take {pieces}/{} times that scratch.\n", pieces - 1);
    if schedule
        .constants
        .iter()
        .any(|constant| !(constant.re.is_integer() && constant.im.is_integer()))
    {
        text += "In a ring that cannot divide by the denominators above, Karatsuba's scheme is used instead.\n";
    }
    if schedule.constants.iter().any(|constant| !constant.is_real()) {
        text += "In a ring with no square root of -1, Karatsuba's scheme is used instead.\n";
    }
    text
}

fn count(routine: &Routine, wanted: fn(&Operation) -> bool) -> usize {
    let in_step = |step: &Step| match step {
        Step::Pass(pass) => {
            let units = pass.writes.iter().map(|view| {
                if matches!(view.len, super::steps::Length::Product(_)) { 2 } else { 1 }
            });
            units.max().unwrap_or(1)
                * pass.program.operations.iter().filter(|operation| wanted(operation)).count()
        }
        _ => 0,
    };
    routine.steps.iter().map(in_step).sum()
}

/// The scheme and its transpose, side by side, in Graphviz's language.
pub fn dot(scheme: &Scheme) -> String {
    let (into_products, out_of_products) =
        (transpose(&scheme.interpolate), transpose(&scheme.evaluate_b));
    let sides = [
        Side {
            title: "product",
            second: ('b', &scheme.evaluate_b),
            result: ('c', &scheme.interpolate),
        },
        Side {
            title: "transposed",
            second: ('c', &into_products),
            result: ('b', &out_of_products),
        },
    ];
    let mut text = String::from(
        "digraph scheme {\n  node [shape=circle, fontname=Helvetica];\n  edge [fontname=Helvetica];\n",
    );
    for Side { title, second, result } in sides {
        text += &format!("  subgraph cluster_{title} {{\n    label={title}; fontname=Helvetica;\n");
        let product = |i: usize| format!("{title}_n{i}");
        for i in 0..scheme.products() {
            text += &format!("    {} [label=\"*\", shape=box];\n", product(i));
        }
        for (letter, graph) in [('a', &scheme.evaluate_a), second] {
            let name = |kind: &str, at: usize| format!("{title}_{letter}{kind}{at}");
            for at in 0..graph.inputs {
                text += &format!("    {} [label={letter}{at}];\n", name("", at));
            }
            let inputs = (0..graph.inputs).map(|at| name("", at)).collect();
            for (i, value) in draw(&mut text, graph, inputs, &name("_sum", 0)).iter().enumerate() {
                text += &format!("    {value} -> {};\n", product(i));
            }
        }
        let (letter, graph) = result;
        let values = draw(
            &mut text,
            graph,
            (0..graph.inputs).map(product).collect(),
            &format!("{title}_result"),
        );
        for (at, value) in values.iter().enumerate() {
            text += &format!(
                "    {title}_out{at} [label={letter}{at}, style=filled];\n    {value} -> {title}_out{at};\n"
            );
        }
        text += "  }\n";
    }
    text + "}\n"
}

struct Side<'a> {
    title: &'static str,
    second: (char, &'a LinearGraph),
    result: (char, &'a LinearGraph),
}

/// Draws the sums of `graph`, and returns the names of the nodes that hold its outputs.
fn draw(
    text: &mut String,
    graph: &LinearGraph,
    mut names: Vec<String>,
    prefix: &str,
) -> Vec<String> {
    for edges in graph.vertices() {
        if let Some(vertex) = super::linear::copied(edges) {
            names.push(names[vertex].clone());
            continue;
        }
        let name = format!("{prefix}_{}", names.len());
        *text += &format!("    {name} [label=\"+\", width=0.3, fixedsize=true];\n");
        for (&from, weight) in edges {
            let label =
                if weight.is_one() { String::new() } else { format!(" [label=\" {weight}\"]") };
            *text += &format!("    {} -> {name}{label};\n", names[from]);
        }
        names.push(name);
    }
    names.split_off(graph.inputs + graph.inner.len())
}
