//! Brings the search index into line with the catalogue: by catching up, or by building a new
//! generation beside the old one.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::upgrade;
use crate::catalogue::{Catalogue, Change, State};
use crate::disk::scratch;
use crate::error::Result;
use crate::index::SearchIndex;
use crate::library::lock::WriteLock;
use crate::library::{Library, load_thesaurus};
use crate::pipeline::Analysis;
use crate::thesaurus::{self, SourceFile};

const FOLDER_PREFIX: &str = "tantivy-";

/// The thesaurus to rebuild with.
pub(crate) enum ThesaurusChoice<'a> {
    /// The library's stored thesaurus if the user supplied it, and otherwise the built-in one.
    Usual,
    BuiltIn,
    Folder(&'a Path),
}

/// A callback that receives the number of records done and the total.
pub(super) type Progress<'a> = &'a mut dyn FnMut(u64, u64);

impl Library {
    /// Rebuilds the search index from the catalogue, and returns the number of records.
    ///
    /// With `thesaurus`, a folder of thesaurus files, the library uses those from now on.
    /// Searches go on meanwhile, and a run that is cut short leaves the old index in place.
    ///
    /// # Errors
    ///
    /// [`Error::Thesaurus`](crate::Error::Thesaurus) for a fault in the thesaurus, and
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    pub fn reindex(&self, thesaurus: Option<&Path>) -> Result<u64> {
        self.reindex_with(
            thesaurus.map_or(ThesaurusChoice::Usual, ThesaurusChoice::Folder),
            &mut |_, _| {},
        )
    }

    pub(crate) fn reindex_with(&self, choice: ThesaurusChoice, progress: Progress) -> Result<u64> {
        let lock = WriteLock::take(&self.folder, "reindexing", self.wait)?;
        let catalogue = Catalogue::open(&self.folder)?;
        self.rebuild(&catalogue, choice, progress, &lock)?;
        catalogue.count()
    }

    /// Returns the search index, after catching it up or rebuilding it if it does not match the
    /// catalogue.
    pub(in crate::library) fn current_index(
        &self,
        catalogue: &Catalogue,
        lock: &WriteLock,
    ) -> Result<SearchIndex> {
        let state = catalogue.state()?;
        let index = self.open_index(catalogue, &state);
        // The lock, the catalogue and the index were each opened by path, and must be of one folder.
        lock.check_in_place()?;
        if let Some(index) = index? {
            let change = index.change()?;
            if (state.pruned_through..state.last_change).contains(&change) {
                tracing::info!("the search index is behind the catalogue; catching it up");
                catch_up(&index, catalogue, change, &mut |_, _| {})?;
                catalogue.prune(state.last_change)?;
            }
            if index.change()? == state.last_change {
                return Ok(index);
            }
        }
        let mut progress =
            |done, total| self.on_rebuild.iter().for_each(|report| report(done, total));
        if state.generation > 0 {
            let reason = match catalogue.thesaurus_files()? == usual_files(catalogue, &state)? {
                true => "the search index is missing or not for this version",
                false => {
                    "this version's thesaurus reads more values and materials than the one that the search index was built with"
                }
            };
            tracing::warn!("{reason}; rebuilding it from the catalogue");
        }
        self.rebuild(catalogue, ThesaurusChoice::Usual, &mut progress, lock)
    }

    fn rebuild(
        &self,
        catalogue: &Catalogue,
        choice: ThesaurusChoice,
        progress: Progress,
        lock: &WriteLock,
    ) -> Result<SearchIndex> {
        let state = catalogue.state()?;
        let (files, is_supplied) = match choice {
            ThesaurusChoice::Folder(folder) => (thesaurus::read_folder(folder)?, true),
            ThesaurusChoice::Usual => (usual_files(catalogue, &state)?, state.thesaurus_supplied),
            ThesaurusChoice::BuiltIn => (thesaurus::built_in_files(), false),
        };
        let (thesaurus, stored) = (load_thesaurus(&files)?, catalogue.thesaurus_files()?);
        if matches!(choice, ThesaurusChoice::Usual) && !stored.is_empty() && stored != files {
            upgrade::prepare(catalogue, &stored, &files, &thesaurus)?;
        }
        if !thesaurus.left_out.is_empty() {
            let names = thesaurus.left_out.join(", ");
            tracing::info!("these built-in quantities give way to your own entries: {names}");
        }
        lock.check_in_place()?;
        scratch::remove_leftovers(&self.folder);
        remove_generations_but(lock, &self.folder, state.generation);
        let generation = generations(&self.folder).fold(state.generation, i64::max) + 1;
        let built = SearchIndex::create(&self.index_folder(generation), &state.library, thesaurus)
            .and_then(|index| catch_up(&index, catalogue, 0, progress).map(|()| index));
        lock.check_in_place()?;
        let index =
            built.inspect_err(|_| remove_generations_but(lock, &self.folder, state.generation))?;
        catalogue.switch(generation, &files, is_supplied)?;
        remove_generations_but(lock, &self.folder, generation);
        catalogue.prune(state.last_change)?;
        Ok(index)
    }
}

/// Running searches are unaffected, since they keep their files open. A folder that cannot be
/// removed is tried again at the next rebuild.
pub(super) fn remove_generations_but(lock: &WriteLock, library: &Path, kept: i64) {
    let others = generations(library).filter(|&generation| generation != kept);
    for generation in others.take_while(|_| lock.check_in_place().is_ok()) {
        let folder = index_folder(library, generation);
        // An empty folder can be removed even if it cannot be read.
        if let Err(error) = fs::remove_dir(&folder).or_else(|_| fs::remove_dir_all(&folder)) {
            tracing::debug!("{}: {error}", folder.display());
        }
    }
}

pub(in crate::library) fn index_folder(library: &Path, generation: i64) -> PathBuf {
    library.join(format!("{FOLDER_PREFIX}{generation}"))
}

/// The built-in thesaurus, or the one that the user supplied with the files that it lacks.
fn usual_files(catalogue: &Catalogue, state: &State) -> Result<Vec<SourceFile>> {
    Ok(match state.thesaurus_supplied {
        true => thesaurus::completed(catalogue.thesaurus_files()?),
        false => thesaurus::built_in_files(),
    })
}

/// The generation numbers of the search indexes in a library's folder.
pub(in crate::library) fn generations(folder: &Path) -> impl Iterator<Item = i64> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().to_str()?.strip_prefix(FOLDER_PREFIX)?.parse().ok())
}

/// Applies all the changes after `change` to `index`, in one commit.
fn catch_up(
    index: &SearchIndex,
    catalogue: &Catalogue,
    mut change: Change,
    progress: Progress,
) -> Result<()> {
    let mut writer = index.writer()?;
    for version in catalogue.ended_after(change)? {
        writer.remove(version);
    }
    let (mut done, total) = (0, catalogue.count()?);
    loop {
        let records = catalogue.records_after(change)?;
        let Some(&(last, _)) = records.last() else { break };
        let documents = records
            .par_iter()
            .map(|(_, record)| index.document(&Analysis::new(record, &index.thesaurus)));
        for ((version, _), document) in records.iter().zip(documents.collect::<Vec<_>>()) {
            writer.add(*version, document)?;
        }
        (change, done) = (last, done + records.len() as u64);
        progress(done, total);
    }
    writer.commit(catalogue.state()?.last_change, || Ok(()))?;
    writer.finish()
}
