//! Transforms of a ring's polynomials, for the algorithms that use a spectrum more than once.

use super::{FastPaths, Ring};
use crate::Error;
use crate::isa::Line;
use crate::ntt::{Plan, Spectrum, Times};
use crate::operations::Mode;

/// A ring's way into the transform primes and back.
pub trait NttEmbedding<E> {
    /// A plan of period `2^log_len` for sums of at most `terms` products of coefficients.
    fn plan(&self, log_len: u32, terms: usize) -> Result<Option<Plan<'_>>, Error>;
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
    pub(crate) embedding: &'a dyn NttEmbedding<E>,
}

impl<E> Clone for Transform<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Transform<'_, E> {}

#[allow(clippy::missing_errors_doc, reason = "the only failure is a lack of memory for the tables")]
impl<'a, E> Transform<'a, E> {
    /// The shortest transform with a period of at least `len`, for sums of at most `terms` products of
    /// coefficients; `None` if the ring has none.
    #[inline]
    pub fn new<R: Ring<Elem = E>>(
        ring: &'a R,
        len: usize,
        terms: usize,
    ) -> Result<Option<Self>, Error> {
        let period = len.max(Plan::MIN_LEN).checked_next_power_of_two();
        let Some((embedding, period)) = ring.fast_paths().embedding().zip(period) else {
            return Ok(None);
        };
        Ok(embedding.plan(period.ilog2(), terms)?.map(|plan| Self { plan, embedding }))
    }

    /// The same, truncated to what products of `len` terms need.
    pub fn for_product<R: Ring<Elem = E>>(
        ring: &'a R,
        len: usize,
        terms: usize,
    ) -> Result<Option<Self>, Error> {
        let truncated =
            |whole: Self| Self { plan: whole.plan.with_spectrum(Spectrum::Product(len)), ..whole };
        Ok(Self::new(ring, len, terms)?.map(truncated))
    }

    /// The transforms for the primes that go together, in order. Taking them in turn saves memory.
    pub(crate) fn groups(self) -> impl Iterator<Item = Self> {
        let group = self.group_lines() / self.plan.part_lines();
        let firsts = (0..self.plan.prime_count()).step_by(group);
        firsts.map(move |first| Self { plan: self.plan.for_primes(first..first + group), ..self })
    }

    /// The size of a spectrum of one of the `groups`.
    pub(crate) fn group_lines(&self) -> usize {
        if self.embedding.imports_together() { self.plan.lines() } else { self.plan.part_lines() }
    }

    /// The spectrum of at most a period of coefficients.
    pub fn forward(&self, spectrum: &mut [Line], values: &[E]) -> Result<(), Error> {
        self.forward_delayed(spectrum, 0, values)
    }

    /// The spectrum of `values` times `x^delay`.
    pub fn forward_delayed(
        &self,
        spectrum: &mut [Line],
        delay: usize,
        values: &[E],
    ) -> Result<(), Error> {
        self.embedding.import(&self.plan, spectrum, delay, values);
        self.plan.forward(spectrum, delay + values.len(), false)
    }

    /// The coefficients from `lo` on of a product or a sum of products. The spectrum is used up.
    pub fn backward(
        &self,
        spectrum: &mut [Line],
        times: Times<&[Line]>,
        lo: usize,
        out: &mut [E],
        mode: Mode,
    ) -> Result<(), Error> {
        self.plan.inverse(spectrum, times, lo..lo + out.len())?;
        self.export(spectrum, lo, out, mode);
        Ok(())
    }

    /// The second half of `backward`.
    pub(crate) fn export(&self, spectrum: &[Line], lo: usize, out: &mut [E], mode: Mode) {
        self.embedding.export(&self.plan, spectrum, lo, out, mode);
    }
}
