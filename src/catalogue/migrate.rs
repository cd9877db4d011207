//! Brings the catalogue's format up to date.

use rusqlite::{Connection, TransactionBehavior};

/// A catalogue's format number is how many of these migrations it has had. A migration must never
/// change once it is released.
const MIGRATIONS: [&str; 1] = [include_str!("../../schema/migrations/001-catalogue.sql")];
pub(super) const FORMAT: u32 = MIGRATIONS.len() as u32;

pub(super) fn format(connection: &Connection) -> rusqlite::Result<u32> {
    connection.pragma_query_value(None, "user_version", |row| row.get(0))
}

pub(super) fn run(connection: &mut Connection) -> rusqlite::Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for (number, migration) in (1..).zip(MIGRATIONS).skip(format(&transaction)? as usize) {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", number)?;
    }
    transaction.commit()
}
