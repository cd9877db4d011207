//! Changes to the records: imports, deletions, local records and corrections.
//!
//! Each goes through a `session`, which keeps the catalogue and the search index in step.

mod corrections;
mod duplicates;
mod import;
mod local;
mod session;

pub(crate) use duplicates::Duplicates;
pub use import::Added;
pub(crate) use import::Notice;
