//! Writes every hit of a search, one record in memory at a time.

use std::io::{BufWriter, Write};

use super::{Library, Search, SearchResults};
use crate::error::{Error, Result};
use crate::formats::ExportFormat;
use crate::quantities::Analysis;
use crate::query::Matcher;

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
        out: impl Write,
    ) -> Result<SearchResults> {
        let plan = self.plan(search)?;
        let (query, thesaurus) = (&plan.parsed.query, plan.snapshot.thesaurus());
        let (total, ranked) =
            plan.snapshot.reader.search(plan.selection(), plan.order, usize::MAX)?;
        let shows_terms = format.shows_terms() && !query.tests().is_empty();
        let mut out = BufWriter::new(out);
        format.write_header(&mut out).map_err(Error::Output)?;
        for found in ranked {
            let record = plan.snapshot.catalogue.record(found.version)?;
            let matched = shows_terms.then(|| {
                let analysis = Analysis::new(&record, thesaurus);
                let matcher = Matcher::new(query, &analysis, plan.stated_only)?;
                Some(analysis.terms(thesaurus, |reading| matcher.matches(reading)))
            });
            format
                .write(&mut out, &record, &matched.flatten().unwrap_or_default())
                .map_err(Error::Output)?;
        }
        out.flush().map_err(Error::Output)?;
        plan.results(total)
    }
}
