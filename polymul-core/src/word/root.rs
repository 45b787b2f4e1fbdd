//! Roots modulo a word.

use super::Modulus;
use super::prime::{factors, is_prime, two_adic_generator};
use arrayvec::ArrayVec;

/// A root of the residue `a`: the integer one if there is one; else the smallest square root of a
/// unit modulo an odd modulus; else, modulo a prime, the root of a degree that has only one.
pub fn root(modulus: &Modulus, a: u64, degree: u32) -> Option<u64> {
    if a == 1 {
        return Some(1);
    }
    let estimate = libm::round(libm::pow(a as f64, 1.0 / f64::from(degree))) as u64;
    if estimate.checked_pow(degree) == Some(a) {
        Some(estimate)
    } else if modulus.value.is_multiple_of(2) {
        None
    } else if degree == 2 {
        smallest_square_root(modulus, a)
    } else if is_prime(modulus) {
        let order = Modulus::new(modulus.value - 1);
        Some(modulus.pow(a, order.inv(order.reduce(degree.into()))?))
    } else {
        None
    }
}

/// A unit has two square roots for each prime power, which Chinese remaindering joins.
fn smallest_square_root(modulus: &Modulus, a: u64) -> Option<u64> {
    fn smallest(modulus: &Modulus, sum: u64, parts: &[u64]) -> u64 {
        let Some((&part, rest)) = parts.split_first() else { return sum };
        smallest(modulus, modulus.add(sum, part), rest).min(smallest(
            modulus,
            modulus.sub(sum, part),
            rest,
        ))
    }
    let mut parts = ArrayVec::<u64, 16>::new();
    for repeated in factors(modulus.value).chunk_by(u64::eq) {
        let (prime, power) = (Modulus::new(repeated[0]), Modulus::new(repeated.iter().product()));
        let mut root = tonelli_shanks(&prime, prime.reduce(a))?;
        for _ in 1..repeated.len() {
            let error = power.sub(power.mul(root, root), power.reduce(a));
            root = power.sub(root, power.mul(error, power.inv(power.add(root, root))?));
        }
        let cofactor = modulus.value / power.value;
        parts.push(cofactor * power.mul(root, power.inv(power.reduce(cofactor))?));
    }
    Some(smallest(modulus, 0, &parts))
}

fn tonelli_shanks(prime: &Modulus, a: u64) -> Option<u64> {
    let order = prime.value - 1;
    if prime.pow(a, order / 2) != 1 {
        return None;
    }
    let twos = order.trailing_zeros();
    let odd = order >> twos;
    // root^2 = a * error throughout, and the order of `error` halves at each step.
    let (mut root, mut error, mut generator) =
        (prime.pow(a, odd.div_ceil(2)), prime.pow(a, odd), two_adic_generator(prime));
    for bits in (0..twos - 1).rev() {
        let squared = prime.mul(generator, generator);
        if prime.pow(error, 1 << bits) != 1 {
            (root, error) = (prime.mul(root, generator), prime.mul(error, squared));
        }
        generator = squared;
    }
    Some(root)
}
