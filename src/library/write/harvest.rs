//! Runs the harvest of one source as an import.
//!
//! The library is locked only while pages are stored, and never while one is awaited. Each group of
//! pages is committed together with the place that it leads to.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::import::{BATCH_BYTES, size_of_record};
use super::session::WriteSession;
use super::{Counts, Duplicates, Imported, Notice};
use crate::catalogue::{Catalogue, HarvestRow};
use crate::error::{Refusal, Result};
use crate::formats::Incoming;
use crate::harvest::{Changes, Client, HarvestError, Harvester, Place, Source};
use crate::library::Library;

/// Small pages are gathered for this long, because each commit has a cost of its own.
const STORE_EVERY: Duration = Duration::from_secs(5);
const TASK: &str = "harvesting";

pub(crate) type Harvest = HarvestRow<Source, Place>;

pub(crate) enum HarvestEvent {
    /// So many records of the list have come, of so many if the service says.
    Received(u64, Option<u64>),
    Problem(Notice),
}

#[derive(Default)]
pub(crate) struct Harvested {
    pub(crate) counts: Counts,
    /// None if nothing was new. Several if other imports came between the pages.
    pub(crate) imports: Vec<i64>,
    /// Why the run stopped before the end of the list, if it did.
    pub(crate) error: Option<String>,
    /// Says that the service sent fewer records than it announced, if it did.
    pub(crate) shortfall: Option<String>,
}

struct Run<'a> {
    library: &'a Library,
    source: &'a Source,
    name: Arc<str>,
    start: Place,
    /// What the catalogue has for the source, as far as this run knows.
    stored: Option<Harvest>,
    current: Option<Imported>,
    result: Harvested,
}

impl Library {
    /// The sources that a bare harvest fetches, in the order in which they were added.
    pub(crate) fn harvests(&self) -> Result<Vec<Harvest>> {
        self.snapshot()?.catalogue.harvests()
    }

    /// Stops harvesting a source, and keeps its records.
    pub(crate) fn forget_harvest(&self, number: i64) -> Result<Source> {
        let session = self.write_session("forgetting a source")?;
        let harvests: Vec<Harvest> = session.catalogue.harvests()?;
        let found = harvests.into_iter().find(|harvest| harvest.number == number);
        let found = found
            .ok_or_else(|| Refusal::Unknown.because(format!("there is no source {number}")))?;
        session.catalogue.forget_harvest(number)?;
        session.finish().map(|()| found.source)
    }

    /// Fetches what is new in a source, which is remembered once it has answered.
    pub(crate) fn harvest(
        &self,
        source: &Source,
        changes: Changes,
        client: &mut Client,
        report: &mut dyn FnMut(HarvestEvent),
    ) -> Result<Harvested> {
        let (place, stored) = self.apply_changes(source, changes)?;
        let mut harvester = Harvester::new(source, place.clone());
        let (name, result) = (source.to_string().into(), Harvested::default());
        let mut run =
            Run { library: self, source, name, start: place, stored, current: None, result };
        let (mut pending, mut bytes, mut last_store) = (Vec::new(), 0, None::<Instant>);
        let mut has_pages = false;
        while let Some(records) =
            harvester.next_page(client).unwrap_or_else(|error| run.stop(error))
        {
            let (received, total) = harvester.progress;
            report(HarvestEvent::Received(received, total));
            has_pages = true;
            bytes += records.iter().flatten().map(size_of_record).sum::<usize>();
            for (number, record) in (received + 1 - records.len() as u64..).zip(records) {
                let id = record.as_ref().ok().and_then(|record| record.id.clone());
                let place = format!("{}: {}", run.name, id.unwrap_or(format!("record {number}")));
                pending.push(Incoming {
                    file: Arc::clone(&run.name),
                    place,
                    record,
                    is_whole_file: false,
                });
            }
            let is_due = last_store.is_none_or(|last| last.elapsed() >= STORE_EVERY);
            if is_due || bytes >= 4 * BATCH_BYTES || harvester.is_done {
                run.store(std::mem::take(&mut pending), &harvester, report)?;
                (bytes, last_store, has_pages) = (0, Some(Instant::now()), false);
            }
        }
        if has_pages {
            run.store(pending, &harvester, report)?;
        }
        Ok(Harvested { shortfall: harvester.shortfall, ..run.result })
    }

    /// Stores new settings of a known source at once, so that they outlast a run that fails. A
    /// library that cannot be written says so here, before any service is troubled.
    fn apply_changes(&self, source: &Source, changes: Changes) -> Result<(Place, Option<Harvest>)> {
        let session = self.write_session(TASK)?;
        let Some(known) = find(&session.catalogue, source)? else {
            return Ok((Place::default().changed(changes), None));
        };
        let place = known.place.changed(changes);
        if place != known.place {
            session.catalogue.set_harvest_place(source, known.import, &place)?;
            session.finish()?;
        }
        Ok((place.clone(), Some(Harvest { place, ..known })))
    }
}

fn find(catalogue: &Catalogue, source: &Source) -> Result<Option<Harvest>> {
    Ok(catalogue.harvests()?.into_iter().find(|harvest: &Harvest| harvest.source == *source))
}

impl Run<'_> {
    fn stop<T>(&mut self, error: HarvestError) -> Option<T> {
        self.result.error = Some(error.to_string());
        None
    }

    fn session(&self) -> Result<WriteSession> {
        let session = self.library.write_session(TASK)?;
        match find(&session.catalogue, self.source)? == self.stored {
            true => Ok(session),
            false => Err(Refusal::Conflict.because(
                "another command has harvested, undone or forgotten this source meanwhile, so this run ends",
            )),
        }
    }

    fn store(
        &mut self,
        records: Vec<Incoming>,
        harvester: &Harvester,
        report: &mut dyn FnMut(HarvestEvent),
    ) -> Result<()> {
        let mut session = self.session()?;
        let files = [self.name.to_string()];
        let latest = session.catalogue.imports(i64::MAX, 1)?.pop().map(|import| import.number);
        // An undo relies on the order of imports, so only the latest can go on.
        let (open, closed) = match self.current {
            Some(current) if Some(current.number) == latest => (Some(current), None),
            other => (None, other),
        };
        let number =
            open.map_or_else(|| session.catalogue.begin_import(), |open| Ok(open.number))?;
        let mut counts = Counts::default();
        let mut tell = |notice| report(HarvestEvent::Problem(notice));
        session.take_batch(records, number, Duplicates::Merge, &mut counts, &mut tell)?;
        let total = open.map_or(counts, |open| open.counts.plus(counts));
        let (mut import, mut place) = (number, harvester.place.clone());
        match self.stored.as_ref().filter(|_| open.is_none() && !counts.has_changes()) {
            // Runs that find nothing new would soon push every other import out of the history.
            Some(stored) => {
                drop(session);
                (session, import) = (self.session()?, stored.import);
                // Another source may have brought these records. If its import is undone, the next
                // run must fetch them again.
                let has_unchanged = self.result.counts.plus(counts).unchanged > 0;
                if has_unchanged && self.result.imports.is_empty() && self.source.is_open_ended() {
                    place = place.held_at(&self.start);
                }
            }
            None => session.catalogue.update_import(number, &files, total, harvester.is_done)?,
        }
        if let Some(closed) = closed {
            session.catalogue.update_import(closed.number, &files, closed.counts, true)?;
        }
        session.catalogue.set_harvest_place(self.source, import, &place)?;
        self.stored = find(&session.catalogue, self.source)?;
        session.finish()?;
        self.current = (import == number).then_some(Imported { number, counts: total });
        self.result.imports.extend(self.current.filter(|_| open.is_none()).map(|new| new.number));
        self.result.counts = self.result.counts.plus(counts);
        Ok(())
    }
}
