//! The memory of one expansion: the time, the slope, a spare place, the scalars, and then the terms. Those have a
//! row for each degree and a column for each series. Row 0 of the first columns is the state.

/// The time of the expansion.
pub const TIME: usize = 0;
/// In an equation with branches, a number whose sign tells them apart.
pub const SLOPE: usize = 1;
/// Takes a result that nothing reads.
pub const SPARE: usize = 2;
pub const SCALARS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The columns that a step carries forward.
    pub width: usize,
    /// The columns from here to `series` are even roots, which must stay positive.
    pub roots: usize,
    /// The column of the first series argument.
    pub series: usize,
    pub columns: usize,
    /// Where the terms start.
    pub terms: usize,
    /// The rows past the order that an expansion takes.
    pub extra_rows: usize,
    /// Whether the equation is not linear in its highest derivatives, so that a step must keep to one branch.
    pub has_branches: bool,
}

impl Layout {
    #[inline(always)]
    pub const fn term(&self, degree: usize, column: usize) -> usize {
        self.terms + degree * self.columns + column
    }

    #[inline(always)]
    pub const fn len(&self, order: usize) -> usize {
        self.term(order + self.extra_rows + 1, 0)
    }
}
