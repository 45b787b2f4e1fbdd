//! Products over an extension, by those of its base ring.
//!
//! A *plane* is one coordinate of all the terms of a polynomial. A product has 2D - 1 planes until it is folded.

use super::Extension;
use crate::Error;
use crate::algebra::{Elements, FastPaths, Ring, Transform, Workspace, scalar_loops};
use crate::mul::{Fastest, Multiplier, Region};
use crate::ntt::{Plan, Times};
use crate::operations::{Form, Mode, ProductRange, Term};

/// Up to this degree the planes are multiplied in pairs, and above it packed into one product.
const MAX_PAIRED: usize = 3;

/// A product of up to this many pairs of terms is not worth taking apart.
const FEW_PAIRS: f64 = 12.0;

/// Longer planes are multiplied one pair at a time, which takes a fraction of the memory.
const MAX_SHARED: usize = 1 << 14;

/// Planes of one length, end to end.
#[derive(Clone, Copy)]
struct Planes<'a, E> {
    values: &'a [E],
    len: usize,
}

impl<'a, E> Planes<'a, E> {
    fn get(&self, index: usize) -> &'a [E] {
        &self.values[index * self.len..][..self.len]
    }
}

impl<R: Ring, const D: usize> Extension<R, D> {
    pub(super) fn multiply(
        &self,
        out: &mut [[R::Elem; D]],
        product: ProductRange<'_, [R::Elem; D]>,
        mode: Mode,
    ) -> Result<(), Error> {
        let Some(region) = Region::trim(self, out, product, mode) else { return Ok(()) };
        if region.area() <= FEW_PAIRS {
            scalar_loops::schoolbook(self, region.out, region.product, mode);
            return Ok(());
        }
        let (base, len) = (&self.base, region.out.len());
        base.fast_paths().with_workspace(|workspace| {
            workspace.with(base, [(2 * D - 1) * len], |[planes], workspace| {
                if const { D <= MAX_PAIRED } {
                    self.by_pairs(planes, len, region.product, workspace)?;
                } else {
                    self.by_kronecker(planes, len, region.product, workspace)?;
                }
                self.fold(planes, len);
                self.scatter(region.out, planes, mode);
                Ok(())
            })
        })
    }

    /// Sets `planes` to those of `elements`, in canonical form.
    pub(super) fn gather(&self, planes: &mut [R::Elem], elements: &[[R::Elem; D]]) {
        for index in 0..D {
            for (out, element) in planes[index * elements.len()..].iter_mut().zip(elements) {
                *out = self.base.canonical(&element[index]);
            }
        }
    }

    pub(super) fn scatter(&self, out: &mut [[R::Elem; D]], planes: &[R::Elem], mode: Mode) {
        let len = out.len();
        for index in 0..D {
            for (element, value) in out.iter_mut().zip(&planes[index * len..]) {
                scalar_loops::put(&self.base, &mut element[index], value.clone(), mode);
            }
        }
    }

    /// Reduces by the ring's polynomial, from the highest plane down.
    fn fold(&self, planes: &mut [R::Elem], len: usize) {
        for high in (D..2 * D - 1).rev() {
            let (lower, values) = planes[(high - D) * len..][..(D + 1) * len].split_at_mut(D * len);
            for (index, out) in
                lower.chunks_mut(len).enumerate().filter(|(index, _)| self.support[*index])
            {
                let term = Term { weight: &self.top_power[index], values, start: 0 };
                self.base.fast_paths().combine(out, &[term], Mode::Add);
            }
        }
    }

    fn by_pairs(
        &self,
        out: &mut [R::Elem],
        len: usize,
        product: ProductRange<'_, [R::Elem; D]>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (base, ProductRange { a, b, lo, form }) = (&self.base, product);
        let is_in_base =
            |terms: &[[R::Elem; D]]| terms.iter().all(|term| self.in_base(term).is_some());
        let used = [a, b].map(|terms| if is_in_base(terms) { 1 } else { D });
        out.fill(base.zero());
        workspace.with(base, [D * a.len(), D * b.len()], |[left, right], workspace| {
            self.gather(left, a);
            self.gather(right, b);
            let (left, right) =
                (Planes { values: &*left, len: a.len() }, Planes { values: &*right, len: b.len() });
            if used == [D; 2] && base.fast_paths().elements() != Elements::Numbers {
                if let Some(transform) = Self::shared_transform(base, product, len)? {
                    return Self::by_spectra(transform, out, [&left, &right], lo, form, workspace);
                }
                return Self::by_karatsuba(base, out, [&left, &right], lo, form, workspace);
            }
            for (i, j) in (0..used[0]).flat_map(|i| (0..used[1]).map(move |j| (i, j))) {
                let pair = ProductRange::of(left.get(i), right.get(j), lo);
                Fastest.compute(
                    base,
                    &mut out[(i + j) * len..][..len],
                    pair,
                    Mode::Add,
                    workspace,
                )?;
            }
            Ok(())
        })
    }

    /// A transform for all the planes, if the product is long and the range is at least about half of it.
    fn shared_transform<'a>(
        base: &'a R,
        product: ProductRange<'_, [R::Elem; D]>,
        len: usize,
    ) -> Result<Option<Transform<'a, R::Elem>>, Error> {
        let (thickness, total) = (product.a.len().min(len), product.total());
        let shortest = base.fast_paths().thresholds().transform / 4 * 3;
        // What wraps around must miss the range.
        let period =
            (product.lo + len).max(total - product.lo).max(Plan::MIN_LEN).next_power_of_two();
        let reach = period.min(total);
        let is_direct = |longest: usize| reach <= longest;
        let suits_prime = base
            .fast_paths()
            .embedding()
            .is_some_and(|own| own.longest_direct_period().is_none_or(is_direct));
        if thickness < shortest || 2 * reach > 5 * thickness || reach > MAX_SHARED || !suits_prime {
            return Ok(None);
        }
        Transform::for_product(base, reach, D * product.a.len())
    }

    /// Sets the product with one transform for each plane of the operands and of the result: 7 in degree 2, where
    /// Karatsuba's products take 9.
    fn by_spectra(
        transform: Transform<'_, R::Elem>,
        out: &mut [R::Elem],
        [left, right]: [&Planes<'_, R::Elem>; 2],
        lo: usize,
        form: Form,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (lines, len) = (transform.plan.lines(), out.len() / (2 * D - 1));
        let of_right = if form == Form::Square { 0 } else { D * lines };
        workspace.with_lines([D * lines, of_right, lines], |[lefts, rights, sum], _| {
            for (spectra, planes) in [(&mut *lefts, left), (&mut *rights, right)] {
                for (index, spectrum) in spectra.chunks_mut(lines).enumerate() {
                    transform.forward(spectrum, planes.get(index))?;
                }
            }
            let rights = if form == Form::Square { &*lefts } else { &*rights };
            for (plane, out) in out.chunks_mut(len).enumerate() {
                let pair = |i: usize| [&lefts[i * lines..], &rights[(plane - i) * lines..]];
                transform.plan.sum_products(
                    sum,
                    (plane.saturating_sub(D - 1)..D.min(plane + 1)).map(pair),
                    false,
                );
                transform.backward(sum, Times::One, lo, out, Mode::Set)?;
            }
            Ok(())
        })
    }

    /// Adds the product, with `a_i b_j + a_j b_i` as `(a_i + a_j) (b_i + b_j) - a_i b_i - a_j b_j`.
    fn by_karatsuba(
        base: &R,
        out: &mut [R::Elem],
        [left, right]: [&Planes<'_, R::Elem>; 2],
        lo: usize,
        form: Form,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (fast_paths, len) = (base.fast_paths(), out.len() / (2 * D - 1));
        workspace.with(
            base,
            [left.len, right.len, len],
            |[left_sum, right_sum, diagonal], workspace| {
                let mut multiply = |out: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem], mode| {
                    let b = if form == Form::Square { a } else { b };
                    Fastest.compute(base, out, ProductRange { a, b, lo, form }, mode, workspace)
                };
                for i in 0..D {
                    multiply(diagonal, left.get(i), right.get(i), Mode::Set)?;
                    for (j, out) in out[i * len..].chunks_mut(len).take(D).enumerate() {
                        fast_paths.update(
                            out,
                            diagonal,
                            if i == j { Mode::Add } else { Mode::Sub },
                        );
                        if j < i {
                            for (sum, planes) in [(&mut *left_sum, left), (&mut *right_sum, right)]
                            {
                                sum.clone_from_slice(planes.get(i));
                                fast_paths.update(sum, planes.get(j), Mode::Add);
                            }
                            multiply(out, left_sum, right_sum, Mode::Add)?;
                        }
                    }
                }
                Ok(())
            },
        )
    }

    /// Each term takes 2D - 1 places of a polynomial over the base ring.
    fn by_kronecker(
        &self,
        out: &mut [R::Elem],
        len: usize,
        product: ProductRange<'_, [R::Elem; D]>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (base, stride, ProductRange { a, b, lo, form }) = (&self.base, 2 * D - 1, product);
        let [left_len, right_len] = [a, b].map(|terms| (terms.len() - 1) * stride + D);
        workspace.with(
            base,
            [left_len, right_len, out.len()],
            |[left, right, packed], workspace| {
                for (places, terms) in [(&mut *left, a), (&mut *right, b)] {
                    for (places, term) in places.chunks_mut(stride).zip(terms) {
                        base.fast_paths().update(places, &self.canonical(term), Mode::Set);
                    }
                }
                let right = if form == Form::Square { &*left } else { &*right };
                let product = ProductRange { a: left, b: right, lo: lo * stride, form };
                Fastest.compute(base, packed, product, Mode::Set, workspace)?;
                for (index, plane) in out.chunks_mut(len).enumerate() {
                    plane
                        .iter_mut()
                        .zip(packed.chunks_mut(stride))
                        .for_each(|(out, term)| core::mem::swap(out, &mut term[index]));
                }
                Ok(())
            },
        )
    }
}
