//! The macros among names that could capture theirs, and in every kind of place.
//!
//! ```
//! #[polymul::dc_mul(graph = "toom3")]
//! mod toom {}
//!
//! let ring = polymul::Zp::new(101).unwrap();
//! assert_eq!(toom::square(&ring, &[1, 1]), [1, 2, 1]);
//! assert_eq!(polymul::ode_solver!("f' = f^2").solve(&ring, &[1], 3).unwrap(), [1, 1, 1]);
//! ```

#![deny(warnings)]

use polymul::{Ring, Series, Zp};

macro_rules! shadow_everything {
    () => {
        shadow_everything!(Result, Ok, Err, Vec, Option, Some, None, Clone, Equation, usize; n, i, a, b, x, cx, ring, out, sum, v0, lanes);
    };
    ($($type:ident),*; $($constant:ident),*) => {
        $(#[allow(dead_code, non_camel_case_types)] struct $type;)*
        $(#[allow(dead_code, non_upper_case_globals)] const $constant: u8 = 7;)*
        mod core {}
        mod std {}
        mod rt {}
    };
}

/// A documented public module, whose own items shadow the prelude.
#[polymul::dc_mul(graph = "karatsuba", threshold = 2)]
pub mod kara {
    shadow_everything!();
}

/// A solver among shadowed names, with arguments that are some of those names.
#[must_use]
pub fn among_shadows(field: &Zp) -> Series<u64> {
    shadow_everything!();
    let solver = polymul::ode_solver!("y' = k y^2 + g(x)", k = u64::from(a), g = [u64::from(n)]);
    solver.kernel(kara::Kernel).solve(field, &[1], 2).unwrap_or_else(|_| ::std::process::abort())
}

/// Both macros inside a generic function.
pub fn generic<R: Ring>(ring: &R, rate: &R::Elem) -> Option<Vec<R::Elem>> {
    #[polymul::dc_mul(points = [0, 1, -1, 2, inf], threshold = 2)]
    mod local {}

    let [growth, _] = polymul::ode_system!("p' = k p; q' = 1", k = *rate)
        .solve(ring, &[ring.one(), ring.zero()], 3)
        .ok()?;
    Some(local::square_short(ring, &growth, 3))
}

macro_rules! scheme {
    ($name:ident, $weight:expr, $threshold:expr) => {
        /// Made by `macro_rules!`.
        #[polymul::dc_mul(evaluate = |a0, a1| [a0, a0 + $weight * a1, a1], threshold = $threshold)]
        pub mod $name {}
    };
}

scheme!(from_fragments, 1 + 2, 2);

#[test]
fn all_give_the_right_terms() {
    macro_rules! doubled {
        ($e:expr) => {
            polymul::ode_solver!(u = $e * 2)
        };
    }
    let ring = Zp::new(101).unwrap();
    assert_eq!(kara::mul(&ring, &[1, 2, 3], &[4, 5, 6]), [4, 13, 28, 27, 18]);
    assert_eq!(from_fragments::mul(&ring, &[1, 2, 3], &[4, 5, 6]), [4, 13, 28, 27, 18]);
    assert_eq!(among_shadows(&ring), [1, 14]);
    assert_eq!(generic(&ring, &2), Some(vec![1, 4, 8]));
    assert_eq!(doubled!(1 + x).solve(&ring, &[0], 3).unwrap(), [0, 2, 1]);
}
