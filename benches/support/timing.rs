//! Timing on a noisy machine: the contestants take turns, and each keeps its best round.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// A round repeats a call until it has taken about this long.
const ROUND: Duration = Duration::from_micros(500);

/// The rounds go on until each contestant has had 60 ms, or as many as `POLYMUL_BENCH_MS` says.
static BUDGET: LazyLock<Duration> = LazyLock::new(|| {
    Duration::from_millis(
        std::env::var("POLYMUL_BENCH_MS").ok().and_then(|text| text.parse().ok()).unwrap_or(60),
    )
});

/// There are at least five rounds, or two if they take more than fifty budgets.
fn is_finished(rounds: usize, each: Duration, budget: Duration) -> bool {
    (rounds >= 5 && each >= budget) || (rounds >= 2 && each >= budget * 50)
}

/// The seconds that one call of each contestant takes.
pub fn race<const N: usize>(contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    race_within(*BUDGET, contestants)
}

pub fn race_within<const N: usize>(
    budget: Duration,
    mut contestants: [&mut dyn FnMut(); N],
) -> [f64; N] {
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
    for _ in (0..).take_while(|&round| !is_finished(round, started.elapsed() / N as u32, budget)) {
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
