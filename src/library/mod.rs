//! `Library`: the entry point through which every front end uses an index folder.

pub(crate) mod bib1;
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
pub(crate) use upkeep::{ThesaurusChoice, Verdict};
pub use write::Added;
pub(crate) use write::{Duplicates, Notice};

use crate::catalogue::{self, Catalogue, State};
use crate::error::{Error, Result};
use crate::index::SearchIndex;
use crate::thesaurus::{self, SourceFile, Thesaurus};

// Re-exports of the plain data types from lower layers that requests and replies contain.
pub(crate) use crate::catalogue::{Profile, Revision};
pub(crate) use crate::index::is_guarded;
pub(crate) use crate::pipeline::{Term, UnitChoice};
pub(crate) use crate::query::{Dialect, Line, WARNING, cql_indexes, cql_property_index};

pub(crate) const DEFAULT_WAIT: Duration = Duration::from_secs(10);

/// A collection of records in a folder: its catalogue and its search index.
///
/// Any number of threads and processes may search it, while one at a time writes. Each search
/// sees the last finished write.
pub struct Library {
    folder: PathBuf,
    /// How long a write waits for another writer.
    wait: Duration,
    cache: Mutex<snapshot::Cache>,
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
        let file = folder.join(catalogue::FILE_NAME);
        match file.try_exists().map_err(Error::file(folder))? {
            true => Self::connect(folder),
            false if upkeep::generations(folder).next().is_some() => {
                Err(Error::catalogue(&file)("the file is missing; restore it from a backup"))
            }
            false => Err(Error::NoIndex { folder: folder.to_owned() }),
        }
    }

    /// Opens the library in `folder`, first making the folder and an empty library if need be.
    ///
    /// # Errors
    ///
    /// Fails if the folder cannot be written, or a later release wrote the library.
    pub fn open_or_create(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        if folder.is_file() {
            let cause = "this is a file, but an index is a folder";
            return Err(Error::file(folder)(std::io::Error::other(cause)));
        }
        std::fs::create_dir_all(folder).map_err(Error::file(folder))?;
        Self::connect(folder)
    }

    fn connect(folder: &Path) -> Result<Self> {
        // SQLite would treat an empty file as a new database, and every search would find nothing.
        let file = folder.join(catalogue::FILE_NAME);
        if file.metadata().is_ok_and(|file| file.len() == 0)
            && upkeep::generations(folder).next().is_some()
        {
            return Err(Error::catalogue(&file)("the file is empty; restore it from a backup"));
        }
        Ok(Self {
            folder: folder.to_owned(),
            wait: DEFAULT_WAIT,
            on_rebuild: None,
            cache: Mutex::new(snapshot::Cache::holding(Catalogue::open_mapped(folder)?)),
        })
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
        self.folder.join(format!("{}{generation}", upkeep::FOLDER_PREFIX))
    }

    /// Opens the current search index. Returns `None` if it is missing or has another format.
    fn open_index(&self, catalogue: &Catalogue, state: &State) -> Result<Option<SearchIndex>> {
        let thesaurus = || load_thesaurus(&catalogue.thesaurus_files()?);
        SearchIndex::open(&self.index_folder(state.generation), &state.library, thesaurus)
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
