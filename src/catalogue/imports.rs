//! The list of a library's imports, and the steps by which the latest can be undone.

use rusqlite::params;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Catalogue, NOW, Part};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Counts {
    pub(crate) added: u64,
    pub(crate) replaced: u64,
    pub(crate) merged: u64,
    pub(crate) skipped: u64,
    /// The records that their database has deleted, and that the library had.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) deleted: u64,
    /// The records that a harvest received as the library already had them. Other imports count
    /// these as replaced.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) unchanged: u64,
}

impl Counts {
    pub(crate) fn plus(self, more: Self) -> Self {
        Self {
            added: self.added + more.added,
            replaced: self.replaced + more.replaced,
            merged: self.merged + more.merged,
            skipped: self.skipped + more.skipped,
            deleted: self.deleted + more.deleted,
            unchanged: self.unchanged + more.unchanged,
        }
    }

    pub(crate) fn has_changes(self) -> bool {
        self.added + self.replaced + self.merged + self.deleted > 0
    }
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Import {
    pub(crate) number: i64,
    /// When it started, in UTC.
    pub(crate) time: String,
    /// `unfinished`, `done` or `undone`.
    pub(crate) state: String,
    pub(crate) can_undo: bool,
    pub(crate) files: Vec<String>,
    pub(crate) counts: Counts,
}

/// What happened to one part.
pub(crate) enum Action<'a> {
    /// An import added, replaced or deleted it. This is the part that was there before.
    Changed(Option<&'a Part>),
    /// An import left it as it was.
    Repeated,
    /// A user deleted it.
    Withdrawn,
}

/// A step, without the part that it changed.
pub(crate) struct Step {
    pub(crate) number: i64,
    pub(crate) import: i64,
    pub(crate) id: String,
    pub(crate) is_change: bool,
    pub(crate) is_withdrawal: bool,
}

impl Catalogue {
    /// Lists the imports from `last` back, the newest first.
    pub(crate) fn imports(&self, last: i64, limit: usize) -> Result<Vec<Import>> {
        type Row = (i64, String, String, bool, String, String);
        let sql = "SELECT number, time, imports.state,
                imports.state != 'undone' AND number > forgotten_through, files, counts
            FROM imports, state WHERE number <= ? ORDER BY number DESC LIMIT ?";
        let values = [last, limit.try_into().unwrap_or(i64::MAX)];
        let rows: Vec<Row> =
            self.run(|db| db.prepare(sql)?.query_map(values, |row| row.try_into())?.collect())?;
        let import = |(number, time, state, can_undo, files, counts): Row| {
            let (files, counts) = (self.parsed(&files)?, self.parsed(&counts)?);
            Ok(Import { number, time, state, can_undo, files, counts })
        };
        rows.into_iter().map(import).collect()
    }

    /// Returns the number of a new import.
    pub(crate) fn begin_import(&self) -> Result<i64> {
        let next = "UPDATE state SET last_import = last_import + 1 RETURNING last_import";
        let insert = format!("INSERT INTO imports VALUES (?, {NOW}, 'unfinished', '[]', ?)");
        let number = self.run(|db| {
            let number: i64 = db.query_row(next, [], |row| row.get(0))?;
            db.execute(&insert, params![number, json!(Counts::default()).to_string()])?;
            Ok(number)
        })?;
        self.forget_old_imports().map(|()| number)
    }

    pub(crate) fn update_import(
        &self,
        number: i64,
        files: &[String],
        counts: Counts,
        is_done: bool,
    ) -> Result<()> {
        let sql = "UPDATE imports SET state = ?, files = ?, counts = ? WHERE number = ?";
        let state = if is_done { "done" } else { "unfinished" };
        let values = params![state, json!(files).to_string(), json!(counts).to_string(), number];
        self.run(|db| db.prepare_cached(sql)?.execute(values).map(drop))
    }

    /// How many of the latest imports can be undone.
    pub(crate) fn undo_depth(&self) -> Result<u32> {
        self.run(|db| db.query_row("SELECT undo_depth FROM state", [], |row| row.get(0)))
    }

    pub(crate) fn set_undo_depth(&self, depth: u32) -> Result<()> {
        self.run(|db| db.execute("UPDATE state SET undo_depth = ?", [depth]))?;
        self.forget_old_imports()
    }

    fn forget_old_imports(&self) -> Result<()> {
        let sql = "UPDATE state SET forgotten_through = max(forgotten_through, coalesce((
                SELECT number FROM imports WHERE imports.state != 'undone'
                ORDER BY number DESC LIMIT 1 OFFSET (SELECT undo_depth FROM state)
            ), 0));
            DELETE FROM steps WHERE import <= (SELECT forgotten_through FROM state)";
        self.run(|db| db.execute_batch(sql))
    }

    /// Adds a step to the latest import, unless that cannot be undone anyway.
    pub(crate) fn add_step(&self, id: &str, action: Action) -> Result<()> {
        let (name, before) = match action {
            Action::Changed(before) => ("changed", before),
            Action::Repeated => ("repeated", None),
            Action::Withdrawn => ("withdrawn", None),
        };
        let before =
            before.map(serde_json::to_string).transpose().map_err(Error::catalogue(&self.path))?;
        let sql = "INSERT INTO steps (import, id, action, before)
            SELECT last_import, ?, ?, ? FROM state WHERE last_import > forgotten_through";
        self.run(|db| db.prepare_cached(sql)?.execute(params![id, name, before]).map(drop))
    }

    /// Visits the steps of this import and of all later ones, in order.
    pub(crate) fn each_step_from(&self, import: i64, mut visit: impl FnMut(Step)) -> Result<()> {
        let sql = "SELECT number, import, id, action = 'changed', action = 'withdrawn' FROM steps
            WHERE import >= ? ORDER BY import, number";
        self.run(|db| {
            for row in db.prepare(sql)?.query_map([import], |row| row.try_into())? {
                let (number, import, id, is_change, is_withdrawal) = row?;
                visit(Step { number, import, id, is_change, is_withdrawal });
            }
            Ok(())
        })
    }

    /// The part that was there before a step.
    pub(crate) fn before_step(&self, step: i64) -> Result<Option<Part>> {
        let sql = "SELECT before FROM steps WHERE number = ?";
        let json: Option<String> =
            self.run(|db| db.prepare_cached(sql)?.query_row([step], |row| row.get(0)))?;
        json.map(|json| self.parsed(&json)).transpose()
    }

    /// Makes the step `later` start from the part that `step` started from.
    pub(crate) fn hand_on_step(&self, step: i64, later: i64) -> Result<()> {
        let sql = "UPDATE steps SET action = 'changed',
            before = (SELECT before FROM steps WHERE number = ?) WHERE number = ?";
        self.run(|db| db.prepare_cached(sql)?.execute([step, later]).map(drop))
    }

    pub(crate) fn mark_undone(&self, import: i64) -> Result<()> {
        self.run(|db| {
            db.execute("DELETE FROM steps WHERE import = ? AND action != 'withdrawn'", [import])?;
            db.execute("UPDATE imports SET state = 'undone' WHERE number = ?", [import]).map(drop)
        })
    }
}
