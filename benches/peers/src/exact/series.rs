//! Exact series, against Newton's method and FLINT's own functions.

use super::geometric_mean;
use super::numbers::{Fractions, Integers, Rationals, motzkin_numbers};
use crate::inputs::residues;
use crate::timing::{race, race_of};
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{NumRing, Ring, Series, ode_solver, series};
use std::hint::black_box;

const LENGTHS: [usize; 2] = [100, 1000];
pub const MOTZKIN_TERMS: usize = 20_000;

/// The precisions of Newton's method after 1, each with the one before it.
fn doublings(len: usize) -> Vec<[usize; 2]> {
    let mut lens: Vec<usize> =
        std::iter::successors(Some(len), |&len| (len > 1).then(|| len.div_ceil(2))).collect();
    lens.reverse();
    lens.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// `T += (x exp(T) - T) / (1 - T)`.
fn trees_by_newton(len: usize) -> Rationals {
    doublings(len).into_iter().fold(Rationals::new(&[]), |trees, [old, new]| {
        let residual = trees.exp(new - 1).raised(1).sub(&trees).lowered(old);
        trees.add(&residual.div(&Rationals::new(&[1]).sub(&trees), new - old).raised(old))
    })
}

fn trees_by_reversion(len: usize) -> Rationals {
    Rationals::new(&[0, -1]).exp(len - 1).raised(1).revert(len)
}

/// Brent and Kung's step, with the integrating factor at half the precision.
fn abel(len: usize) -> Rationals {
    doublings(len).into_iter().fold(Rationals::new(&[1]), |y, [old, new]| {
        let (square, more) = (y.mul_low(&y, new - 1), new - old);
        let right = Rationals::new(&[0, 0, 1]).add(&square).add(&square.mul_low(&y, new - 1));
        let residual = right.sub(&y.derivative()).head(new - 1).lowered(old - 1);
        let factor = y.head(more).times(2).add(&square.head(more).times(3)).integral().exp(more);
        let integral = residual.div(&factor, more).raised(old - 1).integral().lowered(old);
        y.add(&integral.mul_low(&factor, more).raised(old))
    })
}

/// `y += G / -G_y`, for `G = 1 + x y^2 + x^2 y^3 - y`.
fn cubic(len: usize) -> Integers {
    let one = Integers::new(&[1]);
    doublings(len).into_iter().fold(Integers::new(&[1]), |y, [old, new]| {
        let (square, more) = (y.square_low(new), new - old);
        let residual =
            square.raised(1).add(&square.mul_low(&y, new).raised(2)).head(new).lowered(old);
        let slope =
            one.sub(&y.head(more).times(2).raised(1)).sub(&square.head(more).times(3).raised(2));
        y.add(&residual.div(&slope, more).raised(old))
    })
}

/// The time of the faster peer over ours, and ours.
fn rational_race(
    len: usize,
    peers: &[&dyn Fn() -> Rationals],
    ours: impl Fn() -> Series<BigRational>,
) -> [f64; 2] {
    let finished = |peer: &dyn Fn() -> Rationals| -> Fractions { peer().in_lowest_terms(len) };
    let times = peers.iter().map(|&peer| {
        assert!(finished(peer).are(&ours()), "the results differ");
        race([&mut || drop(black_box(finished(peer))), &mut || drop(black_box(ours()))])
    });
    times.map(|[peer, ours]| [peer / ours, ours]).min_by(|a, b| a[0].total_cmp(&b[0])).unwrap()
}

pub fn tangent(len: usize) -> Series<BigRational> {
    let ring = NumRing::<BigRational>::new();
    ode_solver!("y' = 1 + y^2").solve(&ring, &[ring.zero()], len).unwrap()
}

pub fn our_motzkin_numbers() -> Series<BigInt> {
    ode_solver!("M = 1 + x M + x^2 M^2")
        .solve(&NumRing::<BigInt>::new(), &[1.into()], MOTZKIN_TERMS)
        .unwrap()
}

fn races(len: usize) -> [[f64; 2]; 5] {
    let ring = NumRing::<BigRational>::new();
    let mut dense: Vec<i64> =
        residues(201, len, 1).into_iter().map(|term| term as i64 - 100).collect();
    dense[0] = 0;
    let (peer_dense, dense) =
        (Rationals::new(&dense), dense.iter().map(|&term| ring.int(term)).collect::<Vec<_>>());
    let trees = || ode_solver!("T = x exp(T)").solve(&ring, &[ring.zero()], len).unwrap();
    let our_abel = || ode_solver!("y' = x^2 + y^2 + y^3").solve(&ring, &[ring.one()], len).unwrap();
    let our_cubic = || {
        ode_solver!("y = 1 + x y^2 + x^2 y^3")
            .solve(&NumRing::<BigInt>::new(), &[1.into()], len)
            .unwrap()
    };
    assert!(cubic(len).to_big() == our_cubic()[..], "the results differ");
    let [peer, ours] = race_of!(cubic(len), our_cubic());
    [
        rational_race(len, &[&|| Rationals::new(&[0, 1]).tan(len)], || tangent(len)),
        rational_race(len, &[&|| trees_by_newton(len), &|| trees_by_reversion(len)], trees),
        rational_race(len, &[&|| abel(len)], our_abel),
        rational_race(len, &[&|| peer_dense.exp(len)], || series::exp(&ring, &dense, len).unwrap()),
        [peer / ours, ours],
    ]
}

pub fn measure() -> String {
    let mut table = String::from(
        "| terms | y' = 1 + y^2 | T = x exp(T) | y' = x^2 + y^2 + y^3 | exp, dense | y = 1 + x y^2 + x^2 y^3 | mean |\n|---|---|---|---|---|---|---|\n",
    );
    for len in LENGTHS {
        let results = races(len);
        let cells: String = results
            .iter()
            .map(|[ratio, ours]| format!(" {ratio:.2} ({:.2} ms) |", ours * 1e3))
            .collect();
        table += &format!(
            "| {len} |{cells} {:.2} |\n",
            geometric_mean(&results.map(|[ratio, _]| ratio))
        );
    }
    table
}

pub fn motzkin() -> String {
    assert!(
        motzkin_numbers(MOTZKIN_TERMS).to_big() == our_motzkin_numbers()[..],
        "the results differ"
    );
    let [peer, ours] = race_of!(motzkin_numbers(MOTZKIN_TERMS), our_motzkin_numbers());
    let ring = NumRing::<BigRational>::new();
    let terms = tangent(1000);
    let counts = series::times_factorials(&ring, &terms).unwrap();
    let [solve, times, over] = race_of!(
        tangent(1000),
        series::times_factorials(&ring, &terms),
        series::over_factorials(&ring, &counts)
    );
    format!(
        "{MOTZKIN_TERMS} Motzkin numbers from their equation take {:.2} times as long as their recurrence by hand on `fmpz`.\n\
         On 1000 terms of the tangent, `times_factorials` and `over_factorials` take {:.2} and {:.2} of the solver's time.\n",
        ours / peer,
        times / solve,
        over / solve,
    )
}
