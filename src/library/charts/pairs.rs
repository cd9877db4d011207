//! Chooses which values of a record are plotted against each other.

use rustc_hash::FxHashMap;

use crate::pipeline::Analysis;
use crate::pipeline::values::{Interval, Reading};
use crate::query::{Matcher, Measured, Query};
use crate::thesaurus::{Property, Thesaurus};

/// The most points of one record, so that a long table cannot swamp the plot.
const MAX_PAIRS: usize = 20;

/// A term that may be plotted on an axis.
pub(super) struct Candidate<'a> {
    /// The index of its passage.
    passage: usize,
    reading: &'a Reading,
    /// In the unit of the axis.
    pub(super) value: Interval,
}

/// Returns the terms of `measured`, the stated ones first. If the query asks for such terms and some
/// match it, the others are left out.
pub(super) fn candidates<'a>(
    analysis: &'a Analysis,
    measured: &Measured,
    query: &Query,
    stated_only: bool,
    thesaurus: &Thesaurus,
) -> Vec<Candidate<'a>> {
    let mut all = Vec::new();
    for (passage, text) in analysis.passages.iter().enumerate() {
        all.extend(text.readings.iter().filter_map(|reading| {
            let value = measured.interval(reading, thesaurus)?;
            (!(stated_only && value.implied)).then_some(Candidate { passage, reading, value })
        }));
    }
    // A clause on the other axis must not count: `Tc>77K` says nothing about other temperatures.
    let is_on_axis = |clause: &&Query| match clause.property() {
        Some(_) => measured.property().is_some(),
        None => measured.quantities().any(|id| !clause.tests_on(id).is_empty()),
    };
    let asked =
        Query::any_of(query.value_clauses().into_iter().filter(is_on_axis).cloned().collect());
    if let Some(matcher) = Matcher::new(&asked, analysis, stated_only)
        && all.iter().any(|term| matcher.matches(term.reading))
    {
        all.retain(|term| matcher.matches(term.reading));
    }
    all.sort_by_key(|term| term.value.implied);
    all
}

/// Returns each different pair in which one term is a condition of the other.
pub(super) fn linked([xs, ys]: [&[Candidate]; 2]) -> Vec<[Interval; 2]> {
    let with_y = with_conditions(ys, xs).map(|(y, x)| [x, y]);
    let with_x = with_conditions(xs, ys).map(|(x, y)| [x, y]);
    let mut pairs = Vec::new();
    for pair in with_y.chain(with_x) {
        if pairs.len() < MAX_PAIRS && !pairs.contains(&pair) {
            pairs.push(pair);
        }
    }
    pairs
}

/// Each of `values` with each of its own conditions that is among `conditions`.
fn with_conditions(
    values: &[Candidate],
    conditions: &[Candidate],
) -> impl Iterator<Item = (Interval, Interval)> {
    let by_place: FxHashMap<_, _> = conditions
        .iter()
        .map(|term| ((term.passage, term.reading.span.clone()), term.value))
        .collect();
    let own = values.iter().flat_map(|term| {
        let spans = term.reading.links.conditions.iter().filter_map(|at| at.source.span.clone());
        spans.map(move |span| (term.value, (term.passage, span)))
    });
    own.filter_map(move |(value, place)| Some((value, *by_place.get(&place)?)))
}

/// Returns the first term of each axis, for a record that ties none together. If the first `y` has a
/// material, an `x` of the same material is preferred.
pub(super) fn first_of_each([xs, ys]: [&[Candidate]; 2]) -> Option<[Interval; 2]> {
    let y = ys.first()?;
    let same_material = y.reading.links.material.as_ref().and_then(|material| {
        let code = Some(&material.code);
        xs.iter().find(|x| x.reading.links.material.as_ref().map(|link| &link.code) == code)
    });
    Some([same_material.or(xs.first())?.value, y.value])
}

/// Whether `value` is plotted only against its own `condition`. That is so for a property against a
/// common condition such as the temperature, since a record's other temperatures are those of ovens
/// and transitions.
pub(super) fn needs_link(value: &Measured, condition: &Measured, thesaurus: &Thesaurus) -> bool {
    let entry = |measured: &Measured| -> Option<&Property> {
        let id = *thesaurus.properties.named(measured.name(thesaurus)).first()?;
        Some(&thesaurus.properties[id])
    };
    let is_common = entry(condition).is_some_and(|entry| {
        entry.is_condition && (entry.is_general || condition.property().is_none())
    });
    // Some quantities, such as the carrier mobility, are properties of a material by themselves.
    let is_property = match entry(value) {
        Some(entry) if entry.is_condition => false,
        Some(entry) if entry.has_material && !entry.is_general => true,
        _ => value.property().is_some(),
    };
    is_common && is_property
}
