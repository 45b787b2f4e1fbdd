//! Which of a regular `Program`'s streams get a column, and which column. It is all `const fn`, as `lowering` is.

use super::layout::{Layout, SCALARS};
use crate::ode::program::{Addend, Formula, Operand, Phase, Program, Rule, Scalar};
use crate::scalars::Elementary;

/// `for`, which a `const fn` does not have.
macro_rules! for_each {
    ($index:pat, $item:pat in $slice:expr => $body:block) => {{
        let (items, mut next) = ($slice, 0);
        while next < items.len() {
            let ($index, $item) = (next, &items[next]);
            next += 1;
            $body
        }
    }};
}
pub(super) use for_each;

#[derive(Clone, Copy, Debug)]
pub struct Stream {
    /// `None` if no term is needed after its own degree.
    pub column: Option<usize>,
    /// The stream that is its integral.
    pub integral: Option<usize>,
    /// The first stream with the same terms of positive degrees, as `x` is for `x + 1`.
    pub original: usize,
    is_read: bool,
}

impl Stream {
    pub const BLANK: Self = Self { column: None, integral: None, original: 0, is_read: false };
}

pub const fn stream_count(program: &Program) -> usize {
    program.series_names.len() + program.streams.len()
}

/// The stream that a rule integrates, if that is all it does.
pub const fn integrand(rule: &Rule) -> Option<usize> {
    match rule.formula {
        Formula::Linear {
            direct: [],
            over_degree:
                [Addend { weight: None, operand: Operand::Stream { stream, back: 1, first: 1 } }],
            over: None,
        } => Some(*stream),
        _ => None,
    }
}

const fn derivative_of(program: &Program, stream: usize) -> Option<usize> {
    for_each!(_, rule in program.main.rules => {
        if matches!(rule.stream, Some(own) if own == stream) {
            return integrand(rule);
        }
    });
    None
}

/// Whether the equations give an unknown itself, and not a derivative of it.
pub const fn has_order_zero(program: &Program, unknown: usize) -> bool {
    derivative_of(program, program.unknowns[unknown]).is_none()
}

/// The initial values come first, then the even roots, the series arguments, and the rest. There must be room for
/// each stream.
pub const fn place(program: &Program, streams: &mut [Stream]) -> Layout {
    let (count, arguments) = (program.initial.count, program.series_names.len());
    for_each!(index, _ in program.series_names => { streams[index] = Stream { original: index, ..Stream::BLANK } });
    for_each!(index, _ in program.streams => {
        streams[arguments + index] = Stream { original: arguments + index, ..Stream::BLANK }
    });
    find_uses(&program.known, streams);
    find_uses(&program.main, streams);

    let mut stream = 0;
    for_each!(column, slot in program.initial.layouts[0] => {
        stream = match derivative_of(program, stream) {
            Some(derivative) if slot.order > 0 => derivative,
            _ => program.unknowns[slot.unknown],
        };
        streams[stream].column = Some(column);
    });
    let series = place_roots(program, streams, count);
    let mut columns = series;
    for_each!(index, _ in program.series_names => { streams[index].column = Some(next(&mut columns)) });
    for_each!(index, _ in program.streams => {
        let stream = &mut streams[arguments + index];
        if stream.is_read && stream.column.is_none() {
            stream.column = Some(next(&mut columns));
        }
    });
    let is_linear = matches!(program.initial.highest, Some(own) if own.optional);
    Layout {
        width: count - is_linear as usize,
        roots: count,
        series,
        columns,
        terms: SCALARS + program.scalars.len(),
        extra_rows: 1,
        has_branches: program.initial.highest.is_some() && !is_linear,
    }
}

const fn next(column: &mut usize) -> usize {
    *column += 1;
    *column - 1
}

/// A root's rule reads its own terms, so it has a stream, which starts on it. Returns the next free column.
const fn place_roots(program: &Program, streams: &mut [Stream], mut column: usize) -> usize {
    for_each!(_, assignment in program.scalars => {
        if !matches!(assignment.value, Scalar::Call(Elementary::Root(degree), _) if degree % 2 == 0) {
            continue;
        }
        for_each!(index, &start in program.streams => {
            if start == assignment.to {
                streams[program.series_names.len() + index].column = Some(next(&mut column));
                break;
            }
        });
    });
    column
}

const fn find_uses(phase: &Phase, streams: &mut [Stream]) {
    for_each!(_, rule in phase.rules => {
        if let Some(derivative) = integrand(rule) {
            streams[derivative].integral = rule.stream;
            continue;
        }
        match rule.formula {
            Formula::TimesDegree(operand) => mark_read(&[Addend { weight: None, operand }], streams),
            Formula::Linear { direct, over_degree, .. } => {
                mark_read(direct, streams);
                mark_read(over_degree, streams);
            }
        }
        if let Formula::Linear { direct: [Addend { weight: None, operand: Operand::Rule(source) }], over_degree: [], over: None } = rule.formula
            && let (Some(copy), Some(source)) = (rule.stream, phase.rules[*source].stream)
        {
            streams[copy].original = streams[source].original;
        }
    });
    for_each!(_, pairs in phase.convolutions.sums => {
        for_each!(_, pair in *pairs => {
            for_each!(_, &stream in &pair.streams() => { streams[streams[stream].original].is_read = true });
        });
    });
}

const fn mark_read(addends: &[Addend], streams: &mut [Stream]) {
    for_each!(_, addend in addends => {
        if let Operand::Stream { stream, .. } = addend.operand {
            streams[stream].is_read = true;
        }
    });
}
