//! Big numbers in decimal, in quasi-linear time.
//!
//! A number is its high half times a power of two, plus its low half. With all three already in decimal, that is a
//! product of polynomials in `BASE` and a pass of carries, and nothing is ever divided.

use num_bigint::{BigUint, Sign};
use num_traits::One;
use polymul::{BigRational, Zp, poly};
use std::fmt::Write;
use std::sync::{LazyLock, OnceLock};

/// The digits of a group.
const WIDTH: usize = 5;
const BASE: u64 = 10u64.pow(WIDTH as u32);

/// Up to this many digits of 32 bits, num-bigint's own way is the faster.
const LEAF: usize = 256;

/// A product's coefficients must stay below the modulus. The first is a transform prime, and so the faster.
const MODULI: [u64; 2] = [0x3_f000_0000_0001, u64::MAX - 58];

pub fn of_fraction(value: &BigRational) -> String {
    let sign = if value.numer().sign() == Sign::Minus { "-" } else { "" };
    let numerator = of_natural(value.numer().magnitude());
    if value.denom().is_one() {
        format!("{sign}{numerator}")
    } else {
        format!("{sign}{numerator}/{}", of_natural(value.denom().magnitude()))
    }
}

fn of_natural(number: &BigUint) -> String {
    if number.iter_u32_digits().len() <= 2 * LEAF {
        return number.to_string();
    }
    let groups = groups(&number.to_u32_digits());
    let mut text = String::with_capacity(WIDTH * groups.len());
    for group in groups.iter().rev() {
        let width = if text.is_empty() { 0 } else { WIDTH };
        let _ = write!(text, "{group:0width$}");
    }
    text
}

/// From the lowest up, without leading zeros.
fn groups(binary: &[u32]) -> Vec<u64> {
    if binary.len() <= LEAF {
        let digits = BigUint::from_slice(binary).to_radix_le(10);
        let group = |digits: &[u8]| {
            digits.iter().rev().fold(0, |high, &digit| 10 * high + u64::from(digit))
        };
        return carried(digits.chunks(WIDTH).map(group).collect(), &[]);
    }
    let level = ((binary.len() - 1) / LEAF).ilog2() as usize;
    let (low, high) = binary.split_at(LEAF << level);
    carried(product(&groups(high), power(level)), &groups(low))
}

/// The groups of `2^(32 LEAF 2^level)`. Threads that race may each compute them: a lock could be taken twice by a
/// thread that works on another number while it waits inside a product.
fn power(level: usize) -> &'static [u64] {
    static POWERS: [OnceLock<Vec<u64>>; 32] = [const { OnceLock::new() }; 32];
    POWERS[level].get().unwrap_or_else(|| {
        let power = match level.checked_sub(1).map(power) {
            Some(root) => carried(product(root, root), &[]),
            None => carried(groups(&[u32::MAX; LEAF]), &[1]),
        };
        POWERS[level].get_or_init(|| power)
    })
}

fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    static RINGS: LazyLock<[Zp; 2]> =
        LazyLock::new(|| MODULI.map(|modulus| Zp::new(modulus).expect("a modulus above 1")));
    let is_long = a.len().min(b.len()) as u64 >= MODULI[0] / (BASE * BASE);
    poly::mul(&RINGS[usize::from(is_long)], a, b)
}

/// The groups of a sum, whose first operand has entries of any size.
fn carried(mut sum: Vec<u64>, addend: &[u64]) -> Vec<u64> {
    // A carry has at most four groups.
    sum.resize(sum.len().max(addend.len()) + 4, 0);
    let mut carry = 0;
    for (index, group) in sum.iter_mut().enumerate() {
        let total = *group + addend.get(index).unwrap_or(&0) + carry;
        (*group, carry) = (total % BASE, total / BASE);
    }
    while sum.pop_if(|last| *last == 0).is_some() {}
    sum
}

#[test]
fn long_numbers_are_written_as_num_bigint_writes_them() {
    let ten = BigUint::from(10u8);
    for number in [
        BigUint::from(3u8).pow(77_777),
        BigUint::one() << 65_536,
        (BigUint::one() << 32_768) - 1u8,
        ten.pow(9000) + 7u8,
    ] {
        assert_eq!(of_natural(&number), number.to_string());
    }
    // So long that its products need the second modulus.
    assert!(of_natural(&(ten.pow(1_300_000) - 1u8)) == "9".repeat(1_300_000));
}
