//! The polynomials over a ring, as the algorithms of this crate see them.

use polymul_core::__private::march::March;
use polymul_core::__private::{FastPaths, Mode, ProductRange, Progression, Thresholds};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A shorter result is not searched for a symmetry.
const SHORTEST_THINNED: usize = 24;

/// `R[x]`: a ring, and a way to multiply polynomials over it.
pub struct PolyRing<'a, R, K> {
    pub ring: &'a R,
    pub kernel: &'a K,
}

impl<R, K> Clone for PolyRing<'_, R, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, K> Copy for PolyRing<'_, R, K> {}

impl<R: Ring, K: Multiplier> PolyRing<'_, R, K> {
    /// Up to this length, at most `most`, a quadratic method may serve: the kernel's products are
    /// quadratic there too.
    #[inline]
    pub fn quadratic_len(self, most: usize) -> usize {
        self.kernel.base_len(self.ring).min(most)
    }

    #[inline]
    pub fn multiply(
        self,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.kernel.compute(self.ring, out, product, mode, workspace)
    }

    /// The most terms that a march should find; 0 if the ring has none, or the user has named a kernel.
    #[inline]
    pub fn longest_march(self) -> usize {
        self.longest_march_of(1)
    }

    /// The same for an equation with so many products.
    #[inline]
    pub fn longest_march_of(self, products: usize) -> usize {
        let fast_paths = self.ring.fast_paths();
        let Thresholds { march, march_several, .. } = fast_paths.thresholds();
        let longest = fast_paths.if_marching(|_| if products > 1 { march_several } else { march });
        longest.filter(|_| K::ALLOWS_TRANSFORMS).unwrap_or(0)
    }

    /// Does `work` if `is_wanted`. A ring that has no march never compiles it.
    #[inline(always)]
    pub fn if_marching<T>(self, is_wanted: bool, work: impl FnOnce() -> T) -> Option<T> {
        self.ring.fast_paths().if_marching(|_| is_wanted.then(work))?
    }

    /// For the work of `if_marching`.
    #[inline]
    pub fn march(self, arena: &mut [R::Elem], march: &March<'_>) {
        self.ring.fast_paths().if_marching(|marcher| marcher.run(arena, march));
    }

    /// The degrees of these series, if they are all in one `x^k` and `len` terms of a result are worth thinning.
    #[inline]
    pub fn multiples_in(self, series: &[&[R::Elem]], len: usize) -> Option<Progression> {
        if len < SHORTEST_THINNED { None } else { Progression::of_multiples(self.ring, series) }
    }

    /// Sets `out` to minus a range of a product.
    pub fn multiply_negated(
        self,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        out.fill(self.ring.zero());
        self.multiply(out, product, Mode::Sub, workspace)
    }
}

/// `values` without the zeros at its end.
pub fn trimmed<'a, R: Ring>(ring: &R, values: &'a [R::Elem]) -> &'a [R::Elem] {
    &values[..values.iter().rposition(|value| !ring.is_zero(value)).map_or(0, |last| last + 1)]
}

/// The next precision on the way from `known` to `target`, chosen so that the last step is a whole
/// doubling and no step is more.
pub fn next_precision(known: usize, target: usize) -> usize {
    let mut next = target;
    while next > 2 * known {
        next = next.div_ceil(2);
    }
    next
}
