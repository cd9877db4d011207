//! Limits on the size of a query, which apply to every query language.

use std::ops::Range;

use super::Query;
use super::tree::MAX_DEPTH;
use crate::error::{QueryError, QueryErrorKind};
use crate::text::words;

pub(super) const MAX_LINE_LENGTH: usize = 100_000;
/// The most clauses that a query may have once its sets are expanded.
const MAX_CLAUSES: usize = 100_000;
const MAX_WILDCARDS: usize = 5_000;

pub(super) fn check_length(text: &str) -> Result<(), QueryError> {
    if text.len() <= MAX_LINE_LENGTH {
        return Ok(());
    }
    let cause = format!("the query is longer than {MAX_LINE_LENGTH} bytes");
    Err(QueryError::new(text, 0..0, cause).of_kind(QueryErrorKind::Length))
}

/// Checks the numbers of clauses and wildcards, and the depth. An error points at `span` of `text`,
/// from which `query` was parsed.
pub(super) fn check_size(query: &Query, text: &str, span: Range<usize>) -> Result<(), QueryError> {
    let has_wildcard = |part: &&Query| match part {
        Query::Words(words) => words.patterns.iter().any(|pattern| words::has_wildcard(pattern)),
        other => matches!(other, Query::Key { is_pattern: true, .. }),
    };
    let (fault, cause) = if query.parts().nth(MAX_CLAUSES).is_some() {
        (
            QueryErrorKind::Size,
            format!("with its sets written out, the query has more than {MAX_CLAUSES} clauses"),
        )
    } else if query.parts().filter(has_wildcard).count() > MAX_WILDCARDS {
        (
            QueryErrorKind::Wildcards,
            format!("the query has more than {MAX_WILDCARDS} words with wildcards"),
        )
    } else if query.depth() > 10 * MAX_DEPTH || query.expanded().depth() > MAX_DEPTH {
        (
            QueryErrorKind::Size,
            format!("with its sets written out, the query is nested more than {MAX_DEPTH} deep"),
        )
    } else {
        return Ok(());
    };
    Err(QueryError::new(text, span, cause).of_kind(fault))
}
