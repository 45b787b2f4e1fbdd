//! With the feature `parallel`, long results do not depend on the number of threads.

use polymul::{BigZp, Error, Ring, Zp, ode_solver, poly, series};

fn on_one_and_four_threads<R: Ring<Elem: Send + Sync> + Sync>(ring: &R, len: usize) {
    let a: Vec<_> = std::iter::successors(Some(ring.one()), |term| {
        Some(ring.add(&ring.mul(term, term), &ring.int(3)))
    })
    .take(2 * len)
    .collect();
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            (
                poly::mul(ring, &a[..len], &a[len..]),
                poly::mul_middle(ring, &a[..len], &a),
                series::inv(ring, &a, 2 * len),
            )
        })
    });
    assert!(one == four);
    let sum = |terms: &[R::Elem]| terms.iter().fold(ring.zero(), |sum, term| ring.add(&sum, term));
    assert_eq!(sum(&four.0), ring.mul(&sum(&a[..len]), &sum(&a[len..])));
}

#[test]
fn threads_agree() {
    for modulus in [998_244_353, u64::MAX - 58] {
        on_one_and_four_threads(&Zp::new(modulus).unwrap(), 300_001);
    }
    on_one_and_four_threads(&BigZp::<2>::new(&(u128::MAX >> 1).into()).unwrap(), 40_000);
}

#[test]
fn a_batch_on_threads_names_its_failures_in_order() {
    // y(1) = y(0) / (1 - y(0)), and a start above 1 blows up.
    let start = |index: usize| if index % 100 == 77 { 2.0 } else { index as f64 / 1000.0 };
    let mut states: Vec<f64> = (0..500).map(start).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let result = pool.install(|| ode_solver!("y' = y^2").integrate_many(&mut states, 0.0..1.0));
    let Err(Error::FailedStates { failures, .. }) = result else { panic!("{result:?}") };
    assert!(failures.iter().map(|failure| failure.0).eq([77, 177, 277, 377, 477]));
    for (index, state) in states.iter().enumerate().filter(|(index, _)| index % 100 != 77) {
        assert!((state - start(index) / (1.0 - start(index))).abs() < 1e-15);
    }
}
