//! Quotient and square root of polynomials, with remainders. Both are series in 1/x.

use super::{WithKernel, input, output, sqrt, with_kernel};
use crate::steps::{Algebra, Divisor, trimmed};
use alloc::vec::Vec;
use polymul_core::__private::{Form, Mode, Product, Times, Transform, errors};
use polymul_core::{Error, Multiplier, Ring, Workspace, poly};

/// A result and its remainder.
type WithRemainder<E> = (Vec<E>, Vec<E>);

/// The quotient q and the remainder r of `a = q * b + r`, where r has a lower degree than `b`.
/// Neither has leading zeros, so the zero polynomial is empty.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::series::euclid as poly;
/// assert_eq!(poly::div_rem(&Zp::new(101)?, &[3, 2, 1], &[1, 1])?, (vec![1, 1], vec![2]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `b` is zero, or its leading coefficient is no unit.
pub fn div_rem<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<WithRemainder<R::Elem>, Error> {
    with_kernel(poly::Kernel).div_rem(ring, a, b)
}

/// The root s and the remainder r of `a = s^2 + r`, where r has a lower degree than s. Neither has
/// leading zeros, and s leads with the positive root, or with the smaller residue.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::series::euclid as poly;
/// assert_eq!(poly::sqrt_rem(&Zp::new(101)?, &[3, 2, 1])?, (vec![1, 1], vec![2]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// The degree of `a` is odd, its leading coefficient is not the square of a unit, or 2 is no unit.
pub fn sqrt_rem<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<WithRemainder<R::Elem>, Error> {
    with_kernel(poly::Kernel).sqrt_rem(ring, a)
}

impl<K: Multiplier> WithKernel<K> {
    /// `poly::div_rem` on this kernel.
    ///
    /// # Errors
    ///
    /// The same as there.
    pub fn div_rem<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Elem],
        b: &[R::Elem],
    ) -> Result<WithRemainder<R::Elem>, Error> {
        let (algebra, a, b) =
            (Algebra { ring, kernel: &self.0 }, input(ring, a, "a")?, input(ring, b, "b")?);
        let lead = Divisor::new(
            ring,
            b.last().ok_or(Error::DivisionByZero)?,
            &"the leading coefficient of the divisor",
        )?;
        let len = (a.len() + 1).saturating_sub(b.len());
        let quotient = output(ring, len, |quotient, workspace| {
            workspace.with(ring, [len, len.min(b.len())], |[top_a, top_b], workspace| {
                ring.reverse(top_a, &a);
                ring.reverse(top_b, &b);
                algebra
                    .divide(quotient, top_a, top_b, &lead, workspace)
                    .map(|()| quotient.reverse())
            })
        })?;
        let remainder = remainder(algebra, &a, Product::of(&quotient, &b, 0), b.len() - 1)?;
        Ok((quotient.into(), remainder))
    }

    /// `poly::sqrt_rem` on this kernel.
    ///
    /// # Errors
    ///
    /// The same as there.
    pub fn sqrt_rem<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Elem],
    ) -> Result<WithRemainder<R::Elem>, Error> {
        let (algebra, a) = (Algebra { ring, kernel: &self.0 }, input(ring, a, "a")?);
        let Some(degree) = a.len().checked_sub(1) else { return Ok((Vec::new(), Vec::new())) };
        if degree % 2 == 1 {
            return Err(errors::odd_degree(degree));
        }
        let root = output(ring, degree / 2 + 1, |root, workspace| {
            workspace.with(ring, [root.len()], |[top], workspace| {
                ring.reverse(top, &a);
                sqrt::from_lowest_term(algebra, root, top, "the leading coefficient", workspace)
                    .map(|()| root.reverse())
            })
        })?;
        let remainder = remainder(algebra, &a, Product::square(&root, 0), degree / 2)?;
        Ok((root.into(), remainder))
    }
}

/// `a` less a product, where that difference is known to have at most `len` terms.
///
/// The high terms of the product are thus known, and it is enough to compute it modulo `x^period - 1`.
/// A transform does that for a period of at least `len`. A scheme does it for half that period, and
/// a short product gives the lower half: 2/3 of a product with Karatsuba.
fn remainder<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    a: &[R::Elem],
    product: Product<'_, R::Elem>,
    len: usize,
) -> Result<Vec<R::Elem>, Error> {
    let (ring, thickness) = (algebra.ring, product.a.len().min(len));
    let mut remainder = output(ring, len, |out, workspace| {
        ring.update(out, a, Mode::Set);
        let transformed = K::ALLOWS_TRANSFORMS && thickness >= ring.thresholds().transform;
        if let Some(transform) = transformed
            .then(|| Transform::new(ring, len, 2 * len.next_power_of_two().max(128)))
            .flatten()
        {
            with_folded(
                ring,
                a,
                product,
                transform.plan.period(),
                workspace,
                |difference, product, workspace| {
                    workspace.with_lines([transform.plan.lines(); 2], |[left, right], _| {
                        transform.forward(left, product.a);
                        let times = if product.form == Form::Square {
                            Times::Itself
                        } else {
                            transform.forward(right, product.b);
                            Times::Other(&*right)
                        };
                        transform.backward(left, times, 0, &mut difference[..len], Mode::Sub);
                    });
                    out.clone_from_slice(&difference[..len]);
                },
            );
        } else if !ring.is_exact()
            || thickness < algebra.kernel.base_len(ring).saturating_mul(2).max(len / 2)
        {
            algebra.multiply(out, product, Mode::Sub, workspace);
        } else {
            let (low, high) = out.split_at_mut(len.div_ceil(2));
            algebra.multiply(low, product, Mode::Sub, workspace);
            with_folded(
                ring,
                a,
                product,
                low.len(),
                workspace,
                |difference, product, workspace| {
                    workspace.with(ring, [product.total()], |[whole], workspace| {
                        algebra.multiply(whole, product, Mode::Set, workspace);
                        fold(ring, difference, whole, Mode::Sub);
                    });
                    high.clone_from_slice(&difference[..high.len()]);
                    ring.update(high, low, Mode::Sub);
                },
            );
        }
        Ok(())
    })?
    .into_vec();
    remainder.truncate(trimmed(ring, &remainder).len());
    Ok(remainder)
}

/// Sets, adds or subtracts `values` modulo `x^out.len() - 1`.
fn fold<R: Ring>(ring: &R, out: &mut [R::Elem], values: &[R::Elem], mut mode: Mode) {
    for chunk in values.chunks(out.len()) {
        ring.update(out, chunk, mode);
        mode = mode.continued();
    }
}

/// Lends `body` the polynomial `a` and the factors of `product`, all modulo `x^period - 1`. None of
/// them is empty.
fn with_folded<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    product: Product<'_, R::Elem>,
    period: usize,
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(&mut [R::Elem], Product<'_, R::Elem>, &mut Workspace<R::Elem>),
) {
    workspace.with(
        ring,
        [period, period.min(product.a.len()), period.min(product.b.len())],
        |[folded, left, right], workspace| {
            fold(ring, folded, a, Mode::Set);
            fold(ring, left, product.a, Mode::Set);
            fold(ring, right, product.b, Mode::Set);
            body(folded, Product { a: left, b: right, ..product }, workspace);
        },
    );
}
