//! The one step from the query tree to Tantivy's queries.

use std::ops::Bound;

use tantivy::Term;
use tantivy::query::{
    self as engine, AllQuery, BooleanQuery, BoostQuery, ConstScoreQuery, DisjunctionMaxQuery,
    Occur, PhraseQuery, RangeQuery, TermQuery,
};
use tantivy::schema::IndexRecordOption;

use super::SearchIndex;
use super::columns::ColumnNames;
use super::interval_query::IntervalQuery;
use super::pattern_query::PatternQuery;
use super::plain_seeks::PlainSeeks;
use crate::query::{Query, Words};
use crate::record::{FieldKind, TextField};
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

impl SearchIndex {
    pub(super) fn compile(&self, query: &Query, stated_only: bool) -> Compiled {
        match query {
            Query::Everything => Box::new(AllQuery),
            Query::Words(words) => self.words(words),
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
        let in_fields = TextField::searched(words.field).map(|field| {
            let weight = field.weight.filter(|_| words.field.is_none()).unwrap_or(1.0);
            Box::new(BoostQuery::new(self.words_in(field, words), weight)) as Compiled
        });
        let query = BooleanQuery::union(in_fields.collect());
        match &words.patterns[..] {
            [word] if words.by_stem && FUNCTION_WORDS.contains(&word.as_str()) => unranked(query),
            _ => Box::new(query),
        }
    }

    fn words_in(&self, field: &TextField, words: &Words) -> Compiled {
        let fields = self.fields.text(field);
        if words.patterns.iter().any(|pattern| words::has_wildcard(pattern)) {
            return Box::new(PatternQuery {
                field: fields.as_written,
                patterns: words.patterns.clone(),
            });
        }
        let term = |word: &String| match fields.stems.filter(|_| words.by_stem) {
            Some(stems) => Term::from_field_text(stems, &words::stem(word)),
            None => Term::from_field_text(fields.as_written, word),
        };
        match &words.patterns[..] {
            [word] => Box::new(TermQuery::new(term(word), IndexRecordOption::WithFreqs)),
            phrase => Box::new(PlainSeeks(PhraseQuery::new(phrase.iter().map(term).collect()))),
        }
    }

    fn key(&self, field: &TextField, key: &str, is_pattern: bool) -> Compiled {
        let is_code = field.kind == FieldKind::Code;
        let field = self.fields.text(field).as_written;
        let term = |text: &str| Term::from_field_text(field, text);
        if is_pattern {
            let pattern = if is_code { format!("{key}*") } else { key.to_owned() };
            unranked(PatternQuery { field, patterns: vec![pattern] })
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
