//! Truncated products with no padding between the variables.
//!
//! Multiplied as flat arrays, two terms whose exponents overflow a variable carry into the one before it.
//! Give the term at index i the grade `sum(i / size)`, over the sizes of the boxes that can overflow. Then
//! the grade of a product's index exceeds the sum of its factors' grades by the number of carries. With k
//! more than the most carries, it is enough to keep the grades apart modulo k: 3k transforms of twice the
//! result's length, in place of three that are longer by a factor of up to 2 for each variable.

use super::boxes::{Job, Lens, copy_box, volume};
use crate::algebra::{Ring, Transform, Workspace};
use crate::isa::Line;
use crate::ntt::{Plan, Times};
use crate::operations::Mode;
use crate::{Error, memory};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The sizes of the boxes, from a variable on, whose first variable can overflow.
pub fn overflowing_sizes<E>(job: &Job<'_, E>) -> Lens {
    let overflows = (1..job.shape.len()).filter(|&at| job.whole[at] > job.reached[at]);
    overflows.map(|at| volume(&job.reached[at..])).collect()
}

/// The grade of each index, modulo `sizes.len() + 1`. Each size divides those before it.
fn grades(len: usize, sizes: &[usize]) -> Result<Vec<u8>, Error> {
    let mut grade = 0;
    memory::collect((0..len).map(|index| {
        let carries = sizes.iter().rev().take_while(|&&size| index > 0 && index % size == 0);
        grade = (grade + carries.count()) % (sizes.len() + 1);
        grade as u8
    }))
}

/// Returns false, with nothing done, if the ring has no transform of this length.
pub fn multiply<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    job: &Job<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let (len, sizes) = (volume(&job.reached), overflowing_sizes(job));
    let Some(transform) = Transform::for_product(ring, 2 * len - 1, len)? else { return Ok(false) };
    let graded = Graded { ring, grades: &grades(len, &sizes)?, count: sizes.len() + 1 };
    workspace.with(ring, [len; 3], |[left, right, part], workspace| {
        job.operands[0].spread(ring, left, &job.reached);
        job.operands[1].spread(ring, right, &job.reached);
        let group = transform.group_lines();
        let list = graded.count * Plan::list_stride(group);
        let lens = [transform.plan.lines(), list, list, graded.count * Plan::TILE];
        workspace.with_lines(lens, |[result, lefts, rights, tiles], _| {
            for (transform, result) in transform.groups().zip(result.chunks_mut(group)) {
                graded.forward(transform, lefts, left, part)?;
                graded.forward(transform, rights, right, part)?;
                transform.plan.convolve_spectra(lefts, rights, tiles);
                graded.backward(&transform.plan, result, lefts)?;
            }
            transform.export(result, 0, part, Mode::Set);
            copy_box(ring, out, &job.shape, part, &job.reached, &job.reached);
            Ok(true)
        })
    })
}

struct Graded<'a, R> {
    ring: &'a R,
    grades: &'a [u8],
    count: usize,
}

impl<R: Ring> Graded<'_, R> {
    /// One spectrum for the terms of each grade.
    fn forward(
        &self,
        transform: Transform<'_, R::Elem>,
        spectra: &mut [Line],
        terms: &[R::Elem],
        part: &mut [R::Elem],
    ) -> Result<(), Error> {
        let zero = self.ring.zero();
        for (wanted, spectrum) in
            (0..).zip(spectra.chunks_mut(Plan::list_stride(transform.plan.lines())))
        {
            for ((part, term), &grade) in part.iter_mut().zip(terms).zip(self.grades) {
                *part = select_unpredictable(grade == wanted, term.clone(), zero.clone());
            }
            transform.forward(spectrum, part)?;
        }
        Ok(())
    }

    /// Gives each coefficient of `result` the products whose grades add up to its own.
    fn backward(
        &self,
        plan: &Plan<'_>,
        result: &mut [Line],
        products: &mut [Line],
    ) -> Result<(), Error> {
        for (grade, product) in (0..).zip(products.chunks_mut(Plan::list_stride(plan.lines()))) {
            plan.inverse(product, Times::One, 0..self.grades.len())?;
            plan.copy_where(result, product, self.grades, grade);
        }
        Ok(())
    }
}
