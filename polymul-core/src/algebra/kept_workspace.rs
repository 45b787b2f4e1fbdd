//! The workspaces that each thread keeps for the allocating functions: fresh pages cost more than the
//! arithmetic of a long product.

use super::Workspace;

/// Lends `body` this thread's workspace for `E`.
#[cfg(feature = "std")]
#[inline(always)]
pub fn with_kept_workspace<E: 'static, T>(body: impl FnOnce(&mut Workspace<E>) -> T) -> T {
    use crate::memory::{Boxed, boxed};

    #[cold]
    fn new_on_heap<E>() -> Option<Boxed<Workspace<E>>> {
        boxed(Workspace::new()).ok()
    }

    /// A workspace that has grown past this is freed.
    const MAX_BYTES: usize = 128 << 20;

    let taken: Option<Boxed<Workspace<E>>> = shelf::take();
    let (mut kept, mut spare) = (taken.or_else(new_on_heap), None);
    let result = body(match kept.as_deref_mut() {
        Some([workspace]) => workspace,
        None => spare.insert(Workspace::new()),
    });
    if let Some(mut kept) = kept
        && !kept[0].has_grown_past(MAX_BYTES)
    {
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
    use core::any::Any;
    use core::cell::{Cell, RefCell};

    /// Beside the last workspace, this many before it are kept.
    const OLDER_COUNT: usize = 2;

    std::thread_local! {
        /// Nearly every call wants this one.
        static NEWEST: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
        /// From the oldest on.
        static OLDER: RefCell<ArrayVec<Box<dyn Any>, OLDER_COUNT>> = const { RefCell::new(ArrayVec::new_const()) };
    }

    #[inline(always)]
    pub fn take<T: 'static>() -> Option<Box<T>> {
        match NEWEST.try_with(Cell::take).ok()?.map(<Box<dyn Any>>::downcast) {
            Some(Ok(wanted)) => Some(wanted),
            newest => {
                take_older(|kept| kept.is::<T>(), newest.and_then(Result::err))?.downcast().ok()
            }
        }
    }

    #[inline(never)]
    fn take_older(
        is_wanted: fn(&dyn Any) -> bool,
        unwanted: Option<Box<dyn Any>>,
    ) -> Option<Box<dyn Any>> {
        let taken = OLDER.try_with(|older| {
            let mut older = older.borrow_mut();
            let at = older.iter().rposition(|workspace| is_wanted(&**workspace))?;
            older.pop_at(at)
        });
        unwanted.into_iter().for_each(put_older);
        taken.ok().flatten()
    }

    #[inline(always)]
    pub fn put(workspace: Box<dyn Any>) {
        if let Ok(Some(previous)) = NEWEST.try_with(|newest| newest.replace(Some(workspace))) {
            put_older(previous);
        }
    }

    #[inline(never)]
    fn put_older(workspace: Box<dyn Any>) {
        let _evicted = OLDER.try_with(|older| {
            let mut older = older.borrow_mut();
            let oldest = older.is_full().then(|| older.remove(0));
            older.push(workspace);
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
