//! The races modulo one word. Each checks that the results agree before it times them.

use crate::flint::Flint;
use crate::inputs::residues;
use crate::timing::race_of;
use crate::{brent_kung, recurrence};
use polymul::{Ring, Zp, ode_solver, poly, series};

/// The quadratic recurrence is raced up to this length; beyond it Newton's method is far ahead.
const MAX_QUADRATIC: usize = 6000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Plain,
    Short,
    Middle,
    Inv,
    Sqrt,
    Log,
    Exp,
    Isogeny,
    Thesis,
    Riccati,
    Abel,
    Cubic,
}

/// Seconds for one call.
#[derive(Clone, Copy)]
pub struct Times {
    pub peer: f64,
    pub ours: f64,
}

impl Times {
    pub fn ratio(self) -> f64 {
        self.peer / self.ours
    }
}

macro_rules! compare {
    ($peer:expr, $ours:expr) => {{
        assert!($peer[..] == $ours[..], "the results differ");
        let [peer, ours] = race_of!($peer, $ours);
        Times { peer, ours }
    }};
}

pub fn race(work: Work, ring: &Zp, n: usize) -> Times {
    let (modulus, flint) = (ring.modulus(), &Flint::new(ring.modulus()));
    let (mut a, b) = (residues(modulus, n, 1), residues(modulus, 2 * n - 1, 2));
    a[0] = u64::from(work != Work::Exp);
    macro_rules! equation {
        ($name:ident, $initial:expr, $text:literal) => {{
            let ours = || {
                ode_solver!($text).solve(ring, &$initial.map(|value| ring.int(value)), n).unwrap()
            };
            let newton = compare!(brent_kung::solve(flint, brent_kung::$name, $initial, n), ours());
            let quadratic: recurrence::Equation = recurrence::$name;
            let quadratic = (n <= MAX_QUADRATIC).then(|| compare!(quadratic(ring, n), ours()));
            quadratic.filter(|times| times.ratio() < newton.ratio()).unwrap_or(newton)
        }};
    }
    match work {
        Work::Plain => compare!(flint.range(&a, &b[..n], 0, 2 * n), poly::mul(ring, &a, &b[..n])),
        Work::Short => {
            compare!(flint.range(&a, &b[..n], 0, n), poly::mul_short(ring, &a, &b[..n], n))
        }
        Work::Middle => {
            compare!(flint.range(&a, &b, n - 1, 2 * n - 1), poly::mul_middle(ring, &a, &b))
        }
        Work::Inv => compare!(flint.inv(&a, n), series::inv(ring, &a, n).unwrap()),
        Work::Sqrt => compare!(flint.sqrt(&a, n), series::sqrt(ring, &a, n).unwrap()),
        Work::Log => compare!(flint.log(&a, n), series::log(ring, &a, n).unwrap()),
        Work::Exp => compare!(flint.exp(&a, n), series::exp(ring, &a, n).unwrap()),
        Work::Isogeny => equation!(isogeny, [0, 1], "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6"),
        Work::Thesis => {
            equation!(thesis, [1, -2], "(1 + x + x^2) u^2 - (2 + x) u t^2 - t^2 + 5 u + 3")
        }
        Work::Riccati => equation!(riccati, [1, 1], "u = x^2 + t^2"),
        Work::Abel => equation!(abel, [1, 1], "u = t^3 + 3 x t^2 - 7 x"),
        Work::Cubic => equation!(cubic, [1, 1], "u^3 + t u = 2 + x t^2"),
    }
}
