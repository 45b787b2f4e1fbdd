//! The second peer for equations: the quadratic recurrence by hand, in scalar code. Each convolution is
//! reduced once, squares sum half their pairs, and the inverses of 1..n take one inversion.

use polymul::__private::Sum;
use polymul::{Ring, Zp};

pub type Equation = fn(&Zp, usize) -> Vec<u64>;

struct Arithmetic<'a> {
    ring: &'a Zp,
    /// Whether a sum of n products can pass 128 bits.
    carries: bool,
    inverses: Vec<u64>,
}

impl<'a> Arithmetic<'a> {
    fn new(ring: &'a Zp, n: usize) -> Self {
        let mut inverses = vec![1; n + 1];
        (1..=n).for_each(|i| inverses[i] = ring.mul(&inverses[i - 1], &(i as u64)));
        let mut inverse = ring.inv(&inverses[n]).unwrap();
        for i in (1..=n).rev() {
            (inverses[i], inverse) =
                (ring.mul(&inverse, &inverses[i - 1]), ring.mul(&inverse, &(i as u64)));
        }
        Self {
            ring,
            carries: u128::from(ring.modulus()).pow(2).checked_mul(n as u128).is_none(),
            inverses,
        }
    }

    /// The sum of `a[j] * b[len - 1 - j]`.
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let (ring, pairs) = (self.ring, a.iter().zip(b.iter().rev()));
        let mut sum = Sum::new(ring);
        if self.carries {
            pairs.for_each(|(a, b)| sum.add_product(a, b));
        } else {
            let total: u128 = pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            sum = Sum::starting(ring, total as u64);
            let high = (total >> 64) as u64;
            sum.add_product(&high, &u64::MAX);
            sum.add(&high);
        }
        sum.finish()
    }

    /// The sum of `a[j] * a[len - 1 - j]`.
    fn square(&self, a: &[u64]) -> u64 {
        let half = self.dot(&a[..a.len() / 2], &a[a.len().div_ceil(2)..]);
        let middle = if a.len() % 2 == 1 { a[a.len() / 2] } else { 0 };
        self.sum([(2, half), (middle, middle)])
    }

    fn sum<const N: usize>(&self, terms: [(u64, u64); N]) -> u64 {
        let mut sum = Sum::new(self.ring);
        terms.iter().for_each(|(weight, value)| sum.add_product(weight, value));
        sum.finish()
    }

    /// Appends the term of f whose derivative has the term `u`.
    fn integrate(&self, t: &mut Vec<u64>, u: u64) {
        t.push(self.ring.mul(&u, &self.inverses[t.len()]));
    }
}

fn starting_with(first: &[u64], n: usize) -> Vec<u64> {
    let mut terms = Vec::with_capacity(n);
    terms.extend(first);
    terms
}

fn back(terms: &[u64], i: usize, steps: usize) -> u64 {
    i.checked_sub(steps).map_or(0, |at| terms[at])
}

pub fn isogeny(ring: &Zp, n: usize) -> Vec<u64> {
    let (m, minus, half) = (Arithmetic::new(ring, n), ring.int(-1), ring.ratio(1, 2).unwrap());
    let [mut t, mut u, mut u2, mut t2, mut t4] =
        [&[0, 1][..], &[1], &[1], &[0], &[0]].map(|first| starting_with(first, n));
    for i in 1..n - 1 {
        t2.push(m.square(&t));
        t4.push(m.square(&t2));
        u2.push(m.sum([
            (75, t4[i]),
            (16, m.dot(&t2, &t4)),
            (minus, back(&u2, i, 4)),
            (minus, back(&u2, i, 6)),
        ]));
        u.push(ring.mul(&ring.sub(&u2[i], &m.square(&u[1..])), &half));
        m.integrate(&mut t, u[i]);
    }
    t
}

pub fn thesis(ring: &Zp, n: usize) -> Vec<u64> {
    let (m, [minus, minus2, minus4]) =
        (Arithmetic::new(ring, n), [-1, -2, -4].map(|value| ring.int(value)));
    let [mut t, mut u, mut u2, mut t2, mut ut2] =
        [&[1, minus2][..], &[minus2], &[4], &[1], &[minus2]].map(|first| starting_with(first, n));
    for i in 1..n - 1 {
        t2.push(m.square(&t));
        let (square, product) = (m.square(&u[1..]), m.dot(&u, &t2[1..]));
        // G's slope in u is -1 at the start.
        u.push(m.sum([
            (1, square),
            (1, u2[i - 1]),
            (1, back(&u2, i, 2)),
            (minus2, product),
            (minus, ut2[i - 1]),
            (minus, t2[i]),
        ]));
        u2.push(m.sum([(1, square), (minus4, u[i])]));
        ut2.push(ring.add(&product, &u[i]));
        m.integrate(&mut t, u[i]);
    }
    t
}

pub fn riccati(ring: &Zp, n: usize) -> Vec<u64> {
    let (m, mut t) = (Arithmetic::new(ring, n), starting_with(&[1], n));
    for i in 0..n - 1 {
        let u = ring.add(&m.square(&t), &u64::from(i == 2));
        m.integrate(&mut t, u);
    }
    t
}

pub fn abel(ring: &Zp, n: usize) -> Vec<u64> {
    let (m, mut t, mut t2) =
        (Arithmetic::new(ring, n), starting_with(&[1], n), starting_with(&[], n));
    for i in 0..n - 1 {
        t2.push(m.square(&t));
        let u =
            m.sum([(1, m.dot(&t, &t2)), (3, back(&t2, i, 1)), (ring.int(-7), u64::from(i == 1))]);
        m.integrate(&mut t, u);
    }
    t
}

/// As u (u^2 + t) = 2 + x t^2, with `inner` for the bracket.
pub fn cubic(ring: &Zp, n: usize) -> Vec<u64> {
    let (m, minus, quarter) = (Arithmetic::new(ring, n), ring.int(-1), ring.ratio(1, 4).unwrap());
    let [mut t, mut u, mut inner] = [&[1, 1][..], &[1], &[2]].map(|first| starting_with(first, n));
    for i in 1..n - 1 {
        let rest = ring.add(&m.square(&u[1..]), &t[i]);
        let four_u =
            m.sum([(1, m.square(&t[..i])), (minus, rest), (minus, m.dot(&u[1..], &inner[1..]))]);
        u.push(ring.mul(&four_u, &quarter));
        inner.push(m.sum([(1, rest), (2, u[i])]));
        m.integrate(&mut t, u[i]);
    }
    t
}
