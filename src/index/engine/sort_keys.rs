//! The number by which each hit is sorted.

use tantivy::Score;

use super::scan::{Scan, ScanResult};
use super::terms::{TermClause, ValueFilter};
use crate::index::doc_set::DocSet;
use crate::index::store::columns::ColumnNames;
use crate::index::store::term_table::{QuantityCode, Row};
use crate::index::{Order, SearchIndex, SortKey};
use crate::pipeline::values::Interval;
use crate::query::{Measured, Query, Test};

pub(super) struct SortKeys<'a> {
    descending: bool,
    source: Source<'a>,
}

enum Source<'a> {
    Score,
    Year,
    Terms {
        measured: &'a Measured,
        /// Accepts the terms that have a value of it.
        filter: ValueFilter,
        /// The query's clauses on values, and their conditions.
        asked: Vec<TermClause>,
    },
}

impl<'a> SortKeys<'a> {
    pub(super) fn new(order: &'a Order, query: &Query, index: &SearchIndex) -> Self {
        let source = match &order.key {
            SortKey::Relevance => Source::Score,
            SortKey::Year => Source::Year,
            SortKey::Value(measured) => {
                let clauses = query.value_clauses();
                let conditions = clauses.iter().flat_map(|clause| clause.conditions());
                let asked = conditions.flat_map(Query::value_clauses).chain(clauses.clone());
                Source::Terms {
                    measured,
                    filter: ValueFilter::new(&measured.clause(Test::Exists, &index.thesaurus)),
                    asked: asked.map(|clause| TermClause::new(clause, &index.thesaurus)).collect(),
                }
            }
        };
        Self { descending: order.descending, source }
    }

    /// The key of each hit. A smaller one comes first, and a hit that has none gets infinity.
    pub(super) fn of(&self, scan: &Scan, hits: &DocSet, scores: &[Score]) -> ScanResult<Vec<f64>> {
        let key = |term: Interval| if self.descending { -term.high } else { term.low };
        Ok(match &self.source {
            Source::Score => {
                let sign = if self.descending { -1.0 } else { 1.0 };
                scores.iter().map(|&score| sign * f64::from(score)).collect()
            }
            Source::Year => {
                let years = ColumnNames::of("year").open(&scan.segment.columns)?;
                let year = |doc| years.as_ref()?.terms_of(doc).next();
                hits.iter().map(|doc| year(doc).map_or(f64::INFINITY, key)).collect()
            }
            Source::Terms { measured, filter, asked } => {
                let table = scan.segment.term_table()?;
                let codes: Vec<_> =
                    measured.quantities().map(|id| (QuantityCode::of(id), id)).collect();
                let ranked_key = |row: Row| {
                    let &(_, quantity) = codes.iter().find(|(code, _)| *code == row.quantity())?;
                    filter.accepts(scan, row).then_some(())?;
                    let is_property = measured.property().is_some();
                    let value = if is_property { row.signed_interval() } else { row.interval() };
                    let fails = !asked.iter().any(|clause| clause.accepts(scan, row));
                    Some((fails, key(measured.converted(quantity, value)?)))
                };
                let first = |doc| {
                    let keys = table?.terms_of(doc).filter_map(ranked_key);
                    keys.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
                };
                hits.iter().map(|doc| first(doc).map_or(f64::INFINITY, |(_, key)| key)).collect()
            }
        })
    }
}
