//! Products by Kronecker substitution in the inner variables, and by schoolbook in any outer ones.

use super::boxes::{Job, copy_box, span, volume};
use crate::Error;
use crate::algebra::{Ring, Workspace};
use crate::mul::{Fastest, Multiplier};
use crate::operations::{Mode, ProductRange};

/// The variables before `first` are the outer ones. `out` starts as zeros.
pub fn multiply<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    job: &Job<'_, R::Elem>,
    first: usize,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (packed, [a, b]) = (job.packed_from(first), &job.operands);
    let in_place = packed == job.shape;
    let lens = [
        span(&a.used, &packed),
        span(&b.used, &packed),
        if in_place { 0 } else { volume(&packed) },
    ];
    workspace.with(ring, lens, |[left, right, result], workspace| {
        a.spread(ring, left, &packed);
        b.spread(ring, right, &packed);
        let inner_lens = [a, b].map(|operand| span(&operand.used[first..], &packed[first..]));
        let outer = Outer { ring, job, packed: &packed, first, inner_lens };
        let mode = if first == 0 { Mode::Set } else { Mode::Add };
        if in_place {
            return outer.multiply(0, out, [left, right], mode, workspace);
        } else if mode == Mode::Add {
            result.fill(ring.zero());
        }
        outer.multiply(0, result, [left, right], mode, workspace)?;
        copy_box(ring, out, &job.shape, result, &packed, &job.reached);
        Ok(())
    })
}

struct Outer<'a, R: Ring> {
    ring: &'a R,
    job: &'a Job<'a, R::Elem>,
    packed: &'a [usize],
    first: usize,
    /// How many packed terms a coefficient of each operand has, as a polynomial in the outer variables.
    inner_lens: [usize; 2],
}

impl<R: Ring> Outer<'_, R> {
    /// Sums over the pairs of exponents of `variable` that stay within the result.
    fn multiply(
        &self,
        variable: usize,
        out: &mut [R::Elem],
        [a, b]: [&[R::Elem]; 2],
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        if variable == self.first {
            let product = ProductRange::of(&a[..self.inner_lens[0]], &b[..self.inner_lens[1]], 0);
            return Fastest.compute(self.ring, out, product, mode, workspace);
        }
        let stride = out.len() / self.packed[variable];
        let [rows, columns] = self.job.operands.each_ref().map(|operand| operand.used[variable]);
        for (row, a) in a.chunks(stride).take(rows).enumerate() {
            let pairs = b.chunks(stride).take(columns).zip(out[row * stride..].chunks_mut(stride));
            for (b, out) in pairs {
                self.multiply(variable + 1, out, [a, b], mode, workspace)?;
            }
        }
        Ok(())
    }
}
