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
        Self::with_inverses(ring, inverses_of(ring, n + 1, |i| i.max(1) as u64))
    }

    fn with_inverses(ring: &'a Zp, inverses: Vec<u64>) -> Self {
        let carries =
            u128::from(ring.modulus()).pow(2).checked_mul(inverses.len() as u128).is_none();
        Self { ring, carries, inverses }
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

/// Those of `count` values, by one inversion.
pub fn inverses_of(ring: &Zp, count: usize, value: impl Fn(usize) -> u64) -> Vec<u64> {
    let (mut inverses, mut product) = (Vec::with_capacity(count), 1);
    for i in 0..count {
        inverses.push(product);
        product = ring.mul(&product, &value(i));
    }
    let mut inverse = ring.inv(&product).unwrap();
    for i in (0..count).rev() {
        (inverses[i], inverse) = (ring.mul(&inverse, &inverses[i]), ring.mul(&inverse, &value(i)));
    }
    inverses
}

/// n terms of `x g(x^2)`.
pub fn spread_odd(g: &[u64], n: usize) -> Vec<u64> {
    let mut terms = vec![0; n];
    terms[1..].iter_mut().step_by(2).zip(g).for_each(|(to, from)| *to = *from);
    terms
}

fn starting_with(first: &[u64], n: usize) -> Vec<u64> {
    let mut terms = Vec::with_capacity(n);
    terms.extend(first);
    terms
}

fn back(terms: &[u64], i: usize, steps: usize) -> u64 {
    i.checked_sub(steps).map_or(0, |at| terms[at])
}

/// On the odd terms alone: f = x g(z) and f' = u(z), with z = x^2.
pub fn isogeny(ring: &Zp, n: usize) -> Vec<u64> {
    let (count, minus, half) = (n / 2, ring.int(-1), ring.ratio(1, 2).unwrap());
    let m = Arithmetic::with_inverses(ring, inverses_of(ring, count, |j| 2 * j as u64 + 1));
    let [mut g, mut u, mut u2, mut g2, mut g4] =
        [&[1, 0][..], &[1, 0], &[1, 0], &[], &[]].map(|first| starting_with(first, count));
    for j in 2..count {
        g2.push(m.square(&g[..j - 1]));
        g4.push(m.square(&g2));
        let g6 = m.dot(&g2[..j - 2], &g4[..j - 2]);
        u2.push(m.sum([(75, g4[j - 2]), (16, g6), (minus, u2[j - 2]), (minus, back(&u2, j, 3))]));
        u.push(ring.mul(&ring.sub(&u2[j], &m.square(&u[1..])), &half));
        m.integrate(&mut g, u[j]);
    }
    spread_odd(&g, n)
}

/// (k + 2) M_k = (2k + 1) M_(k-1) + 3 (k - 1) M_(k-2). The factors are divided ahead, so that a term waits for
/// the last through one reduction.
pub fn motzkin(ring: &Zp, n: usize) -> Vec<u64> {
    let (mut terms, minus3) = (inverses_of(ring, n, |k| k as u64 + 2), ring.int(-3));
    terms[..2].fill(1);
    for k in 2..n {
        let share = ring.mul(&terms[k], &minus3);
        let (newer, thrice) = (ring.add(&share, &2), ring.add(&share, &ring.add(&share, &share)));
        let mut sum = Sum::new(ring);
        sum.add_product(&ring.add(&thrice, &3), &terms[k - 2]);
        sum.add_product(&newer, &terms[k - 1]);
        terms[k] = sum.finish();
    }
    terms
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
