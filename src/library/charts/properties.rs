//! The properties that a search's hits have, with their counts and ranges.

use serde::Serialize;

use crate::error::Result;
use crate::index::PropertyCount;
use crate::library::{Library, Search};
use crate::query::{Dialect, Test};

#[derive(Serialize)]
pub(crate) struct PropertyList {
    pub(crate) query: String,
    pub(crate) dialect: Dialect,
    /// The number of hits.
    pub(crate) total: usize,
    pub(crate) notes: Vec<String>,
    /// The commonest first.
    pub(crate) properties: Vec<ListedProperty>,
    /// Whether the hits have further properties, beyond the limit.
    pub(crate) more: bool,
}

#[derive(Serialize)]
pub(crate) struct ListedProperty {
    pub(crate) property: String,
    /// The number of hits that have a term with just this name.
    pub(crate) records: usize,
    /// The lowest and the highest value, in the dimension that most of those terms have.
    low: f64,
    high: f64,
    unit: String,
    /// The same range, in a readable unit.
    pub(crate) label: String,
    /// The native clause for this property. It also finds narrower properties and longer names.
    clause: String,
}

impl Library {
    /// Lists the `limit` commonest properties of the hits' terms.
    pub(crate) fn properties(&self, search: &Search, limit: usize) -> Result<PropertyList> {
        let prepared = self.prepare(search)?;
        let thesaurus = prepared.snapshot.thesaurus();
        let hits = prepared.snapshot.searcher.hit_set(prepared.selection())?;
        let found = hits.properties(limit.saturating_add(1))?;
        let more = found.len() > limit;
        let listed = |PropertyCount { name, records, measured, low, high }| ListedProperty {
            property: name,
            records,
            low,
            high,
            unit: thesaurus.entry(measured.quantity).symbol.clone(),
            label: prepared.label(&measured, [low, high]),
            clause: measured.clause(Test::Exists, thesaurus).native_with_sets(thesaurus),
        };
        let results = prepared.results(hits.total(), true)?;
        Ok(PropertyList {
            query: results.query,
            dialect: results.dialect,
            total: results.total,
            notes: results.notes,
            properties: found.into_iter().take(limit).map(listed).collect(),
            more,
        })
    }
}
