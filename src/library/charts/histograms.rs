//! The quantities that a search's hits mention, and how the values of a quantity or a property are
//! spread.

use serde::Serialize;

use super::axis::Tick;
use crate::error::Result;
use crate::index::Distribution;
use crate::library::search::PreparedSearch;
use crate::library::{Library, Search};
use crate::pipeline::values::Interval;
use crate::query::{Measured, Query, Test};
use crate::thesaurus::{Bound, Comparison, QuantityId};

/// How many quantities get a histogram when the request names none.
const DEFAULT_HISTOGRAMS: usize = 4;
/// The number of values that are sampled to choose an axis.
const SAMPLE: usize = 4000;
/// The fraction of values at each end that goes into an open-ended bar, so that outliers cannot
/// squeeze the other bars.
const OUTLIER_SHARE: f64 = 0.01;

#[derive(Serialize)]
pub(crate) struct Histograms {
    total: usize,
    /// Every quantity that at least one hit has, the commonest first.
    quantities: Vec<Mentioned>,
    histograms: Vec<Histogram>,
}

#[derive(Serialize)]
struct Mentioned {
    quantity: String,
    records: usize,
}

#[derive(Serialize)]
struct Histogram {
    quantity: String,
    /// Set if only the values of this property are counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<String>,
    unit: String,
    records: usize,
    log: bool,
    bars: Vec<Bar>,
    ticks: Vec<Tick>,
}

/// From `low` up to but not including `high`; a missing end is open.
#[derive(Serialize)]
struct Bar {
    low: Option<f64>,
    high: Option<f64>,
    label: String,
    /// The native clause that narrows the search to exactly `count` hits.
    filter: String,
    count: usize,
}

impl Library {
    /// Returns histograms of the quantities or properties in `named`. If that is empty, it picks the
    /// query's properties and quantities first, and then the commonest quantities.
    pub(crate) fn histograms(&self, search: &Search, named: &[String]) -> Result<Histograms> {
        let prepared = self.prepare(search)?;
        let (thesaurus, hits) = (
            prepared.snapshot.thesaurus(),
            prepared.snapshot.searcher.hit_set(prepared.selection())?,
        );
        let counts = hits.quantity_counts()?;
        let records = |id| match id {
            QuantityId::Named(place) => counts[place],
            QuantityId::Other(_) => 0,
        };
        let mut mentioned: Vec<_> =
            (0..counts.len()).map(QuantityId::Named).filter(|&id| records(id) > 0).collect();
        mentioned.sort_by_key(|&id| std::cmp::Reverse(records(id)));
        let mut wanted: Vec<Measured> = Vec::new();
        for name in named {
            let measured = prepared.measured(name)?;
            if !wanted.contains(&measured) {
                wanted.push(measured);
            }
        }
        if named.is_empty() {
            wanted = prepared.usual_histograms(&mentioned)?;
        }
        let mut histograms = Vec::new();
        for measured in &wanted {
            let records = match measured.property() {
                Some(property) => hits.count(&property.exists())?,
                None => records(measured.quantity),
            };
            let distribution = hits.distribution(measured)?;
            histograms.extend(prepared.histogram(measured, records, &*distribution)?);
        }
        let quantities = mentioned
            .iter()
            .map(|&id| Mentioned { quantity: thesaurus[id].name.clone(), records: records(id) });
        Ok(Histograms { total: hits.total(), quantities: quantities.collect(), histograms })
    }
}

/// The tests on a quantity or a property that every hit has passed.
fn required(query: &Query, measured: &Measured) -> Vec<Test> {
    match query {
        Query::And(_) | Query::Set(_) => {
            query.clauses().iter().flat_map(|clause| required(clause, measured)).collect()
        }
        clause => Vec::from_iter(measured.test_in(clause)),
    }
}

fn between(low: Option<f64>, high: Option<f64>) -> Test {
    let from = low.map(|low| (Comparison { side: Bound::Above, strict: false }, low));
    let to = high.map(|high| (Comparison { side: Bound::Below, strict: true }, high));
    match (from, to) {
        (Some(from), Some(to)) => Test::Between([from, to]),
        (Some((how, value)), None) | (None, Some((how, value))) => Test::Reaches(how, value),
        (None, None) => Test::Exists,
    }
}

impl PreparedSearch<'_> {
    /// What to chart when the request names nothing. `mentioned` has the commonest quantity first.
    fn usual_histograms(&self, mentioned: &[QuantityId]) -> Result<Vec<Measured>> {
        let (query, mut wanted) = (&self.parsed.query, Vec::<Measured>::new());
        for property in query.value_clauses().into_iter().filter_map(Query::property) {
            let is_new = wanted.iter().all(|known| known.property() != Some(property));
            if is_new && wanted.len() < DEFAULT_HISTOGRAMS {
                wanted.push(self.measured_property(property.clone())?);
            }
        }
        let mut quantities: Vec<_> = mentioned.iter().copied().map(Measured::of_quantity).collect();
        quantities.sort_by_cached_key(|measured| required(query, measured).is_empty());
        Ok(wanted.into_iter().chain(quantities).take(DEFAULT_HISTOGRAMS).collect())
    }

    fn histogram(
        &self,
        measured: &Measured,
        records: usize,
        distribution: &dyn Distribution,
    ) -> Result<Option<Histogram>> {
        let (thesaurus, units) = (self.snapshot.thesaurus(), measured.unit_choices(&self.units));
        // The axis zooms to the last range that the search asks for.
        let asked =
            required(&self.parsed.query, measured).into_iter().map(|test| (test, test.bounds()));
        let (test, (from, to)) = asked
            .into_iter()
            .rfind(|(_, (from, to))| from < to)
            .unwrap_or((Test::Exists, Test::Exists.bounds()));
        let top = if test.accepts(&Interval { low: to, high: to, bound: None, implied: false }) {
            to
        } else {
            to.next_down()
        };
        let summary = distribution.summary(test, SAMPLE)?;
        let ends = summary
            .sample
            .iter()
            .flat_map(|term| [term.low, term.high])
            .map(|end| end.max(from).min(top));
        let Some((scale, ticks)) = self.scale(measured, ends.collect(), OUTLIER_SHARE, 4) else {
            return Ok(None);
        };
        let (first, last) = (scale.edges[0], scale.edges[scale.edges.len() - 1]);
        let is_open =
            [first > from && summary.lowest < first, last < to && summary.highest >= last];
        let open = |side: usize| is_open[side].then_some(None);
        let edges: Vec<_> = open(0)
            .into_iter()
            .chain(scale.edges.iter().copied().map(Some))
            .chain(open(1))
            .collect();
        let tests: Vec<_> = edges.windows(2).map(|ends| between(ends[0], ends[1])).collect();
        let bars = edges.windows(2).zip(&tests).zip(distribution.bucket_counts(&tests)?).map(
            |((ends, &test), count)| Bar {
                low: ends[0],
                high: ends[1],
                label: test.in_words(measured.quantity, thesaurus, &units),
                filter: measured.clause(test, thesaurus).native_with_sets(thesaurus),
                count,
            },
        );
        let quantity = thesaurus.entry(measured.quantity);
        Ok(Some(Histogram {
            quantity: quantity.name.clone(),
            property: measured.property().map(|property| property.name.text.clone()),
            unit: quantity.symbol.clone(),
            records,
            log: scale.is_log,
            bars: bars.collect(),
            ticks,
        }))
    }
}
