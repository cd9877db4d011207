//! The folder of a search index, as Tantivy reads and writes it.
//!
//! Tantivy's own directory makes files that only their owner can read, needs to write in order to
//! search, and would go on writing into another library that took the place of its own.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tantivy::Directory;
use tantivy::directory::error::{DeleteError, LockError, OpenReadError, OpenWriteError};
use tantivy::directory::{
    AntiCallToken, DirectoryLock, FileHandle, Lock, META_LOCK, MmapDirectory, TerminatingWrite,
    WatchCallback, WatchHandle, WritePtr,
};

use crate::disk::{self, FileId, Scratch};
use crate::error::Obstacle;

#[derive(Clone, Debug)]
pub(super) struct IndexDirectory {
    mapped: MmapDirectory,
    folder: PathBuf,
    id: FileId,
}

impl IndexDirectory {
    pub(super) fn open(folder: &Path) -> tantivy::Result<Self> {
        let (id, mapped) = (FileId::of(folder)?, MmapDirectory::open(folder)?);
        Ok(Self { mapped, folder: folder.canonicalize()?, id })
    }

    /// Returns the path of a file to change, unless the folder is no longer the one that was opened.
    fn to_change(&self, name: &Path) -> io::Result<PathBuf> {
        match self.id.is_at(&self.folder) {
            true => Ok(self.folder.join(name)),
            false => Err(Obstacle::Replaced.into()),
        }
    }
}

impl Directory for IndexDirectory {
    fn get_file_handle(&self, name: &Path) -> Result<Arc<dyn FileHandle>, OpenReadError> {
        self.mapped.get_file_handle(name)
    }

    fn exists(&self, name: &Path) -> Result<bool, OpenReadError> {
        self.mapped.exists(name)
    }

    fn atomic_read(&self, name: &Path) -> Result<Vec<u8>, OpenReadError> {
        self.mapped.atomic_read(name)
    }

    fn watch(&self, callback: WatchCallback) -> tantivy::Result<WatchHandle> {
        self.mapped.watch(callback)
    }

    fn sync_directory(&self) -> io::Result<()> {
        self.mapped.sync_directory()
    }

    fn delete(&self, name: &Path) -> Result<(), DeleteError> {
        let failed =
            |error| DeleteError::IoError { io_error: Arc::new(error), filepath: name.to_owned() };
        self.to_change(name).map_err(failed)?;
        self.mapped.delete(name)
    }

    fn open_write(&self, name: &Path) -> Result<WritePtr, OpenWriteError> {
        match self.to_change(name).and_then(|path| disk::create_file(&path)) {
            Ok(file) => Ok(BufWriter::new(Box::new(SyncedFile(file)))),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(OpenWriteError::FileAlreadyExists(name.to_owned()))
            }
            Err(error) => Err(OpenWriteError::wrap_io_error(error, name.to_owned())),
        }
    }

    fn atomic_write(&self, name: &Path, content: &[u8]) -> io::Result<()> {
        let path = self.to_change(name)?;
        let (draft, mut file) = Scratch::create(&self.folder, disk::create_file)?;
        file.write_all(content)?;
        file.sync_data()?;
        fs::rename(draft.path(), path)
    }

    fn acquire_lock(&self, lock: &Lock) -> Result<DirectoryLock, LockError> {
        let file = match self.to_change(&lock.filepath).and_then(|path| disk::open_lock_file(&path))
        {
            // This lock keeps a writer from deleting files while a search opens them. A search
            // that cannot have it tries again if that happens.
            Err(_) if lock.filepath == META_LOCK.filepath => return Ok(Box::new(()).into()),
            other => other.map_err(LockError::wrap_io_error)?,
        };
        match lock.is_blocking {
            true => file.lock().map_err(LockError::wrap_io_error)?,
            false => file.try_lock().map_err(|error| match error {
                TryLockError::WouldBlock => LockError::LockBusy,
                TryLockError::Error(error) => LockError::wrap_io_error(error),
            })?,
        }
        Ok(Box::new(file).into())
    }
}

/// A file that is on the disk once Tantivy has finished it.
struct SyncedFile(File);

impl Write for SyncedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl TerminatingWrite for SyncedFile {
    fn terminate_ref(&mut self, _: AntiCallToken) -> io::Result<()> {
        self.0.sync_data()
    }
}
