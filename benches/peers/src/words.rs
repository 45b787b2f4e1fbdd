//! The races modulo one word. Each checks that the results agree before it times them.

use crate::flint::Flint;
use crate::inputs::residues;
use crate::timing::race_of;
use crate::{brent_kung, odd_newton, recurrence};
use flint3_sys::*;
use polymul::{Ring, Zp, ode_solver, poly, series};

/// The quadratic recurrence is raced up to this length; beyond it Newton's method is far ahead.
const MAX_QUADRATIC: usize = 12_000;

macro_rules! works {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Work { $($(#[$doc])* $name),* }

        impl Work {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

works! {
    Plain, Short, Middle, Square,
    /// Two terms by n.
    Thin,
    /// A sixteenth of n by n.
    Lopsided,
    /// 2n terms over n.
    DivRem,
    /// With a ring that is made for the call.
    FreshProduct, FreshExp,
    Inv, Div, Sqrt, Log, Exp, Cube,
    /// The thousandth.
    Power,
    Compose, Revert, Derivative, Integral, Sin, Tan, Sinh, Tanh, Asin, Atan, Asinh, Atanh,
    Isogeny, Motzkin, Thesis, Riccati, Abel, Cubic,
}

impl Work {
    /// Whether the ring has the inverses that it takes.
    pub fn is_possible(self, ring: &Zp, n: usize) -> bool {
        use Work::*;
        let largest_divisor = match self {
            Plain | Short | Middle | Square | Thin | Lopsided | DivRem | FreshProduct | Inv
            | Div | Cube | Power | Compose | Revert | Derivative => 1,
            Sqrt => 2,
            _ => n as u64 + 2,
        };
        (2..=largest_divisor).all(|divisor| !ring.modulus().is_multiple_of(divisor))
    }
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
    let (mut a, long) = (residues(modulus, n, 1), residues(modulus, 2 * n - 1, 2));
    (a[0], a[n - 1]) = (1, 1);
    // A series without a constant term, and with a linear one.
    let (b, vanishing) = (&long[..n], &[&[0], &a[..n - 1]].concat());
    let fresh = || Zp::new(modulus).unwrap();
    macro_rules! function {
        ($peer:ident, $name:ident) => {
            compare!(flint.function($peer, vanishing), series::$name(ring, vanishing, n).unwrap())
        };
    }
    let by_first = |rows: usize| {
        compare!(flint.range(&b[..rows], &a, 0, 2 * n), poly::mul(ring, &b[..rows], &a))
    };
    match work {
        Work::Plain => by_first(n),
        Work::Thin => by_first(2),
        Work::Lopsided => by_first(n.div_ceil(16)),
        Work::Short => compare!(flint.range(&a, b, 0, n), poly::mul_short(ring, &a, b, n)),
        Work::Middle => {
            compare!(flint.range(&a, &long, n - 1, 2 * n - 1), poly::mul_middle(ring, &a, &long))
        }
        Work::Square => compare!(flint.range(&a, &a, 0, 2 * n), poly::square(ring, &a)),
        Work::DivRem => {
            let dividend = [&long[..], &[1]].concat();
            compare!([flint.div_rem(&dividend, &a)], [poly::div_rem(ring, &dividend, &a).unwrap()])
        }
        Work::FreshProduct => compare!(flint.range(&a, b, 0, 2 * n), poly::mul(&fresh(), &a, b)),
        Work::FreshExp => {
            compare!(flint.exp(vanishing, n), series::exp(&fresh(), vanishing, n).unwrap())
        }
        Work::Inv => compare!(flint.inv(&a, n), series::inv(ring, &a, n).unwrap()),
        Work::Div => compare!(flint.div(b, &a, n), series::div(ring, b, &a, n).unwrap()),
        Work::Sqrt => compare!(flint.sqrt(&a, n), series::sqrt(ring, &a, n).unwrap()),
        Work::Log => compare!(flint.log(&a, n), series::log(ring, &a, n).unwrap()),
        Work::Exp => function!(_nmod_poly_exp_series, exp),
        Work::Cube => compare!(flint.pow(&a, 3), series::pow(ring, &a, 3, n).unwrap()),
        Work::Power => compare!(flint.pow(&a, 1000), series::pow(ring, &a, 1000, n).unwrap()),
        Work::Compose => {
            compare!(flint.compose(b, vanishing), series::compose(ring, b, vanishing, n).unwrap())
        }
        Work::Revert => function!(_nmod_poly_revert_series, revert),
        Work::Derivative => {
            compare!(flint.derivative(&a), series::derivative(ring, &a, n - 1).unwrap())
        }
        Work::Integral => compare!(flint.integral(&a), series::integral(ring, &a, n + 1).unwrap()),
        Work::Sin => compare!(
            flint.function(_nmod_poly_sin_series, vanishing),
            series::sin_cos(ring, vanishing, n).unwrap().0
        ),
        Work::Tan => function!(_nmod_poly_tan_series, tan),
        Work::Sinh => compare!(flint.sinh(vanishing), series::sinh(ring, vanishing, n).unwrap()),
        Work::Tanh => function!(_nmod_poly_tanh_series, tanh),
        Work::Asin => function!(_nmod_poly_asin_series, asin),
        Work::Atan => function!(_nmod_poly_atan_series, atan),
        Work::Asinh => function!(_nmod_poly_asinh_series, asinh),
        Work::Atanh => function!(_nmod_poly_atanh_series, atanh),
        _ => race_equation(work, flint, ring, n),
    }
}

fn race_equation(work: Work, flint: &Flint, ring: &Zp, n: usize) -> Times {
    macro_rules! equation {
        ($name:ident, $initial:expr, $text:literal) => {
            equation!(
                $name,
                $initial,
                $text,
                brent_kung::solve(flint, brent_kung::$name, $initial, n)
            )
        };
        ($name:ident, $initial:expr, $text:literal, $newton:expr) => {{
            let ours = || {
                ode_solver!($text).solve(ring, &$initial.map(|value| ring.int(value)), n).unwrap()
            };
            let newton = compare!($newton, ours());
            let quadratic: recurrence::Equation = recurrence::$name;
            let quadratic = (n <= MAX_QUADRATIC).then(|| compare!(quadratic(ring, n), ours()));
            quadratic.filter(|times| times.ratio() < newton.ratio()).unwrap_or(newton)
        }};
    }
    match work {
        Work::Isogeny => {
            equation!(
                isogeny,
                [0, 1],
                "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6",
                odd_newton::isogeny(flint, ring, n)
            )
        }
        Work::Motzkin => compare!(
            recurrence::motzkin(ring, n),
            ode_solver!("M = 1 + x M + x^2 M^2").solve(ring, &[1], n).unwrap()
        ),
        Work::Thesis => {
            equation!(thesis, [1, -2], "(1 + x + x^2) u^2 - (2 + x) u t^2 - t^2 + 5 u + 3")
        }
        Work::Riccati => equation!(riccati, [1, 1], "u = x^2 + t^2"),
        Work::Abel => equation!(abel, [1, 1], "u = t^3 + 3 x t^2 - 7 x"),
        Work::Cubic => equation!(cubic, [1, 1], "u^3 + t u = 2 + x t^2"),
        _ => unreachable!("{work:?} is no equation"),
    }
}
