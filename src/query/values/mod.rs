//! Numerical clauses, whatever language they were typed in.
//!
//! A parser reads a `typed` value, which becomes a `condition` in the units that were typed. The
//! condition is converted to a `test` for each quantity that it can measure.

mod comparator;
mod condition;
mod test;
mod typed;
pub(super) mod years;

pub(super) use comparator::{Comparator, comparison_sign, comparison_word};
pub(super) use condition::{Condition, Point, Relation};
pub(crate) use test::Test;
pub(super) use typed::{TypedNumber, TypedValue};
