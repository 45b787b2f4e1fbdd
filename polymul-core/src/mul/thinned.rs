//! Products of operands that are `x^s` times a polynomial in `x^k`.

use super::region::Region;
use crate::Error;
use crate::algebra::{NO_CLASS, PeriodSearch, Progression, Ring, Workspace, scalar_loops};
use crate::operations::{Mode, ProductRange};

/// A thinner region is not looked at: copying its terms would cost what it saves.
const LEAST_THICKNESS: usize = 48;

/// False for nearly all operands, at the cost of a few comparisons.
#[inline(always)]
pub fn may_apply<R: Ring>(ring: &R, region: &Region<'_, R::Elem>) -> bool {
    let has_gap = |terms: &[R::Elem]| {
        ring.is_zero(&terms[terms.len() / 2]) || ring.is_zero(&terms[terms.len() / 2 - 1])
    };
    // In floats, a zero times an infinity must not be passed over.
    region.thickness() >= LEAST_THICKNESS
        && ring.is_exact()
        && has_gap(region.product.a)
        && has_gap(region.product.b)
}

/// The degrees of the two operands' terms, if they share a period above 1.
#[inline]
pub fn progressions<R: Ring>(ring: &R, region: &Region<'_, R::Elem>) -> Option<[Progression; 2]> {
    if !may_apply(ring, region) {
        return None;
    }
    let product = region.product;
    let (mut search, mut classes) = (PeriodSearch::default(), [NO_CLASS; 2]);
    // The first terms of either operand nearly always decide.
    for len in [4, usize::MAX] {
        for (class, terms) in classes.iter_mut().zip([product.a, product.b]) {
            search.admit_terms(ring, class, &terms[..len.min(terms.len())], 0);
            if search.has_failed() {
                return None;
            }
        }
    }
    let period = search.period(product.total())?;
    Some(classes.map(|class| Progression::of_class(class, period)))
}

/// Has `multiply` set the product of the operands without their zeros.
pub fn multiply<R: Ring>(
    ring: &R,
    region: Region<'_, R::Elem>,
    [of_a, of_b]: [Progression; 2],
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
    multiply: impl FnOnce(
        &mut [R::Elem],
        ProductRange<'_, R::Elem>,
        &mut Workspace<R::Elem>,
    ) -> Result<(), Error>,
) -> Result<(), Error> {
    let (ProductRange { a, b, lo, form }, is_square) = (region.product, region.is_square());
    let degrees = Progression { first: of_a.first + of_b.first, ..of_a };
    let wanted = degrees.count_below(lo)..degrees.count_below(region.hi());
    let lens = [
        of_a.count_below(a.len()),
        if is_square { 0 } else { of_b.count_below(b.len()) },
        wanted.len(),
    ];
    workspace.with(ring, lens, |[left, right, terms], workspace| {
        let a = of_a.gather(left, a);
        let b = if is_square { a } else { of_b.gather(right, b) };
        multiply(terms, ProductRange { a, b, lo: wanted.start, form }, workspace)?;
        let places =
            Progression { first: degrees.first + wanted.start * degrees.period - lo, ..degrees };
        if mode == Mode::Set {
            places.scatter(ring, region.out, terms);
            return Ok(());
        }
        for (out, term) in
            region.out.iter_mut().skip(places.first).step_by(places.period).zip(terms)
        {
            scalar_loops::put(ring, out, term.clone(), mode);
        }
        Ok(())
    })
}
