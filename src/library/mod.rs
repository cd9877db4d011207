//! `Library`: the entry point through which every front end uses an index folder.

pub(crate) mod bib1;
mod cache;
mod charts;
pub(crate) mod form;
mod lock;
mod search;
mod snapshot;
mod toolkit;
mod upkeep;
pub(crate) mod write;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub(crate) use charts::PropertyList;
pub(crate) use search::{
    Answer, Caption, Counted, Export, Marked, RecordView, ResultSet, WordList,
};
pub use search::{Hit, Search, SearchResults};
pub(crate) use toolkit::{Extraction, MaterialDescription, Toolkit, TranslatedSearch};
pub(crate) use upkeep::{Replaced, ThesaurusChoice, Verdict};
pub use write::Added;
pub(crate) use write::{Duplicates, Notice};

use crate::catalogue::{self, Catalogue, State};
use crate::disk::FileStamp;
use crate::error::{Error, Result};
use crate::index::SearchIndex;
use crate::thesaurus::{self, SourceFile, Thesaurus};
use cache::Cache;
use lock::WriteLock;

// Re-exports of the plain data types from lower layers that requests and replies contain.
pub(crate) use crate::catalogue::{Profile, Revision};
pub(crate) use crate::index::is_guarded;
pub(crate) use crate::pipeline::{Term, UnitChoice};
pub(crate) use crate::query::{Dialect, Line, WARNING, cql_indexes, cql_property_index};

pub(crate) const DEFAULT_WAIT: Duration = Duration::from_secs(10);

/// A collection of records in a folder: its catalogue and its search index.
///
/// Any number of threads and processes may search it, while one at a time writes. Each search
/// sees the last finished write, also if the folder has been replaced since it was opened. A folder
/// that this account cannot write to can still be searched.
pub struct Library {
    folder: PathBuf,
    /// How long a write waits for another writer.
    wait: Duration,
    cache: Mutex<Cache>,
    /// Receives the number of records done and the total, during a rebuild that nobody asked for.
    on_rebuild: Option<fn(u64, u64)>,
}

impl std::fmt::Debug for Library {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Library").field("folder", &self.folder).finish_non_exhaustive()
    }
}

impl Library {
    /// Opens the library in `folder`.
    ///
    /// # Errors
    ///
    /// [`Error::NoIndex`] if there is none, and [`Error::NewerFormat`] if a later release wrote it.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        Ok(Self::with(folder, open_catalogue(folder)?))
    }

    /// Opens the library in `folder`, first making the folder and an empty library if need be.
    ///
    /// # Errors
    ///
    /// Fails if the folder cannot be written, or a later release wrote the library.
    pub fn open_or_create(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        create_library_folder(folder)?;
        let file = folder.join(catalogue::FILE_NAME);
        let catalogue = lock::waiting(folder, DEFAULT_WAIT, || {
            match Catalogue::open_mapped(folder) {
                Err(Error::NoIndex { .. }) => {}
                other => return other.map(Some),
            }
            // The lock keeps this from happening in the middle of a restore.
            let Some(_lock) = WriteLock::try_take_folder(folder, "creating the library")? else {
                return Ok(None);
            };
            // A catalogue that was emptied must not be taken for a new one.
            if !file.exists() || upkeep::generations(folder).next().is_none() {
                Catalogue::create(folder)?;
            }
            open_catalogue(folder).map(Some)
        })?;
        Ok(Self::with(folder, catalogue))
    }

    fn with(folder: &Path, catalogue: Catalogue) -> Self {
        Self {
            folder: folder.to_owned(),
            wait: DEFAULT_WAIT,
            on_rebuild: None,
            cache: Mutex::new(Cache::holding(catalogue)),
        }
    }

    /// Whether this account lacks the right to change the library, or its disk is read-only.
    pub(crate) fn is_read_only(&self) -> bool {
        !Catalogue::is_writable(&self.folder)
    }

    pub(crate) fn waiting(self, wait: Duration) -> Self {
        Self { wait, ..self }
    }

    pub(crate) fn reporting_rebuilds(self, report: fn(u64, u64)) -> Self {
        Self { on_rebuild: Some(report), ..self }
    }

    /// The files of the thesaurus that the search index was built with.
    pub(crate) fn thesaurus_files(&self) -> Result<Vec<SourceFile>> {
        self.snapshot()?.catalogue.thesaurus_files()
    }

    pub(crate) fn thesaurus(&self) -> Result<Arc<Thesaurus>> {
        Ok(Arc::clone(self.snapshot()?.searcher.thesaurus()))
    }

    fn index_folder(&self, generation: i64) -> PathBuf {
        upkeep::index_folder(&self.folder, generation)
    }

    /// Opens the current search index. Returns `None` if it is missing or has another format.
    fn open_index(&self, catalogue: &Catalogue, state: &State) -> Result<Option<SearchIndex>> {
        let thesaurus = || load_thesaurus(&catalogue.thesaurus_files()?);
        SearchIndex::open(&self.index_folder(state.generation), &state.library, thesaurus)
    }
}

fn create_library_folder(folder: &Path) -> Result<()> {
    if folder.is_file() {
        let cause = "this is a file, but an index is a folder";
        return Err(Error::file(folder)(std::io::Error::other(cause)));
    }
    std::fs::create_dir_all(folder).map_err(Error::file(folder))
}

fn open_catalogue(folder: &Path) -> Result<Catalogue> {
    Catalogue::open_mapped(folder).map_err(explain_absence)
}

fn find_catalogue(folder: &Path) -> Result<FileStamp> {
    Catalogue::find(folder).map_err(explain_absence)
}

/// A folder with a search index has lost its catalogue, which is worse than never having had one.
fn explain_absence(error: Error) -> Error {
    match &error {
        Error::NoIndex { folder } if upkeep::generations(folder).next().is_some() => {
            let file = folder.join(catalogue::FILE_NAME);
            let state = if file.exists() { "empty" } else { "missing" };
            Error::catalogue(&file)(format!(
                "the file is {state}; `numdex restore DIR` puts a backup in its place"
            ))
        }
        _ => error,
    }
}

fn load_thesaurus(files: &[SourceFile]) -> Result<Arc<Thesaurus>> {
    match files == thesaurus::built_in_files() {
        true => Ok(Thesaurus::built_in()),
        false => Thesaurus::load(files).map(Arc::new),
    }
}

#[cfg(test)]
mod tests;
