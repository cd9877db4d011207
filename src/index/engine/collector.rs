//! Keeps the first hits in the order asked for.
//!
//! A tie goes to the older record. A document's address cannot break it, since a merge changes that.

use std::cmp::Ordering;

use tantivy::Score;

use super::scan::{Scan, ScanResult};
use crate::catalogue::Change;
use crate::index::RankedHit;
use crate::index::doc_set::DocSet;
use crate::index::store::columns::ColumnNames;
use crate::pipeline::values::Interval;
use crate::query::Test;

#[derive(Clone, Copy, Debug)]
struct Candidate {
    /// Smaller comes first; infinite for a record that lacks the value.
    sort_key: f64,
    score: Score,
    version: Change,
}

impl Candidate {
    fn compare(&self, other: &Self) -> Ordering {
        let by_score = other.score.total_cmp(&self.score);
        self.sort_key
            .total_cmp(&other.sort_key)
            .then(by_score)
            .then(self.version.cmp(&other.version))
    }
}

pub(super) struct TopCollector {
    descending: bool,
    /// The columns to sort by, and the query's tests on their quantity. `None` to sort by score.
    terms: Option<(ColumnNames, Vec<Test>)>,
    limit: usize,
    kept: Vec<Candidate>,
    /// The best hit that has been dropped. No hit that ranks below it can be among the first.
    threshold: Option<Candidate>,
}

impl TopCollector {
    pub(super) fn new(
        descending: bool,
        terms: Option<(ColumnNames, Vec<Test>)>,
        limit: usize,
    ) -> Self {
        Self { descending, terms, limit, kept: Vec::new(), threshold: None }
    }

    /// If any of the terms pass one of `tests`, the key comes from those.
    fn sort_key(&self, terms: impl Iterator<Item = Interval>, tests: &[Test]) -> f64 {
        let keys = terms.map(|term| {
            let fails = !tests.iter().any(|test| test.accepts(&term));
            (fails, if self.descending { -term.high } else { term.low })
        });
        keys.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map_or(f64::INFINITY, |(_, sort_key)| sort_key)
    }

    pub(super) fn add(&mut self, scan: &Scan, hits: &DocSet, scores: Vec<Score>) -> ScanResult<()> {
        let versions = scan.segment.versions()?;
        let columns = self
            .terms
            .as_ref()
            .map(|(names, _)| names.open(&scan.segment.columns))
            .transpose()?
            .flatten();
        for (doc, score) in hits.iter().zip(scores) {
            let sort_key = match (&self.terms, &columns) {
                (None, _) => f64::from(if self.descending { -score } else { score }),
                (Some(_), None) => f64::INFINITY,
                (Some((_, tests)), Some(columns)) => self.sort_key(
                    columns.terms_of(doc).filter(|term| !(scan.stated_only && term.implied)),
                    tests,
                ),
            };
            if self.threshold.is_some_and(|threshold| sort_key > threshold.sort_key) {
                continue;
            }
            let hit =
                Candidate { sort_key, score, version: versions.first(doc).unwrap_or_default() };
            if self.threshold.is_none_or(|threshold| hit.compare(&threshold).is_lt()) {
                self.kept.push(hit);
            }
            if self.kept.len() > self.limit.saturating_mul(2).max(64) {
                self.threshold =
                    Some(*self.kept.select_nth_unstable_by(self.limit, Candidate::compare).1);
                self.kept.truncate(self.limit);
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Vec<RankedHit> {
        self.kept.sort_unstable_by(Candidate::compare);
        self.kept.truncate(self.limit);
        self.kept
            .into_iter()
            .map(|Candidate { score, version, .. }| RankedHit { score, version })
            .collect()
    }
}
