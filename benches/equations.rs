//! The solvers' methods and the series functions.

#[path = "support/inputs.rs"]
mod inputs;

use criterion::{Criterion, criterion_group, criterion_main};
use inputs::{MODULI, residues};
use polymul::{Method, Ring, Zp, ode_solver, series};

fn equations_and_series(criterion: &mut Criterion) {
    let isogeny = ode_solver!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6");
    let thesis = ode_solver!("(1 + x + x^2) u^2 - (2 + x) u t^2 - t^2 + 5 u + 3");
    for (name, modulus) in MODULI {
        let ring = &Zp::new(modulus).unwrap();
        for n in [300, 500, 5000] {
            let mut group = criterion.benchmark_group(format!("{name}/{n}"));
            for method in [Method::Newton, Method::Relaxed] {
                group.bench_function(format!("isogeny/{method:?}"), |bencher| {
                    bencher.iter(|| isogeny.method(method).solve(ring, &[0, 1], n))
                });
                group.bench_function(format!("thesis/{method:?}"), |bencher| {
                    bencher.iter(|| thesis.method(method).solve(ring, &[1, ring.int(-2)], n))
                });
            }
            let terms = [&[0, 1], &residues(modulus, n, 1)[..]].concat();
            group.bench_function("inv", |bencher| {
                bencher.iter(|| series::inv(ring, &terms[1..], n))
            });
            group.bench_function("sqrt", |bencher| {
                bencher.iter(|| series::sqrt(ring, &terms[1..], n))
            });
            group.bench_function("exp", |bencher| bencher.iter(|| series::exp(ring, &terms, n)));
            group.bench_function("revert", |bencher| {
                bencher.iter(|| series::revert(ring, &terms, n))
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(std::time::Duration::from_millis(200)).measurement_time(std::time::Duration::from_secs(1));
    targets = equations_and_series
}
criterion_main!(benches);
