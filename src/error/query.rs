//! A fault in a query, with its place.

use std::ops::Range;

/// Why a query cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct QueryError {
    query: String,
    span: Range<usize>,
    message: String,
    pub(crate) kind: QueryErrorKind,
}

/// What kind of thing is wrong, for the protocols that report faults by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum QueryErrorKind {
    Syntax,
    Field,
    Relation,
    Modifier,
    Value,
    Proximity,
    Set,
    Sort,
    /// Too many bytes.
    Length,
    /// Too many clauses, or too deep.
    Size,
    /// Too many words with wildcards.
    Wildcards,
    /// A wildcard stands for too many words.
    Width,
    /// The search ran out of time.
    Time,
}

impl QueryError {
    pub(crate) fn new(query: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            query: query.to_owned(),
            span,
            message: message.into(),
            kind: QueryErrorKind::Syntax,
        }
    }

    pub(crate) fn of_kind(self, kind: QueryErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The same fault in `whole`, where its own query starts at `offset`.
    pub(crate) fn within(self, whole: &str, offset: usize) -> Self {
        let span = self.span.start + offset..self.span.end + offset;
        Self { query: whole.to_owned(), span, ..self }
    }

    /// The text that was to be read.
    pub fn query(&self) -> &str {
        &self.query
    }

    /// The bytes of [`query`](Self::query) at fault; empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}
