//! Polynomial products and power-series solvers, generated at compile time from the mathematics.
//!
//! [`ode_solver!`] turns an equation into a solver made for it, and [`dc_mul`] turns a multiplication
//! scheme into a family of products. Both work over any [`Ring`]; modulo a word and in floats they run
//! on the widest vector instructions that the processor has.
//!
//! ```
//! use polymul::{Zp, dc_mul, ode_solver};
//!
//! #[dc_mul(graph = "karatsuba")]
//! mod kara {}
//!
//! let ring = Zp::new(101)?;
//! assert_eq!(kara::mul(&ring, &[1, 2, 3], &[4, 5]), [4, 13, 22, 15]);
//!
//! let f = ode_solver!("(1 + x^4 + x^6) f'^2 = 1 + 75 f^4 + 16 f^6").solve(&ring, &[0, 1], 9)?;
//! assert_eq!(f.to_string(), "x + 68*x^5 + 66*x^7 + O(x^9)");
//! # Ok::<(), polymul::Error>(())
//! ```
//!
//! With the feature `parse`, `Equation` reads the same text at run time.
//!
//! Coefficients run from degree 0 upwards, in slices. [`poly`] has the products by the fastest
//! algorithm, [`series`] the functions of power series, and [`relaxed`] products whose terms arrive one
//! at a time. In floats, a solver also makes an [`Integrator`]:
//!
//! ```
//! let mut orbit = polymul::ode_solver!("y'' = -y").integrator(&[0.0, 1.0])?;
//! orbit.advance_to(100.0)?;
//! assert!((orbit.state()[0] - 100f64.sin()).abs() < 1e-14);
//! # Ok::<(), polymul::Error>(())
//! ```
//!
//! | feature | gives |
//! |---|---|
//! | `std` (default) | the choice of instruction set at run time; without it the crate needs only `alloc` |
//! | `bigint` | fast exact numbers, with `BigInt`, `BigUint` and `BigRational` re-exported; `BigZp`, for moduli of more than one word |
//! | `parse` | `Equation`, which reads its text at run time |
//! | `parallel` | long transforms, exact series and batches of orbits on rayon's threads |

#![no_std]

mod macros;

pub use macros::dc_mul;
#[cfg(feature = "bigint")]
pub use polymul_core::{BigElem, BigZp};
pub use polymul_core::{
    Error, Extension, F64, Mod, ModRing, Multiplier, NumRing, Ring, Workspace, Zp, backend,
    multivariate,
};
#[cfg(feature = "parse")]
pub use polymul_newton::ode::Equation;
pub use polymul_newton::ode::{Crossing, Integrator, Method, Solver, StepControl};
pub use polymul_newton::relaxed;
pub use polymul_newton::series::Series;
#[cfg(feature = "bigint")]
#[doc(no_inline)]
pub use {
    num_bigint::{BigInt, BigUint},
    num_rational::BigRational,
};

/// Functions of power series.
///
/// Inputs are polynomials: their missing terms are zero. Each function that takes an `n` returns exactly `n` terms, for
/// any `n` up to 2^28. A short or sparse input takes linear time; any other a small multiple of one
/// product, or for [`compose`](series::compose) and [`revert`](series::revert) a logarithmic multiple.
///
/// Beside the errors listed, each function refuses an `n` past the limit or past the memory; in
/// floats an input or a result that is not finite; and in fixed-width integers a result that overflows.
///
/// ```
/// use polymul::{Zp, series};
///
/// let ring = Zp::new(998_244_353)?;
/// let fibonacci = series::inv(&ring, &[1, 998_244_352, 998_244_352], 6)?;
/// assert_eq!(fibonacci.to_string(), "1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)");
/// # Ok::<(), polymul::Error>(())
/// ```
pub mod series {
    #[doc(inline)]
    pub use polymul_newton::over::Over;
    #[doc(inline)]
    pub use polymul_newton::poly::{pade, recurrence, term};
    #[doc(inline)]
    pub use polymul_newton::series::*;
}

/// Products by the fastest algorithm for the ring and the lengths, and what is built on them: division, greatest
/// common divisors, evaluation and interpolation, powers and roots.
///
/// ```
/// use polymul::{Zp, poly};
///
/// let ring = Zp::new(10)?;
/// assert_eq!(poly::mul(&ring, &[3, 7], &[9, 4]), [7, 5, 8]);
/// assert_eq!(poly::mul_range(&ring, &[3, 7], &[9, 4], 1..4), [5, 8, 0]);
/// # Ok::<(), polymul::Error>(())
/// ```
pub mod poly {
    pub use polymul_core::poly::*;
    #[cfg(feature = "bigint")]
    #[doc(inline)]
    pub use polymul_newton::poly::pow_mod_big;
    #[doc(inline)]
    pub use polymul_newton::poly::{
        add, div_rem, evaluate, evaluate_many, from_roots, gcd, interpolate, inv_mod, pow_mod,
        product, resultant, roots, scale, sqrt_rem, sub, taylor_shift, xgcd,
    };
}

/// What the macros' expansions use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use core::clone::Clone;
    pub use polymul_core::__private::*;
    pub use polymul_core::{Error, Multiplier};
    pub use polymul_macros::{compile_equation, compile_system};
    pub use polymul_newton::ode::__private::*;
}

/// The examples in the README and the manual are compiled and run as tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal),*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages!(
        readme: "../README.md",
        equations: "../docs/equations.md",
        integration: "../docs/integration.md",
        polynomials: "../docs/polynomials.md",
        schemes: "../docs/schemes.md",
        rings: "../docs/rings.md",
        series: "../docs/series.md"
    );
}
