//! The steps that the series functions and the solvers share. They take canonical elements, write
//! into the caller's slices, and allocate nothing.

mod blocks;
mod checks;
mod divisor;
mod indices;
mod linear_ode;
mod quotient;
mod sparse;

pub use blocks::Blocks;
pub use checks::{Role, check_finite, check_result, no_value};
pub use divisor::Divisor;
pub use indices::Indices;
pub use linear_ode::{Integrator, LinearOde};
pub use sparse::Support;

use polymul_core::__private::{Mode, Product};
use polymul_core::{Multiplier, Ring, Workspace};

/// A ring, and a way to multiply over it.
pub struct Algebra<'a, R, K> {
    pub ring: &'a R,
    pub kernel: &'a K,
}

impl<R, K> Clone for Algebra<'_, R, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, K> Copy for Algebra<'_, R, K> {}

impl<R: Ring, K: Multiplier> Algebra<'_, R, K> {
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
        product: Product<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) {
        self.kernel.compute(self.ring, out, product, mode, workspace);
    }

    /// Sets `out` to minus a range of a product.
    pub fn multiply_negated(
        self,
        out: &mut [R::Elem],
        product: Product<'_, R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) {
        out.fill(self.ring.zero());
        self.multiply(out, product, Mode::Sub, workspace);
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
