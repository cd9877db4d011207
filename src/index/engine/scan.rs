//! One search's pass over one segment, and why it may give up.

use std::io;
use std::time::Instant;

use tantivy::TantivyError;

use crate::index::store::segment::Segment;

/// Why a search gave up.
pub(super) enum Stop {
    Engine(TantivyError),
    TooWide(String),
    Late,
}

pub(super) type Searched<T> = Result<T, Stop>;

impl From<TantivyError> for Stop {
    fn from(error: TantivyError) -> Self {
        Self::Engine(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Engine(error.into())
    }
}

/// One search's pass over one segment.
pub(super) struct Scan<'a> {
    pub(super) segment: &'a Segment,
    /// The segment's place in the index.
    pub(super) number: usize,
    pub(super) stated_only: bool,
    pub(super) deadline: Option<Instant>,
}

impl Scan<'_> {
    pub(super) fn check_time(&self) -> Searched<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Stop::Late),
            _ => Ok(()),
        }
    }
}
