//! A ring of residues in words, seen as the `Zp` that it is. Code that is compiled once for `Zp` then serves it.

use core::any::Any;

/// See the module.
pub struct AsWords<'a, E> {
    /// The `Zp`, which this layer cannot name.
    pub ring: &'a dyn Any,
    /// Elements as words.
    pub view: fn(&[E]) -> &[u64],
    /// The same, to write residues into.
    pub view_mut: fn(&mut [E]) -> &mut [u64],
}

/// A type for each ring, such as that of a function which works in it.
pub trait ForRing: 'static {
    /// The type.
    type Of<R: super::Ring>: Copy;
}
