//! Whether a big modulus is prime.

use crate::word::{Modulus, is_prime as word_is_prime};
use num_bigint::BigUint;
use num_traits::One;

/// A composite passes for at most a quarter of all bases.
const ROUNDS: usize = 40;

/// Miller and Rabin's test on an odd number. The bases are drawn from the number itself, since composites are known
/// that pass for any fixed ones.
pub fn is_prime(number: &BigUint) -> bool {
    if let Ok(word) = u64::try_from(number) {
        return word_is_prime(&Modulus::new(word));
    }
    let order = number - 1u8;
    let twos = order.trailing_zeros().unwrap_or(0);
    let (odd, mut state) =
        (&order >> twos, number.iter_u64_digits().fold(0, |state, word| mix(state ^ word)));
    (0..ROUNDS).all(|_| {
        state = mix(state);
        let start = BigUint::from(state.max(2)).modpow(&odd, number);
        let squares =
            core::iter::successors(Some(start.clone()), |power| Some(power * power % number));
        start.is_one() || squares.take(twos as usize).any(|power| power == order)
    })
}

/// A step of SplitMix64.
fn mix(state: u64) -> u64 {
    let word = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}
