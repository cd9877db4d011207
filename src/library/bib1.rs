//! Re-exports the types of a Z39.50 query and its diagnostics for the front end that decodes them.

pub(crate) use crate::query::bib1::{
    Attribute, Condition, Diagnostic, IntUnit, Name, Operator, Rpn, Term,
};
pub(crate) use crate::query::{MAX_GAP, Proximity};
