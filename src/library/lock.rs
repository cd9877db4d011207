//! Allows one writer at a time. The lock is an operating system lock, so it is released however its
//! process ends.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

const FILE_NAME: &str = "writer.lock";
pub(super) const RETRY: Duration = Duration::from_millis(25);

pub(super) struct WriteLock {
    _held: File,
}

impl WriteLock {
    /// Returns `None` if another writer holds the lock. `task` is written to the lock file, to show
    /// other writers what the holder is doing.
    pub(super) fn try_take(folder: &Path, task: &str) -> Result<Option<Self>> {
        let path = folder.join(FILE_NAME);
        let failed = Error::file(&path);
        let mut file = File::options().create(true).append(true).open(&path).map_err(&failed)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(failed(error)),
        }
        file.set_len(0).map_err(&failed)?;
        file.write_all(format!("process {} ({task})", std::process::id()).as_bytes())
            .map_err(&failed)?;
        Ok(Some(Self { _held: file }))
    }

    pub(super) fn take(folder: &Path, task: &str, wait: Duration) -> Result<Self> {
        let started = Instant::now();
        let mut has_reported = false;
        loop {
            if let Some(lock) = Self::try_take(folder, task)? {
                return Ok(lock);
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
}

fn holder(folder: &Path) -> String {
    let written = fs::read_to_string(folder.join(FILE_NAME)).ok().filter(|text| !text.is_empty());
    written.unwrap_or_else(|| "another process".to_owned())
}

pub(super) fn busy(folder: &Path) -> Error {
    Error::Busy { folder: folder.to_owned(), holder: holder(folder) }
}
