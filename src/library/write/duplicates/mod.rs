//! Merges the records that different databases have for the same paper.
//!
//! The catalogue keeps each database's record as a part. Which parts make one paper depends only on
//! the parts themselves and on the librarian's decisions, and not on the order of the imports. So
//! every write changes some parts, and then groups their neighbours afresh.

mod copies;
mod decisions;
mod doubts;
mod grouping;
mod member;
mod merged_record;
mod regroup;
mod report;

pub(super) use copies::{is_copy, is_refresh};
pub(super) use decisions::Decisions;
pub(crate) use doubts::{Doubt, Summary};
pub(super) use member::Member;
pub(super) use merged_record::merged_record;
pub(super) use regroup::Neighbourhood;
pub(crate) use report::SourceReport;
