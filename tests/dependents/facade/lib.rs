//! Depends on polymul under another name, and re-exports it.

#![no_std]
#![deny(warnings)]

pub use algebra::{self, dc_mul, ode_solver};

/// Finds the renamed crate by its path.
#[dc_mul(graph = "karatsuba", threshold = 2, crate = algebra)]
pub mod kara {}

#[test]
fn both_macros_find_the_renamed_crate() {
    let ring = algebra::Zp::new(101).unwrap();
    assert_eq!(kara::square(&ring, &[1, 2]), [1, 4, 4]);
    assert_eq!(ode_solver!("f' = f^2").solve(&ring, &[2], 3).unwrap(), [2, 4, 8]);
}
