//! Primality and factors of a word.

use super::Modulus;
use arrayvec::ArrayVec;

/// Miller-Rabin with the first twelve primes as bases, which decides every word.
pub fn is_prime(modulus: &Modulus) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let n = modulus.value;
    if let Some(&factor) = BASES.iter().find(|&&base| n.is_multiple_of(base)) {
        return n == factor;
    }
    let twos = (n - 1).trailing_zeros();
    // Four bases are enough below 3215031751.
    let bases = if n < 3_215_031_751 { &BASES[..4] } else { &BASES[..] };
    bases.iter().all(|&base| {
        let start = modulus.pow(base, (n - 1) >> twos);
        let mut squares =
            core::iter::successors(Some(start), |&power| Some(modulus.mul(power, power)))
                .take(twos as usize);
        start == 1 || squares.any(|power| power == n - 1)
    })
}

/// A root of unity of the largest order 2^k that an odd prime has.
pub fn two_adic_generator(prime: &Modulus) -> u64 {
    let order = prime.value - 1;
    let non_square = (2..prime.value).find(|&candidate| prime.pow(candidate, order / 2) == order);
    prime.pow(non_square.unwrap_or(order), order >> order.trailing_zeros())
}

/// The prime factors of `n`, with repeats, in order.
pub fn factors(n: u64) -> ArrayVec<u64, 64> {
    let (mut primes, mut unsplit) = (ArrayVec::new(), ArrayVec::<u64, 64>::from_iter([n]));
    while let Some(n) = unsplit.pop() {
        let modulus = Modulus::new(n);
        if is_prime(&modulus) {
            primes.push(n);
        } else {
            let factor = (2..100)
                .find(|&small| n.is_multiple_of(small))
                .unwrap_or_else(|| proper_factor(&modulus));
            unsplit.extend([factor, n / factor]);
        }
    }
    primes.sort_unstable();
    primes
}

/// Pollard's rho, for a composite without tiny factors.
fn proper_factor(modulus: &Modulus) -> u64 {
    let mut shift = 0;
    loop {
        shift += 1;
        let step = |x: u64| modulus.add(modulus.mul(x, x), shift);
        let (mut slow, mut fast, mut factor) = (2, 2, 1);
        while factor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            factor = num_integer::gcd(slow.abs_diff(fast), modulus.value);
        }
        if factor != modulus.value {
            return factor;
        }
    }
}
