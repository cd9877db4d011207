//! Brings the catalogue's format up to date.

use rusqlite::{Connection, TransactionBehavior};

use super::keys;

/// A catalogue's format number is how many of these migrations it has had. A migration must never
/// change once it is released.
const MIGRATIONS: [&str; 3] = [
    include_str!("../../schema/migrations/001-catalogue.sql"),
    include_str!("../../schema/migrations/002-imports.sql"),
    include_str!("../../schema/migrations/003-harvests.sql"),
];
pub(super) const FORMAT: u32 = MIGRATIONS.len() as u32;

pub(super) fn format(connection: &Connection) -> rusqlite::Result<u32> {
    connection.pragma_query_value(None, "user_version", |row| row.get(0))
}

/// Whether `run` has anything to do.
pub(super) fn is_due(connection: &Connection) -> rusqlite::Result<bool> {
    Ok(format(connection)? < FORMAT || keys::are_stale(connection)?)
}

/// It is one transaction, so a run that is cut short leaves the earlier format whole.
pub(super) fn run(connection: &mut Connection) -> rusqlite::Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let found = format(&transaction)?;
    if (1..FORMAT).contains(&found) {
        tracing::info!("upgrading the catalogue from format {found} to format {FORMAT}");
    }
    for (number, migration) in (1..).zip(MIGRATIONS).skip(found as usize) {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", number)?;
    }
    if keys::are_stale(&transaction)? {
        keys::rebuild(&transaction)?;
    }
    transaction.commit()
}
