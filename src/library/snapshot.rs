//! A search index and a catalogue transaction that stay consistent with each other while a writer
//! is at work.
//!
//! A writer commits the catalogue, then the index, then prunes the catalogue. So the catalogue has
//! the record behind every hit whenever pruned ≤ index ≤ last change.

use std::sync::{Arc, MutexGuard, PoisonError};
use std::time::Instant;

use super::Library;
use super::lock::{self, WriteLock};
use crate::catalogue::{Catalogue, State};
use crate::error::Result;
use crate::index::{SearchIndex, Searcher};
use crate::thesaurus::Thesaurus;

/// The catalogue connections and the searcher that are reused between searches.
pub(super) struct Cache {
    idle: Vec<Catalogue>,
    /// The last searcher that was opened, with the generation of its index.
    searcher: Option<(i64, Arc<dyn Searcher>)>,
}

impl Cache {
    pub(super) fn holding(catalogue: Catalogue) -> Self {
        Self { idle: vec![catalogue], searcher: None }
    }
}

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
        let ended = self.catalogue.take().filter(|catalogue| catalogue.commit().is_ok());
        self.library.cache().idle.extend(ended);
    }
}

impl Library {
    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes a snapshot. Unless a writer holds the lock, it first catches up an index that is
    /// behind, or rebuilds one that is unusable.
    pub(super) fn snapshot(&self) -> Result<Snapshot<'_>> {
        let started = Instant::now();
        loop {
            let idle = self.cache().idle.pop();
            let catalogue = idle.map_or_else(|| Catalogue::open_mapped(&self.folder), Ok)?;
            let state = catalogue.begin_reading()?;
            let catalogue = ReadTransaction { library: self, catalogue: Some(catalogue) };
            let searcher = match self.searcher(&catalogue, &state) {
                // A reindex may have removed this generation while we were opening it.
                Err(_)
                    if Catalogue::open(&self.folder)?.state()?.generation != state.generation =>
                {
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
        let Some(lock) = WriteLock::try_take(&self.folder, "catching up the index")? else {
            return Ok(false);
        };
        self.current_index(&Catalogue::open(&self.folder)?, &lock)?;
        Ok(true)
    }

    fn searcher(&self, catalogue: &Catalogue, state: &State) -> Result<Option<Arc<dyn Searcher>>> {
        let cached =
            self.cache().searcher.clone().filter(|(generation, _)| *generation == state.generation);
        let index = match cached {
            Some((_, searcher)) if searcher.change() == state.last_change => {
                return Ok(Some(searcher));
            }
            _ => self.open_index(catalogue, state)?,
        };
        let searcher = index.map(SearchIndex::searcher).transpose()?;
        let searcher = searcher.map(|searcher| Arc::new(searcher) as Arc<dyn Searcher>);
        self.cache().searcher = searcher.clone().map(|searcher| (state.generation, searcher));
        Ok(searcher)
    }
}
