//! The schemes and the product variants, side by side.

#[path = "support/inputs.rs"]
mod inputs;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use inputs::{MODULI, residues};
use polymul::{Zp, dc_mul, poly};

#[dc_mul(graph = "karatsuba")]
mod karatsuba {}

#[dc_mul(graph = "toom3")]
mod toom3 {}

#[dc_mul(graph = "toom4")]
mod toom4 {}

#[dc_mul(graph = "winograd")]
mod winograd {}

fn schemes_and_variants(criterion: &mut Criterion) {
    for (name, modulus) in MODULI {
        let ring = &Zp::new(modulus).unwrap();
        for n in [64, 500, 2000] {
            let mut group = criterion.benchmark_group(format!("{name}/{n}"));
            let (a, b) = (&residues(modulus, n, 1), &residues(modulus, 2 * n - 1, 2));
            macro_rules! variants {
                ($($module:ident),*) => {$(
                    let variants: [(&str, &dyn Fn() -> Vec<u64>); 7] = [
                        ("plain", &|| $module::mul(ring, a, &b[..n])),
                        ("short", &|| $module::mul_short(ring, a, b, n)),
                        ("middle", &|| $module::mul_middle(ring, a, b)),
                        ("quarter", &|| $module::mul_quarter(ring, a, b, n / 2)),
                        ("reverse short", &|| $module::mul_reverse_short(ring, a, &b[..n], n)),
                        ("square", &|| $module::square(ring, a)),
                        ("short square", &|| $module::square_short(ring, a, n)),
                    ];
                    for (variant, product) in variants {
                        group.bench_function(BenchmarkId::new(variant, stringify!($module)), |bencher| bencher.iter(product));
                    }
                )*};
            }
            variants!(karatsuba, toom3, toom4, winograd, poly);
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(std::time::Duration::from_millis(100)).measurement_time(std::time::Duration::from_millis(400));
    targets = schemes_and_variants
}
criterion_main!(benches);
