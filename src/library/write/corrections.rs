//! Adds corrections to a record, and undoes them.

use super::session::Prepared;
use crate::error::{Refusal, Result};
use crate::library::Library;
use crate::pipeline::checked_correction;
use crate::record::Correction;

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
        let mut part = session.catalogue.typed(id)?;
        let mut corrections = part.record.corrections();
        if let Some(number) = undone {
            if !(1..=corrections.len()).contains(&number) {
                return Err(Refusal::Unknown.because(format!("`{id}` has no correction {number}")));
            }
            corrections.remove(number - 1);
        }
        for correction in added {
            part.record.set_corrections(&corrections);
            let checked = checked_correction(correction, &part.record, &session.index().thesaurus);
            corrections.push(checked.map_err(|cause| Refusal::Invalid.because(cause))?);
        }
        session.set_corrections(&part.record, &corrections)?;
        session.store(Prepared::new(part, session.index()))?;
        session.finish().map(|()| corrections)
    }
}
