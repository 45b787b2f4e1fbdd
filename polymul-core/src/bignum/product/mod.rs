//! Products of polynomials with big coefficients, and the choice of algorithm for them.

mod by_pieces;
mod export;
mod fractions;
mod import;
mod operand;
mod schoolbook;

pub use fractions::multiply_fractions;

use super::limbs;
use crate::Error;
use crate::operations::{Form, Mode, ProductRange};
use by_pieces::Layout;
use num_bigint::BigInt;
use num_traits::Zero;
use operand::{Operand, Selection};

/// Factors with fewer limbs than this are left to num-bigint.
const TRANSFORM_LIMBS: usize = 96;

/// For up to this many pairs, it does not pay to gather the operands' limbs.
const FEW_PAIRS: usize = 9;

/// `a * b`, in quasi-linear time.
///
/// # Errors
///
/// Memory is short.
#[inline]
pub fn times(a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
    if a.bits().min(b.bits()) < 64 * TRANSFORM_LIMBS as u64 {
        return Ok(a * b);
    }
    times_by_transform(a, b)
}

fn times_by_transform(a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
    let (mut product, [a, b]) = ([BigInt::ZERO], [a, b].map(core::slice::from_ref));
    let mut target = Target { out: &mut product, lo: 0, mode: Mode::Set };
    let [a, b] = [a, b].map(Selection::all).map(|own| Operand::new(own, own.sizes()));
    let (a, b) = (a?, b?);
    by_pieces::multiply(&mut target, &a, Some(&b), &Layout::cheapest(&a.sizes, &b.sizes, 0..1))?;
    let [product] = product;
    Ok(product)
}

/// A range that lies within a product.
///
/// # Errors
///
/// Memory is short.
pub fn multiply_integers(
    out: &mut [BigInt],
    product: ProductRange<'_, BigInt>,
    mode: Mode,
) -> Result<(), Error> {
    let ProductRange { a, b, lo, form } = product;
    let mut target = Target { out, lo, mode };
    if a.len() == 1 || a.len().saturating_mul(b.len()) <= FEW_PAIRS {
        return as_they_are(&mut target, a, b);
    }
    multiply(&mut target, Selection::all(a), Selection::all(b), form == Form::Square)
}

fn as_they_are(target: &mut Target<'_>, a: &[BigInt], b: &[BigInt]) -> Result<(), Error> {
    for (index, degree) in (target.lo..target.lo + target.out.len()).enumerate() {
        let first = (degree + 1).saturating_sub(b.len());
        let mut sum = times(&a[first], &b[degree - first])?;
        for row in first + 1..a.len().min(degree + 1) {
            sum += times(&a[row], &b[degree - row])?;
        }
        target.put_number(index, sum);
    }
    Ok(())
}

/// The transform pads every coefficient to the widest, so a few wide ones are multiplied apart.
fn multiply(
    target: &mut Target<'_>,
    a: Selection<'_>,
    b: Selection<'_>,
    is_square: bool,
) -> Result<(), Error> {
    let (of_a, of_b) = (a.sizes(), b.sizes());
    for (own, sizes, other) in [(a, &of_a, b), (b, &of_b, a)] {
        if let Some([narrow, wide]) = own.split_off_outliers(sizes) {
            multiply(target, narrow, other, false)?;
            let mode = target.mode.continued();
            return multiply(
                &mut Target { out: target.out, lo: target.lo, mode },
                wide,
                other,
                false,
            );
        }
    }
    let range = target.lo..target.lo + target.out.len();
    let by_pairs = schoolbook::cost(&of_a, &of_b, range.clone());
    let layout = (by_pairs > by_pieces::LEAST_COST).then(|| Layout::cheapest(&of_a, &of_b, range));
    match layout.filter(|layout| layout.cost < by_pairs) {
        Some(layout) => {
            let b = if is_square { None } else { Some(Operand::new(b, of_b)?) };
            by_pieces::multiply(target, &Operand::new(a, of_a)?, b.as_ref(), &layout)
        }
        None => schoolbook::multiply(target, &Operand::new(a, of_a)?, &Operand::new(b, of_b)?),
    }
}

/// Where the coefficients from degree `lo` on go.
struct Target<'a> {
    out: &'a mut [BigInt],
    lo: usize,
    mode: Mode,
}

impl Target<'_> {
    /// The sum is used up.
    #[inline]
    fn put(&mut self, index: usize, sum: &mut [u64]) {
        let negative = limbs::take_sign(sum);
        self.put_signed(index, negative, sum);
    }

    #[inline]
    fn put_signed(&mut self, index: usize, negative: bool, size: &[u64]) {
        let out = &mut self.out[index];
        if self.mode == Mode::Set || out.is_zero() {
            limbs::assign(out, negative != (self.mode == Mode::Sub), size);
        } else {
            self.put_number(index, limbs::to_int(negative, size));
        }
    }

    fn put_number(&mut self, index: usize, number: BigInt) {
        match self.mode {
            Mode::Set => self.out[index] = number,
            Mode::Add => self.out[index] += number,
            Mode::Sub => self.out[index] -= number,
        }
    }
}
