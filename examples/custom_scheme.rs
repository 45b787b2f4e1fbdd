//! A multiplication scheme of your own, proved at compile time. With `--dot`, prints its picture.

use polymul::{Error, Zp, dc_mul, ode_solver, poly, series};

/// Karatsuba's scheme with a difference in place of the sum.
#[dc_mul(
    evaluate = |a0, a1| [a0, a0 - a1, a1],
    interpolate = |n0, n1, n2| { let ends = n0 + n2; [n0, ends - n1, n2] },
)]
mod subtractive {}

/// Toom-3 at a fraction; the interpolation is derived.
#[dc_mul(points = [0, 1, -1, 1/2, inf], threshold = 48)]
mod toom {}

fn main() -> Result<(), Error> {
    if std::env::args().any(|argument| argument == "--dot") {
        print!("{}", subtractive::dot());
        return Ok(());
    }
    let ring = Zp::new((1 << 60) - 93)?;
    let (a, b): (Vec<u64>, Vec<u64>) = ((1..=500).collect(), (1..1000).map(|k| k * k).collect());

    assert_eq!(subtractive::mul(&ring, &a, &b), poly::mul(&ring, &a, &b));
    assert_eq!(toom::mul_middle(&ring, &a, &b), poly::mul_middle(&ring, &a, &b));
    println!("A short square by the new scheme: {:?}", toom::square_short(&ring, &a, 6));

    // The series functions and the solvers take the scheme too.
    let inverse = series::with_kernel(toom::Kernel).inv(&ring, &a, 500)?;
    assert_eq!(inverse, series::inv(&ring, &a, 500)?);
    let f = ode_solver!("f' = f^2").kernel(subtractive::Kernel).solve(&ring, &[2], 6)?;
    println!("f' = f^2 with f(0) = 2: {f}");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
