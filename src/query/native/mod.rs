//! numdex's own query language.

mod bare_values;
mod lexer;
mod parser;
mod print;
mod value_syntax;
mod years;

pub(super) use bare_values::find as bare_values;
pub(super) use lexer::has_field;
pub(crate) use print::key_clause;
pub(super) use print::operator;
pub(crate) use value_syntax::parse_measurement;

use super::{Context, Query};
use crate::error::QueryError;

pub(super) fn parse(
    text: &str,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Query, QueryError> {
    let (tokens, own_notes) = lexer::tokens(text, context)?;
    notes.extend(own_notes);
    parser::parse(text, tokens, context.match_any)
}
