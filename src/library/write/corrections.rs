//! Adds corrections to a record, and undoes them.

use super::session::Prepared;
use crate::error::{Refusal, Result};
use crate::library::Library;
use crate::pipeline::materials::Materials;
use crate::pipeline::{Analysis, term_to_add, term_to_remove};
use crate::record::{Correction, Record, Subject};
use crate::thesaurus::Thesaurus;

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
            let checked = checked(correction, &part.record, &session.index().thesaurus);
            corrections.push(checked.map_err(|cause| Refusal::Invalid.because(cause))?);
        }
        session.set_corrections(&part.record, &corrections)?;
        session.store(Prepared::new(part, session.index()))?;
        session.finish().map(|()| corrections)
    }
}

/// Validates a correction against `record`, and returns it in the form in which it is stored.
fn checked(
    correction: Correction,
    record: &Record,
    thesaurus: &Thesaurus,
) -> Result<Correction, String> {
    let analysis = Analysis::new(record, thesaurus);
    let Correction { of, remove, add } = correction;
    let (remove, add) = match of {
        _ if remove.is_none() && add.is_none() => {
            return Err("a correction adds or removes something".to_owned());
        }
        Subject::Term => {
            let remove =
                remove.map(|old| term_to_remove(&old, &analysis, thesaurus)).transpose()?;
            let add = add.map(|new| term_to_add(&new, remove.as_deref(), thesaurus)).transpose()?;
            (remove, add)
        }
        Subject::Material => {
            let canonical =
                |text: String| Materials::one(&text, thesaurus).map(|code| code.to_string());
            let (remove, add) =
                (remove.map(canonical).transpose()?, add.map(canonical).transpose()?);
            let codes = analysis.materials().written_codes();
            if let Some(old) = remove.as_ref().filter(|old| !codes.contains(old)) {
                return Err(format!(
                    "the record has no material `{old}`; it has: {}",
                    codes.join("; ")
                ));
            }
            (remove, add)
        }
    };
    Ok(Correction { of, remove, add })
}
