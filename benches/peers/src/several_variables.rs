//! Dense products in several variables, against `nmod_mpoly_mul`.

use crate::inputs::residues;
use crate::timing::race_of;
use flint3_sys::*;
use polymul::{Zp, multivariate};

fn exponents(index: usize, side: usize, variables: usize) -> Vec<u64> {
    (0..variables as u32).rev().map(|place| (index / side.pow(place) % side) as u64).collect()
}

fn ratio(modulus: u64, variables: usize, output_terms: f64) -> f64 {
    let side = (output_terms.powf(1.0 / variables as f64) / 2.0 + 0.5).round() as usize;
    let (ring, shape) = (Zp::new(modulus).unwrap(), vec![side; variables]);
    let [a, b] = [1, 2].map(|seed| {
        residues(modulus - 1, side.pow(variables as u32), seed)
            .iter()
            .map(|term| term + 1)
            .collect::<Vec<_>>()
    });
    let ours = || multivariate::mul(&ring, &a, &shape, &b, &shape).unwrap().0;
    // SAFETY: every structure is initialised by its `init` before use, and each exponent vector has one
    // entry for each variable. Terms are pushed in descending order, as FLINT wants them.
    unsafe {
        let mut context = std::mem::zeroed();
        nmod_mpoly_ctx_init(&mut context, variables as _, ordering_t_ORD_LEX, modulus);
        let [left, right, mut product] = [&a[..], &b, &[]].map(|terms| {
            let mut polynomial = std::mem::zeroed();
            nmod_mpoly_init(&mut polynomial, &context);
            for (index, &term) in terms.iter().enumerate().rev() {
                nmod_mpoly_push_term_ui_ui(
                    &mut polynomial,
                    term,
                    exponents(index, side, variables).as_ptr(),
                    &context,
                );
            }
            polynomial
        });
        let [peer, time] = race_of!(nmod_mpoly_mul(&mut product, &left, &right, &context), ours());
        for (index, term) in ours().into_iter().enumerate() {
            assert_eq!(
                nmod_mpoly_get_coeff_ui_ui(
                    &product,
                    exponents(index, 2 * side - 1, variables).as_ptr(),
                    &context
                ),
                term
            );
        }
        [left, right, product]
            .iter_mut()
            .for_each(|polynomial| nmod_mpoly_clear(polynomial, &context));
        peer / time
    }
}

pub fn measure() -> String {
    const WIDE: u64 = 18_446_744_073_692_774_401;
    let mut table =
        String::from("| variables | modulus | 10^4 terms | 10^6 terms |\n|---|---|---|---|\n");
    for (variables, modulus) in [(2, 5_767_169), (3, 23_068_673), (2, WIDE), (3, WIDE)] {
        table += &format!(
            "| {variables} | {modulus} | {:.2} | {:.2} |\n",
            ratio(modulus, variables, 1e4),
            ratio(modulus, variables, 1e6)
        );
    }
    table
}
