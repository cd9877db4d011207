//! Opens the catalogue's file and brings its format up to date.

use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, TransactionBehavior};

use crate::error::{Error, Result};

/// The catalogue's format is the number of these that it has had. A released one never changes.
const MIGRATIONS: [&str; 1] = [include_str!("../../schema/migrations/001-catalogue.sql")];
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) fn open(path: &Path) -> Result<Connection> {
    let failed = Error::catalogue::<rusqlite::Error>(path);
    let mut connection = Connection::open(path).map_err(&failed)?;
    connection.busy_timeout(PATIENCE).map_err(&failed)?;
    // Otherwise a statement whose plan could depend on its values is compiled again for each.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true).map_err(&failed)?;
    let format = format(&connection).map_err(&failed)?;
    if format as usize > MIGRATIONS.len() {
        return Err(Error::NewerFormat { path: path.to_owned(), format });
    }
    if (format as usize) < MIGRATIONS.len() {
        migrate(&mut connection).map_err(&failed)?;
    }
    // What was acknowledged must outlive a power cut; the log shrinks again after a large import.
    let settings = "PRAGMA synchronous = FULL; PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 16777216";
    connection.execute_batch(settings).map_err(&failed)?;
    Ok(connection)
}

fn format(connection: &Connection) -> rusqlite::Result<u32> {
    connection.pragma_query_value(None, "user_version", |row| row.get(0))
}

fn migrate(connection: &mut Connection) -> rusqlite::Result<()> {
    // Large pages waste less around records of a kilobyte or two. With the write-ahead log,
    // readers never wait for the writer.
    let started = Instant::now();
    while let Err(error) =
        connection.execute_batch("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
    {
        // SQLite does not wait by itself when two processes make this switch at once.
        if error.sqlite_error_code() != Some(ErrorCode::DatabaseBusy)
            || started.elapsed() > PATIENCE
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
