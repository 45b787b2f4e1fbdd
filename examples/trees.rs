//! Counting trees from the equations of their generating functions.
//!
//! The exact counts are fast with the feature `bigint`.

use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{Error, NumRing, Ring, Zp, ode_solver, series};

fn show(name: &str, counts: &[impl ToString]) {
    let first: Vec<String> = counts[..9].iter().map(ToString::to_string).collect();
    let (size, last) = (counts.len() - 1, counts[counts.len() - 1].to_string());
    println!(
        "{name}: {}, ...; of size {size}, {}... ({} digits)",
        first.join(", "),
        &last[..12],
        last.len()
    );
}

fn main() -> Result<(), Error> {
    // A binary tree is a leaf, or a node with two binary trees.
    let binary = ode_solver!("C = 1 + x C^2");
    let catalan = binary.solve(&NumRing::<BigInt>::new(), &[1.into()], 10_001)?;
    show("Binary trees", &catalan);
    assert!((1..=10_000).all(|n| &catalan[n] * (n + 1) == &catalan[n - 1] * (4 * n - 2)));

    // A labelled rooted tree is a root with a set of such trees. Cayley found that there are n^(n-1).
    let rationals = NumRing::<BigRational>::new();
    let labelled = ode_solver!("T = x exp(T)").solve(&rationals, &[rationals.zero()], 2001)?;
    let counts = series::times_factorials(&rationals, &labelled)?;
    show("Labelled rooted trees", &counts);
    assert_eq!(counts[2000], BigInt::from(2000).pow(1999).into());

    // The same solver serves any ring.
    let ring = Zp::new(998_244_353)?;
    let (n, many) = (100_000, binary.solve(&ring, &[1], 100_001)?);
    println!("Catalan number {n} is {} modulo {}", many[n], ring.modulus());
    assert_eq!(ring.mul(&many[n], &(n as u64 + 1)), ring.mul(&many[n - 1], &(4 * n as u64 - 2)));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
