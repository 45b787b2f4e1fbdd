//! Equations that are read at run time.

mod fuzzing;
mod like_macros;
mod random;
#[path = "../suite/support.rs"]
#[expect(unused, reason = "the other suite uses the rest")]
mod support;
mod symmetric;

use support::Random;

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The seeds of a test; `PROPTEST_CASES` asks for another number of them.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap())
}
