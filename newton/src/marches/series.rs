//! The marches for a quotient, a square root, and a sine with its cosine.

use super::layout::Layout;
use crate::poly_ring::PolyRing;
use crate::scalars::Degrees;
use polymul_core::__private::march::{BLOCK, Head, March, Place, Stage, Value};
use polymul_core::__private::{FastPaths, Mode};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The stages that take `product` from the residual, and divide what is left by a series whose inverse is given.
fn subtract_and_divide(residual: usize, product: Value, inverse: usize, out: usize) -> [Stage; 2] {
    let quotient = Value::Head(Head { series: inverse, block: Place::Current(residual) });
    [Stage::subtract(residual, product), Stage::set(Place::Current(out), quotient)]
}

impl<R: Ring, K: Multiplier> PolyRing<'_, R, K> {
    /// `out = a / b`, given a block of `1 / b`.
    pub fn march_quotient(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        inverse_of_b: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let len = out.len();
        let mut layout = Layout::for_terms(len);
        let ([residual, divisor, quotient], inverse) =
            ([(); 3].map(|()| layout.series()), layout.block());
        let product = Value::Product { short: divisor, len: b.len(), long: quotient };
        let stages = subtract_and_divide(residual, product, inverse, quotient);
        layout.with_arena(self.ring, workspace, |arena, _| {
            Layout::load(arena, residual, a, len);
            Layout::load(arena, divisor, b, len);
            Layout::load(arena, inverse, inverse_of_b, BLOCK);
            self.march(arena, &March { stages: &stages, summands: &[], terms: 0..len });
            Layout::unload(arena, quotient, out);
            Ok(())
        })
    }

    /// Completes the square root of `a` from its first block, given a block of the inverse of twice that.
    pub fn march_root(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        inverse_of_twice: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let len = out.len();
        let mut layout = Layout::for_terms(len);
        let ([residual, root], inverse) = ([(); 2].map(|()| layout.series()), layout.block());
        let stages = subtract_and_divide(residual, Value::Square(root), inverse, root);
        layout.with_arena(self.ring, workspace, |arena, _| {
            Layout::load(arena, residual, a, len);
            Layout::load(arena, root, out, BLOCK);
            Layout::load(arena, inverse, inverse_of_twice, BLOCK);
            self.march(arena, &March { stages: &stages, summands: &[], terms: BLOCK..len });
            Layout::unload(arena, root, out);
            Ok(())
        })
    }

    /// Completes the sine and the cosine of a series from their first blocks, given its derivative `rate`.
    ///
    /// This is the linear equation for `z = cos + i sin`, whose k is z and whose w is z's conjugate.
    pub fn march_rotation(
        self,
        [sine_out, cosine_out]: [&mut [R::Elem]; 2],
        rate: &[R::Elem],
        degrees: Degrees<'_, R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let len = sine_out.len();
        let mut layout = Layout::for_terms(len);
        let [short, inverses, sine, cosine] = [(); 4].map(|()| layout.series());
        let negated_sine = layout.block();
        let [for_sine, for_cosine, real, imaginary] =
            [(); 4].map(|()| Place::Fixed(layout.block()));
        let times_rate = |long| Value::Product { short, len: rate.len(), long };
        let sum = |parts: [(usize, Place); 2]| {
            Value::Heads(parts.map(|(series, block)| Head { series, block }))
        };
        let over_degrees =
            |block| Stage::set(block, Value::Each([block, Place::Current(inverses)]));
        // The residual is `-for_cosine + i for_sine`, and `real` is minus the real part of its product with w.
        let stages = [
            Stage::set(for_sine, times_rate(cosine)),
            Stage::set(for_cosine, times_rate(sine)),
            Stage::set(real, sum([(cosine, for_cosine), (negated_sine, for_sine)])),
            Stage::set(imaginary, sum([(cosine, for_sine), (sine, for_cosine)])),
            over_degrees(real),
            over_degrees(imaginary),
            Stage::set(Place::Current(sine), sum([(cosine, imaginary), (negated_sine, real)])),
            Stage::subtract(cosine, sum([(cosine, real), (sine, imaginary)])),
        ];
        layout.with_arena(self.ring, workspace, |arena, _| {
            Layout::load(arena, short, rate, len);
            Layout::load(arena, inverses, degrees.inverses.unwrap_or_default(), len);
            Layout::load(arena, sine, sine_out, BLOCK);
            Layout::load(arena, cosine, cosine_out, BLOCK);
            self.ring.fast_paths().update(
                &mut arena[negated_sine..][..BLOCK],
                &sine_out[..BLOCK],
                Mode::Sub,
            );
            self.march(arena, &March { stages: &stages, summands: &[], terms: BLOCK..len });
            Layout::unload(arena, sine, sine_out);
            Layout::unload(arena, cosine, cosine_out);
            Ok(())
        })
    }
}
