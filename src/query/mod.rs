//! Queries: the tree, the languages that yield it, and what it means for one record.
//! Nothing here knows the index.

mod commands;
mod context;
mod convert;
mod describe;
mod dialects;
mod evaluate;
mod limits;
mod materials;
mod native;
mod near;
mod pasted;
mod session;
mod tree;
mod value;
mod words;

pub(crate) use context::Context;
pub(crate) use convert::convert;
pub use dialects::Dialect;
pub(crate) use dialects::{bib1, cql_indexes, scan_clause, translate};
pub(crate) use evaluate::Matcher;
pub(crate) use native::key_clause;
pub(crate) use near::{FARTHEST, Reach, in_order};
pub(crate) use session::{Line, Parsed, Session, Step};
pub(crate) use tree::{Query, Test};
pub(crate) use words::{Scope, Words};

#[cfg(test)]
mod tests;
