//! Timing on a noisy machine: the contestants take turns, and each keeps its best round.

use std::time::{Duration, Instant};

/// A round repeats a call until it has taken about this long.
const ROUND: Duration = Duration::from_micros(500);

/// The rounds go on until each contestant has had about this long, and at least `MIN_ROUNDS` of them.
const BUDGET: Duration = Duration::from_millis(60);
const MIN_ROUNDS: usize = 5;

/// The seconds that one call of each contestant takes.
pub fn race<const N: usize>(mut contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    let time = |call: &mut dyn FnMut(), repeats: usize| {
        let started = Instant::now();
        (0..repeats).for_each(|_| call());
        started.elapsed().as_secs_f64() / repeats as f64
    };
    // The first call builds tables and grows buffers.
    let repeats = contestants.each_mut().map(|call| {
        (ROUND.as_secs_f64() / time(call, 1).min(time(call, 1))).ceil().min(1e5) as usize
    });
    let (mut best, started) = ([f64::INFINITY; N], Instant::now());
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || started.elapsed() < BUDGET * N as u32)
    {
        for (index, call) in contestants.iter_mut().enumerate() {
            best[index] = best[index].min(time(call, repeats[index]));
        }
    }
    best
}

/// Times expressions against each other, and keeps their results from being optimised away.
macro_rules! race_of {
    ($($contestant:expr),+ $(,)?) => {
        $crate::timing::race([$(&mut || { std::hint::black_box(&$contestant); }),+])
    };
}
pub(crate) use race_of;
