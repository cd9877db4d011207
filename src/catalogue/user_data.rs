//! Data that a library's users have created, and that cannot be downloaded again: the history of
//! local records, corrections and profiles.

use rusqlite::{OptionalExtension, params};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Catalogue, Change};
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

/// A saved search.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Profile {
    pub(crate) name: String,
    pub(crate) query: String,
    /// The dialect that the query was parsed in when it was saved, so that its meaning never
    /// changes.
    pub(crate) dialect: String,
    pub(crate) match_any: bool,
    pub(crate) stated_only: bool,
    pub(crate) units: Vec<String>,
    pub(crate) sort: String,
    pub(crate) last_run: Option<String>,
    /// Records added at or before this change have already been reported.
    #[serde(skip)]
    pub(crate) mark: Change,
}

const NOW: &str = "strftime('%Y-%m-%dT%H:%M:%SZ')";

impl Catalogue {
    fn parsed<T: serde::de::DeserializeOwned>(&self, json: &str) -> Result<T> {
        serde_json::from_str(json).map_err(Error::catalogue(&self.path))
    }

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

    pub(crate) fn profiles(&self) -> Result<Vec<Profile>> {
        let sql = "SELECT name, query, dialect, match_any, stated_only, units, sort, last_run, mark FROM profiles ORDER BY name";
        let rows: Vec<(_, _, _, _, _, String, _, _, _)> =
            self.run(|db| db.prepare(sql)?.query_map([], |row| row.try_into())?.collect())?;
        let profile = |(
            name,
            query,
            dialect,
            match_any,
            stated_only,
            units,
            sort,
            last_run,
            mark,
        ): (_, _, _, _, _, String, _, _, _)| {
            Ok(Profile {
                name,
                query,
                dialect,
                match_any,
                stated_only,
                units: self.parsed(&units)?,
                sort,
                last_run,
                mark,
            })
        };
        rows.into_iter().map(profile).collect()
    }

    /// Saves a new profile. Returns false if the name is taken.
    pub(crate) fn add_profile(&self, profile: &Profile) -> Result<bool> {
        let Profile { name, query, dialect, match_any, stated_only, units, sort, mark, .. } =
            profile;
        let sql = "INSERT OR IGNORE INTO profiles VALUES (?, ?, ?, ?, ?, ?, ?, NULL, ?)";
        let units = serde_json::json!(units).to_string();
        self.run(|db| {
            Ok(db.execute(
                sql,
                params![name, query, dialect, match_any, stated_only, units, sort, mark],
            )? > 0)
        })
    }

    /// Deletes a profile. Returns false if there is none of this name.
    pub(crate) fn remove_profile(&self, name: &str) -> Result<bool> {
        self.run(|db| Ok(db.execute("DELETE FROM profiles WHERE name = ?", [name])? > 0))
    }

    /// Replaces a profile's query, and keeps its mark.
    pub(crate) fn rewrite_profile(&self, name: &str, query: &str, dialect: &str) -> Result<()> {
        let sql = "UPDATE profiles SET query = ?, dialect = ? WHERE name = ?";
        self.run(|db| db.execute(sql, [query, dialect, name]).map(drop))
    }

    pub(crate) fn move_mark(&self, name: &str, mark: Change) -> Result<()> {
        let sql =
            format!("UPDATE profiles SET mark = max(mark, ?), last_run = {NOW} WHERE name = ?");
        self.run(|db| db.execute(&sql, params![mark, name]).map(drop))
    }

    /// Returns the change that first added the record that `version` belongs to.
    pub(crate) fn added(&self, version: Change) -> Result<Change> {
        let sql = "SELECT added FROM versions WHERE change = ?";
        self.run(|db| db.prepare_cached(sql)?.query_row([version], |row| row.get(0)))
    }

    /// Returns the current record with this id, or the one that it was merged into, with the file
    /// that it came from.
    pub(crate) fn current(&self, id: &str) -> Result<Option<super::Part>> {
        let id = self.paper_of(id)?.unwrap_or_else(|| id.to_owned());
        let sql = "SELECT file, record FROM versions WHERE id = ? AND ended IS NULL";
        let row: Option<(String, String)> = self
            .run(|db| db.prepare_cached(sql)?.query_row([id], |row| row.try_into()).optional())?;
        row.map(|(file, json)| Ok(super::Part { file, record: self.parsed(&json)? })).transpose()
    }
}
