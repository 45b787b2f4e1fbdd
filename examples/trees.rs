//! Counting trees from the equations of their generating functions.

use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{Error, NumRing, Ring, Zp, ode_solver};

fn main() -> Result<(), Error> {
    // A binary tree is a leaf, or a node with two binary trees.
    let binary = ode_solver!("C = 1 + x C^2");
    let catalan = binary.solve(&NumRing::<BigInt>::new(), &[1.into()], 41)?;
    println!("Catalan numbers: {:?} ... {}", &catalan[..10], catalan[40]);
    assert!((1..41).all(|n| &catalan[n] * (n + 1) == &catalan[n - 1] * (4 * n - 2)));

    // A labelled rooted tree is a root with a set of such trees.
    let labelled = ode_solver!("T = x exp(T)");
    let rationals = NumRing::<BigRational>::new();
    let mut factorial = BigInt::from(1);
    print!("Cayley's numbers, n^(n-1):");
    for (term, n) in labelled.solve(&rationals, &[rationals.zero()], 11)?.iter().zip(0u32..).skip(1)
    {
        factorial *= n;
        assert_eq!(term * &factorial, BigInt::from(n).pow(n - 1).into());
        print!(" {}", term * &factorial);
    }

    // The same solver serves any ring.
    let ring = Zp::new(998_244_353)?;
    let (n, many) = (100_000, binary.solve(&ring, &[1], 100_001)?);
    println!("\nCatalan number {n} is {} modulo {}", many[n], ring.modulus());
    assert_eq!(ring.mul(&many[n], &(n as u64 + 1)), ring.mul(&many[n - 1], &(4 * n as u64 - 2)));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
