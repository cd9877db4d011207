//! Numerical clauses, whatever language they were typed in.

mod condition;
mod test;

pub(super) use condition::{Condition, Point, Relation};
pub(crate) use test::Test;
