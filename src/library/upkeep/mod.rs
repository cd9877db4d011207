//! An operator's tasks: rebuilding the search index, backups, checks and statistics.

mod backup;
mod rebuild;
mod stats;
mod upgrade;
mod verify;

pub(crate) use rebuild::ThesaurusChoice;
pub(super) use rebuild::{FOLDER_PREFIX, generations};
pub(crate) use verify::Verdict;
