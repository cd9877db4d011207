//! Puts a backup in the place of a library that may be in use.
//!
//! The backup is copied, checked and indexed in a hidden folder. Until the last step the library
//! stays as it was, and that step is one SQLite transaction. Only a catalogue that is too damaged
//! for a transaction is moved aside instead.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::rebuild::{
    Progress, ThesaurusChoice, generations, index_folder, remove_generations_but,
};
use crate::catalogue::{self, Catalogue};
use crate::disk::{self, FileId, Scratch, scratch};
use crate::error::{Error, Refusal, Result, is_unreadable};
use crate::library::lock::{self, WriteLock};
use crate::library::{Library, create_library_folder};

/// How many local numbers are passed over when nothing says how many were issued after the backup.
const SKIPPED_LOCAL_NUMBERS: i64 = 10_000;

const KEPT_PREFIX: &str = "replaced-";

/// What a restore did.
pub(crate) struct Restored {
    pub(crate) records: u64,
    /// The folder with the catalogue that was replaced, if there was one.
    pub(crate) kept: Option<PathBuf>,
    pub(crate) replaced: Replaced,
    pub(crate) skipped_local_numbers: i64,
}

/// What the folder held before.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Replaced {
    SameLibrary,
    OtherLibrary,
    /// No catalogue, or one that is too damaged to say how far it had counted.
    Unreadable,
}

/// The catalogue that is to be replaced.
struct Present {
    catalogue: Catalogue,
    library: String,
    counters: Vec<(&'static str, i64)>,
}

impl Library {
    /// Replaces the library in `folder` by the one in `backup`, which is left untouched.
    pub(crate) fn restore_backup(
        folder: &Path,
        backup: &Path,
        wait: Duration,
        progress: Progress,
    ) -> Result<Restored> {
        let source = open_backup(folder, backup)?;
        let failed = Error::file(folder);
        create_library_folder(folder)?;
        let lock = lock::waiting(folder, wait, || WriteLock::try_take_folder(folder, "restoring"))?;
        let present = Present::read(folder)?;
        scratch::remove_leftovers(folder);

        let (scratch, ()) = Scratch::create(folder, disk::create_folder).map_err(&failed)?;
        let (new, old) = (scratch.path().join("new"), scratch.path().join("old"));
        disk::create_folder(&new).and_then(|()| disk::create_folder(&old)).map_err(&failed)?;
        let draft = checked_copy(source, &new).map_err(unfit(backup))?;
        let replaced = match &present {
            Some(present) if present.library == draft.state()?.library => Replaced::SameLibrary,
            Some(_) => Replaced::OtherLibrary,
            None => Replaced::Unreadable,
        };
        let skipped = if replaced == Replaced::SameLibrary { 0 } else { SKIPPED_LOCAL_NUMBERS };
        let mut counters = present.as_ref().map_or(Vec::new(), |present| present.counters.clone());
        counters.extend(generations(folder).map(|generation| ("generation", generation)));
        draft.count_on_from(&counters, skipped)?;
        let records = Self::open(&new)?.reindex_with(ThesaurusChoice::Usual, progress)?;
        let generation = draft.state()?.generation;
        let in_use = present.map(|present| present.copy_to(&old, &draft)).transpose()?.flatten();

        lock.check_in_place()?;
        let kept = scratch::uninterrupted(|| {
            let index = index_folder(folder, generation);
            fs::rename(index_folder(&new, generation), &index).map_err(&failed)?;
            let kept = match in_use {
                Some(in_use) => overwrite(folder, in_use, &draft, &old).map(Some),
                None => exchange(folder, draft, &new),
            };
            kept.inspect_err(|_| drop(fs::remove_dir_all(index)))
        })?;
        remove_generations_but(&lock, folder, generation);
        Ok(Restored { records, kept, replaced, skipped_local_numbers: skipped })
    }
}

impl Present {
    /// Returns `None` if the catalogue is missing or too damaged.
    fn read(folder: &Path) -> Result<Option<Self>> {
        unless_unreadable(Catalogue::open_unmigrated(folder).and_then(|catalogue| {
            let (library, counters) = (catalogue.state()?.library, catalogue.counters()?);
            Ok(Self { catalogue, library, counters })
        }))
    }

    /// Copies the catalogue into `folder`, and returns it if it can be overwritten with `draft`.
    fn copy_to(self, folder: &Path, draft: &Catalogue) -> Result<Option<Catalogue>> {
        if !self.catalogue.can_be_overwritten_with(draft)? {
            return Ok(None);
        }
        Ok(unless_unreadable(self.catalogue.copy_to(folder))?.map(|()| self.catalogue))
    }
}

fn unless_unreadable<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::NoIndex { .. }) => Ok(None),
        Err(Error::Catalogue { source, .. }) if is_unreadable(&source) => Ok(None),
        other => other.map(Some),
    }
}

fn open_backup(folder: &Path, backup: &Path) -> Result<Catalogue> {
    if backup.is_file() {
        return Err(refusal(backup, "is a file; name the folder that `numdex backup` made"));
    }
    let file = |folder: &Path| folder.join(catalogue::FILE_NAME);
    if FileId::of(&file(folder)).is_ok_and(|id| id.is_at(&file(backup))) {
        return Err(refusal(backup, "is the library itself"));
    }
    Catalogue::open_untouched(backup).map_err(unfit(backup))
}

/// Copies a backup into `folder`, and migrates and checks the copy.
fn checked_copy(backup: Catalogue, folder: &Path) -> Result<Catalogue> {
    let check = |copy: Catalogue| match copy.faults()? {
        faults if faults.is_empty() => copy.state().map(|_| copy),
        faults => Err(Error::catalogue(folder)(faults.join("; "))),
    };
    backup.copy_to(folder)?;
    check(Catalogue::open(folder)?)
}

/// Words an error that shows what is wrong with a backup. Any other error is returned as it is.
fn unfit(backup: &Path) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::NoIndex { .. } => refusal(backup, "is not a backup, as it holds no catalogue"),
        Error::Catalogue { source, .. } if is_unreadable(&source) => {
            refusal(backup, &format!("is damaged ({source})"))
        }
        other => other,
    }
}

fn refusal(backup: &Path, reason: &str) -> Error {
    Refusal::Conflict.because(format!("nothing was restored: {} {reason}", backup.display()))
}

/// Overwrites a catalogue that others may be reading. `copy` is the folder with its copy.
fn overwrite(
    folder: &Path,
    mut in_use: Catalogue,
    draft: &Catalogue,
    copy: &Path,
) -> Result<PathBuf> {
    let kept = new_kept_folder(folder);
    fs::rename(copy, &kept).map_err(Error::file(&kept))?;
    let synced = disk::sync_folder(folder).map_err(Error::file(folder));
    match synced.and_then(|()| in_use.overwrite_with(draft)) {
        Ok(()) => Ok(kept),
        Err(error) => {
            let _ = fs::remove_dir_all(&kept);
            Err(error)
        }
    }
}

/// Moves aside what is left of the catalogue, and renames the one in `new` into its place.
fn exchange(folder: &Path, draft: Catalogue, new: &Path) -> Result<Option<PathBuf>> {
    draft.close_whole()?;
    let has_files = Catalogue::FILES.iter().any(|name| folder.join(name).exists());
    let kept = has_files.then(|| new_kept_folder(folder));
    if let Some(kept) = &kept {
        disk::create_folder(kept).map_err(Error::file(kept))?;
        Catalogue::move_files(folder, kept)?;
    }
    // The old log must be gone for good before the new catalogue is there.
    disk::sync_folder(folder).map_err(Error::file(folder))?;
    fs::rename(new.join(catalogue::FILE_NAME), folder.join(catalogue::FILE_NAME))
        .and_then(|()| disk::sync_folder(folder))
        .map_err(Error::file(folder))?;
    // Opening it makes the side files, which other accounts need. The next search would do so too.
    let _ = Catalogue::open(folder);
    Ok(kept)
}

fn new_kept_folder(folder: &Path) -> PathBuf {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let numbers = entries.filter_map(|entry| {
        entry.file_name().to_str()?.strip_prefix(KEPT_PREFIX)?.parse::<u32>().ok()
    });
    folder.join(format!("{KEPT_PREFIX}{}", u64::from(numbers.max().unwrap_or(0)) + 1))
}
