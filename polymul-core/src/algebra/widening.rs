//! A fixed-width number type's way to numbers that notice an overflow, and back.

use crate::word::Checked;

/// See the module.
pub struct Widening<E> {
    pub(crate) widen: fn(&E) -> Checked,
    /// `None` if the value does not fit.
    pub(crate) narrow: fn(&Checked) -> Option<E>,
    /// Whether the type divides like the rationals, and not like the integers.
    pub(crate) has_fractions: bool,
    /// The type of its integers, such as "i64".
    pub(crate) integer: &'static str,
}
