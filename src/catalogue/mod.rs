//! The SQLite catalogue: the one source of truth. `schema/migrations` describes its tables.

mod check;
mod connection;
mod harvests;
mod imports;
mod keys;
mod migrate;
mod parts;
mod profiles;
mod sources;
mod user_data;

use rusqlite::{Connection, OptionalExtension, params};

pub(crate) use connection::Catalogue;
pub(crate) use harvests::HarvestRow;
pub(crate) use imports::{Action, Counts, Import, Step};
pub(crate) use keys::{database_key, keys_of};
pub(crate) use parts::{Arrival, Paper, Part};
pub(crate) use profiles::Profile;
pub(crate) use user_data::Revision;

use crate::error::{Error, Result};
use crate::record::Record;
use crate::thesaurus::SourceFile;

pub(crate) const FILE_NAME: &str = "catalogue.sqlite";

const NOW: &str = "strftime('%Y-%m-%dT%H:%M:%SZ')";
/// A page cache of 192 MiB, as SQLite's `cache_size` writes it.
const WIDE_CACHE: i64 = -192 * 1024;

/// The sequence number of a write. A version of a record is identified by the change that wrote it.
pub(crate) type Change = i64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub(crate) library: String,
    pub(crate) last_change: Change,
    pub(crate) pruned_through: Change,
    pub(crate) generation: i64,
    pub(crate) thesaurus_supplied: bool,
}

/// A record as it is stored.
pub(crate) struct Row<'a> {
    pub(crate) id: &'a str,
    pub(crate) json: &'a str,
    pub(crate) file: &'a str,
    /// That of its first part. If `added` is 0, the catalogue works it out.
    pub(crate) arrival: Arrival,
    /// False for an edit or a correction, which makes nothing new for a profile.
    pub(crate) is_arrival: bool,
}

/// What storing a record did.
pub(crate) enum Stored {
    Added(Change),
    Replaced { old: Change, new: Change },
    Unchanged(Change),
}

impl Catalogue {
    /// Starts a read transaction, which sees one snapshot of the catalogue despite concurrent
    /// writes.
    pub(crate) fn begin_reading(&self) -> Result<State> {
        self.run(|db| db.prepare_cached("BEGIN")?.execute([]))?;
        self.state()
    }

    pub(crate) fn begin_writing(&self) -> Result<State> {
        self.run(|db| db.execute_batch("BEGIN IMMEDIATE"))?;
        self.state()
    }

    /// Enlarges the page cache for an import. Each new record touches a random page of the keys
    /// for finding duplicates, so those need to stay in memory.
    pub(crate) fn widen_cache(&self) -> Result<()> {
        self.run(|db| db.pragma_update(None, "cache_size", WIDE_CACHE))
    }

    pub(crate) fn commit(&self) -> Result<()> {
        self.run(|db| db.prepare_cached("COMMIT")?.execute([]).map(drop))
    }

    pub(crate) fn state(&self) -> Result<State> {
        let sql = "SELECT library, last_change, pruned_through, generation, thesaurus_supplied FROM state";
        self.run(|db| {
            db.prepare_cached(sql)?.query_row([], |row| {
                Ok(State {
                    library: row.get(0)?,
                    last_change: row.get(1)?,
                    pruned_through: row.get(2)?,
                    generation: row.get(3)?,
                    thesaurus_supplied: row.get(4)?,
                })
            })
        })
    }

    /// Stores a record as change `change`, unless the current version of its id has identical JSON.
    pub(crate) fn store(&self, row: &Row, change: Change) -> Result<Stored> {
        let &Row { id, json, file, arrival, is_arrival } = row;
        let Arrival { import, added, apart_since, old_merger } = arrival;
        let given = Some(added).filter(|&added| added > 0);
        self.run(|db| {
            let sql = "SELECT change, added, coalesce(arrived, added), record = ?2 FROM versions
                WHERE id = ?1 AND ended IS NULL";
            let current: Option<(Change, Change, Change, bool)> =
                db.prepare_cached(sql)?.query_row([id, json], |row| row.try_into()).optional()?;
            let (stored, added, arrived) = match current {
                Some((old, added, _, true)) => {
                    let sql = "UPDATE versions
                        SET file = ?, import = ?, added = ?, apart_since = ?, old_merger = ?
                        WHERE change = ?";
                    let values = params![file, import, given.unwrap_or(added), apart_since, old_merger, old];
                    return db.prepare_cached(sql)?.execute(values).map(|_| Stored::Unchanged(old));
                }
                Some((old, added, arrived, _)) => {
                    end_version(db, id, change)?;
                    let arrived = if is_arrival { change } else { arrived };
                    (Stored::Replaced { old, new: change }, added, arrived)
                }
                None => (Stored::Added(change), change, change),
            };
            let sql = "INSERT INTO versions
                (change, id, added, arrived, import, apart_since, old_merger, file, checksum, record)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
            let (added, sum) = (given.unwrap_or(added), check::checksum(json.as_bytes()));
            let values = params![change, id, added, arrived, import, apart_since, old_merger, file, sum, json];
            db.prepare_cached(sql)?.execute(values).map(|_| stored)
        })
    }

    /// Deletes a record as change `change`, and returns the version that it had.
    pub(crate) fn delete(&self, id: &str, change: Change) -> Result<Option<Change>> {
        self.run(|db| end_version(db, id, change))
    }

    pub(crate) fn set_last_change(&self, change: Change) -> Result<()> {
        self.run(|db| db.execute("UPDATE state SET last_change = ?", [change]).map(drop))
    }

    /// Deletes the versions that ended at or before `change`. The search index no longer holds
    /// them.
    pub(crate) fn prune(&self, change: Change) -> Result<()> {
        self.begin_writing()?;
        self.run(|db| {
            db.execute("DELETE FROM versions WHERE ended <= ?", [change])?;
            db.execute("UPDATE state SET pruned_through = ?", [change])
        })?;
        self.commit()
    }

    pub(crate) fn lacks_record(&self) -> Error {
        Error::catalogue(&self.path)(
            "it lacks a record that the search index has; run `numdex verify`",
        )
    }

    pub(crate) fn record(&self, version: Change) -> Result<Record> {
        self.kept_record(version)?.ok_or_else(|| self.lacks_record())
    }

    pub(crate) fn id(&self, version: Change) -> Result<String> {
        let sql = "SELECT id FROM versions WHERE change = ?";
        let id = self
            .run(|db| db.prepare_cached(sql)?.query_row([version], |row| row.get(0)).optional())?;
        id.ok_or_else(|| self.lacks_record())
    }

    /// Returns a version of a record, or `None` if it was replaced or deleted and has since been
    /// pruned.
    pub(crate) fn kept_record(&self, version: Change) -> Result<Option<Record>> {
        self.select_record("SELECT record FROM versions WHERE change = ?", [version])
    }

    fn parsed<T: serde::de::DeserializeOwned>(&self, json: &str) -> Result<T> {
        serde_json::from_str(json).map_err(Error::catalogue(&self.path))
    }

    fn select_record(&self, sql: &str, values: impl rusqlite::Params) -> Result<Option<Record>> {
        let json: Option<String> =
            self.run(|db| db.prepare_cached(sql)?.query_row(values, |row| row.get(0)).optional())?;
        json.map(|json| self.parsed(&json)).transpose()
    }

    pub(crate) fn count(&self) -> Result<u64> {
        let sql = "SELECT count(*) FROM versions WHERE ended IS NULL";
        self.run(|db| db.query_row(sql, [], |row| row.get(0)).map(i64::unsigned_abs))
    }

    /// Returns the next batch of current records written after `change`, in the order of writing.
    /// The batch is empty when there are no more.
    pub(crate) fn records_after(&self, change: Change) -> Result<Vec<(Change, Record)>> {
        const BATCH_BYTES: usize = 2 << 20;
        let texts = self.run(|db| {
            let sql = "SELECT change, record FROM versions WHERE change > ? AND +ended IS NULL ORDER BY change";
            let mut statement = db.prepare_cached(sql)?;
            let mut rows = statement.query([change])?;
            let (mut texts, mut bytes) = (Vec::new(), 0);
            while let Some(row) = rows.next()?.filter(|_| bytes < BATCH_BYTES) {
                let (version, json): (Change, String) = row.try_into()?;
                bytes += json.len();
                texts.push((version, json));
            }
            Ok(texts)
        })?;
        let records =
            texts.into_iter().map(|(version, json)| Ok((version, serde_json::from_str(&json)?)));
        records.collect::<serde_json::Result<_>>().map_err(Error::catalogue(&self.path))
    }

    /// The versions that were replaced or deleted after `change`.
    pub(crate) fn ended_after(&self, change: Change) -> Result<Vec<Change>> {
        self.run(|db| {
            let mut statement = db.prepare("SELECT change FROM versions WHERE ended > ?")?;
            statement.query_map([change], |row| row.get(0))?.collect()
        })
    }

    pub(crate) fn thesaurus_files(&self) -> Result<Vec<SourceFile>> {
        self.run(|db| {
            let mut statement =
                db.prepare("SELECT name, text FROM thesaurus_files ORDER BY position")?;
            let files = statement.query_map([], |row| {
                Ok(SourceFile { path: row.get::<_, String>(0)?.into(), text: row.get(1)? })
            })?;
            files.collect()
        })
    }

    /// Atomically makes a new search index and its thesaurus the current ones.
    pub(crate) fn switch(
        &self,
        generation: i64,
        thesaurus: &[SourceFile],
        is_supplied: bool,
    ) -> Result<()> {
        self.begin_writing()?;
        self.run(|db| {
            db.execute("DELETE FROM thesaurus_files", [])?;
            for file in thesaurus {
                db.execute(
                    "INSERT INTO thesaurus_files (name, text) VALUES (?, ?)",
                    params![file.stored_name(), file.text],
                )?;
            }
            db.execute(
                "UPDATE state SET generation = ?, thesaurus_supplied = ?",
                params![generation, is_supplied],
            )
        })?;
        self.commit()
    }
}

fn end_version(db: &Connection, id: &str, change: Change) -> rusqlite::Result<Option<Change>> {
    db.prepare_cached(
        "UPDATE versions SET ended = ? WHERE id = ? AND ended IS NULL RETURNING change",
    )?
    .query_row(params![change, id], |row| row.get(0))
    .optional()
}
