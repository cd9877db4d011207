//! Opens the catalogue's file and brings its format up to date.

use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, TransactionBehavior};

use crate::error::{Error, Result};

/// A catalogue's format number is how many of these migrations it has had. A migration must never
/// change once it is released.
const MIGRATIONS: [&str; 1] = [include_str!("../../schema/migrations/001-catalogue.sql")];
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) fn open(path: &Path) -> Result<Connection> {
    let failed = Error::catalogue::<rusqlite::Error>(path);
    let mut connection = Connection::open(path).map_err(&failed)?;
    connection.busy_timeout(BUSY_TIMEOUT).map_err(&failed)?;
    // Without the query planner stability guarantee, SQLite recompiles a statement for each set of
    // bound values if its plan could depend on them.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true).map_err(&failed)?;
    let format = format(&connection).map_err(&failed)?;
    if format as usize > MIGRATIONS.len() {
        return Err(Error::NewerFormat { path: path.to_owned(), format });
    }
    if (format as usize) < MIGRATIONS.len() {
        migrate(&mut connection).map_err(&failed)?;
    }
    // A committed write must survive a power cut. The size limit lets the write-ahead log shrink
    // again after a large import.
    let settings = "PRAGMA synchronous = FULL; PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 16777216";
    connection.execute_batch(settings).map_err(&failed)?;
    Ok(connection)
}

fn format(connection: &Connection) -> rusqlite::Result<u32> {
    connection.pragma_query_value(None, "user_version", |row| row.get(0))
}

fn migrate(connection: &mut Connection) -> rusqlite::Result<()> {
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
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for (number, migration) in (1..).zip(MIGRATIONS).skip(format(&transaction)? as usize) {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", number)?;
    }
    transaction.commit()
}
