//! Scalar arithmetic, and remaindering.

use crate::oracle::{PLAIN, parts, rationals};
use crate::support::{Random, cases};
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::__private::bignum::{Remainderer, limbs, working_primes};
use polymul::{Ring, Zp};
use proptest::prelude::*;

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn fractions_match_num_rational(seed: u64, bits in 1..900usize) {
        let mut random = Random(seed);
        let shared = random.integer(bits) | BigInt::from(1);
        let mut fraction = || {
            let [above, below] = [(); 2].map(|()| random.below(bits) + 1).map(|bits| random.integer(bits));
            let value = BigRational::new(above, below | BigInt::from(2));
            if random.below(2) == 0 { value * &shared } else { value / &shared }
        };
        let (a, b, ring) = (fraction(), fraction(), rationals());
        let ours = [ring.add(&a, &b), ring.sub(&a, &b), ring.mul(&a, &b), ring.sub(&a, &a)];
        let plain = [&a + &b, &a - &b, &a * &b, PLAIN.zero()];
        prop_assert_eq!(parts(&ours), parts(&plain));
        let (ours, plain) = (ring.div(&a, &b), PLAIN.div(&a, &b));
        prop_assert_eq!(parts(ours.as_slice()), parts(plain.as_slice()));
    }
}

/// The counts reach a leaf, the lanes' tree, and the transform above that.
#[test]
fn remaindering_recovers_both_ends_of_its_range() {
    let mut random = Random(1);
    for count in [1, 2, 24, 25, 100, 2001] {
        let primes: Vec<u64> = working_primes().take(count).collect();
        let product: BigInt = primes.iter().product();
        let largest: BigInt = &product / 4;
        let numbers =
            [-&largest, BigInt::ZERO, BigInt::from(-1), random.integer(49 * count - 2), largest];
        let mut weighted = vec![Vec::new(); numbers.len()];
        for &prime in &primes {
            let (ring, modulus) = (Zp::new(prime).unwrap(), BigInt::from(prime));
            let reduce =
                |number: &BigInt| u64::try_from((number % prime + &modulus) % prime).unwrap();
            let inverse = ring.inv(&reduce(&(&product / prime))).unwrap();
            weighted
                .iter_mut()
                .zip(&numbers)
                .for_each(|(own, number)| own.push(ring.mul(&reduce(number), &inverse)));
        }
        let mut recovered = Vec::new();
        let mut keep =
            |_, negative, size: &mut Vec<u64>| recovered.push(limbs::to_int(negative, size));
        Remainderer::new(&primes).unwrap().recover(&weighted, &mut keep).unwrap();
        assert!(recovered == numbers, "{count} primes");
    }
}
