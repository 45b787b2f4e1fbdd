//! Linear combinations over an extension, by those of its base ring.

use super::Extension;
use crate::Error;
use crate::algebra::{FastPaths, Ring};
use crate::operations::{Mode, Term};
use crate::slices::view;
use arrayvec::ArrayVec;

/// The terms that the base ring is given at a time.
const BATCH: usize = 16;

/// The outputs that are taken apart at a time, so that their planes stay in the cache.
const CHUNK: usize = 512;

impl<R: Ring, const D: usize> Extension<R, D> {
    /// Whether `combine_planes` takes so many terms.
    pub(super) fn can_combine(terms: usize) -> bool {
        D * terms <= BATCH
    }

    /// Every weight is in the base ring, so the coordinates are combined where they lie.
    pub(super) fn combine_flat(
        &self,
        out: &mut [[R::Elem; D]],
        terms: &[Term<'_, [R::Elem; D]>],
        mut mode: Mode,
    ) {
        for terms in terms.chunks(BATCH) {
            let flat = terms.iter().map(|term| Term {
                weight: &term.weight[0],
                values: term.values.as_flattened(),
                start: term.start.saturating_mul(D as isize),
            });
            self.base.fast_paths().combine(
                out.as_flattened_mut(),
                &flat.collect::<ArrayVec<_, BATCH>>(),
                mode,
            );
            mode = mode.continued();
        }
    }

    /// Plane l of a term has its weight times `a^l`. If this fails, nothing has been done.
    pub(super) fn combine_planes(
        &self,
        out: &mut [[R::Elem; D]],
        terms: &[Term<'_, [R::Elem; D]>],
        mode: Mode,
    ) -> Result<(), Error> {
        let (base, room) = (&self.base, D * out.len().min(CHUNK));
        let multiples = |term: &Term<'_, [R::Elem; D]>| {
            core::iter::successors(Some(term.weight.clone()), |weight| {
                Some(self.times_generator(weight))
            })
            .take(D)
        };
        let weights: ArrayVec<[R::Elem; D], BATCH> = terms.iter().flat_map(multiples).collect();
        base.fast_paths().with_workspace(|workspace| {
            workspace.with(base, [terms.len() * room, room], |[inputs, outputs], _| {
                for (first, out) in (0..).step_by(CHUNK).zip(out.chunks_mut(CHUNK)) {
                    let mut planes = ArrayVec::<(&[R::Elem], isize), BATCH>::new();
                    for (term, inputs) in terms.iter().zip(inputs.chunks_mut(room)) {
                        let start = term.start.saturating_add(first);
                        let window = view(term.values, start.max(0) as usize, out.len());
                        self.gather(inputs, window);
                        let inputs = &*inputs;
                        planes.extend((0..D).map(|index| {
                            (view(inputs, index * window.len(), window.len()), start.min(0))
                        }));
                    }
                    for (index, plane) in outputs.chunks_mut(out.len()).take(D).enumerate() {
                        let weighted =
                            planes.iter().zip(&weights).map(|(&(values, start), weight)| Term {
                                weight: &weight[index],
                                values,
                                start,
                            });
                        base.fast_paths().combine(
                            plane,
                            &weighted.collect::<ArrayVec<_, BATCH>>(),
                            Mode::Set,
                        );
                    }
                    self.scatter(out, outputs, mode);
                }
                Ok(())
            })
        })
    }
}
