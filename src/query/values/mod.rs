//! Numerical clauses, whatever language they were typed in.
//!
//! A parser reads a `typed` value, which becomes a `condition` in the units that were typed. The
//! condition is converted to a `test` for each quantity that it can measure. A `property` may
//! stand in for the quantity, and a `linked` clause adds a material or conditions.

mod comparator;
mod condition;
mod linked;
mod measured;
mod property;
mod property_clause;
mod test;
mod typed;
pub(super) mod years;

pub(super) use comparator::{Comparator, comparison_sign, comparison_word};
pub(super) use condition::{Condition, Point, Relation};
pub(crate) use linked::{Link, Linked};
pub(crate) use measured::Measured;
pub(super) use property::{NO_UNIT, PropertyUnit};
pub(crate) use property::{Property, Vocabulary};
pub(crate) use property_clause::PropertyClause;
pub(crate) use test::Test;
pub(super) use typed::{TypedNumber, TypedValue};
