//! The single ring elements that every algorithm divides by or checks, and the errors about them.

mod checks;
mod degrees;
mod divisor;
mod elementary;
mod matrices;

pub use checks::{check_finite, check_result, describe_divisor, is_finite, no_value};
pub use degrees::Degrees;
pub use divisor::{Divisor, inverse_of};
pub use elementary::{Elementary, scalar_power};
pub use matrices::{Matrices, outweighs};
