//! A ring of your own gets every product, series function and solver.

mod field;

use field::{Element, Gaussian};
use polymul::{Error, Ring, Zp, ode_solver, poly, series};

fn main() -> Result<(), Error> {
    let ring = Gaussian(Zp::new((1 << 31) - 1)?);
    let (i, n) = (Element { real: 0, imaginary: 1 }, 100);

    let spiral = ode_solver!("f' = i*f", i).solve(&ring, &[ring.one()], n)?;
    let (sine, cosine) = series::sin_cos(&ring, &[ring.zero(), ring.one()], n)?;
    let euler: Vec<_> = cosine
        .iter()
        .zip(&sine)
        .map(|(cosine, sine)| ring.add(cosine, &ring.mul(&i, sine)))
        .collect();
    assert_eq!(spiral, euler);
    println!("Over GF(p^2), exp(ix) = cos x + i sin x to {n} terms.");

    let doubled = series::exp(&ring, &[ring.zero(), ring.add(&i, &i)], n)?;
    assert_eq!(doubled, poly::square_short(&ring, &spiral, n));
    println!("Its square is exp(2ix), whose term in x^3 is {:?}.", doubled[3]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
