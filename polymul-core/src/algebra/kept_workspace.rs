//! The workspaces that each thread keeps for the allocating functions: fresh pages cost more than the
//! arithmetic of a long product.

use super::Workspace;

/// Lends `body` this thread's workspace for `E`.
#[cfg(feature = "std")]
#[inline]
pub fn with_kept_workspace<E: 'static, T>(body: impl FnOnce(&mut Workspace<E>) -> T) -> T {
    use crate::memory::{Boxed, boxed};

    /// A workspace that has grown past this is freed.
    const MAX_BYTES: usize = 128 << 20;

    let taken = shelf::take(core::any::TypeId::of::<[Workspace<E>; 1]>());
    let taken: Option<Boxed<Workspace<E>>> = taken.and_then(|kept| kept.downcast().ok());
    let (mut kept, mut spare) = (taken.or_else(|| boxed(Workspace::new()).ok()), None);
    let result = body(match kept.as_deref_mut() {
        Some([workspace]) => workspace,
        None => spare.insert(Workspace::new()),
    });
    if let Some(kept) = kept.filter(|kept| kept[0].bytes() <= MAX_BYTES) {
        shelf::put(kept);
    }
    result
}

/// Without threads' own storage, each call gets a new workspace.
#[cfg(not(feature = "std"))]
pub fn with_kept_workspace<E, T>(body: impl FnOnce(&mut Workspace<E>) -> T) -> T {
    body(&mut Workspace::new())
}

/// `try_with` fails only while the thread is ending.
#[cfg(feature = "std")]
mod shelf {
    use alloc::boxed::Box;
    use arrayvec::ArrayVec;
    use core::any::{Any, TypeId};
    use core::cell::RefCell;

    /// The workspaces that were used last are kept, up to this many.
    const CAPACITY: usize = 3;

    std::thread_local! {
        /// From the oldest to the newest.
        static KEPT: RefCell<ArrayVec<Box<dyn Any>, CAPACITY>> = const { RefCell::new(ArrayVec::new_const()) };
    }

    #[inline]
    pub fn take(wanted: TypeId) -> Option<Box<dyn Any>> {
        let taken = KEPT.try_with(|kept| {
            let mut kept = kept.borrow_mut();
            let at = kept.iter().rposition(|workspace| (**workspace).type_id() == wanted)?;
            if at + 1 == kept.len() { kept.pop() } else { kept.pop_at(at) }
        });
        taken.ok().flatten()
    }

    #[inline]
    pub fn put(workspace: Box<dyn Any>) {
        let _evicted = KEPT.try_with(|kept| {
            let mut kept = kept.borrow_mut();
            let oldest = kept.is_full().then(|| kept.remove(0));
            kept.push(workspace);
            oldest
        });
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    /// Whether the workspace for `E` has been used before; afterwards it has.
    fn was_kept<E: 'static>() -> bool {
        with_kept_workspace(|workspace: &mut Workspace<E>| {
            let was_used = workspace.bytes() > 0;
            workspace.with_lines([1], |_, _| Ok(was_used)).unwrap()
        })
    }

    #[test]
    fn the_last_three_workspaces_are_kept() {
        let first = [was_kept::<u8>(), was_kept::<u16>(), was_kept::<u32>(), was_kept::<u64>()];
        assert_eq!(first, [false; 4]);
        let again = [was_kept::<u16>(), was_kept::<u32>(), was_kept::<u64>(), was_kept::<u8>()];
        assert_eq!(again, [true, true, true, false]);
    }
}
