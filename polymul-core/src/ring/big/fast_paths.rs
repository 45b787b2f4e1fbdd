//! `BigZp`'s unreduced sums, thresholds and transform.

use super::limbs::Wide;
use super::{BigElem, BigZp};
use crate::Error;
use crate::algebra::with_kept_workspace;
use crate::algebra::{
    Elements, FastPaths, IntegersModulo, NttEmbedding, Ring, Thresholds, Unreduced, Workspace,
    scalar_loops,
};

pub struct OnLimbs<'a, const LIMBS: usize>(pub &'a BigZp<LIMBS>);

/// A sum of products of Montgomery forms has a factor R too many, so an element enters its high half.
#[inline(always)]
fn wide<const N: usize>(sum: &Unreduced<BigElem<N>>) -> Wide<N> {
    Wide { low: sum.low.0, high: sum.high.map_or([0; N], |high| high.0), top: sum.top }
}

#[inline(always)]
fn accumulate<const N: usize>(sum: &mut Unreduced<BigElem<N>>, addend: &Wide<N>) {
    let mut total = wide(sum);
    total.add(addend);
    *sum = Unreduced { low: BigElem(total.low), high: Some(BigElem(total.high)), top: total.top };
}

impl<'a, const LIMBS: usize> FastPaths<'a, BigZp<LIMBS>> for OnLimbs<'a, LIMBS> {
    #[inline(always)]
    fn ring(&self) -> &'a BigZp<LIMBS> {
        self.0
    }

    #[inline]
    fn thresholds(&self) -> Thresholds {
        self.0.thresholds
    }

    fn elements(&self) -> Elements {
        Elements::Residues
    }

    fn integers_modulo(&self) -> Option<&'a dyn IntegersModulo<BigElem<LIMBS>>> {
        Some(self.0)
    }

    fn embedding(&self) -> Option<&'a dyn NttEmbedding<BigElem<LIMBS>>> {
        self.0.conversion.is_some().then_some(self.0)
    }

    fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<BigElem<LIMBS>>) -> T) -> T {
        with_kept_workspace(body)
    }

    #[inline]
    fn start_sum(&self, value: BigElem<LIMBS>) -> Unreduced<BigElem<LIMBS>> {
        Unreduced { low: self.0.zero(), high: Some(value), top: 0 }
    }

    #[inline]
    fn add_to_sum(&self, sum: &mut Unreduced<BigElem<LIMBS>>, a: &BigElem<LIMBS>) {
        accumulate(sum, &Wide { low: [0; LIMBS], high: a.0, top: 0 });
    }

    #[inline]
    fn add_product(
        &self,
        sum: &mut Unreduced<BigElem<LIMBS>>,
        a: &BigElem<LIMBS>,
        b: &BigElem<LIMBS>,
    ) {
        accumulate(sum, &Wide::product(&a.0, &b.0));
    }

    #[inline]
    fn add_sum(&self, sum: &mut Unreduced<BigElem<LIMBS>>, other: &Unreduced<BigElem<LIMBS>>) {
        accumulate(sum, &wide(other));
    }

    #[inline]
    fn finish_sum(&self, sum: Unreduced<BigElem<LIMBS>>) -> BigElem<LIMBS> {
        BigElem(self.0.arithmetic.reduce(wide(&sum)))
    }

    fn invert_all(
        &self,
        values: &mut [BigElem<LIMBS>],
        workspace: &mut Workspace<BigElem<LIMBS>>,
    ) -> Result<Option<usize>, Error> {
        scalar_loops::invert_together(self.0, values, workspace)
    }
}
