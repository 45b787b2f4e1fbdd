//! Events, and the search for them in a step's polynomial.

use super::control::MAX_ORDER;

/// A value of the state passing through a level, for [`Integrator::advance_until`](super::Integrator::advance_until).
///
/// Rising and falling are as the time increases, whichever way the integration runs. To stop on any expression,
/// give it an unknown of order 0, as `r` is in `x' = -y; y' = 2x; r = x^2 + y^2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub(super) index: usize,
    pub(super) level: f64,
    when_rising: bool,
    when_falling: bool,
}

impl Crossing {
    /// `state[index]` rises through `level`.
    #[must_use]
    pub const fn rising(index: usize, level: f64) -> Self {
        Self { when_falling: false, ..Self::either(index, level) }
    }

    /// `state[index]` falls through `level`.
    #[must_use]
    pub const fn falling(index: usize, level: f64) -> Self {
        Self { when_rising: false, ..Self::either(index, level) }
    }

    /// `state[index]` passes through `level` in either direction.
    #[must_use]
    pub const fn either(index: usize, level: f64) -> Self {
        Self { index, level, when_rising: true, when_falling: true }
    }
}

/// A point of a step's polynomial.
#[derive(Clone, Copy)]
pub struct Sample {
    pub offset: f64,
    pub value: f64,
}

pub type Terms = [f64; MAX_ORDER + 1];

/// The search for one crossing in one step.
pub struct Search<'a> {
    pub crossing: &'a Crossing,
    pub terms: &'a [f64],
    /// The polynomial, rounded exactly as the state will be. So the state at a crossing is on its far side, and the
    /// next search does not find it again.
    pub value_at: &'a dyn Fn(f64) -> f64,
}

impl Search<'_> {
    /// The offset of the first crossing after `from`, up to `to`.
    pub fn first(&self, from: Sample, to: Sample) -> Option<f64> {
        let middle = from.offset.midpoint(to.offset);
        if middle == from.offset
            || middle == to.offset
            || self.crosses_at_most_once(from.offset, to.offset)
        {
            return self.is_wanted(from, to).then(|| self.locate(from, to));
        }
        let middle = self.sample(middle);
        self.first(from, middle).or_else(|| self.first(middle, to))
    }

    fn sample(&self, offset: f64) -> Sample {
        Sample { offset, value: (self.value_at)(offset) }
    }

    /// Whether the polynomial keeps away from the level, is monotonic, or is constant but for rounding.
    fn crosses_at_most_once(&self, from: f64, to: f64) -> bool {
        let (mut shifted, len): (Terms, usize) = ([0.0; MAX_ORDER + 1], self.terms.len());
        shifted[..len].copy_from_slice(self.terms);
        for lowest in (0..len - 1).filter(|_| from != 0.0) {
            for degree in (lowest..len - 1).rev() {
                shifted[degree] += from * shifted[degree + 1];
            }
        }
        let (width, mut curve, mut change_of_slope) = ((to - from).abs(), 0.0, 0.0);
        for degree in (2..len).rev() {
            curve = (curve + shifted[degree].abs()) * width;
            change_of_slope = (change_of_slope + degree as f64 * shifted[degree].abs()) * width;
        }
        let (slope, level) = (shifted[1].abs(), self.crossing.level);
        let reach = (slope + curve) * width;
        let noise = f64::EPSILON * level.abs().max(self.terms[0].abs()) + f64::MIN_POSITIVE;
        let is_open =
            (shifted[0] - level).abs() <= reach && slope < change_of_slope && reach > noise;
        !is_open
    }

    /// Leaving the level is no crossing, and reaching it is one.
    fn is_wanted(&self, from: Sample, to: Sample) -> bool {
        let Crossing { level, when_rising, when_falling, .. } = *self.crossing;
        let crosses =
            (from.value < level && to.value >= level) || (from.value > level && to.value <= level);
        let is_rising = (from.value < level) == (from.offset <= to.offset);
        crosses && if is_rising { when_rising } else { when_falling }
    }

    /// Narrows the bracket to two neighbouring floats, by chords and halvings in turn.
    fn locate(&self, mut before: Sample, mut after: Sample) -> f64 {
        let (level, mut by_chord) = (self.crossing.level, true);
        while after.value != level {
            let is_inside = |offset: f64| {
                before.offset.min(after.offset) < offset && offset < before.offset.max(after.offset)
            };
            let share = (level - before.value) / (after.value - before.value);
            let chord = before.offset + share * (after.offset - before.offset);
            let offset = if by_chord && is_inside(chord) {
                chord
            } else {
                before.offset.midpoint(after.offset)
            };
            if !is_inside(offset) {
                break;
            }
            let next = self.sample(offset);
            let is_before = next.value != level && (next.value < level) == (before.value < level);
            *(if is_before { &mut before } else { &mut after }) = next;
            by_chord = !by_chord;
        }
        after.offset
    }
}
