//! Chooses how SQLite opens the catalogue, by what this account may do with its files.

use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use super::{BUSY_TIMEOUT, Catalogue, LOG, LOG_INDEX, has_content};
use crate::error::{Obstacle, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Access {
    Write,
    /// Takes part in SQLite's locking, but cannot change the catalogue.
    Read,
    /// The same, and the log's index is not updated either. All the connections of a process share
    /// that index, so this would keep the others from writing.
    ReadUntouched,
    /// Without the side files there are no locks, so what is read counts only while the file stays
    /// as it was.
    ReadUnlocked,
}

impl Access {
    pub(super) fn best(folder: &Path) -> Result<Self> {
        if Catalogue::is_writable(folder) { Ok(Self::Write) } else { Self::reading(folder) }
    }

    /// A reader must not create the side files even where it could, as they would be its own and
    /// not the owner's.
    pub(super) fn reading(folder: &Path) -> Result<Self> {
        let (log, has_index) = (folder.join(LOG), || folder.join(LOG_INDEX).exists());
        if log.exists() && has_index() {
            Ok(Self::Read)
        } else if has_content(&log) && !has_index() {
            Err(Obstacle::NeedsRecovery.at(folder))
        } else {
            Ok(Self::ReadUnlocked)
        }
    }

    pub(super) fn connect(self, path: &Path) -> rusqlite::Result<Connection> {
        let (mode, options) = match self {
            Self::Write => (OpenFlags::SQLITE_OPEN_READ_WRITE, ""),
            Self::Read => (OpenFlags::SQLITE_OPEN_READ_ONLY, ""),
            Self::ReadUntouched => (OpenFlags::SQLITE_OPEN_READ_ONLY, "?readonly_shm=1"),
            Self::ReadUnlocked => (OpenFlags::SQLITE_OPEN_READ_ONLY, "?immutable=1"),
        };
        let name = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
        let flags = mode | OpenFlags::SQLITE_OPEN_URI | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(format!("file:{name}{options}"), flags)
            // The message would repeat the encoded name.
            .map_err(|error| match error {
                rusqlite::Error::SqliteFailure(code, _) => {
                    rusqlite::Error::SqliteFailure(code, Some("it cannot be opened".to_owned()))
                }
                other => other,
            })?;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        // Without the query planner stability guarantee, SQLite recompiles a statement for each set
        // of bound values if its plan could depend on them.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
        Ok(connection)
    }
}
