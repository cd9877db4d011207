//! One search's pass over one segment, and why it may give up.

use std::io;
use std::time::Instant;

use tantivy::TantivyError;

use crate::index::store::segment::Segment;

/// Why a search gave up.
pub(super) enum ScanError {
    Tantivy(TantivyError),
    TooWide(String),
    TimedOut,
}

pub(super) type ScanResult<T> = Result<T, ScanError>;

impl From<TantivyError> for ScanError {
    fn from(error: TantivyError) -> Self {
        Self::Tantivy(error)
    }
}

impl From<io::Error> for ScanError {
    fn from(error: io::Error) -> Self {
        Self::Tantivy(error.into())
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
    pub(super) fn check_deadline(&self) -> ScanResult<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(ScanError::TimedOut),
            _ => Ok(()),
        }
    }
}
