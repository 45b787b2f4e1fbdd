//! The functions that are a few steps from the others. Each step takes its own best route.

use super::entry::{constant_term, for_length, input, output};
use super::{Series, WithKernel, tangent, with_kernel};
use crate::poly_ring::PolyRing;
use crate::scalars::{Divisor, Elementary, check_finite, no_value, scalar_power};
use alloc::format;
use alloc::vec::Vec;
use polymul_core::__private::{
    FastPaths, Mode, ProductRange, Term, errors, if_widened, memory, view,
};
use polymul_core::{Error, Multiplier, Ring, poly};

type Terms<R> = Result<Vec<<R as Ring>::Elem>, Error>;

/// Defines each function, and the method of the same name, on the method `$name` of `Steps`.
macro_rules! functions {
    ($($(#[$doc:meta])* fn $name:ident($($extra:ident: $type:ty),*);)*) => {
        $(
            $(#[$doc])*
            ///
            /// # Errors
            ///
            /// The ring has no value for the constant term, the result is no power series, or `n` is past the
            /// characteristic.
            pub fn $name<R: Ring>(ring: &R, a: &[R::Elem], $($extra: $type,)* n: usize) -> Result<Series<R::Elem>, Error> {
                with_kernel(poly::Kernel).$name(ring, a, $($extra,)* n)
            }
        )*

        impl<K: Multiplier> WithKernel<K> {$(
            #[doc = concat!("[`", stringify!($name), "`] on this kernel.\n\n# Errors\n\nThe same as there.")]
            pub fn $name<R: Ring>(&self, ring: &R, a: &[R::Elem], $($extra: $type,)* n: usize) -> Result<Series<R::Elem>, Error> {
                for_length(n, || {
                    check_finite(ring, a, &"the input `a`")?;
                    let widened = if_widened(ring, |wide| {
                        wide.narrow(&wide.explain(self.$name(&wide.ring, &wide.widen(a)?, $($extra,)* n))?)
                    });
                    let steps = Steps { series: self, ring, len: n.max(1) };
                    let mut terms = widened.unwrap_or_else(|| steps.$name(a, $($extra),*))?;
                    terms.truncate(n);
                    Ok(terms.into())
                })
            }
        )*}
    };
}

functions! {
    /// The tangent.
    ///
    /// ```
    /// # use polymul_core::F64;
    /// # use polymul_newton::series;
    /// let x = series::atan(&F64, &series::tan(&F64, &[0.0, 1.0], 4)?, 4)?;
    /// assert!((x[1] - 1.0).abs() + x[3].abs() < 1e-15);
    /// # Ok::<(), polymul_core::Error>(())
    /// ```
    fn tan();
    /// The cotangent.
    fn cot();
    /// The secant.
    fn sec();
    /// The cosecant.
    fn csc();
    /// The hyperbolic sine.
    fn sinh();
    /// The hyperbolic cosine.
    fn cosh();
    /// The hyperbolic tangent.
    fn tanh();
    /// The hyperbolic cotangent.
    fn coth();
    /// The hyperbolic secant.
    fn sech();
    /// The hyperbolic cosecant.
    fn csch();
    /// The inverse sine.
    fn asin();
    /// The inverse cosine.
    fn acos();
    /// The inverse tangent.
    fn atan();
    /// The inverse hyperbolic sine.
    fn asinh();
    /// The inverse hyperbolic cosine.
    fn acosh();
    /// The inverse hyperbolic tangent.
    fn atanh();
    /// `a` to the power `numerator / denominator`, with the ring's own root of its lowest term. If `a` starts at
    /// `x^v`, the result reads up to `n + v` of its terms.
    fn pow_ratio(numerator: i64, denominator: u32);
}

struct Steps<'a, R, K> {
    series: &'a WithKernel<K>,
    ring: &'a R,
    /// At least 1.
    len: usize,
}

impl<R: Ring, K: Multiplier> Steps<'_, R, K> {
    fn quotient(&self, a: &[R::Elem], b: &[R::Elem]) -> Terms<R> {
        self.series.div(self.ring, a, b, self.len).map(Series::into_vec)
    }

    /// Whether the ring is one of residues, in which nothing cancels and no term grows.
    fn has_residues(&self) -> bool {
        self.ring.fast_paths().embedding().is_some()
    }

    fn scaled(&self, a: &[R::Elem], weight: &R::Elem) -> Terms<R> {
        let values = input(self.ring, view(a, 0, self.len), "a")?;
        let mut terms = self.ring.fast_paths().zeros(values.len())?;
        self.ring.fast_paths().combine(
            &mut terms,
            &[Term { weight, values: &values, start: 0 }],
            Mode::Set,
        );
        Ok(terms)
    }

    fn tan(&self, a: &[R::Elem]) -> Terms<R> {
        let (ring, polys) = (self.ring, PolyRing { ring: self.ring, kernel: &self.series.0 });
        if self.has_residues() && ring.is_zero(&constant_term(ring, a)) {
            let a = input(ring, a, "a")?;
            return output(ring, self.len, |out, workspace| {
                tangent::tan(polys, out, &a, workspace)
            })
            .map(Series::into_vec);
        }
        let (sine, cosine) = self.series.sin_cos(self.ring, a, self.len)?;
        self.quotient(&sine, &cosine)
    }

    fn cot(&self, a: &[R::Elem]) -> Terms<R> {
        let (sine, cosine) = self.series.sin_cos(self.ring, a, self.len)?;
        self.quotient(&cosine, &sine)
    }

    fn sec(&self, a: &[R::Elem]) -> Terms<R> {
        self.quotient(&[self.ring.one()], &self.series.sin_cos(self.ring, a, self.len)?.1)
    }

    fn csc(&self, a: &[R::Elem]) -> Terms<R> {
        self.quotient(&[self.ring.one()], &self.series.sin_cos(self.ring, a, self.len)?.0)
    }

    /// Half of `exp(a)` and `exp(-a)`, combined.
    fn hyperbolic(&self, a: &[R::Elem], mode: Mode) -> Terms<R> {
        let (ring, mut terms) = (self.ring, self.series.exp(self.ring, a, self.len)?.into_vec());
        let inverse = if self.has_residues() {
            self.series.inv(ring, &terms, self.len)?
        } else {
            self.series.exp(ring, &self.scaled(a, &ring.int(-1))?, self.len)?
        };
        ring.fast_paths().update(&mut terms, &inverse, mode);
        let two = Divisor::new(ring, &ring.int(2), &"the 2 that a hyperbolic function divides by")?;
        for term in &mut terms {
            *term = two.divide(ring, term.clone())?;
        }
        Ok(terms)
    }

    fn sinh(&self, a: &[R::Elem]) -> Terms<R> {
        self.hyperbolic(a, Mode::Sub)
    }

    fn cosh(&self, a: &[R::Elem]) -> Terms<R> {
        self.hyperbolic(a, Mode::Add)
    }

    fn tanh(&self, a: &[R::Elem]) -> Terms<R> {
        let (ring, two) = (self.ring, self.ring.int(2));
        if !self.has_residues()
            || !ring.is_zero(&constant_term(ring, a))
            || ring.inv(&two).is_none()
        {
            return self.quotient(&self.sinh(a)?, &self.cosh(a)?);
        }
        // It is `1 - 2 / (1 + exp(2a))`.
        let mut divisor = self.series.exp(ring, &self.scaled(a, &two)?, self.len)?.into_vec();
        divisor[0] = two;
        let mut terms = self.quotient(&[ring.int(-2)], &divisor)?;
        terms[0] = ring.zero();
        Ok(terms)
    }

    fn coth(&self, a: &[R::Elem]) -> Terms<R> {
        self.quotient(&self.cosh(a)?, &self.sinh(a)?)
    }

    fn sech(&self, a: &[R::Elem]) -> Terms<R> {
        self.quotient(&[self.ring.one()], &self.cosh(a)?)
    }

    fn csch(&self, a: &[R::Elem]) -> Terms<R> {
        self.quotient(&[self.ring.one()], &self.sinh(a)?)
    }

    /// `constant ± a^2`.
    fn with_square(&self, constant: i64, mode: Mode, a: &[R::Elem]) -> Terms<R> {
        let (ring, a) = (self.ring, view(a, 0, self.len));
        let a = memory::collect(a.iter().map(|term| ring.canonical(term)))?;
        let mut terms = ring.fast_paths().zeros(self.len.min(2 * a.len() + 1))?;
        terms[0] = ring.int(constant);
        ring.fast_paths().with_workspace(|workspace| {
            self.series.0.compute(ring, &mut terms, ProductRange::square(&a, 0), mode, workspace)
        })?;
        Ok(terms)
    }

    fn root_of(&self, terms: &[R::Elem]) -> Terms<R> {
        Divisor::new(
            self.ring,
            &terms[0],
            &"the value under the root in the function's derivative",
        )?;
        self.series.sqrt(self.ring, terms, self.len).map(Series::into_vec)
    }

    /// The integral of `a' / divisor`. It starts at `function` of what `argument` makes of the constant terms
    /// of `a` and of the divisor.
    fn primitive(
        &self,
        a: &[R::Elem],
        divisor: &[R::Elem],
        function: Elementary,
        argument: impl FnOnce(&R::Elem, &R::Elem) -> Option<R::Elem>,
    ) -> Terms<R> {
        let ring = self.ring;
        let lead = Divisor::new(ring, &divisor[0], &"the divisor in the function's derivative")?;
        let argument =
            argument(&constant_term(ring, a), &lead.value).ok_or(Error::DivisionByZero)?;
        let start = function
            .at(ring, &argument)
            .ok_or_else(|| no_value(ring, &"the inverse function", function.name(), &argument))?;
        let derivative = self.series.derivative(ring, a, self.len.min(a.len()))?;
        let mut terms = self
            .series
            .integral(ring, &self.series.div(ring, &derivative, divisor, self.len - 1)?, self.len)?
            .into_vec();
        terms[0] = start;
        Ok(terms)
    }

    fn atan(&self, a: &[R::Elem]) -> Terms<R> {
        self.primitive(a, &self.with_square(1, Mode::Add, a)?, Elementary::Atan, |a, _| {
            Some(a.clone())
        })
    }

    fn asin(&self, a: &[R::Elem]) -> Terms<R> {
        let root = self.root_of(&self.with_square(1, Mode::Sub, a)?)?;
        self.primitive(a, &root, Elementary::Atan, |a, root| self.ring.div(a, root))
    }

    /// It starts at twice the inverse tangent of `sqrt(1 - a^2) / (1 + a)`.
    fn acos(&self, a: &[R::Elem]) -> Terms<R> {
        let (ring, root) = (self.ring, self.root_of(&self.with_square(1, Mode::Sub, a)?)?);
        let mut terms = self.primitive(a, &root, Elementary::Atan, |a, root| {
            ring.div(root, &ring.add(a, &ring.one()))
        })?;
        terms[0] = ring.add(&terms[0], &terms[0]);
        terms[1..].iter_mut().for_each(|term| *term = ring.neg(term));
        Ok(terms)
    }

    fn asinh(&self, a: &[R::Elem]) -> Terms<R> {
        let root = self.root_of(&self.with_square(1, Mode::Add, a)?)?;
        self.primitive(a, &root, Elementary::Log, |a, root| Some(self.ring.add(a, root)))
    }

    fn acosh(&self, a: &[R::Elem]) -> Terms<R> {
        let root = self.root_of(&self.with_square(-1, Mode::Add, a)?)?;
        self.primitive(a, &root, Elementary::Log, |a, root| Some(self.ring.add(a, root)))
    }

    /// It starts at the logarithm of `(1 + a) / sqrt(1 - a^2)`.
    fn atanh(&self, a: &[R::Elem]) -> Terms<R> {
        let ring = self.ring;
        let argument = |a: &R::Elem, divisor: &R::Elem| {
            ring.div(&ring.add(a, &ring.one()), &ring.root(divisor, 2)?)
        };
        self.primitive(a, &self.with_square(1, Mode::Sub, a)?, Elementary::Log, argument)
    }

    /// Without its lowest term `c x^v`, the root is the exponential of a share of the logarithm.
    fn pow_ratio(&self, a: &[R::Elem], numerator: i64, denominator: u32) -> Terms<R> {
        let ring = self.ring;
        let common = num_integer::gcd(numerator.unsigned_abs(), denominator.into()).max(1);
        let (numerator, degree) = (
            (i128::from(numerator) / i128::from(common)) as i64,
            (u64::from(denominator) / common) as u32,
        );
        let lowest = super::entry::valuation(ring, a);
        let lowest = match (degree, lowest) {
            (0, _) => {
                return Err(errors::not_invertible(
                    "the denominator of the exponent".into(),
                    "0".into(),
                ));
            }
            (1, _) | (_, None) => {
                return self.series.pow(ring, a, numerator, self.len).map(Series::into_vec);
            }
            (_, Some(lowest))
                if lowest % degree as usize == 0 && (lowest == 0 || numerator > 0) =>
            {
                lowest
            }
            (_, Some(lowest)) => {
                return Err(errors::not_a_power_series(format!(
                    "a series that starts at x^{lowest} is raised to the power {numerator}/{degree}"
                )));
            }
        };
        let zeros = (lowest / degree as usize)
            .saturating_mul(numerator.unsigned_abs().try_into().unwrap_or(usize::MAX))
            .min(self.len);
        let (len, lead) =
            (self.len - zeros, Divisor::new(ring, &a[lowest], &"the lowest term of the base")?);
        let root = ring
            .root(&lead.value, degree)
            .ok_or_else(|| no_value(ring, &"the power", "root", &lead.value))?;
        let mut unit = memory::with_capacity(len.min(a.len()) + 1)?;
        unit.push(ring.one());
        for term in view(a, lowest + 1, len.saturating_sub(1)) {
            unit.push(lead.divide(ring, term.clone())?);
        }
        let (share, mut exponent) =
            (ring.ratio(numerator, degree.into())?, self.series.log(ring, &unit, len)?.into_vec());
        exponent.iter_mut().for_each(|term| *term = ring.mul(term, &share));
        let base = if numerator < 0 { Divisor::exactly(ring, &ring.one(), &root)? } else { root };
        let (scale, mut terms) = (
            scalar_power(ring, &base, numerator.unsigned_abs()),
            ring.fast_paths().zeros(self.len)?,
        );
        for (out, term) in
            terms[zeros..].iter_mut().zip(self.series.exp(ring, &exponent, len)?.iter())
        {
            *out = ring.mul(term, &scale);
        }
        crate::scalars::check_result(ring, &terms).map(|()| terms)
    }
}
