//! Rings on every back end, seeded inputs, and the schoolbook oracle on `u128`.

use polymul::__private::{Backend, Thresholds};
use polymul::{Ring, Workspace, Zp};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::io::Write;

pub const NTT_PRIME: u64 = 998_244_353;
pub const PRIME_50: u64 = (1 << 50) - 27;
pub const PRIME_60: u64 = (1 << 60) - 93;
pub const PRIME_64: u64 = u64::MAX - 58;

/// Large primes: one for each kernel and each route through the transform.
pub const PRIMES: [u64; 6] =
    [NTT_PRIME, 1_000_000_007, 0x3_f000_0000_0001, PRIME_50, PRIME_60, PRIME_64];

/// Small, even and composite moduli, and both sides of every limit of a kernel.
pub const ODD_ONES_OUT: [u64; 35] = [
    2,
    3,
    6,
    10,
    101,
    641,
    12289,
    17,
    1 << 21,
    (1 << 21) + 1,
    1 << 26,
    (1 << 26) + 1,
    1_518_500_249,
    1_518_500_250,
    10u64.pow(18),
    2_130_706_433,
    2_013_265_921,
    (1 << 30) - 35,
    (1 << 31) - 1,
    1 << 31,
    (1 << 31) + 1,
    (1 << 32) - 5,
    (1 << 32) + 1,
    1 << 50,
    (1 << 50) + 1,
    (1 << 51) - 1,
    1 << 51,
    (1 << 51) + 1,
    (1 << 52) - 47,
    1 << 52,
    1 << 60,
    (1 << 60) + 1,
    (1 << 63) - 25,
    u64::MAX - 1,
    u64::MAX,
];

pub fn moduli() -> Vec<u64> {
    [&PRIMES[..], &ODD_ONES_OUT].concat()
}

pub fn any_modulus() -> impl Strategy<Value = u64> {
    prop_oneof![
        proptest::sample::select(moduli()),
        (any::<u64>(), 0..63u32).prop_map(|(word, shift)| (word >> shift).max(2))
    ]
}

/// The back ends that this processor has. The others are reported once, past the test harness.
#[expect(clippy::explicit_write, reason = "the harness would capture `eprintln!`")]
pub fn backends() -> Vec<Backend> {
    static REPORT: std::sync::Once = std::sync::Once::new();
    let (present, missing): (Vec<_>, Vec<_>) =
        Backend::ALL.into_iter().partition(|backend| backend.is_available());
    REPORT.call_once(|| {
        writeln!(
            std::io::stderr(),
            "back ends tested: {present:?}; skipped, as this CPU lacks them: {missing:?}"
        )
        .unwrap()
    });
    present
}

pub fn rings(modulus: u64) -> impl Iterator<Item = Zp> {
    backends().into_iter().map(move |backend| Zp::new(modulus).unwrap().with_backend(backend))
}

/// Thresholds low enough that short inputs reach every algorithm.
pub fn any_thresholds() -> impl Strategy<Value = Thresholds> {
    let never_or = |range: std::ops::Range<usize>| prop_oneof![range, Just(usize::MAX)];
    let march = prop_oneof![Just(0), 17..80usize, Just(1000)];
    (2..40usize, 2..40usize, never_or(3..60), never_or(2..80), never_or(2..60), 2..24usize, march)
        .prop_map(|(karatsuba, karatsuba_short, toom, transform, newton, newton_start, march)| {
            Thresholds {
                karatsuba,
                karatsuba_short,
                toom,
                transform,
                newton,
                newton_single: newton,
                newton_marched: newton,
                newton_start,
                march,
                march_several: march,
            }
        })
}

pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Pseudo-random words from a seed (SplitMix64).
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// Residues, a quarter of them the extreme ones.
    pub fn residues(&mut self, modulus: u64, len: usize) -> Vec<u64> {
        let residue = |_| match self.word() % 8 {
            0 => 0,
            1 => modulus - 1,
            _ => self.word() % modulus,
        };
        (0..len).map(residue).collect()
    }
}

pub fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

pub fn add_mod(a: u64, b: u64, modulus: u64) -> u64 {
    ((u128::from(a) + u128::from(b)) % u128::from(modulus)) as u64
}

pub fn schoolbook(modulus: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (i, &a) in a.iter().enumerate() {
        for (sum, &b) in product.iter_mut().skip(i).zip(b) {
            *sum =
                ((u128::from(a) * u128::from(b) + u128::from(*sum)) % u128::from(modulus)) as u64;
        }
    }
    product
}

/// The entries of `values` in `range`, with zeros past the end.
pub fn window(values: &[u64], range: std::ops::Range<usize>) -> Vec<u64> {
    range.map(|index| values.get(index).copied().unwrap_or(0)).collect()
}

pub fn trim(mut terms: Vec<u64>) -> Vec<u64> {
    while terms.pop_if(|last| *last == 0).is_some() {}
    terms
}

pub fn value_at(modulus: u64, polynomial: &[u64], point: u64) -> u64 {
    polynomial
        .iter()
        .rev()
        .fold(0, |value, &term| add_mod(mul_mod(value, point, modulus), term, modulus))
}

pub fn ints<R: Ring>(ring: &R, values: &[i64]) -> Vec<R::Elem> {
    values.iter().map(|&value| ring.int(value)).collect()
}

/// Checks all ten functions of a module on two operands, with `$n` as the length argument.
macro_rules! check_ten_products {
    ($module:ident, $ring:expr, $a:expr, $b:expr, $n:expr) => {{
        use $crate::support::{schoolbook, window};
        let (ring, a, b, n): (&polymul::Zp, &[u64], &[u64], usize) = ($ring, $a, $b, $n);
        let case = format!(
            "{} modulo {}: {} by {} terms, n = {n}",
            stringify!($module),
            ring.modulus(),
            a.len(),
            b.len()
        );
        let (product, square) =
            (schoolbook(ring.modulus(), a, b), schoolbook(ring.modulus(), a, a));
        let middle = if a.is_empty() { Vec::new() } else { window(&product, a.len() - 1..b.len()) };
        let reversed: Vec<u64> = a.iter().rev().copied().collect();
        assert_eq!($module::mul(ring, a, b), product, "mul, {case}");
        assert_eq!($module::square(ring, a), square, "square, {case}");
        assert_eq!($module::mul_short(ring, a, b, n), window(&product, 0..n), "short, {case}");
        assert_eq!(
            $module::square_short(ring, a, n),
            window(&square, 0..n),
            "short square, {case}"
        );
        assert_eq!($module::mul_middle(ring, a, b), middle, "middle, {case}");
        assert_eq!($module::mul_transposed(ring, &reversed, b), middle, "transposed, {case}");
        assert_eq!(
            $module::mul_quarter(ring, a, b, n),
            window(&product, n..2 * n),
            "quarter, {case}"
        );
        assert_eq!(
            $module::mul_long_short(ring, a, b, n),
            window(&product, 0..2 * n),
            "long-short, {case}"
        );
        assert_eq!(
            $module::mul_reverse_short(ring, a, b, n),
            window(&product, n..(2 * n).saturating_sub(1)),
            "reverse short, {case}"
        );
        assert_eq!(
            $module::mul_range(ring, a, b, n / 3..n + 2),
            window(&product, n / 3..n + 2),
            "range, {case}"
        );
    }};
}
pub(crate) use check_ten_products;

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, polymul::Error>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "expected `{cause}` in: {message}");
}

pub fn short_product(modulus: u64, a: &[u64], b: &[u64], n: usize) -> Vec<u64> {
    window(&schoolbook(modulus, a, b), 0..n)
}

pub fn derivative(modulus: u64, a: &[u64]) -> Vec<u64> {
    (1..).zip(&a[1..]).map(|(degree, &term)| mul_mod(degree, term, modulus)).collect()
}

/// Leaves ones in this many of the workspace's buffers.
pub fn soil(ring: &Zp, workspace: &mut Workspace<u64>, buffers: usize) {
    let fill = |[buffer]: [&mut [u64]; 1], workspace: &mut Workspace<u64>| {
        buffer.fill(1);
        soil(ring, workspace, buffers - 1);
        Ok(())
    };
    if buffers > 0 {
        workspace.with(ring, [4096], fill).unwrap();
    }
}
