//! The series functions over the big integers and rationals: each as a recurrence, if its inputs are
//! short, and as a job modulo primes.

use super::function::Function;
use super::{Series, arithmetic, calculus, compose, power, revert, rotation, sqrt};
use crate::exact::{
    Job, Node, Outputs, Recurrence, Routes, Row, SHORTEST, Shape, System, borrowed, owned,
};
use crate::poly_ring::{PolyRing, trimmed};
use crate::scalars::Divisor;
use crate::triangular::Support;
use alloc::vec;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::{BigNumbers, FractionRef};
use polymul_core::__private::{FastPaths, Mode, memory, view};
use polymul_core::{Error, Multiplier, Ring, Workspace, Zp, poly};

/// An input for a recurrence has at most this many terms, of which few are not zero.
const MAX_RECURRENCE_LEN: usize = 256;

/// `None` unless the ring is one of the two, and the call is long enough and names no kernel.
#[inline]
pub fn evaluate<R: Ring, K: Multiplier, const N: usize>(
    polys: PolyRing<'_, R, K>,
    function: Function,
    inputs: &[&[R::Elem]],
    len: usize,
    direct: &impl Fn(usize) -> Result<[Series<R::Elem>; N], Error>,
) -> Option<Result<[Series<R::Elem>; N], Error>> {
    polys.ring.fast_paths().if_big(|big| {
        (K::ALLOWS_TRANSFORMS && len >= SHORTEST && function != Function::Linear).then(|| {
            let direct = |len| Ok(direct(len)?.map(Series::into_vec).into());
            let mut outputs =
                Call { ring: polys.ring, big: &big }.evaluate(function, inputs, len, &direct)?;
            Ok(core::array::from_fn(|index| core::mem::take(&mut outputs[index]).into()))
        })
    })?
}

struct Call<'a, R: Ring> {
    ring: &'a R,
    big: &'a BigNumbers<R::Elem>,
}

impl<R: Ring> Call<'_, R> {
    /// Checks the inputs, and takes out the power of x that the result starts with.
    fn evaluate(
        &self,
        function: Function,
        inputs: &[&[R::Elem]],
        len: usize,
        direct: &dyn Fn(usize) -> Result<Outputs<R::Elem>, Error>,
    ) -> Result<Outputs<R::Elem>, Error> {
        // Every error but an inexact division is about the lowest terms.
        direct(0)?;
        let last = inputs[inputs.len() - 1];
        let Some(lowest) = super::entry::valuation(self.ring, last) else { return direct(len) };
        let (skipped, zeros) = match function {
            Function::Log => return self.logarithm(last, len),
            Function::Pow(0) => return direct(len),
            Function::Compose if lowest == 0 => return direct(len),
            Function::Div => (lowest, 0),
            Function::Sqrt => (lowest, lowest / 2),
            Function::Pow(exponent) => {
                (lowest, lowest.saturating_mul(exponent.try_into().unwrap_or(usize::MAX)))
            }
            _ => (0, 0),
        };
        if len.saturating_sub(zeros) < SHORTEST {
            return direct(len);
        }
        let inputs: Vec<_> = inputs
            .iter()
            .map(|input| trimmed(self.ring, view(input, skipped, len - zeros)))
            .collect();
        let mut shifted = |len: usize| {
            let mut outputs = direct(len + zeros)?;
            outputs.iter_mut().for_each(|output| drop(output.drain(..zeros)));
            Ok(outputs)
        };
        let mut outputs = solve(self.big, function, &inputs, len - zeros, &mut shifted)?;
        for output in &mut outputs {
            memory::reserve_exact(output, zeros)?;
            output.splice(..0, core::iter::repeat_n(self.ring.zero(), zeros));
        }
        Ok(outputs)
    }

    /// The integral of `a' / a`. The quotient has smaller denominators than a bound on the logarithm would.
    fn logarithm(&self, a: &[R::Elem], len: usize) -> Result<Outputs<R::Elem>, Error> {
        let ring = self.ring;
        let mut slope = super::derivative(ring, a, a.len().min(len))?.into_vec();
        slope.insert(0, ring.zero());
        let mut terms = super::div(ring, &slope, a, len)?.into_vec();
        for (degree, term) in terms.iter_mut().enumerate().skip(1) {
            *term = Divisor::exactly(ring, term, &ring.int(degree as i64))?;
        }
        Ok(vec![terms])
    }
}

fn solve<E>(
    big: &BigNumbers<E>,
    function: Function,
    inputs: &[&[E]],
    len: usize,
    direct: &mut dyn FnMut(usize) -> Result<Outputs<E>, Error>,
) -> Result<Outputs<E>, Error> {
    let inputs = inputs.iter().map(|input| memory::collect(input.iter().map(big.view)));
    let mut inputs: Vec<Vec<FractionRef<'_>>> = inputs.collect::<Result<_, _>>()?;
    if let Function::Pow(exponent) = function {
        check_room_for_power(inputs[0][0], exponent)?;
    }
    let starts: Vec<Fraction> =
        direct(1)?.iter().map(|output| owned((big.view)(&output[0]))).collect();
    let start = starts[0].clone();
    let (recurrence, system) =
        (recurrence(function, &inputs, &start), system(function, &inputs, &start));
    inputs.push(vec![borrowed(&start)]);
    let modular = |ring: &Zp, inputs: &[&[u64]], outputs: &mut [&mut [u64]], workspace: &mut _| {
        modulo(function, ring, inputs, outputs, workspace)
    };
    let outputs = starts.len();
    let job = Some(Job { inputs, system, starts, modular: &modular });
    Routes { big, outputs, recurrence, job, direct }.solve(len)
}

/// The first term of a power can be too large by itself.
fn check_room_for_power(base: FractionRef<'_>, exponent: i64) -> Result<(), Error> {
    let bits = base.numerator.bits() - 1 + base.denominator.map_or(0, BigInt::bits);
    memory::check_available(
        usize::try_from(bits.saturating_mul(exponent.unsigned_abs()) / 8).unwrap_or(usize::MAX),
    )
}

fn term(series: &[FractionRef<'_>], degree: usize) -> Fraction {
    series.get(degree).copied().map_or_else(Fraction::zero, owned)
}

fn whole(value: i64) -> Fraction {
    BigInt::from(value).into()
}

/// With D for `x d/dx`: `b y = a` for a quotient, `Dy = Da y` for an exponential, and `q a Dy = p Da y`
/// for the power p/q.
fn recurrence(
    function: Function,
    inputs: &[Vec<FractionRef<'_>>],
    start: &Fraction,
) -> Option<Recurrence> {
    let nonzero = |input: &[FractionRef<'_>]| -> Vec<(usize, Fraction)> {
        let terms = input.iter().enumerate().filter(|(_, term)| !term.numerator.is_zero());
        terms.map(|(degree, &term)| (degree, owned(term))).collect()
    };
    let is_short = |input: &Vec<_>| {
        input.len() <= MAX_RECURRENCE_LEN && nonzero(input).len() <= Support::<()>::MAX_TERMS + 1
    };
    let terms =
        inputs.iter().all(is_short).then(|| nonzero(&inputs[inputs.len() - 1]))?.into_iter();
    let of_power = |numerator: Fraction, denominator: Fraction| {
        move |(back, term): (usize, Fraction)| {
            let constant = -(&numerator + &denominator) * whole(back as i64) * &term;
            Row { back, weights: vec![constant, &denominator * term] }
        }
    };
    let mut forcing = Vec::new();
    let rows: Vec<Row<Fraction>> = match function {
        Function::Inv | Function::Div => {
            if function == Function::Div {
                forcing
                    .extend(nonzero(&inputs[0]).into_iter().map(|(degree, term)| (degree, -term)));
            }
            terms.map(|(back, term)| Row { back, weights: vec![term] }).collect()
        }
        Function::Exp => {
            let newest = Row { back: 0, weights: vec![whole(0), whole(1)] };
            let earlier =
                terms.map(|(back, term)| Row { back, weights: vec![-term * whole(back as i64)] });
            core::iter::once(newest).chain(earlier).collect()
        }
        Function::Sqrt => terms.map(of_power(whole(1), whole(2))).collect(),
        Function::Pow(exponent) => terms.map(of_power(whole(exponent), whole(1))).collect(),
        _ => return None,
    };
    Some(Recurrence::new(&rows, &forcing, vec![start.clone()], 0))
}

/// Capitals are tails. Where `Dy = g Da`, the term of degree i is `g0 a_i` plus the sum of `(j / i) a_j g_(i-j)`.
fn system(function: Function, inputs: &[Vec<FractionRef<'_>>], start: &Fraction) -> System {
    let mut system = System::new();
    let (a, one) = (system.input(0), Fraction::one);
    let y = system.output();
    match function {
        // b0 Y = A - y0 B - B Y
        Function::Inv | Function::Div => {
            let over_b0 = term(&inputs[inputs.len() - 1], 0).recip();
            let b = if function == Function::Div { system.input(1) } else { a };
            if function == Function::Div {
                system.add(y, over_b0.clone(), a.into());
            }
            system.add(y, start * &over_b0, b.into());
            system.add(y, over_b0, Shape::Product(b, y));
        }
        // 2 y0 Y = A - Y^2
        Function::Sqrt => {
            let weight = (start * whole(2)).recip();
            system.add(y, weight.clone(), a.into());
            system.add(y, weight, Shape::Product(y, y));
        }
        Function::Exp => {
            system.divides_by_degree = true;
            system.add(y, one(), a.into());
            system.add(y, one(), Shape::Product(a, y));
        }
        Function::SinCos => {
            let cosine = system.output();
            system.divides_by_degree = true;
            system.add(y, one(), a.into());
            system.add(y, one(), Shape::Product(a, cosine));
            system.add(cosine, one(), Shape::Product(a, y));
        }
        // y / y0 is a power of a / a0.
        Function::Pow(exponent) => {
            let base = system.node();
            system.add(base, term(&inputs[0], 0).recip(), a.into());
            let power = power_of_unit(&mut system, base, exponent);
            system.add(y, start.clone(), power.into());
        }
        Function::Compose => {
            let b = system.input(1);
            system.add(y, one(), Shape::Composed { input: 0, from: 1, at: b });
        }
        // a1 Y = x - a2 Y^2 - a3 Y^3 - ...
        Function::Revert => {
            let over_a1 = term(&inputs[0], 1).recip();
            system.add(y, over_a1.clone(), Shape::Power(1));
            system.add(y, over_a1, Shape::Composed { input: 0, from: 2, at: y });
        }
        Function::Log | Function::Linear => unreachable!("`evaluate` deals with these"),
    }
    system
}

/// The tail of `(1 + base)^exponent`, by squaring.
fn power_of_unit(system: &mut System, mut base: Node, exponent: i64) -> Node {
    if exponent < 0 {
        let inverse = system.node();
        system.add(inverse, Fraction::one(), base.into());
        system.add(inverse, Fraction::one(), Shape::Product(base, inverse));
        base = inverse;
    }
    let mut product = |a: Node, b: Node| {
        let product = system.node();
        for shape in [a.into(), b.into(), Shape::Product(a, b)] {
            system.add(product, Fraction::one(), shape);
        }
        product
    };
    let size = exponent.unsigned_abs();
    (0..size.ilog2()).rev().fold(base, |power, bit| {
        let square = product(power, power);
        if size >> bit & 1 == 1 { product(square, base) } else { square }
    })
}

/// The last input is the constant term of the result.
fn modulo(
    function: Function,
    ring: &Zp,
    inputs: &[&[u64]],
    outputs: &mut [&mut [u64]],
    workspace: &mut Workspace<u64>,
) -> Result<(), Error> {
    let polys = PolyRing { ring, kernel: &poly::Kernel };
    let [a, b] = [inputs[0], inputs[1]].map(|input| trimmed(ring, input));
    let (out, others) = outputs.split_at_mut(1);
    let out = &mut *out[0];
    match function {
        Function::Inv => arithmetic::inv(polys, out, a, workspace),
        Function::Div => arithmetic::div(polys, out, a, b, workspace),
        Function::Exp => calculus::exp(polys, out, a, workspace),
        Function::SinCos => rotation::sin_cos(polys, out, others[0], a, workspace),
        Function::Pow(exponent) => power::pow(polys, out, a, exponent, workspace),
        Function::Compose => compose::compose(polys, out, a, b, workspace),
        Function::Revert => revert::revert(polys, out, a, workspace),
        // Of the two roots modulo the prime, the rational one is the one that starts as it does.
        Function::Sqrt => workspace.with(ring, [out.len()], |[root], workspace| {
            root.fill(0);
            sqrt::sqrt(polys, root, a, workspace)?;
            ring.fast_paths().update(
                out,
                root,
                if root[..1] == *b { Mode::Add } else { Mode::Sub },
            );
            Ok(())
        }),
        Function::Log | Function::Linear => unreachable!("`evaluate` deals with these"),
    }
}
