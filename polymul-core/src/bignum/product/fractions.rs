//! Products of polynomials with rational coefficients, over common denominators.

use super::{multiply_integers, times};
use crate::bignum::denominator::{Denominator, Factorizer};
use crate::bignum::fraction::{self, Fraction};
use crate::bignum::gcd::gcd;
use crate::operations::{Form, Mode, ProductRange};
use crate::{Error, memory};
use alloc::vec::Vec;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};

/// With at most this many pairs for each coefficient, fractions are multiplied as they are.
const DIRECT_PAIRS: usize = 3;

/// A long operand takes its common denominators in blocks that are as long as the short one, or as this.
const SHORTEST_BLOCK: usize = 32;

/// A range that lies within a product; `a` is not longer than `b`.
///
/// # Errors
///
/// Memory is short.
pub fn multiply_fractions(
    out: &mut [Fraction],
    product: ProductRange<'_, Fraction>,
    mode: Mode,
) -> Result<(), Error> {
    let ProductRange { a, b, lo, form } = product;
    let [rows, columns] = [a, b].map(|terms| terms.iter().filter(|term| !term.is_zero()).count());
    let is_whole = || a.iter().chain(b).all(|term| term.denom().is_one());
    let is_thin = rows.saturating_mul(columns) <= DIRECT_PAIRS * (a.len() + b.len() - 1);
    if is_thin && (rows.min(columns) <= 1 || !is_whole()) {
        return by_pairs(out, product, mode);
    }
    let scaled_a = Scaled::new(a)?;
    if form == Form::Square {
        return multiply_scaled(out, &scaled_a, None, lo, mode);
    }
    let block = (2 * a.len()).max(SHORTEST_BLOCK);
    for (start, out) in (lo..).step_by(block).zip(out.chunks_mut(block)) {
        let first = (start + 1).saturating_sub(a.len());
        let window = Scaled::new(&b[first..b.len().min(start + out.len())])?;
        multiply_scaled(out, &scaled_a, Some(&window), start - first, mode)?;
    }
    Ok(())
}

fn by_pairs(
    out: &mut [Fraction],
    product: ProductRange<'_, Fraction>,
    mode: Mode,
) -> Result<(), Error> {
    if mode == Mode::Set {
        out.fill_with(Fraction::zero);
    }
    let mut columns = memory::with_capacity(product.b.len())?;
    columns.extend((0..product.b.len()).filter(|&column| !product.b[column].is_zero()));
    for (row, factor) in product.a.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
        for &column in &columns {
            if let Some(out) = (row + column).checked_sub(product.lo).and_then(|at| out.get_mut(at))
            {
                update(out, fraction::mul(factor, &product.b[column]), mode.continued());
            }
        }
    }
    Ok(())
}

fn update(out: &mut Fraction, value: Fraction, mode: Mode) {
    *out = match (mode, out.is_zero()) {
        (Mode::Set, _) | (Mode::Add, true) => value,
        (Mode::Sub, true) => -value,
        (Mode::Add, false) => fraction::add(out, &value),
        (Mode::Sub, false) => fraction::sub(out, &value),
    };
}

/// Fractions over their least common denominator.
struct Scaled {
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl Scaled {
    fn new(terms: &[Fraction]) -> Result<Self, Error> {
        // In a series the last denominators tend to be multiples of the first.
        let mut denominator = BigInt::one();
        for own in
            terms.iter().rev().map(|term| term.denom().magnitude()).filter(|own| !own.is_one())
        {
            let missing = own / gcd(denominator.magnitude(), own);
            if !missing.is_one() {
                denominator = times(&denominator, &missing.into())?;
            }
        }
        let mut numerators = memory::with_capacity(terms.len())?;
        for term in terms {
            numerators.push(match term.is_zero() || *term.denom() == denominator {
                true => term.numer().clone(),
                false => times(term.numer(), &(&denominator / term.denom()))?,
            });
        }
        Ok(Self { numerators, denominator })
    }
}

/// `b` is `None` for a square.
fn multiply_scaled(
    out: &mut [Fraction],
    a: &Scaled,
    b: Option<&Scaled>,
    lo: usize,
    mode: Mode,
) -> Result<(), Error> {
    let mut numerators = memory::filled(BigInt::ZERO, out.len())?;
    let product = match b {
        Some(b) => ProductRange::of(&a.numerators, &b.numerators, lo),
        None => ProductRange::square(&a.numerators, lo),
    };
    multiply_integers(&mut numerators, product, Mode::Set)?;

    let factors = [a, b.unwrap_or(a)].map(|operand| operand.denominator.magnitude());
    // A number whose primes are those up to n has about n bits, or more.
    let factorizer = Factorizer::up_to(factors[0].bits().max(factors[1].bits()) as usize);
    let (mut denominator, mut limbs) = (Denominator::one(), Vec::new());
    factors.into_iter().for_each(|factor| denominator.multiply(&factorizer.factor(factor)));
    for (out, numerator) in out.iter_mut().zip(numerators) {
        if denominator.is_one() {
            update(out, numerator.into(), mode);
        } else {
            limbs.clear();
            limbs.extend(numerator.iter_u64_digits());
            update(out, denominator.under(numerator.sign() == Sign::Minus, &mut limbs), mode);
        }
    }
    Ok(())
}
