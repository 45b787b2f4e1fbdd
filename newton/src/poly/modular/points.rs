//! Interpolation. An image shows that the points are apart, so a polynomial of its degree that has the values is the one.

use super::lifting::{Candidate, Polynomials, Task, solve};
use crate::poly::points::{evaluate, through_points};
use alloc::vec;
use alloc::vec::Vec;
use polymul_core::{Error, Ring, Workspace};

/// The two are equally long.
pub fn interpolate<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Vec<R::Elem>>, Error> {
    Ok(solve(ring, Interpolation, [points, values], workspace)?.and_then(|mut parts| parts.pop()))
}

#[derive(Clone, Copy)]
struct Interpolation;

impl Task for Interpolation {
    const NAME: &'static str = "the polynomial through these points";
    const RESULTS: usize = 1;

    fn parts<S: Ring>(
        self,
        ring: &S,
        [points, values]: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error> {
        Ok(vec![through_points(ring, points, values, workspace)?])
    }

    fn is_proved<R: Ring>(
        self,
        ring: &R,
        [points, values]: [&[R::Elem]; 2],
        Candidate { numerators, denominator }: &Candidate<R::Elem>,
        _: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let has_value =
            |(point, value)| evaluate(ring, &numerators[0], point) == ring.mul(value, denominator);
        Ok(points.iter().zip(values).all(has_value))
    }
}
