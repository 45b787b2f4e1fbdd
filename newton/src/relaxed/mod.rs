//! Relaxed products: coefficient i comes out as soon as input i is in.
//!
//! That lets a series be defined by a product that it takes part in. The total cost of n terms is a
//! small multiple of one product, and the memory is linear in n.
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

#[doc(hidden)]
pub use convolver::{Convolutions, Pair};
pub(crate) use convolver::{Convolver, add_near, reset};

use crate::steps::Algebra;
use core::fmt;
use polymul_core::__private::Streams;
use polymul_core::{Multiplier, Ring, Workspace, poly};

/// The product of streams 0 and 1, or the square of stream 0.
pub(crate) struct OneProduct<'a, R: Ring, K> {
    ring: &'a R,
    convolver: Convolver<'a, R, K>,
    streams: Streams<R::Elem>,
    workspace: Workspace<R::Elem>,
}

impl<'a, R: Ring, K: Multiplier> OneProduct<'a, R, K> {
    /// Stream 0 starts as `first`, with at least `padding` terms.
    fn new(
        algebra: Algebra<'a, R, K>,
        convolutions: Convolutions,
        limit: usize,
        first: &[R::Elem],
        padding: usize,
    ) -> Self {
        let ring = algebra.ring;
        let mut workspace = ring.with_workspace(core::mem::take);
        let mut streams = workspace.with_streams(|streams, _| core::mem::take(streams));
        reset(&mut streams.series, 2);
        streams.series[0].extend(first.iter().map(|term| ring.canonical(term)));
        streams.series[0].resize(first.len().max(padding), ring.zero());
        let convolver = Convolver::new(algebra, convolutions, limit, &mut streams);
        Self { ring, convolver, streams, workspace }
    }

    /// The product with `known`, for at most `limit` terms.
    pub(crate) fn with_known(algebra: Algebra<'a, R, K>, known: &[R::Elem], limit: usize) -> Self {
        let convolutions =
            Convolutions { sums: &[&[Pair::Known(0, 1)]], online: &[1], known: &[0] };
        Self::new(algebra, convolutions, limit, known, levels::NEAR)
    }

    /// The next coefficient of a product made by `with_known`.
    #[inline]
    pub(crate) fn push_beside_known(&mut self, term: &R::Elem) -> R::Elem {
        self.streams.series[1].push(self.ring.canonical(term));
        self.coefficient(Pair::Known(0, 1), 0, 1)
    }

    /// The coefficient at the newest degree of stream `b`.
    #[inline(always)]
    fn coefficient(&mut self, pair: Pair, a: usize, b: usize) -> R::Elem {
        let (ring, degree) = (self.ring, self.streams.series[b].len() - 1);
        if degree == 0 {
            return ring.mul(&self.streams.series[a][0], &self.streams.series[b][0]);
        }
        self.convolver.prepare(degree, &mut self.streams, &mut self.workspace);
        let Streams { series, ahead, .. } = &self.streams;
        let mut sum = ring.start_sum(ahead[0][degree].clone());
        add_near(ring, &mut sum, series, pair, degree);
        if let Some(newest) = series[a].get(degree) {
            ring.add_product(&mut sum, newest, &series[b][0]);
        }
        ring.add_product(&mut sum, &series[a][0], &series[b][degree]);
        ring.finish_sum(sum)
    }
}

/// The memory came from the ring's kept workspace, and goes back there for the next call.
impl<R: Ring, K> Drop for OneProduct<'_, R, K> {
    fn drop(&mut self) {
        self.workspace.with_streams(|streams, _| core::mem::swap(streams, &mut self.streams));
        self.ring.with_workspace(|kept| core::mem::swap(kept, &mut self.workspace));
    }
}

fn algebra<R>(ring: &R) -> Algebra<'_, R, poly::Kernel> {
    Algebra { ring, kernel: &poly::Kernel }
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
        Self(OneProduct::new(algebra(ring), convolutions, usize::MAX, &[], 0))
    }

    /// Takes the next term of each factor, and returns the next term of the product.
    #[inline]
    pub fn push(&mut self, a: R::Elem, b: R::Elem) -> R::Elem {
        self.0.streams.series[0].push(self.0.ring.canonical(&a));
        self.0.streams.series[1].push(self.0.ring.canonical(&b));
        self.0.coefficient(Pair::Online(0, 1), 0, 1)
    }
}

/// The square of a series that arrives term by term; cheaper than a [`Product`] with itself.
pub struct Square<'a, R: Ring>(OneProduct<'a, R, poly::Kernel>);

impl<'a, R: Ring> Square<'a, R> {
    /// A square with no terms yet.
    #[must_use]
    pub fn new(ring: &'a R) -> Self {
        let convolutions = Convolutions { sums: &[&[Pair::Square(0)]], online: &[0], known: &[] };
        Self(OneProduct::new(algebra(ring), convolutions, usize::MAX, &[], 0))
    }

    /// Takes the next term of the series, and returns the next term of its square.
    #[inline]
    pub fn push(&mut self, a: R::Elem) -> R::Elem {
        self.0.streams.series[0].push(self.0.ring.canonical(&a));
        self.0.coefficient(Pair::Square(0), 0, 0)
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
        Self(OneProduct::with_known(algebra(ring), a, usize::MAX))
    }

    /// Takes the next term of the other factor, and returns the next term of the product.
    #[inline]
    pub fn push(&mut self, b: R::Elem) -> R::Elem {
        self.0.push_beside_known(&b)
    }
}

macro_rules! debug_with_length {
    ($($name:ident: $stream:literal),*) => {$(
        impl<R: Ring> fmt::Debug for $name<'_, R> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_struct(stringify!($name)).field("terms", &self.0.streams.series[$stream].len()).finish_non_exhaustive()
            }
        }
    )*};
}

debug_with_length!(Product: 1, Square: 0, SemiProduct: 1);
