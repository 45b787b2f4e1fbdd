//! Recovers an isogeny from its two curves and its degree.
//!
//! If I is the x-coordinate of a normalised isogeny from y^2 = x^3 + a x + b to y^2 = x^3 + c x + d, then
//! f(x) = 1 / sqrt(I(1 / x^2)) solves the equation below, and the denominator of I is the square of the
//! kernel polynomial (Bostan, Morain, Salvy and Schost, "Fast algorithms for computing isogenies between
//! elliptic curves").

mod curve;

use curve::Curve;
use num_bigint::BigUint;
use polymul::{Error, Extension, Ring, Zp, ode_solver, poly, series};
use std::hint::black_box;
use std::time::{Duration, Instant};

const DEGREE: usize = 151;

/// The time is the best of this many.
const RUNS: usize = 5;

#[rustfmt::skip::macros(ode_solver)]
fn main() -> Result<(), Error> {
    let f = ode_solver!((x^6 + x^4 + 1)*u^2 = 1 + 75*t^4 + 16*t^6).solve(
        &Zp::new(101)?,
        &[0, 1],
        12,
    )?;
    println!("Modulo 101: f = {f}");
    assert_eq!(f, [0, 1, 0, 0, 0, 68, 0, 66, 0, 60, 0, 84]);

    // Both primes are -1 modulo 4 * DEGREE.
    let prime = (1 << 60) - 3777;
    let field = Zp::new(prime)?;
    recover_and_check(&field, &prime.into(), "F_p", &field.one())?;
    let quadratic = Extension::new(field, [1, 0])?;
    recover_and_check(&quadratic, &prime.into(), "F_p^2", &[1, 1])?;
    #[cfg(feature = "bigint")]
    {
        let prime = (BigUint::from(1u8) << 256u16) - 13593u16;
        let field = polymul::BigZp::<4>::new(&prime)?;
        recover_and_check(&field, &prime, "F_p", &field.one())?;
    }
    Ok(())
}

/// The points that are tried for a kernel have x-coordinates from `first_x` on.
fn recover_and_check<R: Ring>(
    ring: &R,
    prime: &BigUint,
    name: &str,
    first_x: &R::Elem,
) -> Result<(), Error> {
    // y^2 = x^3 + x has p + 1 points, or over F_p^2 the square of that, and so has each curve isogenous to it.
    // One step away from it, the
    // coefficients are no longer special.
    let special = Curve { ring, a: ring.one(), b: ring.zero() };
    let source = special.velu(&special.subgroup(prime, DEGREE, first_x)).target;
    let expected = source.velu(&source.subgroup(prime, DEGREE, first_x));

    // The first run builds the ring's tables.
    let (kernel, mut elapsed) = (kernel_polynomial(&source, &expected.target)?, Duration::MAX);
    for _ in 0..RUNS {
        let started = Instant::now();
        black_box(kernel_polynomial(&source, &expected.target)?);
        elapsed = elapsed.min(started.elapsed());
    }

    println!("\nOver {name} with a p of {} bits, an isogeny of degree {DEGREE}", prime.bits());
    println!("  from {source}\n  to   {}", expected.target);
    println!(
        "  has the kernel polynomial x^{} + ... + {}",
        kernel.len() - 1,
        ring.describe(&kernel[0])
    );
    assert!(kernel == expected.kernel_polynomial, "the kernel polynomial differs from Velu's");
    println!(
        "  which agrees with Velu's formulas. Found in {elapsed:.1?}, on {}.",
        polymul::backend()
    );
    Ok(())
}

#[rustfmt::skip::macros(ode_solver)]
fn kernel_polynomial<R: Ring>(source: &Curve<R>, target: &Curve<R>) -> Result<Vec<R::Elem>, Error> {
    let ring = source.ring;
    let solver = ode_solver!((1 + a*x^4 + b*x^6)*u^2 = 1 + c*t^4 + d*t^6, a = source.a, b = source.b, c = target.a, d = target.b);
    let f = solver.solve(ring, &[ring.zero(), ring.one()], 4 * DEGREE)?;

    // With f = x g(x^2), the series g^2 is 1 / I with numerator and denominator reversed.
    let g: Vec<_> = f.into_iter().skip(1).step_by(2).collect();
    let (mut denominator, _) =
        series::pade(ring, &poly::square_short(ring, &g, 2 * DEGREE), DEGREE - 1, DEGREE)?;
    denominator.resize(DEGREE, ring.zero());
    denominator.reverse();
    Ok(poly::sqrt_rem(ring, &denominator)?.0)
}

#[test]
fn runs() {
    main().unwrap();
}
