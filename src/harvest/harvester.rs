//! Walks through the list of what is new in one source, and makes sure that it got the whole list.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashSet;

use super::dates::Moment;
use super::place::OpenList;
use super::source::Service;
use super::{Client, Fault, HarvestError, Page, Place, Source, oai, openalex};
use crate::record::Record;

/// A list is taken to have no end after so many pages in a row with no record, or with none that is
/// new to it. A service may use one token for a whole list, so the tokens show nothing.
const MAX_EMPTY_PAGES: u32 = 1000;
const MAX_REPEATED_PAGES: u32 = 3;

pub(crate) struct Harvester<'a> {
    source: &'a Source,
    /// The place after the last page that was returned.
    pub(crate) place: Place,
    /// The records received from the list, and the number that the service announced.
    pub(crate) progress: (u64, Option<u64>),
    pub(crate) is_done: bool,
    /// Says that records are missing, if the list was too short even when it was read again.
    pub(crate) shortfall: Option<String>,
    /// Whether the list was begun by an earlier run, and whether its token is still that run's.
    is_resumed: bool,
    has_old_token: bool,
    has_lost_token: bool,
    /// A digest of each id that this run has received from the list.
    seen: FxHashSet<u64>,
    digests: RandomState,
    empty_pages: u32,
    repeated_pages: u32,
}

impl<'a> Harvester<'a> {
    pub(crate) fn new(source: &'a Source, place: Place) -> Self {
        let since = place.since(source).map(Moment::day);
        Self {
            source,
            progress: (0, None),
            is_done: place.list.is_none() && since.zip(source.until).is_some_and(|(a, z)| a > z),
            shortfall: None,
            is_resumed: place.list.is_some(),
            has_old_token: place.list.is_some(),
            has_lost_token: false,
            seen: FxHashSet::default(),
            digests: RandomState::new(),
            empty_pages: 0,
            repeated_pages: 0,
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
        let (page, earlier) = self.fetch_or_restart(client)?;
        self.has_old_token = false;
        // The earlier of the two clocks is the safe one, whichever of them is wrong.
        let started = page.time.map_or(asked, |time| time.min(asked));
        let is_first = earlier.is_none();
        let mut list = earlier.unwrap_or_else(|| OpenList::new(started));
        list.received += page.records.len() as u64;
        list.total = list.total.or(page.total);
        // Most tokens hold an offset. A record that is changed moves to the end of the list, and the
        // others move up, so that one of them is skipped. What an earlier run received is not known.
        list.may_have_shifted |=
            self.has_repeats(&page) || self.is_resumed && page.last_change >= Some(list.started);
        let is_circling = self.repeated_pages >= MAX_REPEATED_PAGES;
        let is_complete = list.total.is_some_and(|total| self.seen.len() as u64 >= total);
        if is_circling && !is_complete {
            return Err(Fault::Other.because("the service sends the same records again and again"));
        } else if self.empty_pages > MAX_EMPTY_PAGES {
            return Err(Fault::Other
                .because(format!("the service sent {MAX_EMPTY_PAGES} empty pages in a row")));
        }
        self.progress = (list.received, list.total);
        match page.token.filter(|_| !is_circling) {
            Some(token) => {
                self.place.list = Some(OpenList { token, expires: page.expires, ..list })
            }
            None => self.end(&list, page.records.is_empty() && !is_first),
        }
        Ok(Some(page.records))
    }

    /// Returns the next page, and the list that it continues. That is `None` if the token has
    /// expired, which may start the list again only once in a run.
    fn fetch_or_restart(
        &mut self,
        client: &mut Client,
    ) -> Result<(Page, Option<OpenList>), HarvestError> {
        let Some(list) = self.place.list.clone() else {
            return Ok((self.fetch(client, None)?, None));
        };
        let cause = if self.has_old_token && list.expires.is_some_and(|time| time < Moment::now()) {
            "the place in it has expired".to_owned()
        } else {
            match self.fetch(client, Some(&list.token)) {
                Err(error)
                    if error.kind == Fault::Refusal && !self.has_lost_token
                        || error.kind == Fault::Breakdown && self.has_old_token =>
                {
                    error.to_string()
                }
                // Some services answer a token that they have forgotten with an empty list.
                Ok(Page { records, token: None, .. })
                    if records.is_empty()
                        && self.has_old_token
                        && list.total.is_none_or(|total| list.received < total) =>
                {
                    "the service no longer has the rest of it".to_owned()
                }
                page => return Ok((page?, Some(list))),
            }
        };
        self.has_lost_token = true;
        self.restart(&cause);
        Ok((self.fetch(client, None)?, None))
    }

    fn restart(&mut self, cause: &str) {
        tracing::warn!("{}: the list starts again, since {cause}", self.source);
        (self.is_resumed, self.repeated_pages) = (false, 0);
        self.seen.clear();
    }

    fn fetch(&self, client: &mut Client, token: Option<&str>) -> Result<Page, HarvestError> {
        let Self { source, place, .. } = self;
        match &source.service {
            Service::Arxiv { set } => {
                oai::Repository::arxiv(set).page(client, source, place, token)
            }
            Service::Oai { url, set, prefix } => {
                oai::Repository::at(url, set, prefix).page(client, source, place, token)
            }
            Service::OpenAlex { parameters } => {
                openalex::page(client, parameters, source, place, token)
            }
        }
    }

    /// Notes the ids of a page, and returns whether an earlier page had any of them.
    fn has_repeats(&mut self, page: &Page) -> bool {
        let ids = page.records.iter().flatten().filter_map(|record| record.id.as_ref());
        let digests: Vec<_> = ids.map(|id| self.digests.hash_one(id)).collect();
        let repeats = digests.iter().filter(|digest| self.seen.contains(digest)).count();
        if digests.is_empty() {
            self.empty_pages += 1;
        } else {
            self.empty_pages = 0;
            self.repeated_pages =
                if repeats == digests.len() { self.repeated_pages + 1 } else { 0 };
        }
        self.seen.extend(digests);
        repeats > 0
    }

    /// A list that may lack records is read a second time. It is not read a third time, because
    /// some services always count wrongly or always repeat records.
    fn end(&mut self, list: &OpenList, has_empty_last_page: bool) {
        let OpenList { received, total, .. } = *list;
        let shortfall = total.filter(|&total| received < total);
        let shortfall = shortfall
            .map(|total| format!("{total} records were announced, but {received} were sent"));
        let doubt = match &shortfall {
            Some(shortfall) => Some(shortfall.as_str()),
            None if list.may_have_shifted => Some("it changed while it was being read"),
            None => (has_empty_last_page && total.is_none()).then_some("it may have ended early"),
        };
        self.place.list = None;
        match doubt.filter(|_| !self.place.is_rereading) {
            Some(cause) => {
                self.place.is_rereading = true;
                self.restart(cause);
            }
            None => {
                (self.place.complete_to, self.place.is_rereading) = (Some(list.started), false);
                (self.is_done, self.shortfall) = (true, shortfall);
            }
        }
    }
}
