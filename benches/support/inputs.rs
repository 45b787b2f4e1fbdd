//! The moduli of the published figures, and seeded operands.

pub const MODULI: [(&str, u64); 5] = [
    ("998244353", 998_244_353),
    ("10^9+7", 1_000_000_007),
    ("2^50-27", (1 << 50) - 27),
    ("2^60-93", (1 << 60) - 93),
    ("2^64-59", u64::MAX - 58),
];

/// Pseudo-random residues that depend only on the arguments.
pub fn residues(modulus: u64, len: usize, seed: u64) -> Vec<u64> {
    let mut state = u128::from(seed) * 2 + 1;
    let mut next = || {
        state = state.wrapping_mul(0x2d99_7879_26d4_6932_a4c1_f326_80f7_0c55);
        (state >> 64) as u64 % modulus
    };
    (0..len).map(|_| next()).collect()
}
