//! Adds, replaces and deletes records.

use rayon::prelude::*;
use serde_json::Value;

use super::duplicates::{Duplicates, Outcome};
use super::session::Prepared;
use crate::catalogue::Part;
use crate::error::Result;
use crate::formats::{self, Incoming};
use crate::library::Library;
use crate::record::Record;

/// Records are analysed on all cores, a batch at a time.
const BATCH_RECORDS: usize = 1024;
const BATCH_BYTES: usize = 4 << 20;

/// What [`Library::add`] did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Added {
    /// Records whose id was new.
    pub added: u64,
    /// Records that took the place of one with the same id.
    pub replaced: u64,
    /// Records that were joined to the same paper from another database.
    pub merged: u64,
    /// Records that were left out.
    pub skipped: u64,
    /// A line for each record that was left out, and for each part of one that cannot be searched.
    pub problems: Vec<String>,
}

/// A problem with one incoming record.
pub(crate) struct Notice {
    pub(crate) place: String,
    pub(crate) cause: String,
    pub(crate) is_skipped: bool,
}

impl std::fmt::Display for Notice {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{}: {}{}",
            self.place,
            if self.is_skipped { "skipped: " } else { "" },
            self.cause
        )
    }
}

impl Library {
    /// Adds records, each in place of any with the same id.
    ///
    /// A record that is the same paper as one from another [`origin`](Record::origin) is merged
    /// with it. A record with neither title nor abstract is skipped, and named in
    /// [`Added::problems`].
    ///
    /// # Errors
    ///
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    /// After any error the call can be repeated: nothing is added twice.
    pub fn add(&self, records: impl IntoIterator<Item = Record>) -> Result<Added> {
        let incoming = (1u64..).zip(records).map(|(number, record)| Incoming {
            file: "".into(),
            place: format!("record {number}"),
            record: Ok(record),
            is_whole_file: false,
        });
        let mut problems = Vec::new();
        let added = self
            .import(incoming, Duplicates::Merge, &mut |notice| problems.push(notice.to_string()))?;
        Ok(Added { problems, ..added })
    }

    /// Adds the invented records that come with the program.
    pub(crate) fn add_sample(&self) -> Result<Added> {
        let sample =
            formats::embedded("the sample", include_str!("../../../index-data/sample.jsonl"));
        self.import(sample, Duplicates::Keep, &mut |notice| tracing::warn!("{notice}"))
    }

    /// Like `add`, but passes each problem to `report` at once instead of collecting them.
    pub(crate) fn import(
        &self,
        incoming: impl Iterator<Item = Incoming>,
        duplicates: Duplicates,
        report: &mut dyn FnMut(Notice),
    ) -> Result<Added> {
        let mut session = self.write_session("adding records")?;
        let mut incoming = incoming.fuse();
        let mut counts = Added::default();
        while let Some(batch) = next_batch(&mut incoming) {
            let index = session.index();
            let prepared = batch.into_par_iter().map(|Incoming { file, place, record, .. }| {
                let admitted = record.and_then(|mut record| record.admit().map(|()| record));
                (
                    place,
                    admitted.map(|record| {
                        Prepared::new(Part { file: file.to_string(), record }, index)
                    }),
                )
            });
            for (place, prepared) in prepared.collect::<Vec<_>>() {
                match prepared.map_or_else(
                    |cause| Ok(Err(cause)),
                    |prepared| session.protect_local_ids(prepared),
                )? {
                    Ok(prepared) => {
                        let mut prepared = session.resolve_id_collision(prepared)?;
                        for cause in std::mem::take(&mut prepared.problems) {
                            report(Notice { place: place.clone(), cause, is_skipped: false });
                        }
                        match session.store_or_merge(prepared, duplicates)? {
                            Outcome::Added => counts.added += 1,
                            Outcome::Replaced => counts.replaced += 1,
                            Outcome::Merged => counts.merged += 1,
                        }
                    }
                    Err(cause) => {
                        counts.skipped += 1;
                        report(Notice { place, cause, is_skipped: true });
                    }
                }
            }
            session.commit_if_due()?;
        }
        session.finish()?;
        Ok(counts)
    }

    /// Deletes the records with these ids, and returns the ids that it did not find.
    ///
    /// # Errors
    ///
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    pub fn delete(&self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<String>> {
        let mut session = self.write_session("deleting records")?;
        // Resolve all the ids before deleting anything, since two of them may name the same merged
        // record.
        let papers = ids.into_iter().map(|id| {
            let paper = session.catalogue.paper_of(id.as_ref())?;
            Ok((paper.is_some(), paper.unwrap_or_else(|| id.as_ref().to_owned())))
        });
        let mut unknown = Vec::new();
        for (is_merged, id) in papers.collect::<Result<Vec<_>>>()? {
            if !session.delete(&id)? && !is_merged {
                unknown.push(id);
            }
        }
        session.finish()?;
        Ok(unknown)
    }
}

fn next_batch(incoming: &mut impl Iterator<Item = Incoming>) -> Option<Vec<Incoming>> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while batch.len() < BATCH_RECORDS && bytes < BATCH_BYTES {
        let Some(next) = incoming.next() else { break };
        let texts = next.record.iter().flat_map(|record| [&record.title, &record.abstract_text]);
        bytes += texts.flatten().map(String::len).sum::<usize>();
        bytes +=
            next.record.iter().flat_map(|record| record.others.values()).map(size).sum::<usize>();
        batch.push(next);
    }
    (!batch.is_empty()).then_some(batch)
}

/// Roughly the memory that a value takes.
fn size(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(size).sum(),
            Value::Object(members) => members.values().map(size).sum(),
            _ => 0,
        }
}
