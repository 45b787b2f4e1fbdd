//! The first terms, by undetermined coefficients.

use super::elimination::{Elimination, Outcome};
use super::form::{Form, Forms, Multiple, Nonlinear};
use super::linearization::{Linearization, linearize};
use super::program::{General, Operation};
use super::terms::Terms;
use super::{Known, Problem, diagnosis, known_len};
use crate::scalars::Elementary;
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring};

/// The equations are expanded this far past the terms that are known, and twice as far whenever that tells
/// nothing, up to the most.
const LEAST_DEPTH: usize = 3;
const MOST_DEPTH: usize = 96;

/// The terms that are found this way, beyond those that are given and the order.
const MOST_TERMS: usize = 128;

pub struct Prefix<E> {
    pub known: Known<E>,
    /// `None` if the terms that are known are all that were asked for, and nothing tells the next.
    pub linearization: Option<Linearization<E>>,
}

/// What the equations say of the terms that are not known.
enum Finding<E> {
    /// Some more are known now.
    Progress,
    Contradiction(Coefficient, E),
    /// A term is one of two values.
    Fork {
        variable: usize,
        values: [E; 2],
    },
    /// A term needs a division that the ring cannot do.
    Failure(Error),
    Nothing,
}

/// A term of an equation, or the constant term of a node that must have none.
#[derive(Clone, Copy)]
pub enum Coefficient {
    Residual { equation: usize, degree: usize },
    Vanishing(usize),
}

pub fn find<R: Ring>(
    problem: &Problem<'_, R>,
    given: &Known<R::Elem>,
) -> Result<Prefix<R::Elem>, Error> {
    let forms = Forms::new(problem.ring);
    let search = Search::new(problem, &forms)?;
    let mut known = memory::with_capacity(given.len())?;
    for terms in given {
        known.push(memory::collect(terms.iter().cloned())?);
    }
    let (lag, mut depth) = (search.lags.iter().copied().max().unwrap_or(0), LEAST_DEPTH);
    let limit = given.iter().map(Vec::len).max().unwrap_or(0) + lag + MOST_TERMS;
    loop {
        let shortest = known.iter().map(|terms| known_len(terms)).min().unwrap_or(0);
        // Of a long list of given values, a few are enough to linearise at. The ascent checks the others.
        let used = shortest.min(2 * depth + lag);
        let len = used + lag + depth;
        let expansion = search.expand(&known, len)?;
        let linearization = linearize(problem, search.heads(&expansion, len)?, used, len)?;
        if linearization.as_ref().is_some_and(|own| search.holds_below(&expansion, len, own)) {
            return Ok(Prefix { known, linearization });
        }
        match search.deduce(&expansion, len, &mut known)? {
            Finding::Progress if shortest < limit => {}
            Finding::Nothing if depth < MOST_DEPTH => depth *= 2,
            finding => return search.give_up(finding, known, given, len),
        }
    }
}

struct Search<'a, R: Ring> {
    problem: &'a Problem<'a, R>,
    forms: &'a Forms<'a, R>,
    scalars: Vec<Form<R::Elem>>,
    /// How many terms fewer than the unknowns each node has, for its derivatives.
    lags: Vec<usize>,
}

type Expansion<E> = Vec<Vec<Form<E>>>;

/// Computes each node as far as `len` terms of the unknowns allow.
fn compute_all<R: Ring>(terms: &mut Terms<'_, R>, lags: &[usize], len: usize) -> Result<(), Error> {
    for time in 0..len {
        for (node, &lag) in lags.iter().enumerate().filter(|&(_, &lag)| lag <= time) {
            terms.compute(node, time - lag)?;
        }
    }
    Ok(())
}

impl<'a, R: Ring> Search<'a, R> {
    fn new(problem: &'a Problem<'a, R>, forms: &'a Forms<'a, R>) -> Result<Self, Error> {
        let mut lags: Vec<usize> = memory::with_capacity(problem.program.nodes.len())?;
        for step in problem.program.nodes {
            let of_inputs = step
                .operation
                .inputs()
                .map(|input| lags[input.node].saturating_add_signed(-input.delay));
            lags.push(of_inputs.max().unwrap_or(0));
        }
        let scalars = memory::collect(problem.scalars.iter().cloned().map(Form::constant))?;
        Ok(Self { problem, forms, scalars, lags })
    }

    /// The term of degree d of unknown u, if it is not known, is the variable `d * unknowns + u`.
    fn expand(&self, known: &Known<R::Elem>, len: usize) -> Result<Expansion<R::Elem>, Error> {
        let (&Problem { ring, program, series, .. }, forms) = (self.problem, self.forms);
        let mut terms = Terms::new(forms, program, &self.scalars, Forms::evaluate, len)?;
        for (node, step) in program.nodes.iter().enumerate() {
            for (degree, term) in terms.series[node].iter_mut().enumerate() {
                let value = match step.operation {
                    Operation::Unknown => known[node].get(degree).cloned().flatten(),
                    Operation::Series(index) => Some(
                        series[index]
                            .get(degree)
                            .map_or_else(|| ring.zero(), |own| ring.canonical(own)),
                    ),
                    _ => break,
                };
                let variable =
                    Multiple { variable: degree * known.len() + node, factor: ring.one() };
                *term = value.map_or_else(
                    || forms.affine(ring.zero(), [variable].into_iter()),
                    Form::constant,
                );
            }
        }
        compute_all(&mut terms, &self.lags, len)?;
        forms.check().map(|()| terms.series)
    }

    /// The terms of each node up to the first that is not certain.
    fn heads(
        &self,
        expansion: &Expansion<R::Elem>,
        len: usize,
    ) -> Result<Vec<Vec<R::Elem>>, Error> {
        let mut heads = memory::with_capacity(expansion.len())?;
        for (terms, lag) in expansion.iter().zip(&self.lags) {
            let mut head = memory::with_capacity(len)?;
            head.extend(terms[..len.saturating_sub(*lag)].iter().map_while(Form::value).cloned());
            heads.push(head);
        }
        Ok(heads)
    }

    fn form_of<'b>(
        &self,
        expansion: &'b Expansion<R::Elem>,
        len: usize,
        coefficient: Coefficient,
    ) -> Option<&'b Form<R::Elem>> {
        let (node, degree) = match coefficient {
            Coefficient::Residual { equation, degree } => {
                (self.problem.program.equations[equation].node, degree)
            }
            Coefficient::Vanishing(index) => (self.problem.program.vanishing[index].node, 0),
        };
        (degree + self.lags[node] < len).then(|| &expansion[node][degree])
    }

    /// Whether all that the ascent does not look at is 0.
    fn holds_below(
        &self,
        expansion: &Expansion<R::Elem>,
        len: usize,
        linearization: &Linearization<R::Elem>,
    ) -> bool {
        let end = |equation: usize| {
            linearization.first.saturating_add_signed(linearization.levels[equation])
        };
        let last = (0..linearization.levels.len()).map(end).max().unwrap_or(0);
        coefficients(self.problem.program, last)
            .filter(|own| !matches!(*own, Coefficient::Residual { equation, degree } if degree >= end(equation)))
            .all(|own| self.form_of(expansion, len, own).and_then(Form::value).is_some_and(|value| self.problem.ring.is_zero(value)))
    }

    /// Solves the coefficients that are affine, up to the first contradiction; failing that, a quadratic one.
    fn deduce(
        &self,
        expansion: &Expansion<R::Elem>,
        len: usize,
        known: &mut Known<R::Elem>,
    ) -> Result<Finding<R::Elem>, Error> {
        let all = || {
            coefficients(self.problem.program, len)
                .filter_map(|own| Some((own, self.form_of(expansion, len, own)?)))
        };
        let (mut elimination, mut finding) = (Elimination::new(self.forms), Finding::Nothing);
        for (coefficient, form) in all().filter(|(_, form)| form.is_affine()) {
            if let Outcome::Contradiction(value) = elimination.add(form)? {
                finding = Finding::Contradiction(coefficient, value);
                break;
            }
        }
        for (variable, value) in elimination.solutions() {
            match (value, &finding) {
                (Ok(value), _) => finding = record(known, variable, value)?,
                (Err(error), Finding::Nothing) => finding = Finding::Failure(error),
                (Err(_), _) => {}
            }
        }
        if !matches!(finding, Finding::Nothing) {
            return Ok(finding);
        }
        match all().find_map(|(_, form)| self.roots(form)) {
            Some((variable, [first, second])) if first == second => record(known, variable, first),
            Some((variable, values)) => Ok(Finding::Fork { variable, values }),
            None => Ok(Finding::Nothing),
        }
    }

    /// Those of a form that is quadratic in its only variable, if the ring has them.
    fn roots(&self, form: &Form<R::Elem>) -> Option<(usize, [R::Elem; 2])> {
        let (ring, Nonlinear::Square(square)) = (self.problem.ring, &form.nonlinear) else {
            return None;
        };
        let linear = match &form.linear[..] {
            [] => ring.zero(),
            [only] if only.variable == square.variable => only.factor.clone(),
            _ => return None,
        };
        let cross = ring.mul(&ring.int(-4), &ring.mul(&square.factor, &form.constant));
        let discriminant = super::form::sum_or_zero(ring, &ring.mul(&linear, &linear), &cross);
        let root = if ring.is_zero(&discriminant) {
            discriminant
        } else {
            Elementary::Root(2).at(ring, &discriminant)?
        };
        let solution = |root: R::Elem| {
            ring.div(&ring.sub(&root, &linear), &ring.add(&square.factor, &square.factor))
        };
        Some((square.variable, [solution(ring.neg(&root))?, solution(root)?]))
    }

    fn give_up(
        &self,
        finding: Finding<R::Elem>,
        known: Known<R::Elem>,
        given: &Known<R::Elem>,
        len: usize,
    ) -> Result<Prefix<R::Elem>, Error> {
        let problem = self.problem;
        let (unknown, shortest) = known
            .iter()
            .map(|terms| known_len(terms))
            .enumerate()
            .min_by_key(|&(_, len)| len)
            .unwrap_or((0, 0));
        self.compute_known(&known, shortest.min(len))?;
        let is_enough = shortest >= problem.len.max(1)
            && given.iter().all(|terms| terms.len() <= len.min(shortest));
        if let Some(error) = diagnosis::past_characteristic(problem, shortest) {
            return if is_enough { Ok(Prefix { known, linearization: None }) } else { Err(error) };
        }
        Err(match finding {
            Finding::Contradiction(coefficient, value) => {
                let is_the_equation = given.iter().all(Vec::is_empty) || self.is_contradictory()?;
                diagnosis::contradiction(problem, coefficient, (!is_the_equation).then_some(&value))
            }
            Finding::Fork { variable, values } => {
                diagnosis::fork(problem, variable % known.len(), variable / known.len(), &values)
            }
            Finding::Failure(error) => error,
            Finding::Progress | Finding::Nothing => {
                diagnosis::undetermined(problem.program, unknown, shortest)
            }
        })
    }

    /// Whether the first coefficients contradict each other whatever the initial values are.
    fn is_contradictory(&self) -> Result<bool, Error> {
        let mut nothing = memory::filled(Vec::new(), self.problem.program.unknowns.len())?;
        let len = self.lags.iter().copied().max().unwrap_or(0) + LEAST_DEPTH;
        let expansion = self.expand(&nothing, len)?;
        Ok(matches!(self.deduce(&expansion, len, &mut nothing)?, Finding::Contradiction(..)))
    }

    /// Reports a value that the ring lacks, which the forms take for opaque.
    fn compute_known(&self, known: &Known<R::Elem>, len: usize) -> Result<(), Error> {
        let mut terms = super::ascent::terms_of(self.problem, known, len)?;
        compute_all(&mut terms, &self.lags, len)
            .map_err(|error| diagnosis::for_length(self.problem, error))
    }
}

/// In the order of their degrees.
fn coefficients(program: &General, len: usize) -> impl Iterator<Item = Coefficient> {
    let equations = program.equations.len();
    let residuals = (0..len * equations)
        .map(move |at| Coefficient::Residual { equation: at % equations, degree: at / equations });
    (0..program.vanishing.len()).map(Coefficient::Vanishing).chain(residuals)
}

fn record<E: Clone>(known: &mut Known<E>, variable: usize, value: E) -> Result<Finding<E>, Error> {
    let (degree, unknown) = (variable / known.len(), variable % known.len());
    memory::grow(&mut known[unknown], degree + 1, None)?;
    known[unknown][degree] = Some(value);
    Ok(Finding::Progress)
}
