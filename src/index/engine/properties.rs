//! Counts a search's hits by property, and describes the values of one property.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tantivy::DocId;

use super::aggregate::{MatchedDocs, summary};
use crate::error::Result;
use crate::index::searcher::{Distribution, HitSet, PropertyCount, Summary};
use crate::index::store::term_table::QuantityCode;
use crate::pipeline::values::Interval;
use crate::query::{Measured, Property, Test};
use crate::thesaurus::{QuantityId, Thesaurus};

/// What the hits have of one property.
#[derive(Default)]
struct Tally<'a> {
    records: usize,
    /// The segment and the document that was counted last.
    last: Option<(usize, DocId)>,
    spreads: Vec<Spread<'a>>,
}

/// The values of a property in one quantity.
struct Spread<'a> {
    quantity: QuantityCode,
    /// The detail of the property's label.
    unit: &'a str,
    terms: usize,
    low: f64,
    high: f64,
}

impl<'a> Tally<'a> {
    fn add(&mut self, quantity: QuantityCode, unit: &'a str, Interval { low, high, .. }: Interval) {
        match self.spreads.iter_mut().find(|spread| spread.quantity == quantity) {
            Some(spread) => {
                spread.terms += 1;
                (spread.low, spread.high) = (spread.low.min(low), spread.high.max(high));
            }
            None => self.spreads.push(Spread { quantity, unit, terms: 1, low, high }),
        }
    }

    fn count(&self, name: &str, thesaurus: &Thesaurus) -> Option<PropertyCount> {
        let spreads = self.spreads.iter();
        let spreads: Vec<_> = spreads
            .filter_map(|spread| Some((spread.quantity.id(spread.unit, thesaurus)?, spread)))
            .collect();
        let &(commonest, _) =
            spreads.iter().max_by_key(|(id, spread)| (spread.terms, Reverse(*id)))?;
        let property = Property::words(name, thesaurus)?;
        let measured = Measured::of_property(property, Some(commonest), thesaurus)?;
        let ranges = spreads.iter().filter_map(|&(id, &Spread { low, high, .. })| {
            let range =
                measured.converted(id, Interval { low, high, bound: None, implied: false })?;
            Some((range.low, range.high))
        });
        let (low, high) = ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(PropertyCount { name: name.to_owned(), records: self.records, measured, low, high })
    }
}

/// The values of a property in the hits, in the unit of `measured`.
struct PropertyTerms<'a> {
    hits: &'a MatchedDocs<'a>,
    measured: Measured,
    intervals: Vec<Interval>,
}

impl MatchedDocs<'_> {
    pub(super) fn property_counts(&self, limit: usize) -> Result<Vec<PropertyCount>> {
        let mut tallies: FxHashMap<&str, Tally> = FxHashMap::default();
        self.searcher.run(|| {
            for (scan, docs) in &self.hits {
                scan.check_deadline()?;
                let Some(table) = scan.segment.term_table()? else { continue };
                for doc in docs.iter() {
                    for row in table.terms_of(doc) {
                        let label = scan.segment.links.property(row.property());
                        if label.is_empty() || scan.stated_only && row.is_implied() {
                            continue;
                        }
                        let (tally, place) =
                            (tallies.entry(label.name()).or_default(), (scan.number, doc));
                        tally.records += usize::from(tally.last.replace(place) != Some(place));
                        tally.add(row.quantity(), label.detail(), row.signed_interval());
                    }
                }
            }
            Ok(())
        })?;
        let mut tallies: Vec<_> = tallies.into_iter().collect();
        tallies.sort_unstable_by_key(|(name, tally)| (Reverse(tally.records), *name));
        let thesaurus = &self.searcher.index.thesaurus;
        let counts = tallies.iter().filter_map(|(name, tally)| tally.count(name, thesaurus));
        Ok(counts.take(limit).collect())
    }

    pub(super) fn property_quantities(&self, property: &Property) -> Result<Vec<QuantityId>> {
        let mut counts = BTreeMap::new();
        self.searcher.run(|| {
            for (scan, docs) in &self.hits {
                for run in scan.segment.links.runs(property.keys())? {
                    let terms = run.values.terms(docs, scan.stated_only).count();
                    let Some(table) = scan.segment.term_table()? else { continue };
                    let label = scan.segment.links.property(table.row(run.row(0)).property());
                    let id = run.quantity.id(label.detail(), &self.searcher.index.thesaurus);
                    if let Some(id) = id.filter(|_| terms > 0) {
                        *counts.entry(id).or_insert(0) += terms;
                    }
                }
            }
            Ok(())
        })?;
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(_, terms)| Reverse(terms));
        Ok(counts.into_iter().map(|(id, _)| id).collect())
    }

    pub(super) fn property_terms(
        &self,
        property: &Property,
        measured: &Measured,
    ) -> Result<Box<dyn Distribution + '_>> {
        let mut intervals = Vec::new();
        self.searcher.run(|| {
            for (scan, docs) in &self.hits {
                for run in scan.segment.links.runs(property.keys())? {
                    for id in
                        measured.quantities().filter(|&id| QuantityCode::of(id) == run.quantity)
                    {
                        let terms = run.values.terms(docs, scan.stated_only);
                        intervals
                            .extend(terms.filter_map(|(_, term)| measured.converted(id, term)));
                    }
                }
            }
            Ok(())
        })?;
        Ok(Box::new(PropertyTerms { hits: self, measured: measured.clone(), intervals }))
    }
}

impl Distribution for PropertyTerms<'_> {
    fn summary(&self, test: Test, sample_size: usize) -> Result<Summary> {
        Ok(summary(|| self.intervals.iter().filter(|term| test.accepts(term)), sample_size))
    }

    /// Each bucket is searched, so that it has the hits of its clause however a conversion rounds.
    fn bucket_counts(&self, buckets: &[Test]) -> Result<Vec<usize>> {
        let thesaurus = &self.hits.searcher.index.thesaurus;
        buckets
            .iter()
            .map(|&test| self.hits.count(&self.measured.clause(test, thesaurus)))
            .collect()
    }
}
