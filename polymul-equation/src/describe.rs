//! A compiled equation for people: `plan()` and `dot()`.

use crate::compiled::Compiled;
use crate::graph::dag::{Linear, Node, NodeId, Operator, nodes_of};
use crate::graph::scalars::{Scalar, ScalarId};
use crate::holonomic::Recurrence;
use crate::newton::windows::{Variant, Window};
use crate::plan::{Begin, End};
use crate::relaxed::recurrence::is_short_polynomial;
use crate::syntax::{Derivative, Kind, Parsed};

/// A weight is spelt out to this depth, and is `...` below it.
const WEIGHT_DEPTH: usize = 3;

pub struct Description<'a> {
    pub parsed: &'a Parsed,
    pub compiled: &'a Compiled,
}

struct Line {
    id: NodeId,
    formula: String,
    notes: Vec<String>,
}

impl Description<'_> {
    pub fn plan(&self) -> String {
        let mut text = String::new();
        for relation in &self.compiled.problem.relations {
            text += &format!("{}\n", relation.place.text(&self.parsed.chars));
        }
        text += &match &self.compiled.newton {
            Ok(evaluator) => format!(
                "\nNewton, a step from m to 2m terms, in {} slots:\n{}",
                evaluator.slot_count,
                self.table(&self.newton_lines())
            ),
            Err(reason) => format!("\nNewton cannot take this: {reason}.\n"),
        };
        text += &match &self.compiled.online {
            Some(online) => format!("\nRelaxed, every term in turn, with {} streams:\n", online.streams.len()),
            None => "\nGeneral, the first terms by undetermined coefficients and then every term in turn:\n".into(),
        };
        text += &self.table(&self.relaxed_lines());
        for relation in &self.compiled.problem.relations {
            let left = relation
                .defined
                .map_or("0".into(), |defined| self.parsed.names.derivative(defined));
            text += &format!("  {left} = {}\n", self.sum(&relation.expression));
        }
        text + &self
            .compiled
            .recurrence
            .as_ref()
            .map(|own| self.recurrence(own))
            .unwrap_or_default()
    }

    fn recurrence(&self, recurrence: &Recurrence) -> String {
        let unknown = self.parsed.names.derivative(Derivative { unknown: 0, order: 0 });
        let mut rows = Vec::new();
        for (&back, weights) in &recurrence.rows {
            let powers = weights.iter().enumerate().rev();
            let powers =
                powers.filter(|&(_, &weight)| !self.compiled.problem.dag.scalars.is(weight, 0));
            let factor =
                self.signed_sum(powers.map(|(power, &weight)| (weight, power_of("k", power))));
            let index = if back == 0 { "k".into() } else { format!("k-{back}") };
            rows.push(format!("({factor})*{unknown}[{index}]"));
        }
        let forcing = recurrence.forcing.iter().filter(|&(&index, _)| index >= recurrence.first);
        rows.extend(forcing.map(|(index, &weight)| {
            format!("({})*[k = {index}]", self.weight(weight, WEIGHT_DEPTH))
        }));
        format!("\nRecurrence, from k = {} on:\n  {} = 0\n", recurrence.first, rows.join(" + "))
    }

    /// Newton's evaluator if a single equation has one, and else the relaxed nodes.
    pub fn dot(&self) -> String {
        let problem = &self.compiled.problem;
        let newton = self.compiled.newton.is_ok() && self.parsed.kind == Kind::Single;
        let lines = if newton { self.newton_lines() } else { self.relaxed_lines() };
        let mut text =
            String::from("digraph equation {\n  node [shape=box, fontname=Helvetica];\n");
        let mut draw = |name: &str, label: String, mut operands: Vec<NodeId>| {
            text += &format!("  \"{name}\" [label=\"{label}\"];\n");
            operands.dedup();
            operands.into_iter().for_each(|operand| {
                text += &format!("  \"{}\" -> \"{name}\";\n", self.name(operand))
            });
        };
        for Line { id, formula, notes } in lines {
            draw(
                &self.name(id),
                format!("{} = {formula}\\n{}", self.name(id), notes.join(", ")),
                problem.dag.node(id).operands(),
            );
        }
        for (index, relation) in problem.relations.iter().enumerate().filter(|_| !newton) {
            let left = relation
                .defined
                .map_or("0".into(), |defined| self.parsed.names.derivative(defined));
            draw(
                &format!("equation {index}"),
                format!("{left} = {}", self.sum(&relation.expression)),
                nodes_of(&relation.expression).collect(),
            );
        }
        text + "}\n"
    }

    fn table(&self, lines: &[Line]) -> String {
        lines
            .iter()
            .map(|line| {
                format!(
                    "  {:<44} {}",
                    format!("{} = {}", self.name(line.id), line.formula),
                    line.notes.join(", ")
                )
                .trim_end()
                .to_string()
                    + "\n"
            })
            .collect()
    }

    fn newton_lines(&self) -> Vec<Line> {
        let Ok(evaluator) = &self.compiled.newton else { return Vec::new() };
        let line = |&id: &NodeId| {
            let Window { begin, end, kept, variant } = evaluator.windows[id.0]?;
            let slot =
                format!("slot {}{}", evaluator.slots[id.0]?, if kept { " (kept)" } else { "" });
            let notes = [
                Some(window(begin, end)),
                variant.map(|variant| variant_name(variant).into()),
                Some(slot),
            ];
            Some(Line {
                id,
                formula: self.formula(id),
                notes: notes.into_iter().flatten().collect(),
            })
        };
        evaluator.steps.iter().filter_map(line).collect()
    }

    fn relaxed_lines(&self) -> Vec<Line> {
        let dag = &self.compiled.problem.dag;
        let varies = dag.depends_on(|_| true);
        let nodes = dag.reachable(
            self.compiled
                .problem
                .relations
                .iter()
                .flat_map(|relation| nodes_of(&relation.expression)),
        );
        let line = |id: NodeId| {
            let operands = dag.node(id).operands();
            let known = |operand: &NodeId| !varies[operand.0];
            let variant = match dag.node(id) {
                Node::Derivative(_) | Node::Series(_) => return None,
                Node::Sum(_) | Node::Apply(..) => None,
                _ if self.compiled.online.is_none() => Some("relaxed product"),
                Node::Root(_, 2) => Some("relaxed square"),
                Node::Quotient(_, a) | Node::Call(_, a) | Node::Root(a, _)
                    if is_short_polynomial(dag, *a) =>
                {
                    Some("linear recurrence")
                }
                Node::Product(a, b)
                    if is_short_polynomial(dag, *a) || is_short_polynomial(dag, *b) =>
                {
                    Some("shifts")
                }
                Node::Product(a, b) if a == b => Some("relaxed square"),
                Node::Product(..) if !known(&id) && operands.iter().any(known) => {
                    Some("semi-relaxed product")
                }
                Node::Quotient(_, b) if !known(&id) && known(b) => Some("semi-relaxed product"),
                _ => Some("relaxed product"),
            };
            let notes = [variant, known(&id).then_some("known in advance")];
            Some(Line {
                id,
                formula: self.formula(id),
                notes: notes.into_iter().flatten().map(String::from).collect(),
            })
        };
        nodes.into_iter().filter_map(line).collect()
    }

    fn name(&self, id: NodeId) -> String {
        let names = &self.parsed.names;
        match self.compiled.problem.dag.node(id) {
            Node::Derivative(own) if own.unknown >= names.unknowns.len() => {
                format!("q{}", own.unknown)
            }
            Node::Derivative(derivative) => names.derivative(*derivative),
            Node::Series(index) => format!("{}({})", names.arguments[*index].name, names.variable),
            _ => self.name_in_newton(id).unwrap_or_else(|| format!("n{}", id.0)),
        }
    }

    /// That of a residual or a slope.
    fn name_in_newton(&self, id: NodeId) -> Option<String> {
        let (names, roots) = (&self.parsed.names, &self.compiled.newton.as_ref().ok()?.roots);
        let equation = |index: usize| match self.parsed.kind {
            Kind::Single => "G".into(),
            Kind::System => format!("G{}", index + 1),
        };
        if let Some(index) = roots.residuals.iter().position(|&own| own == id) {
            return Some(format!("-{}", equation(index)));
        }
        let slope = roots.slopes.iter().find(|own| own.node == id)?;
        let mut factors =
            power_of(&names.variable, roots.orders[slope.of.unknown] - slope.of.order);
        factors.push(format!("d{}/d{}", equation(slope.equation), names.derivative(slope.of)));
        Some(factors.join("*"))
    }

    fn formula(&self, id: NodeId) -> String {
        match self.compiled.problem.dag.node(id) {
            Node::Sum(terms) => self.sum(terms),
            Node::Product(a, b) if a == b => format!("{}^2", self.name(*a)),
            Node::Product(a, b) => format!("{}*{}", self.name(*a), self.name(*b)),
            Node::Quotient(a, b) => format!("{}/{}", self.name(*a), self.name(*b)),
            Node::Call(function, a) => {
                format!("{}({})", format!("{function:?}").to_lowercase(), self.name(*a))
            }
            Node::Root(a, 2) => format!("sqrt({})", self.name(*a)),
            Node::Apply(operator, a) => match operator {
                Operator::Derivative => format!("({})'", self.name(*a)),
                Operator::Integral => format!("integral of {}", self.name(*a)),
                Operator::Scale { factor, power } => {
                    let argument = (*factor, power_of(&self.parsed.names.variable, *power));
                    format!("{} at {}", self.name(*a), self.signed_sum([argument].into_iter()))
                }
                Operator::OverPowers(_) => {
                    format!("weighted sum of {} at all powers", self.name(*a))
                }
            },
            Node::Root(a, degree) => format!("{}^(1/{degree})", self.name(*a)),
            Node::Derivative(_) | Node::Series(_) | Node::Monomial(_) => self.name(id),
        }
    }

    fn sum(&self, terms: &Linear) -> String {
        self.signed_sum(terms.iter().map(|(term, &weight)| {
            let mut factors = power_of(&self.parsed.names.variable, term.shift);
            factors.extend(term.node.map(|id| self.name(id)));
            (weight, factors)
        }))
    }

    /// Each term is a weight and the factors after it.
    fn signed_sum(&self, terms: impl Iterator<Item = (ScalarId, Vec<String>)>) -> String {
        let mut text = String::new();
        for (weight, mut factors) in terms {
            let weight = self.weight(weight, WEIGHT_DEPTH);
            let (sign, size) =
                weight.strip_prefix('-').map_or(("+", weight.as_str()), |size| ("-", size));
            if size != "1" || factors.is_empty() {
                factors.insert(0, size.into());
            }
            text += &format!(" {sign} {}", factors.join("*"));
        }
        text.strip_prefix(" + ")
            .map(String::from)
            .or_else(|| text.strip_prefix(" - ").map(|rest| format!("-{rest}")))
            .unwrap_or_else(|| "0".into())
    }

    fn weight(&self, id: ScalarId, depth: usize) -> String {
        let scalars = &self.compiled.problem.dag.scalars;
        let inner = |id: &ScalarId| self.weight(*id, depth - 1);
        match scalars.get(id) {
            Scalar::Number(number) => number.to_string(),
            Scalar::Argument(index) => self.parsed.names.arguments[*index].name.clone(),
            Scalar::Point => format!("{}0", self.parsed.names.variable),
            _ if depth == 0 => "...".into(),
            Scalar::Add(a, b) => format!("({} + {})", inner(a), inner(b)),
            Scalar::Mul(a, b) => {
                let (first, second) = if scalars.value(*b).is_some() { (b, a) } else { (a, b) };
                let second = inner(second);
                if let Some(positive) = second.strip_prefix('-').filter(|_| scalars.is(*first, -1))
                {
                    return positive.into();
                }
                let second = if second.starts_with('-') { format!("({second})") } else { second };
                if scalars.is(*first, -1) {
                    format!("-{second}")
                } else {
                    format!("{}*{second}", inner(first))
                }
            }
            Scalar::Div(a, b) => format!("({})/({})", inner(a), inner(b)),
            _ => scalars.entries[id.0].1.text(&self.parsed.chars),
        }
    }
}

/// As a list of factors, which is empty for the power 0.
fn power_of(name: &str, power: usize) -> Vec<String> {
    match power {
        0 => Vec::new(),
        1 => vec![name.into()],
        _ => vec![format!("{name}^{power}")],
    }
}

fn window(Begin { from_last_step, back }: Begin, end: End) -> String {
    let offset = |sign: char, terms: usize| {
        if terms == 0 { String::new() } else { format!("{sign}{terms}") }
    };
    let end = match end {
        End::Fixed(len) => return format!("0..{len}"),
        End::Valid(extra) => format!("m{}", offset('+', extra)),
        End::Target => "2m".into(),
    };
    format!("{}{}..{end}", if from_last_step { "m/2" } else { "m" }, offset('-', back))
}

fn variant_name(variant: Variant) -> &'static str {
    match variant {
        Variant::Plain => "plain product",
        Variant::Short => "short product",
        Variant::Middle => "middle product",
        Variant::Quarter => "quarter product",
        Variant::LongShort => "long-short product",
        Variant::ReverseShort => "reverse short product",
        Variant::Square => "square",
        Variant::ShortSquare => "short square",
        Variant::ReverseShortSquare => "reverse short square",
    }
}
