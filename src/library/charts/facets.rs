//! The years, properties, materials, subjects and origins of a search's hits.

use serde::Serialize;

use crate::error::Result;
use crate::index::Facet;
use crate::library::{Library, Search};
use crate::query::{self, Context, Dialect, Session, Test};

const MAX_VALUES: usize = 12;

#[derive(Serialize)]
pub(crate) struct Facets {
    year: Vec<FacetValue>,
    property: Vec<FacetValue>,
    material: Vec<FacetValue>,
    subject: Vec<FacetValue>,
    origin: Vec<FacetValue>,
}

#[derive(Serialize)]
struct FacetValue {
    value: String,
    /// The native clause that narrows the search to exactly `count` hits.
    filter: String,
    count: usize,
}

fn clause(facet: Facet, value: &str) -> String {
    match facet {
        Facet::Material => format!("material:\"{value}\""),
        // Headings are matched without punctuation, so drop the characters that would be read as
        // query syntax.
        Facet::Subject => format!(
            "subject.exact:\"{}\"",
            value.replace(['"', '“', '”', '*', '?', '\\', '$'], " ")
        ),
        Facet::Origin => query::key_clause("origin", value),
    }
}

impl Library {
    pub(crate) fn facets(&self, search: &Search) -> Result<Facets> {
        let prepared = self.prepare(search)?;
        let hits = prepared.snapshot.searcher.hit_set(prepared.selection())?;
        let years = hits.year_counts()?.into_iter().rev().map(|(year, count)| FacetValue {
            value: year.to_string(),
            filter: format!("year:{year}"),
            count,
        });
        let session = Session::new(Context::new(prepared.snapshot.thesaurus()));
        // Count each value with its own filter, which may match several spellings: Si also matches
        // n-Si.
        let counted = |facet| -> Result<Vec<FacetValue>> {
            let mut values: Vec<FacetValue> = Vec::new();
            for value in hits.top_values(facet, MAX_VALUES)? {
                let filter = clause(facet, &value);
                let is_repeat = facet != Facet::Material
                    && values.iter().any(|earlier| earlier.value.eq_ignore_ascii_case(&value));
                if let Ok(query) = Dialect::Native.read(&filter, &session.context, &mut Vec::new())
                    && !is_repeat
                {
                    values.push(FacetValue { value, filter, count: hits.count(&query)? });
                }
            }
            values.retain(|value| value.count > 0);
            values.sort_by_key(|value| std::cmp::Reverse(value.count));
            Ok(values)
        };
        let mut properties: Vec<FacetValue> = Vec::new();
        for found in hits.properties(MAX_VALUES)? {
            let query = found.measured.clause(Test::Exists, prepared.snapshot.thesaurus());
            let filter = query.native_with_sets(prepared.snapshot.thesaurus());
            if properties.iter().all(|earlier| earlier.filter != filter) {
                properties.push(FacetValue {
                    value: found.name,
                    filter,
                    count: hits.count(&query)?,
                });
            }
        }
        properties.sort_by_key(|value| std::cmp::Reverse(value.count));
        Ok(Facets {
            year: years.collect(),
            property: properties,
            material: counted(Facet::Material)?,
            subject: counted(Facet::Subject)?,
            origin: counted(Facet::Origin)?,
        })
    }
}
