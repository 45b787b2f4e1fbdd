//! Solutions checked by their residuals, by closed forms, and by one method against the other.

use crate::schemes::{deep_karatsuba, toom3};
use crate::support::*;
use polymul::{F64, Method, Ring, Zp, ode_solver, ode_system, poly, series};
use proptest::prelude::*;

/// Series arithmetic on `u128`, to `len` terms.
struct Oracle {
    modulus: u64,
    len: usize,
}

impl Oracle {
    fn product(&self, factors: &[&[u64]]) -> Vec<u64> {
        factors.iter().fold(window(&[1], 0..self.len), |product, factor| {
            window(&schoolbook(self.modulus, &product, factor), 0..self.len)
        })
    }

    fn sum_of_products(&self, terms: &[&[&[u64]]]) -> Vec<u64> {
        let add = |sum: Vec<u64>, term: Vec<u64>| {
            sum.iter().zip(term).map(|(&a, b)| add_mod(a, b, self.modulus)).collect()
        };
        terms.iter().map(|factors| self.product(factors)).fold(vec![0; self.len], add)
    }

    fn derivative(&self, series: &[u64]) -> Vec<u64> {
        series
            .iter()
            .zip(0..)
            .skip(1)
            .map(|(&term, degree)| mul_mod(term, degree, self.modulus))
            .collect()
    }
}

/// Solves by both methods, which must agree.
macro_rules! by_both {
    ($solver:expr, $ring:expr, $initial:expr, $n:expr) => {{
        let solver = $solver;
        let newton = solver.method(Method::Newton).solve($ring, $initial, $n).unwrap();
        assert_eq!(newton, solver.method(Method::Relaxed).solve($ring, $initial, $n).unwrap());
        assert_eq!(newton.len(), $n);
        Vec::from(newton)
    }};
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn methods_agree_and_residuals_vanish(modulus in proptest::sample::select(&PRIMES[..]), thresholds in any_thresholds(), n in prop_oneof![0..12usize, 0..450usize], backend in proptest::sample::select(backends()), seed: u64) {
        let (ring, mut random) = (&Zp::new(modulus).unwrap().with_backend(backend).with_thresholds(thresholds), Random(seed));
        let [a, b, c, start] = [(); 4].map(|()| 1 + random.word() % (modulus - 1));
        let g = random.residues(modulus, seed as usize % 500);
        let oracle = Oracle { modulus, len: n.saturating_sub(1) };

        let t = &by_both!(ode_solver!((1 + a*x^4 + b*x^6)*u^2 = 1 + c*t^4 + b*t^6, a, b, c), ring, &[0, 1], n);
        let u = &oracle.derivative(t);
        prop_assert_eq!(oracle.product(&[&[1, 0, 0, 0, a, 0, b], u, u]), oracle.sum_of_products(&[&[], &[&[c], t, t, t, t], &[&[b], t, t, t, t, t, t]]));

        let t = &by_both!(ode_solver!(u*(1 + x*t) + x^3*u^3*t = a*t^3*g(x) + x^2*(t + b*u)*(t^2 - c) + g(x)^2, a, b, c, g), ring, &[start], n);
        let (u, x2): (&[u64], &[u64]) = (&oracle.derivative(t), &[0, 0, 1]);
        let inner = (oracle.sum_of_products(&[&[t], &[&[b], u]]), oracle.sum_of_products(&[&[t, t], &[&[modulus - c]]]));
        prop_assert_eq!(
            oracle.sum_of_products(&[&[u], &[&[0, 1], u, t], &[&[0, 0, 0, 1], u, u, u, t]]),
            oracle.sum_of_products(&[&[&[a], t, t, t, &g], &[x2, &inner.0, &inner.1], &[&g, &g]])
        );

        let t = &by_both!(ode_solver!(a*u = (1 + x)^70*t + x^9, a), ring, &[start], n);
        let binomial = oracle.product(&[&[1u64, 1][..]; 70]);
        prop_assert_eq!(oracle.product(&[&[a], &oracle.derivative(t)]), oracle.sum_of_products(&[&[&binomial, t], &[&window(&[0, 0, 0, 0, 0, 0, 0, 0, 0, 1], 0..10)]]));

        let f = &by_both!(ode_solver!(f^3 + a*f = x*g(x)*f^2 + b*x^2, a, b, g), ring, &[0], n);
        prop_assert_eq!(oracle.sum_of_products(&[&[f, f, f], &[&[a], f]]), oracle.sum_of_products(&[&[&[0, 1], &g, f, f], &[&[0, 0, b]]]));

        let [p, q] = ode_system!("p' = a p q + b q g(x) - q p^2; q' = c p q^2 + p q^2 p + x", a, b, c, g).solve(ring, &[start, 1], n).unwrap();
        let (p, q): (&[u64], &[u64]) = (&p, &q);
        prop_assert_eq!(oracle.derivative(p), oracle.sum_of_products(&[&[&[a], p, q], &[&[b], q, &g], &[&[modulus - 1], q, p, p]]));
        prop_assert_eq!(oracle.derivative(q), oracle.sum_of_products(&[&[&[c], p, q, q], &[p, p, q, q], &[&[0, 1]]]));
    }

    #[test]
    fn functions_match_the_series_toolbox(modulus in proptest::sample::select(&PRIMES[..]), thresholds in any_thresholds(), n in 1..300usize, seed: u64) {
        let ring = &Zp::new(modulus).unwrap().with_thresholds(thresholds);
        let g = [&[0], &Random(seed).residues(modulus, n)[..]].concat();
        let one_plus_g = [&[1], &g[1..]].concat();
        let (sine, cosine) = series::sin_cos(ring, &g, n).unwrap();
        prop_assert_eq!(ode_solver!(f = exp(g(x)), g).solve(ring, &[1], n), series::exp(ring, &g, n));
        prop_assert_eq!(ode_solver!(f = tan(g(x)), g).solve(ring, &[0], n), series::div(ring, &sine, &cosine, n));
        // Here the functions are of the unknown, and implicit.
        prop_assert_eq!(ode_solver!(exp(f) = 1 + g(x), g).solve(ring, &[0], n), series::log(ring, &one_plus_g, n));
        prop_assert_eq!(ode_solver!(log(f) = g(x), g).solve(ring, &[1], n), series::exp(ring, &g, n));
        prop_assert_eq!(ode_solver!(sqrt(f) = 1 + g(x), g).solve(ring, &[1], n), series::pow(ring, &one_plus_g, 2, n));
        prop_assert_eq!(ode_solver!(f^(-2/3) = (1 + g(x))^2, g).solve(ring, &[1], n), series::pow(ring, &one_plus_g, -3, n));
        prop_assert_eq!(&ode_solver!(sin(f) + cos(f) = s(x) + c(x), s = sine, c = cosine).solve(ring, &[0], n).unwrap()[..], &g[..n]);
    }
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn long_solutions_agree() {
    for ring in [NTT_PRIME, PRIME_64].into_iter().flat_map(rings) {
        let solver = ode_solver!((1 + x + x^2) * u^2 - (2 + x) * u * t^2 - t^2 + 5 * u + 3);
        let f = by_both!(solver, &ring, &[1, ring.int(-2)], 5001);
        assert_eq!(f[..3], ints(&ring, &[1, -2, -3]));
    }
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn a_prime_has_exactly_p_terms_and_an_algebraic_equation_any_number() {
    let ring = Zp::new(101).unwrap();
    let f =
        by_both!(ode_solver!((x^6 + x^4 + 1) * u^2 = 1 + 75 * t^4 + 16 * t^6), &ring, &[0, 1], 101);
    assert_eq!(f[..12], [0, 1, 0, 0, 0, 68, 0, 66, 0, 60, 0, 84]);
    let catalan = by_both!(ode_solver!(f = 1 + x * f^2), &Zp::new(2).unwrap(), &[1], 3000);
    assert!(
        catalan.iter().zip(1usize..).all(|(&term, next)| (term == 1) == next.is_power_of_two())
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn any_kernel_gives_the_same_solution() {
    let (ring, solver) = (Zp::new(PRIME_60).unwrap(), ode_solver!(u = x^2 + t^3));
    let expected = solver.solve(&ring, &[1], 300).unwrap().into_vec();
    assert_eq!(by_both!(solver.kernel(deep_karatsuba::Kernel), &ring, &[1], 300), expected);
    assert_eq!(by_both!(solver.kernel(toom3::Kernel), &ring, &[1], 300), expected);
}

#[test]
fn systems_of_any_order_with_bare_and_constant_right_sides() {
    let ring = Zp::new(NTT_PRIME).unwrap();
    let [a, b, c, d] = ode_system!("a'' = 2; b' = t; c = 1 + t*c^2; d' = a' + b'")
        .solve(&ring, &[1, 3, 0, 1, 7], 4)
        .unwrap();
    assert_eq!(a, [1, 3, 1, 0]);
    assert_eq!(b, [0, 0, ring.ratio(1, 2).unwrap(), 0]);
    assert_eq!(c, [1, 1, 2, 5]);
    assert_eq!(d, [7, 3, ring.ratio(3, 2).unwrap(), 0]);
    let [trees, forests] = ode_system!(a = x*b; b = 1 + x*b^2).solve(&ring, &[0, 1], 5).unwrap();
    assert_eq!((trees.into_vec(), forests.into_vec()), (vec![0, 1, 1, 2, 5], vec![1, 1, 2, 5, 14]));
}

#[test]
fn constants_of_any_size_and_unreduced_arguments() {
    let ring = Zp::new(PRIME_64).unwrap();
    let big = series::pow(&ring, &[10], 40, 1).unwrap()[0];
    assert_eq!(
        ode_solver!(u = 10000000000000000000000000000000000000000 + 0.1)
            .solve(&ring, &[0], 2)
            .unwrap()[1],
        ring.add(&big, &ring.ratio(1, 10).unwrap())
    );
    let (k, g) = (u64::MAX, [u64::MAX]);
    assert_eq!(ode_solver!(u = k + g(x), k, g).solve(&ring, &[u64::MAX], 3).unwrap(), [58, 116, 0]);
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn floats_take_functions_anywhere_and_initial_values_within_the_tolerance() {
    let y = ode_solver!("y'' = -sin(y)").solve(&F64, &[1.0, 0.0], 5).unwrap();
    assert!(
        (y[2] + 1f64.sin() / 2.0).abs() < 1e-16
            && (y[4] - 1f64.sin() * 1f64.cos() / 24.0).abs() < 1e-16
    );
    assert_eq!(
        ode_solver!(u^2 = t)
            .solve(&F64, &[2.0, 2f64.sqrt()], 3)
            .map(|f| (f[2] - 0.25).abs() < 1e-15),
        Ok(true)
    );
    assert_eq!(ode_solver!(u = k * t, k = 2).solve(&F64, &[1.0], 3).unwrap(), [1.0, 2.0, 2.0]);
    let square = poly::square(&F64, &ode_solver!(u = t).solve(&F64, &[1.0], 40).unwrap());
    let newton = ode_solver!(u = t^2).method(Method::Newton).solve(&F64, &[1.0], 100).unwrap();
    assert!(
        (square[3] - 8.0 / 6.0).abs() < 1e-15
            && newton.iter().all(|term| (term - 1.0).abs() < 1e-9)
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn the_plan_and_the_picture_show_windows_and_variants() {
    let solver = ode_solver!((x^6 + x^4 + 1) * u^2 = 1 + 75 * t^4 + 16 * t^6);
    for text in [solver.plan(), solver.dot()] {
        for part in [
            "m-6..2m, reverse short square",
            "m/2..2m, square",
            "m/2..2m, short square",
            "m..2m, quarter product",
        ] {
            assert!(text.contains(part), "no `{part}` in\n{text}");
        }
    }
    assert!(ode_solver!("f' = f*exp(x)").plan().contains("semi-relaxed product"));
    assert!(ode_system!("s' = c; c' = -s").dot().starts_with("digraph"));
}

/// Expands to the solver for a sum or a system that repeats one pattern for each number.
macro_rules! repeated {
    (sum $($k:literal)*) => { ode_solver!(u = 1 $(+ t^$k)*) };
    (system $($unknown:ident $derivative:ident $next:ident,)*) => { ode_system!($($derivative/dx = $unknown * $next;)*) };
}

#[test]
#[rustfmt::skip]
fn two_hundred_terms_and_fifty_equations() {
    let ring = Zp::new(NTT_PRIME).unwrap();
    // Below degree 200 this is u = 1/(1 - t), whose solution is 1 - sqrt(1 - 2x).
    let long = repeated!(sum
        1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34
        35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65
        66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96
        97 98 99 100 101 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120
        121 122 123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142 143
        144 145 146 147 148 149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166
        167 168 169 170 171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189
        190 191 192 193 194 195 196 197 198 199
    );
    let (root, t) = (series::sqrt(&ring, &ints(&ring, &[1, -2]), 150).unwrap(), by_both!(long, &ring, &[0], 150));
    assert!(t.iter().zip(&root).skip(1).all(|(t, root)| ring.add(t, root) == 0));

    let cycle = repeated!(system
        y0 dy0 y1, y1 dy1 y2, y2 dy2 y3, y3 dy3 y4, y4 dy4 y5, y5 dy5 y6, y6 dy6 y7, y7 dy7 y8,
        y8 dy8 y9, y9 dy9 y10, y10 dy10 y11, y11 dy11 y12, y12 dy12 y13, y13 dy13 y14, y14 dy14 y15,
        y15 dy15 y16, y16 dy16 y17, y17 dy17 y18, y18 dy18 y19, y19 dy19 y20, y20 dy20 y21,
        y21 dy21 y22, y22 dy22 y23, y23 dy23 y24, y24 dy24 y25, y25 dy25 y26, y26 dy26 y27,
        y27 dy27 y28, y28 dy28 y29, y29 dy29 y30, y30 dy30 y31, y31 dy31 y32, y32 dy32 y33,
        y33 dy33 y34, y34 dy34 y35, y35 dy35 y36, y36 dy36 y37, y37 dy37 y38, y38 dy38 y39,
        y39 dy39 y40, y40 dy40 y41, y41 dy41 y42, y42 dy42 y43, y43 dy43 y44, y44 dy44 y45,
        y45 dy45 y46, y46 dy46 y47, y47 dy47 y48, y48 dy48 y49, y49 dy49 y0,
    );
    assert!(cycle.solve(&ring, &[1; 50], 40).unwrap().iter().all(|unknown| *unknown == [1; 40]));
}

/// The compiler makes this `u + t (sin(t) - cos(t))`, whose bracket is a rounding error at the start.
#[test]
fn a_common_factor_does_not_narrow_the_tolerance() {
    let start = [std::f64::consts::FRAC_PI_4, 0.0];
    let terms = ode_solver!("u + t sin(t) - t cos(t) = 0").solve(&F64, &start, 3).unwrap();
    assert!(terms[0] == start[0] && terms[1].abs() + terms[2].abs() < 1e-15);
}

/// Their first factors are k + 2, k + 1, k and a quadratic. The longest length is past the inverses that a ring keeps.
#[test]
fn recurrences_agree_with_the_relaxed_method() {
    for modulus in [101, 65_521, NTT_PRIME, PRIME_64, 1 << 32] {
        let ring = Zp::new(modulus).unwrap();
        macro_rules! compare {
            ($($text:literal),*) => {$(
                for n in [70, 100, 600, 8200] {
                    let solve = |method| ode_solver!($text).method(method).solve(&ring, &[1], n).ok();
                    assert_eq!(solve(Method::Auto), solve(Method::Relaxed), "{} modulo {modulus}", $text);
                }
            )*};
        }
        compare!("M = 1 + x M + x^2 M^2", "C = 1 + x C^2", "(1 - 4 x) y^2 = 1", "y = 1 + x y^3");
    }
}

/// The slope `3 y^2 - 3 a` is exactly 0 as it is written, and would not be with y taken out. One branch is
/// `y(0) (1 + x + x^2/3 + ...)`.
#[test]
fn a_common_factor_does_not_hide_a_singular_start() {
    for (start, a) in [(0.3, 0.09), (0.6, 0.36), (1.2, 1.44)] {
        let solver = ode_solver!("y^3 - 3 a y exp(x^2) + c = 0", a = a, c = 2.0 * a * start);
        let terms = solver.solve(&F64, &[start, start], 3).unwrap();
        assert!((terms[2] / start - 1.0 / 3.0).abs() < 1e-12, "{terms}");
    }
}
