//! The query for the records that are like one record, in its words, materials and properties.

use super::telling_words::idf;
use crate::error::Result;
use crate::index::{Order, Selection};
use crate::library::snapshot::Snapshot;
use crate::pipeline::Analysis;
use crate::pipeline::materials::{Materials, Pattern};
use crate::query::{Dialect, Parsed, Preferences, Property, Query, Vocabulary, read_ids};
use crate::record::{Record, TextField};

const MAX_WORDS: usize = 25;
/// The most materials, and the most properties.
const MAX_OTHERS: usize = 8;
/// A word of average weight counts twice, once in the query and once for that weight. So do these.
const OTHER_WEIGHT: f32 = 2.0;

impl Snapshot<'_> {
    /// The rarest of `clauses` that another record matches too, each with what it adds to a score.
    fn rarest(
        &self,
        clauses: impl Iterator<Item = Query>,
        records: usize,
    ) -> Result<Vec<(Query, f32)>> {
        let mut counted: Vec<(Query, usize)> = Vec::new();
        for clause in clauses.take(10 * MAX_OTHERS) {
            if counted.iter().all(|(known, _)| *known != clause) {
                counted.push((clause.clone(), self.count(&clause)?));
            }
        }
        counted.retain(|(_, count)| *count > 1);
        counted.sort_by_key(|(_, count)| *count);
        Ok(counted
            .into_iter()
            .take(MAX_OTHERS)
            .map(|(clause, count)| (clause, OTHER_WEIGHT * idf(records, count) as f32))
            .collect())
    }

    /// The record with this id, or else the one that a DOI or a link finds.
    fn identified(&self, id: &str) -> Result<Record> {
        self.catalogue.typed(id).or_else(|unknown| {
            let Some(query) = read_ids(id, &self.context(), &mut Vec::new()) else {
                return Err(unknown);
            };
            let found = self.searcher.top_hits(Selection::of(&query), &Order::relevance(), 1)?;
            self.catalogue.record(found.hits.first().ok_or(unknown)?.version)
        })
    }

    /// A hit has one of the record's telling words or materials. Each shared material and property
    /// adds to the score, the more the rarer it is.
    pub(super) fn like(&self, id: &str) -> Result<Parsed> {
        let (record, thesaurus) = (self.identified(id)?, self.thesaurus());
        let (analysis, records) =
            (Analysis::new(&record, thesaurus), self.count(&Query::Everything)?);
        let substances = analysis.materials().substances();
        let codes = substances.iter().filter_map(|code| Materials::one(code, thesaurus).ok());
        let materials =
            self.rarest(codes.map(|code| Query::Material(Pattern::new(code))), records)?;
        let names = analysis.readings().filter_map(|reading| reading.links.property.as_ref());
        let properties = names.filter_map(|link| Property::words(&link.name, thesaurus));
        let properties = self.rarest(properties.map(|property| property.exists()), records)?;
        let mut related = self.telling_words(&[(record.clone(), 1.0)], MAX_WORDS)?;
        related.iter_mut().for_each(|(_, share)| *share *= MAX_WORDS as f32);
        let mut alike: Vec<_> = related.iter().map(|(word, _)| word.clone()).collect();
        alike.extend(materials.iter().map(|(material, _)| material.clone()));
        let itself = TextField::named("id").map(|field| Query::Key {
            field,
            key: record.id().to_owned(),
            is_pattern: false,
        });
        let others = itself.map(|itself| Query::Not(Box::new(itself)));
        Ok(Parsed {
            query: Query::all_of([Query::any_of(alike)].into_iter().chain(others).collect()),
            preferences: Preferences {
                related,
                favoured: [materials, properties].concat(),
                ..Preferences::default()
            },
            dialect: Dialect::Native,
            notes: Vec::new(),
            number: 1,
            written: String::new(),
        })
    }
}
