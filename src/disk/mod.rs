//! What a library needs of the file system: who owns a file, whether it was replaced, and
//! temporary files that can be found again when the process is stopped.

mod access;
mod identity;
pub(crate) mod scratch;

use std::fs::File;
use std::io;
use std::path::Path;

pub(crate) use access::{create_file, create_folder, is_writable, open_lock_file};
pub(crate) use identity::{FileId, FileStamp, last_changed};
pub(crate) use scratch::Scratch;

/// Makes the renames in `folder` survive a power cut. Only Unix can open a folder to do so.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder.join("."))?.sync_all() } else { Ok(()) }
}

/// Whether `path` leads to a file with something in it.
pub(crate) fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
}
