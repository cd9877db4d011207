//! Reads what follows `year` in a native query: `:2020`, `:2020..2025`, `:..1990`, `>2020`.

use super::value_syntax::Clause;
use crate::error::QueryError;
use crate::query::tree::Query;
use crate::query::values::{Comparator, years};
use crate::text::is_dash;

pub(super) fn clause(
    query: &str,
    comparator: Comparator,
    start: usize,
) -> Result<Clause, QueryError> {
    let rest = &query[start..];
    let written = &rest[..rest.find(|c: char| c.is_whitespace() || c == ')').unwrap_or(rest.len())];
    let end = start + written.len();
    let years = read(written.trim_matches('"'), comparator).ok_or_else(|| {
        QueryError::new(
            query,
            start..end,
            "expected a four-digit year, as in `year:2020`, `year:2020..2025` or `year>2020`",
        )
    })?;
    Ok(Clause { query: years, end, notes: Vec::new() })
}

fn read(written: &str, comparator: Comparator) -> Option<Query> {
    let end = |text: &str| if text.is_empty() { Some(None) } else { years::parse(text).map(Some) };
    match (comparator, written.split_once("..").or(written.split_once(is_dash))) {
        (Comparator::Equals, Some((from, to))) => Some(years::between(end(from)?, end(to)?)),
        (Comparator::Compare(comparison), _) => {
            Some(years::past(comparison, years::parse(written)?))
        }
        _ => years::parse(written).map(|year| years::between(Some(year), Some(year))),
    }
}
