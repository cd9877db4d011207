//! CQL's relations `any` and `all` on years, materials and values, whose term is a list.

use std::ops::Range;

use super::lexer::{Field, Kind, SIGNS, Token};
use super::meaning::TreeBuilder;
use super::numbers;
use super::syntax::{Meaning, Target};
use crate::error::{QueryError, QueryErrorKind};
use crate::query::Query;
use crate::text;
use crate::thesaurus::Thesaurus;

/// After one of these words, a number belongs to the same value as what came before.
const JOINING_WORDS: [&str; 8] = ["to", "between", "-", "–", "..", "±", "+-", "+/-"];

/// Splits a list of values, such as `300 K 1 to 2 mK >500`. Each item has the text of its unit.
fn values<'a>(list: &'a str, thesaurus: &Thesaurus) -> Vec<(&'a str, &'a str)> {
    let mut items: Vec<(Range<usize>, usize)> = Vec::new();
    let mut is_open = false;
    for word in list.split_whitespace() {
        let span = text::span_of(word, list);
        let number = numbers::number(word.trim_start_matches(SIGNS), thesaurus);
        let is_comparison = word.starts_with(SIGNS);
        if items.is_empty() || (number.is_some() || is_comparison) && !is_open {
            items.push((span.clone(), span.end));
        }
        if let Some((item, unit_start)) = items.last_mut() {
            item.end = span.end;
            if let Some((_, rest)) = number {
                // The rest of `1-2` or `1..2` is the other end of a range.
                let unit =
                    rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-–.:".contains(c));
                *unit_start = span.end - unit.len();
            }
        }
        is_open = JOINING_WORDS.contains(&word) || is_comparison && number.is_none();
    }
    let item = |(span, unit_start): (Range<usize>, usize)| {
        (
            list[span.clone()].trim_end_matches(','),
            list[unit_start..span.end].trim_matches([' ', ',']),
        )
    };
    items.into_iter().map(item).collect()
}

impl TreeBuilder<'_> {
    /// Builds a clause for each item of `term`, as the relation `=` would. `unit` is that of the
    /// relation's modifier.
    pub(super) fn cql_list(
        &mut self,
        term: &Token,
        field: Option<&Field>,
        target: Target,
        unit: &str,
    ) -> Result<Vec<Query>, QueryError> {
        let written = self.content(term);
        let mut clauses = Vec::new();
        if let Target::Quantity(_) | Target::Property = target {
            let items = values(written, self.context.thesaurus);
            for (place, (item, own_unit)) in items.iter().enumerate() {
                // In `1310 1550 nm` both numbers are in nanometres.
                let next_unit = items[place..].iter().map(|it| it.1).find(|it| !it.is_empty());
                let added =
                    if own_unit.is_empty() && unit.is_empty() { next_unit } else { Some(unit) };
                let value = format!("{item} {}", added.unwrap_or_default());
                let clause = self.cql_value(&value, "=", field, target)?.transpose();
                let span = text::span_of(item, self.text);
                clauses.extend(clause.map_err(|it| self.error(QueryErrorKind::Value, span, it))?);
            }
        } else {
            let is_year = matches!(target, Target::Other(Meaning::Year));
            for word in written.split([' ', '\t', if is_year { ',' } else { ' ' }]) {
                let item = Token { kind: Kind::Word, span: text::span_of(word, self.text) };
                if !word.is_empty() {
                    clauses.push(self.clause(&[item], target)?);
                }
            }
        }
        match clauses.is_empty() {
            true => Err(self.error(QueryErrorKind::Value, term.span.clone(), "the list is empty")),
            false => Ok(clauses),
        }
    }
}
