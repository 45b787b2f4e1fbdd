//! Threads, and time and memory at millions of terms.

use crate::inputs::{MODULI, residues};
use crate::timing::race_of;
use crate::{row, row_by_modulus};
use polymul::{Zp, ode_solver, poly};
use std::time::Instant;

/// The argument that makes this program run one job and report on it.
pub const CHILD: &str = "--job";

/// One thread's time over two threads', for a product of 2^22 terms.
pub fn threads() {
    if !cfg!(feature = "parallel") {
        return println!("skipped: it needs the feature `parallel`");
    }
    let [one, two] =
        [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    row_by_modulus("one thread over two, n = 2^22", |ring| {
        let [a, b] = [1, 2].map(|seed| residues(ring.modulus(), 1 << 22, seed));
        race_of!(two.install(|| poly::mul(ring, &a, &b)), one.install(|| poly::mul(ring, &a, &b)))
    });
}

struct Cost {
    seconds: f64,
    bytes: f64,
}

/// Each job runs in a process of its own, whose peak resident size is its memory. The best of three.
fn cost(job: &str, modulus: u64, n: usize) -> Cost {
    let run = |_| {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let output = command
            .args([CHILD, job, &modulus.to_string(), &n.to_string()])
            .env("RAYON_NUM_THREADS", "1")
            .output()
            .unwrap();
        let figures: Vec<f64> = String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|figure| figure.parse().unwrap())
            .collect();
        Cost { seconds: figures[0], bytes: figures[1] * 1024.0 }
    };
    (0..3).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

pub fn child(job: &[String]) {
    let (ring, n): (Zp, usize) =
        (Zp::new(job[1].parse().unwrap()).unwrap(), job[2].parse().unwrap());
    let started = Instant::now();
    std::hint::black_box(match job[0].as_str() {
        "product" => {
            poly::mul(&ring, &residues(ring.modulus(), n, 1), &residues(ring.modulus(), n, 2))
        }
        _ => ode_solver!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6")
            .solve(&ring, &[0, 1], n)
            .unwrap()
            .into(),
    });
    let (seconds, status) = (
        started.elapsed().as_secs_f64(),
        std::fs::read_to_string("/proc/self/status").unwrap_or_default(),
    );
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", kibibytes.unwrap_or("NaN"));
}

pub fn memory() {
    row(
        "peak memory of a product of 2^24 terms, over its operands and result",
        MODULI.map(|(_, modulus)| cost("product", modulus, 1 << 24).bytes / f64::from(32 << 24)),
    );
    let costs =
        MODULI.map(|(_, modulus)| [1_000_000, 10_000_000].map(|n| cost("equation", modulus, n)));
    row(
        "isogeny equation, 10^7 terms over 10^6: time",
        costs.iter().map(|[short, long]| long.seconds / short.seconds),
    );
    row("the same: memory", costs.iter().map(|[short, long]| long.bytes / short.bytes));
}
