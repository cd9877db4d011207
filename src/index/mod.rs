//! The search index. It is derived from the catalogue, and can always be rebuilt from it.
//!
//! `searcher` says what any search engine must answer. The embedded index is one such engine:
//! `store` writes and opens its files, and `engine` runs queries on them.

mod doc_set;
mod engine;
mod searcher;
mod store;

pub(crate) use engine::is_guarded;
#[cfg(test)]
pub(crate) use engine::probe;
pub(crate) use searcher::{
    Distribution, Facet, Order, PropertyCount, RankedHit, Searcher, Selection, SortKey,
};
#[cfg(test)]
pub(crate) use store::FORMAT;
pub(crate) use store::{Document, SearchIndex, Writer};

#[cfg(test)]
mod tests;
