//! Turns a panic inside the index into an error.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tantivy::TantivyError;

thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });

/// Whether a panic on this thread will become an error, and so need not be printed.
pub(crate) fn is_guarded() -> bool {
    IS_GUARDED.get()
}

/// Tantivy trusts its files, and may panic on a damaged one.
pub(super) fn guarded<T, E: From<TantivyError>>(
    work: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(TantivyError::InternalError(cause.unwrap_or("it cannot be read").to_owned()).into())
    })
}
