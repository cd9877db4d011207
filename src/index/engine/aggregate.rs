//! Counts a search's hits by quantity, year, facet and range of values.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tantivy::DocId;

use super::scan::Scan;
use super::search::EmbeddedSearcher;
use crate::error::Result;
use crate::index::doc_set::DocSet;
use crate::index::searcher::{Distribution, Facet, HitSet, PropertyCount, Selection, Summary};
use crate::index::store::sorted_values::Run;
use crate::pipeline::values::Interval;
use crate::query::{Measured, Property, Query, Test};
use crate::thesaurus::QuantityId;

pub(super) struct MatchedDocs<'a> {
    pub(super) searcher: &'a EmbeddedSearcher,
    /// Only the segments that have a hit.
    pub(super) hits: Vec<(Scan<'a>, DocSet)>,
}

/// The terms of one quantity that the hits have, by segment.
struct MatchedTerms<'a> {
    searcher: &'a EmbeddedSearcher,
    by_segment: Vec<(&'a DocSet, Vec<(DocId, Interval)>)>,
}

impl<'a> MatchedDocs<'a> {
    pub(super) fn new(searcher: &'a EmbeddedSearcher, selection: Selection) -> Result<Self> {
        let plan = searcher.index.compile(selection.query);
        let each = searcher.scans(selection).into_iter().map(|scan| {
            let hits = plan.matches(&scan, scan.segment.alive())?;
            Ok((scan, hits))
        });
        let mut hits: Vec<_> = searcher.run(|| each.collect())?;
        hits.retain(|(_, docs)| !docs.is_empty());
        Ok(Self { searcher, hits })
    }

    fn terms(&self, run: Run) -> Result<MatchedTerms<'_>> {
        let each = self.hits.iter().map(|(scan, docs)| {
            let mut terms = Vec::new();
            if let Some(values) = scan.segment.sorted_values.get(run) {
                values.terms(docs, scan.stated_only).for_each(|term| terms.push(term));
            }
            (docs, terms)
        });
        let by_segment = self.searcher.run(|| Ok(each.collect()))?;
        Ok(MatchedTerms { searcher: self.searcher, by_segment })
    }
}

impl MatchedTerms<'_> {
    fn intervals(&self) -> impl Iterator<Item = &Interval> {
        self.by_segment.iter().flat_map(|(_, terms)| terms).map(|(_, term)| term)
    }
}

impl HitSet for MatchedDocs<'_> {
    fn total(&self) -> usize {
        self.hits.iter().map(|(_, docs)| docs.len()).sum()
    }

    fn count(&self, query: &Query) -> Result<usize> {
        let plan = self.searcher.index.compile(query);
        self.searcher
            .run(|| self.hits.iter().map(|(scan, docs)| Ok(plan.matches(scan, docs)?.len())).sum())
    }

    fn quantity_counts(&self) -> Result<Vec<usize>> {
        let (mut counts, mut docs_seen) =
            (vec![0; self.searcher.index.fields.named_quantities()], Vec::new());
        self.searcher.run(|| {
            for (scan, docs) in &self.hits {
                let mut seen = docs.empty_like();
                let runs =
                    (0..).map_while(|place| scan.segment.sorted_values.get(Run::Columns(place)));
                for (count, values) in counts.iter_mut().zip(runs) {
                    docs_seen.clear();
                    values.terms(docs, scan.stated_only).for_each(|(doc, _)| docs_seen.push(doc));
                    *count += seen.count_distinct(&docs_seen);
                }
            }
            Ok(counts)
        })
    }

    fn year_counts(&self) -> Result<Vec<(i32, usize)>> {
        let mut counts = BTreeMap::new();
        for year in self.terms(self.searcher.index.fields.year_run())?.intervals() {
            *counts.entry(year.low as i32).or_insert(0) += 1;
        }
        Ok(counts.into_iter().collect())
    }

    fn properties(&self, limit: usize) -> Result<Vec<PropertyCount>> {
        self.property_counts(limit)
    }

    fn quantities_with(&self, property: &Property) -> Result<Vec<QuantityId>> {
        self.property_quantities(property)
    }

    fn distribution(&self, measured: &Measured) -> Result<Box<dyn Distribution + '_>> {
        match measured.property() {
            Some(property) => self.property_terms(property, measured),
            None => Ok(Box::new(self.terms(self.searcher.index.fields.run(measured.quantity))?)),
        }
    }

    fn top_values(&self, facet: Facet, limit: usize) -> Result<Vec<String>> {
        let mut sums: FxHashMap<String, usize> = FxHashMap::default();
        self.searcher.run(|| {
            for (scan, docs) in &self.hits {
                scan.check_deadline()?;
                let Some(column) = scan.segment.reader.fast_fields().str(facet.column())? else {
                    continue;
                };
                let mut counts = vec![0; column.num_terms()];
                docs.iter()
                    .flat_map(|doc| column.term_ords(doc))
                    .for_each(|number| counts[number as usize] += 1);
                let mut values = column.dictionary().stream()?;
                for count in counts {
                    if values.advance() && count > 0 {
                        *sums
                            .entry(String::from_utf8_lossy(values.key()).into_owned())
                            .or_default() += count;
                    }
                }
            }
            Ok(())
        })?;
        let mut sums: Vec<_> = sums.into_iter().collect();
        sums.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        Ok(sums.into_iter().take(limit).map(|(value, _)| value).collect())
    }
}

pub(super) fn summary<'a, I>(terms: impl Fn() -> I, sample_size: usize) -> Summary
where
    I: Iterator<Item = &'a Interval>,
{
    let (mut count, mut lowest, mut highest) = (0, f64::INFINITY, f64::NEG_INFINITY);
    for term in terms() {
        (count, lowest, highest) = (count + 1, lowest.min(term.low), highest.max(term.high));
    }
    let sample = terms().step_by(count / sample_size + 1).copied().collect();
    Summary { sample, lowest, highest }
}

impl Distribution for MatchedTerms<'_> {
    fn summary(&self, test: Test, sample_size: usize) -> Result<Summary> {
        Ok(summary(|| self.intervals().filter(|term| test.accepts(term)), sample_size))
    }

    fn bucket_counts(&self, buckets: &[Test]) -> Result<Vec<usize>> {
        let bounds: Vec<_> = buckets.iter().map(|test| test.bounds()).collect();
        debug_assert!(bounds.is_sorted());
        let (mut counts, mut passing) = (vec![0; buckets.len()], vec![Vec::new(); buckets.len()]);
        self.searcher.run(|| {
            for (docs, terms) in &self.by_segment {
                for (doc, term) in terms {
                    let first = bounds.partition_point(|&(_, to)| to < term.low);
                    let near =
                        (first..buckets.len()).take_while(|&place| bounds[place].0 <= term.high);
                    near.filter(|&place| buckets[place].accepts(term))
                        .for_each(|place| passing[place].push(*doc));
                }
                let mut seen = docs.empty_like();
                for (count, docs_seen) in counts.iter_mut().zip(&mut passing) {
                    *count += seen.count_distinct(docs_seen);
                    docs_seen.clear();
                }
            }
            Ok(counts)
        })
    }
}
