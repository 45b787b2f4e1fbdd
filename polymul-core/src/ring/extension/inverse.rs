//! Division in an extension of any ring.

use super::{Extension, is_finite};
use crate::algebra::{Ring, Sum};
use alloc::vec::Vec;
use core::array::from_fn;
use core::mem::swap;

/// An element times `cofactor` is `norm`, which divides zero only if the element does.
struct Rationalized<E, const D: usize> {
    cofactor: [E; D],
    norm: E,
}

impl<R: Ring, const D: usize> Extension<R, D> {
    /// The one q with `q * b = a`.
    pub(super) fn quotient(&self, a: &[R::Elem; D], b: &[R::Elem; D]) -> Option<[R::Elem; D]> {
        let (base, b) = (&self.base, self.canonical(b));
        if let Some(divisor) = self.in_base(&b) {
            return self.over_base(a, divisor);
        }
        let Rationalized { cofactor, norm } = if D == 2 {
            self.by_conjugate(&b)
        } else {
            self.by_euclid(&b).unwrap_or_else(|| self.by_characteristic_polynomial(&b))
        };
        self.over_base(&self.mul(a, &cofactor), &norm).filter(|_| is_finite(base, &norm))
    }

    fn over_base(&self, a: &[R::Elem; D], divisor: &R::Elem) -> Option<[R::Elem; D]> {
        if let Some(inverse) = self.base.inv(divisor) {
            return Some(self.scale(a, &inverse));
        }
        let mut quotient = self.zero();
        for (out, value) in quotient.iter_mut().zip(a) {
            *out = self.base.div(value, divisor)?;
        }
        Some(quotient)
    }

    /// In degree 2, the trace less the element.
    fn by_conjugate(&self, b: &[R::Elem; D]) -> Rationalized<R::Elem, D> {
        let trace = self.base.add(&b[0], &self.times_generator(b)[D - 1]);
        let cofactor = self.sub(&self.embed(&trace), b);
        Rationalized { norm: self.mul(b, &cofactor)[0].clone(), cofactor }
    }

    /// `None` if a leading coefficient is no unit, or the arithmetic rounds.
    fn by_euclid(&self, b: &[R::Elem; D]) -> Option<Rationalized<R::Elem, D>> {
        let base = Some(&self.base).filter(|base| base.is_exact())?;
        let trim =
            |terms: &mut Vec<R::Elem>| while terms.pop_if(|last| base.is_zero(last)).is_some() {};
        // Modulo the ring's polynomial, each remainder is b times its cofactor.
        let mut older: Vec<_> =
            self.top_power.iter().map(|value| base.neg(value)).chain([base.one()]).collect();
        let (mut newer, mut older_cofactor, mut cofactor) = (b.to_vec(), self.zero(), self.one());
        trim(&mut newer);
        while newer.len() > 1 {
            let inverse = base.inv(newer.last()?)?;
            while let Some(shift) = older.len().checked_sub(newer.len()) {
                let factor = base.mul(older.last()?, &inverse);
                let remainders = older[shift..].iter_mut().zip(&newer);
                for (out, value) in
                    remainders.chain(older_cofactor[shift..].iter_mut().zip(&cofactor))
                {
                    *out = base.sub(out, &base.mul(&factor, value));
                }
                older.pop();
                trim(&mut older);
            }
            swap(&mut older, &mut newer);
            swap(&mut older_cofactor, &mut cofactor);
        }
        Some(Rationalized { cofactor, norm: newer.pop().unwrap_or_else(|| base.zero()) })
    }

    /// By Cayley and Hamilton, the element is a root of the characteristic polynomial of its products.
    fn by_characteristic_polynomial(&self, b: &[R::Elem; D]) -> Rationalized<R::Elem, D> {
        let rows = core::iter::successors(Some(b.clone()), |row| Some(self.times_generator(row)));
        let coefficients = characteristic_polynomial(&self.base, &rows.take(D).collect::<Vec<_>>());
        let horner = |sum, coefficient| self.add(&self.mul(&sum, b), &self.embed(coefficient));
        Rationalized {
            cofactor: coefficients[..D].iter().fold(self.zero(), horner),
            norm: self.base.neg(&coefficients[D]),
        }
    }
}

/// From the leading 1 down, by Berkowitz's algorithm, which never divides. It goes through the leading minors.
fn characteristic_polynomial<R: Ring, const D: usize>(
    ring: &R,
    rows: &[[R::Elem; D]],
) -> Vec<R::Elem> {
    let mut coefficients = alloc::vec![ring.one()];
    for size in 0..D {
        let mut column: [R::Elem; D] = from_fn(|row| rows[row][size].clone());
        let mut series = alloc::vec![ring.one(), ring.neg(&rows[size][size])];
        for _ in 0..size {
            series.push(ring.neg(&dot(ring, rows[size][..size].iter(), column.iter())));
            column = from_fn(|row| dot(ring, rows[row][..size].iter(), column.iter()));
        }
        let convolved = |degree| dot(ring, coefficients.iter(), series[..=degree].iter().rev());
        coefficients = (0..size + 2).map(convolved).collect();
    }
    coefficients
}

fn dot<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    left: impl Iterator<Item = &'a R::Elem>,
    right: impl Iterator<Item = &'a R::Elem>,
) -> R::Elem {
    let mut sum = Sum::new(ring);
    left.zip(right).for_each(|(left, right)| sum.add_product(left, right));
    sum.finish()
}
