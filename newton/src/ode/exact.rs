//! An equation over the big integers and rationals: its recurrence, if it has one, and its job modulo primes.

use super::choice::Method;
use super::driver::Driver;
use super::general;
use super::program::{self, Addend, Formula, Operand, Phase, Program};
use super::routing::Route;
use super::start::{Inputs, assign, start};
use crate::exact::{Job, Node, Outputs, Recurrence, Routes, Row, Shape, System, owned};
use alloc::vec;
use alloc::vec::Vec;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::{self, Fraction};
use polymul_core::__private::bignum::{BigNumbers, FractionRef};
use polymul_core::__private::{FastPaths, memory, view};
use polymul_core::{Error, Multiplier, Ring, Workspace, Zp, poly};

/// Makes the same equation's driver for a prime.
pub type DriverModulo = for<'a> fn(&'a Program<'a>, &'a Zp, Method) -> Driver<'a, Zp, poly::Kernel>;

/// `len` terms of each unknown.
pub fn solve<R: Ring, K: Multiplier>(
    driver: &Driver<'_, R, K>,
    driver_modulo: DriverModulo,
    big: &BigNumbers<R::Elem>,
    inputs: Inputs<'_, R::Elem>,
    route: &Route<R::Elem>,
    len: usize,
) -> Result<Outputs<R::Elem>, Error> {
    let (ring, program, method) = (driver.polys.ring, driver.code.program, driver.method);
    let mut direct = |len: usize| {
        let outputs = program.unknowns.iter().map(|_| ring.fast_paths().zeros(len));
        let mut outputs: Outputs<R::Elem> = outputs.collect::<Result<_, _>>()?;
        let mut slices: Vec<_> = outputs.iter_mut().map(Vec::as_mut_slice).collect();
        driver.run_route(inputs, route, &mut slices, &mut Workspace::new())?;
        Ok(outputs)
    };
    // Every error but an inexact division shows at the start.
    let recurrence =
        program.recurrence.as_ref().filter(|own| method == Method::Auto && own.first < len);
    let given = if let Route::General(given, _) = route { given[0].len() } else { 0 };
    let head = direct(recurrence.map_or(1, |own| own.first.max(given)))?;
    let exact = |value: &R::Elem| owned((big.view)(value));
    let recurrence = recurrence.and_then(|own| {
        let mut scalars = vec![ring.zero(); own.scalars.len()];
        assign(ring, own.scalars, &mut scalars, inputs).ok()?;
        let scalars: Vec<Fraction> = scalars.iter().map(exact).collect();
        Some(with_values(own, &scalars, head[0].iter().map(exact).collect()))
    });

    let initial = match route {
        Route::Regular(initial) => initial,
        Route::General(given, _) => {
            let mut checked = |len: usize| {
                let solve = |problem: &general::Problem<'_, R>| {
                    general::exact::solve(problem, given, big, head.len())
                };
                driver
                    .with_general_problem(inputs, len, solve)?
                    .flatten()
                    .map_or_else(|| direct(len), Ok)
            };
            return Routes {
                big,
                outputs: head.len(),
                recurrence,
                job: None,
                direct: &mut checked,
            }
            .solve(len);
        }
    };
    let mut scalars = ring.fast_paths().zeros(program.scalars.len())?;
    start(ring, program, &mut scalars, Inputs { initial, ..inputs })?;
    let lists = inputs.series.iter().map(|series| view(series, 0, len)).chain([&scalars[..]]);
    let lists = lists.map(|list| memory::collect(list.iter().map(big.view)));
    let lists: Vec<Vec<FractionRef<'_>>> = lists.collect::<Result<_, _>>()?;
    let modular = |ring: &Zp, inputs: &[&[u64]], outputs: &mut [&mut [u64]], workspace: &mut _| {
        let (series, scalars) = inputs.split_at(inputs.len() - 1);
        driver_modulo(program, ring, method).run_from(scalars[0], series, outputs, workspace)
    };
    let starts = head.iter().map(|output| exact(&output[0])).collect();
    let job = Translation::of(program, &lists).map(|system| Job {
        inputs: lists,
        system,
        starts,
        modular: &modular,
    });
    Routes { big, outputs: head.len(), recurrence, job, direct: &mut direct }.solve(len)
}

fn with_values(
    recurrence: &program::Recurrence,
    scalars: &[Fraction],
    seeds: Vec<Fraction>,
) -> Recurrence {
    let row = |row: &program::RecurrenceRow| Row {
        back: row.back,
        weights: row.weights.iter().map(|&weight| scalars[weight].clone()).collect(),
    };
    let rows: Vec<_> = recurrence.rows.iter().map(row).collect();
    let forcing: Vec<_> =
        recurrence.forcing.iter().map(|own| (own.degree, scalars[own.weight].clone())).collect();
    Recurrence::new(&rows, &forcing, seeds, recurrence.order)
}

/// What stands for a rule or a stream in the system.
#[derive(Clone, Copy)]
struct Value {
    node: Node,
    /// Whether the terms are the node's times their degrees.
    is_derivative: bool,
}

/// From the rules of the relaxed method to the system that bounds them.
///
/// A sum that is divided by the degree i holds only earlier terms, and products with one factor `j a_j`. Both
/// meet what `System` asks: `(i - 1)!` is a multiple of `j!` for `j < i`, and of `(j - 1)! (i - j)!`. This is
/// checked here, and any other use of a degree gives no system.
struct Translation<'a> {
    system: System,
    scalars: &'a [FractionRef<'a>],
    streams: Vec<Value>,
    starts: Vec<Fraction>,
}

/// One of the two sums of a rule.
struct Part<'a> {
    phase: &'a Phase<'a>,
    rules: &'a [Value],
    to: Node,
    factor: &'a Fraction,
    is_over_degree: bool,
}

impl<'a> Translation<'a> {
    /// The lists are the series arguments, and then the scalars.
    fn of(program: &Program, lists: &'a [Vec<FractionRef<'a>>]) -> Option<System> {
        let (scalars, series) = lists.split_last()?;
        let mut own =
            Self { system: System::new(), scalars, streams: Vec::new(), starts: Vec::new() };
        for (index, terms) in series.iter().enumerate() {
            own.streams.push(Value { node: own.system.input(index), is_derivative: false });
            own.starts.push(terms.first().copied().map_or_else(Fraction::zero, owned));
        }
        own.starts.extend(program.streams.iter().map(|&start| owned(scalars[start])));
        let zero = Value { node: own.system.node(), is_derivative: false };
        own.streams.resize(own.starts.len(), zero);

        let phases = [&program.known, &program.main];
        let values = phases.map(|phase| own.declare(phase));
        for (phase, values) in phases.into_iter().zip(&values) {
            own.define(phase, values)?;
        }
        let outputs = program.unknowns.iter().map(|&stream| own.streams[stream]);
        own.system.outputs =
            outputs.map(|own| (!own.is_derivative).then_some(own.node)).collect::<Option<_>>()?;
        Some(own.system)
    }

    /// Gives each rule its node.
    fn declare(&mut self, phase: &Phase) -> Vec<Value> {
        let values = phase.rules.iter().map(|rule| {
            let is_derivative = matches!(rule.formula, Formula::TimesDegree(_));
            let value = Value { node: self.system.node(), is_derivative };
            if let Some(stream) = rule.stream {
                self.streams[stream] = value;
            }
            value
        });
        values.collect()
    }

    fn define(&mut self, phase: &Phase, rules: &[Value]) -> Option<()> {
        for (rule, value) in phase.rules.iter().zip(rules) {
            let part = |factor, is_over_degree| Part {
                phase,
                rules,
                to: value.node,
                factor,
                is_over_degree,
            };
            match rule.formula {
                Formula::TimesDegree(operand) => {
                    self.add(&part(&Fraction::one(), false), Addend { weight: None, operand })?;
                }
                Formula::Linear { direct, over_degree, over } => {
                    // Over the integers, a divisor that is no unit has 0 for its reciprocal.
                    let factor = over
                        .map_or_else(Fraction::one, |over| owned(self.scalars[over.reciprocal]));
                    let factor = Some(&factor).filter(|factor| !factor.is_zero())?;
                    self.system.divides_by_degree |= !over_degree.is_empty();
                    for (addends, is_over_degree) in [(direct, false), (over_degree, true)] {
                        let part = Part { phase, rules, to: value.node, factor, is_over_degree };
                        addends.iter().try_for_each(|&addend| self.add(&part, addend))?;
                    }
                }
            }
        }
        Some(())
    }

    fn add(&mut self, part: &Part<'_>, addend: Addend) -> Option<()> {
        let own = addend.weight.map_or_else(Fraction::one, |weight| owned(self.scalars[weight]));
        let (weight, to, is_over_degree) =
            (fraction::mul(&own, part.factor), part.to, part.is_over_degree);
        let damping = |lowest_degree: usize| if is_over_degree { lowest_degree } else { 1 };
        match addend.operand {
            Operand::Rule(index) => {
                let Value { node, is_derivative } = part.rules[index];
                (!is_derivative && !is_over_degree)
                    .then(|| self.system.add(to, weight, node.into()))
            }
            Operand::Monomial(degree) => (degree > 0)
                .then(|| self.system.add_damped(to, weight, damping(degree), Shape::Power(degree))),
            Operand::Stream { stream, back, first } => {
                let Value { node, is_derivative } = self.streams[stream];
                if back > 0 && first <= back {
                    let start = fraction::mul(&weight, &self.starts[stream]);
                    self.system.add_damped(to, start, damping(back), Shape::Power(back));
                }
                let damping = if is_derivative { 1 } else { damping(back + 1) };
                let is_covered = if is_over_degree { back > 0 } else { !is_derivative };
                is_covered.then(|| {
                    self.system.add_damped(to, weight, damping, Shape::Shifted { node, by: back })
                })
            }
            Operand::Convolution(index) => {
                part.phase.convolutions.sums[index].iter().try_for_each(|&pair| {
                    let [a, b] = pair.streams().map(|stream| self.streams[stream]);
                    let derivatives = usize::from(a.is_derivative) + usize::from(b.is_derivative);
                    let is_covered = derivatives == usize::from(is_over_degree);
                    is_covered.then(|| {
                        self.system.add(to, weight.clone(), Shape::Product(a.node, b.node))
                    })
                })
            }
        }
    }
}
