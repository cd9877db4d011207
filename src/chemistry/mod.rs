//! Formulas and the types of a materials code.
//!
//! This module does not depend on the thesaurus. The thesaurus uses it to validate its entries on
//! materials.

mod code_type;

pub(crate) mod formula;

pub(crate) use code_type::{CodeType, TYPES};
pub(crate) use formula::is_formula;
