//! Keeps the first hits in the order asked for.
//!
//! A tie goes to the older record. A document's address cannot break it, since a merge changes that.

use std::cmp::Ordering;

use tantivy::Score;

use super::scan::{Scan, ScanResult};
use super::sort_keys::SortKeys;
use crate::catalogue::Change;
use crate::index::RankedHit;
use crate::index::doc_set::DocSet;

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

pub(super) struct TopCollector<'a> {
    keys: SortKeys<'a>,
    limit: usize,
    kept: Vec<Candidate>,
    /// The best hit that has been dropped. No hit that ranks below it can be among the first.
    threshold: Option<Candidate>,
}

impl<'a> TopCollector<'a> {
    pub(super) fn new(keys: SortKeys<'a>, limit: usize) -> Self {
        Self { keys, limit, kept: Vec::new(), threshold: None }
    }

    pub(super) fn add(&mut self, scan: &Scan, hits: &DocSet, scores: Vec<Score>) -> ScanResult<()> {
        let (versions, keys) = (scan.segment.versions()?, self.keys.of(scan, hits, &scores)?);
        for (doc, (score, sort_key)) in hits.iter().zip(scores.into_iter().zip(keys)) {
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
