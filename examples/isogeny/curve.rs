//! Just enough of elliptic curves to make an isogeny whose kernel is known.

use num_bigint::BigUint;
use polymul::{Ring, poly};
use std::fmt;

/// y^2 = x^3 + a x + b.
pub struct Curve<'a, R: Ring> {
    pub ring: &'a R,
    pub a: R::Elem,
    pub b: R::Elem,
}

/// `None` stands for the point at infinity.
#[derive(Clone)]
pub struct Point<E> {
    x: E,
    y: E,
}

pub struct Isogeny<'a, R: Ring> {
    pub target: Curve<'a, R>,
    pub kernel_polynomial: Vec<R::Elem>,
}

impl<'a, R: Ring> Curve<'a, R> {
    fn times(&self, factor: i64, value: &R::Elem) -> R::Elem {
        self.ring.mul(&self.ring.int(factor), value)
    }

    /// 3 x^2 + a.
    fn tangent(&self, x: &R::Elem) -> R::Elem {
        self.ring.add(&self.times(3, &self.ring.mul(x, x)), &self.a)
    }

    fn add(&self, p: Option<Point<R::Elem>>, q: Option<Point<R::Elem>>) -> Option<Point<R::Elem>> {
        let (ring, (Some(p), Some(q))) = (self.ring, (&p, &q)) else { return p.or(q) };
        let slope = match p.x == q.x {
            true => ring.div(&self.tangent(&p.x), &ring.add(&p.y, &q.y))?,
            false => ring.div(&ring.sub(&q.y, &p.y), &ring.sub(&q.x, &p.x))?,
        };
        let x = ring.sub(&ring.mul(&slope, &slope), &ring.add(&p.x, &q.x));
        Some(Point { y: ring.sub(&ring.mul(&slope, &ring.sub(&p.x, &x)), &p.y), x })
    }

    fn multiple(&self, point: &Point<R::Elem>, factor: &BigUint) -> Option<Point<R::Elem>> {
        (0..factor.bits()).rev().fold(None, |sum, bit| {
            self.add(self.add(sum.clone(), sum), factor.bit(bit).then(|| point.clone()))
        })
    }

    /// One of each pair of opposite points in a subgroup of odd prime order, on a curve where p + 1 kills every point.
    pub fn subgroup(
        &self,
        prime: &BigUint,
        order: usize,
        first_x: &R::Elem,
    ) -> Vec<Point<R::Elem>> {
        let (ring, cofactor) = (self.ring, (prime + 1u8) / order);
        let point_at = |x: R::Elem| {
            let right = ring.add(&ring.mul(&ring.add(&ring.mul(&x, &x), &self.a), &x), &self.b);
            Some(Point { y: ring.root(&right, 2)?, x })
        };
        let generator = (1..1000).find_map(|step| {
            self.multiple(&point_at(ring.add(first_x, &ring.int(step)))?, &cofactor)
        });
        std::iter::successors(generator.clone(), |point| {
            self.add(Some(point.clone()), generator.clone())
        })
        .take(order / 2)
        .collect()
    }

    /// Velu's formulas for the isogeny with this kernel.
    pub fn velu(&self, kernel: &[Point<R::Elem>]) -> Isogeny<'a, R> {
        let ring = self.ring;
        let (mut a, mut b) = (self.a.clone(), self.b.clone());
        for Point { x, y } in kernel {
            let v = self.times(2, &self.tangent(x));
            let w = ring.add(&self.times(4, &ring.mul(y, y)), &ring.mul(x, &v));
            (a, b) = (ring.sub(&a, &self.times(5, &v)), ring.sub(&b, &self.times(7, &w)));
        }
        let roots: Vec<_> = kernel.iter().map(|point| point.x.clone()).collect();
        let kernel_polynomial = poly::from_roots(ring, &roots);
        Isogeny { target: Curve { ring, a, b }, kernel_polynomial }
    }
}

impl<R: Ring> fmt::Display for Curve<'_, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "y^2 = x^3 + {} x + {}",
            self.ring.describe(&self.a),
            self.ring.describe(&self.b)
        )
    }
}
