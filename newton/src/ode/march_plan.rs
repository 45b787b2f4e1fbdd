//! The stages of a march, from the nodes of Newton's step.
//!
//! A pass first evaluates the nodes in its block, where the unknown is still 0. That gives the residual, and the linear
//! equation gives the unknown's block. The nodes are linear in that block, so short products with their factors' first
//! blocks correct them. A node that later blocks do not read is left as it is.

use super::newton_grading::SlotClasses;
use super::program::{End, NewtonStep, Node, Source};
use crate::marches::Layout;
use arrayvec::ArrayVec;
use polymul_core::__private::march::{Head, MAX_SUMMANDS, Place, Stage, Summand, Value};
use polymul_core::__private::{Mode, Progression};

/// An equation with more slots and arguments than this, or more nodes, is not marched.
const MAX_NODES: usize = 32;

/// Each node is evaluated and corrected, and four stages solve.
pub type Stages = ArrayVec<Stage, { 2 * MAX_NODES + 4 }>;

/// The terms of a node, an unknown or an argument: those of its class, as in a slot.
#[derive(Clone, Copy)]
pub struct Row {
    /// The place of the first term.
    pub start: usize,
    /// 1 if each of its blocks lies one term further on, and else 0.
    pub lead: usize,
    /// It has no more terms.
    pub len: usize,
    pub degrees: Progression,
    /// The fixed block with what the unknown's block adds to it, unless it is known from the start.
    pub change: Option<usize>,
}

impl Row {
    /// The series whose blocks the stages write.
    pub fn written(&self) -> usize {
        self.start + self.lead
    }
}

/// Sets of rows, as bits.
type Rows = u64;

pub struct Plan<'a> {
    step: &'a NewtonStep<'a>,
    /// The unknown and its derivative, the arguments, and then the node of each update.
    pub rows: ArrayVec<Row, { 2 * MAX_NODES }>,
    /// The row that each slot and each argument holds.
    owners: [u8; MAX_NODES],
    /// The rows that each update reads, and those among them of which it reads earlier blocks.
    reads: ArrayVec<[Rows; 2], MAX_NODES>,
    /// The place of the scalars.
    scalars: usize,
    pub summands: ArrayVec<Summand, MAX_SUMMANDS>,
    /// For each update, the stage that evaluates it.
    pub evaluations: ArrayVec<Stage, MAX_NODES>,
    corrections: ArrayVec<Option<Value>, MAX_NODES>,
}

impl<'a> Plan<'a> {
    pub fn has_room_for(step: &NewtonStep<'_>, arguments: usize) -> bool {
        let summands = step.updates.iter().map(|update| match update.value {
            Node::Sum(summands, _) => summands.len(),
            _ => 0,
        });
        step.updates.len().max(step.slots + arguments) <= MAX_NODES
            && 2 * summands.sum::<usize>() <= MAX_SUMMANDS
    }

    /// The scalars are at this place.
    #[inline]
    pub fn new(step: &'a NewtonStep<'a>, scalars: usize) -> Self {
        Self {
            step,
            rows: ArrayVec::new(),
            owners: [0; MAX_NODES],
            reads: ArrayVec::new(),
            scalars,
            summands: ArrayVec::new(),
            evaluations: ArrayVec::new(),
            corrections: ArrayVec::new(),
        }
    }

    /// Gives a slot, or an argument after the slots, a new row.
    pub fn push_row(&mut self, slot: usize, row: Row) {
        self.owners[slot] = self.rows.len() as u8;
        self.rows.push(row);
    }

    fn index_of(&self, source: Source) -> usize {
        usize::from(match source {
            Source::Slot(slot, _) => self.owners[slot],
            Source::Series(index) => self.owners[self.step.slots + index],
        })
    }

    pub fn row_of(&self, source: Source) -> Row {
        self.rows[self.index_of(source)]
    }

    fn first_node(&self) -> usize {
        self.rows.len() - self.evaluations.len()
    }

    /// The row of each update.
    pub fn nodes(&self) -> &[Row] {
        &self.rows[self.first_node()..]
    }

    pub fn push_nodes(&mut self, layout: &mut Layout, classes: &SlotClasses<'_>) {
        for (index, update) in self.step.updates.iter().enumerate() {
            let degrees = classes.of_update(index);
            let node = match update.value {
                Node::Product(a, b) | Node::Square(a @ b) => self.product(a, b, degrees),
                Node::Sum(summands, _) => self.sum(summands, degrees),
            };
            let row = Row {
                start: layout.series() - node.lead,
                lead: node.lead,
                len: if let End::Fixed(len) = update.end {
                    degrees.count_below(len)
                } else {
                    layout.len
                },
                degrees,
                change: node.correction.is_some().then(|| layout.block()),
            };
            // A sum's monomials are in its row from the start.
            let has_monomials = matches!(update.value, Node::Sum(_, [_, ..]));
            let mode = if has_monomials { Mode::Add } else { Mode::Set };
            self.evaluations
                .push(Stage { mode, ..Stage::set(Place::Current(row.written()), node.value) });
            self.corrections.push(node.correction);
            self.reads.push(node.reads);
            self.push_row(update.slot, row);
        }
    }

    fn product(&self, a: Source, b: Source, degrees: Progression) -> Lowered {
        let [first, second] = [self.index_of(a), self.index_of(b)];
        let (a, b, is_square) = (self.rows[first], self.rows[second], first == second);
        let (short, long) = if a.len <= b.len { (a, b) } else { (b, a) };
        let head = |factor: Row, changed: Row| {
            Some(Head { series: factor.start, block: Place::Fixed(changed.change? - changed.lead) })
        };
        Lowered {
            value: match is_square {
                true => Value::Square(a.start),
                false => Value::Product { short: short.start, len: short.len, long: long.start },
            },
            correction: match (head(a, b), head(b, a)) {
                (Some(head), _) if is_square => Some(Value::TwiceHead(head)),
                (Some(one), Some(other)) => Some(Value::Heads([one, other])),
                (one, other) => one.or(other).map(Value::Head),
            },
            // Classes that add up to a period or more put the product one term up.
            lead: usize::from(a.degrees.first + b.degrees.first >= degrees.period),
            reads: [1 << first | 1 << second; 2],
        }
    }

    fn sum(&mut self, summands: &[super::program::Summand], degrees: Progression) -> Lowered {
        let (first, mut reads) = (self.summands.len(), [0; 2]);
        for own in summands {
            let index = self.index_of(own.source);
            let row = self.rows[index];
            let (weight, back) =
                (self.scalars + own.weight, degrees.count_below(row.degrees.first + own.shift));
            self.summands.push(Summand { weight, block: Place::Current(row.start), back });
            reads = [reads[0] | 1 << index, reads[1] | Rows::from(back + row.lead > 0) << index];
        }
        let middle = self.summands.len();
        for (at, own) in (first..).zip(summands) {
            let (Row { change, lead, .. }, Summand { weight, back, .. }) =
                (self.row_of(own.source), self.summands[at]);
            if let Some(change) = change {
                self.summands.push(Summand {
                    weight,
                    block: Place::Fixed(change),
                    back: back + lead,
                });
            }
        }
        let changes = middle..self.summands.len();
        let correction = (!changes.is_empty()).then_some(Value::Sum(changes));
        Lowered { value: Value::Sum(first..middle), correction, lead: 0, reads }
    }

    /// The rows that the residual needs, and those among them that must be corrected.
    pub fn needs(&self) -> Needs {
        let residual = usize::from(self.owners[self.step.residual]);
        let mut needs = Needs { evaluated: 1 << residual, corrected: 0 };
        for (update, &[all, earlier]) in self.reads.iter().enumerate().rev() {
            let row = self.first_node() + update;
            if needs.evaluates(row) {
                needs.evaluated |= all;
                needs.corrected |= if needs.corrects(row) { all } else { earlier };
            }
        }
        needs
    }

    pub fn push_evaluations(&self, stages: &mut Stages, needs: Needs) {
        for (row, stage) in (self.first_node()..).zip(&self.evaluations) {
            if needs.evaluates(row) {
                stages.push(stage.clone());
            }
        }
    }

    pub fn push_corrections(&self, stages: &mut Stages, needs: Needs) {
        for (row, correction) in (self.first_node()..).zip(&self.corrections) {
            if let Some(value) = correction.clone().filter(|_| needs.corrects(row)) {
                let (target, copy) =
                    (Place::Current(self.rows[row].written()), self.rows[row].change);
                stages.push(Stage { value, target, mode: Mode::Add, copy });
            }
        }
    }
}

/// One update, in the words of a march.
struct Lowered {
    value: Value,
    correction: Option<Value>,
    lead: usize,
    reads: [Rows; 2],
}

#[derive(Clone, Copy)]
pub struct Needs {
    evaluated: Rows,
    corrected: Rows,
}

impl Needs {
    fn evaluates(self, row: usize) -> bool {
        self.evaluated >> row & 1 == 1
    }

    pub fn corrects(self, row: usize) -> bool {
        self.corrected >> row & 1 == 1
    }
}
