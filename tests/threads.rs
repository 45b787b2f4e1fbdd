//! With the feature `parallel`, long results do not depend on the number of threads.

use polymul::{BigZp, Ring, Zp, poly, series};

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
