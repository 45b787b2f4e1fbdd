//! The passes on plain data, and snapshots of what they add up to.

use super::linear::{LinearGraph, Scheme};
use super::named::SCHEMES;
use super::schedule::schedule;
use super::simplify::simplify;
use super::steps::{Step, Variant};
use super::transpose::transpose;
use super::weight::Weight;
use super::{describe, expand, parse, prove, slots};
use crate::rational::ratio;
use num_traits::Zero;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use quote::quote;
use std::ops::Add;

fn compile(arguments: &str) -> syn::Result<Scheme> {
    prove(&parse::arguments(arguments.parse().unwrap(), &mut parse::Options::default())?)
}

fn named(name: &str) -> Scheme {
    compile(&format!("graph = {name:?}")).unwrap()
}

fn apply(graph: &LinearGraph, inputs: &[Weight]) -> Vec<Weight> {
    graph
        .matrix()
        .iter()
        .map(|row| {
            row.iter()
                .zip(inputs)
                .map(|(weight, input)| weight * input)
                .fold(Weight::default(), Add::add)
        })
        .collect()
}

#[test]
fn karatsuba_expansion() {
    let expansion = expand(
        quote!(graph = "karatsuba"),
        quote!(
            pub mod kara {}
        ),
    );
    insta::assert_snapshot!(prettyplease::unparse(&syn::parse2(expansion).unwrap()));
}

#[test]
fn operation_counts() {
    let page = |name: &str| {
        format!("{name}{}", describe::documentation(&named(name), &schedule(&named(name))))
    };
    insta::assert_snapshot!(SCHEMES.map(|scheme| page(scheme.name)).join("\n"));
}

#[test]
fn transposition_changes_the_cost_by_outputs_less_inputs() {
    for scheme in SCHEMES.map(|scheme| named(scheme.name)) {
        for graph in [&scheme.evaluate_a, &scheme.interpolate] {
            let reversed = transpose(graph);
            assert_eq!(reversed.cost() + graph.inputs, graph.cost() + graph.outputs.len());
            assert_eq!(reversed.scalings(), graph.scalings());
            let matrix = graph.matrix();
            assert!(
                reversed.matrix().iter().enumerate().all(|(j, row)| row
                    .iter()
                    .enumerate()
                    .all(|(i, weight)| *weight == matrix[i][j]))
            );
        }
    }
}

#[test]
fn a_common_sum_is_computed_once() {
    let graph = LinearGraph::from_matrix(
        3,
        &[[1, 1, 3], [1, 1, 0], [0, 2, 2]].map(|row| row.map(Weight::whole).to_vec()),
    );
    assert_eq!((graph.additions(), simplify(&graph).additions()), (4, 3));
    assert_eq!(simplify(&graph).matrix(), graph.matrix());
}

#[test]
fn toom3_divides_by_3_once_and_karatsuba_needs_no_constant() {
    let toom = named("toom3");
    assert_eq!(
        toom.interpolate
            .vertices()
            .flat_map(|edges| edges.values())
            .filter(|weight| (weight.denominator() % 3u8).is_zero())
            .count(),
        1
    );
    assert_eq!(schedule(&toom).constants, [ratio(1, 2).into(), ratio(1, 3).into()]);
    assert!(schedule(&named("karatsuba")).constants.is_empty());
}

#[test]
fn karatsuba_typed_inline_is_the_named_program() {
    let inline = "evaluate = |a0, a1| [a0, a0 + a1, a1], interpolate = |n0, n1, n2| { let s = n0 + n2; [n0, n1 - s, n2] }";
    for arguments in [inline, "evaluate = |p, q| [p, q + p, q]", "points = [0, 1, inf]"] {
        assert_eq!(
            schedule(&compile(arguments).unwrap()).routines,
            schedule(&named("karatsuba")).routines
        );
    }
}

#[test]
fn copies_cost_nothing_and_slots_are_reused() {
    let routines = schedule(&named("karatsuba")).routines;
    let plain = routines.iter().find(|routine| routine.variant == Variant::Plain).unwrap();
    let written: Vec<usize> = plain
        .steps
        .iter()
        .filter(|step| matches!(step, Step::Pass(_)))
        .map(|step| step.writes().len())
        .collect();
    assert_eq!(written, [1, 1, 2]);
    let toom = &schedule(&named("toom4")).routines[0];
    assert!(slots::allocate(toom).slots < toom.buffers.iter().sum());
}

#[test]
fn a_scheme_with_i_is_proved_over_the_gaussian_rationals() {
    assert!(compile("points = [0, 1, (1 + i) / 2, i, -i]").is_ok());
    let refused = |arguments: &str| compile(arguments).unwrap_err().to_string();
    let wrong = refused(
        "evaluate = |a0, a1| [a0, a0 + i * a1, a1], interpolate = |n0, n1, n2| [n0, n1 - n0 + n2, n2]",
    );
    assert!(wrong.contains("computes `i*a0*b1 + i*a1*b0`"), "{wrong}");
    assert!(refused("points = [0, i, -1 / i]").contains("repeated"));
    // A name of the user's own comes first.
    assert_eq!(
        compile("evaluate = |i, j| [i, i + j, j]").unwrap().evaluate_a,
        named("karatsuba").evaluate_a
    );
}

#[test]
fn graphs_past_a_limit_are_refused() {
    let refused = |outputs: String| {
        compile(&format!("evaluate = |a0, a1| [{outputs}]")).unwrap_err().to_string()
    };
    assert!(refused(format!("a0{}", " + a1".repeat(5000))).contains("too long"));
    assert!(refused("a0, ".repeat(300)).contains("at most 256 products"));
    assert!(refused("a0 + a1, ".repeat(9000)).contains("at most 20000"));
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_distinct_points_multiply(points in proptest::collection::vec((-9..10i64, 0..5i64), 3..12), a: [i8; 6], b: [i8; 6]) {
        let point = |&(numerator, denominator): &(i64, i64)| if denominator == 0 { "inf".into() } else { ratio(numerator, denominator).to_string() };
        let mut points: Vec<String> = points.iter().map(point).collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        prop_assume!(points.len() >= 3);
        let pieces = points.len().div_ceil(2);
        points.truncate(2 * pieces - 1);
        let scheme = compile(&format!("points = [{}]", points.join(", "))).unwrap();

        let [a, b] = [a, b].map(|terms| terms[..pieces].iter().map(|&term| Weight::whole(term.into())).collect::<Vec<_>>());
        let products: Vec<_> = apply(&scheme.evaluate_a, &a).into_iter().zip(apply(&scheme.evaluate_b, &b)).map(|(a, b)| &a * &b).collect();
        let coefficient = |k: usize| (0..pieces).filter_map(|i| Some(&a[i] * b.get(k.checked_sub(i)?)?)).fold(Weight::default(), Add::add);
        prop_assert_eq!(apply(&scheme.interpolate, &products), (0..2 * pieces - 1).map(coefficient).collect::<Vec<Weight>>());
    }
}
