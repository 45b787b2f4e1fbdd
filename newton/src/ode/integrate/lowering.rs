//! From a regular `Program` to its tape. It is all `const fn`, since a short tape is made at compile time.

use super::columns::{Stream, for_each, has_order_zero, integrand, place};
use super::layout::{Layout, SCALARS, SLOPE, SPARE, TIME};
use super::tape::{Convolution, Op, Sections, Value};
use crate::ode::program::{Addend, Assignment, Formula, Operand, Phase, Program, Scalar};
use crate::scalars::Elementary;

/// What a scalar depends on. Each implies those before it.
#[derive(Clone, Copy, Debug)]
pub enum DependsOn {
    /// It is computed once, before the first step.
    Arguments,
    State,
    /// On a value that is corrected, so it is computed before that and after.
    Correction,
}

#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub value: Value,
    pub depends: DependsOn,
}

impl Meaning {
    pub const BLANK: Self = Self { value: Value::Number(0.0), depends: DependsOn::Arguments };
}

const ONE: Value = Value::Number(1.0);

pub const fn rule_count(program: &Program) -> usize {
    program.known.rules.len() + program.main.rules.len()
}

pub struct Lowering<'a> {
    program: &'a Program<'a>,
    /// What is past the ends of these two is only counted.
    ops: &'a mut [Op],
    convolutions: &'a mut [Convolution],
    len: usize,
    convolution_count: usize,
    scalars: &'a mut [Meaning],
    streams: &'a [Stream],
    layout: Layout,
}

impl<'a> Lowering<'a> {
    /// There must be room for each scalar and each stream.
    pub const fn new(
        program: &'a Program,
        ops: &'a mut [Op],
        convolutions: &'a mut [Convolution],
        scalars: &'a mut [Meaning],
        streams: &'a mut [Stream],
    ) -> Self {
        let layout = place(program, streams);
        Self { program, ops, convolutions, len: 0, convolution_count: 0, scalars, streams, layout }
    }

    pub const fn lower(mut self) -> Sections {
        self.give_meanings();
        self.start();
        let (start, Program { known, main, .. }) = (self.len, self.program);
        self.rules(known, 0);
        self.rules(main, known.rules.len());
        let mut ends_on_integrals = true;
        for_each!(column, _ in self.program.initial.layouts[0] => {
            ends_on_integrals &= column >= self.layout.width || !self.is_corrected(column);
        });
        let Self { layout, len: end, convolution_count: convolutions, .. } = self;
        Sections { layout, start, end, ends_on_integrals, convolutions }
    }

    const fn push(&mut self, op: Op) {
        if self.len < self.ops.len() {
            self.ops[self.len] = op;
        }
        self.len += 1;
    }

    const fn column(&self, stream: usize) -> usize {
        self.streams[stream].column.expect("a stream that is read has a column")
    }

    /// Whether an initial value is tied to the others by an equation.
    const fn is_corrected(&self, column: usize) -> bool {
        match self.program.initial.highest {
            Some(_) => column + 1 == self.program.initial.count,
            None => has_order_zero(self.program, self.program.initial.layouts[0][column].unknown),
        }
    }

    const fn value(&self, scalar: usize) -> Value {
        self.scalars[scalar].value
    }

    const fn give_meanings(&mut self) {
        for_each!(_, &Assignment { to, value, .. } in self.program.scalars => {
            let own = Value::At(SCALARS + to);
            (self.scalars[to].value, self.scalars[to].depends) = match value {
                Scalar::Number(literal) => (Value::Number(f64::from_bits(literal.float_bits)), DependsOn::Arguments),
                Scalar::Argument(_) => (own, DependsOn::Arguments),
                Scalar::Point => (Value::At(TIME), DependsOn::State),
                Scalar::SlopeInverse => (own, DependsOn::State),
                Scalar::SeriesStart(index) => (Value::At(self.layout.term(0, self.column(index))), DependsOn::State),
                Scalar::Initial(column) => {
                    let depends = if self.is_corrected(column) { DependsOn::Correction } else { DependsOn::State };
                    (Value::At(self.layout.term(0, column)), depends)
                }
                Scalar::Reciprocal(a) | Scalar::Call(_, a) => (own, self.scalars[a].depends),
                Scalar::Add(a, b) | Scalar::Mul(a, b) | Scalar::Div(a, b) => {
                    let (a, b) = (self.scalars[a].depends, self.scalars[b].depends);
                    (own, if (a as u8) < b as u8 { b } else { a })
                }
            };
        });
    }

    const fn start(&mut self) {
        let (program, layout) = (self.program, self.layout);
        if layout.width < program.initial.count {
            // The equation is linear in this value, so one correction finds it from anywhere.
            self.push(Op::Set { to: layout.term(0, layout.width), value: Value::Number(-0.0) });
        }
        self.assign(DependsOn::State);
        let slope = if let Some(highest) = program.initial.highest {
            self.value(highest.slope.divisor)
        } else {
            ONE
        };
        let mut check = 0;
        for_each!(column, _ in program.initial.layouts[0] => {
            if self.is_corrected(column) {
                let residual = self.value(program.initial.checks[check].residual);
                self.push(Op::Correct { at: layout.term(0, column), residual, slope });
                check += 1;
            }
        });
        self.assign(DependsOn::Correction);
        if let Some(highest) = program.initial.highest {
            self.push(Op::Div { to: SCALARS + highest.slope.reciprocal, a: ONE, b: slope });
            self.push(Op::Set { to: SLOPE, value: slope });
        }
        for_each!(index, &start in program.streams => {
            let (stream, value) = (self.streams[program.series_names.len() + index], self.value(start));
            if let Some(column) = stream.column
                && column >= program.initial.count
            {
                self.push(Op::Set { to: layout.term(0, column), value });
            }
            if let Some(integral) = stream.integral {
                self.push(Op::Set { to: layout.term(1, self.column(integral)), value });
            }
        });
    }

    /// Computes the scalars that depend on at least this.
    const fn assign(&mut self, least: DependsOn) {
        for_each!(index, assignment in self.program.scalars => {
            if (self.scalars[assignment.to].depends as u8) < least as u8 {
                continue;
            }
            let to = SCALARS + assignment.to;
            let op = match assignment.value {
                Scalar::Add(a, b) => Op::Add { to, a: self.value(a), b: self.value(b) },
                Scalar::Mul(a, b) => Op::Mul { to, a: self.value(a), b: self.value(b) },
                Scalar::Div(a, b) => Op::Div { to, a: self.value(a), b: self.value(b) },
                Scalar::Reciprocal(a) => Op::Div { to, a: ONE, b: self.value(a) },
                Scalar::Call(Elementary::Sin | Elementary::Cos, a) => match self.sine_and_cosine(index, a) {
                    Some(op) => op,
                    None => continue,
                },
                Scalar::Call(function, a) => Op::Call { to, function, of: self.value(a) },
                _ => continue,
            };
            self.push(op);
        });
    }

    /// `None` if an assignment before this one has computed both.
    const fn sine_and_cosine(&self, assignment: usize, angle: usize) -> Option<Op> {
        let (mut sine, mut cosine) = (SPARE, SPARE);
        for_each!(index, other in self.program.scalars => {
            match other.value {
                Scalar::Call(Elementary::Sin, a) if a == angle => sine = SCALARS + other.to,
                Scalar::Call(Elementary::Cos, a) if a == angle => cosine = SCALARS + other.to,
                _ => continue,
            }
            if index < assignment {
                return None;
            }
        });
        Some(Op::SinCos { sine, cosine, of: self.value(angle) })
    }

    /// The phase's rules are numbered from `first`.
    const fn rules(&mut self, phase: &Phase, first: usize) {
        for_each!(index, rule in phase.rules => {
            let mut stream = if let Some(stream) = rule.stream { self.streams[stream] } else { Stream::BLANK };
            match (integrand(rule), stream.column) {
                // The degree before has left this term in its place.
                (Some(_), Some(column)) => {
                    self.push(Op::AddTerm { weight: ONE, column, back: 0, first: 0 });
                    stream.column = None;
                }
                _ => self.formula(phase, first, rule.formula),
            }
            if let Some(integral) = stream.integral {
                self.push(Op::Integrate { column: self.column(integral) });
            }
            self.push(Op::Keep { rule: first + index, column: stream.column });
        });
    }

    const fn formula(&mut self, phase: &Phase, first_rule: usize, formula: Formula) {
        match formula {
            Formula::TimesDegree(operand) => {
                self.addends(phase, first_rule, &[Addend { weight: None, operand }]);
                self.push(Op::TimesDegree);
            }
            Formula::Linear { direct, over_degree, over } => {
                if !over_degree.is_empty() {
                    self.addends(phase, first_rule, over_degree);
                    self.push(Op::OverDegree);
                }
                self.addends(phase, first_rule, direct);
                if let Some(quotient) = over {
                    self.push(Op::Times(self.value(quotient.reciprocal)));
                }
            }
        }
    }

    const fn addends(&mut self, phase: &Phase, first_rule: usize, addends: &[Addend]) {
        for_each!(_, addend in addends => {
            let weight = if let Some(weight) = addend.weight { self.value(weight) } else { ONE };
            match addend.operand {
                Operand::Rule(rule) => self.push(Op::AddRule { weight, rule: first_rule + rule }),
                Operand::Monomial(degree) => self.push(Op::AddMonomial { weight, degree }),
                Operand::Stream { stream, back, first } => {
                    self.push(Op::AddTerm { weight, column: self.column(stream), back, first })
                }
                Operand::Convolution(index) => for_each!(_, pair in phase.convolutions.sums[index] => {
                    let [a, b] = pair.streams();
                    let index = self.convolution(self.streams[a].original, self.streams[b].original);
                    self.push(Op::AddConvolution { weight, index });
                }),
            }
        });
    }

    /// The index of the convolution of two streams. One of the last few is shared if it is the same.
    const fn convolution(&mut self, a: usize, b: usize) -> usize {
        const SEARCHED: usize = 32;
        let (a, b, count) = (self.column(a), self.column(b), self.convolution_count);
        if count < self.convolutions.len() {
            let first = count.saturating_sub(SEARCHED);
            for_each!(offset, own in self.convolutions.split_at(count).0.split_at(first).1 => {
                if own.a == a && own.b == b {
                    return first + offset;
                }
            });
            self.convolutions[count] = Convolution { a, b };
        }
        self.convolution_count += 1;
        count
    }
}
