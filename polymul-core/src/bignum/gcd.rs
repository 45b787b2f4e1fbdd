//! Lehmer's gcd. num-bigint's takes off a bit or two in each pass over its operands; this one takes
//! off about thirty.

use super::limbs::{bits_at, to_uint, trim};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// The greatest common divisor.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (large, small) = if a >= b { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.clone();
    } else if let Ok(word) = u64::try_from(small) {
        return gcd_with_word(large, word);
    }
    let (mut a, mut b) = (small.to_u64_digits(), (large % small).to_u64_digits());
    while b.len() > 1 {
        if let Some(steps) = Steps::from_leading_bits(&a, &b) {
            b.resize(a.len(), 0);
            steps.apply(&mut a, &mut b);
            trim(&mut a);
            trim(&mut b);
        } else {
            let remainder = (to_uint(&a) % to_uint(&b)).to_u64_digits();
            a = core::mem::replace(&mut b, remainder);
        }
    }
    b.first().map_or_else(|| to_uint(&a), |&word| gcd_with_word(&to_uint(&a), word))
}

fn gcd_with_word(large: &BigUint, word: u64) -> BigUint {
    if word == 1 {
        return BigUint::one();
    }
    let remainder = (large % word).iter_u64_digits().next().unwrap_or(0);
    num_integer::gcd(word, remainder).into()
}

/// Some steps of Euclid's algorithm: the new pair is these two combinations of the old one.
struct Steps([[i64; 2]; 2]);

impl Steps {
    /// The steps that the top 62 bits of `a >= b` decide (Knuth's Algorithm 4.5.2 L), if there are any.
    fn from_leading_bits(a: &[u64], b: &[u64]) -> Option<Self> {
        let start = 64 * a.len() - a[a.len() - 1].leading_zeros() as usize - 62;
        let (mut x, mut y) = (bits_at(a, start) as i64, bits_at(b, start) as i64);
        let (mut first, mut second) = ([1, 0], [0, 1]);
        while y + second[0] > 0 && y + second[1] > 0 {
            let quotient = (x + first[0]) / (y + second[0]);
            if quotient != (x + first[1]) / (y + second[1]) {
                break;
            }
            let next = [first[0] - quotient * second[0], first[1] - quotient * second[1]];
            (first, second, x, y) = (second, next, y, x - quotient * y);
        }
        (first[1] != 0).then_some(Self([first, second]))
    }

    fn apply(&self, a: &mut [u64], b: &mut [u64]) {
        let mut carries = [0i128; 2];
        for (a, b) in a.iter_mut().zip(b) {
            for (carry, [of_a, of_b]) in carries.iter_mut().zip(self.0) {
                *carry += i128::from(of_a) * i128::from(*a) + i128::from(of_b) * i128::from(*b);
            }
            (*a, *b) = (carries[0] as u64, carries[1] as u64);
            carries = carries.map(|carry| carry >> 64);
        }
    }
}
