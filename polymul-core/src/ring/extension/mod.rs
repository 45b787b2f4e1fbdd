//! A ring with a root of a monic polynomial adjoined.

mod combinations;
mod fast_paths;
mod inverse;
mod product;
mod sqrt;
#[cfg(feature = "bigint")]
mod tower;

use crate::Error;
use crate::algebra::{FastPaths, Literal, Ring, Sum, is_finite};
use crate::error::errors;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::array::from_fn;

/// The ring `base[a] / (a^D + ... + m1 a + m0)`. An element is its `D` coordinates, from that of 1 up.
///
/// The polynomial need not be irreducible; if it is not, some elements have no inverse. Extensions nest: an
/// element of Q(sqrt 2)(sqrt 3) is a `[[BigRational; 2]; 2]`. Long products go through those of the base ring.
///
/// ```
/// # use polymul_core::{Extension, Ring, Zp, poly};
/// // The field of 103^2 elements, with a^2 + 1 = 0.
/// let field = Extension::new(Zp::new(103)?, [1, 0])?;
/// assert_eq!(field.mul(&[0, 1], &[0, 1]), field.int(-1));
/// assert_eq!(field.root(&[3, 4], 2), Some([2, 1]));
/// assert_eq!(poly::mul(&field, &[[0, 1], [1, 0]], &[[0, 102], [1, 0]]), [[1, 0], [0, 0], [1, 0]]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Extension<R: Ring, const D: usize> {
    base: R,
    /// `a^D`.
    top_power: [R::Elem; D],
    /// Which of its coordinates are not 0.
    support: [bool; D],
}

impl<R: Ring, const D: usize> Extension<R, D> {
    /// The extension by a root of the monic polynomial with these lower coefficients, `[m0, m1, ...]`.
    ///
    /// # Errors
    ///
    /// There is no coefficient, or one is a float that is not finite.
    pub fn new(base: R, lower: [R::Elem; D]) -> Result<Self, Error> {
        if D == 0 {
            let reason = "an extension has a degree of at least 1; give the coefficients below the leading 1";
            return Err(errors::shape_mismatch(reason.into()));
        } else if let Some(index) = lower.iter().position(|value| !is_finite(&base, value)) {
            let what = format!("coefficient {index} of the extension's polynomial");
            return Err(errors::not_finite(
                what,
                base.describe(&lower[index]),
                "give a finite number",
            ));
        }
        let top_power = lower.map(|value| base.canonical(&base.neg(&value)));
        Ok(Self::with_top_power(base, top_power))
    }

    fn with_top_power(base: R, top_power: [R::Elem; D]) -> Self {
        Self { support: from_fn(|index| !base.is_zero(&top_power[index])), base, top_power }
    }

    /// The ring that it extends.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// An element of the base ring, as one of this.
    pub fn embed(&self, value: &R::Elem) -> [R::Elem; D] {
        from_fn(|index| if index == 0 { self.base.canonical(value) } else { self.base.zero() })
    }

    /// The element as one of the base ring, if it is that.
    fn in_base<'e>(&self, a: &'e [R::Elem; D]) -> Option<&'e R::Elem> {
        a[1..].iter().all(|value| self.base.is_zero(value)).then_some(&a[0])
    }

    fn scale(&self, a: &[R::Elem; D], factor: &R::Elem) -> [R::Elem; D] {
        from_fn(|index| self.base.mul(&a[index], factor))
    }

    fn times_generator(&self, a: &[R::Elem; D]) -> [R::Elem; D] {
        from_fn(|index| {
            let shifted =
                index.checked_sub(1).map_or_else(|| self.base.zero(), |lower| a[lower].clone());
            match self.support[index] {
                true => self.base.add(&shifted, &self.base.mul(&a[D - 1], &self.top_power[index])),
                false => shifted,
            }
        })
    }

    /// A coefficient of `a * b`, with what those from degree D up fold onto it. `high` has the ones above it.
    #[inline(always)]
    fn coefficient(
        &self,
        [a, b]: [&[R::Elem; D]; 2],
        high: &[R::Elem; D],
        degree: usize,
    ) -> R::Elem {
        let (mut sum, first) = (Sum::new(&self.base), (degree + 1).saturating_sub(D));
        for row in first..D.min(degree + 1) {
            sum.add_product(&a[row], &b[degree - row]);
        }
        for (row, high) in high[..(D - 1).min(degree + 1)].iter().enumerate().skip(first) {
            if self.support[degree - row] {
                sum.add_product(high, &self.top_power[degree - row]);
            }
        }
        sum.finish()
    }
}

impl<R: Ring, const D: usize> Ring for Extension<R, D> {
    type Elem = [R::Elem; D];

    fn int(&self, n: i64) -> Self::Elem {
        self.embed(&self.base.int(n))
    }

    #[inline]
    fn zero(&self) -> Self::Elem {
        from_fn(|_| self.base.zero())
    }

    #[inline]
    fn one(&self) -> Self::Elem {
        self.embed(&self.base.one())
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.iter().all(|value| self.base.is_zero(value))
    }

    #[inline]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        from_fn(|index| self.base.add(&a[index], &b[index]))
    }

    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        from_fn(|index| self.base.sub(&a[index], &b[index]))
    }

    #[inline]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let (mut high, mut low) = (self.zero(), self.zero());
        for index in (0..D - 1).rev() {
            high[index] = self.coefficient([a, b], &high, D + index);
        }
        for (degree, low) in low.iter_mut().enumerate() {
            *low = self.coefficient([a, b], &high, degree);
        }
        low
    }

    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        match self.in_base(a) {
            Some(value) => Some(self.embed(&self.base.inv(value)?)),
            None => self.div(&self.one(), a),
        }
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        self.quotient(a, b)
    }

    fn ratio(&self, numerator: i64, denominator: i64) -> Result<Self::Elem, Error> {
        Ok(self.embed(&self.base.ratio(numerator, denominator)?))
    }

    fn is_exact(&self) -> bool {
        self.base.is_exact()
    }

    fn root(&self, a: &Self::Elem, degree: u32) -> Option<Self::Elem> {
        let of_base = self.in_base(a).and_then(|value| self.base.root(value, degree));
        match of_base {
            Some(root) => Some(self.embed(&root)),
            None if D == 2 && degree == 2 => self.quadratic_sqrt(&self.canonical(a)),
            None => None,
        }
    }

    fn exp(&self, a: &Self::Elem) -> Option<Self::Elem> {
        Some(self.embed(&self.base.exp(self.in_base(a)?)?))
    }

    fn log(&self, a: &Self::Elem) -> Option<Self::Elem> {
        Some(self.embed(&self.base.log(self.in_base(a)?)?))
    }

    fn sin_cos(&self, a: &Self::Elem) -> Option<(Self::Elem, Self::Elem)> {
        let (sine, cosine) = self.base.sin_cos(self.in_base(a)?)?;
        Some((self.embed(&sine), self.embed(&cosine)))
    }

    fn is_negligible(&self, residual: &Self::Elem, scale: &Self::Elem) -> bool {
        residual.iter().all(|own| scale.iter().any(|scale| self.base.is_negligible(own, scale)))
    }

    fn describe(&self, a: &Self::Elem) -> String {
        format!(
            "[{}]",
            a.iter().map(|value| self.base.describe(value)).collect::<Vec<_>>().join(", ")
        )
    }

    #[inline]
    fn canonical(&self, a: &Self::Elem) -> Self::Elem {
        from_fn(|index| self.base.canonical(&a[index]))
    }

    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        Some(self.embed(&self.base.literal(literal)?))
    }

    #[inline(always)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        fast_paths::OnCoordinates(self)
    }
}
