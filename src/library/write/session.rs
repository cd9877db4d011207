//! Applies one writer's changes, first to the catalogue and then to the index.

use rustc_hash::FxHashMap;

use super::duplicates::{Decisions, Member, merged_record};
use crate::catalogue::{Catalogue, Change, Part, Row, State, Stored};
use crate::error::Result;
use crate::index::{Document, SearchIndex, Writer};
use crate::library::Library;
use crate::library::lock::WriteLock;
use crate::pipeline::Analysis;
use crate::record::{Correction, Record, is_local_id};

/// A long import is committed after this many changes, which bounds its log and what a crash loses.
const COMMIT_EVERY: Change = 250_000;

/// A record in the forms that the catalogue and the index store.
pub(super) struct Rendered {
    json: String,
    document: Document,
}

impl Rendered {
    /// Also returns a line for each part of the record that cannot be searched.
    fn new(record: &Record, index: &SearchIndex) -> (Self, Vec<String>) {
        let analysis = Analysis::new(record, &index.thesaurus);
        let json = serde_json::to_string(record).expect("a record's keys are texts");
        (Self { json, document: index.document(&analysis) }, analysis.problems)
    }
}

/// A part that has been through the pipeline.
pub(super) struct Prepared {
    pub(super) member: Member,
    pub(super) rendered: Rendered,
    pub(super) problems: Vec<String>,
}

impl Prepared {
    pub(super) fn new(part: Part, index: &SearchIndex) -> Self {
        let (rendered, problems) = Rendered::new(&part.record, index);
        Self { member: Member::new(part), rendered, problems }
    }
}

/// Why a paper is stored. Profiles report only arrivals.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    Arrival,
    Edit,
}

/// Dropping a session discards all changes since its last commit.
pub(super) struct WriteSession {
    pub(super) catalogue: Catalogue,
    /// The library's identifier.
    pub(super) library: String,
    pub(super) corrections: FxHashMap<String, Vec<Correction>>,
    pub(super) decisions: Decisions,
    pub(super) last_change: Change,
    writer: Writer,
    committed: Change,
    // This field is last, so that the lock is released only after the writers are dropped.
    _lock: WriteLock,
}

impl Library {
    pub(super) fn write_session(&self, task: &str) -> Result<WriteSession> {
        let lock = WriteLock::take(&self.folder, task, self.wait)?;
        let catalogue = Catalogue::open(&self.folder)?;
        let writer = self.current_index(&catalogue, &lock)?.writer()?;
        catalogue.widen_cache()?;
        let State { last_change, library, .. } = catalogue.begin_writing()?;
        self.settle_profiles(&catalogue)?;
        Ok(WriteSession {
            corrections: catalogue.corrections()?,
            decisions: Decisions::read(&catalogue)?,
            catalogue,
            library,
            writer,
            last_change,
            committed: last_change,
            _lock: lock,
        })
    }
}

impl WriteSession {
    pub(super) fn index(&self) -> &SearchIndex {
        &self.writer.index
    }

    /// Stores the record that `parts` make, with their corrections, under the id of the first, and
    /// returns its version. `rendered` is that of the first part, if it is at hand.
    pub(super) fn store(
        &mut self,
        parts: &[&Part],
        rendered: Option<Rendered>,
        cause: Cause,
    ) -> Result<Change> {
        let first = parts[0];
        let is_as_given = parts.len() == 1 && !self.is_corrected(&first.record);
        let Rendered { json, document } = rendered.filter(|_| is_as_given).unwrap_or_else(|| {
            let mut record = merged_record(parts);
            if !is_as_given {
                self.lay_corrections_over(&mut record, parts);
            }
            Rendered::new(&record, self.index()).0
        });
        let row = Row {
            id: first.record.id(),
            json: &json,
            file: &first.file,
            arrival: first.arrival,
            is_arrival: cause == Cause::Arrival,
        };
        let new = match self.catalogue.store(&row, self.last_change + 1)? {
            Stored::Unchanged(version) => return Ok(version),
            Stored::Added(new) => new,
            Stored::Replaced { old, new } => {
                self.writer.remove(old);
                new
            }
        };
        self.last_change = new;
        self.writer.add(new, document).map(|()| new)
    }

    /// Takes a paper out of searches. Its parts and keys are left to the caller.
    pub(super) fn delete(&mut self, id: &str) -> Result<()> {
        let Some(version) = self.catalogue.delete(id, self.last_change + 1)? else {
            return Ok(());
        };
        self.last_change += 1;
        self.writer.remove(version);
        if is_local_id(id)
            && let Some(last) = self.catalogue.history(id)?.pop()
        {
            self.catalogue.add_revision("deleted", &last.record)?;
        }
        Ok(())
    }

    pub(super) fn commit_if_due(&mut self) -> Result<()> {
        if self.last_change - self.committed >= COMMIT_EVERY {
            self.commit()?;
            self.catalogue.begin_writing()?;
        }
        Ok(())
    }

    /// Commits the catalogue first, so that after a crash between the two commits the index can
    /// catch up with it.
    fn commit(&mut self) -> Result<()> {
        self.catalogue.set_last_change(self.last_change)?;
        if self.last_change == self.committed {
            return self.catalogue.commit();
        }
        self.writer.commit(self.last_change, || self.catalogue.commit())?;
        self.committed = self.last_change;
        self.catalogue.prune(self.committed)
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.commit()?;
        self.writer.finish()
    }
}
