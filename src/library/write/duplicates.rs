//! Makes one record of the same paper from different databases.
//!
//! The catalogue keeps each database's own record too, so a later export can replace its part alone.

use std::path::Path;

use super::session::{Prepared, WriteSession};
use crate::catalogue::{Part, Stored};
use crate::error::Result;
use crate::record::Record;

/// With this many likely twins there is doubt enough to look no further.
const MAX_TWINS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Duplicates {
    Merge,
    Keep,
}

pub(super) enum Outcome {
    Added,
    Replaced,
    Merged,
}

impl WriteSession {
    /// An id that was inferred from an export must not cost the record that has it. Another paper
    /// gets an id of its own, and a copy with no abstract keeps what the stored one has.
    pub(super) fn guard_namesake(&self, prepared: Prepared) -> Result<Prepared> {
        let new = &prepared.part.record;
        let Some(old) =
            new.has_inferred_id.then(|| self.catalogue.as_given(new.id())).transpose()?.flatten()
        else {
            return Ok(prepared);
        };
        let mut part = prepared.part.clone();
        let mut remark = None;
        if old.is_another_paper(new) {
            part.record.set_detail("accession", new.id().to_owned());
            part.record.id = None;
            let own = part.record.ensure_id();
            remark = Some(format!("another paper has the id {}, so this one is {own}", new.id()));
        } else if new.abstract_text.is_none() && old.abstract_text.is_some() {
            part.record.absorb(old);
        } else {
            return Ok(prepared);
        }
        let mut prepared = Prepared::new(part, self.index());
        prepared.problems.extend(remark);
        Ok(prepared)
    }

    pub(super) fn take_in(
        &mut self,
        prepared: Prepared,
        duplicates: Duplicates,
    ) -> Result<Outcome> {
        let may_merge = duplicates == Duplicates::Merge;
        if let Some(paper) = self.catalogue.paper_of(prepared.part.record.id())? {
            self.replace_part(&paper, prepared, may_merge)?;
            return Ok(Outcome::Replaced);
        }
        if may_merge && let Some(mut parts) = self.twin(&prepared)? {
            parts.push(prepared.part);
            self.store_parts(parts)?;
            return Ok(Outcome::Merged);
        }
        Ok(match self.store(prepared)? {
            Stored::Added(_) => Outcome::Added,
            Stored::Replaced { .. } | Stored::Unchanged => Outcome::Replaced,
        })
    }

    /// The parts of the one stored record that is the same paper.
    fn twin(&self, new: &Prepared) -> Result<Option<Vec<Part>>> {
        let record = &new.part.record;
        let likely = self.catalogue.likely_twins(record.id(), new.twin_keys, MAX_TWINS)?;
        let is_sure = likely.len() < MAX_TWINS as usize;
        let mut twins = Vec::new();
        for stored in
            likely.into_iter().filter(|stored| is_sure && stored.record.is_same_paper(record))
        {
            let is_named = stored.record.other_ids.iter().any(|id| id == record.id());
            let parts =
                Some(self.catalogue.parts(stored.record.id())?).filter(|parts| !parts.is_empty());
            let parts = parts.unwrap_or(vec![stored]);
            twins.push(
                (is_named || !parts.iter().any(|part| is_one_source(part, &new.part)))
                    .then_some(parts),
            );
        }
        Ok(<[_; 1]>::try_from(twins).ok().and_then(|[only]| only))
    }

    /// A part that is no longer the same paper becomes a record of its own.
    fn replace_part(&mut self, paper: &str, new: Prepared, may_merge: bool) -> Result<()> {
        let mut parts = self.catalogue.parts(paper)?;
        let is_old = |part: &Part| part.record.id == new.part.record.id;
        if may_merge
            && parts.iter().any(|part| !is_old(part) && part.record.is_same_paper(&new.part.record))
        {
            parts.iter_mut().filter(|part| is_old(part)).for_each(|old| *old = new.part.clone());
            return self.store_parts(parts);
        }
        parts.retain(|part| !is_old(part));
        self.delete(paper)?;
        self.store_parts(parts)?;
        self.store(new).map(drop)
    }

    /// Stores the record that `parts` make, under the first one's id.
    fn store_parts(&mut self, parts: Vec<Part>) -> Result<()> {
        let Some(mut whole) = parts.first().cloned() else { return Ok(()) };
        if parts.len() > 1 {
            self.catalogue.set_parts(whole.record.id(), &parts)?;
            whole.record = with_origin(whole.clone());
            parts.into_iter().skip(1).for_each(|part| whole.record.absorb(with_origin(part)));
        }
        self.store(Prepared::new(whole, self.index())).map(drop)
    }
}

/// A record that does not name its database is known by its file.
fn with_origin(Part { file, mut record }: Part) -> Record {
    if record.origin.is_empty() {
        record
            .origin
            .extend(Path::new(&file).file_name().map(|name| name.to_string_lossy().into_owned()));
    }
    record
}

/// Whether one database, or one file, lists the two as different records.
fn is_one_source(a: &Part, b: &Part) -> bool {
    let origins = [&a.record.origin, &b.record.origin];
    let shares_origin =
        origins[0].iter().any(|own| origins[1].iter().any(|other| own.eq_ignore_ascii_case(other)));
    let are_unnamed = origins.iter().all(|origin| origin.is_empty());
    if a.record.has_derived_id() || b.record.has_derived_id() {
        return a.file == b.file && (shares_origin || are_unnamed);
    }
    match [a, b].map(|part| part.record.id().split_once(':').map(|(prefix, _)| prefix)) {
        [Some(own), Some(other)] => own == other,
        [None, None] => shares_origin || are_unnamed,
        _ => shares_origin,
    }
}
