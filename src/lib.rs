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
//! | `bigint` | `BigZp`, for moduli of more than one word |
//! | `parallel` | long transforms, exact series and batches of orbits on rayon's threads |

#![no_std]

mod macros;

pub use macros::dc_mul;
#[cfg(feature = "bigint")]
pub use polymul_core::{BigElem, BigZp};
pub use polymul_core::{
    Error, F64, Mod, ModRing, Multiplier, NumRing, Ring, Workspace, Zp, backend, multivariate,
};
pub use polymul_newton::ode::{Crossing, Integrator, Method, Solver, StepControl};
pub use polymul_newton::series::Series;
pub use polymul_newton::{relaxed, series};

/// Products by the fastest algorithm for the ring and the lengths, and division with remainder.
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
    #[doc(inline)]
    pub use polymul_newton::poly::{div_rem, sqrt_rem};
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
        schemes: "../docs/schemes.md",
        rings: "../docs/rings.md",
        series: "../docs/series.md"
    );
}
