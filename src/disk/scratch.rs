//! Temporary files and folders. They are listed, so that a front end can remove them all when a
//! signal ends the process.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const PREFIX: &str = ".numdex-";

static IN_USE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn in_use() -> MutexGuard<'static, Vec<PathBuf>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hidden file or folder. Whatever still has its name is removed when this is dropped.
pub(crate) struct Scratch {
    path: PathBuf,
}

impl Scratch {
    /// Has `create` make a file or a folder under a new name in `folder`.
    pub(crate) fn create<T>(
        folder: &Path,
        create: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(Self, T)> {
        let mut in_use = in_use();
        let made = tempfile::Builder::new().prefix(PREFIX).make_in(folder, create)?;
        let (made, path) = made.keep().map_err(|error| error.error)?;
        in_use.push(path.clone());
        Ok((Self { path }, made))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut in_use = in_use();
        remove(&self.path);
        in_use.retain(|path| *path != self.path);
    }
}

fn remove(path: &Path) {
    // Other threads may still be adding files to a folder.
    for _ in 0..100 {
        let removed = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
        if !removed.is_err_and(|error| error.kind() == ErrorKind::DirectoryNotEmpty) {
            break;
        }
    }
}

/// Removes what killed processes left in `folder`. The caller must be its only writer.
pub(crate) fn remove_leftovers(folder: &Path) {
    let in_use = in_use();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_in_use = in_use.iter().any(|path| path.ends_with(&name));
        if name.to_string_lossy().starts_with(PREFIX) && !is_in_use {
            remove(&entry.path());
        }
    }
}

/// Keeps [`remove_all_and`] waiting until `work` ends, which must not create or drop a [`Scratch`].
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _in_use = in_use();
    work()
}

/// Removes every temporary file, and calls `end` before any thread can make another.
#[cfg_attr(not(unix), expect(dead_code))]
pub(crate) fn remove_all_and(end: impl FnOnce()) {
    let in_use = in_use();
    in_use.iter().for_each(|path| remove(path));
    end();
}
