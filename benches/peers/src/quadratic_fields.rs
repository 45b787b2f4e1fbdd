//! The races over F_p^2, against `fq_nmod_poly` and `fq_poly`, which FLINT's generic polynomials call.

use crate::flint::to_fmpz;
use crate::inputs::residues;
use crate::timing::race_of;
use flint3_sys::*;
use num_bigint::BigUint;
use polymul::{BigZp, Extension, Ring, Zp, ode_solver, poly};
use std::ffi::c_void;

unsafe extern "C" {
    fn _gr_ctx_init_fq_nmod_from_ref(context: *mut gr_ctx_struct, field: *const c_void);
    fn _gr_ctx_init_fq_from_ref(context: *mut gr_ctx_struct, field: *const c_void);
}

/// It is never freed.
#[derive(Clone, Copy)]
struct Field(*mut gr_ctx_struct);

struct Poly(gr_poly_struct, Field);

/// The result of a function whose first argument is that, and whose last is the context.
macro_rules! call {
    ($field:expr, $function:ident($($argument:expr),*)) => {{
        let mut out = $field.zero();
        // SAFETY: all the polynomials and elements are initialised in this context.
        assert_eq!(unsafe { $function(&mut out.0, $($argument,)* $field.0) }, 0);
        out
    }};
}

impl Field {
    /// The field of `prime` with a root of `a^2 + constant`.
    fn new(prime: &BigUint, constant: i64) -> Self {
        fn leaked<T>() -> *mut T {
            // SAFETY: FLINT's structs are plain data that their `init` fills.
            Box::into_raw(Box::new(unsafe { std::mem::zeroed() }))
        }
        let context = leaked();
        // SAFETY: each struct is initialised before it is read, and lives for good.
        unsafe {
            if let Ok(word) = u64::try_from(prime) {
                let (modulus, field) = (leaked(), leaked());
                nmod_poly_init(modulus, word);
                nmod_poly_set_coeff_ui(modulus, 0, constant.rem_euclid(word as i64) as u64);
                nmod_poly_set_coeff_ui(modulus, 2, 1);
                fq_nmod_ctx_init_modulus(field, modulus, c"a".as_ptr());
                _gr_ctx_init_fq_nmod_from_ref(context, field.cast());
            } else {
                let (residues, modulus, field) = (leaked(), leaked(), leaked());
                fmpz_mod_ctx_init(residues, &to_fmpz(prime));
                fmpz_mod_poly_init(modulus, residues);
                fmpz_mod_poly_set_coeff_si(modulus, 0, constant, residues);
                fmpz_mod_poly_set_coeff_si(modulus, 2, 1, residues);
                fq_ctx_init_modulus(field, modulus, residues, c"a".as_ptr());
                _gr_ctx_init_fq_from_ref(context, field.cast());
            }
        }
        Self(context)
    }

    fn zero(self) -> Poly {
        // SAFETY: as above.
        unsafe {
            let mut own = std::mem::zeroed();
            gr_poly_init(&mut own, self.0);
            Poly(own, self)
        }
    }

    /// From an element's description in our ring, which is its two coordinates.
    fn polynomial<R: Ring>(self, ring: &R, terms: &[R::Elem]) -> Poly {
        let mut own = self.zero();
        // SAFETY: the polynomial has room for all the terms.
        unsafe {
            gr_poly_fit_length(&mut own.0, terms.len() as _, self.0);
            own.0.length = terms.len() as _;
            for (index, term) in terms.iter().enumerate() {
                let text =
                    ring.describe(term).replace('[', "").replace(',', " +").replace(']', "*a\0");
                assert_eq!(gr_set_str(own.at(index), text.as_ptr().cast(), self.0), 0);
            }
            _gr_poly_normalise(&mut own.0, self.0);
        }
        own
    }
}

impl Poly {
    fn at(&self, index: usize) -> *mut c_void {
        assert!(index < self.0.length as usize);
        // SAFETY: the index is within the coefficients.
        unsafe { self.0.coeffs.byte_add(index * (*self.1.0).sizeof_elem as usize) }
    }

    fn times(&self, other: &Self, len: usize) -> Self {
        call!(self.1, gr_poly_mullow(&self.0, &other.0, len as _))
    }

    /// Each term times that of `factors` so many places on.
    fn weighted(self, factors: &Self, first: usize) -> Self {
        for index in 0..self.0.length as usize {
            // SAFETY: both are elements of this context.
            assert_eq!(
                unsafe {
                    gr_mul(self.at(index), self.at(index), factors.at(first + index), self.1.0)
                },
                0
            );
        }
        self
    }

    fn plus(&self, other: &Self, shift: usize) -> Self {
        let shifted = call!(self.1, gr_poly_shift_left(&other.0, shift as _));
        call!(self.1, gr_poly_add(&self.0, &shifted.0))
    }

    fn from_degree(&self, first: usize) -> Self {
        call!(self.1, gr_poly_shift_right(&self.0, first as _))
    }

    fn assert_equals(&self, other: &Self) {
        let difference = call!(self.1, gr_poly_sub(&self.0, &other.0));
        assert!(difference.0.length == 0, "the results differ");
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: it was initialised in `zero`.
        unsafe { gr_poly_clear(&mut self.0, self.1.0) };
    }
}

/// `G u^2 = 1 + c z^2 g^4 + d z^3 g^6`, where z = x^2, f = x g and f' = u. Its tables are not timed.
struct Isogeny {
    left: Poly,
    /// Its square root, and the cube of that.
    powers: [Poly; 2],
    /// c and d.
    right: [Poly; 2],
    /// 2j + 1, and the inverse of twice that.
    odd_numbers: Poly,
    inverses: Poly,
}

impl Isogeny {
    /// With s the root of G and w = s u, a correction is w times the integral of the residual over `2 s w^2`.
    fn solve(&self, count: usize) -> Poly {
        let field = self.left.1;
        let [root, cube] = &self.powers;
        let [mut g, mut u] = [(); 2].map(|()| call!(field, gr_poly_one()));
        let mut lo = 1;
        for halvings in (0..count.next_power_of_two().ilog2()).rev() {
            let hi = count.div_ceil(1 << halvings);
            let (len, g2, u2) = (hi - lo, g.times(&g, hi), u.times(&u, hi));
            let inner = self.right[0].plus(&g2.times(&self.right[1], hi), 1);
            let right =
                field.zero().plus(&g2.times(&g2, hi).times(&inner, hi - 2), 2).from_degree(lo);
            let left = u2.times(&self.left, hi).from_degree(lo);
            let (residual, divisor) =
                (call!(field, gr_poly_sub(&right.0, &left.0)), u2.times(cube, len));
            let integral = call!(field, gr_poly_div_series(&residual.0, &divisor.0, len as _))
                .weighted(&self.inverses, lo);
            let correction = integral.times(&u.times(root, len), len);
            g = g.plus(&correction, lo);
            u = u.plus(&correction.weighted(&self.odd_numbers, lo), lo);
            lo = hi;
        }
        g
    }
}

fn row<R: Ring>(base: R, prime: &BigUint, constant: i64) -> String {
    let (lower, field) = ([base.int(constant), base.zero()], Field::new(prime, constant));
    let ring = &Extension::new(base, lower).unwrap();
    let elements = |len: usize, seed| -> Vec<_> {
        let coordinate = |word: &u64| {
            (0..3).fold(ring.base().int(*word as i64), |power, _| ring.base().mul(&power, &power))
        };
        residues(1 << 62, 2 * len, seed)
            .as_chunks::<2>()
            .0
            .iter()
            .map(|pair| pair.each_ref().map(coordinate))
            .collect()
    };
    let product = |n: usize| {
        let (a, b) = (elements(n, 1), elements(n, 2));
        let (peer_a, peer_b) = (field.polynomial(ring, &a), field.polynomial(ring, &b));
        let peer = || call!(field, gr_poly_mul(&peer_a.0, &peer_b.0));
        peer().assert_equals(&field.polynomial(ring, &poly::mul(ring, &a, &b)));
        race_of!(peer(), poly::mul(ring, &a, &b))
    };
    let isogeny = |n: usize| {
        let [a, b, c, d] = <[_; 4]>::try_from(elements(4, 3)).unwrap();
        let table = |entry: &dyn Fn(i64) -> [R::Elem; 2]| {
            field.polynomial(ring, &(0..n as i64 / 2).map(|j| entry(2 * j + 1)).collect::<Vec<_>>())
        };
        let left = field.polynomial(ring, &[ring.one(), ring.zero(), a.clone(), b.clone()]);
        let root = call!(field, gr_poly_sqrt_series(&left.0, n.div_ceil(4) as _));
        let cube = root.times(&left, n.div_ceil(4));
        let peer = Isogeny {
            left,
            powers: [root, cube],
            right: [&c, &d].map(|own| field.polynomial(ring, std::slice::from_ref(own))),
            odd_numbers: table(&|odd| ring.int(odd)),
            inverses: table(&|odd| ring.ratio(1, 2 * odd).unwrap()),
        };
        let solver = ode_solver!("(1 + a x^4 + b x^6) u^2 = 1 + c t^4 + d t^6", a, b, c, d);
        let ours = || solver.solve(ring, &[ring.zero(), ring.one()], n).unwrap();
        let odd_terms: Vec<_> = ours().into_iter().skip(1).step_by(2).collect();
        peer.solve(n / 2).assert_equals(&field.polynomial(ring, &odd_terms));
        race_of!(peer.solve(n / 2), ours())
    };
    let times =
        [product(32), product(300), product(4096), product(65536), isogeny(604), isogeny(20_000)];
    eprintln!("{:.1?} us", times.map(|pair| pair.map(|seconds| seconds * 1e6)));
    format!(
        "| {} | {} |\n",
        prime.bits(),
        times.map(|[peer, ours]| format!("{:.2}", peer / ours)).join(" | ")
    )
}

pub fn measure() -> String {
    let (word, big) = ((1 << 61) - 1, (BigUint::from(1u8) << 255u8) - 19u8);
    "| bits of p | product, n = 32 | 300 | 4096 | 65536 | isogeny equation, n = 604 | 20000 |\n|---|---|---|---|---|---|---|\n".to_string()
        + &row(Zp::new(word).unwrap(), &word.into(), 1)
        + &row(BigZp::<4>::new(&big).unwrap(), &big, -2)
}
