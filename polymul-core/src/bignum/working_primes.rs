//! The primes modulo which exact series are computed.

use crate::memory::Lazy;
use crate::word::{Modulus, is_prime};
use alloc::vec::Vec;

/// Each prime is 1 modulo this, so that it has every transform.
const STEP: u64 = 1 << 30;

/// The primes lie between `2^49` and `2^50`: about 30,000 of them.
const CANDIDATES: usize = 1 << 19;

/// They are found, and kept, for this many candidates at a time.
const BLOCK: usize = 512;

/// The primes, from the largest down. The list ends early if memory is short.
pub fn working_primes() -> impl Iterator<Item = u64> {
    static BLOCKS: [Lazy<Vec<u64>>; CANDIDATES / BLOCK] =
        [const { Lazy::new() }; CANDIDATES / BLOCK];
    let find = |block: usize| {
        let below = block * BLOCK + 1..=(block + 1) * BLOCK;
        let candidates = below.map(|steps| (1 << 50) + 1 - steps as u64 * STEP);
        Ok(candidates.filter(|&candidate| is_prime(&Modulus::new(candidate))).collect())
    };
    let blocks = BLOCKS.iter().enumerate();
    blocks
        .map_while(move |(index, block)| block.get_or_build(|| find(index)).ok())
        .flatten()
        .copied()
}
