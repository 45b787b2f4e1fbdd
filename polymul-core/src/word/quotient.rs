//! The first terms of a quotient of series, one by one.
//!
//! A few terms at a time share their walk over the earlier ones, and each sum has no more words than it needs.

use super::{Modulus, ThreeWords};

/// No quotient here has more terms: modulo 2, they fill a word.
pub const MAX_QUOTIENT_TERMS: usize = 64;

/// `out = a / b`, where `inverse` is that of `b[0]`. All are residues, and read as zero past their ends.
pub fn short_quotient(modulus: &Modulus, out: &mut [u64], a: &[u64], b: &[u64], inverse: u64) {
    assert!(out.len() <= MAX_QUOTIENT_TERMS);
    if modulus.value == 2 {
        return by_bits(out, a, b);
    }
    let mut padded;
    let b = if b.len() >= out.len() {
        b
    } else {
        padded = [0; MAX_QUOTIENT_TERMS];
        padded[..b.len()].copy_from_slice(b);
        &padded
    };
    let division = Division { modulus, a, b, negated_inverse: modulus.value - inverse };
    // A sum has fewer products than there are terms, and one addend of at most m.
    match u128::from(modulus.value).pow(2).checked_mul(out.len() as u128) {
        _ if modulus.value.is_power_of_two() => division.run::<u64, 4>(out),
        Some(bound) if bound >> 64 == 0 => division.run::<u64, 4>(out),
        Some(_) => division.run::<u128, 4>(out),
        None => division.run::<ThreeWords, 2>(out),
    }
}

fn by_bits(out: &mut [u64], a: &[u64], b: &[u64]) {
    let pack = |terms: &[u64]| terms.iter().take(out.len()).rfold(0, |bits, term| 2 * bits + term);
    let (mut rest, divisor): (u64, u64) = (pack(a), pack(b));
    for term in out {
        *term = rest & 1;
        rest = (rest ^ (divisor & term.wrapping_neg())) >> 1;
    }
}

struct Division<'a> {
    modulus: &'a Modulus,
    a: &'a [u64],
    /// As long as the quotient.
    b: &'a [u64],
    negated_inverse: u64,
}

impl Division<'_> {
    #[inline(always)]
    fn run<T: Total, const STEP: usize>(&self, out: &mut [u64]) {
        let ragged = out.len() % STEP;
        for degree in 0..ragged {
            self.find::<T, 1>(out, degree);
        }
        for step in 0..out.len() / STEP {
            self.find::<T, STEP>(out, ragged + step * STEP);
        }
    }

    /// The terms from degree `first` on.
    #[inline(always)]
    fn find<T: Total, const STEP: usize>(&self, out: &mut [u64], first: usize) {
        let (modulus, b) = (self.modulus, &self.b[..first + STEP]);
        let (earlier, new) = out[..first + STEP].split_at_mut(first);
        let mut sums: [T; STEP] = core::array::from_fn(|lane| {
            T::from(modulus.value - self.a.get(first + lane).unwrap_or(&0))
        });
        for (&term, window) in earlier.iter().zip(b[1..].windows(STEP).rev()) {
            for lane in 0..STEP {
                sums[lane].add_product(term, window[lane]);
            }
        }
        for lane in 0..STEP {
            let excess = sums[lane].residue(modulus);
            new[lane] = if self.negated_inverse == modulus.value - 1 {
                modulus.sub(0, excess)
            } else {
                modulus.mul(excess, self.negated_inverse)
            };
            for later in lane + 1..STEP {
                sums[later].add_product(new[lane], b[later - lane]);
            }
        }
    }
}

/// An integer that holds a sum of products.
trait Total: Copy + From<u64> {
    fn add_product(&mut self, a: u64, b: u64);
    fn residue(self, modulus: &Modulus) -> u64;
}

/// It wraps, which a power of two does not mind.
impl Total for u64 {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        *self = self.wrapping_add(a.wrapping_mul(b));
    }

    #[inline(always)]
    fn residue(self, modulus: &Modulus) -> u64 {
        modulus.reduce_sum(0, self.into())
    }
}

impl Total for u128 {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        *self += u128::from(a) * u128::from(b);
    }

    #[inline(always)]
    fn residue(self, modulus: &Modulus) -> u64 {
        modulus.reduce_sum(0, self)
    }
}

impl Total for ThreeWords {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        Self::add_product::<true>(self, a, b);
    }

    #[inline(always)]
    fn residue(self, modulus: &Modulus) -> u64 {
        Self::residue(self, modulus)
    }
}
