//! Allows one writer at a time. The lock is an operating system lock, so it is released however its
//! process ends.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::catalogue::Catalogue;
use crate::disk::{self, FileId};
use crate::error::{Error, Obstacle, Result};

const FILE_NAME: &str = "writer.lock";
pub(super) const RETRY: Duration = Duration::from_millis(25);

pub(super) struct WriteLock {
    file: File,
    id: FileId,
    folder: PathBuf,
}

impl WriteLock {
    /// Returns `None` if another writer holds the lock. `task` is written to the lock file, to show
    /// other writers what the holder is doing.
    pub(super) fn try_take(folder: &Path, task: &str) -> Result<Option<Self>> {
        super::find_catalogue(folder)?;
        Self::try_take_folder(folder, task)
    }

    pub(super) fn take(folder: &Path, task: &str, wait: Duration) -> Result<Self> {
        waiting(folder, wait, || Self::try_take(folder, task))
    }

    /// Like `try_take`, for a writer that does not need the folder to have a catalogue.
    pub(super) fn try_take_folder(folder: &Path, task: &str) -> Result<Option<Self>> {
        if !Catalogue::is_writable(folder) {
            return Err(Obstacle::ReadOnly.at(folder));
        }
        let path = folder.join(FILE_NAME);
        let failed = Error::file(&path);
        let mut file = disk::open_lock_file(&path).map_err(&failed)?;
        if !is_taken(file.try_lock()).map_err(&failed)? {
            return Ok(None);
        }
        // The note is only a courtesy, so it does not matter if there is no room for it.
        let note = format!("process {} ({task})", std::process::id());
        let _ = file.set_len(0).and_then(|()| file.write_all(note.as_bytes()));
        let id = FileId::from(&file.metadata().map_err(&failed)?);
        Ok(Some(Self { file, id, folder: folder.to_owned() }))
    }

    /// Fails if the folder has been replaced, since this lock gives no right to the new one.
    pub(super) fn check_in_place(&self) -> Result<()> {
        let is_in_place = self.id.is_at(&self.folder.join(FILE_NAME));
        is_in_place.then_some(()).ok_or_else(|| Obstacle::Replaced.at(&self.folder))
    }
}

/// Clears the note, which would otherwise be blamed for a `ReadLock`.
impl Drop for WriteLock {
    fn drop(&mut self) {
        let _ = self.file.set_len(0);
    }
}

/// Keeps writers waiting, for an account that cannot write.
pub(super) struct ReadLock {
    _held: Option<File>,
}

impl ReadLock {
    /// Returns `None` if a writer is at work.
    pub(super) fn try_take(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(FILE_NAME);
        // A copy of a library may lack the file, and then it has no writer.
        let Ok(file) = File::open(&path) else { return Ok(Some(Self { _held: None })) };
        let is_taken = is_taken(file.try_lock_shared()).map_err(Error::file(&path))?;
        Ok(is_taken.then_some(Self { _held: Some(file) }))
    }
}

fn is_taken(attempt: Result<(), TryLockError>) -> io::Result<bool> {
    match attempt {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(error),
    }
}

/// Repeats `attempt` for as long as `wait`, while it finds a writer at work and returns `None`.
pub(super) fn waiting<T>(
    folder: &Path,
    wait: Duration,
    mut attempt: impl FnMut() -> Result<Option<T>>,
) -> Result<T> {
    let started = Instant::now();
    let mut has_reported = false;
    loop {
        if let Some(done) = attempt()? {
            return Ok(done);
        }
        if started.elapsed() >= wait {
            return Err(busy(folder));
        }
        if !std::mem::replace(&mut has_reported, true) {
            tracing::info!("waiting up to {} s for {}", wait.as_secs(), holder(folder));
        }
        std::thread::sleep(RETRY);
    }
}

fn holder(folder: &Path) -> String {
    let written = fs::read_to_string(folder.join(FILE_NAME)).ok().filter(|text| !text.is_empty());
    written.unwrap_or_else(|| "another process".to_owned())
}

pub(super) fn busy(folder: &Path) -> Error {
    Error::Busy { folder: folder.to_owned(), holder: holder(folder) }
}
