//! Saved searches, and the records that each has reported.

use rusqlite::params;
use serde::Serialize;

use super::{Catalogue, Change, NOW};
use crate::error::Result;
use crate::record::Record;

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
    /// The last change that a run has seen.
    #[serde(skip)]
    pub(crate) mark: Change,
}

impl Catalogue {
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
        let sql = "INSERT OR IGNORE INTO profiles
            (name, query, dialect, match_any, stated_only, units, sort, mark)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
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
        self.run(|db| {
            db.execute("DELETE FROM reported WHERE profile = ?", [name])?;
            Ok(db.execute("DELETE FROM profiles WHERE name = ?", [name])? > 0)
        })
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

    /// The names of the profiles whose hits up to the mark may be missing from their reports, since
    /// the search index was rebuilt.
    pub(crate) fn unsettled_profiles(&self) -> Result<Vec<String>> {
        let sql = "SELECT name FROM profiles, state WHERE settled != generation";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.get(0))?.collect())
    }

    pub(crate) fn set_settled(&self, name: &str, generation: i64) -> Result<()> {
        let sql = "UPDATE profiles SET settled = ? WHERE name = ?";
        self.run(|db| db.execute(sql, params![generation, name]).map(drop))
    }

    /// Returns the last change to a paper that was no edit or correction, and whether a profile has
    /// reported the paper.
    pub(crate) fn news_of(&self, version: Change, name: &str) -> Result<(Change, bool)> {
        let sql = "SELECT coalesce(arrived, added),
                EXISTS (SELECT 1 FROM reported WHERE reported.id = versions.id AND profile = ?)
            FROM versions WHERE change = ?";
        self.run(|db| {
            db.prepare_cached(sql)?.query_row(params![name, version], |row| row.try_into())
        })
    }

    /// Does nothing if the profile has been removed meanwhile.
    pub(crate) fn add_reports(&self, name: &str, ids: &[String]) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO reported (id, profile)
            SELECT ?, name FROM profiles WHERE name = ?";
        self.run(|db| {
            let mut statement = db.prepare_cached(sql)?;
            ids.iter().try_for_each(|id| statement.execute([id, name]).map(drop))
        })
    }

    /// Remembers which paper a reported part was, now that it is deleted.
    pub(crate) fn note_deletion(&self, Record { id, title, doi, .. }: &Record) -> Result<()> {
        let paper = serde_json::json!({"title": title, "doi": doi}).to_string();
        let sql = "UPDATE reported SET deleted = ? WHERE id = ?";
        self.run(|db| db.prepare_cached(sql)?.execute(params![paper, id]).map(drop))
    }

    /// Returns the title and the DOI of the reported part that had this id before it was deleted.
    pub(crate) fn deleted_report(&self, id: &str) -> Result<Option<Record>> {
        self.select_record(
            "SELECT deleted FROM reported WHERE id = ? AND deleted IS NOT NULL",
            [id],
        )
    }

    pub(crate) fn forget_reports(&self, id: &str) -> Result<()> {
        self.run(|db| {
            db.prepare_cached("DELETE FROM reported WHERE id = ?")?.execute([id]).map(drop)
        })
    }

    /// Makes all the parts of a paper count as reported by each profile that has reported one.
    pub(crate) fn share_reports(&self, ids: &[&str]) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO reported (id, profile)
            SELECT ?, profile FROM reported WHERE id = ?";
        let [first, others @ ..] = ids else { return Ok(()) };
        let gathered = others.iter().map(|other| [first, other]);
        let mut copies = gathered.chain(others.iter().map(|other| [other, first]));
        self.run(|db| {
            let mut statement = db.prepare_cached(sql)?;
            copies.try_for_each(|to_and_from| statement.execute(to_and_from).map(drop))
        })
    }
}
