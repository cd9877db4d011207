//! Local records, which are entered in this library and not imported. Every change keeps the
//! earlier version.

use super::session::{Cause, Prepared, WriteSession};
use crate::catalogue::{Arrival, Catalogue, Part, Revision};
use crate::error::{Refusal, Result};
use crate::library::Library;
use crate::record::{Record, is_local_id, local_id, typed_local_id};

impl Catalogue {
    /// The versions of a local record, even if it is deleted.
    fn local_history(&self, id: &str) -> Result<Vec<Revision>> {
        if !is_local_id(id) && self.version_of(id)?.is_some() {
            return Err(Refusal::Forbidden.because(format!(
                "`{id}` is an imported record, and stays as its database gave it; `numdex record correct` lays a correction over it"
            )));
        }
        let history = self.history(&typed_local_id(id).unwrap_or_default())?;
        Some(history)
            .filter(|history| !history.is_empty())
            .ok_or_else(|| Refusal::Unknown.because(format!("no local record has the id `{id}`")))
    }
}

impl WriteSession {
    fn store_local(&mut self, action: &str, record: Record, id: String) -> Result<u32> {
        let mut record = record.into_local(id);
        record.set_corrections(&[]);
        record.admit().map_err(|cause| Refusal::Invalid.because(cause))?;
        let version = self.catalogue.add_revision(action, &record)?;
        let part = Part { file: String::new(), arrival: Arrival::default(), record };
        self.store(&[&part], None, Cause::Edit)?;
        Ok(version)
    }

    /// Keeps an imported record from taking a local id. The inner error says why the record is
    /// skipped.
    pub(super) fn protect_local_ids(&self, prepared: Prepared) -> Result<Result<Prepared, String>> {
        let record = &prepared.member.part.record;
        let skip_reason = |id| format!("it is this library's own {id}, which is left as it is");
        if let Some(id) = record.id_at_home(&self.library) {
            return Ok(Err(skip_reason(id)));
        }
        if !record.is_local() {
            return Ok(Ok(prepared));
        }
        if self
            .catalogue
            .history(record.id())?
            .iter()
            .any(|old| old.record.title == record.title && old.record.authors == record.authors)
        {
            return Ok(Err(skip_reason(record.id().to_owned())));
        }
        let mut part = prepared.member.part.clone();
        part.record.id = None;
        let remark = format!(
            "{} is kept for this library's own records, so this one is {}",
            record.id(),
            part.record.ensure_id()
        );
        let mut prepared = Prepared::new(part, self.index());
        prepared.problems.push(remark);
        Ok(Ok(prepared))
    }
}

impl Library {
    /// A local record that may be edited, and its version.
    pub(crate) fn editable(&self, id: &str) -> Result<(Record, u32)> {
        let snapshot = self.snapshot()?;
        let last = snapshot.catalogue.local_history(id)?.pop().map_or(0, |last| last.version);
        Ok((snapshot.catalogue.typed(id)?, last))
    }

    /// Adds a local record, and returns its id.
    pub(crate) fn add_local(&self, record: Record) -> Result<String> {
        let mut session = self.write_session("adding a record")?;
        let id = local_id(session.catalogue.next_local_number()?);
        session.store_local("added", record, id.clone())?;
        session.finish().map(|()| id)
    }

    /// Replaces a local record, and returns its new version. Fails if the record has changed since
    /// version `base`.
    pub(crate) fn edit_local(&self, id: &str, base: u32, record: Record) -> Result<u32> {
        let mut session = self.write_session("editing a record")?;
        let id = unchanged_since(&session.catalogue, id, Some(base))?;
        let version = session.store_local("edited", record, id)?;
        session.finish().map(|()| version)
    }

    pub(crate) fn delete_local(&self, id: &str, base: Option<u32>) -> Result<String> {
        let mut session = self.write_session("deleting a record")?;
        let id = unchanged_since(&session.catalogue, id, base)?;
        session.delete(&id)?;
        session.finish().map(|()| id)
    }

    pub(crate) fn history(&self, id: &str) -> Result<Vec<Revision>> {
        self.snapshot()?.catalogue.local_history(id)
    }

    /// Makes an earlier version the newest: by default the deleted one, or the one before the last.
    /// Returns the number of the version that was restored.
    pub(crate) fn restore(&self, id: &str, version: Option<u32>) -> Result<u32> {
        let mut session = self.write_session("restoring a record")?;
        let history = session.catalogue.local_history(id)?;
        let wanted = version.unwrap_or(history.len() as u32 - 1);
        let Some(old) = history.into_iter().find(|old| old.version == wanted) else {
            return Err(Refusal::Unknown.because(format!(
                "`{id}` has no such earlier version; `numdex record history` lists them"
            )));
        };
        session.store_local("restored", old.record.clone(), old.record.id().to_owned())?;
        session.finish().map(|()| wanted)
    }
}

/// Returns the full id of a local record. Fails unless the record exists and is still at version
/// `base`.
fn unchanged_since(catalogue: &Catalogue, id: &str, base: Option<u32>) -> Result<String> {
    let history = catalogue.local_history(id)?;
    match history.last().zip(base) {
        Some((Revision { version, action, time, .. }, base)) if *version != base => Err(Refusal::Conflict.because(format!(
            "`{id}` was {action} by someone else at {time}, and is now at version {version}; nothing was saved"
        ))),
        _ => Ok(catalogue.typed(id)?.id().to_owned()),
    }
}
