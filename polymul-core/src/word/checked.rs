//! Numbers of 128 bits that remember an overflow.

use num_integer::Integer;

/// `(re + im i) / denominator` in lowest terms, which covers integers, fractions and their complex forms.
/// With the denominator 0 it is a value that has overflowed, and so is all that depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checked {
    pub(crate) re: i128,
    pub(crate) im: i128,
    pub(crate) denominator: i128,
}

/// The greatest common divisor, where `positive` is.
fn gcd(positive: i128, other: i128) -> i128 {
    positive.unsigned_abs().gcd(&other.unsigned_abs()) as i128
}

impl Checked {
    pub(crate) const OVERFLOWED: Self = Self { re: 0, im: 0, denominator: 0 };

    pub(crate) const fn whole(re: i128) -> Self {
        Self { re, im: 0, denominator: 1 }
    }

    pub(crate) fn has_overflowed(&self) -> bool {
        self.denominator == 0
    }

    /// `re` and `im` over a denominator that is not zero.
    pub(crate) fn reduced(re: i128, im: i128, denominator: i128) -> Option<Self> {
        if denominator == 1 {
            return Some(Self { re, im, denominator });
        } else if denominator < 0 {
            return Self::reduced(re.checked_neg()?, im.checked_neg()?, denominator.checked_neg()?);
        }
        let common = gcd(gcd(denominator, re), im);
        Some(Self { re: re / common, im: im / common, denominator: denominator / common })
    }

    /// The sum or the difference, as `combine` is.
    pub(crate) fn add_by(
        &self,
        other: &Self,
        combine: fn(i128, i128) -> Option<i128>,
    ) -> Option<Self> {
        if self.has_overflowed() || other.has_overflowed() {
            return None;
        } else if self.denominator == other.denominator {
            return Self::reduced(
                combine(self.re, other.re)?,
                combine(self.im, other.im)?,
                self.denominator,
            );
        }
        let common = gcd(self.denominator, other.denominator);
        let (left, right) = (other.denominator / common, self.denominator / common);
        let part = |a: i128, b: i128| combine(a.checked_mul(left)?, b.checked_mul(right)?);
        Self::reduced(
            part(self.re, other.re)?,
            part(self.im, other.im)?,
            self.denominator.checked_mul(left)?,
        )
    }

    pub(crate) fn mul(&self, other: &Self) -> Option<Self> {
        if *self == Self::whole(0) || *other == Self::whole(0) {
            return Some(Self::whole(0));
        } else if self.has_overflowed() || other.has_overflowed() {
            return None;
        }
        // Each numerator is first reduced against the other denominator.
        let a = Self::reduced(self.re, self.im, other.denominator)?;
        let b = Self::reduced(other.re, other.im, self.denominator)?;
        let (mut re, mut im) = (a.re.checked_mul(b.re)?, 0);
        if a.im != 0 || b.im != 0 {
            re = re.checked_sub(a.im.checked_mul(b.im)?)?;
            im = a.re.checked_mul(b.im)?.checked_add(a.im.checked_mul(b.re)?)?;
        }
        Self::reduced(re, im, a.denominator.checked_mul(b.denominator)?)
    }

    /// The inverse of a value that is not zero.
    pub(crate) fn inverse(&self) -> Option<Self> {
        if self.has_overflowed() {
            return None;
        } else if self.im == 0 {
            return Self::reduced(self.denominator, 0, self.re);
        }
        let norm = self.re.checked_mul(self.re)?.checked_add(self.im.checked_mul(self.im)?)?;
        Self::reduced(self.re, self.im.checked_neg()?, norm)?.mul(&Self::whole(self.denominator))
    }
}
