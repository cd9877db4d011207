//! Reads the values and materials of a record.
//!
//! `analysis` runs the steps in order: it converts each text to plain text, finds its `values` and
//! `materials`, and applies the record's `corrections`. To add a step, create a folder here and
//! call it from `Analysis`.

mod analysis;
mod corrections;
pub(crate) mod links;
pub(crate) mod materials;
mod offsets;
mod term;
mod unit_choice;
pub(crate) mod values;

pub(crate) use analysis::{Analysis, Member};
pub(crate) use corrections::checked_correction;
pub use term::Term;
pub(crate) use unit_choice::UnitChoice;
