//! What a library's users have made, and nobody can download again: the history of local records,
//! corrections and profiles.

use rusqlite::{OptionalExtension, params};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Catalogue, Change};
use crate::error::{Error, Result};
use crate::record::{Correction, Record};

/// One state of a local record.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Revision {
    /// From 1.
    pub(crate) version: u32,
    /// In UTC.
    pub(crate) time: String,
    /// `added`, `edited`, `deleted` or `restored`.
    pub(crate) action: String,
    /// For a deletion, what was deleted.
    pub(crate) record: Record,
}

/// A saved search.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Profile {
    pub(crate) name: String,
    pub(crate) query: String,
    /// As it was read when it was saved, so that it always means the same.
    pub(crate) dialect: String,
    pub(crate) match_any: bool,
    pub(crate) stated_only: bool,
    pub(crate) units: Vec<String>,
    pub(crate) sort: String,
    pub(crate) last_run: Option<String>,
    /// Records that were added by this change have been given.
    #[serde(skip)]
    pub(crate) mark: Change,
}

const NOW: &str = "strftime('%Y-%m-%dT%H:%M:%SZ')";

impl Catalogue {
    fn parsed<T: serde::de::DeserializeOwned>(&self, json: &str) -> Result<T> {
        serde_json::from_str(json).map_err(Error::catalogue(&self.path))
    }

    /// One more than any local record has had, deleted ones too.
    pub(crate) fn next_local_number(&self) -> Result<i64> {
        let sql = "UPDATE state SET last_local = last_local + 1 RETURNING last_local";
        self.run(|db| db.query_row(sql, [], |row| row.get(0)))
    }

    /// Oldest first.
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

    /// Gives the new version's number.
    pub(crate) fn add_revision(&self, action: &str, record: &Record) -> Result<u32> {
        let json = serde_json::to_string(record).map_err(Error::catalogue(&self.path))?;
        let sql = format!(
            "INSERT INTO history SELECT ?1, count(*) + 1, {NOW}, ?2, ?3 FROM history WHERE id = ?1 RETURNING version"
        );
        self.run(|db| db.query_row(&sql, params![record.id(), action, json], |row| row.get(0)))
    }

    /// By the id of their record. An empty list says that all were taken back.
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

    /// False if the name is taken.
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

    /// False if there is none of this name.
    pub(crate) fn remove_profile(&self, name: &str) -> Result<bool> {
        self.run(|db| Ok(db.execute("DELETE FROM profiles WHERE name = ?", [name])? > 0))
    }

    pub(crate) fn move_mark(&self, name: &str, mark: Change) -> Result<()> {
        let sql =
            format!("UPDATE profiles SET mark = max(mark, ?), last_run = {NOW} WHERE name = ?");
        self.run(|db| db.execute(&sql, params![mark, name]).map(drop))
    }

    /// The change that first brought the record of which this is a version.
    pub(crate) fn added(&self, version: Change) -> Result<Change> {
        let sql = "SELECT added FROM versions WHERE change = ?";
        self.run(|db| db.prepare_cached(sql)?.query_row([version], |row| row.get(0)))
    }

    /// The record that has this id, or has had it since a merger, and the file that it came from.
    pub(crate) fn current(&self, id: &str) -> Result<Option<super::Part>> {
        let id = self.paper_of(id)?.unwrap_or_else(|| id.to_owned());
        let sql = "SELECT file, record FROM versions WHERE id = ? AND ended IS NULL";
        let row: Option<(String, String)> = self
            .run(|db| db.prepare_cached(sql)?.query_row([id], |row| row.try_into()).optional())?;
        row.map(|(file, json)| Ok(super::Part { file, record: self.parsed(&json)? })).transpose()
    }

    /// Writes one state of the whole catalogue to a new file, whatever is written meanwhile.
    pub(crate) fn copy_to(&self, path: &std::path::Path) -> Result<()> {
        let copy = || {
            let mut target = rusqlite::Connection::open(path)?;
            // In one step, since a writer would make several start again.
            let outcome = rusqlite::backup::Backup::new(&self.connection, &mut target)?.step(-1)?;
            target.close().map_err(|(_, error)| error).map(|()| outcome)
        };
        match copy().map_err(Error::catalogue(path))? {
            rusqlite::backup::StepResult::Done => Ok(()),
            _ => Err(Error::catalogue(path)("the copy could not be finished; try again")),
        }
    }
}
