//! The partition numbers to 10^6, from Euler's product.

use polymul::{Error, Ring, Zp, series};
use std::time::Instant;

/// Ramanujan: p(n) is divisible by the prime whenever n leaves this remainder.
const CONGRUENCES: [(u64, usize); 3] = [(5, 4), (7, 5), (11, 6)];

/// The exponents and signs of the product of all (1 - x^k), by the pentagonal number theorem.
fn pentagonal(len: usize) -> impl Iterator<Item = (usize, i64)> {
    let pairs = (1..).flat_map(|k: usize| {
        [k * (3 * k - 1) / 2, k * (3 * k + 1) / 2]
            .map(|exponent| (exponent, if k.is_multiple_of(2) { 1 } else { -1 }))
    });
    pairs.take_while(move |&(exponent, _)| exponent < len)
}

fn partitions(ring: &Zp, len: usize) -> Result<Vec<u64>, Error> {
    let mut product = vec![0; len];
    product[0] = 1;
    pentagonal(len).for_each(|(exponent, sign)| product[exponent] = ring.int(sign));
    Ok(series::inv(ring, &product, len)?.into())
}

fn main() -> Result<(), Error> {
    let (ring, last) = (Zp::new(998_244_353)?, 1_000_000);
    let started = Instant::now();
    let p = partitions(&ring, last + 1)?;
    println!(
        "p({last}) = {} modulo {}, with all before it in {:.1?}",
        p[last],
        ring.modulus(),
        started.elapsed()
    );

    for n in (1..=last).rev().step_by(9973) {
        let sum = pentagonal(n + 1).fold(p[n], |sum, (exponent, sign)| {
            ring.add(&sum, &ring.mul(&ring.int(sign), &p[n - exponent]))
        });
        assert_eq!(sum, 0, "the pentagonal recurrence fails at {n}");
    }
    println!("The pentagonal recurrence holds at every 9973rd term.");

    for (prime, remainder) in CONGRUENCES {
        assert!(
            partitions(&Zp::new(prime)?, last + 1)?
                .iter()
                .skip(remainder)
                .step_by(prime as usize)
                .all(|&count| count == 0)
        );
        println!("p({prime}k + {remainder}) is divisible by {prime} throughout.");
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
