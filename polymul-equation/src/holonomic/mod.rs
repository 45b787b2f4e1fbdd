//! Equations whose terms obey a linear recurrence with coefficients that are polynomials in the index:
//! the linear ones with polynomial coefficients, and the algebraic ones.

mod comtet;
mod expand;
mod polynomial;

use crate::graph::dag::Problem;
use crate::graph::scalars::{ScalarId, Scalars};
use crate::rational::Rational;
use expand::{Expansion, Monomial};
use num_traits::{Signed, Zero};
use polynomial::Polynomial;
use std::collections::BTreeMap;

/// A recurrence reaches back at most this far.
const MAX_BACK: usize = 1024;

/// The factor of the newest term is searched for roots up to here. A later one is met at run time.
const MAX_ROOT: usize = 128;

/// For every k, the sum of `row(k) * y[k - row.back]` and of the forcing term of index k is 0.
#[derive(Debug)]
pub struct Recurrence {
    /// By how far they reach back. The first has `back` 0. Each has its weights for 1, k, k^2, ...
    pub rows: BTreeMap<usize, Vec<ScalarId>>,
    /// By their index.
    pub forcing: BTreeMap<usize, ScalarId>,
    /// The terms below this index have to be found otherwise.
    pub first: usize,
    /// How many terms past its own the equation's highest derivative depends on.
    pub order: usize,
}

pub fn recurrence(problem: &mut Problem) -> Option<Recurrence> {
    let [relation] = &problem.relations[..] else { return None };
    if relation.defined.is_some() {
        return None;
    }
    let equation = expand::expand(&mut problem.dag, &relation.expression)?;
    let (scalars, order) = (&mut problem.dag.scalars, problem.orders[0]);
    if equation.keys().all(|monomial| monomial.power <= 1) {
        return from_linear(scalars, &equation, order);
    } else if order > 0 {
        return None;
    }
    let linear = comtet::differential_equation(scalars, &equation)?;
    let mut recurrence = from_linear(scalars, &linear, order)?;
    let lead: Option<Vec<&Rational>> =
        recurrence.rows[&0].iter().map(|&id| scalars.value(id)).collect();
    let lead = Polynomial::new(lead?.into_iter().map(Rational::to_integer).collect());
    if lead.coefficients().last()?.is_negative() {
        let weights = recurrence.rows.values_mut().flatten().chain(recurrence.forcing.values_mut());
        weights.for_each(|weight| *weight = scalars.times(-1, *weight));
    }
    let last_root = (1..=MAX_ROOT).rev().find(|&index| lead.at(index).is_zero());
    Some(Recurrence { first: last_root.map_or(1, |root| root + 1), ..recurrence })
}

/// At degree m, `x^s` times the r-th derivative has the term `t (t - 1) ... (t - r + 1) y[t]`, where
/// `t = m - s + r`. The index k is the largest such t.
fn from_linear(scalars: &mut Scalars, equation: &Expansion, order: usize) -> Option<Recurrence> {
    let offset = |monomial: &Monomial| monomial.order as isize - monomial.shift as isize;
    let newest = equation.keys().filter(|monomial| monomial.power == 1).map(offset).max()?;
    let (mut rows, mut forcing) = (BTreeMap::<usize, Vec<ScalarId>>::new(), BTreeMap::new());
    for (monomial, &weight) in equation {
        if monomial.power == 0 {
            forcing.insert(monomial.shift.checked_add_signed(newest)?, weight);
            continue;
        }
        let back = Some((newest - offset(monomial)) as usize).filter(|&back| back <= MAX_BACK)?;
        let row = rows.entry(back).or_default();
        row.resize(row.len().max(monomial.order + 1), scalars.int(0));
        let falling = (back..back + monomial.order).fold(Polynomial::one(), |product, root| {
            product.mul(&Polynomial::new(vec![(-(root as i64)).into(), 1.into()]))
        });
        for (total, coefficient) in row.iter_mut().zip(falling.coefficients()) {
            let coefficient = scalars.number(coefficient.clone().into());
            let part = scalars.mul(coefficient, weight);
            *total = scalars.add(*total, part);
        }
    }
    Some(Recurrence { rows, forcing, first: order + 1, order })
}
