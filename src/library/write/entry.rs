//! Stores one entry of an import, counts what became of it, and logs the step for an undo.

use super::Duplicates;
use super::duplicates::Neighbourhood;
use super::session::{Prepared, WriteSession};
use crate::catalogue::{Action, Counts, Part};
use crate::error::Result;
use crate::record::{Record, is_local_id};

/// An incoming record, after the work that can be done on any core.
pub(super) enum Entry {
    Record(Box<Prepared>),
    /// The ids that a record which its database has deleted may have here.
    Deletion(Vec<String>),
    Unreadable(String),
}

impl WriteSession {
    /// `tell` receives each problem, and whether the record was skipped for it.
    pub(super) fn take_entry(
        &mut self,
        entry: Entry,
        duplicates: Duplicates,
        counts: &mut Counts,
        tell: &mut dyn FnMut(String, bool),
    ) -> Result<()> {
        let admitted = match entry {
            Entry::Record(prepared) => self.protect_local_ids(*prepared)?,
            Entry::Unreadable(cause) => Err(cause),
            Entry::Deletion(ids) => {
                for id in ids {
                    counts.deleted += u64::from(self.delete_at_source(&id)?);
                }
                return Ok(());
            }
        };
        match admitted {
            Ok(prepared) => {
                let mut prepared = self.settle_inferred_id(prepared)?;
                std::mem::take(&mut prepared.problems)
                    .into_iter()
                    .for_each(|cause| tell(cause, false));
                self.import_part(prepared, duplicates, counts)
            }
            Err(cause) => {
                counts.skipped += 1;
                tell(cause, true);
                Ok(())
            }
        }
    }

    fn import_part(
        &mut self,
        mut new: Prepared,
        duplicates: Duplicates,
        counts: &mut Counts,
    ) -> Result<()> {
        let id = new.member.id().to_owned();
        let mut near = self.papers_of([id.as_str()])?;
        let (old, was_merged) = (near.part(&id), near.is_merged(&id));
        let part = &mut new.member.part;
        part.record.has_inferred_id = false;
        part.arrival.added = old.map_or(self.last_change + 1, |old| old.arrival.added);
        part.arrival.apart_since = (duplicates == Duplicates::Keep).then_some(self.last_change);
        let is_new = old.is_none();
        match old {
            Some(old) if self.is_repeated(part, old, &near)? => {
                counts.unchanged += 1;
                return self.catalogue.add_step(&id, Action::Repeated);
            }
            Some(_) => {}
            None => self.forget_reports_of_another_paper(&part.record)?,
        }
        self.catalogue.add_step(&id, Action::Changed(old))?;
        near.put(new);
        let placed = self.regroup(near)?;
        let count = match placed.is_merged && !was_merged {
            true if !(is_new && placed.is_refresh) => &mut counts.merged,
            false if is_new => &mut counts.added,
            _ => &mut counts.replaced,
        };
        *count += 1;
        Ok(())
    }

    /// Whether storing `new` in place of `old` could change no paper.
    fn is_repeated(&self, new: &Part, old: &Part, near: &Neighbourhood) -> Result<bool> {
        let is_merged = near.is_merged(old.record.id());
        let is_placed_alike = match (new.arrival.apart_since, old.arrival.apart_since) {
            (Some(_), Some(_)) => !is_merged,
            // A part from format 1 now comes under the present rules.
            (None, None) if old.arrival.import == 0 => !is_merged && !self.has_candidates(near)?,
            (ours, theirs) => ours == theirs,
        };
        Ok(is_placed_alike
            && !near.is_superseded(old)
            && self.is_as_stored(&new.record, &old.record))
    }

    /// An id that was deleted may come back for another paper, which no profile has reported.
    fn forget_reports_of_another_paper(&self, new: &Record) -> Result<()> {
        match self.catalogue.deleted_report(new.id())? {
            Some(old) if old.is_another_paper(new) => self.catalogue.forget_reports(new.id()),
            _ => Ok(()),
        }
    }

    /// A stored record may have this library's corrections laid over it.
    fn is_as_stored(&self, new: &Record, stored: &Record) -> bool {
        if !self.is_corrected(stored) {
            return new == stored;
        }
        let mut new = new.clone();
        new.set_corrections(&stored.corrections());
        new == *stored
    }

    /// Deletes one database's part, and leaves the rest of a merged record. Returns false if the
    /// library does not have it.
    fn delete_at_source(&mut self, id: &str) -> Result<bool> {
        let Some(id) = self.catalogue.stored_id(id)?.filter(|id| !is_local_id(id)) else {
            return self.catalogue.add_step(id, Action::Repeated).map(|()| false);
        };
        let near = self.papers_of([id.as_str()])?;
        self.catalogue.add_step(&id, Action::Changed(near.part(&id)))?;
        self.remove_parts(&[&id]).map(|()| true)
    }
}
