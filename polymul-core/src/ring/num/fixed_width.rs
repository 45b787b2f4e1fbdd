//! The number types that are built on fixed-width integers.

use crate::algebra::Widening;
use crate::word::Checked;
use core::any::Any;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::Ratio;

trait FixedWidth: Sized + 'static {
    const HAS_FRACTIONS: bool;
    const INTEGER: &'static str;
    fn widen(&self) -> Checked;
    fn narrow(value: &Checked) -> Option<Self>;
}

/// The widening of `T`, if it is an integer, a fraction of integers, or a complex form of either.
pub fn widening<T: 'static>() -> Option<Widening<T>> {
    fn if_same<T: 'static, U: FixedWidth>() -> Option<Widening<T>> {
        let mut own = Some(Widening {
            widen: U::widen,
            narrow: U::narrow,
            has_fractions: U::HAS_FRACTIONS,
            integer: U::INTEGER,
        });
        (&mut own as &mut dyn Any).downcast_mut::<Option<Widening<T>>>()?.take()
    }
    fn if_built_on<T: 'static, I: FixedWidth + Integer + Clone>() -> Option<Widening<T>> {
        if_same::<T, I>()
            .or_else(if_same::<T, Ratio<I>>)
            .or_else(if_same::<T, Complex<I>>)
            .or_else(if_same::<T, Complex<Ratio<I>>>)
    }
    if_built_on::<T, i64>()
        .or_else(if_built_on::<T, i128>)
        .or_else(if_built_on::<T, i32>)
        .or_else(if_built_on::<T, isize>)
        .or_else(if_built_on::<T, i16>)
        .or_else(if_built_on::<T, i8>)
}

macro_rules! integers {
    ($($integer:ident),*) => {$(
        impl FixedWidth for $integer {
            const HAS_FRACTIONS: bool = false;
            const INTEGER: &'static str = stringify!($integer);

            fn widen(&self) -> Checked {
                Checked::whole(*self as i128)
            }

            fn narrow(value: &Checked) -> Option<Self> {
                value.re.try_into().ok().filter(|_| value.denominator == 1)
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize);

impl<I: FixedWidth + Integer + Clone> FixedWidth for Ratio<I> {
    const HAS_FRACTIONS: bool = true;
    const INTEGER: &'static str = I::INTEGER;

    fn widen(&self) -> Checked {
        let (numerator, denominator) = (self.numer().widen().re, self.denom().widen().re);
        let reduced = (denominator != 0).then(|| Checked::reduced(numerator, 0, denominator));
        reduced.flatten().unwrap_or(Checked::OVERFLOWED)
    }

    fn narrow(value: &Checked) -> Option<Self> {
        let part = |part: i128| I::narrow(&Checked::whole(part));
        let denominator = part(value.denominator).filter(|_| !value.has_overflowed())?;
        Some(Ratio::new_raw(part(value.re)?, denominator))
    }
}

impl<T: FixedWidth> FixedWidth for Complex<T> {
    const HAS_FRACTIONS: bool = T::HAS_FRACTIONS;
    const INTEGER: &'static str = T::INTEGER;

    fn widen(&self) -> Checked {
        let im = self.im.widen();
        let imaginary = Checked { re: 0, im: im.re, ..im };
        self.re.widen().add_by(&imaginary, i128::checked_add).unwrap_or(Checked::OVERFLOWED)
    }

    fn narrow(value: &Checked) -> Option<Self> {
        let part = |part: i128| T::narrow(&Checked::reduced(part, 0, value.denominator)?);
        (!value.has_overflowed()).then(|| Some(Complex::new(part(value.re)?, part(value.im)?)))?
    }
}
