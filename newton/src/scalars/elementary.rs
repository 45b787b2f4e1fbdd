//! The elementary functions of one number.

use super::checks::no_value;
use alloc::format;
use polymul_core::__private::errors;
use polymul_core::{Error, Ring};

/// A function that a ring may have values of.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is what its name says")]
pub enum Elementary {
    Exp,
    Log,
    Sin,
    Cos,
    Atan,
    /// Of this degree.
    Root(u32),
}

impl Elementary {
    pub(crate) fn at<R: Ring>(self, ring: &R, argument: &R::Elem) -> Option<R::Elem> {
        match self {
            Self::Exp => ring.exp(argument),
            Self::Log => ring.log(argument),
            Self::Sin => ring.sin_cos(argument).map(|(sine, _)| sine),
            Self::Cos => ring.sin_cos(argument).map(|(_, cosine)| cosine),
            Self::Atan => arctangent(ring, argument),
            Self::Root(degree) => ring.root(argument, degree),
        }
    }

    /// The value at the start of an equation, of which `place` is the part to name if there is none.
    pub(crate) fn at_start<R: Ring>(
        self,
        ring: &R,
        argument: &R::Elem,
        place: &str,
    ) -> Result<R::Elem, Error> {
        self.at(ring, argument).ok_or_else(|| match self {
            Self::Root(2) => errors::not_a_square(
                format!("the value under the root in `{place}` at the start"),
                ring.describe(argument),
            ),
            _ => no_value(ring, &format_args!("at the start, `{place}`"), self.name(), argument),
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Atan => "atan",
            Self::Root(_) => "root",
        }
    }
}

/// The angle is halved, which brings it below π/4. From 0, each step then cubes the error.
fn arctangent<R: Ring>(ring: &R, tangent: &R::Elem) -> Option<R::Elem> {
    const STEPS: usize = 8;
    if ring.is_zero(tangent) || ring.is_exact() {
        return ring.is_zero(tangent).then(|| ring.zero());
    }
    let secant = ring.root(&ring.add(&ring.one(), &ring.mul(tangent, tangent)), 2)?;
    let halved = ring.div(tangent, &ring.add(&ring.one(), &secant))?;
    let mut angle = ring.zero();
    for _ in 0..STEPS {
        let (sine, cosine) = ring.sin_cos(&angle)?;
        let error = ring.div(
            &ring.sub(&sine, &ring.mul(&halved, &cosine)),
            &ring.add(&cosine, &ring.mul(&halved, &sine)),
        )?;
        angle = ring.sub(&angle, &error);
        if ring.is_negligible(&error, &angle) {
            return Some(ring.add(&angle, &angle)).filter(|angle| !ring.is_zero(angle));
        }
    }
    None
}

/// `base` to a whole power.
pub fn scalar_power<R: Ring>(ring: &R, base: &R::Elem, exponent: u64) -> R::Elem {
    let Some(top) = exponent.checked_ilog2() else { return ring.one() };
    (0..top).rev().fold(base.clone(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, base) } else { square }
    })
}
