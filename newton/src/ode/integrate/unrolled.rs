//! A tape as straight-line code. Each operation is a constant of a function of its own, which is inlined.

use super::columns::{Stream, stream_count};
use super::control::{MAX_ORDER, USUAL_ORDER};
use super::layout::Layout;
use super::lowering::{Lowering, Meaning, rule_count};
use super::machine::{Known, Machine};
use super::tape::{Convolution, Op, Sections};
use crate::ode::equation::Equation;
use crate::ode::program::Program;
use core::marker::PhantomData;
use polymul_core::__private::Reals;

/// Operations are counted by two digits in this base.
const BASE: usize = 32;
const MAX_SECTION: usize = BASE * BASE;
const MAX_RULES: usize = 256;

/// Without optimisation, longer code would cost more in the build than it saves in the run.
const MAX_OPS: usize = if cfg!(debug_assertions) { 100 } else { 2 * MAX_SECTION };

/// The convolutions that share a loop.
const GROUP: usize = 8;
const MAX_CONVOLUTIONS: usize = BASE * GROUP;

/// With more convolutions than these, the degrees are a loop: written out, they would overflow the caches.
const MAX_WRITTEN_FOR_ONE: usize = 16;
const MAX_WRITTEN_FOR_MANY: usize = 4;

const START: usize = 0;
const TERMS: usize = 1;

struct FixedTape {
    ops: [Op; 2 * MAX_SECTION],
    convolutions: [Convolution; MAX_CONVOLUTIONS],
    /// `None` if the equation is not regular, or too large.
    sections: Option<Sections>,
}

impl FixedTape {
    const fn of(program: &Program) -> Self {
        let mut tape = Self {
            ops: [Op::OverDegree; _],
            convolutions: [Convolution { a: 0, b: 0 }; _],
            sections: None,
        };
        let (mut scalars, mut streams) =
            ([Meaning::BLANK; MAX_SECTION], [Stream::BLANK; MAX_RULES]);
        if program.is_regular
            && program.scalars.len() <= MAX_SECTION
            && stream_count(program) <= MAX_RULES
            && rule_count(program) <= MAX_RULES
        {
            let own = Lowering::new(
                program,
                &mut tape.ops,
                &mut tape.convolutions,
                &mut scalars,
                &mut streams,
            )
            .lower();
            if own.end <= MAX_OPS
                && own.start <= MAX_SECTION
                && own.end - own.start <= MAX_SECTION
                && own.convolutions <= MAX_CONVOLUTIONS
            {
                tape.sections = Some(own);
            }
        }
        tape
    }

    const fn op(&self, section: usize, index: usize) -> Option<Op> {
        let Some(own) = self.sections else { return None };
        let bounds = [0, own.start, own.end];
        if bounds[section] + index < bounds[section + 1] {
            Some(self.ops[bounds[section] + index])
        } else {
            None
        }
    }

    const fn group<const N: usize>(&self, index: usize) -> [Option<Convolution>; N] {
        let (mut group, mut at) = ([None; N], 0);
        while at < N && matches!(self.sections, Some(own) if N * index + at < own.convolutions) {
            group[at] = Some(self.convolutions[N * index + at]);
            at += 1;
        }
        group
    }
}

/// Writes a block once for each of the numbers, or for each digit.
macro_rules! for_constant {
    ($name:ident in digits $body:block) => {
        for_constant!($name in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31] $body)
    };
    ($name:ident in [$($number:literal)*] $body:block) => {{$({
        const $name: usize = $number;
        $body
    })*}};
}

/// Calls a function if a constant is true. The compiler would follow even a dead call, through all the operations that
/// a tape could have; it does not follow a pointer that a constant leaves out.
macro_rules! call_if {
    ($condition:expr, $function:expr, $machine:ident) => {
        if const { $condition } {
            (const { if $condition { $function } else { skip::<F> as fn(&mut Machine<'_, F>) } })(
                $machine,
            );
        }
    };
}

fn skip<F: Reals>(_: &mut Machine<'_, F>) {}

pub struct Unrolled<D>(PhantomData<D>);

impl<D: Equation> Unrolled<D> {
    const TAPE: &'static FixedTape = &FixedTape::of(D::PROGRAM);

    /// `None` if there is no such code for the equation.
    pub const LAYOUT: Option<Layout> =
        if let Some(own) = Self::TAPE.sections { Some(own.layout) } else { None };

    /// Without optimisation that would gain nothing.
    const fn writes_degrees_out<F: Reals>() -> bool {
        let most = if F::LANES == 1 { MAX_WRITTEN_FOR_ONE } else { MAX_WRITTEN_FOR_MANY };
        !cfg!(debug_assertions)
            && matches!(Self::TAPE.sections, Some(own) if own.convolutions <= most)
    }

    #[inline(always)]
    pub fn expand<F: Reals>(reals: F, memory: &mut [F::Value], order: usize) {
        let Some(sections) = (const { Self::TAPE.sections }) else { return };
        // A flow's memory always has this much. The check spares those on each term.
        assert!(memory.len() >= sections.layout.len(USUAL_ORDER));
        Self::section::<F, START>(&mut Machine::new(
            reals,
            sections.layout,
            memory,
            [&mut [], &mut []],
            0,
        ));
        if const { Self::writes_degrees_out::<F>() } && order == USUAL_ORDER {
            for_constant!(DEGREE in [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20] {
                if DEGREE <= sections.last_degree(USUAL_ORDER) {
                    Self::degree::<F, 1>(reals, memory, DEGREE);
                }
            });
        } else {
            for degree in 1..sections.last_degree(order).min(MAX_ORDER) + 1 {
                Self::degree::<F, GROUP>(reals, &mut memory[..sections.layout.len(degree)], degree);
            }
        }
    }

    /// N convolutions share a loop.
    #[inline(always)]
    fn degree<F: Reals, const N: usize>(reals: F, memory: &mut [F::Value], degree: usize) {
        let Some(layout) = Self::LAYOUT else { return };
        let (mut rules, mut convolutions) = ([F::zero(); MAX_RULES], [F::zero(); MAX_CONVOLUTIONS]);
        let mut machine =
            Machine::new(reals, layout, memory, [&mut rules, &mut convolutions], degree);
        for_constant!(INDEX in digits {
            if const { Self::TAPE.group::<N>(INDEX)[0].is_some() } {
                machine.convolve(N * INDEX, const { Self::TAPE.group::<N>(INDEX) });
            }
        });
        Self::section::<F, TERMS>(&mut machine);
    }

    #[inline(always)]
    fn section<F: Reals, const SECTION: usize>(machine: &mut Machine<'_, F>) {
        for_constant!(HIGH in digits {
            call_if!(Self::TAPE.op(SECTION, BASE * HIGH).is_some(), Self::stretch::<F, SECTION, HIGH>, machine);
        });
    }

    #[inline(always)]
    fn stretch<F: Reals, const SECTION: usize, const HIGH: usize>(machine: &mut Machine<'_, F>) {
        for_constant!(LOW in digits {
            call_if!(
                Self::TAPE.op(SECTION, BASE * HIGH + LOW).is_some(),
                run::<F, At<D, SECTION, HIGH, LOW>, SECTION>,
                machine
            );
        });
    }
}

/// The operation at a place in a section.
struct At<D, const SECTION: usize, const HIGH: usize, const LOW: usize>(PhantomData<D>);

impl<D: Equation, const SECTION: usize, const HIGH: usize, const LOW: usize> Known
    for At<D, SECTION, HIGH, LOW>
{
    const OP: Option<Op> = Unrolled::<D>::TAPE.op(SECTION, BASE * HIGH + LOW);
}

#[inline(always)]
fn run<F: Reals, K: Known, const SECTION: usize>(machine: &mut Machine<'_, F>) {
    let Some(op) = K::OP else { return };
    if const { SECTION == START } { machine.assign::<K>(op) } else { machine.accumulate::<K>(op) }
}
