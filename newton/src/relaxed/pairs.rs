//! What an online computation multiplies.

/// Two series to be multiplied, by their indices among the streams.
#[derive(Clone, Copy, Debug)]
pub enum Pair {
    /// Both arrive term by term.
    Online(usize, usize),
    /// One series, squared. It is the only pair of its convolution.
    Square(usize),
    /// The first is there from the start, with at least `NEAR` terms or all that are asked for.
    Known(usize, usize),
}

/// A set of convolutions that advance together.
#[derive(Clone, Copy, Debug)]
pub struct Convolutions<'p> {
    /// The products that each convolution sums. They share its reduction and its inverse transforms.
    pub sums: &'p [&'p [Pair]],
    /// The streams that arrive term by term and are in some pair.
    pub online: &'p [usize],
    /// The streams that are there from the start and are in some pair.
    pub known: &'p [usize],
}

impl Pair {
    #[inline]
    pub(crate) const fn streams(self) -> [usize; 2] {
        let (Self::Online(a, b) | Self::Known(a, b) | Self::Square(a @ b)) = self;
        [a, b]
    }
}
