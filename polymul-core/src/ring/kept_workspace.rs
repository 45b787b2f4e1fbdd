//! The workspaces that each thread keeps for the allocating functions: fresh pages cost more than the
//! arithmetic of a long product.

use crate::algebra::Workspace;

/// Lends `body` this thread's workspace for `E`.
#[cfg(feature = "std")]
#[inline]
pub fn with_kept_workspace<E: 'static, T>(body: impl FnOnce(&mut Workspace<E>) -> T) -> T {
    use alloc::boxed::Box;
    use alloc::vec::Vec;
    use core::any::Any;
    use core::cell::RefCell;

    /// A workspace that has grown past this is freed.
    const MAX_BYTES: usize = 128 << 20;
    /// Workspaces are kept for at most this many element types.
    const MAX_TYPES: usize = 3;

    std::thread_local! {
        static KEPT: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
    }
    // `try_with` fails only while the thread is ending.
    let taken = KEPT.try_with(|kept| {
        let mut kept = kept.borrow_mut();
        let at = kept.iter().position(|workspace| workspace.is::<Workspace<E>>())?;
        kept.swap_remove(at).downcast::<Workspace<E>>().ok()
    });
    let mut workspace = taken.ok().flatten().unwrap_or_default();
    let result = body(&mut workspace);
    if workspace.bytes() <= MAX_BYTES {
        let _ = KEPT.try_with(|kept| {
            let mut kept = kept.borrow_mut();
            kept.truncate(MAX_TYPES - 1);
            kept.push(workspace);
        });
    }
    result
}

/// Without threads' own storage, each call gets a new workspace.
#[cfg(not(feature = "std"))]
pub fn with_kept_workspace<E, T>(body: impl FnOnce(&mut Workspace<E>) -> T) -> T {
    body(&mut Workspace::new())
}
