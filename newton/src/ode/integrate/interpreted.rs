//! A tape that is too long to be written out.

use super::columns::{Stream, stream_count};
use super::lowering::{Lowering, Meaning, rule_count};
use super::machine::{Known, Machine};
use super::tape::{Convolution, Op, Sections};
use crate::ode::program::Program;
use alloc::vec::Vec;
use polymul_core::__private::{Reals, memory};
use polymul_core::Error;

/// The convolutions that share a loop.
const GROUP: usize = 4;

struct Unknown;

impl Known for Unknown {
    const OP: Option<Op> = None;
}

#[derive(Clone, Debug)]
pub struct Interpreted {
    ops: Vec<Op>,
    /// Padded to whole groups.
    convolutions: Vec<Convolution>,
    rules: usize,
    pub sections: Sections,
}

impl Interpreted {
    /// It also gives each scalar its meaning.
    pub fn new(program: &Program, meanings: &mut [Meaning]) -> Result<Self, Error> {
        let mut streams = memory::filled(Stream::BLANK, stream_count(program))?;
        let counts = Lowering::new(program, &mut [], &mut [], meanings, &mut streams).lower();
        let mut ops = memory::filled(Op::OverDegree, counts.end)?;
        let mut convolutions = memory::filled(
            Convolution { a: 0, b: 0 },
            counts.convolutions.next_multiple_of(GROUP),
        )?;
        let sections =
            Lowering::new(program, &mut ops, &mut convolutions, meanings, &mut streams).lower();
        convolutions.truncate(sections.convolutions.next_multiple_of(GROUP));
        Ok(Self { ops, convolutions, rules: rule_count(program), sections })
    }

    /// The places that it takes after the terms.
    pub fn scratch(&self) -> usize {
        self.rules + self.convolutions.len()
    }

    /// All equations share this code.
    #[inline(never)]
    pub fn expand<F: Reals>(&self, reals: F, memory: &mut [F::Value], order: usize) {
        reals.enter(
            #[inline(always)]
            move || self.run(reals, memory, order),
        );
    }

    #[inline(always)]
    fn run<F: Reals>(&self, reals: F, memory: &mut [F::Value], order: usize) {
        let Sections { layout, start, .. } = self.sections;
        let (memory, scratch) = memory.split_at_mut(memory.len() - self.scratch());
        let mut machine =
            Machine::new(reals, layout, memory, scratch.split_at_mut(self.rules).into(), 0);
        for &op in &self.ops[..start] {
            machine.assign::<Unknown>(op);
        }
        for degree in 1..self.sections.last_degree(order) + 1 {
            machine.degree = degree;
            for (index, group) in self.convolutions.as_chunks::<GROUP>().0.iter().enumerate() {
                machine.convolve(GROUP * index, group.map(Some));
            }
            for &op in &self.ops[start..] {
                machine.accumulate::<Unknown>(op);
            }
        }
    }
}
