//! The races modulo 2^255 - 19.

use crate::brent_kung;
use crate::flint::{Flint, to_fmpz};
use crate::inputs::residues;
use crate::timing::race_of;
use flint3_sys::*;
use num_bigint::BigUint;
use polymul::{BigElem, BigZp, Ring, ode_solver, poly};

fn flat(ring: &BigZp<4>, terms: &[BigElem<4>]) -> Vec<u64> {
    terms
        .iter()
        .flat_map(|term| ring.lift(term).to_u64_digits().into_iter().chain([0; 4]).take(4))
        .collect()
}

pub fn measure() -> String {
    let prime = (BigUint::from(1u8) << 255u8) - 19u8;
    let (ring, flint) = (&BigZp::<4>::new(&prime).unwrap(), &Flint::new(prime.clone()));
    // SAFETY: the context is plain data that its `init` fills.
    let context = unsafe {
        let mut context = std::mem::zeroed();
        fmpz_mod_ctx_init(&mut context, &to_fmpz(&prime));
        context
    };
    let mut table = String::from("| modulo 2^255-19 | peer | ratio |\n|---|---|---|\n");
    for n in [300, 4096, 65536] {
        let element = |words: &[u64]| {
            ring.reduce(&words.iter().fold(BigUint::ZERO, |high, &word| (high << 64u8) + word))
        };
        let [a, b] = [1, 2]
            .map(|seed| residues(u64::MAX, 4 * n, seed).chunks(4).map(element).collect::<Vec<_>>());
        let [flat_a, flat_b] = [&a, &b].map(|terms| flat(ring, terms));
        assert!(
            flint.range(&flat_a, &flat_b, 0, 2 * n) == flat(ring, &poly::mul(ring, &a, &b)),
            "the results differ"
        );
        let [big_a, big_b] = [&a, &b]
            .map(|terms| terms.iter().map(|term| to_fmpz(&ring.lift(term))).collect::<Vec<_>>());
        let mut out = vec![0; 2 * n - 1];
        let [mpn, fmpz, ours] = race_of!(
            flint.range(&flat_a, &flat_b, 0, 2 * n),
            // SAFETY: the operands have n terms, and `out` has room for their product.
            unsafe {
                _fmpz_mod_poly_mul(
                    out.as_mut_ptr(),
                    big_a.as_ptr(),
                    n as _,
                    big_b.as_ptr(),
                    n as _,
                    &context,
                )
            },
            poly::mul(ring, &a, &b),
        );
        table += &format!(
            "| product, n = {n} | {} | {:.2} |\n",
            if mpn < fmpz { "gr_poly over mpn_mod" } else { "fmpz_mod_poly" },
            mpn.min(fmpz) / ours
        );
    }
    let ours = || {
        ode_solver!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6")
            .solve(ring, &[ring.zero(), ring.one()], 500)
            .unwrap()
    };
    let peer = || brent_kung::solve(flint, brent_kung::isogeny, [0, 1], 500);
    assert!(peer() == flat(ring, &ours()), "the results differ");
    let [peer, ours] = race_of!(peer(), ours());
    table + &format!("| isogeny equation, n = 500 | Newton on gr_poly | {:.2} |\n", peer / ours)
}
