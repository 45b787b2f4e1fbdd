//! Sums of products on the scalar multiplier, one result at a time: tiles would not fit its registers.

use super::base_cases::BaseCases;
use super::montgomery::Montgomery;
use super::strips::WordStrip;
use super::sweeps::{MAX_TERMS, WordTerm};
use crate::isa::Simd;
use crate::march::{BLOCK, March, Stage, Summand, Value};
use crate::operations::{Across, Form, Mode, ProductRange};
use crate::word::{Modulus, ThreeWords};
use arrayvec::ArrayVec;
use core::ops::Range;

/// Without `CARRY`, operands are at most 2^60, and a run of this many products fits in 128 bits.
const RUN: usize = 255;

/// The token only keeps each loop out of line.
#[derive(Clone, Copy)]
pub struct WholeWords<'a, S, const CARRY: bool>(pub S, pub &'a Montgomery);

/// The sum of `a[j] * b[j]`; with `OPPOSITE`, b runs from its end. The two are equally long.
#[inline(always)]
fn dot<const CARRY: bool, const OPPOSITE: bool>(mut a: &[u64], mut b: &[u64]) -> ThreeWords {
    let mut total = ThreeWords::default();
    while !CARRY && a.len() > RUN {
        let (own, rest) =
            if OPPOSITE { (&b[b.len() - RUN..], &b[..b.len() - RUN]) } else { b.split_at(RUN) };
        total = total.plus(short_dot::<CARRY, OPPOSITE>(&a[..RUN], own));
        (a, b) = (&a[RUN..], rest);
    }
    total.plus(short_dot::<CARRY, OPPOSITE>(a, b))
}

#[inline(always)]
fn short_dot<const CARRY: bool, const OPPOSITE: bool>(a: &[u64], b: &[u64]) -> ThreeWords {
    // Unrolled by hand, the carries would be gathered in a vector, at three times the cost.
    let mut total = ThreeWords::default();
    if OPPOSITE {
        a.iter().zip(b.iter().rev()).for_each(|(&a, &b)| total.add_product::<CARRY>(a, b));
    } else {
        a.iter().zip(b).for_each(|(&a, &b)| total.add_product::<CARRY>(a, b));
    }
    total
}

/// The terms of `a` that have a partner in `b` at this degree.
#[inline(always)]
fn rows_at(degree: usize, a: &[u64], b: &[u64]) -> Range<usize> {
    let end = a.len().min(degree + 1);
    (degree + 1).saturating_sub(b.len()).min(end)..end
}

/// Their partners.
#[inline(always)]
fn columns<'a>(degree: usize, rows: &Range<usize>, b: &'a [u64]) -> &'a [u64] {
    b.get(degree + 1 - rows.end..degree + 1 - rows.start).unwrap_or_default()
}

impl<S: Simd, const CARRY: bool> WholeWords<'_, S, CARRY> {
    #[inline(always)]
    fn coefficient<const SQUARE: bool>(
        ProductRange { a, b, form, .. }: ProductRange<'_, u64>,
        degree: usize,
    ) -> ThreeWords {
        let mut rows = rows_at(degree, a, b);
        if !SQUARE && form == Form::Reversed {
            return dot::<CARRY, false>(
                &a[a.len() - rows.end..a.len() - rows.start],
                columns(degree, &rows, b),
            );
        } else if SQUARE {
            rows.end = rows.end.min(degree.div_ceil(2)).max(rows.start);
        }
        let mut total = dot::<CARRY, true>(&a[rows.clone()], columns(degree, &rows, b));
        if SQUARE {
            total = total.plus(total);
            if let Some(&middle) = a.get(degree / 2).filter(|_| degree.is_multiple_of(2)) {
                total.add_product::<true>(middle, middle);
            }
        }
        total
    }

    /// Term `offset` of a stage's block.
    #[inline(always)]
    fn term_of(
        arena: &[u64],
        summands: &[Summand],
        value: &Value,
        start: usize,
        offset: usize,
    ) -> ThreeWords {
        let mut total = ThreeWords::default();
        match value {
            Value::Sum(own) => {
                for &Summand { weight, block, back } in &summands[own.clone()] {
                    let at = block.at(start) + offset;
                    if at - block.origin() >= back {
                        total.add_product::<true>(arena[weight], arena[at - back]);
                    }
                }
            }
            Value::Each([a, b]) => {
                total.add_product::<true>(arena[a.at(start) + offset], arena[b.at(start) + offset]);
            }
            _ => {
                for band in value.bands(start).into_iter().filter(|band| band.row_count > 0) {
                    let end = band.column_count - BLOCK + offset + 1;
                    let count = band.row_count.min(end);
                    let own = dot::<CARRY, true>(
                        &arena[band.rows..][..count],
                        &arena[band.columns + end - count..][..count],
                    );
                    total = total.plus(if band.is_doubled { own.plus(own) } else { own });
                }
            }
        }
        total
    }
}

impl<S: Simd, const CARRY: bool> BaseCases for WholeWords<'_, S, CARRY> {
    #[inline(always)]
    fn schoolbook<const SQUARE: bool>(
        self,
        out: &mut [u64],
        product: ProductRange<'_, u64>,
        mode: Mode,
    ) {
        self.0.enter(
            #[inline(always)]
            move || {
                for (degree, out) in (product.lo.min(product.total())..).zip(out) {
                    let total = Self::coefficient::<SQUARE>(product, degree);
                    self.1.update(out, total.residue(&self.1.modulus), mode);
                }
            },
        );
    }

    #[inline(always)]
    fn add_strips(self, out: &mut [u64], strips: &[WordStrip<'_>]) {
        self.0.enter(
            #[inline(always)]
            move || {
                for (at, out) in out.iter_mut().enumerate() {
                    let mut total = ThreeWords::from(*out);
                    for &WordStrip { a, b, lo, doubled } in strips {
                        let Some(degree) = at.checked_add_signed(lo) else { continue };
                        let own = Self::coefficient::<false>(ProductRange::of(a, b, 0), degree);
                        total = total.plus(if doubled { own.plus(own) } else { own });
                    }
                    *out = total.residue(&self.1.modulus);
                }
            },
        );
    }

    #[inline(always)]
    fn march(self, arena: &mut [u64], march: &March<'_>) {
        self.0.enter(
            #[inline(always)]
            move || {
                for start in march.terms.clone().step_by(BLOCK) {
                    for Stage { value, target, mode, copy } in march.stages {
                        for offset in 0..BLOCK {
                            let total = Self::term_of(arena, march.summands, value, start, offset);
                            let term = total.residue(&self.1.modulus);
                            self.1.update(&mut arena[target.at(start) + offset], term, *mode);
                            if let Some(copy) = copy {
                                arena[copy + offset] = term;
                            }
                        }
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn combine(self, out: &mut [u64], terms: &[WordTerm<'_>], mode: Mode) {
        self.0.enter(
            #[inline(always)]
            move || {
                let mut scaled = ArrayVec::<_, MAX_TERMS>::new();
                for &term in terms {
                    scaled.push(WordTerm {
                        weight: self.1.modulus.mul(term.weight, self.1.radix64.value),
                        ..term
                    });
                }
                for (at, out) in out.iter_mut().enumerate() {
                    let mut total = ThreeWords::default();
                    for term in &scaled {
                        if let Some(&value) = term.values.get(at.wrapping_add_signed(term.start)) {
                            total.add_product::<CARRY>(term.weight, value);
                        }
                    }
                    self.1.update(out, self.1.reduce_over_radix(total.top, total.low), mode);
                }
            },
        );
    }

    #[inline(always)]
    fn products_across(self, out: &mut [u64], across: &Across<'_, u64>, mode: Mode) {
        let &Across { a, b, width, out_stride, .. } = across;
        self.0.enter(
            #[inline(always)]
            move || {
                for (index, degree) in across.degrees.clone().enumerate() {
                    for (column, out) in out[index * out_stride..][..width].iter_mut().enumerate() {
                        let mut total = ThreeWords::default();
                        for row in across.rows_of_a(degree) {
                            total.add_product::<CARRY>(
                                a.values[row * a.stride + column],
                                b.values[(degree - row) * b.stride + column],
                            );
                        }
                        self.1.update(out, total.residue(&self.1.modulus), mode);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn mul_each(self, out: &mut [u64], factors: &[u64], _: bool) {
        self.0.enter(
            #[inline(always)]
            move || {
                out.iter_mut()
                    .zip(factors)
                    .for_each(|(value, &factor)| *value = self.1.modulus.mul(*value, factor));
            },
        );
    }

    #[inline(always)]
    fn times_counts(self, out: &mut [u64], values: &[u64], modulus: &Modulus) {
        for (count, (out, &value)) in (1..).zip(out.iter_mut().zip(values)) {
            *out = modulus.mul(count, value);
        }
    }
}
