//! Division of fractions by factorials, whose primes are known.

use super::owned;
use alloc::vec::Vec;
use num_bigint::Sign;
use num_traits::Zero;
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::{BigNumbers, Denominator, Factorizer};

/// Divides each term by the factorial of its degree. The ring has fractions.
pub fn over_factorials<E>(big: &BigNumbers<E>, terms: &mut [E]) {
    let end = terms
        .iter()
        .rposition(|term| !(big.view)(term).numerator.is_zero())
        .map_or(0, |last| last + 1);
    let (factorizer, mut factorial, mut limbs) =
        (Factorizer::up_to(end), Denominator::one(), Vec::new());
    for (degree, term) in terms[..end].iter_mut().enumerate().skip(2) {
        factorial.multiply(&factorizer.factor_word(degree as u64));
        let (numerator, denominator) = owned((big.view)(term)).into_raw();
        limbs.clear();
        limbs.extend(numerator.iter_u64_digits());
        let (above, below) =
            factorial.under(numerator.sign() == Sign::Minus, &mut limbs).into_raw();
        if let Some(quotient) = (big.element)(Fraction::new_raw(above, below * denominator)) {
            *term = quotient;
        }
    }
}
