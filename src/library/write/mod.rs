//! Changes to the records: imports and their undoing, deletions, local records and corrections.
//!
//! Each goes through a `session`, which keeps the catalogue and the search index in step.

mod corrections;
mod delete;
mod duplicates;
mod entry;
#[cfg(feature = "harvest")]
mod harvest;
mod ids;
mod import;
mod local;
mod session;
mod undo;

pub(crate) use delete::{Deletion, DeletionPlan, Scope, Target};
pub(crate) use duplicates::{Doubt, SourceReport, Summary};
#[cfg(feature = "harvest")]
pub(crate) use harvest::{Harvest, HarvestEvent, Harvested};
pub use import::Added;
pub(crate) use import::{Duplicates, Imported, Notice};

pub(crate) use crate::catalogue::{Counts, Import};

#[cfg(test)]
mod tests;
