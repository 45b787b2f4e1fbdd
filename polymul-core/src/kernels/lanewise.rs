//! The linear operations of a ring, lane by lane.

use crate::isa::Simd;
use crate::operations::Mode;
use crate::word::Factor;

pub trait Lanewise<S: Simd>: Copy {
    fn simd(self) -> S;
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector;
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector;
    fn halve(self, a: S::Vector) -> S::Vector;
    fn scale(self, a: S::Vector, factor: Factor) -> S::Vector;

    /// Sets, adds or subtracts `value` at `start`, in the lanes that fall inside `out`.
    #[inline(always)]
    fn update(self, out: &mut [u64], start: isize, value: S::Vector, mode: Mode) {
        let simd = self.simd();
        let value = match mode {
            Mode::Set => value,
            Mode::Add => self.add(simd.load(out, start), value),
            Mode::Sub => self.sub(simd.load(out, start), value),
        };
        simd.store(out, start, value);
    }
}

/// Residues in `0..modulus`, in and out.
#[derive(Clone, Copy)]
pub struct ModularLanes<S> {
    pub simd: S,
    pub modulus: u64,
}

impl<S: Simd> Lanewise<S> for ModularLanes<S> {
    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.sub(a, self.simd.sub(self.simd.splat(self.modulus), b))
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.sub_mod(a, b, self.simd.splat(self.modulus))
    }

    /// The modulus is odd, or there would be no 1/2 to ask for.
    #[inline(always)]
    fn halve(self, a: S::Vector) -> S::Vector {
        let simd = self.simd;
        let odd = simd.sub(simd.zero(), simd.and(a, simd.splat(1)));
        simd.add(simd.shr(a, 1), simd.and(odd, simd.splat(self.modulus.div_ceil(2))))
    }

    #[inline(always)]
    fn scale(self, a: S::Vector, factor: Factor) -> S::Vector {
        self.simd.scale(a, factor, self.modulus)
    }
}

/// Words that hold the bits of `f64` values.
#[derive(Clone, Copy)]
pub struct FloatLanes<S>(pub S);

impl<S: Simd> Lanewise<S> for FloatLanes<S> {
    #[inline(always)]
    fn simd(self) -> S {
        self.0
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.0.float_add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.0.float_sub(a, b)
    }

    #[inline(always)]
    fn halve(self, a: S::Vector) -> S::Vector {
        self.0.float_mul(a, self.0.splat(0.5f64.to_bits()))
    }

    #[inline(always)]
    fn scale(self, a: S::Vector, factor: Factor) -> S::Vector {
        self.0.float_mul(a, self.0.splat(factor.value))
    }
}
