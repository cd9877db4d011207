//! Runs an import: numbers it, and prepares its records in batches on all cores.

use rayon::prelude::*;
use serde_json::Value;

use super::entry::Entry;
use super::session::{Prepared, WriteSession};
use crate::catalogue::{Arrival, Counts, Part};
use crate::error::Result;
use crate::formats::{self, Incoming};
use crate::library::Library;
use crate::record::Record;

/// Records are analysed on all cores, a batch at a time.
const BATCH_RECORDS: usize = 1024;
pub(super) const BATCH_BYTES: usize = 4 << 20;
/// The list of imports names no more files of one import than this.
const MAX_FILES_LISTED: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Duplicates {
    Merge,
    Keep,
}

/// A finished import.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Imported {
    pub(crate) number: i64,
    pub(crate) counts: Counts,
}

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
    /// [`Added::problems`]. Each call is an import, which `numdex imports` lists and can undo.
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
        let Counts { added, replaced, merged, skipped, .. } = self
            .import(incoming, Duplicates::Merge, &mut |notice| problems.push(notice.to_string()))?
            .counts;
        Ok(Added { added, replaced, merged, skipped, problems })
    }

    /// Adds the invented records that come with the program.
    pub(crate) fn add_sample(&self) -> Result<Counts> {
        let sample =
            formats::embedded("the sample", include_str!("../../../index-data/sample.jsonl"));
        Ok(self.import(sample, Duplicates::Keep, &mut |notice| tracing::warn!("{notice}"))?.counts)
    }

    /// Like `add`, but passes each problem to `report` at once instead of collecting them.
    pub(crate) fn import(
        &self,
        incoming: impl Iterator<Item = Incoming>,
        duplicates: Duplicates,
        report: &mut dyn FnMut(Notice),
    ) -> Result<Imported> {
        let mut session = self.write_session("adding records")?;
        let number = session.catalogue.begin_import()?;
        let (mut incoming, mut counts, mut files) =
            (incoming.fuse(), Counts::default(), Vec::<String>::new());
        while let Some(batch) = next_batch(&mut incoming) {
            for Incoming { file, .. } in batch.iter().filter(|incoming| !incoming.file.is_empty()) {
                if files.len() < MAX_FILES_LISTED
                    && files.last().is_none_or(|last| **last != **file)
                {
                    files.push(file.to_string());
                }
            }
            session.take_batch(batch, number, duplicates, &mut counts, report)?;
            counts.replaced += std::mem::take(&mut counts.unchanged);
            session.catalogue.update_import(number, &files, counts, false)?;
            session.commit_if_due()?;
        }
        session.catalogue.update_import(number, &files, counts, true)?;
        session.finish().map(|()| Imported { number, counts })
    }
}

impl WriteSession {
    /// Analyses records on all cores, and stores them as a part of the import `number`.
    pub(super) fn take_batch(
        &mut self,
        batch: Vec<Incoming>,
        number: i64,
        duplicates: Duplicates,
        counts: &mut Counts,
        report: &mut dyn FnMut(Notice),
    ) -> Result<()> {
        let index = self.index();
        let entries = batch.into_par_iter().map(|Incoming { file, place, record, .. }| {
            let entry = record.and_then(|mut record| {
                if record.is_deletion {
                    return Ok(Entry::Deletion(
                        record.id.into_iter().chain(record.other_ids).collect(),
                    ));
                }
                record.admit()?;
                let arrival = Arrival { import: number, ..Arrival::default() };
                let part = Part { file: file.to_string(), arrival, record };
                Ok(Entry::Record(Box::new(Prepared::new(part, index))))
            });
            (place, entry.unwrap_or_else(Entry::Unreadable))
        });
        for (place, entry) in entries.collect::<Vec<_>>() {
            let mut tell =
                |cause, is_skipped| report(Notice { place: place.clone(), cause, is_skipped });
            self.take_entry(entry, duplicates, counts, &mut tell)?;
        }
        Ok(())
    }
}

fn next_batch(incoming: &mut impl Iterator<Item = Incoming>) -> Option<Vec<Incoming>> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while batch.len() < BATCH_RECORDS && bytes < BATCH_BYTES {
        let Some(next) = incoming.next() else { break };
        bytes += next.record.as_ref().map_or(0, size_of_record);
        batch.push(next);
    }
    (!batch.is_empty()).then_some(batch)
}

/// Roughly the memory that a record takes.
pub(super) fn size_of_record(record: &Record) -> usize {
    let texts = [&record.title, &record.abstract_text].into_iter().flatten();
    texts.map(String::len).chain(record.others.values().map(size)).sum()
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
