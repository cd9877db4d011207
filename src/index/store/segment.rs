//! One segment, as a search sees it.

use std::sync::OnceLock;

use tantivy::SegmentReader;
use tantivy::columnar::{Column, ColumnarReader};
use tantivy::index::SegmentComponent;
use tantivy::schema::Field;

use super::links::Links;
use super::schema::{Fields, VERSION};
use super::sorted_values;
use super::sorted_values::Runs;
use super::stems::{self, Stems};
use super::term_table::TermTable;
use crate::catalogue::Change;
use crate::index::doc_set::DocSet;

pub(in crate::index) struct Segment {
    pub(in crate::index) reader: SegmentReader,
    pub(in crate::index) sorted_values: Runs,
    pub(in crate::index) columns: ColumnarReader,
    pub(in crate::index) links: Links,
    stems: Vec<Stems>,
    term_table: OnceLock<Option<TermTable>>,
    versions: OnceLock<Column<Change>>,
    alive: OnceLock<DocSet>,
}

impl Segment {
    /// Its files are opened now, since a merge may remove them.
    pub(in crate::index) fn open(reader: &SegmentReader, fields: &Fields) -> tantivy::Result<Self> {
        // Tantivy takes a missing file of positions for an empty one.
        reader.open_read(SegmentComponent::Positions)?;
        Ok(Self {
            sorted_values: sorted_values::open(reader, fields.quantities.len())?,
            links: Links::open(reader)?,
            term_table: OnceLock::new(),
            stems: stems::open(reader, &fields.prose)?,
            versions: OnceLock::new(),
            reader: reader.clone(),
            columns: ColumnarReader::open(reader.open_read(SegmentComponent::FastFields)?)?,
            alive: OnceLock::new(),
        })
    }

    pub(in crate::index) fn stems(&self, field: Field) -> &Stems {
        self.stems
            .iter()
            .find(|stems| stems.field == field)
            .expect("only prose is searched by stem")
    }

    /// `None` if the segment has no terms.
    pub(in crate::index) fn term_table(&self) -> tantivy::Result<Option<&TermTable>> {
        if let Some(table) = self.term_table.get() {
            return Ok(table.as_ref());
        }
        let table = TermTable::open(&self.columns)?;
        Ok(self.term_table.get_or_init(|| table).as_ref())
    }

    pub(in crate::index) fn versions(&self) -> tantivy::Result<&Column<Change>> {
        if let Some(column) = self.versions.get() {
            return Ok(column);
        }
        let column = self.reader.fast_fields().i64(VERSION)?;
        Ok(self.versions.get_or_init(|| column))
    }

    pub(in crate::index) fn alive(&self) -> &DocSet {
        self.alive.get_or_init(|| {
            let mut docs = DocSet::all(self.reader.max_doc());
            if let Some(alive) = self.reader.alive_bitset() {
                (0..self.reader.max_doc())
                    .filter(|&doc| alive.is_deleted(doc))
                    .for_each(|doc| docs.remove(doc));
            }
            docs
        })
    }
}
