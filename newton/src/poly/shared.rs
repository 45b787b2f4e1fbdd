//! Products among a few polynomials, each of which is transformed only once.

use polymul_core::__private::{
    FastPaths, Fastest, Line, Mode, Plan, ProductRange, Times, Transform,
};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// Without a transform, each product is an ordinary one.
pub struct Shared<'a, R: Ring> {
    ring: &'a R,
    transform: Option<Transform<'a, R::Elem>>,
}

/// A polynomial, with its spectrum if there is a transform.
pub struct Kept<'a, E> {
    pub terms: &'a [E],
    spectrum: &'a [Line],
}

impl<'a, E> Kept<'a, E> {
    fn plain(terms: &'a [E]) -> Self {
        Self { terms, spectrum: &[] }
    }
}

/// What the products look like.
#[derive(Clone, Copy)]
pub struct Shape {
    /// No operand is longer.
    pub len: usize,
    /// The length of the shorter operands.
    pub thickness: usize,
    pub usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// Only by `times`. That takes two transforms where a product has three.
    Singly,
    /// By `sum`, for two products at a time. That takes about one for each.
    InSums,
}

impl<'a, R: Ring> Shared<'a, R> {
    /// The products may wrap around, after `period` terms.
    pub fn cyclic(ring: &'a R, shape: Shape) -> Result<Self, Error> {
        Self::new(ring, shape, Transform::new)
    }

    /// No product has more than `shape.len` terms.
    pub fn whole(ring: &'a R, shape: Shape) -> Result<Self, Error> {
        Self::new(ring, shape, Transform::for_product)
    }

    fn new(
        ring: &'a R,
        Shape { len, thickness, usage }: Shape,
        make: impl Fn(&'a R, usize, usize) -> Result<Option<Transform<'a, R::Elem>>, Error>,
    ) -> Result<Self, Error> {
        let shortest =
            ring.fast_paths().thresholds().transform / if usage == Usage::Singly { 2 } else { 3 };
        if thickness < shortest.max(len / 32) {
            return Ok(Self { ring, transform: None });
        }
        let mut transform = make(ring, len, 2 * len.next_power_of_two().max(Plan::MIN_LEN))?;
        if let Some(Transform { plan, .. }) = transform.as_mut().filter(|_| usage == Usage::Singly)
        {
            *plan = plan.for_single_products();
        }
        Ok(Self { ring, transform })
    }

    pub fn period(&self) -> Option<usize> {
        self.transform.map(|transform| transform.plan.period())
    }

    /// Lends `body` the polynomials with their spectra.
    pub fn keep<T, const N: usize>(
        &self,
        polynomials: [&[R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce(&[Kept<'_, R::Elem>; N], &mut Workspace<R::Elem>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(transform) = self.transform else {
            return body(&polynomials.map(Kept::plain), workspace);
        };
        let lens =
            polynomials.map(|terms| if terms.is_empty() { 0 } else { transform.plan.lines() });
        workspace.with_lines(lens, |spectra, workspace| {
            let mut kept = polynomials.map(Kept::plain);
            for (kept, spectrum) in
                kept.iter_mut().zip(spectra).filter(|(own, _)| !own.terms.is_empty())
            {
                transform.forward(spectrum, kept.terms)?;
                kept.spectrum = spectrum;
            }
            body(&kept, workspace)
        })
    }

    /// The coefficients of `terms * kept` from degree `lo` on.
    pub fn times(
        &self,
        out: &mut [R::Elem],
        lo: usize,
        terms: &[R::Elem],
        kept: &Kept<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(transform) =
            self.transform.filter(|_| !terms.is_empty() && !kept.terms.is_empty())
        else {
            return Fastest.compute(
                self.ring,
                out,
                ProductRange::of(terms, kept.terms, lo),
                mode,
                workspace,
            );
        };
        workspace.with_lines([transform.plan.lines()], |[spectrum], _| {
            transform.forward(spectrum, terms)?;
            transform.backward(spectrum, Times::Other(kept.spectrum), lo, out, mode)
        })
    }

    /// Sets `out` to the coefficients of `left[0] * right[0] + left[1] * right[1]` from degree `lo` on.
    pub fn sum(
        &self,
        out: &mut [R::Elem],
        lo: usize,
        left: [&Kept<'_, R::Elem>; 2],
        right: [&Kept<'_, R::Elem>; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(transform) = self.transform.filter(|_| !out.is_empty()) else {
            for ((left, right), mode) in left.into_iter().zip(right).zip([Mode::Set, Mode::Add]) {
                Fastest.compute(
                    self.ring,
                    out,
                    ProductRange::of(left.terms, right.terms, lo),
                    mode,
                    workspace,
                )?;
            }
            return Ok(());
        };
        let pairs =
            left.into_iter().zip(right).map(|(left, right)| [left.spectrum, right.spectrum]);
        workspace.with_lines([transform.plan.lines()], |[total], _| {
            transform.plan.sum_products(
                total,
                pairs.filter(|pair| pair.iter().all(|own| !own.is_empty())),
                false,
            );
            transform.backward(total, Times::One, lo, out, Mode::Set)
        })
    }
}
