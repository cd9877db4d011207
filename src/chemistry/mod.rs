//! Elements, formulas and the types of a materials code.
//!
//! None of this needs the thesaurus, which uses it to check its own entries on materials.

mod code_type;
pub(crate) mod elements;
pub(crate) mod formula;

pub(crate) use code_type::{CodeType, TYPES};
pub(crate) use formula::is_formula;
