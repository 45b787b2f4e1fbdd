//! Floats for code outside the core, one at a time or one to a lane, with the instruction set's fused products.

use crate::isa::{Backend, Halves, Isa, lanes, with_token};
use bytemuck::Pod;

/// Arithmetic on values of `LANES` floats. A method whose name ends in `bits` reads the lanes as words. A size is a
/// float without a sign; sizes are ordered as their bits are, with NaN above infinity.
#[allow(missing_docs, reason = "a method that is not described is what its name says")]
pub trait Reals: Copy + Send + Sync {
    const LANES: usize;
    /// Whether this is portable code on a target that nearly always has something better.
    const IS_STAND_IN: bool;
    type Value: Pod + Send + Sync;

    /// Runs `body`, and all that is inlined into it, with the instruction set enabled.
    fn enter<T>(self, body: impl FnOnce() -> T) -> T;

    fn splat(self, value: f64) -> Self::Value;
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// `a * b + c`.
    fn mul_add(self, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;
    fn div(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sqrt(self, a: Self::Value) -> Self::Value;

    fn and_bits(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn add_bits(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub_bits(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn shl_bits(self, a: Self::Value, count: u32) -> Self::Value;
    fn shr_bits(self, a: Self::Value, count: u32) -> Self::Value;
    /// The products of the low halves.
    fn mul_bits(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn max_bits(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// `then` in the lanes where `a < b`, and `otherwise` in the others.
    fn if_less_bits(
        self,
        compared: [Self::Value; 2],
        then: Self::Value,
        otherwise: Self::Value,
    ) -> Self::Value;
    /// The largest lane.
    fn largest_bits(self, a: Self::Value) -> u64;

    #[inline(always)]
    fn zero() -> Self::Value {
        bytemuck::Zeroable::zeroed()
    }

    #[inline(always)]
    fn splat_bits(self, bits: u64) -> Self::Value {
        self.splat(f64::from_bits(bits))
    }

    #[inline(always)]
    fn min_bits(self, a: Self::Value, b: Self::Value) -> Self::Value {
        self.if_less_bits([a, b], a, b)
    }

    #[inline(always)]
    fn size(self, a: Self::Value) -> Self::Value {
        self.and_bits(a, self.splat_bits(u64::MAX >> 1))
    }

    /// The lanes of some values, end to end.
    #[inline(always)]
    fn floats(values: &[Self::Value]) -> &[f64] {
        bytemuck::cast_slice(values)
    }

    #[inline(always)]
    fn floats_mut(values: &mut [Self::Value]) -> &mut [f64] {
        bytemuck::cast_slice_mut(values)
    }

    #[inline(always)]
    fn lane(value: Self::Value, lane: usize) -> f64 {
        Self::floats(&[value])[lane]
    }

    #[inline(always)]
    fn set_lane(value: &mut Self::Value, lane: usize, to: f64) {
        Self::floats_mut(core::slice::from_mut(value))[lane] = to;
    }

    /// A function of each lane.
    #[inline(always)]
    fn each(mut value: Self::Value, function: impl Fn(f64) -> f64) -> Self::Value {
        for lane in Self::floats_mut(core::slice::from_mut(&mut value)) {
            *lane = function(*lane);
        }
        value
    }
}

/// Work on one float at a time, for any instruction set.
pub trait OnFloats {
    /// Its result.
    type Output;
    /// It is called outside the instruction set.
    fn run<F: Reals<Value = f64>>(self, reals: F) -> Self::Output;

    /// Runs it on the back end in use, or at most on `cap`.
    #[inline]
    fn on_floats(self, cap: Option<Backend>) -> Self::Output
    where
        Self: Sized,
    {
        with_token!(cap.map_or_else(Isa::selected, Isa::at_most), |simd| self.run(Single(simd)))
    }
}

/// The same for work on whole vectors.
pub trait OnLanes {
    /// Its result.
    type Output;
    /// It is called outside the instruction set.
    fn run<F: Reals>(self, reals: F) -> Self::Output;

    /// Runs it on the back end in use, or at most on `cap`.
    #[inline]
    fn on_lanes(self, cap: Option<Backend>) -> Self::Output
    where
        Self: Sized,
    {
        with_token!(cap.map_or_else(Isa::selected, Isa::at_most), |simd| self.run(Wide(simd)))
    }
}

const TARGET_HAS_VECTOR_CODE: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

#[derive(Clone, Copy)]
struct Single<S>(S);

#[derive(Clone, Copy)]
struct Wide<S>(S);

/// Defines methods that are one expression each. Inlined without optimisation, they would only slow the build.
macro_rules! methods {
    ($self:ident; $(fn $name:ident($($argument:ident $(: $type:ty)?),*) = $body:expr;)*) => {$(
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name($self, $($argument: methods!(@type $($type)?)),*) -> Self::Value {
            $body
        }
    )*};
    (@type) => { Self::Value };
    (@type $type:ty) => { $type };
}

impl<S: Halves> Reals for Single<S> {
    const LANES: usize = 1;
    const IS_STAND_IN: bool = S::IS_SCALAR && TARGET_HAS_VECTOR_CODE;
    type Value = f64;

    #[inline(always)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        self.0.enter(body)
    }

    #[inline(always)]
    fn largest_bits(self, a: f64) -> u64 {
        a.to_bits()
    }

    methods! { self;
        fn splat(value: f64) = value;
        fn add(a, b) = a + b;
        fn sub(a, b) = a - b;
        fn mul(a, b) = a * b;
        fn mul_add(a, b, c) = self.0.scalar_mul_add(a, b, c);
        fn div(a, b) = a / b;
        fn sqrt(a) = f64::from_bits(lanes(&self.0.float_sqrt(self.0.splat(a.to_bits())))[0]);
        fn and_bits(a, b) = f64::from_bits(a.to_bits() & b.to_bits());
        fn add_bits(a, b) = f64::from_bits(a.to_bits().wrapping_add(b.to_bits()));
        fn sub_bits(a, b) = f64::from_bits(a.to_bits().wrapping_sub(b.to_bits()));
        fn shl_bits(a, count: u32) = f64::from_bits(a.to_bits() << count);
        fn shr_bits(a, count: u32) = f64::from_bits(a.to_bits() >> count);
        fn mul_bits(a, b) = f64::from_bits(u64::from(a.to_bits() as u32) * u64::from(b.to_bits() as u32));
        fn max_bits(a, b) = f64::from_bits(a.to_bits().max(b.to_bits()));
        fn if_less_bits(compared: [f64; 2], then, otherwise) = {
            let is_less = compared[0].to_bits() < compared[1].to_bits();
            f64::from_bits(core::hint::select_unpredictable(is_less, then.to_bits(), otherwise.to_bits()))
        };
    }
}

impl<S: Halves> Reals for Wide<S> {
    const LANES: usize = S::LANES;
    const IS_STAND_IN: bool = S::IS_SCALAR && TARGET_HAS_VECTOR_CODE;
    type Value = S::Vector;

    #[inline(always)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        self.0.enter(body)
    }

    #[inline(always)]
    fn largest_bits(self, a: S::Vector) -> u64 {
        self.0.largest(a)
    }

    methods! { self;
        fn splat(value: f64) = self.0.splat(value.to_bits());
        fn add(a, b) = self.0.float_add(a, b);
        fn sub(a, b) = self.0.float_sub(a, b);
        fn mul(a, b) = self.0.float_mul(a, b);
        fn mul_add(a, b, c) = self.0.float_mul_add(a, b, c);
        fn div(a, b) = self.0.float_div(a, b);
        fn sqrt(a) = self.0.float_sqrt(a);
        fn and_bits(a, b) = self.0.and(a, b);
        fn add_bits(a, b) = self.0.add(a, b);
        fn sub_bits(a, b) = self.0.sub(a, b);
        fn shl_bits(a, count: u32) = self.0.shl(a, count);
        fn shr_bits(a, count: u32) = self.0.shr(a, count);
        fn mul_bits(a, b) = self.0.mul32(a, b);
        fn max_bits(a, b) = self.0.max(a, b);
        fn if_less_bits(compared: [S::Vector; 2], then, otherwise) =
            self.0.add_if_less(otherwise, self.0.sub(then, otherwise), compared[0], compared[1]);
    }
}
