//! Products over `BigInt`, against `fmpz_poly_mul`.

use super::geometric_mean;
use super::numbers::Integers;
use crate::inputs::residues;
use crate::timing::race_of;
use num_bigint::BigInt;
use polymul::{NumRing, poly};

/// Terms, and their bits.
const SHAPES: [(usize, usize); 6] =
    [(10_000, 64), (4000, 256), (1000, 1024), (1000, 4096), (300, 4096), (100, 10_240)];

fn signed_terms(len: usize, bits: usize, seed: u64) -> Vec<BigInt> {
    let number = |words: &[u64]| {
        let size = words.iter().fold(BigInt::ZERO, |high, &word| (high << 64u8) + word);
        if words[0] >> 20 & 1 == 1 { -size } else { size }
    };
    residues(u64::MAX, len * bits / 64, seed).chunks(bits / 64).map(number).collect()
}

pub fn measure() -> String {
    let ring = NumRing::<BigInt>::new();
    let (mut header, mut ratios) = (String::from("| terms × bits |"), Vec::new());
    for (len, bits) in SHAPES {
        let [a, b] = [1, 2].map(|seed| signed_terms(len, bits, seed));
        let [peer_a, peer_b] = [&a, &b].map(|terms| Integers::from_big(terms));
        assert!(peer_a.mul(&peer_b).to_big() == poly::mul(&ring, &a, &b), "the results differ");
        let [peer, ours] = race_of!(peer_a.mul(&peer_b), poly::mul(&ring, &a, &b));
        header += &format!(" {len} × {bits} |");
        ratios.push(peer / ours);
    }
    ratios.push(geometric_mean(&ratios));
    let cells: String = ratios.iter().map(|ratio| format!(" {ratio:.2} |")).collect();
    format!(
        "{header} mean |\n|{}\n| product of integers |{cells}\n",
        "---|".repeat(ratios.len() + 1)
    )
}
