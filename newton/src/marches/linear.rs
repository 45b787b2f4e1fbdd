//! The marches for the linear equation `a * Dy + c * y = r` of `triangular/linear_ode.rs`.

use super::layout::Layout;
use crate::poly_ring::PolyRing;
use crate::scalars::Degrees;
use arrayvec::ArrayVec;
use polymul_core::__private::march::{BLOCK, Head, March, Place, Stage, Value};
use polymul_core::__private::view;
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The places of what gives a block of `y = k * D^-1 (w * r)`.
pub struct BlockSolver {
    k: usize,
    w: usize,
    degrees: usize,
    inverses: usize,
    product: usize,
    quotient: usize,
    /// The block of y.
    pub solution: usize,
}

impl BlockSolver {
    pub fn new(layout: &mut Layout) -> Self {
        let [k, w, product, quotient, solution] = [(); 5].map(|()| layout.block());
        Self {
            k,
            w,
            degrees: layout.series(),
            inverses: layout.series(),
            product,
            quotient,
            solution,
        }
    }

    /// The series y starts at index `first` of the degrees.
    pub fn load<E: Clone>(
        &self,
        arena: &mut [E],
        [k, w]: [&[E]; 2],
        degrees: Degrees<'_, E>,
        first: usize,
        len: usize,
    ) {
        Layout::load(arena, self.k, k, BLOCK);
        Layout::load(arena, self.w, w, BLOCK);
        Layout::load(arena, self.degrees, view(degrees.values, first, len), len);
        Layout::load(
            arena,
            self.inverses,
            view(degrees.inverses.unwrap_or_default(), first, len),
            len,
        );
    }

    /// The stages from the series r to the series y.
    pub fn stages(&self, residual: usize, y: usize) -> [Stage; 3] {
        let (product, quotient) = (Place::Fixed(self.product), Place::Fixed(self.quotient));
        let solution = Value::Head(Head { series: self.k, block: quotient });
        [
            Stage::set(
                product,
                Value::Head(Head { series: self.w, block: Place::Current(residual) }),
            ),
            Stage::set(quotient, Value::Each([product, Place::Current(self.inverses)])),
            Stage { copy: Some(self.solution), ..Stage::set(Place::Current(y), solution) },
        ]
    }

    /// The block of Dy, after those stages.
    pub fn derivative(&self) -> Value {
        Value::Each([Place::Fixed(self.solution), Place::Current(self.degrees)])
    }
}

/// The equation, from index `first` of its degrees on. From 0, its residual is zero and its solution is k.
pub struct LinearStretch<'a, E> {
    pub a: &'a [E],
    pub c: &'a [E],
    /// At least a block of each.
    pub k: &'a [E],
    pub dk: &'a [E],
    pub w: &'a [E],
    pub degrees: Degrees<'a, E>,
    pub first: usize,
    pub residual: &'a [E],
}

impl<R: Ring, K: Multiplier> PolyRing<'_, R, K> {
    pub fn march_linear(
        self,
        equation: &LinearStretch<'_, R::Elem>,
        [dy_out, y_out]: [&mut [R::Elem]; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let len = y_out.len();
        let mut layout = Layout::for_terms(len);
        let [a, c, residual, dy, y] = [(); 5].map(|()| layout.series());
        let solver = BlockSolver::new(&mut layout);
        let mut stages = ArrayVec::<_, 6>::new();
        for (known, short, long) in [(equation.a, a, dy), (equation.c, c, y)] {
            if known.len() > 1 {
                stages.push(Stage::subtract(
                    residual,
                    Value::Product { short, len: known.len(), long },
                ));
            }
        }
        stages.extend(solver.stages(residual, y));
        stages.push(Stage::set(Place::Current(dy), solver.derivative()));
        layout.with_arena(self.ring, workspace, |arena, _| {
            for (place, terms) in [(a, equation.a), (c, equation.c), (residual, equation.residual)]
            {
                Layout::load(arena, place, terms, len);
            }
            solver.load(arena, [equation.k, equation.w], equation.degrees, equation.first, len);
            let known = if equation.first == 0 { BLOCK } else { 0 };
            Layout::load(arena, dy, equation.dk, known);
            Layout::load(arena, y, equation.k, known);
            self.march(arena, &March { stages: &stages, summands: &[], terms: known..len });
            Layout::unload(arena, dy, dy_out);
            Layout::unload(arena, y, y_out);
            Ok(())
        })
    }
}
