//! The macros' manuals. The two equation macros are wrapped so that they find this crate under any name.

/// Turns a multiplication scheme into a module with the whole family of polynomial products.
///
/// The module gets the ten products of [`poly`](crate::poly); `Kernel`, a
/// [`Multiplier`](crate::Multiplier); and `dot()`, which draws the scheme. Its documentation shows the
/// formulas and their cost. Items already inside it are kept.
///
/// ```
/// use polymul::{Zp, dc_mul};
///
/// #[dc_mul(graph = "toom3")]
/// mod named {}
///
/// #[dc_mul(
///     evaluate = |a0, a1| [a0, a0 - a1, a1],
///     interpolate = |n0, n1, n2| { let s = n0 + n2; [n0, s - n1, n2] },
///     threshold = 2,
/// )]
/// mod written {}
///
/// #[dc_mul(points = [0, 1, -1, 1/2, inf])]
/// mod from_points {}
///
/// let ring = Zp::new(101)?;
/// assert_eq!(written::mul(&ring, &[1, 2, 3], &[4, 5, 6]), [4, 13, 28, 27, 18]);
/// # Ok::<(), polymul::Error>(())
/// ```
///
/// | argument | meaning |
/// |---|---|
/// | `graph` | `"karatsuba"`, `"toom3"`, `"toom4"` or `"winograd"` |
/// | `points` | Toom's scheme at 2k - 1 whole numbers or fractions, which may have `i`, with or without `inf` |
/// | `evaluate` | the factors, as linear combinations of an operand's 2 to 16 pieces |
/// | `evaluate_b` | the second operand's factors, where they differ |
/// | `interpolate` | the 2k - 1 coefficients from the products; derived if it is left out |
/// | `threshold` | operands shorter than this use schoolbook; tuned for the ring by default |
/// | `crate` | the path of this crate from inside the module, if it is not `::polymul` |
///
/// The scheme is proved in exact rationals as it is compiled, and a wrong one is an error at the output
/// that is wrong. In a ring that cannot divide by its constants, Karatsuba's scheme is used instead.
pub use polymul_macros::dc_mul;

/// Compiles an equation to a [`Solver`](crate::Solver) for its power series.
///
/// In tokens the equation is G(x, t, u) = 0, where `t` is f and `u` is f'. A string also takes primes
/// and the other ways that papers write derivatives. Named arguments are run-time values: a ring
/// element, or a slice where the equation writes `g(x)`.
///
/// ```
/// use polymul::{Ring, Zp, ode_solver};
///
/// let ring = Zp::new(998_244_353)?;
/// let tangent = ode_solver!(u = 1 + t^2).solve(&ring, &[0], 6)?;
/// assert_eq!(tangent[5], ring.ratio(2, 15)?);
///
/// let (k, g) = (3, [0, 6]);
/// let y = ode_solver!("y'' = k*y^2 + g(x)", k = k, g = &g[..]).solve(&ring, &[0, 0], 4)?;
/// assert_eq!(y, [0, 0, 0, 1]);
///
/// let catalan = ode_solver!(f = 1 + x*f^2).solve(&ring, &[1], 6)?;
/// assert_eq!(catalan, [1, 1, 2, 5, 14, 42]);
/// # Ok::<(), polymul::Error>(())
/// ```
///
/// An equation may be of any order and implicit, and may use `+`, `-`, `*`, `/`, rational powers with
/// `^`, and `exp`, `log`, `sqrt`, `sin`, `cos` and `tan`. Numbers are exact: `0.1` is 1/10 in every ring.
/// With primes, or an unknown not named `t`, the variable is whichever of `x`, `t` and `z` is left over.
#[macro_export]
macro_rules! ode_solver {
    ($($input:tt)*) => {
        $crate::__private::compile_equation! { [$crate] $($input)* }
    };
}

/// Compiles a system of equations, separated by `;`, to a [`Solver`](crate::Solver).
///
/// If each has an unknown or one of its derivatives on the left, initial values and results come in that
/// order; if not, in the order in which the unknowns first appear. The rest is as for [`ode_solver!`].
///
/// ```
/// use polymul::{F64, ode_system};
///
/// let [sine, cosine] = ode_system!("s' = c; c' = -s").solve(&F64, &[0.0, 1.0], 4)?;
/// assert_eq!(format!("{sine:.3}"), "1.000*x - 0.167*x^3 + O(x^4)");
/// assert_eq!(cosine, [1.0, 0.0, -0.5, 0.0]);
/// # Ok::<(), polymul::Error>(())
/// ```
#[macro_export]
macro_rules! ode_system {
    ($($input:tt)*) => {
        $crate::__private::compile_system! { [$crate] $($input)* }
    };
}
