//! Measures where each algorithm starts to win, and rewrites the core's table of thresholds.
//!
//! Run `cargo bench --bench tune` on an idle machine that has every back end; it takes some minutes.

#[path = "support/inputs.rs"]
#[allow(dead_code, reason = "the tuning has moduli of its own")]
mod inputs;
#[path = "support/timing.rs"]
mod timing;

use num_bigint::BigUint;
use polymul::__private::{Backend, Thresholds};
use polymul::{BigZp, Method, Ring, Zp, ode_solver, poly};
use std::fmt::Write;
use timing::race_of;

/// Each row's name in the table, and the prime that it is measured on.
const SIZES: [(&str, u64); 8] = [
    ("Direct30", 998_244_353),
    ("Direct50", 0x3_f000_0000_0001),
    ("UpTo19", 131_071),
    ("UpTo31", 1_000_000_007),
    ("UpTo44", (1 << 43) - 57),
    ("UpTo51", (1 << 50) - 27),
    ("UpTo60", (1 << 60) - 93),
    ("UpTo64", u64::MAX - 58),
];

/// From `first` to `last`, in quarters of a doubling.
fn grid(first: usize, last: usize) -> impl Iterator<Item = usize> {
    (0..)
        .map(move |quarters| (first as f64 * (f64::from(quarters) / 4.0).exp2()).round() as usize)
        .take_while(move |&n| n <= last)
}

/// The length from which on using the new algorithm loses least; `ratio` is its time over the old one's.
fn crossover(lens: impl Iterator<Item = usize>, mut ratio: impl FnMut(usize) -> f64) -> usize {
    let mut logs: Vec<(usize, f64)> = Vec::new();
    for n in lens {
        logs.push((n, ratio(n).ln()));
        if logs.iter().rev().take_while(|(_, log)| *log < -0.05).count() == 4 {
            break;
        }
    }
    let gain_from = |first: usize| logs[first..].iter().map(|(_, log)| log).sum::<f64>();
    let best = (0..=logs.len()).min_by(|&a, &b| gain_from(a).total_cmp(&gain_from(b)));
    best.and_then(|first| logs.get(first)).map_or(usize::MAX, |&(n, _)| n)
}

fn tune<R: Ring>(with: impl Fn(Thresholds) -> R) -> Thresholds {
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
    tuned.karatsuba = crossover(grid(8, 600), |n| {
        against(tuned, Thresholds { karatsuba: n, ..tuned }, &|ring| drop(whole(ring, n)))
    });
    tuned.karatsuba_short = crossover(grid(tuned.karatsuba, 1200), |n| {
        against(tuned, Thresholds { karatsuba_short: n, ..tuned }, &|ring| drop(halves(ring, n)))
    });
    tuned.toom = crossover(grid(tuned.karatsuba, 4000), |n| {
        against(tuned, Thresholds { toom: n, ..tuned }, &|ring| drop(whole(ring, n)))
    });
    tuned.transform = crossover(grid(12, 4000), |n| {
        against(tuned, Thresholds { transform: 2, ..tuned }, &|ring| drop(whole(ring, n)))
    });

    let (several, single, one) = (
        ode_solver!("u^3 + t u = 2 + x t^2"),
        ode_solver!("u = x^2 + t^2"),
        [ring.one(), ring.one()],
    );
    let times = [8, 12, 16, 24, 32, 48].map(|newton_start| {
        let ring = with(Thresholds { newton_start, ..tuned });
        (
            newton_start,
            race_of!(
                grid(100, 200)
                    .map(|n| several.method(Method::Newton).solve(&ring, &one, n))
                    .collect::<Vec<_>>()
            )[0],
        )
    });
    tuned.newton_start =
        times.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(16, |(start, _)| start);
    let ring = with(tuned);
    macro_rules! newton_from {
        ($solver:ident) => {
            crossover(grid(tuned.newton_start + 2, 20_000).step_by(2), |n| {
                let [relaxed, newton] = race_of!(
                    $solver.method(Method::Relaxed).solve(&ring, &one, n),
                    $solver.method(Method::Newton).solve(&ring, &one, n)
                );
                newton / relaxed
            })
        };
    }
    Thresholds { newton: newton_from!(several), newton_single: newton_from!(single), ..tuned }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(missing) = Backend::ALL.into_iter().find(|backend| !backend.is_available()) {
        return Err(format!(
            "this processor lacks {}, so the table cannot be written whole",
            missing.name()
        )
        .into());
    }
    let mut rows = String::new();
    for backend in Backend::ALL {
        let mut row = |size: &str, tuned: Thresholds| {
            let Thresholds {
                karatsuba,
                karatsuba_short,
                toom,
                transform,
                newton,
                newton_single,
                newton_start,
            } = tuned;
            let cells =
                [karatsuba, karatsuba_short, toom, transform, newton, newton_single, newton_start];
            let cells = cells
                .map(|len| if len == usize::MAX { "NEVER".into() } else { len.to_string() })
                .map(|cell| format!("{cell:>5}"));
            let line = format!(
                "        {:<20} => [{}],",
                format!("({backend:?}, {size})"),
                cells.join(", ")
            );
            println!("{line}");
            writeln!(rows, "{line}")
        };
        for (size, prime) in SIZES {
            let ring = Zp::new(prime)?.with_backend(backend);
            row(size, tune(|thresholds| ring.clone().with_thresholds(thresholds)))?;
        }
        let ring = BigZp::<4>::new(&((BigUint::from(1u8) << 255u8) - 19u8))?.with_backend(backend);
        row("Big", tune(|thresholds| ring.clone().with_thresholds(thresholds)))?;
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/polymul-core/src/ring/threshold_table.rs");
    let (old, opening) = (std::fs::read_to_string(path)?, "    match (backend, size) {\n");
    let (head, _) = old.split_once(opening).ok_or("the table's file has changed its shape")?;
    Ok(std::fs::write(
        path,
        format!("{head}{opening}{rows}        _ => row(Scalar, size),\n    }}\n}}\n"),
    )?)
}
