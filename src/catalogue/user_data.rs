//! Data that a library's users have created, and that cannot be downloaded again: the history of
//! local records, and corrections.

use rusqlite::params;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Catalogue, NOW};
use crate::error::{Error, Result};
use crate::record::{Correction, Record};

/// One entry in the history of a local record.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Revision {
    /// Versions are numbered from 1.
    pub(crate) version: u32,
    /// When the revision was made, in UTC.
    pub(crate) time: String,
    /// `added`, `edited`, `deleted` or `restored`.
    pub(crate) action: String,
    /// The record after the action or, for a deletion, the record that was deleted.
    pub(crate) record: Record,
}

impl Catalogue {
    /// Allocates the next local record number. Numbers are never reused, even after a deletion.
    pub(crate) fn next_local_number(&self) -> Result<i64> {
        let sql = "UPDATE state SET last_local = last_local + 1 RETURNING last_local";
        self.run(|db| db.query_row(sql, [], |row| row.get(0)))
    }

    /// Returns the revisions of a local record, oldest first.
    pub(crate) fn history(&self, id: &str) -> Result<Vec<Revision>> {
        let sql = "SELECT version, time, action, record FROM history WHERE id = ? ORDER BY version";
        let rows: Vec<(u32, String, String, String)> = self
            .run(|db| db.prepare_cached(sql)?.query_map([id], |row| row.try_into())?.collect())?;
        rows.into_iter()
            .map(|(version, time, action, json)| {
                Ok(Revision { version, time, action, record: self.parsed(&json)? })
            })
            .collect()
    }

    /// Appends to a record's history, and returns the new version number.
    pub(crate) fn add_revision(&self, action: &str, record: &Record) -> Result<u32> {
        let json = serde_json::to_string(record).map_err(Error::catalogue(&self.path))?;
        let sql = format!(
            "INSERT INTO history SELECT ?1, count(*) + 1, {NOW}, ?2, ?3 FROM history WHERE id = ?1 RETURNING version"
        );
        self.run(|db| db.query_row(&sql, params![record.id(), action, json], |row| row.get(0)))
    }

    /// Returns all corrections, keyed by record id. An empty list means that all of a record's
    /// corrections were withdrawn.
    pub(crate) fn corrections(&self) -> Result<FxHashMap<String, Vec<Correction>>> {
        let sql = "SELECT id, corrections FROM corrections";
        let rows: Vec<(String, String)> =
            self.run(|db| db.prepare(sql)?.query_map([], |row| row.try_into())?.collect())?;
        rows.into_iter().map(|(id, json)| Ok((id, self.parsed(&json)?))).collect()
    }

    pub(crate) fn set_corrections(&self, id: &str, corrections: &[Correction]) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO corrections VALUES (?, ?)";
        self.run(|db| db.execute(sql, [id, &serde_json::json!(corrections).to_string()]).map(drop))
    }
}
