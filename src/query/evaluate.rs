//! What a query matches within one record: the terms and the words to show in a hit.

use std::ops::Range;

use super::tree::{Query, Test, Words};
use crate::quantities::{Analysis, Reading};
use crate::record::{FieldKind, TextField};
use crate::text::words;
use crate::thesaurus::QuantityId;

/// The clauses that made a record a hit. Those of a failed alternative are not among them.
pub(crate) struct Matcher<'a> {
    analysis: &'a Analysis<'a>,
    stated_only: bool,
    tests: Vec<(QuantityId, Test)>,
    words: Vec<&'a Words>,
}

impl<'a> Matcher<'a> {
    /// `None` if the record does not match.
    pub(crate) fn new(
        query: &'a Query,
        analysis: &'a Analysis<'a>,
        stated_only: bool,
    ) -> Option<Self> {
        let mut matcher = Self { analysis, stated_only, tests: Vec::new(), words: Vec::new() };
        matcher.holds(query).then_some(matcher)
    }

    pub(crate) fn matches(&self, reading: &Reading) -> bool {
        self.tests.iter().any(|test| self.passes(reading, test))
    }

    /// The places of the matching words in `text`, which is the record's `member`.
    pub(crate) fn word_spans(&self, member: &str, text: &str) -> Vec<Range<usize>> {
        let searches_member =
            |words: &&&Words| TextField::searched(words.field).any(|field| field.member == member);
        self.words.iter().filter(searches_member).flat_map(|words| words.spans_in(text)).collect()
    }

    fn passes(&self, reading: &Reading, (quantity, test): &(QuantityId, Test)) -> bool {
        reading.quantity == *quantity
            && test.accepts(&reading.interval)
            && !(self.stated_only && reading.interval.implied)
    }

    fn holds(&mut self, query: &'a Query) -> bool {
        let record = self.analysis.record;
        let kept = (self.tests.len(), self.words.len());
        let holds = match query {
            Query::Everything => true,
            Query::Words(words) => {
                self.words.push(words);
                let mut texts = TextField::searched(words.field)
                    .flat_map(|field| self.analysis.field_values(field));
                texts.any(|text| !words.spans_in(&text).is_empty())
            }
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

impl Words {
    fn spans_in(&self, text: &str) -> Vec<Range<usize>> {
        let stems: Vec<_> = self.patterns.iter().map(|pattern| words::stem(pattern)).collect();
        let mut folded = String::new();
        let mut fits = |place: usize, span: &Range<usize>| {
            words::fold_into(&text[span.clone()], &mut folded);
            match self.by_stem {
                // Stemming is slow, and never changes the first letter.
                true => {
                    folded.bytes().next() == stems[place].bytes().next()
                        && words::stem(&folded) == stems[place]
                }
                false => words::fits(&self.patterns[place], &folded),
            }
        };
        let spans: Vec<_> = words::spans(text).collect();
        let rows = spans.windows(self.patterns.len());
        let matching =
            rows.filter(|row| row.iter().enumerate().all(|(place, span)| fits(place, span)));
        matching.map(|row| row[0].start..row[row.len() - 1].end).collect()
    }
}
