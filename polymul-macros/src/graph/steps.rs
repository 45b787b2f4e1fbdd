//! One level of a product's recursion, as steps on named buffers.
//!
//! Lengths are symbolic: a level with operands of n terms cuts them into k pieces of h = ceil(n/k)
//! terms, of which the last ones may be shorter or empty.

use super::lower::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Plain,
    Square,
    Transposed,
    Short,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Length {
    /// As many terms as piece p of an operand.
    Piece(usize),
    /// As many as the product of two such pieces.
    Product(usize),
    /// As many as `j, j + k, j + 2k, ...` has below n.
    Decimated(usize),
    /// One more than `Decimated(j)`: such a product behind a leading zero.
    Delayed(usize),
    /// All that the place has.
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The first operand, from piece p on.
    A(usize),
    /// The second operand, from piece p on.
    B(usize),
    /// `pieces` pieces of the result, from piece `first` on.
    Out { first: usize, pieces: usize },
    /// A temporary, by its index in `Routine::buffers`.
    Buffer(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skip {
    Nothing,
    OneTerm,
    OnePiece,
}

/// Part of a place. It ends early where the place does, and reads as zero past its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    pub place: Place,
    pub skip: Skip,
    pub len: Length,
}

impl View {
    pub fn new(place: Place, len: Length) -> Self {
        Self { place, skip: Skip::Nothing, len }
    }
}

/// Where a pass finds an input of its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Read(usize),
    /// What one of the pass's own outputs held before.
    Overwritten(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pass {
    pub program: Program,
    /// For each input of the graph; `None` if the program never loads it.
    pub operands: Vec<Option<Operand>>,
    pub reads: Vec<View>,
    pub writes: Vec<View>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Pass(Pass),
    Recurse {
        variant: Variant,
        out: View,
        operands: Vec<View>,
    },
    /// Clears the term between a product of two full pieces and the end of its two-piece place.
    ClearGap {
        product: Place,
    },
    /// Sets the first term of a place to zero.
    ClearFirst(Place),
    Deinterleave {
        from: View,
        to: Vec<View>,
    },
    Interleave {
        from: Vec<View>,
        to: View,
    },
}

impl Step {
    pub fn reads(&self) -> Vec<View> {
        match self {
            Self::Pass(Pass { reads: views, .. })
            | Self::Recurse { operands: views, .. }
            | Self::Interleave { from: views, .. } => views.clone(),
            Self::Deinterleave { from, .. } => vec![*from],
            Self::ClearGap { .. } | Self::ClearFirst(_) => Vec::new(),
        }
    }

    pub fn writes(&self) -> Vec<View> {
        match self {
            Self::Pass(Pass { writes: views, .. }) | Self::Deinterleave { to: views, .. } => {
                views.clone()
            }
            Self::Recurse { out: view, .. } | Self::Interleave { to: view, .. } => vec![*view],
            Self::ClearGap { product: place } | Self::ClearFirst(place) => {
                vec![View::new(*place, Length::Rest)]
            }
        }
    }

    /// The places that the step touches, each once, in order.
    pub fn places(&self) -> Vec<Place> {
        let mut places: Vec<Place> =
            self.reads().iter().chain(&self.writes()).map(|view| view.place).collect();
        places.sort();
        places.dedup();
        places
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    pub variant: Variant,
    pub steps: Vec<Step>,
    /// The size of each temporary, in slots. A slot holds a piece and one more term.
    pub buffers: Vec<usize>,
}
