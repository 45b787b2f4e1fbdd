//! What allocates, seen by a counting allocator.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use polymul::{F64, Method, Multiplier, Workspace, Zp, ode_solver, ode_system, poly};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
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
