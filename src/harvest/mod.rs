//! Fetches records from OAI-PMH repositories and from OpenAlex, a page at a time.
//!
//! A `Source` says what to fetch, and a `Place` how far that has come. The library stores each place
//! together with the records that led up to it, so a harvest can stop at any moment.

mod client;
mod dates;
mod oai;
mod openalex;
mod place;
mod source;

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashSet;

pub(crate) use client::{Client, Patience};
pub(crate) use dates::Day;
use dates::Moment;
use place::OpenList;
pub(crate) use place::{Changes, Place};
use source::Service;
pub(crate) use source::{Choice, Source};

use crate::record::Record;

/// A list that has this many pages in a row without a record is taken to have no end.
const MAX_EMPTY_PAGES: u32 = 1000;

/// Why a source could not be harvested to its end. The text holds no key.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct HarvestError {
    kind: Fault,
    cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// The same request may succeed in a moment.
    Transient,
    /// The service understood the request and will not answer it.
    Refusal,
    Other,
}

impl Fault {
    fn because(self, cause: impl Into<String>) -> HarvestError {
        HarvestError { kind: self, cause: cause.into() }
    }
}

/// One reply of a service.
struct Page {
    records: Vec<Result<Record, String>>,
    /// What asks for the next page, if there is one.
    token: Option<String>,
    total: Option<u64>,
    /// The service's own time, if it gives one.
    time: Option<Moment>,
}

/// Walks through the list of what is new in one source.
pub(crate) struct Harvester<'a> {
    source: &'a Source,
    /// The place after the last page that was returned.
    pub(crate) place: Place,
    /// The records received from the list, and the number that the service expects to send.
    pub(crate) progress: (u64, Option<u64>),
    is_done: bool,
    /// Whether the token comes from an earlier run.
    is_resuming: bool,
    has_restarted: bool,
    /// A digest of each page of the list, to notice a service that goes round in a circle.
    seen: FxHashSet<u64>,
    digests: RandomState,
    empty_pages: u32,
}

impl<'a> Harvester<'a> {
    pub(crate) fn new(source: &'a Source, place: Place) -> Self {
        let since = place.since(source).map(Moment::day);
        Self {
            source,
            progress: (0, None),
            is_done: place.list.is_none() && since.zip(source.until).is_some_and(|(a, z)| a > z),
            is_resuming: place.list.is_some(),
            has_restarted: false,
            seen: FxHashSet::default(),
            digests: RandomState::new(),
            empty_pages: 0,
            place,
        }
    }

    /// Returns the records of the next page, or `None` after the last.
    pub(crate) fn next_page(
        &mut self,
        client: &mut Client,
    ) -> Result<Option<Vec<Result<Record, String>>>, HarvestError> {
        if self.is_done {
            return Ok(None);
        }
        let asked = Moment::now();
        let mut list = self.place.list.clone();
        let mut fetched = self.fetch(client, list.as_ref());
        if let Some(cause) = self.expiry(&fetched) {
            tracing::warn!("{}: the list starts again, since {cause}", self.source);
            (list, self.has_restarted) = (None, true);
            self.seen.clear();
            fetched = self.fetch(client, None);
        }
        let page = fetched?;
        self.check_for_progress(&page)?;
        self.is_resuming = false;
        // The earlier of the two clocks is the safe one, whichever of them is wrong.
        let started = page.time.map_or(asked, |time| time.min(asked));
        let (started, received, total) =
            list.map_or((started, 0, None), |list| (list.started, list.received, list.total));
        let (received, total) = (received + page.records.len() as u64, page.total.or(total));
        self.progress = (received, total);
        self.place.list = page.token.map(|token| OpenList { started, token, received, total });
        if self.place.list.is_none() {
            (self.place.complete_to, self.is_done) = (Some(started), true);
            if let Some(total) = total.filter(|&total| received < total) {
                tracing::warn!(
                    "{}: {total} records were announced, but {received} were sent",
                    self.source
                );
            }
        }
        Ok(Some(page.records))
    }

    fn fetch(&self, client: &mut Client, list: Option<&OpenList>) -> Result<Page, HarvestError> {
        let token = list.map(|list| list.token.as_str());
        match &self.source.service {
            Service::Arxiv { set } => {
                oai::Repository::arxiv(set).page(client, self.source, &self.place, token)
            }
            Service::Oai { url, set, prefix } => {
                oai::Repository::at(url, set, prefix).page(client, self.source, &self.place, token)
            }
            Service::OpenAlex { parameters } => {
                openalex::page(client, parameters, self.source, &self.place, token)
            }
        }
    }

    /// Says why the token seems to have expired, if it does. A list starts again only once in a run.
    fn expiry(&self, fetched: &Result<Page, HarvestError>) -> Option<String> {
        let list = self.place.list.as_ref().filter(|_| !self.has_restarted)?;
        match fetched {
            Err(error) => (error.kind == Fault::Refusal).then(|| error.to_string()),
            // Some services answer a token that they have forgotten with an empty list.
            Ok(page) => (self.is_resuming
                && page.records.is_empty()
                && page.token.is_none()
                && list.total.is_none_or(|total| list.received < total))
            .then(|| "the service no longer has the rest of it".to_owned()),
        }
    }

    /// A service may use one token for a whole list, so only the same page twice is a circle.
    fn check_for_progress(&mut self, page: &Page) -> Result<(), HarvestError> {
        let ids = page.records.iter().map(|found| found.as_ref().map(Record::id));
        let digest = self.digests.hash_one((&page.token, ids.collect::<Vec<_>>()));
        self.empty_pages = if page.records.is_empty() { self.empty_pages + 1 } else { 0 };
        if !page.records.is_empty() && !self.seen.insert(digest) {
            Err(Fault::Other
                .because("the service sent the same page twice, so its list has no end"))
        } else if self.empty_pages > MAX_EMPTY_PAGES {
            Err(Fault::Other
                .because(format!("the service sent {MAX_EMPTY_PAGES} empty pages in a row")))
        } else {
            Ok(())
        }
    }
}
