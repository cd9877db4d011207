//! Queries: the tree, the native language that yields it, and what it means for one record.
//! Nothing here knows the index.

mod bare_values;
mod error;
mod evaluate;
mod lexer;
mod parser;
mod print;
mod tree;
mod value;
mod value_syntax;
mod years;

pub use error::QueryError;
pub(crate) use evaluate::Matcher;
pub(crate) use tree::{Query, Test, Words};
pub(crate) use value_syntax::parse_measurement;

use crate::thesaurus::Thesaurus;

const LONGEST_QUERY: usize = 100_000;

/// A query as it was understood, with a note of each liberty taken.
pub(crate) struct Parsed {
    pub(crate) query: Query,
    pub(crate) notes: Vec<String>,
}

/// Reads a native query. With `match_any`, clauses with no operator between them are alternatives.
pub(crate) fn parse(
    text: &str,
    match_any: bool,
    thesaurus: &Thesaurus,
) -> Result<Parsed, QueryError> {
    if text.len() > LONGEST_QUERY {
        return Err(QueryError::new(
            text,
            0..0,
            format!("the query is longer than {LONGEST_QUERY} bytes"),
        ));
    }
    let (tokens, notes) = lexer::tokens(text, thesaurus)?;
    let query = parser::parse(text, tokens, match_any)?;
    Ok(Parsed { query, notes })
}

#[cfg(test)]
mod tests;
