//! A march: the same few stages for each block of terms in turn, all in one call of a kernel.
//!
//! A short series spends its time on entering kernels and on the ragged ends of slices, and not on its products. So
//! the series of a march lie in one arena of words, in whole blocks, and are named by where they start. The terms that
//! have not been found yet are zeros.

use crate::operations::Mode;
use core::ops::Range;

/// The terms that each pass of the stages finds.
pub const BLOCK: usize = 16;

/// No march has more summands.
pub const MAX_SUMMANDS: usize = 64;

/// A block of the arena.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// The same for each pass.
    Fixed(usize),
    /// The current block of the series that starts here.
    Current(usize),
}

impl Place {
    /// Where the series or the fixed block starts.
    #[inline(always)]
    pub(crate) fn origin(self) -> usize {
        let (Self::Fixed(origin) | Self::Current(origin)) = self;
        origin
    }

    /// The block's first word, in the pass from term `start` on.
    #[inline(always)]
    pub(crate) fn at(self, start: usize) -> usize {
        match self {
            Self::Fixed(at) => at,
            Self::Current(series) => series + start,
        }
    }
}

/// The short product of a series' first block and another block.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    /// The series.
    pub series: usize,
    /// The other block.
    pub block: Place,
}

/// A block's terms from `back` places earlier, times a word of the arena. Those before its origin are zeros.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// The word.
    pub weight: usize,
    /// The block.
    pub block: Place,
    /// See the type.
    pub back: usize,
}

/// A block of terms.
#[derive(Clone, Debug)]
pub enum Value {
    /// The current block of a product.
    Product {
        /// One factor.
        short: usize,
        /// It has no more terms than this.
        len: usize,
        /// The other.
        long: usize,
    },
    /// The current block of a square.
    Square(usize),
    /// See the type.
    Head(Head),
    /// Twice that.
    TwiceHead(Head),
    /// The sum of two.
    Heads([Head; 2]),
    /// The sum of these of the march's summands.
    Sum(Range<usize>),
    /// The products of two blocks, term by term.
    Each([Place; 2]),
}

/// One value, and where it goes.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The value.
    pub value: Value,
    /// The block that it sets, or is added to or subtracted from.
    pub target: Place,
    /// Which of those.
    pub mode: Mode,
    /// A fixed block that it sets as well, unless it is a product or a square.
    pub copy: Option<usize>,
}

impl Stage {
    /// A stage that only sets `target`.
    #[inline]
    #[must_use]
    pub fn set(target: Place, value: Value) -> Self {
        Self { value, target, mode: Mode::Set, copy: None }
    }

    /// A stage that subtracts from the current block of a series.
    #[inline]
    #[must_use]
    pub fn subtract(series: usize, value: Value) -> Self {
        Self { value, target: Place::Current(series), mode: Mode::Sub, copy: None }
    }
}

/// See the module.
#[derive(Clone, Debug)]
pub struct March<'a> {
    /// In their order.
    pub stages: &'a [Stage],
    /// What their sums refer to.
    pub summands: &'a [Summand],
    /// The terms to find, from a multiple of `BLOCK` on.
    pub terms: Range<usize>,
}

/// The last block of a short product, on which all the products of a march come down.
#[derive(Clone, Copy, Default)]
pub(crate) struct Band {
    pub rows: usize,
    pub row_count: usize,
    pub columns: usize,
    /// The end of the block. Both counts are multiples of half a block.
    pub column_count: usize,
    pub is_doubled: bool,
}

impl Value {
    /// The bands whose sum is a product's value, in the pass from term `start` on. Only the first can
    /// be long or doubled, and any that is not needed has no rows.
    #[inline(always)]
    pub(crate) fn bands(&self, start: usize) -> [Band; 2] {
        let short_product = |rows: usize, columns: usize, len: usize| Band {
            rows,
            row_count: len,
            columns,
            column_count: len,
            is_doubled: false,
        };
        let of_head = |head: Head| short_product(head.series, head.block.at(start), BLOCK);
        match *self {
            Self::Product { short, len, long } => {
                let row_count = len.min(start + BLOCK).next_multiple_of(BLOCK / 2);
                [Band { row_count, ..short_product(short, long, start + BLOCK) }, Band::default()]
            }
            // A term below `half` meets only later ones, so its pairs come twice. The rest is a small triangle.
            Self::Square(series) => {
                let (half, middle) = (start / 2, series + start / 2);
                let early = short_product(series, middle, half + BLOCK);
                [
                    Band { row_count: half, is_doubled: true, ..early },
                    short_product(middle, middle, BLOCK),
                ]
            }
            Self::Head(head) => [of_head(head), Band::default()],
            Self::TwiceHead(head) => [Band { is_doubled: true, ..of_head(head) }, Band::default()],
            Self::Heads([first, second]) => [of_head(first), of_head(second)],
            Self::Sum(_) | Self::Each(_) => [Band::default(); 2],
        }
    }
}
