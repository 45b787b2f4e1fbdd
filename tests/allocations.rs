//! What allocates, and what happens when it cannot, seen by an allocator that counts and refuses.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use polymul::{
    Crossing, Error, F64, Method, Multiplier, NumRing, Ring, Workspace, Zp, multivariate,
    ode_solver, ode_system, poly, series,
};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// The requests with these numbers fail.
    static REFUSED: Cell<[usize; 2]> = const { Cell::new([0; 2]) };
}

struct Counting;

// SAFETY: every call is refused, or goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let ([first, end], number) = (REFUSED.get(), ALLOCATIONS.replace(ALLOCATIONS.get() + 1));
        if (first..end).contains(&number) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promise about `layout` is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `alloc` above, so from the system allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[track_caller]
fn assert_only_the_first_call_allocates<E>(mut call: impl FnMut(&mut Workspace<E>)) {
    let mut workspace = Workspace::new();
    assert!(allocations(|| call(&mut workspace)) > 0);
    assert_eq!(allocations(|| call(&mut workspace)), 0);
}

#[test]
fn a_second_solve_into_allocates_nothing() {
    let g = [3, 4, 5];
    let solver = ode_solver!("(1 + x^4) u^2 = 1 + 75 t^4 + x g(x) t^6", g);
    for modulus in [998_244_353, (1 << 60) - 93] {
        let ring = Zp::new(modulus).unwrap();
        for (method, n) in [Method::Auto, Method::Newton, Method::Relaxed]
            .into_iter()
            .flat_map(|method| [(method, 500), (method, 5000)])
        {
            let mut out = vec![0; n];
            assert_only_the_first_call_allocates(|workspace| {
                solver.method(method).solve_into(&ring, &[0, 1], &mut out, workspace).unwrap()
            });
        }
    }
}

#[test]
fn nor_does_a_float_system_or_a_product() {
    let (mut angle, mut speed) = ([0.0; 40], [0.0; 40]);
    let pendulum = ode_system!("a' = v; v' = -sin(a)");
    assert_only_the_first_call_allocates(|workspace| {
        pendulum.solve_into(&F64, &[1.0, 0.0], [&mut angle, &mut speed], workspace).unwrap()
    });
    let (integers, g, mut terms) = (NumRing::<i64>::new(), [1, 1], [0; 20]);
    assert_only_the_first_call_allocates(|workspace| {
        ode_solver!("f = g(x) + x f^2", g)
            .solve_into(&integers, &[1], &mut terms, workspace)
            .unwrap()
    });
    let (ring, a, mut out) = (Zp::new(1_000_000_007).unwrap(), vec![u64::MAX; 3000], vec![0; 4000]);
    assert_only_the_first_call_allocates(|workspace| {
        poly::Kernel.mul_into(&ring, &mut out, &a, &a, workspace)
    });
}

#[test]
fn an_absurd_length_is_refused_before_anything_is_allocated() {
    let ring = Zp::new(101).unwrap();
    assert_eq!(
        allocations(|| assert!(ode_solver!(u = t).solve(&ring, &[1], usize::MAX).is_err())),
        0
    );
}

/// Runs `call` on a new thread and a new ring, so that nothing is kept, with the requests in `refused` failing.
/// Also says whether any did.
fn with_refusals<T: Send>(
    modulus: u64,
    refused: [usize; 2],
    call: &(impl Fn(&Zp) -> Result<T, Error> + Sync),
) -> (Result<T, Error>, bool) {
    let attempt = || {
        let ring = Zp::new(modulus).unwrap();
        ALLOCATIONS.set(0);
        REFUSED.set(refused);
        let result = call(&ring);
        REFUSED.set([0; 2]);
        (result, ALLOCATIONS.get() > refused[0])
    };
    std::thread::scope(|scope| scope.spawn(attempt).join().unwrap())
}

/// For each k, the k-th request fails: alone, and with all after it.
#[track_caller]
fn assert_right_or_out_of_memory<T: Send + PartialEq>(
    call: impl Fn(&Zp) -> Result<T, Error> + Sync,
) {
    for modulus in [998_244_353, u64::MAX - 58, 10_007 * 10_009] {
        let mut results = Vec::new();
        for refused in (0..).flat_map(|k| [[k, k + 1], [k, usize::MAX]]) {
            let (result, was_refused) = with_refusals(modulus, refused, &call);
            match result {
                Ok(value) => results.push(value),
                Err(Error::OutOfMemory { terms, .. }) => assert!(was_refused && terms > 0),
                Err(other) => panic!("{other}"),
            }
            if !was_refused {
                break;
            }
        }
        assert!(results.iter().all(|result| Some(result) == results.last()));
    }
}

/// Unreduced terms after the given ones.
fn dense(start: &[u64], len: usize) -> Vec<u64> {
    let rest = (1..).map(|k: u64| k.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    start.iter().copied().chain(rest).take(len).collect()
}

#[test]
fn every_series_function_survives_each_failed_request() {
    for n in [40, 2100] {
        let (unit, small, other) = (&dense(&[1], n), &dense(&[0, 1], n), &dense(&[2], 2 * n));
        let short = n.min(300);
        assert_right_or_out_of_memory(|ring| series::inv(ring, unit, n));
        assert_right_or_out_of_memory(|ring| series::div(ring, other, unit, n));
        assert_right_or_out_of_memory(|ring| series::sqrt(ring, unit, n));
        assert_right_or_out_of_memory(|ring| {
            series::sqrt(ring, &[ring.mul(&(1 << 40), &(1 << 40)), 1], n)
        });
        assert_right_or_out_of_memory(|ring| series::log(ring, unit, n));
        assert_right_or_out_of_memory(|ring| series::exp(ring, small, n));
        assert_right_or_out_of_memory(|ring| series::sin_cos(ring, small, n));
        assert_right_or_out_of_memory(|ring| series::pow(ring, unit, -3, n));
        assert_right_or_out_of_memory(|ring| series::pow(ring, unit, 1000, n));
        assert_right_or_out_of_memory(|ring| series::compose(ring, other, small, short));
        assert_right_or_out_of_memory(|ring| series::revert(ring, small, short));
        assert_right_or_out_of_memory(|ring| series::derivative(ring, unit, n));
        assert_right_or_out_of_memory(|ring| series::integral(ring, unit, n));
    }
}

#[test]
fn so_do_the_polynomial_functions() {
    let monic = |len: usize| dense(&[1], len).into_iter().rev().collect::<Vec<_>>();
    let (a, b, cube) = (&monic(4001), &monic(2000), &dense(&[], 1 << 8));
    assert_right_or_out_of_memory(|ring| poly::div_rem(ring, a, b));
    assert_right_or_out_of_memory(|ring| poly::sqrt_rem(ring, a));
    assert_right_or_out_of_memory(|ring| {
        multivariate::mul_truncated(ring, cube, &[2; 8], cube, &[2; 8], &[2; 8])
    });
}

#[test]
fn so_do_those_on_the_half_gcd_and_on_trees() {
    let (a, b) = (&dense(&[], 70), &[dense(&[], 59), vec![1]].concat());
    let points = &Vec::from_iter(0..70);
    assert_right_or_out_of_memory(|ring| poly::xgcd(ring, a, b));
    assert_right_or_out_of_memory(|ring| poly::resultant(ring, a, b));
    assert_right_or_out_of_memory(|ring| poly::inv_mod(ring, a, b));
    assert_right_or_out_of_memory(|ring| poly::pow_mod(ring, a, 5, b));
    assert_right_or_out_of_memory(|ring| poly::interpolate(ring, points, a));
    assert_right_or_out_of_memory(|ring| series::pade(ring, a, 30, 39));
    assert_right_or_out_of_memory(|ring| series::recurrence(ring, a));
    assert_right_or_out_of_memory(|ring| series::term(ring, b, a, 300));
}

#[test]
fn so_do_both_methods() {
    let g = &dense(&[], 100);
    let single = ode_solver!("u = 1 + x g(x) t + t^3", g);
    for (method, n) in [(Method::Newton, 40), (Method::Newton, 3000), (Method::Relaxed, 1500)] {
        assert_right_or_out_of_memory(|ring| single.method(method).solve(ring, &[1], n));
    }
    let system = ode_system!("a' = v exp(x); v' = -sin(a)");
    assert_right_or_out_of_memory(|ring| system.solve(ring, &[0, 1], 600));
}

#[test]
fn so_do_the_general_method_and_the_recurrence() {
    assert_right_or_out_of_memory(|ring| ode_solver!("T = x MSET(T)").solve(ring, &[], 40));
    assert_right_or_out_of_memory(|ring| {
        ode_solver!("M = 1 + x M + x^2 M^2").solve(ring, &[1], 600)
    });
}

#[test]
fn an_integrator_allocates_nothing_while_it_steps() {
    let g = [0.0, 0.01];
    let mut explicit = ode_solver!("y'' = g(x) - sin(y)", g).integrator(&[1.0, 0.0]).unwrap();
    let mut implicit =
        ode_system!("2x' + y' = y; x' + (2 + x^2) y' = -x").integrator(&[1.0, 0.0]).unwrap();
    let steps = || {
        explicit.advance_to(20.0).unwrap();
        explicit.sample(&[21.0, 22.0], &mut [0.0; 4]).unwrap();
        assert_eq!(explicit.advance_until(50.0, &[Crossing::either(1, 0.0)]), Ok(Some(0)));
        implicit.advance_to(5.0).unwrap();
    };
    assert_eq!(allocations(steps), 0);
}
