//! An extension's loops over slices, which run on those of its base ring.

use super::Extension;
use crate::algebra::{Elements, FastPaths, Operands, Ring, Thresholds, Workspace, scalar_loops};
use crate::operations::{Mode, ProductRange, Term};
use crate::{Error, memory};

/// A shorter combination is not worth taking apart.
const SHORTEST_COMBINATION: usize = 8;

pub struct OnCoordinates<'a, R: Ring, const D: usize>(pub &'a Extension<R, D>);

impl<R: Ring, const D: usize> OnCoordinates<'_, R, D> {
    fn are_in_base<'e>(&self, mut values: impl Iterator<Item = &'e [R::Elem; D]>) -> bool
    where
        R::Elem: 'e,
    {
        values.all(|value| self.0.in_base(value).is_some())
    }
}

impl<'a, R: Ring, const D: usize> FastPaths<'a, Extension<R, D>> for OnCoordinates<'a, R, D> {
    const HAS_OWN_PRODUCT: bool = true;

    #[inline(always)]
    fn ring(&self) -> &'a Extension<R, D> {
        self.0
    }

    fn elements(&self) -> Elements {
        self.0.base.fast_paths().elements()
    }

    /// Over residues, a product on planes beats scalar arithmetic from a few terms on, so Newton's method pays early.
    fn thresholds(&self) -> Thresholds {
        let own = self.0.base.fast_paths().thresholds();
        match self.elements() {
            Elements::Residues => Thresholds {
                karatsuba: own.karatsuba.min(64),
                karatsuba_short: own.karatsuba_short.min(64),
                newton: own.newton.min(32),
                newton_single: own.newton_single.min(256),
                newton_start: own.newton_start.min(8),
                ..own
            },
            _ => own,
        }
    }

    fn product(
        &self,
        out: &mut [[R::Elem; D]],
        product: ProductRange<'_, [R::Elem; D]>,
        _: Operands,
        mode: Mode,
        _: &mut Workspace<[R::Elem; D]>,
    ) -> Result<(), Error> {
        self.0.multiply(out, product, mode)
    }

    #[cfg(feature = "bigint")]
    fn big_tower(&self) -> Option<impl crate::algebra::BigTower<[R::Elem; D]> + use<'a, R, D>> {
        let below = self.0.base.fast_paths().big_tower()?;
        Some(super::tower::Storey { below, top_power: &self.0.top_power })
    }

    fn is_canonical(&self, values: &[[R::Elem; D]]) -> bool {
        self.0.base.fast_paths().is_canonical(values.as_flattened())
    }

    fn update(&self, out: &mut [[R::Elem; D]], values: &[[R::Elem; D]], mode: Mode) {
        self.0.base.fast_paths().update(out.as_flattened_mut(), values.as_flattened(), mode);
    }

    fn combine(&self, out: &mut [[R::Elem; D]], terms: &[Term<'_, [R::Elem; D]>], mode: Mode) {
        if !terms.is_empty() && self.are_in_base(terms.iter().map(|term| term.weight)) {
            return self.0.combine_flat(out, terms, mode);
        }
        let suits_planes = self.elements() == Elements::Residues
            && out.len() >= SHORTEST_COMBINATION
            && Extension::<R, D>::can_combine(terms.len());
        if !suits_planes || self.0.combine_planes(out, terms, mode).is_err() {
            scalar_loops::combine(self.0, out, terms, mode);
        }
    }

    /// The factors are often degrees, or their inverses.
    fn mul_each(&self, out: &mut [[R::Elem; D]], factors: &[[R::Elem; D]]) {
        for (value, factor) in out.iter_mut().zip(factors) {
            *value = match self.0.in_base(factor) {
                Some(factor) => self.0.scale(value, factor),
                None => self.0.mul(value, factor),
            };
        }
    }

    fn invert_all(
        &self,
        values: &mut [[R::Elem; D]],
        workspace: &mut Workspace<[R::Elem; D]>,
    ) -> Result<Option<usize>, Error> {
        if self.are_in_base(values.iter()) {
            let (base, mut inverses) = (
                self.0.base.fast_paths(),
                memory::collect(values.iter().map(|value| value[0].clone()))?,
            );
            let no_unit =
                base.with_workspace(|workspace| base.invert_all(&mut inverses, workspace))?;
            values.iter_mut().zip(inverses).for_each(|(value, inverse)| value[0] = inverse);
            Ok(no_unit)
        } else if self.elements() == Elements::Residues {
            scalar_loops::invert_together(self.0, values, workspace)
        } else {
            Ok(scalar_loops::invert_each(self.0, values))
        }
    }
}
