//! An operator's tasks: rebuilding the search index, backups and restores, checks and statistics.

mod backup;
mod rebuild;
mod restore;
mod stats;
mod upgrade;
mod verify;

pub(crate) use rebuild::ThesaurusChoice;
pub(super) use rebuild::{generations, index_folder};
pub(crate) use restore::Replaced;
pub(crate) use verify::Verdict;
