//! Adds, replaces and deletes records: in the catalogue first, then in the index.

use rayon::prelude::*;

use super::Library;
use super::lock::WriteLock;
use crate::catalogue::{Catalogue, Change, Stored};
use crate::error::Result;
use crate::formats::Incoming;
use crate::index::{Document, SearchIndex, Writer};
use crate::quantities::Analysis;
use crate::record::Record;

/// Records are analysed on all cores, a batch at a time.
const BATCH_RECORDS: usize = 1024;
const BATCH_BYTES: usize = 4 << 20;
/// A long import is committed after this many changes, which bounds its log and what a crash loses.
const COMMIT_EVERY: Change = 100_000;

/// What [`Library::add`] did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Added {
    /// Records whose id was new.
    pub added: u64,
    /// Records that took the place of one with the same id.
    pub replaced: u64,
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

struct Prepared {
    id: String,
    json: String,
    document: Document,
    problems: Vec<String>,
}

/// Dropping it gives up all since the last commit.
struct Session {
    catalogue: Catalogue,
    index: Writer,
    last_change: Change,
    committed: Change,
    // Last, so that the lock outlives the writers.
    _lock: WriteLock,
}

impl Library {
    /// Adds records, each in place of any with the same id.
    ///
    /// A record with neither title nor abstract is skipped, and named in [`Added::problems`].
    ///
    /// # Errors
    ///
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    /// After any error the call can be repeated: nothing is added twice.
    pub fn add(&self, records: impl IntoIterator<Item = Record>) -> Result<Added> {
        let incoming = (1u64..).zip(records).map(|(number, record)| Incoming {
            place: format!("record {number}"),
            record: Ok(record),
        });
        let mut problems = Vec::new();
        let added = self.import(incoming, &mut |notice| problems.push(notice.to_string()))?;
        Ok(Added { problems, ..added })
    }

    /// Like `add`, but tells of each problem at once and keeps none.
    pub(crate) fn import(
        &self,
        incoming: impl Iterator<Item = Incoming>,
        tell: &mut dyn FnMut(Notice),
    ) -> Result<Added> {
        let mut session = self.session("adding records")?;
        let mut incoming = incoming.fuse();
        let mut counts = Added::default();
        while let Some(batch) = next_batch(&mut incoming) {
            let index = &session.index.index;
            let prepared = batch.into_par_iter().map(|Incoming { place, record }| {
                (place, record.and_then(|record| prepare(record, index)))
            });
            for (place, prepared) in prepared.collect::<Vec<_>>() {
                match prepared {
                    Ok(Prepared { id, json, document, problems }) => {
                        for cause in problems {
                            tell(Notice { place: place.clone(), cause, is_skipped: false });
                        }
                        match session.store(&id, &json, document)? {
                            Stored::Added(_) => counts.added += 1,
                            Stored::Replaced { .. } | Stored::Unchanged => counts.replaced += 1,
                        }
                    }
                    Err(cause) => {
                        counts.skipped += 1;
                        tell(Notice { place, cause, is_skipped: true });
                    }
                }
            }
            if session.last_change - session.committed >= COMMIT_EVERY {
                session.commit()?;
                session.catalogue.begin_writing()?;
            }
        }
        session.finish()?;
        Ok(counts)
    }

    /// Deletes the records with these ids, and gives back the ids that it did not find.
    ///
    /// # Errors
    ///
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    pub fn delete(&self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<String>> {
        let mut session = self.session("deleting records")?;
        let mut unknown = Vec::new();
        for id in ids {
            match session.catalogue.delete(id.as_ref(), session.last_change + 1)? {
                Some(version) => {
                    session.last_change += 1;
                    session.index.remove(version);
                }
                None => unknown.push(id.as_ref().to_owned()),
            }
        }
        session.finish()?;
        Ok(unknown)
    }

    fn session(&self, task: &str) -> Result<Session> {
        let lock = WriteLock::take(&self.folder, task, self.wait)?;
        let catalogue = Catalogue::open(&self.folder)?;
        let index = self.current_index(&catalogue, &lock)?.writer()?;
        let last_change = catalogue.begin_writing()?.last_change;
        Ok(Session { catalogue, index, last_change, committed: last_change, _lock: lock })
    }
}

fn next_batch(incoming: &mut impl Iterator<Item = Incoming>) -> Option<Vec<Incoming>> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while batch.len() < BATCH_RECORDS && bytes < BATCH_BYTES {
        let Some(next) = incoming.next() else { break };
        let texts = next.record.iter().flat_map(|record| [&record.title, &record.abstract_text]);
        bytes += texts.flatten().map(String::len).sum::<usize>();
        batch.push(next);
    }
    (!batch.is_empty()).then_some(batch)
}

fn prepare(mut record: Record, index: &SearchIndex) -> Result<Prepared, String> {
    record.admit()?;
    let analysis = Analysis::new(&record, &index.thesaurus);
    Ok(Prepared {
        id: record.id().to_owned(),
        json: serde_json::to_string(&record).map_err(|error| error.to_string())?,
        document: index.document(&analysis),
        problems: analysis.problems,
    })
}

impl Session {
    fn store(&mut self, id: &str, json: &str, document: Document) -> Result<Stored> {
        let stored = self.catalogue.store(id, json, self.last_change + 1)?;
        if let Stored::Replaced { old, .. } = stored {
            self.index.remove(old);
        }
        if let Stored::Added(new) | Stored::Replaced { new, .. } = stored {
            self.last_change = new;
            self.index.add(new, document)?;
        }
        Ok(stored)
    }

    /// The catalogue goes first: if we die in between, the index can catch up with it.
    fn commit(&mut self) -> Result<()> {
        self.catalogue.set_last_change(self.last_change)?;
        self.catalogue.commit()?;
        if self.last_change > self.committed {
            self.index.commit(self.last_change)?;
            self.committed = self.last_change;
            self.catalogue.prune(self.committed)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        self.commit()?;
        self.index.finish()
    }
}
