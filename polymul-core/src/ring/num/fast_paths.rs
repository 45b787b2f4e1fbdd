//! What `NumRing` does for the number types that it recognises.

#[cfg(feature = "bigint")]
use super::big;
use super::{NumRing, Number, fixed_width};
use crate::algebra::{Elements, FastPaths, Widening};
#[cfg(feature = "bigint")]
use crate::{
    Error,
    algebra::{BigNumbers, Operands, Workspace},
    mul::{Region, choose_and_multiply, thinned},
    operations::{Mode, ProductRange},
};
use core::mem::needs_drop;

pub struct OnNumbers<'a, T>(pub &'a NumRing<T>);

/// The big types allocate and the fixed-width ones do not, so a constant test spares each kind the
/// compilation of the other's code.
impl<'a, T: Number> FastPaths<'a, NumRing<T>> for OnNumbers<'a, T> {
    const HAS_OWN_PRODUCT: bool = cfg!(feature = "bigint") && needs_drop::<T>();

    fn ring(&self) -> &'a NumRing<T> {
        self.0
    }

    fn elements(&self) -> Elements {
        Elements::Numbers
    }

    #[cfg(feature = "bigint")]
    fn product(
        &self,
        out: &mut [T],
        product: ProductRange<'_, T>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<T>,
    ) -> Result<(), Error> {
        let Some(multiply) = big::product() else {
            return choose_and_multiply(self.0, out, product, operands, mode, workspace);
        };
        let dense = |out: &mut [T], product: ProductRange<'_, T>, mode| {
            let region = Region::trim(self.0, out, product, mode);
            region.map_or(Ok(()), |region| multiply(region.out, region.product, mode))
        };
        let Some(region) = Region::trim(self.0, out, product, mode) else { return Ok(()) };
        match thinned::progressions(self.0, &region) {
            Some(progressions) => thinned::multiply(
                self.0,
                region,
                progressions,
                mode,
                workspace,
                |out, product, _| dense(out, product, Mode::Set),
            ),
            None => multiply(region.out, region.product, mode),
        }
    }

    fn if_fixed_width<U>(&self, body: impl FnOnce(Widening<T>) -> U) -> Option<U> {
        if const { needs_drop::<T>() } { None } else { fixed_width::widening().map(body) }
    }

    #[cfg(feature = "bigint")]
    fn if_big<U>(&self, body: impl FnOnce(BigNumbers<T>) -> U) -> Option<U> {
        if const { needs_drop::<T>() } { big::big_numbers().map(body) } else { None }
    }
}
