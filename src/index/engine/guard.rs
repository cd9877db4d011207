//! Turns a panic inside the index into an error.
//!
//! Tantivy trusts its files, and may panic on a damaged one. But a bug of ours panics too, and a
//! reindex would not help with that. The files' checksums tell the two apart.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Bug, Error, Result};
use crate::index::SearchIndex;

thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });

/// Whether a panic on this thread will become an error, and so need not be printed.
pub(crate) fn is_guarded() -> bool {
    IS_GUARDED.get()
}

/// The error is the panic's message.
fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    outcome.map_err(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        message.unwrap_or("a panic with no message").to_owned()
    })
}

impl SearchIndex {
    pub(super) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let message = match catch(work) {
            Ok(outcome) => return outcome,
            Err(message) => message,
        };
        if !matches!(catch(|| self.damaged_files()), Ok(Ok(damaged)) if damaged.is_empty()) {
            return Err(Error::index(&self.folder)(format!("a file cannot be read ({message})")));
        }
        #[cfg(test)]
        probe::BUGS.set(probe::BUGS.get() + 1);
        Err(Error::index(&self.folder)(Bug(message)))
    }
}

/// Lets a test cause a panic inside the index, and see the ones that callers have dropped as errors.
#[cfg(test)]
pub(crate) mod probe {
    use std::cell::Cell;

    thread_local! {
        /// How many panics on this thread were not due to damage.
        pub(crate) static BUGS: Cell<usize> = const { Cell::new(0) };
        pub(crate) static PANIC_IN_NEXT_SEARCH: Cell<bool> = const { Cell::new(false) };
    }
}
