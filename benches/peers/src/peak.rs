//! The base case and the transform, as shares of the processor's peak rate of 52-bit vector multiplications.

#![cfg(target_arch = "x86_64")]

use crate::inputs::residues;
use crate::one_prime::PRIME_50;
use crate::timing::race_of;
use polymul::__private::{FastPaths, Form, Line, Mode, ProductRange, Transform};
use polymul::{Ring, Zp};

/// The multiplications in one call of `saturate`.
const BURST: usize = 12 * 2000;

/// Twelve independent chains keep every multiplier busy.
#[target_feature(enable = "avx512f,avx512ifma")]
fn saturate(words: &[u64]) -> [std::arch::x86_64::__m512i; 12] {
    use std::arch::x86_64::*;
    let mut sums = std::array::from_fn(|index| _mm512_set1_epi64(words[index] as i64));
    let (a, b) = (sums[0], sums[1]);
    for _ in 0..BURST / 12 {
        for sum in &mut sums {
            // SAFETY: the instruction touches only these registers. As an intrinsic it would be folded away.
            unsafe {
                std::arch::asm!("vpmadd52luq {}, {}, {}", inout(zmm_reg) *sum, in(zmm_reg) a, in(zmm_reg) b, options(nomem, nostack))
            };
        }
    }
    sums
}

/// `None` without IFMA.
pub fn measure() -> Option<String> {
    if polymul::backend() != "avx512" {
        return None;
    }
    let (mut table, words) = (
        String::from("| kernel | multiplications counted | share of the peak |\n|---|---|---|\n"),
        residues(u64::MAX, 12, 1),
    );
    let mut peak = f64::INFINITY;
    let mut row = |name: &str, counted: &str, instructions: usize, kernel: &mut dyn FnMut()| {
        // SAFETY: the back end in use needs these features.
        let [burst, time] = race_of!(unsafe { saturate(&words) }, kernel());
        peak = peak.min(burst / BURST as f64);
        table += &format!(
            "| {name} | {counted} | {:.0}% |\n",
            100.0 * burst / BURST as f64 * instructions as f64 / time
        );
    };
    for (label, modulus, each) in [
        ("2^50-27", (1 << 50) - 27, 2),
        ("2^60-93", (1 << 60) - 93, 4),
        ("2^64-59", u64::MAX - 58, 5),
    ] {
        for n in [64, 128, 256] {
            let (ring, a, b, mut out) = (
                Zp::new(modulus).unwrap(),
                residues(modulus, n, 1),
                residues(modulus, 2 * n - 1, 2),
                vec![0; n],
            );
            let product = ProductRange { a: &a, b: &b, lo: n - 1, form: Form::Reversed };
            row(
                &format!("base case, middle, n = {n}, modulo {label}"),
                &format!("{each} for 8 pairs"),
                each * n * n / 8,
                &mut || ring.fast_paths().schoolbook(&mut out, product, Mode::Set),
            );
        }
    }
    let (ring, n) = (Zp::new(PRIME_50).unwrap(), 4096);
    let (transform, a) = (Transform::new(&ring, n, n).unwrap().unwrap(), residues(PRIME_50, n, 1));
    let mut spectrum = vec![Line::default(); transform.plan.lines()];
    row(
        "transform, n = 4096, 50-bit prime",
        "3 for 8 butterflies",
        3 * n / 2 * 12 / 8,
        &mut || transform.forward(&mut spectrum, &a).unwrap(),
    );
    Some(format!(
        "The peak is {:.1} billion vector multiplications a second.\n\n{table}",
        1e-9 / peak
    ))
}
