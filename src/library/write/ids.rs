//! Settles which stored record an id stands for, whether a person typed it or an export gave it.

use super::session::{Prepared, WriteSession};
use crate::catalogue::{Catalogue, Change, database_key};
use crate::error::{Refusal, Result};
use crate::record::{Record, typed_local_id};

impl Catalogue {
    /// The record that is stored under a derived id, although its database has this id for it.
    /// numdex did not always read the ids of some databases.
    fn with_database_id(&self, id: &str) -> Result<Option<Record>> {
        for version in self.with_key(database_key(id))? {
            let mut records = self.paper_at(version)?.parts.into_iter().map(|part| part.record);
            if let Some(found) = records.rfind(|old| old.database_id().as_deref() == Some(id)) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Returns the id under which the part with this id is stored, if there is one.
    pub(super) fn stored_id(&self, id: &str) -> Result<Option<String>> {
        Ok(match self.version_of(id)? {
            Some(_) => Some(id.to_owned()),
            None => self.with_database_id(id)?.and_then(|record| record.id),
        })
    }

    /// Like `stored_id`, but also takes the short form of a local id, and fails if there is none.
    pub(super) fn typed_id(&self, id: &str) -> Result<String> {
        let short = typed_local_id(id).unwrap_or_default();
        if let Some(found) = self.stored_id(id)?.or(self.stored_id(&short)?) {
            return Ok(found);
        }
        let hint = match self.history(&short).is_ok_and(|history| !history.is_empty()) {
            true => "; it was deleted, and `numdex record restore` brings it back",
            false => "",
        };
        Err(Refusal::Unknown.because(format!("no record has the id `{id}`{hint}")))
    }

    /// The version of the paper that a typed id belongs to.
    pub(super) fn typed_version(&self, id: &str) -> Result<Change> {
        self.version_of(&self.typed_id(id)?)?.ok_or_else(|| self.lacks_record())
    }

    /// The record of the paper that a typed id belongs to.
    pub(in crate::library) fn typed(&self, id: &str) -> Result<Record> {
        self.record(self.typed_version(id)?)
    }
}

impl WriteSession {
    /// Checks an id that was inferred from an export against the stored record with that id. A
    /// different paper gets a new id, and a copy with no abstract is completed from the stored
    /// record. If that is stored under a derived id, the new record takes its id.
    pub(super) fn settle_inferred_id(&self, prepared: Prepared) -> Result<Prepared> {
        let new = &prepared.member.part.record;
        if !new.has_inferred_id {
            return Ok(prepared);
        }
        let old = match self.catalogue.as_given(new.id())? {
            None => self.catalogue.with_database_id(new.id())?,
            found => found,
        };
        let Some(old) = old else { return Ok(prepared) };
        let is_another = old.is_another_paper(new);
        let lacks_abstract = new.abstract_text.is_none() && old.abstract_text.is_some();
        // Under its derived id, another paper is not in the way.
        if if old.id == new.id { !is_another && !lacks_abstract } else { is_another } {
            return Ok(prepared);
        }
        let (mut part, mut remark) = (prepared.member.part.clone(), None);
        if is_another {
            part.record.set_detail("accession", new.id().to_owned());
            part.record.id = None;
            let new_id = part.record.ensure_id();
            remark =
                Some(format!("another paper has the id {}, so this one is {new_id}", new.id()));
        } else {
            if old.id != new.id {
                part.record
                    .other_ids
                    .extend(std::mem::replace(&mut part.record.id, old.id.clone()));
            }
            if lacks_abstract {
                part.record.absorb(old);
            }
        }
        let mut prepared = Prepared::new(part, self.index());
        prepared.problems.extend(remark);
        Ok(prepared)
    }
}
