//! One step in each lane: its length, the checks on it, and the state after it.
//!
//! The length is Jorba and Zou's, from the last two terms. Those can vanish by accident, as in `y' = 1 + y^4` at 0.
//! So a first step is checked against the equation at its end, and later ones grow no faster than a radius of
//! convergence can. A step is also halved until it ends finite, with its even roots positive, and on its own branch.

use super::control::USUAL_ORDER;
use super::flow::Flow;
use super::layout::{Layout, SLOPE, TIME};
use crate::ode::equation::Equation;
use alloc::format;
use alloc::vec::Vec;
use polymul_core::__private::{Reals, errors, memory};
use polymul_core::Error;

/// A step is about a seventh of the radius, so this leaves room for noise in the estimates.
const MAX_GROWTH: f64 = 1.5;

/// A first estimate above this comes from terms that are all 0, and says nothing.
const NO_ESTIMATE: f64 = 1e12;

/// A step below this share of the time is lost, even in two doubles.
const LEAST_SHARE: f64 = 1e-30;

/// `rough_root` is between its value and 1.06 times that.
const ROOT_EXCESS: f64 = 1.04;

/// The state of an integration, one to a lane. A mask has 0 in the lanes that it leaves out.
#[derive(Clone, Debug)]
pub struct Stepper<V> {
    memory: Vec<V>,
    /// Memory to evaluate the equation at the end of a step.
    probe: Vec<V>,
    state: Vec<V>,
    /// What the state has lost to rounding.
    remainders: Vec<V>,
    /// What the planned step adds to the state.
    changes: Vec<V>,
    /// A sum of two doubles.
    time: [V; 2],
    /// The planned step, with its sign.
    pub step: V,
    /// The most that the next step may be; infinite before the first.
    limit: V,
    /// A step over the estimated radius of convergence.
    share: f64,
}

impl<V: Copy> Stepper<V> {
    pub fn new<F: Reals<Value = V>, D: Equation>(flow: &Flow<D>) -> Result<Self, Error> {
        let (zero, order) = (F::zero(), flow.prepared.order);
        let zeros = || memory::filled(zero, flow.layout().width);
        Ok(Self {
            memory: flow.prepared.new_memory::<F>()?,
            probe: flow.prepared.new_memory::<F>()?,
            state: zeros()?,
            remainders: zeros()?,
            changes: zeros()?,
            time: [zero; 2],
            step: zero,
            limit: zero,
            share: libm::exp(-2.0 - 0.7 / (order - 1) as f64) / ROOT_EXCESS,
        })
    }

    /// Starts a lane anew.
    pub fn load<F: Reals<Value = V>>(&mut self, lane: usize, time: f64, state: &[f64]) {
        for ((own, remainder), &value) in self.state.iter_mut().zip(&mut self.remainders).zip(state)
        {
            F::set_lane(own, lane, value);
            F::set_lane(remainder, lane, 0.0);
        }
        F::set_lane(&mut self.time[0], lane, time);
        F::set_lane(&mut self.time[1], lane, 0.0);
        F::set_lane(&mut self.limit, lane, f64::INFINITY);
    }

    /// A lane's value in a column, at the start of the step.
    pub fn value<F: Reals<Value = V>>(&self, layout: &Layout, lane: usize, column: usize) -> f64 {
        F::lane(*self.state.get(column).unwrap_or(&self.memory[layout.term(0, column)]), lane)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn term(&self, layout: &Layout, degree: usize, column: usize) -> V {
        self.memory[layout.term(degree, column)]
    }

    /// The time at an offset from the start of the step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn time_at<F: Reals<Value = V>>(&self, reals: F, offset: V) -> V {
        reals.add(self.time[0], reals.add(self.time[1], offset))
    }

    /// The inverse of `time_at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset_of<F: Reals<Value = V>>(&self, reals: F, time: V) -> V {
        reals.sub(reals.sub(time, self.time[0]), self.time[1])
    }

    /// Expands at the state and chooses a step, whose sign is that of `direction`. A lane in which that is 0 stays
    /// where it is. Returns the mask of the other lanes that no step leads on from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plan<F: Reals<Value = V>, D: Equation>(
        &mut self,
        reals: F,
        flow: &Flow<D>,
        direction: V,
    ) -> V {
        let (layout, order, zero) = (flow.layout(), flow.prepared.order, reals.splat(0.0));
        self.memory[TIME] = self.time[0];
        self.memory[layout.terms..][..layout.width].copy_from_slice(&self.state[..layout.width]);
        flow.expand(reals, &mut self.memory, order);

        let mut size = reals.min_bits(self.estimate(reals, &layout, order), self.limit);
        let is_first = reals.if_less_bits(
            [self.limit, reals.splat(f64::INFINITY)],
            zero,
            reals.size(direction),
        );
        let has_first = reals.largest_bits(is_first) != 0;
        if has_first {
            size = reals.if_less_bits(
                [reals.mul(size, is_first), reals.splat(NO_ESTIMATE)],
                size,
                reals.splat(1.0),
            );
        }
        size = reals.min_bits(size, reals.splat(flow.prepared.control.longest_step));
        let least = reals.mul_add(
            reals.size(self.time[0]),
            reals.splat(LEAST_SHARE),
            reals.splat(f64::MIN_POSITIVE),
        );
        loop {
            self.aim(reals, flow, reals.mul(size, direction));
            let mut doubt = self.doubt_at_end(reals, &layout, order);
            if has_first || layout.has_branches {
                doubt = reals.max_bits(doubt, self.doubt_by_equation(reals, flow, is_first));
            }
            doubt = reals.if_less_bits([least, reals.size(self.step)], doubt, zero);
            if reals.largest_bits(doubt) == 0 {
                break;
            }
            size = reals.if_less_bits([zero, doubt], reals.mul(size, reals.splat(0.5)), size);
        }
        self.limit = reals.if_less_bits(
            [least, size],
            reals.mul(size, reals.splat(MAX_GROWTH)),
            reals.splat(f64::INFINITY),
        );
        reals.if_less_bits([least, size], zero, reals.size(direction))
    }

    /// The largest size in a row of the state's terms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn norm<F: Reals<Value = V>>(&self, reals: F, layout: &Layout, degree: usize) -> V {
        largest(reals, &self.memory[layout.term(degree, 0)..][..layout.width])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn estimate<F: Reals<Value = V>>(&self, reals: F, layout: &Layout, order: usize) -> V {
        let scale = reals.max_bits(self.norm(reals, layout, 0), reals.splat(1.0));
        let lower = rough_root(reals, scale, self.norm(reals, layout, order - 1), order - 1);
        let upper = rough_root(reals, scale, self.norm(reals, layout, order), order);
        reals.mul(reals.min_bits(lower, upper), reals.splat(self.share))
    }

    /// Makes this the planned step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn aim<F: Reals<Value = V>, D: Equation>(&mut self, reals: F, flow: &Flow<D>, step: V) {
        let layout = flow.layout();
        self.step = step;
        for column in 0..layout.width {
            self.changes[column] = self.change(reals, &layout, flow.prepared.order, column, step);
        }
    }

    /// A column's value at an offset from the start of the step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value_at<F: Reals<Value = V>>(
        &self,
        reals: F,
        layout: &Layout,
        order: usize,
        column: usize,
        offset: V,
    ) -> V {
        reals.add(self.term(layout, 0, column), self.change(reals, layout, order, column, offset))
    }

    /// That value, less the constant term.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change<F: Reals<Value = V>>(
        &self,
        reals: F,
        layout: &Layout,
        order: usize,
        column: usize,
        offset: V,
    ) -> V {
        // The constant lets the compiler write the loop out.
        let tail = match order {
            USUAL_ORDER => self.tail(reals, layout, USUAL_ORDER, column, offset),
            _ => self.tail(reals, layout, order, column, offset),
        };
        let remainder =
            if column < layout.width { self.remainders[column] } else { reals.splat(0.0) };
        reals.mul_add(reals.mul_add(tail, offset, self.term(layout, 1, column)), offset, remainder)
    }

    /// The terms from degree 2 on, over the offset's square. The even and the odd ones do not wait for each other.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tail<F: Reals<Value = V>>(
        &self,
        reals: F,
        layout: &Layout,
        order: usize,
        column: usize,
        offset: V,
    ) -> V {
        let (memory, square) =
            (&self.memory[..layout.term(order + 1, 0)], reals.mul(offset, offset));
        let [mut even, mut odd] = [memory[layout.term(order & !1, column)], reals.splat(0.0)];
        if order % 2 == 1 {
            odd = memory[layout.term(order, column)];
        }
        for half in (1..order / 2).rev() {
            even = reals.mul_add(even, square, memory[layout.term(2 * half, column)]);
            odd = reals.mul_add(odd, square, memory[layout.term(2 * half + 1, column)]);
        }
        reals.mul_add(odd, offset, even)
    }

    /// The lanes whose planned step ends on no finite state, or on a negative root.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn doubt_at_end<F: Reals<Value = V>>(&self, reals: F, layout: &Layout, order: usize) -> V {
        let mut worst = reals.splat(0.0);
        for column in 0..layout.width {
            worst = reals.max_bits(
                worst,
                reals.size(reals.add(self.term(layout, 0, column), self.changes[column])),
            );
        }
        // As a word, a negative float is above infinity.
        for column in layout.roots..layout.series {
            worst = reals.max_bits(worst, self.value_at(reals, layout, order, column, self.step));
        }
        reals.if_less_bits([worst, reals.splat(f64::INFINITY)], reals.splat(0.0), worst)
    }

    /// The lanes whose planned step ends on another branch, and those of `is_first` where it misses the equation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn doubt_by_equation<F: Reals<Value = V>, D: Equation>(
        &mut self,
        reals: F,
        flow: &Flow<D>,
        is_first: V,
    ) -> V {
        let (layout, order) = (flow.layout(), flow.prepared.order);
        let [zero, one] = [reals.splat(0.0), reals.splat(1.0)];
        self.probe[TIME] = self.time_at(reals, self.step);
        for column in 0..layout.width {
            self.probe[layout.term(0, column)] =
                reals.add(self.term(&layout, 0, column), self.changes[column]);
        }
        flow.expand(reals, &mut self.probe, 1);

        let mut defect = zero;
        for column in 0..layout.width {
            let mut rate = zero;
            for degree in (1..order + 1).rev() {
                let term =
                    reals.mul(self.term(&layout, degree, column), reals.splat(degree as f64));
                rate = reals.mul_add(rate, self.step, term);
            }
            let miss = reals.sub(rate, self.probe[layout.term(1, column)]);
            defect = reals.max_bits(defect, reals.size(reals.mul(miss, self.step)));
        }
        let scale =
            reals.max_bits(largest(reals, &self.probe[layout.terms..][..layout.width]), one);
        let allowed = (order + 1) as f64 * flow.prepared.control.tolerance.max(f64::EPSILON);
        let doubt =
            reals.if_less_bits([defect, reals.mul(scale, reals.splat(allowed))], zero, is_first);
        if !layout.has_branches {
            return doubt;
        }
        let ratio = reals.div(self.probe[SLOPE], self.memory[SLOPE]);
        reals.if_less_bits([ratio, reals.splat(f64::INFINITY)], doubt, one)
    }

    /// Takes the planned step. Both sums keep their rounding errors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<F: Reals<Value = V>>(&mut self, reals: F, layout: &Layout) {
        for column in 0..layout.width {
            let (start, change) = (self.term(layout, 0, column), self.changes[column]);
            self.state[column] = reals.add(start, change);
            self.remainders[column] = reals.sub(change, reals.sub(self.state[column], start));
        }
        let [sum, error] = exact_sum(reals, self.time[0], self.step);
        self.time = exact_sum(reals, sum, reals.add(error, self.time[1]));
    }

    pub fn time<F: Reals<Value = V>>(&self, lane: usize) -> f64 {
        F::lane(self.time[0], lane)
    }

    /// The error for a lane that no step leads on from.
    #[cold]
    pub fn singularity<F: Reals<Value = V>>(
        &self,
        layout: &Layout,
        order: usize,
        lane: usize,
    ) -> Error {
        let row = |degree: usize| {
            (0..layout.width).map(move |column| F::lane(self.term(layout, degree, column), lane))
        };
        let largest = (0..layout.width)
            .map(|column| self.value::<F>(layout, lane, column).abs())
            .fold(0.0, f64::max);
        let cause = if !row(1).all(f64::is_finite) {
            "the equation has no value there (it gives NaN or infinity), or does not determine its highest derivatives".into()
        } else if !(2..=order).flat_map(row).all(f64::is_finite) {
            format!(
                "the step underflows, since the solution or its derivatives blow up, as at a pole or a collision; the state has reached {largest:.1e}; if its time scale is really below 1e-15, rescale the time"
            )
        } else {
            "the step underflows, since a root falls to 0 or the equation turns singular".into()
        };
        errors::singularity(format!("{:?}", self.time::<F>(lane)), cause)
    }

    #[cold]
    pub fn too_many_steps<F: Reals<Value = V>>(&self, limit: u64, lane: usize) -> Error {
        errors::too_many_steps(format!("{:?}", self.time::<F>(lane)), limit)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn largest<F: Reals>(reals: F, values: &[F::Value]) -> F::Value {
    let mut largest = reals.splat(0.0);
    for &value in values {
        largest = reals.max_bits(largest, reals.size(value));
    }
    largest
}

/// About `(above / below)^(1 / degree)`, for two sizes. The high half of a float is nearly a multiple of its logarithm.
#[cfg_attr(not(debug_assertions), inline(always))]
fn rough_root<F: Reals>(reals: F, above: F::Value, below: F::Value, degree: usize) -> F::Value {
    const OFFSET: u64 = 1 << 31;
    let factor = u64::from(u32::MAX / degree as u32);
    let difference = reals.sub_bits(reals.shr_bits(above, 32), reals.shr_bits(below, 32));
    let scaled = reals
        .mul_bits(reals.add_bits(difference, reals.splat_bits(OFFSET)), reals.splat_bits(factor));
    reals.add_bits(scaled, reals.splat_bits(1f64.to_bits().wrapping_sub(OFFSET * factor)))
}

/// The rounded sum and its error, by Knuth's method.
#[cfg_attr(not(debug_assertions), inline(always))]
fn exact_sum<F: Reals>(reals: F, a: F::Value, b: F::Value) -> [F::Value; 2] {
    let sum = reals.add(a, b);
    let from_b = reals.sub(sum, a);
    [sum, reals.add(reals.sub(a, reals.sub(sum, from_b)), reals.sub(b, from_b))]
}
