//! Fetches records from OAI-PMH repositories and from OpenAlex, a page at a time.
//!
//! A `Source` says what to fetch, and a `Place` how far that has come. The library stores each place
//! together with the records that led up to it, so a harvest can stop at any moment.

mod client;
mod dates;
mod harvester;
mod oai;
mod openalex;
mod place;
mod proxy;
mod source;

pub(crate) use client::{Client, Patience};
pub(crate) use dates::Day;
use dates::Moment;
pub(crate) use harvester::Harvester;
pub(crate) use place::{Changes, Place};
pub(crate) use source::{Choice, Source};

use crate::record::Record;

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
    /// The service broke down on the request. That may pass, or the request may be its cause.
    Breakdown,
    /// The service understood the request and will not answer it.
    Refusal,
    Other,
}

impl Fault {
    fn may_pass(self) -> bool {
        matches!(self, Self::Transient | Self::Breakdown)
    }

    fn because(self, cause: impl Into<String>) -> HarvestError {
        HarvestError { kind: self, cause: cause.into() }
    }
}

/// One reply of a service.
#[derive(Default)]
struct Page {
    records: Vec<Result<Record, String>>,
    /// What asks for the next page, if there is one.
    token: Option<String>,
    expires: Option<Moment>,
    total: Option<u64>,
    /// When the most recently changed of the records was changed.
    last_change: Option<Moment>,
    /// The service's own time, if it gives one.
    time: Option<Moment>,
}
