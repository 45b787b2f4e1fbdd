//! The degrees 0, 1, 2, ... as ring elements, and their inverses, for integration.

use super::divisor::Divisor;
use polymul_core::__private::{FastPaths, Progression, errors};
use polymul_core::{Error, Ring, Workspace};

/// Inverses are batched this many at a time: the batch stays in the cache, and a small
/// characteristic is found out early.
const BATCH: usize = 2048;

pub struct Degrees<'a, E> {
    pub values: &'a [E],
    /// Entry 0 is 0. `None` in a ring like the integers, which divides term by term.
    pub inverses: Option<&'a [E]>,
}

impl<E> Clone for Degrees<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Degrees<'_, E> {}

impl<E: Clone> Degrees<'_, E> {
    /// For the callers that never divide by a degree.
    pub const NONE: Self = Self { values: &[], inverses: None };

    /// Lends `body` the degrees below `len`.
    ///
    /// # Errors
    ///
    /// The ring cannot divide by one of them; or `body` fails.
    pub fn with<R: Ring<Elem = E>, T>(
        ring: &R,
        len: usize,
        workspace: &mut Workspace<E>,
        body: impl FnOnce(Degrees<'_, E>, &mut Workspace<E>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some([values, inverses]) = ring.fast_paths().degrees(len) {
            return body(Degrees { values, inverses: Some(inverses) }, workspace);
        }
        workspace.with(ring, [len, len], |[values, inverses], workspace| {
            let mut invertible = true;
            for (first, (values, inverses)) in
                (0..).step_by(BATCH).zip(values.chunks_mut(BATCH).zip(inverses.chunks_mut(BATCH)))
            {
                Self::fill(ring, values, first);
                if invertible {
                    inverses.clone_from_slice(values);
                    let skip = usize::from(first == 0);
                    if let Some(at) =
                        ring.fast_paths().invert_all(&mut inverses[skip..], workspace)?
                    {
                        let most = first + skip + at;
                        Divisor::try_new(ring, &values[skip + at])
                            .ok_or_else(|| errors::characteristic_too_small(len, most))?;
                        invertible = false;
                    }
                }
            }
            body(Degrees { values, inverses: invertible.then_some(inverses) }, workspace)
        })
    }

    /// Lends `body` some of the degrees below `len`, each list as if it were all.
    #[inline]
    pub fn with_only<R: Ring<Elem = E>, T, const N: usize>(
        self,
        ring: &R,
        progressions: [Progression; N],
        len: usize,
        workspace: &mut Workspace<E>,
        body: impl FnOnce([Degrees<'_, E>; N], &mut Workspace<E>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let is_all = progressions.iter().all(|own| own.period == 1);
        let lens = progressions
            .map(|own| if is_all { 0 } else { 2 * own.count_below(len.min(self.values.len())) });
        workspace.with(ring, lens, |tables, workspace| {
            let mut chosen = [self; N];
            for ((chosen, table), own) in
                chosen.iter_mut().zip(tables).zip(progressions).filter(|_| !is_all)
            {
                let (values, inverses) = table.split_at_mut(table.len() / 2);
                let inverses = self.inverses.map(|all| own.gather(inverses, all));
                *chosen = Degrees { values: own.gather(values, self.values), inverses };
            }
            body(chosen, workspace)
        })
    }

    /// Sets `out` to `first`, `first + 1`, ...
    pub fn fill<R: Ring<Elem = E>>(ring: &R, out: &mut [E], first: usize) {
        Self::fill_progression(ring, out, Progression { first, period: 1 });
    }

    pub fn fill_progression<R: Ring<Elem = E>>(ring: &R, out: &mut [E], degrees: Progression) {
        ring.fast_paths().fill_progression(
            out,
            &ring.int(degrees.first as i64),
            &ring.int(degrees.period as i64),
        );
    }

    #[inline(always)]
    pub fn divide<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        dividend: &E,
        index: usize,
    ) -> Result<E, Error> {
        match self.inverses {
            Some(inverses) => Ok(ring.mul(dividend, &inverses[index])),
            None => Divisor::exactly(ring, dividend, &self.values[index]),
        }
    }

    /// Divides `terms`, which start at degree `first >= 1`, by their degrees.
    pub fn divide_all<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        terms: &mut [E],
        first: usize,
    ) -> Result<(), Error> {
        if let Some(inverses) = self.inverses {
            ring.fast_paths().mul_each(terms, &inverses[first..]);
            return Ok(());
        }
        (first..).zip(terms).try_for_each(|(index, term)| {
            self.divide(ring, term, index).map(|quotient| *term = quotient)
        })
    }

    /// Sets `out` to `terms`, which start at degree `first`, times their degrees.
    pub fn times_degree<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        out: &mut [E],
        terms: &[E],
        first: usize,
    ) {
        out.clone_from_slice(terms);
        ring.fast_paths().mul_each(out, &self.values[first..]);
    }
}
