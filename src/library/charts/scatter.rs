//! One quantity or property of a search's hits against another, or against the year.

use serde::Serialize;

use super::axis::Tick;
use super::pairs;
use super::scale::Scale;
use crate::error::Result;
use crate::index::Selection;
use crate::library::search::PreparedSearch;
use crate::library::{Library, Search};
use crate::pipeline::Analysis;
use crate::pipeline::values::Interval;
use crate::query::{Link, Measured, Query, Test};
use crate::text;

const MAX_RECORDS: usize = 1000;

#[derive(Serialize)]
pub(crate) struct Scatter {
    /// The number of hits that have a value on both axes. Only the first `MAX_RECORDS` are plotted.
    total: usize,
    /// Whether a value is plotted only against its own condition.
    paired_only: bool,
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
    /// Whether one value is a condition of the other.
    paired: bool,
}

#[derive(Serialize)]
struct Value {
    low: f64,
    high: f64,
    label: String,
}

/// What an axis shows; `None` is the year.
type Side = Option<Measured>;

impl Library {
    /// Each of `names` is the name of a quantity or a property, or `year`.
    pub(crate) fn scatter(&self, search: &Search, names: [&str; 2]) -> Result<Scatter> {
        let prepared = self.prepare(search)?;
        let thesaurus = prepared.snapshot.thesaurus();
        let [x, y] =
            names.map(|name| (name != "year").then(|| prepared.measured(name)).transpose());
        let sides = [x?, y?];
        let linked = prepared.linked_clause(&sides);
        let paired_only = linked.is_some();
        let has = sides.iter().map(|side| match side {
            Some(measured) => measured.clause(Test::Exists, thesaurus),
            None => Query::Years { from: None, to: None },
        });
        let clauses = [prepared.parsed.query.clone()].into_iter().chain(has).chain(linked);
        let query = Query::all_of(clauses.collect());
        let selection = Selection { query: &query, ..prepared.selection() };
        let top = prepared.snapshot.searcher.top_hits(selection, &prepared.order, MAX_RECORDS)?;
        let mut points = Vec::new();
        for found in top.hits {
            let record = prepared.snapshot.catalogue.record(found.version)?;
            let title = record.title.as_deref().map(text::readable).unwrap_or_default();
            let (pairs, paired) =
                prepared.pairs(&Analysis::new(&record, thesaurus), &sides, paired_only);
            points.extend(pairs.into_iter().map(|pair| Point {
                id: record.id().to_owned(),
                title: title.clone(),
                values: [0, 1].map(|side| prepared.value(&sides[side], pair[side])),
                paired,
            }));
        }
        let axis = |side: usize| {
            let ends =
                points.iter().flat_map(|point| [point.values[side].low, point.values[side].high]);
            prepared.axis(&sides[side], ends.collect())
        };
        Ok(Scatter { total: top.total, paired_only, axes: [0, 1].map(axis), points })
    }
}

impl PreparedSearch<'_> {
    /// If one axis must be a condition of the other, returns the clause for such records.
    fn linked_clause(&self, sides: &[Side; 2]) -> Option<Query> {
        let thesaurus = self.snapshot.thesaurus();
        let [Some(x), Some(y)] = sides else { return None };
        let mut orders = [[y, x], [x, y]].into_iter();
        let order = orders.find(|[value, at]| pairs::needs_link(value, at, thesaurus))?;
        let [value, at] = order.map(|side| side.clause(Test::Exists, thesaurus));
        Some(value.linked(Link::At, &at))
    }

    /// Returns the points of a record, and whether each is a value with its own condition.
    fn pairs(
        &self,
        analysis: &Analysis,
        sides: &[Side; 2],
        paired_only: bool,
    ) -> (Vec<[Interval; 2]>, bool) {
        let (query, thesaurus) = (&self.parsed.query, self.snapshot.thesaurus());
        let terms = sides.each_ref().map(|side| {
            let measured = side.as_ref()?;
            Some(pairs::candidates(analysis, measured, query, self.stated_only, thesaurus))
        });
        if let [Some(xs), Some(ys)] = &terms {
            let linked = pairs::linked([xs, ys]);
            return match linked.is_empty() && !paired_only {
                true => (Vec::from_iter(pairs::first_of_each([xs, ys])), false),
                false => (linked, true),
            };
        }
        let year = analysis.record.year.map(f64::from);
        let year = year.map(|year| Interval { low: year, high: year, bound: None, implied: false });
        let [x, y] = terms.map(|terms| terms.map_or(year, |terms| Some(terms.first()?.value)));
        (Vec::from_iter(x.zip(y).map(Into::into)), false)
    }

    fn value(&self, side: &Side, Interval { low, high, .. }: Interval) -> Value {
        let label =
            side.as_ref().map_or(low.to_string(), |measured| self.label(measured, [low, high]));
        Value { low, high, label }
    }

    fn axis(&self, side: &Side, values: Vec<f64>) -> Option<Axis> {
        const TICKS: usize = 6;
        let (name, scale, ticks) = match side {
            Some(measured) => {
                let (scale, ticks) = self.scale(measured, values, 0.0, TICKS)?;
                (measured.name(self.snapshot.thesaurus()).to_owned(), scale, ticks)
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
