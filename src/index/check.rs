//! Finds damage in the index's files.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tantivy::TantivyError;

use super::{Reader, SearchIndex};
use crate::catalogue::Change;
use crate::error::{Error, Result};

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

impl SearchIndex {
    /// The names of the files that are missing, or do not have their checksum.
    pub(crate) fn damaged_files(&self) -> Result<Vec<String>> {
        const SHORTEST_FOOTER: u64 = 8;
        let listed = self.index.load_metas().map_err(Error::index(&self.folder))?;
        let mut damaged = Vec::new();
        for file in listed.list_segment_files() {
            let is_whole = match self.folder.join(&file).metadata() {
                Ok(found) => {
                    found.len() >= SHORTEST_FOOTER
                        && self.index.directory().validate_checksum(&file).unwrap_or(false)
                }
                // These are listed even for a segment that has none.
                Err(_) => {
                    file.extension().is_some_and(|ending| ending == "del" || ending == "temp")
                }
            };
            damaged.extend((!is_whole).then(|| file.display().to_string()));
        }
        damaged.sort_unstable();
        Ok(damaged)
    }
}

impl Reader {
    /// Of all the records that a search can find, in ascending order.
    pub(crate) fn versions(&self) -> Result<Vec<Change>> {
        self.run(|| {
            let mut versions = Vec::new();
            for segment in &self.segments {
                let column = segment.versions()?;
                versions.extend(segment.alive().iter().flat_map(|doc| column.first(doc)));
            }
            versions.sort_unstable();
            Ok(versions)
        })
    }
}
