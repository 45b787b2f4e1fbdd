//! Measures where each algorithm starts to win, and rewrites the core's table of thresholds.
//!
//! Run `cargo bench --bench tune` on an idle machine. It rewrites the rows of the back ends that the processor has,
//! or of those that are named after `--`.

#[path = "support/inputs.rs"]
#[allow(dead_code, reason = "the tuning has moduli of its own")]
mod inputs;
#[path = "support/timing.rs"]
#[allow(dead_code, unused_imports, unused_macros, reason = "the tuning has a budget of its own")]
mod timing;

use num_bigint::BigUint;
use polymul::__private::{Backend, FastPaths, Thresholds};
use polymul::{BigZp, Method, Ring, Series, Zp, ode_solver, poly, series};
use std::error::Error;

/// Many short races beat one long one where the machine's speed drifts.
macro_rules! race_of {
    ($($contestant:expr),+) => {
        timing::race_within(std::time::Duration::from_millis(2), [$(&mut || { std::hint::black_box(&$contestant); }),+])
    };
}

/// Each row's name in the table, and the prime that it is measured on.
const SIZES: [(&str, u64); 10] = [
    ("Direct31", 998_244_353),
    ("Direct50", 0x3_f000_0000_0001),
    ("UpTo19", 262_139),
    ("UpTo9", 251),
    ("UpTo26", (1 << 26) - 5),
    ("UpTo31", 1_000_000_007),
    ("UpTo44", (1 << 43) - 57),
    ("UpTo51", (1 << 50) - 27),
    ("UpTo60", (1 << 60) - 93),
    ("UpTo64", u64::MAX - 58),
];

/// A ratio is the median of this many races.
const RACES: usize = 7;

/// A later algorithm must win by this share on average to be chosen, so that a tie is not left to the noise.
const MARGIN: f64 = 0.02;

/// From `first` to `last`, in quarters of a doubling.
fn grid(first: usize, last: usize) -> impl Iterator<Item = usize> {
    (0..)
        .map(move |quarters| (first as f64 * (f64::from(quarters) / 4.0).exp2()).round() as usize)
        .take_while(move |&n| n <= last)
}

fn median(mut measure: impl FnMut() -> f64) -> f64 {
    let mut values = [(); RACES].map(|()| measure());
    values.sort_by(f64::total_cmp);
    values[RACES / 2]
}

/// The length from which on using the new algorithm loses least; `ratio` is its time over the old one's. The search
/// ends once it has won clearly for a whole doubling.
fn crossover(lens: impl Iterator<Item = usize>, mut ratio: impl FnMut(usize) -> f64) -> usize {
    let mut logs: Vec<(usize, f64)> = Vec::new();
    for n in lens {
        logs.push((n, median(|| ratio(n)).ln() + MARGIN));
        if logs.iter().rev().take_while(|(_, log)| *log < -MARGIN).count() == 5 {
            break;
        }
    }
    let gain_from = |first: usize| logs[first..].iter().map(|(_, log)| log).sum::<f64>();
    let best = (0..=logs.len()).min_by(|&a, &b| gain_from(a).total_cmp(&gain_from(b)));
    best.and_then(|first| logs.get(first)).map_or(usize::MAX, |&(n, _)| n)
}

fn tune_products<R: Ring>(with: impl Fn(Thresholds) -> R) -> Thresholds {
    let mut tuned = Thresholds::ACCURATE;
    let ring = with(tuned);
    let terms: Vec<_> = inputs::residues(1 << 62, 1 << 14, 1)
        .into_iter()
        .map(|word| ring.mul(&ring.int(word as i64), &ring.int(i64::MAX)))
        .collect();
    let (a, b) = terms.split_at(1 << 13);
    let whole = |ring: &R, n: usize| {
        (poly::mul(ring, &a[..n], &b[..n]), poly::mul_middle(ring, &a[..n], &b[..2 * n - 1]))
    };
    let halves = |ring: &R, n: usize| (poly::mul_short(ring, a, b, n), poly::square(ring, &a[..n]));
    let against = |old: Thresholds, new: Thresholds, work: &dyn Fn(&R)| {
        let (old, new) = (with(old), with(new));
        let [old, new] = race_of!(work(&old), work(&new));
        new / old
    };
    tuned.karatsuba = crossover(grid(8, 1500), |n| {
        against(tuned, Thresholds { karatsuba: n, ..tuned }, &|ring| drop(whole(ring, n)))
    });
    tuned.karatsuba_short = crossover(grid(tuned.karatsuba, 3000), |n| {
        against(tuned, Thresholds { karatsuba_short: n, ..tuned }, &|ring| drop(halves(ring, n)))
    });
    tuned.toom = crossover(grid(tuned.karatsuba, 4000), |n| {
        against(tuned, Thresholds { toom: n, ..tuned }, &|ring| drop(whole(ring, n)))
    });
    tuned.transform = crossover(grid(12, 4000), |n| {
        against(tuned, Thresholds { transform: 2, ..tuned }, &|ring| drop(whole(ring, n)))
    });
    tuned
}

/// The thresholds with the least geometric mean of times over some kinds of work; in a tie, the earlier ones.
fn best_of<R: Ring>(
    candidates: &[Thresholds],
    with: impl Fn(Thresholds) -> R,
    works: &[&dyn Fn(&R)],
) -> Thresholds {
    let (usual, mut best, mut least) = (with(candidates[0]), candidates[0], 0.0);
    for &candidate in &candidates[1..] {
        let ring = with(candidate);
        let logs = works.iter().map(|work| {
            median(|| {
                let [usual, own] = race_of!(work(&usual), work(&ring));
                (own / usual).ln()
            })
        });
        let mean = logs.sum::<f64>() / works.len() as f64;
        if mean < least - MARGIN / 4.0 {
            (best, least) = (candidate, mean);
        }
    }
    best
}

fn tune_march<R: Ring>(tuned: Thresholds, with: impl Fn(Thresholds) -> R) -> Thresholds {
    let ring = with(tuned);
    let mut terms: Vec<_> =
        inputs::residues(1 << 62, 1000, 1).into_iter().map(|word| ring.int(word as i64)).collect();
    terms[0] = ring.one();
    let (one, vanishing) = ([ring.one(), ring.one()], [&[ring.zero()], &terms[..]].concat());
    let cubic = ode_solver!("u^3 + t u = 2 + x t^2").method(Method::Newton);
    let quartic = ode_solver!("u = t^4 + x t^3").method(Method::Newton);
    let single = ode_solver!("u = x^2 + t^2").method(Method::Newton);
    // Each length is called in inverse proportion to it, so that the long ones do not decide alone.
    let at_each_length = |call: &dyn Fn(usize) -> Result<Series<R::Elem>, polymul::Error>| {
        for n in grid(60, 1000) {
            (0..1000 / n).for_each(|_| drop(call(n).unwrap()));
        }
    };
    let limits = [0, 64, 96, 128, 192, 256, 384, 512, 768];
    let with_one_product: [&dyn Fn(&R); 4] = [
        &|ring| at_each_length(&|n| single.solve(ring, &one, n)),
        &|ring| at_each_length(&|n| series::inv(ring, &terms[..n], n)),
        &|ring| at_each_length(&|n| series::sqrt(ring, &terms[..n], n)),
        &|ring| at_each_length(&|n| series::exp(ring, &vanishing[..n], n)),
    ];
    let tuned =
        best_of(&limits.map(|march| Thresholds { march, ..tuned }), &with, &with_one_product);
    let with_several: [&dyn Fn(&R); 2] =
        [&|ring| at_each_length(&|n| cubic.solve(ring, &one, n)), &|ring| {
            at_each_length(&|n| quartic.solve(ring, &one, n))
        }];
    best_of(
        &limits.map(|march_several| Thresholds { march_several, ..tuned }),
        &with,
        &with_several,
    )
}

fn tune_equations<R: Ring>(mut tuned: Thresholds, with: impl Fn(Thresholds) -> R) -> Thresholds {
    let (several, single) = (ode_solver!("u^3 + t u = 2 + x t^2"), ode_solver!("u = x^2 + t^2"));
    let by_newton = |ring: &R| {
        let solve =
            |n| several.method(Method::Newton).solve(ring, &[ring.one(), ring.one()], n).unwrap();
        grid(140, 250).map(solve).collect::<Vec<_>>()
    };
    let starts = [12, 16, 24, 32, 48, 64].map(|newton_start| Thresholds { newton_start, ..tuned });
    tuned = best_of(&starts, &with, &[&|ring| drop(by_newton(ring))]);
    if with(tuned).fast_paths().if_marching(|_| ()).is_some() {
        tuned = tune_march(tuned, &with);
    }
    let ring = with(tuned);
    let one = [ring.one(), ring.one()];
    macro_rules! newton_from {
        ($solver:ident, $lens:expr) => {
            crossover($lens, |n| {
                let [relaxed, newton] = race_of!(
                    $solver.method(Method::Relaxed).solve(&ring, &one, n).unwrap(),
                    $solver.method(Method::Newton).solve(&ring, &one, n).unwrap()
                );
                newton / relaxed
            })
        };
    }
    let lens_from = |first| grid(first, 2000).step_by(2).chain(grid(3000, 200_000).step_by(6));
    let (first, marched) = (tuned.newton_start + 2, Thresholds::mostly_marched(tuned.march));
    Thresholds {
        newton: newton_from!(several, lens_from(first)),
        newton_marched: newton_from!(single, grid(first, marched)),
        newton_single: newton_from!(single, lens_from(first.max(marched))),
        ..tuned
    }
}

fn line(backend: Backend, size: &str, tuned: Thresholds) -> String {
    let cells = tuned
        .row()
        .map(|len| if len == usize::MAX { "NEVER".into() } else { len.to_string() })
        .map(|cell| format!("{cell:>5}"));
    let line =
        format!("        {:<20} => [{}],\n", format!("({backend:?}, {size})"), cells.join(", "));
    print!("{line}");
    line
}

fn rows(backend: Backend) -> Result<String, Box<dyn Error>> {
    let (mut rows, mut last) = (String::new(), Thresholds::ACCURATE);
    for (size, prime) in SIZES {
        let ring = Zp::new(prime)?.with_backend(backend);
        let with = |thresholds| ring.clone().with_thresholds(thresholds);
        let products = tune_products(with);
        // A differential equation has few terms modulo a small prime, so that keeps the last row's choices.
        let Thresholds { karatsuba, karatsuba_short, toom, transform, .. } = products;
        last = if prime > 200_000 {
            tune_equations(products, with)
        } else {
            Thresholds { karatsuba, karatsuba_short, toom, transform, ..last }
        };
        rows += &line(backend, size, last);
    }
    let ring = BigZp::<4>::new(&((BigUint::from(1u8) << 255u8) - 19u8))?.with_backend(backend);
    let with = |thresholds| ring.clone().with_thresholds(thresholds);
    Ok(rows + &line(backend, "Big", tune_equations(tune_products(with), with)))
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/polymul-core/src/ring/threshold_table.rs");
    let named: Vec<String> = std::env::args().skip(1).filter(|own| !own.starts_with('-')).collect();
    let is_wanted = |backend: &Backend| {
        backend.is_available()
            && (named.is_empty() || named.iter().any(|name| name == backend.name()))
    };
    for backend in Backend::ALL.into_iter().filter(is_wanted) {
        let (rows, old, own) =
            (rows(backend)?, std::fs::read_to_string(path)?, format!("({backend:?},"));
        let others: String =
            old.split_inclusive('\n').filter(|line| !line.trim_start().starts_with(&own)).collect();
        let end =
            others.find("        _ => row(").ok_or("the table's file has changed its shape")?;
        std::fs::write(path, format!("{}{rows}{}", &others[..end], &others[end..]))?;
    }
    Ok(())
}
