//! A search index and a catalogue transaction that stay consistent with each other while a writer
//! is at work, or the folder is replaced.
//!
//! A writer commits the catalogue, then the index, then prunes the catalogue. So the catalogue has
//! the record behind every hit whenever pruned ≤ index ≤ last change.

use std::sync::Arc;
use std::time::Instant;

use super::Library;
use super::lock::{self, ReadLock, WriteLock};
use crate::catalogue::{Catalogue, State};
use crate::error::{Obstacle, Result};
use crate::index::{SearchIndex, Searcher};
use crate::thesaurus::Thesaurus;

/// How often a snapshot starts again because the folder changed under it.
const MAX_RESTARTS: usize = 5;

pub(super) struct Snapshot<'a> {
    pub(super) catalogue: ReadTransaction<'a>,
    pub(super) state: State,
    pub(super) searcher: Arc<dyn Searcher>,
    /// Why the index is behind the catalogue, if it is.
    pub(super) lag: Option<String>,
}

impl Snapshot<'_> {
    pub(super) fn thesaurus(&self) -> &Thesaurus {
        self.searcher.thesaurus()
    }
}

/// A connection in a read transaction, which goes back to the cache when it is dropped.
pub(super) struct ReadTransaction<'a> {
    library: &'a Library,
    catalogue: Option<Catalogue>,
}

impl std::ops::Deref for ReadTransaction<'_> {
    type Target = Catalogue;

    fn deref(&self) -> &Catalogue {
        self.catalogue.as_ref().expect("it is taken only on drop")
    }
}

impl Drop for ReadTransaction<'_> {
    fn drop(&mut self) {
        if let Some(ended) = self.catalogue.take().filter(|catalogue| catalogue.commit().is_ok()) {
            self.library.cache().put_back(ended);
        }
    }
}

impl Library {
    /// Takes a snapshot. Unless a writer holds the lock, it first catches up an index that is
    /// behind, or rebuilds one that is unusable.
    pub(super) fn snapshot(&self) -> Result<Snapshot<'_>> {
        for _ in 0..MAX_RESTARTS {
            match self.try_snapshot() {
                Err(error)
                    if matches!(
                        error.obstacle(),
                        Some(Obstacle::Replaced | Obstacle::Rewritten)
                    ) => {}
                other => return other,
            }
        }
        self.try_snapshot()
    }

    fn try_snapshot(&self) -> Result<Snapshot<'_>> {
        let started = Instant::now();
        loop {
            let catalogue = self.connection()?;
            let state = catalogue.begin_snapshot()?;
            let catalogue = ReadTransaction { library: self, catalogue: Some(catalogue) };
            let searcher = match self.searcher(&catalogue, &state) {
                Err(error) if error.obstacle().is_some() => return Err(error),
                // A reindex may have removed this generation while we were opening it.
                Err(_) if self.connection()?.begin_snapshot()?.generation != state.generation => {
                    continue;
                }
                other => other?,
            };
            let usable = searcher.filter(|searcher| {
                (state.pruned_through..=state.last_change).contains(&searcher.change())
            });
            let lag =
                if usable.as_ref().is_some_and(|searcher| searcher.change() == state.last_change) {
                    None
                } else {
                    match self.try_to_catch_up() {
                        Ok(true) => continue,
                        Ok(false) => Some(
                            "a writer is at work; its latest changes are not searched yet"
                                .to_owned(),
                        ),
                        Err(error) if usable.is_some() => {
                            Some(format!("the index is stale and cannot be caught up: {error}"))
                        }
                        Err(error) => return Err(error),
                    }
                };
            match usable {
                Some(searcher) => return Ok(Snapshot { catalogue, state, searcher, lag }),
                None if started.elapsed() > self.wait => return Err(lock::busy(&self.folder)),
                None => std::thread::sleep(lock::RETRY),
            }
        }
    }

    /// Returns false if another writer holds the lock.
    fn try_to_catch_up(&self) -> Result<bool> {
        if self.is_read_only() {
            return self.was_caught_up();
        }
        let Some(lock) = WriteLock::try_take(&self.folder, "catching up the index")? else {
            return Ok(false);
        };
        self.current_index(&Catalogue::open(&self.folder)?, &lock)?;
        Ok(true)
    }

    /// Returns true if a writer has just finished, and false if one is still at work. Otherwise the
    /// index needs a writer, and that is an error.
    fn was_caught_up(&self) -> Result<bool> {
        let Some(_lock) = ReadLock::try_take(&self.folder)? else { return Ok(false) };
        let catalogue = self.connection()?;
        let state = catalogue.begin_snapshot()?;
        match self.open_index(&catalogue, &state)? {
            Some(index) if index.change()? == state.last_change => Ok(true),
            _ => Err(Obstacle::NeedsRebuild.at(&self.folder)),
        }
    }

    fn searcher(&self, catalogue: &Catalogue, state: &State) -> Result<Option<Arc<dyn Searcher>>> {
        let cached = self.cache().searcher(catalogue, state);
        if cached.as_ref().is_some_and(|searcher| searcher.change() == state.last_change) {
            return Ok(cached);
        }
        let opened = self.open_index(catalogue, state);
        let opened = opened.and_then(|index| index.map(SearchIndex::searcher).transpose());
        // The index is found by its path, which may have led into another library by now.
        catalogue.check_in_place()?;
        let searcher = opened?.map(|searcher| Arc::new(searcher) as Arc<dyn Searcher>);
        self.cache().keep_searcher(catalogue, state, searcher.clone());
        Ok(searcher)
    }
}
