//! One segment, as a search sees it.

use std::io;
use std::sync::OnceLock;
use std::time::Instant;

use tantivy::columnar::{Column, ColumnarReader};
use tantivy::index::SegmentComponent;
use tantivy::schema::Field;
use tantivy::{SegmentReader, TantivyError};

use super::docs::Docs;
use super::ordered::{self, Run};
use super::schema::{Fields, VERSION};
use super::stems::{self, Stems};
use crate::catalogue::Change;

pub(super) struct Segment {
    pub(super) reader: SegmentReader,
    /// One for each quantity, then one for the years.
    pub(super) runs: Vec<Run>,
    pub(super) columns: ColumnarReader,
    stems: Vec<Stems>,
    versions: OnceLock<Column<Change>>,
    alive: OnceLock<Docs>,
}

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

impl Segment {
    /// Its files are opened now, since a merge may remove them.
    pub(super) fn open(reader: &SegmentReader, fields: &Fields) -> tantivy::Result<Self> {
        // Tantivy takes a missing file of positions for an empty one.
        reader.open_read(SegmentComponent::Positions)?;
        Ok(Self {
            runs: ordered::open(reader, fields.quantities.len())?,
            stems: stems::open(reader, &fields.prose)?,
            versions: OnceLock::new(),
            reader: reader.clone(),
            columns: ColumnarReader::open(reader.open_read(SegmentComponent::FastFields)?)?,
            alive: OnceLock::new(),
        })
    }

    pub(super) fn stems(&self, field: Field) -> &Stems {
        self.stems.iter().find(|own| own.field == field).expect("only prose is searched by stem")
    }

    pub(super) fn versions(&self) -> Searched<&Column<Change>> {
        if let Some(column) = self.versions.get() {
            return Ok(column);
        }
        let column = self.reader.fast_fields().i64(VERSION)?;
        Ok(self.versions.get_or_init(|| column))
    }

    pub(super) fn alive(&self) -> &Docs {
        self.alive.get_or_init(|| {
            let mut docs = Docs::all(self.reader.max_doc());
            if let Some(alive) = self.reader.alive_bitset() {
                (0..self.reader.max_doc())
                    .filter(|&doc| alive.is_deleted(doc))
                    .for_each(|doc| docs.remove(doc));
            }
            docs
        })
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
