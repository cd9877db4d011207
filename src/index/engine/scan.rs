//! One search's pass over one segment, and why it may give up.

use std::cell::Cell;
use std::io;
use std::time::Instant;

use tantivy::TantivyError;

use crate::index::Selection;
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
    deadline: Option<Instant>,
    /// Whether an implied term has passed a test. If none has, ranking need not look for them.
    has_met_implied: Cell<bool>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(segment: &'a Segment, number: usize, selection: Selection) -> Self {
        let Selection { stated_only, deadline, .. } = selection;
        Self { segment, number, stated_only, deadline, has_met_implied: Cell::new(false) }
    }

    /// The same pass, but without implied terms.
    pub(super) fn of_stated_terms(&self) -> Self {
        Self { stated_only: true, has_met_implied: Cell::new(false), ..*self }
    }

    pub(super) fn note_implied(&self, has_passed: bool) {
        self.has_met_implied.set(self.has_met_implied.get() | has_passed);
    }

    pub(super) fn has_met_implied(&self) -> bool {
        self.has_met_implied.get()
    }

    pub(super) fn check_deadline(&self) -> ScanResult<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(ScanError::TimedOut),
            _ => Ok(()),
        }
    }
}
