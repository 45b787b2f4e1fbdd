//! Ratios between products.

use crate::inputs::residues;
use crate::timing::race_of;
use crate::{row, row_by_modulus};
use polymul::{F64, Method, Mod, ModRing, Zp, dc_mul, ode_solver, poly};

#[dc_mul(graph = "karatsuba")]
mod karatsuba {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a1, a1], interpolate = |n0, n1, n2| { let s = n0 + n2; [n0, n1 - s, n2] })]
mod inline {}

#[dc_mul(graph = "toom3")]
mod toom3 {}

#[dc_mul(graph = "toom4")]
mod toom4 {}

#[dc_mul(points = [1, -1, i, -i, inf])]
mod toom3_with_i {}

#[dc_mul(
    points = [0, 1, -1, i, -i, 2, inf],
    interpolate = |n0, n1, n2, n3, n4, n5, n6| {
        let even_real = (n1 + n2) / 2;
        let odd_real = n1 - even_real;
        let even_imaginary = (n3 + n4) / 2;
        let odd_imaginary = i * (even_imaginary - n3);
        let c0_c4 = (even_real + even_imaginary) / 2;
        let c1_c5 = (odd_real + odd_imaginary) / 2;
        let c2 = even_real - c0_c4 - n6;
        let c3 = odd_real - c1_c5;
        let c4 = c0_c4 - n0;
        let c5 = (n5 - n0 - 2 * (c1_c5 + 2 * (c2 + 2 * (c3 + 2 * (c4 + 4 * n6))))) / 30;
        [n0, c1_c5 - c5, c2, c3, c4, c5, n6]
    },
)]
mod toom4_with_i {}

#[dc_mul(graph = "winograd")]
mod winograd {}

fn operands(ring: &Zp, n: usize) -> [Vec<u64>; 2] {
    [1, 2].map(|seed| residues(ring.modulus(), n, seed))
}

/// Each time over that of a plain product by the named Karatsuba.
pub fn schemes() {
    macro_rules! over_karatsuba {
        ($title:literal, $n:literal, |$ring:ident, $a:ident, $b:ident| $work:expr) => {
            row_by_modulus(concat!($title, ", n = ", $n), |$ring| {
                let [$a, $b] = &operands($ring, $n);
                race_of!(karatsuba::mul($ring, $a, $b), $work)
            })
        };
    }
    let isogeny = ode_solver!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6")
        .kernel(karatsuba::Kernel)
        .method(Method::Newton);
    over_karatsuba!("short product", 500, |ring, a, b| karatsuba::mul_short(ring, a, b, 500));
    over_karatsuba!("isogeny equation", 500, |ring, a, b| isogeny.solve(ring, &[0, 1], 500));
    over_karatsuba!("Karatsuba typed inline", 2000, |ring, a, b| inline::mul(ring, a, b));
    over_karatsuba!("Toom-3", 2000, |ring, a, b| toom3::mul(ring, a, b));
    over_karatsuba!("Toom-4", 2000, |ring, a, b| toom4::mul(ring, a, b));
    over_karatsuba!("Toom-3 at 1, -1, i, -i, inf", 2000, |ring, a, b| toom3_with_i::mul(
        ring, a, b
    ));
    over_karatsuba!("Toom-4 at 0, 1, -1, i, -i, 2, inf", 2000, |ring, a, b| toom4_with_i::mul(
        ring, a, b
    ));
    over_karatsuba!("Winograd", 2000, |ring, a, b| winograd::mul(ring, a, b));
}

pub fn steps() {
    for k in [10, 14, 18] {
        row_by_modulus(&format!("length 2^{k} + 1 over 2^{k}"), |ring| {
            let [a, b] = operands(ring, (1 << k) + 1);
            race_of!(poly::mul(ring, &a[1..], &b[1..]), poly::mul(ring, &a, &b))
        });
    }
}

/// The loop that anyone would write, left to the compiler to vectorise.
#[inline(always)]
fn plain_loop(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        out[i..].iter_mut().zip(b).for_each(|(out, b)| *out += a * b);
    }
    out
}

/// The same loop, compiled for the widest vectors that the processor has.
#[allow(unsafe_code, reason = "the peer is given the instruction set that the library finds")]
fn widest_loop(a: &[f64], b: &[f64]) -> Vec<f64> {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn wide(a: &[f64], b: &[f64]) -> Vec<f64> {
            plain_loop(a, b)
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the feature has just been detected.
            return unsafe { wide(a, b) };
        }
    }
    plain_loop(a, b)
}

/// The best time of `numpy.convolve` in a Python that has it.
fn numpy_seconds(n: usize) -> Option<f64> {
    let script = format!(
        "import numpy, timeit; a, b = numpy.random.rand(2, {n}); f = numpy.convolve\n\
         print(min(timeit.repeat(lambda: f(a, b), number=50, repeat=100)) / 50)"
    );
    let output = std::process::Command::new("python3")
        .args(["-c", &script])
        .env("OPENBLAS_NUM_THREADS", "1")
        .output()
        .ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

/// The peers' times over ours, at n = 32, 100, 300 and 1000.
pub fn floats() {
    let ratios = [32, 100, 300, 1000].map(|n| {
        let [a, b] = [1, 2].map(|seed| {
            residues(1 << 50, n, seed).into_iter().map(|word| word as f64).collect::<Vec<_>>()
        });
        let [ours, narrow, wide] =
            race_of!(poly::mul(&F64, &a, &b), plain_loop(&a, &b), widest_loop(&a, &b));
        (narrow.min(wide) / ours, numpy_seconds(n).map_or(f64::NAN, |seconds| seconds / ours))
    });
    row("a plain Rust loop", ratios.map(|ratios| ratios.0));
    row("numpy.convolve", ratios.map(|ratios| ratios.1));
}

/// The worst relative error up to degrees 10, 30, 60 and 100 in the square of 101 terms of e^x.
pub fn float_errors() {
    let powers = |base: f64| {
        (1..=101)
            .scan(1.0, move |term, k| Some(std::mem::replace(term, *term * base / f64::from(k))))
            .collect::<Vec<f64>>()
    };
    let (exp, exact) = (powers(1.0), powers(2.0));
    let squares = [
        ("`poly`", poly::square(&F64, &exp)),
        ("Karatsuba", karatsuba::square(&F64, &exp)),
        ("Winograd", winograd::square(&F64, &exp)),
        ("Toom-3", toom3::square(&F64, &exp)),
        ("Toom-4", toom4::square(&F64, &exp)),
    ];
    for (name, square) in squares {
        let worst = |degree: usize| {
            square
                .iter()
                .zip(&exact[..=degree])
                .map(|(found, exact)| (found / exact - 1.0).abs())
                .fold(0.0, f64::max)
        };
        println!(
            "| {name} | {} |",
            [10, 30, 60, 100].map(|degree| format!("{:.0e}", worst(degree))).join(" | ")
        );
    }
}

/// `ModRing`'s time over `Zp`'s, for products of 64, 500 and 65536 terms and an equation of 500.
pub fn mod_ring() {
    fn against_zp<const P: u64>() {
        let (zp, typed) = (Zp::new(P).unwrap(), ModRing::<P>::new());
        let products = [64, 500, 65536].map(|n| {
            let [a, b] = operands(&zp, n);
            let [typed_a, typed_b] =
                [&a, &b].map(|terms| terms.iter().map(|&term| Mod::new(term)).collect::<Vec<_>>());
            race_of!(poly::mul(&zp, &a, &b), poly::mul(&typed, &typed_a, &typed_b))
        });
        let solver = ode_solver!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6");
        let equation = race_of!(
            solver.solve(&zp, &[0, 1], 500),
            solver.solve(&typed, &[0, 1].map(Mod::new), 500)
        );
        row(P, products.into_iter().chain([equation]).map(|[zp, typed]| typed / zp));
    }
    against_zp::<998_244_353>();
    against_zp::<{ (1 << 60) - 93 }>();
}
