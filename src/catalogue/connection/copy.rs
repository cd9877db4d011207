//! Copies a whole catalogue, to a new file or over one that is in use.

use std::fs;
use std::path::Path;

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};

use super::{Access, Catalogue, FILE_NAME, LOG, has_content, patiently};
use crate::disk;
use crate::error::{Error, Result};

/// The columns of `state` that count what must never be issued twice.
const COUNTERS: [&str; 4] = ["last_local", "last_import", "last_change", "generation"];

impl Catalogue {
    /// Copies a consistent snapshot of the catalogue to a new file in `folder`, despite concurrent
    /// writes.
    pub(crate) fn copy_to(&self, folder: &Path) -> Result<()> {
        let path = folder.join(FILE_NAME);
        disk::create_file(&path).map_err(Error::file(&path))?;
        let mut target = Access::Write.connect(&path).map_err(Error::catalogue(&path))?;
        self.copy_into(&mut target, &path)?;
        target.close().map_err(|(_, error)| Error::catalogue(&path)(error))
    }

    /// Replaces all that the catalogue holds in one transaction, which readers see whole or not at
    /// all.
    pub(crate) fn overwrite_with(&mut self, source: &Self) -> Result<()> {
        self.check_in_place()?;
        source.copy_into(&mut self.connection, &self.path)
    }

    fn copy_into(&self, target: &mut Connection, path: &Path) -> Result<()> {
        // Copy in one step, because a concurrent write would restart a backup made in several.
        let outcome = patiently(|| {
            let outcome =
                self.run(|db| Ok(Backup::new(db, target).and_then(|all| all.step(-1))))?;
            outcome.map_err(Error::catalogue(path))
        })?;
        let is_done = outcome == StepResult::Done;
        is_done.then_some(()).ok_or_else(|| {
            let busy = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_BUSY);
            let cause = "the copy could not be finished; try again".to_owned();
            Error::catalogue(path)(rusqlite::Error::SqliteFailure(busy, Some(cause)))
        })
    }

    /// SQLite cannot change the size of the pages of a catalogue that has a write-ahead log.
    pub(crate) fn can_be_overwritten_with(&self, source: &Self) -> Result<bool> {
        Ok(self.number("page_size")? == source.number("page_size")?)
    }

    /// A number that changes when the catalogue is overwritten or migrated, and with no other write.
    pub(crate) fn edition(&self) -> Result<i64> {
        self.number("schema_version")
    }

    fn number(&self, pragma: &str) -> Result<i64> {
        self.run(|db| db.pragma_query_value(None, pragma, |row| row.get(0)))
    }

    /// Returns the name and the value of each counter that the catalogue's format has.
    pub(crate) fn counters(&self) -> Result<Vec<(&'static str, i64)>> {
        self.run(|db| {
            db.query_row("SELECT * FROM state", [], |row| {
                let known = COUNTERS.iter().filter(|name| row.as_ref().column_index(name).is_ok());
                known.map(|&name| Ok((name, row.get(name)?))).collect()
            })
        })
    }

    /// Passes over `skipped` local numbers, and then raises each counter to its value in
    /// `counters`. The change number ends up beyond both, so that no search index fits any longer.
    pub(crate) fn count_on_from(&self, counters: &[(&str, i64)], skipped: i64) -> Result<()> {
        self.begin_writing()?;
        self.run(|db| {
            db.execute("UPDATE state SET last_local = last_local + ?", [skipped])?;
            for (name, value) in counters {
                db.execute(&format!("UPDATE state SET {name} = max({name}, ?)"), [value])?;
            }
            let sql =
                "UPDATE state SET last_change = last_change + 1, pruned_through = last_change + 1";
            db.execute(sql, [])
        })?;
        self.commit()
    }

    /// Closes the catalogue, and fails unless its file is then whole without the side files.
    pub(crate) fn close_whole(self) -> Result<()> {
        self.run(|_| self.empty_log())?;
        match has_content(&self.folder().join(LOG)) {
            true => Err(Error::catalogue(&self.path)("its log could not be emptied; try again")),
            false => Ok(()),
        }
    }

    /// Moves whichever of a catalogue's files are in `folder` to `target`.
    pub(crate) fn move_files(folder: &Path, target: &Path) -> Result<()> {
        let mut present = Self::FILES.into_iter().filter(|name| folder.join(name).exists());
        present
            .try_for_each(|name| fs::rename(folder.join(name), target.join(name)))
            .map_err(Error::file(folder))
    }
}
