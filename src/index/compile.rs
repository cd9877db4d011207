//! The one step from the query tree to Tantivy's queries.

use std::ops::Bound;

use tantivy::Term;
use tantivy::query::{
    self as engine, AllQuery, BooleanQuery, BoostQuery, ConstScoreQuery, DisjunctionMaxQuery,
    Occur, PhraseQuery, RangeQuery, TermQuery,
};
use tantivy::schema::{Field, IndexRecordOption};

use super::SearchIndex;
use super::columns::ColumnNames;
use super::interval_query::IntervalQuery;
use super::material_query::MaterialQuery;
use super::pattern_query::PatternQuery;
use super::plain_seeks::PlainSeeks;
use super::shape::Shape;
use super::tokenizer::EDGES;
use crate::query::{Query, Words};
use crate::record::{FieldKind, FieldSet, TextField};
use crate::text::words;

type Compiled = Box<dyn engine::Query>;

/// These must be present like any word, but say nothing of what a record is about.
const FUNCTION_WORDS: [&str; 45] = [
    "a", "an", "any", "are", "as", "at", "be", "been", "but", "by", "can", "do", "does", "for",
    "from", "has", "have", "how", "if", "in", "into", "is", "it", "of", "on", "such", "that",
    "the", "their", "then", "there", "these", "they", "this", "to", "was", "were", "what", "when",
    "where", "which", "who", "why", "will", "with",
];

fn unranked(query: impl engine::Query) -> Compiled {
    Box::new(ConstScoreQuery::new(Box::new(query), 0.0))
}

/// The query for each field, weighted if there are several.
fn in_each(fields: FieldSet, query: impl Fn(&TextField) -> Compiled) -> BooleanQuery {
    const OTHER_WEIGHT: f32 = 0.5;
    let is_alone = fields.iter().count() == 1;
    let weighted = fields.iter().map(|field| {
        let weight = if is_alone { 1.0 } else { field.weight.unwrap_or(OTHER_WEIGHT) };
        Box::new(BoostQuery::new(query(field), weight)) as Compiled
    });
    BooleanQuery::union(weighted.collect())
}

impl SearchIndex {
    pub(super) fn compile(&self, query: &Query, stated_only: bool) -> Compiled {
        match query {
            Query::Everything => Box::new(AllQuery),
            Query::Words(words) => self.words(words),
            Query::Near(_) => {
                let fields = query.fields_with_places().unwrap_or_default();
                Box::new(in_each(fields, |field| self.pattern(field, self.shape(query, field))))
            }
            Query::Material(pattern) => Box::new(MaterialQuery {
                field: self.fields.materials,
                pattern: pattern.clone(),
                thesaurus: self.thesaurus.clone(),
            }),
            Query::Element(symbol) => unranked(TermQuery::new(
                Term::from_field_text(self.fields.elements, symbol),
                IndexRecordOption::Basic,
            )),
            Query::Set(set) => self.compile(&set.query, stated_only),
            Query::Key { field, key, is_pattern } => self.key(field, key, *is_pattern),
            Query::Years { from, to } => {
                let end = |year: i32| {
                    Bound::Included(Term::from_field_i64(self.fields.year, year.into()))
                };
                let (from, to) = (from.unwrap_or(i32::MIN), to.unwrap_or(i32::MAX));
                unranked(PlainSeeks(RangeQuery::new(end(from), end(to))))
            }
            Query::Value(..) | Query::AnyValue { .. } => {
                let alternatives = query.tests().into_iter().map(|(quantity, test)| {
                    let columns = ColumnNames::of(&self.thesaurus[quantity]);
                    Box::new(IntervalQuery { columns, test, stated_only }) as Compiled
                });
                Box::new(DisjunctionMaxQuery::new(alternatives.collect()))
            }
            Query::And(clauses) => self.all_of(clauses, stated_only),
            Query::Not(_) => self.all_of(std::slice::from_ref(query), stated_only),
            Query::Or(clauses) => Box::new(BooleanQuery::union(
                clauses.iter().map(|clause| self.compile(clause, stated_only)).collect(),
            )),
        }
    }

    fn all_of(&self, clauses: &[Query], stated_only: bool) -> Compiled {
        let compiled = clauses.iter().map(|clause| match clause {
            Query::Not(excluded) => (Occur::MustNot, self.compile(excluded, stated_only)),
            required => (Occur::Must, self.compile(required, stated_only)),
        });
        let mut compiled: Vec<_> = compiled.collect();
        // To Tantivy, exclusions alone match nothing.
        if compiled.iter().all(|(occur, _)| *occur == Occur::MustNot) {
            compiled.push((Occur::Must, unranked(AllQuery)));
        }
        Box::new(BooleanQuery::new(compiled))
    }

    fn words(&self, words: &Words) -> Compiled {
        let query = in_each(words.scope.fields, |field| self.words_in(field, words));
        match &words.patterns[..] {
            [word] if words.by_stem && FUNCTION_WORDS.contains(&word.as_str()) => unranked(query),
            _ => Box::new(query),
        }
    }

    fn words_in(&self, field: &TextField, words: &Words) -> Compiled {
        let (searched, row) = self.row(field, words);
        let term = |word: &String| Term::from_field_text(searched, word);
        match &row[..] {
            _ if row.iter().any(|word| words::has_wildcard(word)) => {
                self.pattern(field, Shape::Row(searched, row))
            }
            [word] => Box::new(TermQuery::new(term(word), IndexRecordOption::WithFreqs)),
            phrase => Box::new(PlainSeeks(PhraseQuery::new(phrase.iter().map(term).collect()))),
        }
    }

    /// The index's field and its words that `words` stands for in `field`.
    fn row(&self, field: &TextField, words: &Words) -> (Field, Vec<String>) {
        let fields = self.fields.text(field);
        if let Some(stems) = fields.stems.filter(|_| words.is_stemmed_in(field)) {
            return (stems, words.patterns.iter().map(|word| words::stem(word)).collect());
        }
        let [start, end] =
            [0, 1].map(|side| words.scope.anchors[side].then(|| EDGES[side].to_owned()));
        (fields.as_written, start.into_iter().chain(words.patterns.clone()).chain(end).collect())
    }

    fn shape(&self, query: &Query, field: &TextField) -> Shape {
        match query {
            Query::Words(words) if words.scope.fields.contains(field) => {
                let (searched, row) = self.row(field, words);
                Shape::Row(searched, row)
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

    fn pattern(&self, field: &TextField, shape: Shape) -> Compiled {
        Box::new(PatternQuery { field: self.fields.text(field).as_written, shape })
    }

    fn key(&self, field: &TextField, key: &str, is_pattern: bool) -> Compiled {
        let is_code = field.kind == FieldKind::Code;
        let field = self.fields.text(field).as_written;
        let term = |text: &str| Term::from_field_text(field, text);
        if is_pattern {
            let pattern = if is_code { format!("{key}*") } else { key.to_owned() };
            unranked(PatternQuery { field, shape: Shape::Row(field, vec![pattern]) })
        } else if is_code {
            unranked(RangeQuery::new(
                Bound::Included(term(key)),
                Bound::Included(term(&format!("{key}{}", char::MAX))),
            ))
        } else {
            unranked(TermQuery::new(term(key), IndexRecordOption::Basic))
        }
    }
}
