//! Unsigned integers of a fixed number of words, and Montgomery's reduction on them.
//!
//! crypto-bigint has no unreduced sums, which are what makes the base case fast.

use crate::bignum::limbs::bits_at;

pub type Limbs<const N: usize> = [u64; N];

/// `low + high * R + top * R^2`, where R is 2^(64 N).
#[derive(Clone, Copy)]
pub struct Wide<const N: usize> {
    pub low: Limbs<N>,
    pub high: Limbs<N>,
    pub top: u64,
}

/// `a += b + carry`; returns the carry out.
#[inline(always)]
pub fn add<const N: usize>(a: &mut Limbs<N>, b: &Limbs<N>, mut carry: bool) -> bool {
    for (a, &b) in a.iter_mut().zip(b) {
        let (partial, first) = a.overflowing_add(b);
        let (sum, second) = partial.overflowing_add(carry.into());
        (*a, carry) = (sum, first | second);
    }
    carry
}

/// `a -= b`; returns the borrow.
#[inline(always)]
pub fn sub<const N: usize>(a: &mut Limbs<N>, b: &Limbs<N>) -> bool {
    let mut borrow = false;
    for (a, &b) in a.iter_mut().zip(b) {
        let (partial, first) = a.overflowing_sub(b);
        let (difference, second) = partial.overflowing_sub(borrow.into());
        (*a, borrow) = (difference, first | second);
    }
    borrow
}

/// `a += b * factor`; returns the word carried out.
#[inline(always)]
fn add_multiple<const N: usize>(a: &mut Limbs<N>, b: &Limbs<N>, factor: u64) -> u64 {
    let mut carry = 0;
    for (a, &b) in a.iter_mut().zip(b) {
        let sum = u128::from(b) * u128::from(factor) + u128::from(*a) + u128::from(carry);
        (*a, carry) = (sum as u64, (sum >> 64) as u64);
    }
    carry
}

/// Moves the words down by one with `top` above them, and returns the one that drops out.
#[inline(always)]
fn shift_in<const N: usize>(a: &mut Limbs<N>, top: u64) -> u64 {
    let lowest = a[0];
    *a = core::array::from_fn(|index| if index + 1 < N { a[(index + 1) % N] } else { top });
    lowest
}

impl<const N: usize> Wide<N> {
    #[inline(always)]
    pub fn product(a: &Limbs<N>, b: &Limbs<N>) -> Self {
        let mut product = Self { low: [0; N], high: [0; N], top: 0 };
        for (low, &factor) in product.low.iter_mut().zip(a) {
            let carry = add_multiple(&mut product.high, b, factor);
            *low = shift_in(&mut product.high, carry);
        }
        product
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        let carry = add(&mut self.low, &other.low, false);
        self.top += other.top + u64::from(add(&mut self.high, &other.high, carry));
    }
}

/// An odd modulus m below R.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigModulus<const N: usize> {
    pub limbs: Limbs<N>,
    /// `-1 / m` modulo 2^64.
    pub negated_inverse: u64,
    pub bits: usize,
}

impl<const N: usize> BigModulus<N> {
    /// Takes `value + top * R` from `0..2m` to `0..m`.
    #[inline(always)]
    pub fn settle(&self, value: Limbs<N>, top: bool) -> Limbs<N> {
        let mut lowered = value;
        let negative = sub(&mut lowered, &self.limbs) && !top;
        core::array::from_fn(|index| {
            core::hint::select_unpredictable(negative, value[index], lowered[index])
        })
    }

    #[inline(always)]
    pub fn add(&self, mut a: Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let carry = add(&mut a, b, false);
        self.settle(a, carry)
    }

    #[inline(always)]
    pub fn sub(&self, mut a: Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let mask = u64::from(sub(&mut a, b)).wrapping_neg();
        add(&mut a, &self.limbs.map(|limb| limb & mask), false);
        a
    }

    /// `wide / R` modulo m, as `high + top * R`; it exceeds the true quotient by at most m.
    #[inline(always)]
    fn divide_by_radix(&self, mut wide: Wide<N>) -> Wide<N> {
        for _ in 0..N {
            let quotient = wide.low[0].wrapping_mul(self.negated_inverse);
            let carry = add_multiple(&mut wide.low, &self.limbs, quotient);
            shift_in(&mut wide.low, carry);
        }
        wide.top += u64::from(add(&mut wide.high, &wide.low, false));
        wide
    }

    /// `a * b / R`, from residues to a residue.
    #[inline]
    pub fn mul(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let reduced = self.divide_by_radix(Wide::product(a, b));
        self.settle(reduced.high, reduced.top != 0)
    }

    /// `sum / R` as a residue, for a sum below 2^60 m R.
    #[inline]
    pub fn reduce(&self, sum: Wide<N>) -> Limbs<N> {
        let Wide { mut high, top, .. } = self.divide_by_radix(sum);
        // Dividing the leading bits, with the divisor rounded up, gives the quotient or one less.
        let at = self.bits.saturating_sub(63);
        let word =
            |index: usize| if index == N { top } else { high.get(index).copied().unwrap_or(0) };
        let window = [word(at / 64), word(at / 64 + 1), word(at / 64 + 2)];
        let leading = u128::from(bits_at(&window, at % 64 + 64)) << 64
            | u128::from(bits_at(&window, at % 64));
        let quotient = (leading / u128::from(bits_at(&self.limbs, at) + u64::from(at > 0))) as u64;
        let mut multiple = [0; N];
        let above = add_multiple(&mut multiple, &self.limbs, quotient);
        let borrow = sub(&mut high, &multiple);
        self.settle(high, top.wrapping_sub(above) != u64::from(borrow))
    }
}
