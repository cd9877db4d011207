//! A fault in a query, with its place.

use std::ops::Range;

/// Why a query cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct QueryError {
    query: String,
    span: Range<usize>,
    message: String,
}

impl QueryError {
    pub(crate) fn new(query: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self { query: query.to_owned(), span, message: message.into() }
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
