//! Runs a generated pass, which is straight-line code over [`Lanes`], along its slices.

use super::Isa;
use super::cast::{Word, word, words, words_mut};
use super::isa::with_simd;
use super::lanewise::{Floats, Lanewise, Residues};
use super::portable::Portable;
use super::vector::Simd;
use crate::word::Factor;

/// Lane arithmetic at one position of a pass's slices. Slices read as zero past their ends, and
/// stores there are dropped.
pub trait Lanes {
    /// One or more coefficients.
    type Value;
    /// Loads from an input.
    fn load(&self, input: usize) -> Self::Value;
    /// Loads what an output holds so far.
    fn load_output(&self, output: usize) -> Self::Value;
    /// Stores to an output.
    fn store(&mut self, output: usize, value: &Self::Value);
    /// Zero.
    fn zero(&self) -> Self::Value;
    /// `a + b`.
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a - b`.
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a` times one of the scheme's constants.
    fn scale(&self, a: &Self::Value, constant: usize) -> Self::Value;
    /// As `scale`, where the constant is 1/2.
    fn halve(&self, a: &Self::Value, constant: usize) -> Self::Value {
        self.scale(a, constant)
    }
}

/// A fused linear combination.
pub trait Pass {
    /// The length of `run`.
    const OPERATIONS: usize;
    /// Computes every output at one position.
    fn run<L: Lanes>(lanes: &mut L);
}

/// A ring element, prepared for many products.
#[derive(Clone, Debug)]
pub struct Constant<E> {
    pub(crate) value: E,
    /// Shoup's quotient, in the rings that use one.
    pub(crate) quotient: u64,
}

/// Longer passes call their operations in place of inlining them: a scheme with a thousand
/// constants would otherwise take minutes to compile.
const INLINE_LIMIT: usize = 400;

struct Slices<'a, E, const I: usize, const O: usize> {
    constants: &'a [Constant<E>],
    inputs: [&'a [E]; I],
    outputs: [&'a mut [E]; O],
}

/// With `INSIDE`, a whole vector at `at` lies within every slice.
struct Position<'a, 'b, S, A, E, const I: usize, const O: usize, const INSIDE: bool> {
    simd: S,
    arithmetic: A,
    slices: &'b mut Slices<'a, E, I, O>,
    at: usize,
}

impl<S: Simd, A, E: Word, const I: usize, const O: usize, const INSIDE: bool>
    Position<'_, '_, S, A, E, I, O, INSIDE>
{
    #[inline(always)]
    fn load_from(&self, slice: &[E]) -> S::Vector {
        if INSIDE {
            // SAFETY: `slice` is one of `self.slices`, and `sweep` sets `INSIDE` only while
            // `at + LANES` is within the shortest of them.
            unsafe { words(slice).as_ptr().add(self.at).cast::<S::Vector>().read_unaligned() }
        } else {
            self.simd.load(words(slice), self.at as isize)
        }
    }
}

impl<S: Simd, A: Lanewise<S>, E: Word, const I: usize, const O: usize, const INSIDE: bool> Lanes
    for Position<'_, '_, S, A, E, I, O, INSIDE>
{
    type Value = S::Vector;

    #[inline(always)]
    fn load(&self, input: usize) -> S::Vector {
        self.load_from(self.slices.inputs[input])
    }

    #[inline(always)]
    fn load_output(&self, output: usize) -> S::Vector {
        self.load_from(self.slices.outputs[output])
    }

    #[inline(always)]
    fn store(&mut self, output: usize, value: &S::Vector) {
        let slice = words_mut(self.slices.outputs[output]);
        if INSIDE {
            // SAFETY: in bounds as in `load_from`, and the slice is borrowed mutably.
            unsafe { slice.as_mut_ptr().add(self.at).cast::<S::Vector>().write_unaligned(*value) }
        } else {
            self.simd.store(slice, self.at as isize, *value);
        }
    }

    #[inline(always)]
    fn zero(&self) -> S::Vector {
        self.simd.zero()
    }

    #[inline(always)]
    fn add(&self, a: &S::Vector, b: &S::Vector) -> S::Vector {
        self.arithmetic.add(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &S::Vector, b: &S::Vector) -> S::Vector {
        self.arithmetic.sub(*a, *b)
    }

    #[inline(always)]
    fn scale(&self, a: &S::Vector, constant: usize) -> S::Vector {
        self.arithmetic.scale(*a, self.slices.constants[constant].factor())
    }

    #[inline(always)]
    fn halve(&self, a: &S::Vector, _: usize) -> S::Vector {
        self.arithmetic.halve(*a)
    }
}

impl<E: Word> Constant<E> {
    #[inline(always)]
    fn factor(&self) -> Factor {
        Factor { value: word(&self.value), quotient: self.quotient }
    }
}

/// The same lanes, with every operation a call.
struct Outlined<L>(L);

macro_rules! outline {
    ($(fn $name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[inline(never)]
        fn $name(&self, $($argument: $type),*) -> L::Value {
            self.0.$name($($argument),*)
        }
    )*};
}

impl<L: Lanes> Lanes for Outlined<L> {
    type Value = L::Value;

    outline! {
        fn load(input: usize);
        fn load_output(output: usize);
        fn zero();
        fn add(a: &L::Value, b: &L::Value);
        fn sub(a: &L::Value, b: &L::Value);
        fn scale(a: &L::Value, constant: usize);
        fn halve(a: &L::Value, constant: usize);
    }

    #[inline(never)]
    fn store(&mut self, output: usize, value: &L::Value) {
        self.0.store(output, value);
    }
}

impl<E: Word, const I: usize, const O: usize> Slices<'_, E, I, O> {
    #[inline(always)]
    fn sweep<P: Pass, S: Simd>(mut self, arithmetic: impl Lanewise<S>) {
        let simd = arithmetic.simd();
        let (mut shortest, mut end) = (usize::MAX, 0);
        for output in &self.outputs {
            (shortest, end) = (shortest.min(output.len()), end.max(output.len()));
        }
        for input in self.inputs {
            shortest = shortest.min(input.len());
        }
        let mut at = 0;
        if const { P::OPERATIONS <= INLINE_LIMIT } {
            while at + S::LANES <= shortest.min(end) {
                P::run(&mut Position::<_, _, _, I, O, true> {
                    simd,
                    arithmetic,
                    slices: &mut self,
                    at,
                });
                at += S::LANES;
            }
        }
        while at < end {
            let mut position =
                Position::<_, _, _, I, O, false> { simd, arithmetic, slices: &mut self, at };
            if const { P::OPERATIONS <= INLINE_LIMIT } {
                P::run(&mut position);
            } else {
                P::run(&mut Outlined(position));
            }
            at += S::LANES;
        }
    }
}

/// Defines the entry point for one kind of arithmetic.
macro_rules! runner {
    ($name:ident($($parameter:ident: $type:ty)?), |$simd:ident| $arithmetic:expr) => {
        #[inline]
        pub fn $name<P: Pass, E: Word, const I: usize, const O: usize>(
            isa: Isa,
            $($parameter: $type,)?
            constants: &[Constant<E>],
            inputs: [&[E]; I],
            outputs: [&mut [E]; O],
        ) {
            let slices = Slices { constants, inputs, outputs: outputs.map(|output| output) };
            if const { P::OPERATIONS <= INLINE_LIMIT } {
                with_simd!(isa, |$simd| slices.sweep::<P, _>($arithmetic));
            } else {
                let $simd = Portable;
                slices.sweep::<P, _>($arithmetic);
            }
        }
    };
}

runner!(run_on_residues(modulus: u64), |simd| Residues { simd, modulus });
runner!(run_on_floats(), |simd| Floats(simd));
