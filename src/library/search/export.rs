//! Writes every hit of a search, one record in memory at a time.

use std::io::{BufWriter, Write};

use super::PreparedSearch;
use crate::error::{Error, Result};
use crate::formats::{Entry, ExportFormat, Layout, Report, Source};
use crate::index::RankedHit;
use crate::library::{Library, Search, SearchResults};
use crate::pipeline::values::Reading;
use crate::pipeline::{Analysis, UnitChoice};
use crate::query::Matcher;
use crate::thesaurus::{QuantityId, Thesaurus};

/// A search that is ready to be written.
pub(crate) struct Export<'a> {
    search: Search,
    source: Source,
    pub(super) prepared: PreparedSearch<'a>,
    /// Every hit, in order.
    pub(super) ranked: Vec<RankedHit>,
    /// Whether the search found nothing, and the results should say why.
    pub(super) explains_none: bool,
}

impl Library {
    /// Writes every hit to `out`, in the search's order; its limit and offset do not apply.
    ///
    /// The results have the count and the notes, but no hits.
    ///
    /// # Errors
    ///
    /// [`Error::Query`] before anything is written, and [`Error::Output`] if `out` fails.
    pub fn export(
        &self,
        search: &Search,
        format: ExportFormat,
        mut out: impl Write,
    ) -> Result<SearchResults> {
        self.prepare_export(search)?.write(&Layout::Records(format), &mut out)
    }

    pub(crate) fn prepare_export(&self, search: &Search) -> Result<Export<'_>> {
        let prepared = self.prepare(search)?;
        let source = Source {
            library: prepared.snapshot.state.library.clone(),
            title: prepared.parsed.written.clone(),
        };
        let ranked =
            prepared.snapshot.searcher.all_hits(prepared.selection(), &prepared.ranked_order()?)?;
        Ok(Export {
            search: search.clone(),
            source,
            prepared,
            explains_none: ranked.is_empty(),
            ranked,
        })
    }
}

impl Export<'_> {
    pub(crate) fn titled(mut self, title: &str) -> Self {
        title.clone_into(&mut self.source.title);
        self
    }

    pub(crate) fn hits(&self) -> usize {
        self.ranked.len()
    }

    pub(crate) fn skip(mut self, count: usize) -> Self {
        self.ranked.drain(..count.min(self.ranked.len()));
        self
    }

    pub(crate) fn first(mut self, most: usize) -> Self {
        self.ranked.truncate(most);
        self
    }

    pub(crate) fn thesaurus(&self) -> &Thesaurus {
        self.prepared.snapshot.thesaurus()
    }

    /// The units that the user chose, including those from SET UNIT.
    pub(crate) fn units(&self) -> &[UnitChoice] {
        &self.prepared.units
    }

    /// The quantities that the query asks for. It is empty if a matching term may have any, as with
    /// `has:band_gap`.
    pub(crate) fn quantities(&self) -> Vec<QuantityId> {
        let query = &self.prepared.parsed.query;
        if query.value_clauses().iter().any(|clause| clause.tests().is_empty()) {
            return Vec::new();
        }
        query.tests().into_iter().map(|(quantity, _)| quantity).collect()
    }

    pub(crate) fn write(&self, layout: &Layout, out: &mut dyn Write) -> Result<SearchResults> {
        let (prepared, thesaurus) = (&self.prepared, self.thesaurus());
        let asks_for_values = !prepared.parsed.query.value_clauses().is_empty();
        let mut out = BufWriter::new(out);
        let mut writer = layout.writer(&self.source, &mut out).map_err(Error::Output)?;
        for found in &self.ranked {
            let record = prepared.snapshot.catalogue.record(found.version)?;
            let mut analysis = Analysis::new(&record, thesaurus);
            if prepared.stated_only {
                analysis.drop_implied();
            }
            let matcher = (asks_for_values && layout.shows_matches())
                .then(|| Matcher::new(&prepared.parsed.query, &analysis, prepared.stated_only));
            let matches = |reading: &Reading| {
                matcher.iter().flatten().any(|matcher| matcher.matches(reading))
            };
            let entry = Entry::new(&analysis, thesaurus, asks_for_values.then_some(&matches));
            writer.write(&entry).map_err(Error::Output)?;
        }
        let results = prepared.results(self.ranked.len(), self.explains_none)?;
        writer.finish(&self.report(&results)).map_err(Error::Output)?;
        drop(writer);
        out.flush().map_err(Error::Output)?;
        Ok(results)
    }

    fn report(&self, results: &SearchResults) -> Report {
        let mut report = Report::new(results.total);
        report.add("Query", &self.prepared.parsed.written);
        report.add("Dialect", results.dialect.name());
        report.add("Read as", &results.query);
        report.add("Order", &self.search.sort);
        report
            .add("Implied terms", if self.prepared.stated_only { "left out" } else { "included" });
        results.notes.iter().for_each(|note| report.add("Note", note));
        report
    }
}
