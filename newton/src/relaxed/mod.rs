//! Relaxed products: coefficient i comes out as soon as input i is in.
//!
//! That lets a series be defined by a product that it takes part in. The total cost of n terms is a
//! small multiple of one product, and the memory is linear in n. They panic only if that cannot be allocated.
//!
//! ```
//! # use polymul_core::{Ring, Zp};
//! # use polymul_newton::relaxed;
//! // Catalan numbers: c = 1 + x c^2.
//! let ring = Zp::new(998_244_353)?;
//! let (mut square, mut catalan) = (relaxed::Square::new(&ring), vec![1]);
//! for i in 0..5 {
//!     catalan.push(square.push(catalan[i]));
//! }
//! assert_eq!(catalan, [1, 1, 2, 5, 14, 42]);
//! # Ok::<(), polymul_core::Error>(())
//! ```

mod convolver;
mod levels;
mod middle;
mod near;
mod one_product;
mod pairs;
mod spectra;
mod thinning;

pub(crate) use convolver::{Convolver, reset};
pub(crate) use levels::NEAR;
pub(crate) use near::add_near;
pub(crate) use one_product::OneProduct;
#[doc(hidden)]
pub use pairs::{Convolutions, Pair};
pub(crate) use thinning::{Thinning, least_positive};

use crate::poly_ring::PolyRing;
use core::fmt;
use polymul_core::__private::memory::or_panic;
use polymul_core::{Ring, poly};

fn polys<R>(ring: &R) -> PolyRing<'_, R, poly::Kernel> {
    PolyRing { ring, kernel: &poly::Kernel }
}

/// The product of two series that both arrive term by term.
///
/// ```
/// # use polymul_core::F64;
/// # use polymul_newton::relaxed;
/// let mut product = relaxed::Product::new(&F64);
/// assert_eq!(product.push(1.0, 4.0), 4.0);
/// assert_eq!(product.push(2.0, 5.0), 13.0);
/// ```
pub struct Product<'a, R: Ring>(OneProduct<'a, R, poly::Kernel>);

impl<'a, R: Ring> Product<'a, R> {
    /// A product with no terms yet.
    #[must_use]
    pub fn new(ring: &'a R) -> Self {
        let convolutions =
            Convolutions { sums: &[&[Pair::Online(0, 1)]], online: &[0, 1], known: &[] };
        Self(or_panic(OneProduct::new(polys(ring), convolutions, usize::MAX, &[], 0)))
    }

    /// Takes the next term of each factor, and returns the next term of the product.
    #[inline]
    pub fn push(&mut self, a: R::Elem, b: R::Elem) -> R::Elem {
        or_panic(self.0.push(0, &a));
        or_panic(self.0.push(1, &b));
        or_panic(self.0.coefficient(Pair::Online(0, 1), 0, 1))
    }
}

/// The square of a series that arrives term by term; cheaper than a [`Product`] with itself.
pub struct Square<'a, R: Ring>(OneProduct<'a, R, poly::Kernel>);

impl<'a, R: Ring> Square<'a, R> {
    /// A square with no terms yet.
    #[must_use]
    pub fn new(ring: &'a R) -> Self {
        let convolutions = Convolutions { sums: &[&[Pair::Square(0)]], online: &[0], known: &[] };
        Self(or_panic(OneProduct::new(polys(ring), convolutions, usize::MAX, &[], 0)))
    }

    /// Takes the next term of the series, and returns the next term of its square.
    #[inline]
    pub fn push(&mut self, a: R::Elem) -> R::Elem {
        or_panic(self.0.push(0, &a));
        or_panic(self.0.coefficient(Pair::Square(0), 0, 0))
    }
}

/// The product of a known series and one that arrives term by term; cheaper than a [`Product`].
///
/// ```
/// # use polymul_core::F64;
/// # use polymul_newton::relaxed;
/// let mut product = relaxed::SemiProduct::new(&F64, &[1.0, 2.0]);
/// assert_eq!([4.0, 5.0, 0.0].map(|b| product.push(b)), [4.0, 13.0, 10.0]);
/// ```
pub struct SemiProduct<'a, R: Ring>(OneProduct<'a, R, poly::Kernel>);

impl<'a, R: Ring> SemiProduct<'a, R> {
    /// The product with `a`, whose missing terms are zero.
    #[must_use]
    pub fn new(ring: &'a R, a: &[R::Elem]) -> Self {
        Self(or_panic(OneProduct::with_known(polys(ring), a, usize::MAX)))
    }

    /// Takes the next term of the other factor, and returns the next term of the product.
    #[inline]
    pub fn push(&mut self, b: R::Elem) -> R::Elem {
        or_panic(self.0.push_beside_known(&b))
    }
}

macro_rules! debug_with_length {
    ($($name:ident: $stream:literal),*) => {$(
        impl<R: Ring> fmt::Debug for $name<'_, R> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_struct(stringify!($name)).field("terms", &self.0.len($stream)).finish_non_exhaustive()
            }
        }
    )*};
}

debug_with_length!(Product: 1, Square: 0, SemiProduct: 1);
