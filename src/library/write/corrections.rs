//! Adds corrections to a record, and undoes them.
//!
//! A correction is stored under the id of each part whose text it corrects, so that it stays with
//! that text when papers are merged or separated.

use super::duplicates::merged_record;
use super::session::{Cause, WriteSession};
use crate::catalogue::Part;
use crate::error::{Refusal, Result};
use crate::library::Library;
use crate::pipeline::checked_correction;
use crate::record::{Correction, Record, Subject};

impl Library {
    /// Removes the correction with the number `undone`, if any, and appends those in `added`.
    /// Returns the record's resulting corrections.
    pub(crate) fn correct(
        &self,
        id: &str,
        added: Vec<Correction>,
        undone: Option<usize>,
    ) -> Result<Vec<Correction>> {
        let mut session = self.write_session("correcting a record")?;
        let version = session.catalogue.typed_version(id)?;
        let mut record = session.catalogue.record(version)?;
        let paper = session.catalogue.paper_at(version)?;
        let parts: Vec<_> = paper.parts.iter().collect();
        if let Some(number) = undone {
            let Some(old) = record.corrections().into_iter().nth(number.wrapping_sub(1)) else {
                return Err(Refusal::Unknown.because(format!("`{id}` has no correction {number}")));
            };
            for part in &parts {
                session.withdraw_correction(&part.record, &old)?;
            }
        }
        for correction in added {
            session.lay_corrections_over(&mut record, &parts);
            let checked = checked_correction(correction, &record, &session.index().thesaurus)
                .map_err(|cause| Refusal::Invalid.because(cause))?;
            for part in session.parts_corrected_by(&checked, &parts) {
                session.append_correction(&part.record, &checked)?;
            }
        }
        let new = session.store(&parts, None, Cause::Edit)?;
        session.move_keys(paper, new)?;
        let corrections = session.catalogue.record(new)?.corrections();
        session.finish().map(|()| corrections)
    }
}

fn ids(record: &Record) -> impl Iterator<Item = &String> {
    record.id.iter().chain(&record.other_ids)
}

/// The letters and digits of a record's abstract, or of its title if it has none.
fn wording(record: &Record) -> String {
    let text = record.abstract_text.as_ref().or(record.title.as_ref()).map_or("", String::as_str);
    text.chars().filter(|sign| sign.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl WriteSession {
    /// Whether this library has ever corrected the record.
    pub(super) fn is_corrected(&self, record: &Record) -> bool {
        ids(record).any(|id| self.corrections.contains_key(id))
    }

    /// This library's corrections of a part, or else those that came with it.
    fn corrections_of(&self, record: &Record) -> Vec<Correction> {
        match self.is_corrected(record) {
            true => {
                ids(record).filter_map(|id| self.corrections.get(id)).flatten().cloned().collect()
            }
            false => record.corrections(),
        }
    }

    /// Gives `record`, which was made of `parts`, the corrections of all of them.
    pub(super) fn lay_corrections_over(&self, record: &mut Record, parts: &[&Part]) {
        // One correction may build on another, so those of the text that is shown keep their order.
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.record.abstract_text != record.abstract_text);
        let mut all = Vec::new();
        for part in parts {
            let mut own = self.corrections_of(&part.record);
            own.retain(|correction| !all.contains(correction));
            all.append(&mut own);
        }
        record.set_corrections(&all);
    }

    /// Replaces all the corrections of a part, including any that are stored under its other ids.
    fn set_corrections(&mut self, record: &Record, corrections: &[Correction]) -> Result<()> {
        let others = record.other_ids.iter().filter(|id| self.corrections.contains_key(*id));
        let others: Vec<_> = others.map(|id| (id.as_str(), &[][..])).collect();
        for (id, corrections) in others.into_iter().chain([(record.id(), corrections)]) {
            self.catalogue.set_corrections(id, corrections)?;
            self.corrections.insert(id.to_owned(), corrections.to_vec());
        }
        Ok(())
    }

    fn append_correction(&mut self, record: &Record, correction: &Correction) -> Result<()> {
        let mut own = self.corrections_of(record);
        own.push(correction.clone());
        self.set_corrections(record, &own)
    }

    fn withdraw_correction(&mut self, record: &Record, correction: &Correction) -> Result<()> {
        let mut own = self.corrections_of(record);
        let Some(place) = own.iter().position(|other| other == correction) else { return Ok(()) };
        own.remove(place);
        self.set_corrections(record, &own)
    }

    /// Whether a part, after the corrections in `earlier`, has what `correction` changes. `None` if
    /// it only adds something.
    fn has_target(
        &self,
        record: &Record,
        earlier: &[Correction],
        correction: &Correction,
    ) -> Option<bool> {
        let remove = Some(correction.term.as_ref().or(correction.remove.as_ref())?.clone());
        let of = if correction.term.is_some() { Subject::Term } else { correction.of };
        let mut record = record.clone();
        record.set_corrections(earlier);
        let removal = Correction { of, remove, ..Correction::default() };
        Some(checked_correction(removal, &record, &self.index().thesaurus).is_ok())
    }

    /// Returns the parts that have what a new correction changes. An addition belongs to those with
    /// the text that is shown, or with its start.
    fn parts_corrected_by<'a>(&self, correction: &Correction, parts: &[&'a Part]) -> Vec<&'a Part> {
        let mut found = parts.to_vec();
        if parts.len() > 1 {
            found.retain(|Part { record, .. }| {
                self.has_target(record, &self.corrections_of(record), correction) == Some(true)
            });
        }
        if found.is_empty() {
            let shown = wording(&merged_record(parts));
            found.extend(parts.iter().filter(|part| shown.starts_with(&wording(&part.record))));
        }
        found
    }

    /// Gives `heir` those corrections of a deleted part that fit its text too. Another export of the
    /// same record takes them all.
    pub(super) fn bequeath_corrections(
        &mut self,
        gone: &Record,
        heir: &Record,
        is_copy: bool,
    ) -> Result<()> {
        // Corrections that came with the part go with it.
        if !self.is_corrected(gone) {
            return Ok(());
        }
        for correction in self.corrections_of(gone) {
            let own = self.corrections_of(heir);
            let has_same_text = || wording(gone).starts_with(&wording(heir));
            if !own.contains(&correction)
                && (is_copy
                    || self.has_target(heir, &own, &correction).unwrap_or_else(has_same_text))
            {
                self.append_correction(heir, &correction)?;
            }
        }
        Ok(())
    }

    /// Moves each correction that finds nothing in its own part to the parts where it does. A
    /// catalogue of format 1 has all the corrections of a merged record under its first part.
    pub(super) fn move_stray_corrections(&mut self, parts: &[&Part]) -> Result<()> {
        let [first, others @ ..] = parts else { return Ok(()) };
        if others.is_empty() || !self.is_corrected(&first.record) {
            return Ok(());
        }
        let (all, mut kept) = (self.corrections_of(&first.record), Vec::new());
        for correction in &all {
            let is_stray = self.has_target(&first.record, &kept, correction) == Some(false);
            let mut is_moved = false;
            for Part { record, .. } in others.iter().filter(|_| is_stray) {
                let own = self.corrections_of(record);
                if !own.contains(correction)
                    && self.has_target(record, &own, correction) == Some(true)
                {
                    self.append_correction(record, correction)?;
                    is_moved = true;
                }
            }
            kept.extend((!is_moved).then(|| correction.clone()));
        }
        if kept.len() < all.len() { self.set_corrections(&first.record, &kept) } else { Ok(()) }
    }
}
