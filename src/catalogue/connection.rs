//! Opens the catalogue's file, and copies it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode};

use super::{FILE_NAME, migrate};
use crate::error::{Error, Result};

const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

/// A connection to the catalogue. Dropping it rolls back any uncommitted transaction.
#[derive(Debug)]
pub(crate) struct Catalogue {
    pub(super) connection: Connection,
    pub(super) path: PathBuf,
}

impl Catalogue {
    /// Opens the catalogue in `folder`, creating or migrating it as needed.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let connection = connect(&path)?;
        Ok(Self { connection, path })
    }

    /// Opens the catalogue memory-mapped, so that a search reads a hit without copying its whole
    /// page. SQLite maps 2 GiB at most. Writers must not use this: on a full disk, touching a
    /// mapped page that has no disk block yet would kill the process.
    pub(crate) fn open_mapped(folder: &Path) -> Result<Self> {
        let catalogue = Self::open(folder)?;
        catalogue.run(|db| db.pragma_update(None, "mmap_size", i32::MAX)).map(|()| catalogue)
    }

    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Result<T> {
        work(&self.connection).map_err(Error::catalogue(&self.path))
    }

    /// Copies a consistent snapshot of the whole catalogue to a new file, despite concurrent
    /// writes.
    pub(crate) fn copy_to(&self, path: &std::path::Path) -> Result<()> {
        let copy = || {
            let mut target = rusqlite::Connection::open(path)?;
            // Copy in one step, because a concurrent write would restart a backup made in several.
            let outcome = rusqlite::backup::Backup::new(&self.connection, &mut target)?.step(-1)?;
            target.close().map_err(|(_, error)| error).map(|()| outcome)
        };
        match copy().map_err(Error::catalogue(path))? {
            rusqlite::backup::StepResult::Done => Ok(()),
            _ => Err(Error::catalogue(path)("the copy could not be finished; try again")),
        }
    }
}

fn connect(path: &Path) -> Result<Connection> {
    let failed = Error::catalogue::<rusqlite::Error>(path);
    let mut connection = Connection::open(path).map_err(&failed)?;
    connection.busy_timeout(BUSY_TIMEOUT).map_err(&failed)?;
    // Without the query planner stability guarantee, SQLite recompiles a statement for each set of
    // bound values if its plan could depend on them.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true).map_err(&failed)?;
    let format = migrate::format(&connection).map_err(&failed)?;
    if format > migrate::FORMAT {
        return Err(Error::NewerFormat { path: path.to_owned(), format });
    }
    if format < migrate::FORMAT {
        use_write_ahead_log(&connection).map_err(&failed)?;
        migrate::run(&mut connection).map_err(&failed)?;
    }
    // A committed write must survive a power cut. The size limit lets the write-ahead log shrink
    // again after a large import.
    let settings = "PRAGMA synchronous = FULL; PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 16777216";
    connection.execute_batch(settings).map_err(&failed)?;
    Ok(connection)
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
        std::thread::sleep(Duration::from_millis(10));
    }
    Ok(())
}
