//! Runs a generated pass, which is straight-line code over [`Lanes`], along its slices.

use super::lanewise::{FloatLanes, Lanewise, ModularLanes};
use crate::isa::portable::Portable;
use crate::isa::{Columns, Isa, Simd, Word, with_simd, word};
use crate::operations::{Constant, Lanes, Pass};
use crate::word::Factor;

/// Longer passes call their operations in place of inlining them: a scheme with a thousand
/// constants would otherwise take minutes to compile.
const INLINE_LIMIT: usize = 400;

/// One position of a pass's slices.
struct Position<'a, 'b, S, A, E, const I: usize, const O: usize, const INSIDE: bool> {
    arithmetic: A,
    constants: &'b [Constant<E>],
    columns: &'b mut Columns<'a, S, E, I, O, INSIDE>,
}

impl<S: Simd, A: Lanewise<S>, E: Word, const I: usize, const O: usize, const INSIDE: bool> Lanes
    for Position<'_, '_, S, A, E, I, O, INSIDE>
{
    type Value = S::Vector;

    #[inline(always)]
    fn load(&self, input: usize) -> S::Vector {
        self.columns.load(input)
    }

    #[inline(always)]
    fn load_output(&self, output: usize) -> S::Vector {
        self.columns.load_output(output)
    }

    #[inline(always)]
    fn store(&mut self, output: usize, value: &S::Vector) {
        self.columns.store(output, *value);
    }

    #[inline(always)]
    fn zero(&self) -> S::Vector {
        self.arithmetic.simd().zero()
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
        self.arithmetic.scale(*a, self.constants[constant].factor())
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

#[inline(always)]
fn sweep<'a, P: Pass, S: Simd, E: Word, const I: usize, const O: usize>(
    arithmetic: impl Lanewise<S>,
    constants: &[Constant<E>],
    inputs: [&'a [E]; I],
    outputs: [&'a mut [E]; O],
) {
    let columns = Columns::new(arithmetic.simd(), inputs, outputs);
    if const { P::OPERATIONS > INLINE_LIMIT } {
        columns.until_the_end(|columns| {
            P::run(&mut Outlined(Position { arithmetic, constants, columns }))
        });
    } else {
        let rest = columns.while_inside(
            #[inline(always)]
            |columns| P::run(&mut Position { arithmetic, constants, columns }),
        );
        rest.until_the_end(
            #[inline(always)]
            |columns| P::run(&mut Position { arithmetic, constants, columns }),
        );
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

            if const { P::OPERATIONS <= INLINE_LIMIT } {
                with_simd!(isa, |$simd| sweep::<P, _, _, I, O>($arithmetic, constants, inputs, outputs));
            } else {
                let $simd = Portable;
                sweep::<P, _, _, I, O>($arithmetic, constants, inputs, outputs);
            }
        }
    };
}

runner!(run_on_residues(modulus: u64), |simd| ModularLanes { simd, modulus });
runner!(run_on_floats(), |simd| FloatLanes(simd));
