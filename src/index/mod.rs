//! The search index. It is derived from the catalogue, and can always be rebuilt from it.
//!
//! `store` writes and opens its files, and `engine` runs queries on them.

mod doc_set;
mod engine;
mod store;

pub(crate) use engine::{Order, Ranked, Reader, Selection, SortKey, Spread, is_guarded};
#[cfg(test)]
pub(crate) use store::FORMAT;
pub(crate) use store::schema::Facet;
pub(crate) use store::{Document, SearchIndex, Writer};

#[cfg(test)]
mod tests;
