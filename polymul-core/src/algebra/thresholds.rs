//! The lengths at which one algorithm takes over from another.

/// Each field is the smallest length that uses the algorithm; `usize::MAX` means never.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// Karatsuba, for plain and middle products.
    pub karatsuba: usize,
    /// Karatsuba, for short products and squares, whose base cases cost half as much.
    pub karatsuba_short: usize,
    /// Toom-3.
    pub toom: usize,
    /// The transform, for a plain product of two operands of this length.
    pub transform: usize,
    /// Newton's method under `Method::Auto`, for an equation with several products.
    pub newton: usize,
    /// The same for an equation of order 1 with a single product, where Newton's linear step is most of
    /// the work.
    pub newton_single: usize,
    /// The same where marches would find most of the terms.
    pub newton_marched: usize,
    /// Newton's method starts from at most this many terms, found one by one.
    pub newton_start: usize,
    /// No march finds more terms than this, so here 0 means never.
    pub march: usize,
    /// The same for an equation with several products. A doubling step needs only their upper halves.
    pub march_several: usize,
}

impl Thresholds {
    /// Only the methods whose sums do not cancel.
    pub const ACCURATE: Self = Self {
        karatsuba: usize::MAX,
        karatsuba_short: usize::MAX,
        toom: usize::MAX,
        transform: usize::MAX,
        newton: usize::MAX,
        newton_single: usize::MAX,
        newton_marched: usize::MAX,
        newton_start: 16,
        march: 0,
        march_several: 0,
    };

    /// For an exact ring of unknown cost, where a product is taken to cost a few additions. Newton's
    /// method is left out because it divides, and gains nothing without a transform.
    pub const SCALAR: Self = Self { karatsuba: 16, karatsuba_short: 32, ..Self::ACCURATE };

    /// From a row of the table.
    #[must_use]
    pub fn from_row(row: [usize; 10]) -> Self {
        let [
            karatsuba,
            karatsuba_short,
            toom,
            transform,
            newton,
            newton_single,
            newton_marched,
            newton_start,
            march,
            march_several,
        ] = row;
        Self {
            karatsuba,
            karatsuba_short,
            toom,
            transform,
            newton,
            newton_single,
            newton_marched,
            newton_start,
            march,
            march_several,
        }
    }

    /// The inverse of `from_row`.
    #[must_use]
    pub fn row(self) -> [usize; 10] {
        [
            self.karatsuba,
            self.karatsuba_short,
            self.toom,
            self.transform,
            self.newton,
            self.newton_single,
            self.newton_marched,
            self.newton_start,
            self.march,
            self.march_several,
        ]
    }

    /// Up to this length, marches find most of the terms of an equation with a single product.
    #[must_use]
    pub fn mostly_marched(longest_march: usize) -> usize {
        longest_march + longest_march / 2
    }
}
