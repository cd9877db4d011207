//! Turns records into documents, and commits them with the catalogue's change number.

use tantivy::indexer::LogMergePolicy;
use tantivy::{IndexWriter, TantivyDocument, Term};

use super::schema::Fields;
use super::{FORMAT, SearchIndex, Stamp, columns};
use crate::catalogue::Change;
use crate::disk::scratch;
use crate::error::{Error, Result};
use crate::pipeline::materials::Code;
use crate::pipeline::values::Reading;
use crate::pipeline::{Analysis, Member};
use crate::query::title_key;
use crate::record::{IMPORTED, TextField};
use crate::text;

/// Shared by the indexing threads, so memory does not grow with the number of cores.
const MEMORY_BUDGET: usize = 400 << 20;

/// A segment with more records is left alone, so a merge's time and memory do not grow with the library.
const MAX_DOCS_TO_MERGE: usize = 100_000;

/// In bytes. A longer value is searched, but never offered as a facet.
const MAX_FACET_LENGTH: usize = 200;

pub(crate) struct Document(TantivyDocument);

impl Document {
    pub(super) fn new(analysis: &Analysis, fields: &Fields) -> Self {
        let mut document = TantivyDocument::new();
        for field in TextField::all() {
            let indexed = fields.text(field);
            analysis.field_values(field).iter().for_each(|value| document.add_text(indexed, value));
            if let Some(people) = fields.people(field) {
                field.people(analysis.record).iter().for_each(|key| document.add_text(people, key));
            }
        }
        let title = analysis.passages.iter().find(|passage| passage.member == Member::Title);
        if let Some(key) = title.and_then(|title| title_key(title.plain.text())) {
            document.add_u64(fields.whole_title, key);
        }

        let materials = analysis.materials();
        materials
            .codes()
            .flat_map(material_words)
            .for_each(|word| document.add_text(fields.materials, word));
        materials
            .elements()
            .into_iter()
            .for_each(|symbol| document.add_text(fields.elements, symbol));
        let record = analysis.record;
        let subjects = record.subjects.iter().map(|subject| text::readable(subject)).collect();
        let origins = if record.origin.is_empty() {
            vec![IMPORTED.to_owned()]
        } else {
            record.origin.clone()
        };
        for (field, values) in
            fields.facets.into_iter().zip([materials.substances(), subjects, origins])
        {
            values
                .iter()
                .filter(|value| value.len() <= MAX_FACET_LENGTH)
                .for_each(|value| document.add_text(field, value));
        }
        let terms = analysis.readings().map(|Reading { quantity, interval, .. }| {
            (fields.place(*quantity), *interval, columns::marks_with_dimension(interval, *quantity))
        });
        let year = record
            .year
            .map(|year| (fields.year_place(), columns::term(year.into(), year.into(), 0), 0));
        for (place, term, marks) in terms.chain(year) {
            let quantity = fields.quantities[place];
            document.add_f64(quantity.low, term.low);
            document.add_f64(quantity.high, term.high);
            document.add_u64(quantity.marks, marks);
        }
        fields.terms.add_rows(&mut document, analysis);
        Self(document)
    }
}

/// The word "key␀code" for each of a code's substances and types.
fn material_words(code: &Code) -> impl Iterator<Item = String> {
    let written = code.to_string();
    code.keys().into_iter().map(move |key| format!("{key}\0{written}"))
}

pub(crate) struct Writer {
    pub(crate) index: SearchIndex,
    pub(in crate::index) inner: IndexWriter,
}

impl SearchIndex {
    pub(crate) fn writer(&self) -> Result<Writer> {
        let inner = self.index.writer(MEMORY_BUDGET).map_err(Error::index(&self.folder))?;
        // A commit that was cut short leaves files under names that the next would take.
        inner.garbage_collect_files().wait().map_err(Error::index(&self.folder))?;
        scratch::remove_leftovers(&self.folder);
        let mut policy = LogMergePolicy::default();
        policy.set_max_docs_before_merge(MAX_DOCS_TO_MERGE);
        inner.set_merge_policy(Box::new(policy));
        Ok(Writer { index: self.clone(), inner })
    }
}

impl Writer {
    pub(crate) fn add(&self, version: Change, Document(mut document): Document) -> Result<()> {
        document.add_i64(self.index.fields.version, version);
        // This fails only after an indexing thread has stopped, and Tantivy does not say why.
        let cause = "its files could not be written, perhaps because the disk is full";
        self.inner
            .add_document(document)
            .map(drop)
            .map_err(|_| Error::index(&self.index.folder)(cause))
    }

    pub(crate) fn remove(&self, version: Change) {
        self.inner.delete_term(Term::from_field_i64(self.index.fields.version, version));
    }

    /// Makes all that was written searchable, as the catalogue's state at `change`. The segments
    /// are flushed while `commit_catalogue` runs, and committed only if it succeeds.
    pub(crate) fn commit(
        &mut self,
        change: Change,
        commit_catalogue: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let folder = &self.index.folder;
        let stamp = Stamp { format: FORMAT, library: self.index.library.clone(), change };
        let (done, commit) = std::thread::scope(|scope| {
            let writing = scope.spawn(|| self.inner.prepare_commit());
            (
                commit_catalogue(),
                writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        let mut commit = done.and(commit.map_err(Error::index(folder)))?;
        commit.set_payload(&serde_json::to_string(&stamp).map_err(Error::index(folder))?);
        commit.commit().map(drop).map_err(Error::index(folder))
    }

    /// Waits for the merges under way.
    pub(crate) fn finish(self) -> Result<()> {
        self.inner.wait_merging_threads().map_err(Error::index(&self.index.folder))
    }
}
