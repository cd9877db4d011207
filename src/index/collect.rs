//! Counts the hits and keeps the first of them in the order asked for.
//!
//! Tantivy's own collector reserves memory for the whole limit, and breaks ties by a document's
//! address, which a merge changes.

use std::cmp::Ordering;

use tantivy::collector::{Collector, SegmentCollector};
use tantivy::columnar::Column;
use tantivy::{DocId, Score, SegmentOrdinal, SegmentReader};

use super::columns::{ColumnNames, Columns};
use super::schema::{VERSION, YEAR};
use crate::catalogue::Change;
use crate::query::Test;
use crate::thesaurus::QuantityId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SortKey {
    Relevance,
    Year,
    Quantity(QuantityId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Order {
    pub(crate) key: SortKey,
    pub(crate) descending: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranked {
    /// Smaller comes first; infinite for a record that lacks the value.
    place: f64,
    pub(crate) score: Score,
    pub(crate) version: Change,
}

impl Ranked {
    fn compare(&self, other: &Self) -> Ordering {
        let by_score = other.score.total_cmp(&self.score);
        self.place.total_cmp(&other.place).then(by_score).then(self.version.cmp(&other.version))
    }
}

/// The terms that a record is sorted by.
#[derive(Clone)]
pub(super) struct SortTerms {
    pub(super) columns: ColumnNames,
    /// The query's tests on the quantity. A term that passes one counts before any that does not.
    pub(super) tests: Vec<Test>,
    pub(super) stated_only: bool,
}

#[derive(Clone)]
pub(super) struct FirstHits {
    pub(super) order: Order,
    pub(super) terms: Option<SortTerms>,
    pub(super) limit: usize,
}

pub(super) struct SegmentHits {
    request: FirstHits,
    versions: Column<i64>,
    years: Option<Column<i64>>,
    columns: Option<Columns>,
    total: usize,
    kept: Vec<Ranked>,
    /// The best hit that has been let go; nothing after it can be among the first.
    threshold: Option<Ranked>,
}

impl Collector for FirstHits {
    type Fruit = (usize, Vec<Ranked>);
    type Child = SegmentHits;

    fn for_segment(
        &self,
        _: SegmentOrdinal,
        segment: &SegmentReader,
    ) -> tantivy::Result<SegmentHits> {
        Ok(SegmentHits {
            request: self.clone(),
            versions: segment.fast_fields().i64(VERSION)?,
            years: segment.fast_fields().column_opt(YEAR)?,
            columns: self
                .terms
                .as_ref()
                .map(|terms| terms.columns.open(segment))
                .transpose()?
                .flatten(),
            total: 0,
            kept: Vec::new(),
            threshold: None,
        })
    }

    fn requires_scoring(&self) -> bool {
        true
    }

    fn merge_fruits(&self, segments: Vec<Self::Fruit>) -> tantivy::Result<Self::Fruit> {
        let total = segments.iter().map(|(total, _)| total).sum();
        let mut hits: Vec<_> = segments.into_iter().flat_map(|(_, hits)| hits).collect();
        hits.sort_unstable_by(Ranked::compare);
        hits.truncate(self.limit);
        Ok((total, hits))
    }
}

impl SegmentHits {
    fn place(&self, doc: DocId, score: Score) -> Option<f64> {
        let descending = self.request.order.descending;
        let signed = |value: f64| if descending { -value } else { value };
        match self.request.order.key {
            SortKey::Relevance => Some(signed(score.into())),
            SortKey::Year => Some(signed(self.years.as_ref()?.first(doc)? as f64)),
            SortKey::Quantity(_) => {
                let wanted = self.request.terms.as_ref()?;
                let terms = self
                    .columns
                    .as_ref()?
                    .terms_of(doc)
                    .filter(|term| !(wanted.stated_only && term.implied));
                let places = terms.map(|term| {
                    let fails = !wanted.tests.iter().any(|test| test.accepts(&term));
                    (fails, if descending { -term.high } else { term.low })
                });
                places
                    .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
                    .map(|(_, place)| place)
            }
        }
    }
}

impl SegmentCollector for SegmentHits {
    type Fruit = (usize, Vec<Ranked>);

    fn collect(&mut self, doc: DocId, score: Score) {
        self.total += 1;
        // The order of a sum differs between segments; rounding keeps equal scores equal.
        let score = (score * 1e4).round() / 1e4;
        let place = self.place(doc, score).unwrap_or(f64::INFINITY);
        if self.threshold.is_some_and(|threshold| place > threshold.place) {
            return;
        }
        let version = self.versions.first(doc).unwrap_or_default();
        self.kept.push(Ranked { place, score, version });
        let limit = self.request.limit;
        if self.kept.len() > limit.saturating_mul(2).max(64) {
            self.threshold = Some(*self.kept.select_nth_unstable_by(limit, Ranked::compare).1);
            self.kept.truncate(limit);
        }
    }

    fn harvest(self) -> Self::Fruit {
        (self.total, self.kept)
    }
}
