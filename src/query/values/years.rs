//! What a typed year, or a range of years, means in any language.

use crate::query::Query;
use crate::thesaurus::{Bound, Comparison};

/// A year of four digits.
pub(in crate::query) fn parse(text: &str) -> Option<i32> {
    text.parse().ok().filter(|year| (1000..=9998).contains(year))
}

/// The ends may be in either order. A missing one is open.
pub(in crate::query) fn between(from: Option<i32>, to: Option<i32>) -> Query {
    match (from, to) {
        (Some(from), Some(to)) => Query::Years { from: Some(from.min(to)), to: Some(from.max(to)) },
        _ => Query::Years { from, to },
    }
}

pub(in crate::query) fn past(Comparison { side, strict }: Comparison, year: i32) -> Query {
    match side {
        Bound::Above => between(Some(year + i32::from(strict)), None),
        Bound::Below => between(None, Some(year - i32::from(strict))),
    }
}
