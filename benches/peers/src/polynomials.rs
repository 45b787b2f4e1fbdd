//! The races of polynomial algorithms against `nmod_poly`.

use crate::inputs::residues;
use crate::tables::geometric_mean;
use crate::timing::race_of;
use flint3_sys::*;
use polymul::{Zp, poly};

const MODULI: [(&str, u64); 2] = [("998244353", 998_244_353), ("2^60-93", (1 << 60) - 93)];
const LENS: [usize; 3] = [200, 2000, 50_000];
const FUNCTIONS: [&str; 7] =
    ["gcd", "inv_mod", "evaluate_many", "interpolate", "from_roots", "taylor_shift", "pow_mod"];

/// Twenty bits, half of them set.
const EXPONENT: u64 = 0xa6c59;

struct Poly(nmod_poly_struct);

impl Poly {
    /// The polynomial that `fill` leaves in an empty one.
    fn by(modulus: u64, fill: impl FnOnce(*mut nmod_poly_struct)) -> Self {
        // SAFETY: the struct is plain data that its `init` fills.
        let mut own = unsafe {
            let mut own = std::mem::zeroed();
            nmod_poly_init(&mut own, modulus);
            Self(own)
        };
        fill(&mut own.0);
        own
    }

    fn new(modulus: u64, terms: &[u64]) -> Self {
        // SAFETY: FLINT grows the polynomial as needed.
        Self::by(modulus, |own| {
            (0..)
                .zip(terms)
                .for_each(|(at, &term)| unsafe { nmod_poly_set_coeff_ui(own, at, term) })
        })
    }

    fn terms(&self) -> &[u64] {
        // SAFETY: no result here is zero, so it has coefficients.
        unsafe { std::slice::from_raw_parts(self.0.coeffs, self.0.length as usize) }
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: it was initialised in `by`.
        unsafe { nmod_poly_clear(&mut self.0) };
    }
}

fn ratio(peer: impl Fn() -> Poly, ours: impl Fn() -> Vec<u64>) -> f64 {
    assert!(peer().terms() == ours(), "the results differ");
    let [peer, ours] = race_of!(peer(), ours());
    eprint!("  {:.1}/{:.1} us", peer * 1e6, ours * 1e6);
    peer / ours
}

fn race(function: &str, p: u64, n: usize) -> f64 {
    let (ring, len) = (&Zp::new(p).unwrap(), n as slong);
    let [a, m] = &[residues(p, n, 1), residues(p, n + 1, 2)];
    let [Poly(peer_a), Poly(peer_m)] = &[Poly::new(p, a), Poly::new(p, m)];
    let step = residues(p, 1, 3)[0];
    let points: &Vec<u64> =
        &(1..=n as u128).map(|index| (index * u128::from(step) % u128::from(p)) as u64).collect();
    // SAFETY: each result is initialised, and each length is that of its slice.
    unsafe {
        match function {
            "gcd" => ratio(
                || Poly::by(p, |out| nmod_poly_gcd(out, peer_m, peer_a)),
                || poly::gcd(ring, m, a).unwrap(),
            ),
            "inv_mod" => ratio(
                || Poly::by(p, |out| _ = nmod_poly_invmod(out, peer_a, peer_m)),
                || poly::inv_mod(ring, a, m).unwrap(),
            ),
            "evaluate_many" => {
                let evaluate = |out| {
                    nmod_poly_fit_length(out, len);
                    (*out).length = len;
                    nmod_poly_evaluate_nmod_vec((*out).coeffs, peer_a, points.as_ptr(), len);
                };
                ratio(|| Poly::by(p, evaluate), || poly::evaluate_many(ring, a, points))
            }
            "interpolate" => ratio(
                || {
                    Poly::by(p, |out| {
                        nmod_poly_interpolate_nmod_vec(out, points.as_ptr(), a.as_ptr(), len)
                    })
                },
                || poly::interpolate(ring, points, a).unwrap(),
            ),
            "from_roots" => ratio(
                || Poly::by(p, |out| nmod_poly_product_roots_nmod_vec(out, a.as_ptr(), len)),
                || poly::from_roots(ring, a),
            ),
            "taylor_shift" => ratio(
                || Poly::by(p, |out| nmod_poly_taylor_shift(out, peer_a, step)),
                || poly::taylor_shift(ring, a, &step),
            ),
            _ => {
                let power = |out| {
                    let reversed = Poly::by(p, |out| nmod_poly_reverse(out, peer_m, len + 1));
                    let inverse =
                        Poly::by(p, |out| nmod_poly_inv_series(out, &reversed.0, len + 1));
                    nmod_poly_powmod_ui_binexp_preinv(out, peer_a, EXPONENT, peer_m, &inverse.0);
                };
                ratio(|| Poly::by(p, power), || poly::pow_mod(ring, a, EXPONENT, m).unwrap())
            }
        }
    }
}

pub fn measure() -> String {
    let mut table = format!(
        "| function | modulo {}: {:?} terms | modulo {} | mean |\n|---|---|---|---|\n",
        MODULI[0].0, LENS, MODULI[1].0
    )
    .replace(['[', ']'], "");
    for function in FUNCTIONS {
        eprint!("{function:>14}");
        let ratios = MODULI.map(|(_, modulus)| LENS.map(|n| race(function, modulus, n)));
        eprintln!();
        let cells = ratios.map(|own| own.map(|ratio| format!("{ratio:.2}")).join(", "));
        table += &format!(
            "| {function} | {} | {:.2} |\n",
            cells.join(" | "),
            geometric_mean(ratios.as_flattened())
        );
    }
    table
}
