//! Ratios between ways of solving.

use crate::inputs::{MODULI, residues};
use crate::row;
use crate::timing::race_of;
use polymul::{Method, Ring, Zp, ode_solver, poly, relaxed, series};

/// An exponential by a relaxed product, in plain products, from 2^10 to 2^20 terms.
pub fn relaxed() {
    for (name, modulus) in [MODULI[0], MODULI[3]] {
        let ring = &Zp::new(modulus).unwrap();
        let times = [10, 12, 14, 16, 18, 20].map(|k| {
            let n = 1 << k;
            let (a, b, inverses) = (
                residues(modulus, n, 1),
                residues(modulus, n, 2),
                series::integral(ring, &vec![1; n], n + 1).unwrap(),
            );
            let semi = || {
                let mut product = relaxed::SemiProduct::new(ring, &a);
                inverses[1..].iter().fold(1, |term, inverse| ring.mul(&product.push(term), inverse))
            };
            let full = || {
                let mut product = relaxed::Product::new(ring);
                inverses[1..]
                    .iter()
                    .zip(&a)
                    .fold(1, |term, (inverse, &a)| ring.mul(&product.push(a, term), inverse))
            };
            race_of!(poly::mul(ring, &a, &b), semi(), full())
        });
        row(format!("semi-relaxed, modulo {name}"), times.map(|[plain, semi, _]| semi / plain));
        row(format!("relaxed, modulo {name}"), times.map(|[plain, _, full]| full / plain));
    }
}

/// `Method::Auto` over the better of the other two, from 16 to 10^6 terms. The slower method's figure
/// is in brackets.
pub fn auto() {
    for (name, modulus) in [MODULI[0], MODULI[3]] {
        let (ring, g) = (&Zp::new(modulus).unwrap(), residues(modulus, 1_000_000, 1));
        macro_rules! equation {
            ($initial:expr, $text:literal $(, $argument:ident)?) => {
                let solver = ode_solver!($text $(, $argument)?);
                let cells = [16, 40, 100, 300, 1000, 10_000, 100_000, 1_000_000].map(|n| {
                    let solve = |method| solver.method(method).solve(ring, &$initial, n).unwrap();
                    // One race of long calls has few rounds, so each method keeps its best of three.
                    let races = [(); 3].map(|()| race_of!(solve(Method::Auto), solve(Method::Newton), solve(Method::Relaxed)));
                    let [auto, newton, relaxed] = [0, 1, 2].map(|at| races.iter().map(|times| times[at]).fold(f64::INFINITY, f64::min));
                    format!("{:.2} ({} {:.2})", auto / newton.min(relaxed), if newton > relaxed { "Newton" } else { "relaxed" }, newton.max(relaxed) / newton.min(relaxed))
                });
                println!("| {} modulo {name} | {} |", $text, cells.join(" | "));
            };
        }
        equation!([0, 1], "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6");
        equation!([1], "u = t^3 + 3 x t^2 - 7 x");
        equation!([0], "u = 1 + t^2");
        equation!([1], "u = g(x) t", g);
        equation!([1], "(1 - x) u = (2 + x) t");
        equation!([1], "f = 1 + x f^2");
    }
}
