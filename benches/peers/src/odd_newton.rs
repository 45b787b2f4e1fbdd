//! Newton's method on FLINT for the odd terms of the isogeny series: f = x g(z) and f' = u(z), with z = x^2.

use crate::flint::{Flint, Part, Terms};
use crate::recurrence::{inverses_of, spread_odd};
use polymul::{Ring, Zp};

/// (1 + z^2 + z^3) u^2 = 1 + 75 z^2 g^4 + 16 z^3 g^6, where u_j = (2j + 1) g_j.
pub fn isogeny(flint: &Flint, ring: &Zp, n: usize) -> Terms {
    let count = n / 2;
    let inverses = inverses_of(ring, count, |j| 2 * j as u64 + 1);
    let (mut g, mut u) = (vec![1], vec![1]);
    for halvings in (0..count.next_power_of_two().ilog2()).rev() {
        let (lo, hi) = (g.len(), count.div_ceil(1 << halvings));
        let (len, first) = (hi - lo, lo.saturating_sub(3));
        let g2 = flint.range(&g, &g, 0, hi);
        let g4 = flint.range(&g2, &g2, 0, hi);
        let (g6, u2) = (flint.range(&g4, &g2, first, hi), flint.range(&u, &u, first, hi));
        let parts = [
            Part(75, 2, &g4),
            Part(16, first + 3, &g6),
            Part(-1, first, &u2),
            Part(-1, first + 2, &u2),
            Part(-1, first + 3, &u2),
        ];
        let inverse =
            flint.inv(&flint.sum(0, len, &[Part(2, 0, &u), Part(2, 2, &u), Part(2, 3, &u)]), len);
        let residual = flint.range(&flint.sum(lo, hi, &parts), &inverse, 0, len);
        // Half the slope in g, over z.
        let slope =
            flint.range(&g, &flint.sum(0, len, &[Part(-150, 1, &g2), Part(-48, 2, &g4)]), 0, len);
        let factor = flint.exp(&flint.integral(&flint.range(&slope, &inverse, 0, len)), len);
        let mut integral = flint.range(&residual, &factor, 0, len);
        integral
            .iter_mut()
            .zip(&inverses[lo..])
            .for_each(|(term, inverse)| *term = ring.mul(term, inverse));
        g.extend(flint.div(&integral, &factor, len));
        u.extend((lo..hi).map(|j| ring.mul(&g[j], &(2 * j as u64 + 1))));
    }
    spread_odd(&g, n)
}
