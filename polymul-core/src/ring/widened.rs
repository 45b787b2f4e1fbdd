//! The ring in which a call that returns `Result` computes for a fixed-width number type.
//!
//! Its values have 128 bits, and one that overflows spoils only those that depend on it. So a result that
//! fits the type is found, unless a value on the way to it is past 128 bits.

use crate::algebra::with_kept_workspace;
use crate::algebra::{Elements, FastPaths, Operands, Ring, Widening, Workspace, scalar_loops};
use crate::mul::choose_and_multiply;
use crate::operations::{Mode, ProductRange};
use crate::word::Checked;
use crate::{Error, memory};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use num_integer::Roots;

/// See the module.
#[derive(Debug)]
pub struct CheckedRing {
    has_fractions: bool,
    has_overflowed: Cell<bool>,
}

/// A [`CheckedRing`], with the ways between it and the numbers `E`.
pub struct Widened<E> {
    /// The ring to compute in.
    pub ring: CheckedRing,
    widening: Widening<E>,
}

/// Calls `body` if the numbers of `ring` can overflow.
#[inline]
pub fn if_widened<R: Ring, T>(ring: &R, body: impl FnOnce(&Widened<R::Elem>) -> T) -> Option<T> {
    ring.fast_paths().if_fixed_width(|widening| {
        let ring =
            CheckedRing { has_fractions: widening.has_fractions, has_overflowed: Cell::new(false) };
        body(&Widened { ring, widening })
    })
}

#[allow(clippy::missing_errors_doc, reason = "they are an overflow and a lack of memory")]
impl<E> Widened<E> {
    /// Sets the start of `out` to `values`.
    pub fn widen_into(&self, out: &mut [Checked], values: &[E]) {
        out.iter_mut().zip(values).for_each(|(out, value)| *out = (self.widening.widen)(value));
    }

    /// The values, in the checked ring.
    pub fn widen(&self, values: &[E]) -> Result<Vec<Checked>, Error> {
        memory::collect(values.iter().map(self.widening.widen))
    }

    /// Sets `out` to the coefficients of a result.
    pub fn narrow_into(&self, out: &mut [E], values: &[Checked]) -> Result<(), Error> {
        for (index, (out, value)) in out.iter_mut().zip(values).enumerate() {
            *out = self.coefficient(index, value)?;
        }
        Ok(())
    }

    /// The coefficients of a result.
    pub fn narrow(&self, values: &[Checked]) -> Result<Vec<E>, Error> {
        let mut out = memory::with_capacity(values.len())?;
        for (index, value) in values.iter().enumerate() {
            out.push(self.coefficient(index, value)?);
        }
        Ok(out)
    }

    /// After an overflow, any other complaint may be about a value that is not the true one.
    pub fn explain<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| match error {
            Error::OutOfMemory { .. } | Error::Overflow { .. } => error,
            _ => self.check().err().unwrap_or(error),
        })
    }

    /// Refuses any overflow so far. That is for the algorithms that test values for 0, as Euclid's does.
    pub fn check(&self) -> Result<(), Error> {
        match self.ring.has_overflowed.get() {
            true => Err(self.overflow("a value on the way to the result".into())),
            false => Ok(()),
        }
    }

    fn coefficient(&self, index: usize, value: &Checked) -> Result<E, Error> {
        self.value(value, || match value.has_overflowed() {
            true => format!("coefficient {index} of the result, or a value on the way to it,"),
            false => format!("coefficient {index} of the result"),
        })
    }

    pub(super) fn value(&self, value: &Checked, what: impl FnOnce() -> String) -> Result<E, Error> {
        (self.widening.narrow)(value).ok_or_else(|| self.overflow(what()))
    }

    fn overflow(&self, what: String) -> Error {
        Error::Overflow { what, integer: self.widening.integer }
    }
}

impl CheckedRing {
    fn checked(&self, value: Option<Checked>) -> Checked {
        value.unwrap_or_else(|| {
            self.has_overflowed.set(true);
            Checked::OVERFLOWED
        })
    }
}

impl Ring for CheckedRing {
    type Elem = Checked;

    fn int(&self, n: i64) -> Checked {
        Checked::whole(n.into())
    }

    fn add(&self, a: &Checked, b: &Checked) -> Checked {
        self.checked(a.add_by(b, i128::checked_add))
    }

    fn sub(&self, a: &Checked, b: &Checked) -> Checked {
        self.checked(a.add_by(b, i128::checked_sub))
    }

    fn mul(&self, a: &Checked, b: &Checked) -> Checked {
        self.checked(a.mul(b))
    }

    fn inv(&self, a: &Checked) -> Option<Checked> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Checked, b: &Checked) -> Option<Checked> {
        let quotient = (!self.is_zero(b)).then(|| self.mul(a, &self.checked(b.inverse())))?;
        (self.has_fractions || quotient.denominator <= 1).then_some(quotient)
    }

    fn root(&self, a: &Checked, degree: u32) -> Option<Checked> {
        if a.has_overflowed() {
            return Some(*a);
        }
        let root = |part: i128| {
            let size = part.unsigned_abs().nth_root(degree);
            let exists = size.pow(degree) == part.unsigned_abs() && (part >= 0 || degree % 2 == 1);
            exists.then(|| size as i128 * part.signum())
        };
        Some(Checked {
            re: root(a.re).filter(|_| a.im == 0)?,
            im: 0,
            denominator: root(a.denominator)?,
        })
    }

    fn describe(&self, a: &Checked) -> String {
        let numerator = match (a.im, a.denominator) {
            (0, _) => a.re.to_string(),
            (im, 1) => format!("{}{im:+}i", a.re),
            (im, _) => format!("({}{im:+}i)", a.re),
        };
        if a.denominator == 1 { numerator } else { format!("{numerator}/{}", a.denominator) }
    }

    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        WithoutCancellation(self)
    }
}

/// Karatsuba's terms can overflow and then cancel, so it serves only where they cannot overflow.
struct WithoutCancellation<'a>(&'a CheckedRing);

/// The bits of the largest of whole numbers; `None` if one is not whole.
fn widest(values: &[Checked]) -> Option<u32> {
    let size = |value: &Checked| value.re.unsigned_abs() | value.im.unsigned_abs();
    let all = values
        .iter()
        .try_fold(0, |all, value| (value.denominator == 1).then(|| all | size(value)))?;
    Some(u128::BITS - all.leading_zeros())
}

impl<'a> FastPaths<'a, CheckedRing> for WithoutCancellation<'a> {
    const HAS_OWN_PRODUCT: bool = true;

    fn ring(&self) -> &'a CheckedRing {
        self.0
    }

    fn elements(&self) -> Elements {
        Elements::Numbers
    }

    fn product(
        &self,
        out: &mut [Checked],
        product: ProductRange<'_, Checked>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<Checked>,
    ) -> Result<(), Error> {
        let (ring, ProductRange { a, b, lo, .. }) = (self.0, product);
        // Each level doubles both operands, and then sums a few products.
        let growth = 4 * (product.total() | 1).ilog2() + 8;
        if widest(a).zip(widest(b)).is_some_and(|(a, b)| a + b + growth < i128::BITS) {
            return choose_and_multiply(ring, out, product, operands, mode, workspace);
        }
        // A sum ends at its first overflow, so a long series that has overflowed costs little.
        for (degree, out) in (lo.min(product.total())..).zip(out) {
            let mut rows = (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1);
            let sum = rows.try_fold(ring.zero(), |sum, row| {
                sum.add_by(&a[row].mul(&b[degree - row])?, i128::checked_add)
            });
            scalar_loops::put(ring, out, ring.checked(sum), mode);
        }
        Ok(())
    }

    fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<Checked>) -> T) -> T {
        with_kept_workspace(body)
    }
}
