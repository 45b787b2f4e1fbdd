//! The first peer for equations: Newton's method by hand on FLINT, with the linear step at half
//! precision, squares as squares, and middle products where only high terms are needed.

use crate::flint::{Flint, Part, Terms};

/// A step from `lo` terms of f' to `hi`.
pub struct Step<'a> {
    flint: &'a Flint,
    t: &'a [u64],
    u: &'a [u64],
    one: &'a [u64],
    lo: usize,
    hi: usize,
}

/// -G in degrees `lo..hi`, and its slopes to `hi - lo` terms.
pub struct Linearized {
    residual: Terms,
    /// `None` if it is 1.
    in_u: Option<Terms>,
    in_t: Terms,
}

pub type Equation = fn(&Step<'_>) -> Linearized;

pub fn solve(flint: &Flint, equation: Equation, initial: [i64; 2], n: usize) -> Terms {
    let (mut t, one) = (initial.map(|value| flint.int(value)).concat(), flint.int(1));
    for halvings in (0..(n - 1).next_power_of_two().ilog2()).rev() {
        let (lo, hi) = (flint.len(&t) - 1, (n - 1).div_ceil(1 << halvings));
        let (len, u) = (hi - lo, flint.derivative(&t));
        let Linearized { mut residual, in_u, mut in_t } =
            equation(&Step { flint, t: &t, u: &u, one: &one, lo, hi });
        if let Some(in_u) = in_u {
            let inverse = flint.inv(&in_u, len);
            (residual, in_t) =
                (flint.range(&residual, &inverse, 0, len), flint.range(&in_t, &inverse, 0, len));
        }
        let factor = flint.exp(&flint.integral(&in_t), len);
        let integral = flint.integral(
            &[vec![0; lo * flint.width], flint.range(&residual, &factor, 0, len)].concat(),
        );
        t.extend(flint.div(&integral[(lo + 1) * flint.width..], &factor, len));
    }
    t
}

impl Step<'_> {
    fn whole(&self, a: &[u64], b: &[u64]) -> Terms {
        self.flint.range(a, b, 0, self.hi)
    }

    /// A product's terms from `back` below `lo`, and the degree of the first.
    fn upper(&self, a: &[u64], b: &[u64], back: usize) -> (usize, Terms) {
        let first = self.lo.saturating_sub(back);
        (first, self.flint.range(a, b, first, self.hi))
    }

    fn lower(&self, a: &[u64], b: &[u64]) -> Terms {
        self.flint.range(a, b, 0, self.hi - self.lo)
    }

    fn residual(&self, parts: &[Part<'_>]) -> Terms {
        self.flint.sum(self.lo, self.hi, parts)
    }

    fn slope(&self, parts: &[Part<'_>]) -> Terms {
        self.flint.sum(0, self.hi - self.lo, parts)
    }
}

/// (1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6
pub fn isogeny(step @ &Step { t, u, .. }: &Step<'_>) -> Linearized {
    let t2 = step.whole(t, t);
    let t4 = step.whole(&t2, &t2);
    let ((at6, t6), (at, u2)) = (step.upper(&t4, &t2, 0), step.upper(u, u, 6));
    Linearized {
        residual: step.residual(&[
            Part(75, 0, &t4),
            Part(16, at6, &t6),
            Part(-1, at, &u2),
            Part(-1, at + 4, &u2),
            Part(-1, at + 6, &u2),
        ]),
        in_u: Some(step.slope(&[Part(2, 0, u), Part(2, 4, u), Part(2, 6, u)])),
        in_t: step.lower(t, &step.slope(&[Part(-300, 0, &t2), Part(-96, 0, &t4)])),
    }
}

/// (1 + x + x^2) u^2 - (2 + x) u t^2 - t^2 + 5 u + 3 = 0
pub fn thesis(step @ &Step { t, u, one, .. }: &Step<'_>) -> Linearized {
    let t2 = step.whole(t, t);
    let ((at, u2), (at3, ut2)) = (step.upper(u, u, 2), step.upper(u, &t2, 1));
    Linearized {
        residual: step.residual(&[
            Part(-1, at, &u2),
            Part(-1, at + 1, &u2),
            Part(-1, at + 2, &u2),
            Part(2, at3, &ut2),
            Part(1, at3 + 1, &ut2),
            Part(1, 0, &t2),
        ]),
        in_u: Some(step.slope(&[
            Part(2, 0, u),
            Part(2, 1, u),
            Part(2, 2, u),
            Part(-2, 0, &t2),
            Part(-1, 1, &t2),
            Part(5, 0, one),
        ])),
        in_t: step.lower(t, &step.slope(&[Part(-4, 0, u), Part(-2, 1, u), Part(-2, 0, one)])),
    }
}

/// u = x^2 + t^2
pub fn riccati(step @ &Step { t, one, .. }: &Step<'_>) -> Linearized {
    let (at, t2) = step.upper(t, t, 0);
    Linearized {
        residual: step.residual(&[Part(1, at, &t2), Part(1, 2, one)]),
        in_u: None,
        in_t: step.slope(&[Part(-2, 0, t)]),
    }
}

/// u = t^3 + 3 x t^2 - 7 x
pub fn abel(step @ &Step { t, one, .. }: &Step<'_>) -> Linearized {
    let t2 = step.whole(t, t);
    let (at, t3) = step.upper(t, &t2, 0);
    Linearized {
        residual: step.residual(&[Part(1, at, &t3), Part(3, 1, &t2), Part(-7, 1, one)]),
        in_u: None,
        in_t: step.slope(&[Part(-3, 0, &t2), Part(-6, 1, t)]),
    }
}

/// u^3 + t u = 2 + x t^2
pub fn cubic(step @ &Step { t, u, .. }: &Step<'_>) -> Linearized {
    let u2 = step.whole(u, u);
    let ((at, product), (at2, t2)) = (
        step.upper(u, &step.flint.sum(0, step.hi, &[Part(1, 0, &u2), Part(1, 0, t)]), 0),
        step.upper(t, t, 1),
    );
    Linearized {
        residual: step.residual(&[Part(-1, at, &product), Part(1, at2 + 1, &t2)]),
        in_u: Some(step.slope(&[Part(3, 0, &u2), Part(1, 0, t)])),
        in_t: step.slope(&[Part(1, 0, u), Part(-2, 1, t)]),
    }
}
