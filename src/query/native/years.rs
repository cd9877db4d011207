//! Reads what follows `year` in a native query: `:2020`, `:2020..2025`, `:..1990`, `>2020`.

use super::value_syntax::{Clause, Operator};
use crate::error::QueryError;
use crate::query::tree::Query;
use crate::text::is_dash;
use crate::thesaurus::Bound;

pub(super) fn clause(query: &str, operator: Operator, start: usize) -> Result<Clause, QueryError> {
    let rest = &query[start..];
    let written = &rest[..rest.find(|c: char| c.is_whitespace() || c == ')').unwrap_or(rest.len())];
    let end = start + written.len();
    let (from, to) = years(written.trim_matches('"'), operator).ok_or_else(|| {
        QueryError::new(
            query,
            start..end,
            "expected a four-digit year, as in `year:2020`, `year:2020..2025` or `year>2020`",
        )
    })?;
    Ok(Clause { query: Query::Years { from, to }, end, notes: Vec::new() })
}

fn years(written: &str, operator: Operator) -> Option<(Option<i32>, Option<i32>)> {
    let year = |text: &str| {
        text.parse::<u16>().ok().filter(|year| (1000..=9998).contains(year)).map(i32::from)
    };
    let open_or_year = |text: &str| if text.is_empty() { Some(None) } else { year(text).map(Some) };
    match (operator, written.split_once("..").or(written.split_once(is_dash))) {
        (Operator::Colon, Some((from, to))) => match (open_or_year(from)?, open_or_year(to)?) {
            (Some(from), Some(to)) => Some((Some(from.min(to)), Some(from.max(to)))),
            ends => Some(ends),
        },
        (Operator::Compare(comparison), _) => {
            let (year, step) = (year(written)?, i32::from(comparison.strict));
            Some(match comparison.side {
                Bound::Above => (Some(year + step), None),
                Bound::Below => (None, Some(year - step)),
            })
        }
        _ => year(written).map(|year| (Some(year), Some(year))),
    }
}
