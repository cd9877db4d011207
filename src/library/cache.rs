//! The catalogue connections and the searcher that are reused between searches, for as long as the
//! library's folder holds the catalogue that they came from.

use std::path::Path;
use std::sync::{Arc, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use walkdir::WalkDir;

use super::Library;
use super::lock::{self, ReadLock};
use crate::catalogue::{Catalogue, State};
use crate::disk::{self, FileId, FileStamp};
use crate::error::{Obstacle, Result};
use crate::index::Searcher;

/// A folder that took the library's place counts as fully copied once no file in it has been
/// written for this long.
const QUIET: Duration = Duration::from_millis(300);

pub(super) struct Cache {
    /// The last catalogue file that could be opened.
    known: FileId,
    idle: Vec<Catalogue>,
    /// The last searcher that was opened.
    searcher: Option<(IndexKey, Arc<dyn Searcher>)>,
}

/// Says which search index a catalogue names. Another library can have the same numbers, and so can
/// a copy of this one that has gone its own way.
#[derive(PartialEq)]
struct IndexKey {
    catalogue: FileStamp,
    library: String,
    generation: i64,
}

impl IndexKey {
    fn of(catalogue: &Catalogue, state: &State) -> Self {
        Self {
            catalogue: catalogue.stamp(),
            library: state.library.clone(),
            generation: state.generation,
        }
    }
}

impl Cache {
    pub(super) fn holding(catalogue: Catalogue) -> Self {
        Self { known: catalogue.stamp().id, idle: vec![catalogue], searcher: None }
    }

    pub(super) fn put_back(&mut self, catalogue: Catalogue) {
        self.idle.push(catalogue);
    }

    pub(super) fn searcher(
        &self,
        catalogue: &Catalogue,
        state: &State,
    ) -> Option<Arc<dyn Searcher>> {
        let (key, searcher) = self.searcher.as_ref()?;
        (*key == IndexKey::of(catalogue, state)).then(|| Arc::clone(searcher))
    }

    pub(super) fn keep_searcher(
        &mut self,
        catalogue: &Catalogue,
        state: &State,
        searcher: Option<Arc<dyn Searcher>>,
    ) {
        self.searcher = searcher.map(|searcher| (IndexKey::of(catalogue, state), searcher));
    }
}

impl Library {
    pub(super) fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns a connection to the catalogue that is in the folder now.
    pub(super) fn connection(&self) -> Result<Catalogue> {
        let found = super::find_catalogue(&self.folder);
        let mut cache = self.cache();
        // SQLite would not notice a file that was copied over its own, so a connection is not
        // reused after any write to the file.
        let is_outdated = |idle: &mut Catalogue| {
            !found.as_ref().is_ok_and(|stamp| *stamp == idle.stamp()) || idle.misses_writes()
        };
        let outdated: Vec<_> = cache.idle.extract_if(.., is_outdated).collect();
        let (idle, known) = (cache.idle.pop(), cache.known);
        drop(cache);
        drop(outdated);
        if let Some(idle) = idle {
            return Ok(idle);
        }
        let id = found?.id;
        if id != known {
            self.wait_until_copied(id)?;
        }
        let catalogue = super::open_catalogue(&self.folder)?;
        if catalogue.stamp().id != id {
            return Err(Obstacle::Replaced.at(&self.folder));
        }
        if std::mem::replace(&mut self.cache().known, id) != id {
            tracing::info!("{} was replaced; using what it holds now", self.folder.display());
        }
        Ok(catalogue)
    }

    /// Opening a folder that is still being copied could rebuild an index that is yet to come, or
    /// map a file that the copy then overwrites.
    fn wait_until_copied(&self, catalogue: FileId) -> Result<()> {
        let started = Instant::now();
        // The files of a library that a writer has opened may never be quiet.
        while self.cache().known != catalogue
            && is_being_written(&self.folder)
            && ReadLock::try_take(&self.folder)?.is_some()
        {
            if started.elapsed() > self.wait.max(2 * QUIET) {
                return Err(Obstacle::BeingCopied.at(&self.folder));
            }
            std::thread::sleep(lock::RETRY);
        }
        Ok(())
    }
}

fn is_being_written(folder: &Path) -> bool {
    let [_, _, log_index] = Catalogue::FILES;
    let entries = WalkDir::new(folder).max_depth(2).into_iter().flatten();
    // Searches touch the log's index, and the log while it is empty.
    let files = entries.filter(|entry| entry.file_name() != log_index);
    let files = files.filter_map(|entry| entry.path().metadata().ok());
    let mut written = files.filter(|file| file.is_file() && file.len() > 0);
    written.any(|file| {
        disk::last_changed(&file)
            .and_then(|time| time.elapsed().ok())
            .is_some_and(|age| age < QUIET)
    })
}
