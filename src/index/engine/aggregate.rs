//! All the hits of a search, to be counted in many ways.

use rustc_hash::FxHashMap;
use tantivy::DocId;

use super::scan::Scan;
use super::searcher::{Reader, Selection};
use crate::error::Result;
use crate::index::doc_set::Docs;
use crate::index::store::schema::Facet;
use crate::pipeline::values::Interval;
use crate::query::{Query, Test};
use crate::thesaurus::QuantityId;

pub(crate) struct HitSet<'a> {
    reader: &'a Reader,
    /// Of the segments that have any.
    hits: Vec<(Scan<'a>, Docs)>,
}

/// The terms of one quantity that the hits have, by segment.
pub(crate) struct Spread<'a>(Vec<(&'a Docs, Vec<(DocId, Interval)>)>);

impl Reader {
    pub(crate) fn hit_set(&self, selection: Selection) -> Result<HitSet<'_>> {
        let plan = self.index.compile(selection.query);
        let each = self.scans(selection).into_iter().map(|scan| {
            let hits = plan.matches(&scan, scan.segment.alive())?;
            Ok((scan, hits))
        });
        let mut hits: Vec<_> = self.run(|| each.collect())?;
        hits.retain(|(_, docs)| !docs.is_empty());
        Ok(HitSet { reader: self, hits })
    }
}

impl HitSet<'_> {
    pub(crate) fn total(&self) -> usize {
        self.hits.iter().map(|(_, docs)| docs.len()).sum()
    }

    /// How many of them also match `query`.
    pub(crate) fn count(&self, query: &Query) -> Result<usize> {
        let plan = self.reader.index.compile(query);
        self.reader
            .run(|| self.hits.iter().map(|(scan, docs)| Ok(plan.matches(scan, docs)?.len())).sum())
    }

    /// For each quantity of the thesaurus, how many of them have it.
    pub(crate) fn quantity_counts(&self) -> Vec<usize> {
        let (mut counts, mut listed) = (vec![0; self.reader.index.fields.year_run()], Vec::new());
        for (scan, docs) in &self.hits {
            let mut seen = docs.none();
            for (count, run) in counts.iter_mut().zip(&scan.segment.runs) {
                listed.clear();
                run.terms(docs, scan.stated_only).for_each(|(doc, _)| listed.push(doc));
                *count += seen.count_different(&listed);
            }
        }
        counts
    }

    /// Of a quantity, or else of the years.
    pub(crate) fn spread(&self, quantity: Option<QuantityId>) -> Spread<'_> {
        let run = quantity.map_or(self.reader.index.fields.year_run(), |id| id.0);
        let each = self.hits.iter().map(|(scan, docs)| {
            let mut terms = Vec::new();
            scan.segment.runs[run].terms(docs, scan.stated_only).for_each(|term| terms.push(term));
            (docs, terms)
        });
        Spread(each.collect())
    }

    /// The facet's values that most of them have, the commonest first.
    pub(crate) fn commonest(&self, facet: Facet, most: usize) -> Result<Vec<String>> {
        let mut sums: FxHashMap<String, usize> = FxHashMap::default();
        self.reader.run(|| {
            for (scan, docs) in &self.hits {
                scan.check_time()?;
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
        Ok(sums.into_iter().take(most).map(|(value, _)| value).collect())
    }
}

impl Spread<'_> {
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Interval> {
        self.0.iter().flat_map(|(_, terms)| terms).map(|(_, term)| term)
    }

    /// How many hits pass each of `tests`, which are ranges in ascending order.
    pub(crate) fn counts(&self, tests: &[Test]) -> Vec<usize> {
        let reaches: Vec<_> = tests.iter().map(|test| test.reach()).collect();
        let (mut counts, mut passing) = (vec![0; tests.len()], vec![Vec::new(); tests.len()]);
        for (docs, terms) in &self.0 {
            for (doc, term) in terms {
                let first = reaches.partition_point(|&(_, to)| to < term.low);
                let near = (first..tests.len()).take_while(|&place| reaches[place].0 <= term.high);
                near.filter(|&place| tests[place].accepts(term))
                    .for_each(|place| passing[place].push(*doc));
            }
            let mut seen = docs.none();
            for (count, listed) in counts.iter_mut().zip(&mut passing) {
                *count += seen.count_different(listed);
                listed.clear();
            }
        }
        counts
    }
}
