//! The commands that change which records a library holds.

pub(in crate::cli) mod delete;
pub(in crate::cli) mod duplicates;
#[cfg(feature = "harvest")]
pub(in crate::cli) mod harvest;
pub(in crate::cli) mod imports;
pub(super) mod index;
mod report;
