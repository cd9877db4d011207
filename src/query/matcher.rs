//! Matches a query against one record, to find the terms and words to highlight in a hit.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Test;
use super::tree::Query;
use super::words::Tokens;
use crate::pipeline::Analysis;
use crate::pipeline::values::Reading;
use crate::record::{FieldKind, TextField};
use crate::text::words;
use crate::thesaurus::QuantityId;

/// The clauses that made a record a hit. Clauses inside an alternative that failed are left out.
pub(crate) struct Matcher<'a> {
    analysis: &'a Analysis<'a>,
    stated_only: bool,
    /// A cache of the tokenised values of each field that has been searched.
    tokens: FxHashMap<&'static str, Vec<Tokens>>,
    tests: Vec<(QuantityId, Test)>,
    /// The `Words` and `Near` clauses that matched.
    words: Vec<&'a Query>,
}

impl<'a> Matcher<'a> {
    /// `None` if the record does not match.
    pub(crate) fn new(
        query: &'a Query,
        analysis: &'a Analysis<'a>,
        stated_only: bool,
    ) -> Option<Self> {
        let mut matcher = Self {
            analysis,
            stated_only,
            tokens: FxHashMap::default(),
            tests: Vec::new(),
            words: Vec::new(),
        };
        matcher.holds(query).then_some(matcher)
    }

    pub(crate) fn matches(&self, reading: &Reading) -> bool {
        self.tests.iter().any(|test| self.passes(reading, test))
    }

    /// Returns the spans of the matching words in `text`, which is from the record's field
    /// `member`.
    pub(crate) fn word_spans(&self, member: &str, text: &str) -> Vec<Range<usize>> {
        let Some(field) = TextField::all().iter().find(|field| field.member == member) else {
            return Vec::new();
        };
        let (tokens, mut spans) = (Tokens::of(text), Vec::new());
        for clause in &self.words {
            let whole = clause.places_in(field, &tokens);
            // For a proximity, highlight only its operands and not the words between them.
            let words = clause.parts().filter(|part| matches!(part, Query::Words(_)));
            for place in words.flat_map(|words| words.places_in(field, &tokens)) {
                let before = &whole[..whole.partition_point(|outer| outer.start <= place.start)];
                if before.iter().rev().any(|outer| outer.end >= place.end) {
                    let [first, last] =
                        [place.start, place.end - 1].map(|at| &tokens.spans[at as usize]);
                    spans.push(first.start..last.end);
                }
            }
        }
        spans
    }

    fn matches_in_field(&mut self, clause: &Query, field: &'static TextField) -> bool {
        let values = self.tokens.entry(&field.name).or_insert_with(|| {
            self.analysis.field_values(field).iter().map(|text| Tokens::of(text)).collect()
        });
        values.iter().any(|tokens| !clause.places_in(field, tokens).is_empty())
    }

    fn passes(&self, reading: &Reading, (quantity, test): &(QuantityId, Test)) -> bool {
        quantity.includes(reading.quantity)
            && test.accepts(&reading.interval)
            && !(self.stated_only && reading.interval.implied)
    }

    fn holds(&mut self, query: &'a Query) -> bool {
        let record = self.analysis.record;
        let kept = (self.tests.len(), self.words.len());
        let holds = match query {
            Query::Everything => true,
            Query::Words(_) | Query::Near(_) => {
                self.words.push(query);
                let fields = match query {
                    Query::Words(words) => words.scope.fields,
                    near => near.positional_fields().unwrap_or_default(),
                };
                fields.iter().any(|field| self.matches_in_field(query, field))
            }
            Query::Material(pattern) => {
                self.analysis.materials().codes().any(|code| pattern.matches(code))
            }
            Query::Element(symbol) => self.analysis.materials().elements().contains(symbol),
            Query::Set(set) => self.holds(&set.query),
            Query::Key { field, key, is_pattern } => {
                field.values(record).iter().any(|value| match field.kind {
                    FieldKind::Code if *is_pattern => words::fits(&format!("{key}*"), value),
                    FieldKind::Code => value.starts_with(key),
                    _ if *is_pattern => words::fits(key, value),
                    _ => value == key,
                })
            }
            Query::Years { from, to } => record.year.is_some_and(|year| {
                from.is_none_or(|from| year >= from) && to.is_none_or(|to| year <= to)
            }),
            Query::Value(..) | Query::AnyValue { .. } => {
                let tests = query.tests();
                self.tests.extend(&tests);
                self.analysis
                    .readings()
                    .any(|reading| tests.iter().any(|test| self.passes(reading, test)))
            }
            Query::And(clauses) => clauses.iter().all(|clause| self.holds(clause)),
            Query::Or(clauses) => clauses.iter().filter(|clause| self.holds(clause)).count() > 0,
            Query::Not(clause) => !self.holds(clause),
        };
        if !holds {
            self.tests.truncate(kept.0);
            self.words.truncate(kept.1);
        }
        holds
    }
}
