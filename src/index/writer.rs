//! Turns records into documents, and commits them with the catalogue's change number.

use tantivy::{IndexWriter, TantivyDocument, Term};

use super::schema::Fields;
use super::{FORMAT, SearchIndex, Stamp, columns, material_query};
use crate::catalogue::Change;
use crate::error::{Error, Result};
use crate::quantities::Analysis;
use crate::record::TextField;

/// Shared by the indexing threads, so memory does not grow with the number of cores.
const MEMORY_BUDGET: usize = 300 << 20;

pub(crate) struct Document(TantivyDocument);

impl Document {
    pub(super) fn new(analysis: &Analysis, fields: &Fields) -> Self {
        let mut document = TantivyDocument::new();
        for field in TextField::all() {
            let own = fields.text(field);
            for value in analysis.field_values(field) {
                for target in std::iter::once(own.as_written).chain(own.stems) {
                    document.add_text(target, &value);
                }
            }
        }
        if let Some(year) = analysis.record.year {
            document.add_i64(fields.year, year.into());
        }
        let materials = analysis.materials();
        materials
            .codes()
            .flat_map(material_query::words)
            .for_each(|word| document.add_text(fields.materials, word));
        materials
            .elements()
            .into_iter()
            .for_each(|symbol| document.add_text(fields.elements, symbol));
        for reading in analysis.readings() {
            let (own, term) = (fields.quantities[reading.quantity.0], &reading.interval);
            document.add_f64(own.low, term.low);
            document.add_f64(own.high, term.high);
            document.add_u64(own.marks, columns::marks(term));
        }
        Self(document)
    }
}

pub(crate) struct Writer {
    pub(crate) index: SearchIndex,
    pub(super) inner: IndexWriter,
}

impl SearchIndex {
    pub(crate) fn writer(&self) -> Result<Writer> {
        let inner = self.index.writer(MEMORY_BUDGET).map_err(Error::index(&self.folder))?;
        Ok(Writer { index: self.clone(), inner })
    }
}

impl Writer {
    pub(crate) fn add(&self, version: Change, Document(mut document): Document) -> Result<()> {
        document.add_i64(self.index.fields.version, version);
        self.inner.add_document(document).map(drop).map_err(Error::index(&self.index.folder))
    }

    pub(crate) fn remove(&self, version: Change) {
        self.inner.delete_term(Term::from_field_i64(self.index.fields.version, version));
    }

    /// Shows searches all that was written, as the catalogue's state at `change`.
    pub(crate) fn commit(&mut self, change: Change) -> Result<()> {
        let folder = &self.index.folder;
        let stamp = Stamp { format: FORMAT, library: self.index.library.clone(), change };
        let mut commit = self.inner.prepare_commit().map_err(Error::index(folder))?;
        commit.set_payload(&serde_json::to_string(&stamp).map_err(Error::index(folder))?);
        commit.commit().map(drop).map_err(Error::index(folder))
    }

    /// Waits for the merges under way.
    pub(crate) fn finish(self) -> Result<()> {
        self.inner.wait_merging_threads().map_err(Error::index(&self.index.folder))
    }
}
