//! One quantity of a search's hits against another, or against the year.

use serde::Serialize;

use super::axis::{Tick, one_quantity};
use super::scale::Scale;
use crate::error::Result;
use crate::index::Selection;
use crate::library::search::PreparedSearch;
use crate::library::{Library, Search};
use crate::pipeline::{Analysis, UnitChoice};
use crate::query::{Query, Test};
use crate::text;
use crate::thesaurus::QuantityId;

const MAX_POINTS: usize = 1000;

#[derive(Serialize)]
pub(crate) struct Scatter {
    /// The number of hits that have a value on both axes. Only the first `MAX_POINTS` are plotted.
    total: usize,
    axes: [Option<Axis>; 2],
    points: Vec<Point>,
}

#[derive(Serialize)]
struct Axis {
    name: String,
    log: bool,
    low: f64,
    high: f64,
    ticks: Vec<Tick>,
}

#[derive(Serialize)]
struct Point {
    id: String,
    title: String,
    values: [Value; 2],
}

#[derive(Serialize)]
struct Value {
    low: f64,
    high: f64,
    label: String,
}

impl Library {
    /// Each of `names` is the name of a quantity, or `year`.
    pub(crate) fn scatter(&self, search: &Search, names: [&str; 2]) -> Result<Scatter> {
        let prepared = self.prepare(search)?;
        let thesaurus = prepared.snapshot.thesaurus();
        let [x, y] =
            names.map(|name| (name != "year").then(|| one_quantity(name, thesaurus)).transpose());
        let quantities = [x?, y?];
        let has = quantities.map(|id| {
            id.map_or(Query::Years { from: None, to: None }, |id| Query::Value(id, Test::Exists))
        });
        let query = Query::all_of([prepared.parsed.query.clone()].into_iter().chain(has).collect());
        let selection = Selection { query: &query, ..prepared.selection() };
        let top = prepared.snapshot.searcher.top_hits(selection, prepared.order, MAX_POINTS)?;
        let tests = quantities
            .map(|id| id.map(|id| prepared.parsed.query.tests_on(id)).unwrap_or_default());
        let mut points = Vec::new();
        for found in top.hits {
            let record = prepared.snapshot.catalogue.record(found.version)?;
            let analysis = Analysis::new(&record, thesaurus);
            if let [Some(x), Some(y)] =
                [0, 1].map(|side| prepared.value(&analysis, quantities[side], &tests[side]))
            {
                let title = record.title.as_deref().map(text::readable).unwrap_or_default();
                points.push(Point { id: record.id().to_owned(), title, values: [x, y] });
            }
        }
        let axis = |side: usize| {
            let ends =
                points.iter().flat_map(|point| [point.values[side].low, point.values[side].high]);
            prepared.axis(quantities[side], ends.collect())
        };
        Ok(Scatter { total: top.total, axes: [0, 1].map(axis), points })
    }
}

impl PreparedSearch<'_> {
    /// Returns the value to plot for a record: its year if there is no `quantity`, and otherwise
    /// its first term that passes one of `tests`, or else its first term. Stated terms are
    /// preferred to implied ones.
    fn value(
        &self,
        analysis: &Analysis,
        quantity: Option<QuantityId>,
        tests: &[Test],
    ) -> Option<Value> {
        let Some(id) = quantity else {
            return analysis.record.year.map(|year| Value {
                low: year.into(),
                high: year.into(),
                label: year.to_string(),
            });
        };
        let terms = analysis
            .readings()
            .filter(|reading| reading.quantity == id)
            .map(|reading| reading.interval);
        let terms = terms.filter(|term| !(self.stated_only && term.implied));
        let term = terms
            .min_by_key(|term| (!tests.iter().any(|test| test.accepts(term)), term.implied))?;
        let label = self.snapshot.thesaurus()[id].readable(
            [term.low, term.high],
            5,
            UnitChoice::in_order(&self.units, id),
        );
        Some(Value { low: term.low, high: term.high, label })
    }

    fn axis(&self, quantity: Option<QuantityId>, values: Vec<f64>) -> Option<Axis> {
        const TICKS: usize = 6;
        let (name, scale, ticks) = match quantity {
            Some(id) => {
                let (scale, ticks) = self.scale(id, values, 0.0, TICKS)?;
                (self.snapshot.thesaurus()[id].name.clone(), scale, ticks)
            }
            None => {
                let [low, high] =
                    [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
                let scale = Scale::linear(low? - 1.0, high?, 0);
                let years = scale.ticks(TICKS).into_iter();
                let ticks = years.map(|value| Tick { value, label: value.to_string() }).collect();
                ("year".to_owned(), scale, ticks)
            }
        };
        Some(Axis {
            name,
            log: scale.is_log,
            low: scale.edges[0],
            high: *scale.edges.last()?,
            ticks,
        })
    }
}
