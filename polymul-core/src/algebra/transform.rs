//! Transforms of a ring's polynomials, for the algorithms that use a spectrum more than once.

use super::Ring;
use crate::ntt::{Plan, Times};
use crate::simd::{Line, Mode};

/// A ring's way into the transform primes and back.
pub trait Residues<E> {
    /// A plan of period `2^log_len` for sums of at most `terms` products of coefficients.
    fn plan(&self, log_len: u32, terms: usize) -> Option<Plan<'_>>;
    /// Imports `values`, which need not be canonical, as the coefficients from degree `delay` on.
    fn import(&self, plan: &Plan<'_>, spectrum: &mut [Line], delay: usize, values: &[E]);
    /// After the plan's inverse, recovers the coefficients from `lo` on.
    fn export(&self, plan: &Plan<'_>, spectrum: &[Line], lo: usize, out: &mut [E], mode: Mode);
    /// The longest period modulo the ring's own prime. A longer one takes several primes.
    fn longest_direct_period(&self) -> Option<usize> {
        None
    }
    /// Whether to import for all primes at once. Otherwise a product goes prime by prime, which
    /// takes less memory.
    fn imports_together(&self) -> bool {
        false
    }
}

/// A cyclic transform of one period, in one ring.
pub struct Transform<'a, E> {
    /// The operations between spectra.
    pub plan: Plan<'a>,
    pub(crate) residues: &'a dyn Residues<E>,
}

impl<E> Clone for Transform<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Transform<'_, E> {}

impl<'a, E> Transform<'a, E> {
    /// The shortest transform with a period of at least `len`, for sums of at most `terms` products of
    /// coefficients; `None` if the ring has none.
    pub fn new<R: Ring<Elem = E>>(ring: &'a R, len: usize, terms: usize) -> Option<Self> {
        let residues = ring.residues()?;
        let log_len = len.max(Plan::MIN_LEN).checked_next_power_of_two()?.ilog2();
        Some(Self { plan: residues.plan(log_len, terms)?, residues })
    }

    /// The spectrum of at most a period of coefficients.
    pub fn forward(&self, spectrum: &mut [Line], values: &[E]) {
        self.forward_delayed(spectrum, 0, values);
    }

    /// The spectrum of `values` times `x^delay`.
    pub fn forward_delayed(&self, spectrum: &mut [Line], delay: usize, values: &[E]) {
        self.residues.import(&self.plan, spectrum, delay, values);
        self.plan.forward(spectrum, delay + values.len(), false);
    }

    /// The coefficients from `lo` on of a product or a sum of products. The spectrum is used up.
    pub fn backward(
        &self,
        spectrum: &mut [Line],
        times: Times<&[Line]>,
        lo: usize,
        out: &mut [E],
        mode: Mode,
    ) {
        self.plan.inverse(spectrum, times, lo..lo + out.len());
        self.residues.export(&self.plan, spectrum, lo, out, mode);
    }
}
