//! The one step from the query tree to a plan on the index's fields.

use tantivy::schema::Field;

use super::materials::MaterialClause;
use super::plan::{Plan, ShapeClause, Weight};
use super::positional::Shape;
use super::postings::{Fit, Word};
use crate::index::SearchIndex;
use crate::index::store::tokenizer::EDGES;
use crate::query::{Query, Test, Words};
use crate::record::{FieldKind, FieldSet, TextField};
use crate::text::words;

/// These must be present like any word, but say nothing of what a record is about.
const FUNCTION_WORDS: [&str; 45] = [
    "a", "an", "any", "are", "as", "at", "be", "been", "but", "by", "can", "do", "does", "for",
    "from", "has", "have", "how", "if", "in", "into", "is", "it", "of", "on", "such", "that",
    "the", "their", "then", "there", "these", "they", "this", "to", "was", "were", "what", "when",
    "where", "which", "who", "why", "will", "with",
];

fn unranked(field: Field, text: String, fit: Fit) -> Plan {
    Plan::Word(Word { field, text, fit }, Weight { share: 0.0, field, bm25: Default::default() })
}

impl SearchIndex {
    pub(super) fn compile(&self, query: &Query) -> Plan {
        let each = || query.clauses().iter().map(|clause| self.compile(clause)).collect::<Vec<_>>();
        match query {
            Query::Everything => Plan::Everything,
            Query::Words(words) => {
                let is_empty = matches!(&words.patterns[..], [word] if words.by_stem && FUNCTION_WORDS.contains(&word.as_str()));
                self.in_each(words.scope.fields, query, if is_empty { 0.0 } else { 1.0 })
            }
            Query::Near(_) => {
                self.in_each(query.fields_with_places().unwrap_or_default(), query, 1.0)
            }
            Query::Material(pattern) => {
                Plan::Material(MaterialClause::new(self.fields.materials, pattern, &self.thesaurus))
            }
            Query::Element(symbol) => {
                unranked(self.fields.elements, (*symbol).to_owned(), Fit::Whole)
            }
            Query::Set(set) => self.compile(&set.query),
            Query::Key { field, key, is_pattern } => {
                let (text, fit) = match (field.kind == FieldKind::Code, is_pattern) {
                    (true, true) => (format!("{key}*"), Fit::Wildcards),
                    (true, false) => (key.clone(), Fit::Start),
                    (false, true) => (key.clone(), Fit::Wildcards),
                    (false, false) => (key.clone(), Fit::Whole),
                };
                unranked(self.fields.text(field), text, fit)
            }
            Query::Years { from, to } => {
                let test =
                    Test::Overlaps(from.unwrap_or(i32::MIN).into(), to.unwrap_or(i32::MAX).into());
                Plan::Values(vec![(self.fields.year_run(), test)], 0.0)
            }
            Query::Value(..) | Query::AnyValue { .. } => Plan::Values(
                query.tests().into_iter().map(|(id, test)| (id.0, test)).collect(),
                1.0,
            ),
            Query::And(_) => {
                let mut clauses = each();
                clauses.sort_by_cached_key(Plan::cost);
                Plan::And(clauses)
            }
            Query::Or(_) => Plan::Or(each()),
            Query::Not(clause) => Plan::Not(Box::new(self.compile(clause))),
        }
    }

    /// Words or a proximity in any of `fields`, which are weighted if there are several.
    fn in_each(&self, fields: FieldSet, query: &Query, worth: f32) -> Plan {
        const OTHER_WEIGHT: f32 = 0.5;
        let is_alone = fields.iter().count() == 1;
        let in_one = |field: &TextField| {
            let share = worth * if is_alone { 1.0 } else { field.weight.unwrap_or(OTHER_WEIGHT) };
            let weight = Weight { share, field: self.fields.text(field), bm25: Default::default() };
            match self.shape(query, field) {
                Shape::Row(mut row) if row.len() == 1 => Plan::Word(row.remove(0), weight),
                shape => Plan::Shape(ShapeClause::new(shape), weight),
            }
        };
        Plan::Or(fields.iter().map(in_one).collect())
    }

    /// The index's words that `words` stands for in `field`.
    fn row(&self, field: &TextField, words: &Words) -> Vec<Word> {
        let own = self.fields.text(field);
        if words.is_stemmed_in(field) {
            let stem = |word: &String| Word { field: own, text: words::stem(word), fit: Fit::Stem };
            return words.patterns.iter().map(stem).collect();
        }
        let [start, end] =
            [0, 1].map(|side| words.scope.anchors[side].then(|| EDGES[side].to_owned()));
        let row = start.into_iter().chain(words.patterns.clone()).chain(end);
        row.map(|pattern| Word::pattern(own, pattern)).collect()
    }

    fn shape(&self, query: &Query, field: &TextField) -> Shape {
        match query {
            Query::Words(words) if words.scope.fields.contains(field) => {
                Shape::Row(self.row(field, words))
            }
            Query::Near(near) => Shape::Near(
                Box::new(near.operands.each_ref().map(|side| self.shape(side, field))),
                near.reach,
            ),
            other => {
                Shape::Any(other.clauses().iter().map(|clause| self.shape(clause, field)).collect())
            }
        }
    }
}
