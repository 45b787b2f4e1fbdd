//! Has no `std`, and reaches the macros only through another crate's re-exports.

#![no_std]
#![deny(warnings)]

extern crate alloc;

use alloc::vec::Vec;
use facade::algebra::Zp;

#[facade::dc_mul(graph = "toom3", threshold = 2, crate = facade::algebra)]
mod toom {}

/// The square of the Catalan series.
#[must_use]
pub fn catalan_squared(modulus: u64, terms: usize) -> Option<Vec<u64>> {
    let ring = Zp::new(modulus).ok()?;
    let catalan = facade::ode_solver!("c = 1 + x c^2").solve(&ring, &[1], terms).ok()?;
    Some(toom::square_short(&ring, &catalan, terms))
}

#[test]
fn works_without_std() {
    assert_eq!(catalan_squared(1009, 6).unwrap(), [1, 2, 5, 14, 42, 132]);
    // Long enough for the transform: every Catalan number but those at 2^k - 1 is even.
    assert!(
        catalan_squared(2, 3000)
            .unwrap()
            .iter()
            .zip(2usize..)
            .all(|(&term, next)| (term == 1) == next.is_power_of_two())
    );
}
