//! Papers and their parts. A part is a record as one database gave it; a paper is made of one part
//! or of several that were merged.

use rusqlite::{OptionalExtension, params};
use serde::{Deserialize, Serialize};

use super::{Catalogue, Change};
use crate::error::{Error, Result};
use crate::record::Record;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Part {
    /// The file that it came from.
    pub(crate) file: String,
    pub(crate) arrival: Arrival,
    pub(crate) record: Record,
}

/// When and how a part came into the library.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Arrival {
    /// The import that last changed it. It is 0 for a local record, and for one from format 1.
    pub(crate) import: i64,
    /// The change that first brought its id. The parts of a paper are in this order.
    pub(crate) added: Change,
    /// Set if it was imported without merging. It stays apart from all that was added by then.
    pub(crate) apart_since: Option<Change>,
    /// A number that it shares with the parts that a catalogue of format 1 had merged it with.
    pub(crate) old_merger: Option<i64>,
}

pub(crate) struct Paper {
    pub(crate) version: Change,
    /// Never empty. The paper has the id of the first.
    pub(crate) parts: Vec<Part>,
}

const PART: &str = "file, import, added, apart_since, old_merger, record";
type PartRow = (String, i64, Change, Option<Change>, Option<i64>, String);

impl Catalogue {
    fn select_parts(&self, sql: &str, values: impl rusqlite::Params) -> Result<Vec<Part>> {
        let rows: Vec<PartRow> = self
            .run(|db| db.prepare_cached(sql)?.query_map(values, |row| row.try_into())?.collect())?;
        let part = |(file, import, added, apart_since, old_merger, json): PartRow| {
            let arrival = Arrival { import, added, apart_since, old_merger };
            Ok(Part { file, arrival, record: self.parsed(&json)? })
        };
        rows.into_iter().map(part).collect()
    }

    /// The version of the paper that has this id, or a part with this id.
    pub(crate) fn version_of(&self, id: &str) -> Result<Option<Change>> {
        let sql = "SELECT change FROM versions WHERE ended IS NULL
            AND id = coalesce((SELECT paper FROM parts WHERE id = ?1), ?1)";
        self.run(|db| db.prepare_cached(sql)?.query_row([id], |row| row.get(0)).optional())
    }

    /// `version` must be a current one.
    pub(crate) fn paper_at(&self, version: Change) -> Result<Paper> {
        let merged = format!(
            "SELECT {PART} FROM parts WHERE paper = (SELECT id FROM versions WHERE change = ?)
            ORDER BY rowid"
        );
        let mut parts = self.select_parts(&merged, [version])?;
        if parts.is_empty() {
            let single = format!("SELECT {PART} FROM versions WHERE change = ?");
            parts = self.select_parts(&single, [version])?;
        }
        match parts.is_empty() {
            true => Err(self.lacks_record()),
            false => Ok(Paper { version, parts }),
        }
    }

    /// The ids of the parts of the paper with this version, which is quicker than `paper_at`.
    pub(crate) fn part_ids(&self, version: Change) -> Result<Vec<String>> {
        let sql = "SELECT coalesce(parts.id, versions.id)
            FROM versions LEFT JOIN parts ON parts.paper = versions.id WHERE change = ?";
        self.run(|db| db.prepare_cached(sql)?.query_map([version], |row| row.get(0))?.collect())
    }

    /// Returns the record that was imported with this id, even if it has since been merged.
    pub(crate) fn as_given(&self, id: &str) -> Result<Option<Record>> {
        let sql = "SELECT record FROM parts WHERE id = ?1
            UNION ALL SELECT record FROM versions WHERE id = ?1 AND ended IS NULL";
        self.select_record(sql, [id])
    }

    /// The versions of the papers that have a part which format 1 merged.
    pub(crate) fn old_mergers(&self) -> Result<Vec<Change>> {
        let sql = "SELECT DISTINCT change FROM parts CROSS JOIN versions
            ON versions.id = paper AND ended IS NULL WHERE parts.old_merger IS NOT NULL ORDER BY 1";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.get(0))?.collect())
    }

    pub(crate) fn clear_parts(&self, paper: &str) -> Result<()> {
        let sql = "DELETE FROM parts WHERE paper = ?";
        self.run(|db| db.prepare_cached(sql)?.execute([paper]).map(drop))
    }

    /// Stores the parts of a merged record. None of them may belong to another.
    pub(crate) fn add_parts(&self, paper: &str, parts: &[&Part]) -> Result<()> {
        let sql = format!("INSERT INTO parts (id, paper, {PART}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
        for Part { file, arrival, record } in parts {
            let Arrival { import, added, apart_since, old_merger } = arrival;
            let json = serde_json::to_string(record).map_err(Error::catalogue(&self.path))?;
            let values =
                params![record.id(), paper, file, import, added, apart_since, old_merger, json];
            self.run(|db| db.prepare_cached(&sql)?.execute(values))?;
        }
        Ok(())
    }

    /// Returns every decision: the ids of two parts, and whether they are one paper.
    pub(crate) fn decisions(&self) -> Result<Vec<(String, String, bool)>> {
        let sql = "SELECT first, second, is_same FROM decisions";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.try_into())?.collect())
    }

    pub(crate) fn decide(&self, first: &str, second: &str, is_same: bool) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO decisions VALUES (min(?1, ?2), max(?1, ?2), ?3)";
        self.run(|db| db.prepare_cached(sql)?.execute(params![first, second, is_same]).map(drop))
    }
}
