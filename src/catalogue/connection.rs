//! Opens the catalogue's file, and notices when another file takes its place.
//!
//! SQLite's two side files, the write-ahead log and its index, are kept when the catalogue is
//! closed. An account that cannot create them needs them to read safely beside a writer.

mod access;
mod copy;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, ffi};

use super::{FILE_NAME, State, migrate};
use crate::disk::{self, FileStamp, has_content};
use crate::error::{Error, Obstacle, Result};
use access::Access;

const BUSY_TIMEOUT: Duration = Duration::from_secs(30);
const RETRY: Duration = Duration::from_millis(10);

const LOG: &str = "catalogue.sqlite-wal";
const LOG_INDEX: &str = "catalogue.sqlite-shm";

/// A connection to the catalogue. Dropping it rolls back any uncommitted transaction.
#[derive(Debug)]
pub(crate) struct Catalogue {
    pub(super) connection: Connection,
    pub(super) path: PathBuf,
    access: Access,
    /// The file as it was when it was opened.
    stamp: FileStamp,
}

impl Catalogue {
    /// The catalogue's file, and then its side files.
    pub(crate) const FILES: [&str; 3] = [FILE_NAME, LOG, LOG_INDEX];

    /// Opens the catalogue in `folder`, migrating it as needed. It is opened for reading only if
    /// this account cannot write to it.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        Self::open_unmigrated(folder)?.migrated()
    }

    /// Opens the catalogue memory-mapped, so that a search reads a hit without copying its whole
    /// page. SQLite maps 2 GiB at most. Writers must not use this: on a full disk, touching a
    /// mapped page that has no disk block yet would kill the process.
    pub(crate) fn open_mapped(folder: &Path) -> Result<Self> {
        let catalogue = Self::open(folder)?;
        // So would touching a page that a writer has cut off, which only a lock prevents.
        if catalogue.access != Access::ReadUnlocked {
            catalogue.run(|db| db.pragma_update(None, "mmap_size", i32::MAX))?;
        }
        Ok(catalogue)
    }

    /// Makes a catalogue in `folder`, or completes one whose making was cut short.
    pub(crate) fn create(folder: &Path) -> Result<Self> {
        // SQLite would ignore a umask that lets the group write.
        let path = folder.join(FILE_NAME);
        match disk::create_file(&path).map(drop) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                Err(Error::file(&path)(error))
            }
            _ => Self::connect(folder, Access::best(folder)?, true)?.migrated(),
        }
    }

    /// Opens a catalogue of this format or an older one, to copy it or to replace it.
    pub(crate) fn open_unmigrated(folder: &Path) -> Result<Self> {
        Self::connect(folder, Access::best(folder)?, false)
    }

    /// Like `open_unmigrated`, but nothing in `folder` is changed or created.
    pub(crate) fn open_untouched(folder: &Path) -> Result<Self> {
        let access = match Access::reading(folder)? {
            Access::Read => Access::ReadUntouched,
            other => other,
        };
        Self::connect(folder, access, false)
    }

    /// Whether `folder` has a catalogue, or a log that SQLite would apply to one that came there.
    pub(crate) fn occupies(folder: &Path) -> bool {
        folder.join(FILE_NAME).exists() || has_content(&folder.join(LOG))
    }

    /// Whether this account can change the catalogue in `folder`, or create one there.
    pub(crate) fn is_writable(folder: &Path) -> bool {
        disk::is_writable(folder)
            && Self::FILES.iter().all(|name| disk::is_writable(&folder.join(name)))
    }

    /// Returns the stamp of the catalogue's file, without opening it.
    pub(crate) fn find(folder: &Path) -> Result<FileStamp> {
        match FileStamp::of(&folder.join(FILE_NAME)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Err(no_index(folder)),
            // SQLite would take an empty file for a new database, and delete its log.
            Ok(stamp) if stamp.length == 0 => Err(no_index(folder)),
            other => other.map_err(Error::file(folder)),
        }
    }

    fn connect(folder: &Path, access: Access, may_be_new: bool) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let stamp = match may_be_new {
            true => FileStamp::of(&path).map_err(Error::file(folder))?,
            false => Self::find(folder)?,
        };
        let connection = access.connect(&path).map_err(Error::catalogue(&path))?;
        let mut catalogue = Self { connection, path, access, stamp };
        // If the file turns out to be unusable, the side files stay only if they were there.
        catalogue.keep_side_files(folder.join(LOG).exists())?;
        let format = patiently(|| catalogue.run(migrate::format))?;
        catalogue.check_in_place()?;
        if format > migrate::FORMAT {
            return Err(Error::NewerFormat { path: catalogue.path.clone(), format });
        }
        if format == 0 && !may_be_new {
            return Err(no_index(folder));
        }
        catalogue.keep_side_files(true)?;
        // A committed write must survive a power cut. The size limit lets the write-ahead log
        // shrink again after a large import.
        let settings = "PRAGMA synchronous = FULL; PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 16777216";
        patiently(|| catalogue.run(|db| db.execute_batch(settings)))?;
        // What is committed to a file that has been moved away would be lost to the library.
        let (id, path) = (stamp.id, catalogue.path.clone());
        let refuses_commit = move || !id.is_at(&path);
        let hooked = catalogue.connection.commit_hook(Some(refuses_commit));
        hooked.map_err(|error| catalogue.explain(error))?;
        Ok(catalogue)
    }

    fn keep_side_files(&self, keep: bool) -> Result<()> {
        self.run(|db| db.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, keep).map(drop))
    }

    fn migrated(mut self) -> Result<Self> {
        if !patiently(|| self.run(migrate::is_due))? {
            return Ok(self);
        }
        if self.access != Access::Write {
            return Err(Obstacle::NeedsMigration.at(self.folder()));
        }
        self.run(use_write_ahead_log)?;
        migrate::run(&mut self.connection).map_err(|error| self.explain(error))?;
        Ok(self)
    }

    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Result<T> {
        let outcome = work(&self.connection);
        if self.access == Access::ReadUnlocked && !self.stamp.is_at(&self.path) {
            return Err(Obstacle::Rewritten.at(self.folder()));
        }
        outcome.map_err(|error| self.explain(error))
    }

    fn explain(&self, error: rusqlite::Error) -> Error {
        match self.check_in_place() {
            Err(replaced) => replaced,
            Ok(()) if extended_code(&error) == Some(ffi::SQLITE_READONLY) => {
                Obstacle::ReadOnly.at(self.folder())
            }
            Ok(()) => Error::catalogue(&self.path)(error),
        }
    }

    /// Like `begin_reading`, but safe for an account that cannot write.
    pub(crate) fn begin_snapshot(&self) -> Result<State> {
        patiently(|| match self.connection.is_autocommit() {
            true => self.begin_reading(),
            false => self.state(),
        })
    }

    /// Fails if the catalogue's path no longer leads to the file that was opened.
    pub(crate) fn check_in_place(&self) -> Result<()> {
        let is_in_place = self.stamp.id.is_at(&self.path);
        is_in_place.then_some(()).ok_or_else(|| Obstacle::Replaced.at(self.folder()))
    }

    pub(crate) fn stamp(&self) -> FileStamp {
        self.stamp
    }

    /// Whether a writer may have made changes that this connection would never see.
    pub(crate) fn misses_writes(&self) -> bool {
        self.access == Access::ReadUnlocked && self.folder().join(LOG_INDEX).exists()
    }

    fn folder(&self) -> &Path {
        self.path.parent().expect("the path was joined to a folder")
    }

    /// Moves the log's content into the catalogue's file, as far as that needs no waiting.
    fn empty_log(&self) -> rusqlite::Result<()> {
        if !self.connection.is_autocommit() {
            self.connection.execute_batch("ROLLBACK")?;
        }
        self.connection.busy_timeout(Duration::ZERO)?;
        self.connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |_| Ok(()))
    }
}

/// Leaves the catalogue's file whole by itself. If this fails, the log keeps the changes.
impl Drop for Catalogue {
    fn drop(&mut self) {
        if self.access == Access::Write
            && has_content(&self.folder().join(LOG))
            && self.check_in_place().is_ok()
            && let Err(error) = self.empty_log()
        {
            tracing::debug!("{}: the log was not emptied: {error}", self.path.display());
        }
    }
}

fn no_index(folder: &Path) -> Error {
    Error::NoIndex { folder: folder.to_owned() }
}

fn extended_code(error: &rusqlite::Error) -> Option<i32> {
    error.sqlite_error().map(|error| error.extended_code.get())
}

/// Repeats the start of a read while a writer is setting up the log's index. A reader that cannot
/// write is refused at that moment, and SQLite does not wait by itself.
fn patiently<T>(mut read: impl FnMut() -> Result<T>) -> Result<T> {
    const PATIENCE: Duration = Duration::from_secs(5);
    let started = Instant::now();
    loop {
        let outcome = read();
        let Err(Error::Catalogue { source, .. }) = &outcome else { return outcome };
        let is_early = matches!(
            source.downcast_ref().and_then(extended_code),
            Some(ffi::SQLITE_READONLY_RECOVERY | ffi::SQLITE_READONLY_CANTINIT)
        );
        if !is_early || started.elapsed() > PATIENCE {
            return outcome;
        }
        std::thread::sleep(RETRY);
    }
}

fn use_write_ahead_log(connection: &Connection) -> rusqlite::Result<()> {
    // Large pages waste less space with records of a kilobyte or two. With the write-ahead log,
    // readers never wait for the writer.
    let started = Instant::now();
    while let Err(error) =
        connection.execute_batch("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
    {
        // SQLite ignores the busy timeout when two processes change the journal mode at once, so
        // retry here.
        if error.sqlite_error_code() != Some(ErrorCode::DatabaseBusy)
            || started.elapsed() > BUSY_TIMEOUT
        {
            return Err(error);
        }
        std::thread::sleep(RETRY);
    }
    Ok(())
}
