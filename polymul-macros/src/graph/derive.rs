//! Finds the interpolation that belongs to two evaluations, by Gaussian elimination.

use super::linear::{Edges, LinearGraph, add_scaled};
use super::weight::Weight;
use std::collections::BTreeMap;

/// The weights that make each piece of the result from the products. If the products do not
/// determine the result, the graph is wrong, and `verify` says where.
pub fn interpolation(evaluate_a: &LinearGraph, evaluate_b: &LinearGraph) -> LinearGraph {
    let (pieces, products) = (evaluate_a.inputs, evaluate_a.outputs.len());
    let (left, right) = (evaluate_a.matrix(), evaluate_b.matrix());

    // One equation for each monomial a_p * b_q. Columns below `products` hold its weight in each
    // product; column `products + j` holds its weight in piece j of the result. The monomials at
    // the border come first: for a Toom scheme they already have full rank.
    let mut monomials: Vec<_> =
        (0..pieces).flat_map(|p| (0..pieces).map(move |q| (p, q))).collect();
    monomials.sort_by_key(|&(p, q)| p != 0 && q != pieces - 1);
    let mut pivots = BTreeMap::<usize, Edges>::new();
    for (p, q) in monomials {
        if pivots.len() == products {
            break;
        }
        let weights = (0..products).map(|i| (i, &left[i][p] * &right[i][q]));
        let mut row: Edges = weights.filter(|(_, weight)| !weight.is_zero()).collect();
        row.insert(products + p + q, Weight::whole(1));
        for (&column, pivot) in &pivots {
            eliminate(&mut row, column, pivot);
        }
        let Some((&column, lead)) = row.range(..products).next() else { continue };
        let mut pivot = Edges::new();
        add_scaled(&mut pivot, &row, &lead.recip());
        for other in pivots.values_mut() {
            eliminate(other, column, &pivot);
        }
        pivots.insert(column, pivot);
    }

    let output = |piece: usize| {
        let weight = |(&product, row): (&usize, &Edges)| {
            Some((product, row.get(&(products + piece))?.clone()))
        };
        pivots.iter().filter_map(weight).collect()
    };
    LinearGraph { outputs: (0..2 * pieces - 1).map(output).collect(), ..LinearGraph::new(products) }
}

fn eliminate(row: &mut Edges, column: usize, pivot: &Edges) {
    if let Some(factor) = row.get(&column).map(|weight: &Weight| -weight) {
        add_scaled(row, pivot, &factor);
    }
}
