//! Links each value to its property, its material and its conditions.
//!
//! 1. `tokens` and `parts` split a text into words, values and materials, and `groups` gathers the
//!    values into lists.
//! 2. `property` scores the names around each list. `walk` and `phrases` find those before it,
//!    `after` those after it, and `lists` pairs them. `names` and `symbols` read each name.
//! 3. `settings` finds the values that are conditions, and `conditions` attaches them.
//! 4. `owners` scores the materials, of which `samples` tells the likely ones, and `topics` the main one.
//!
//! `linker` runs these steps on a record. The word classes and the weights are thesaurus data.

mod after;
mod conditions;
mod groups;
mod linker;
mod lists;
mod names;
mod owners;
mod parts;
mod phrases;
mod property;
mod property_name;
mod samples;
mod settings;
mod symbols;
mod text;
mod tokens;
mod topics;
mod walk;

use std::ops::Range;

pub(super) use linker::link;
pub(crate) use property_name::PropertyName;

use super::materials::Code;
use super::values::Interval;
use crate::thesaurus::{PropertyId, QuantityId};

/// What a value measures, of which material, and under which conditions.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Links {
    pub(crate) property: Option<PropertyLink>,
    pub(crate) material: Option<MaterialLink>,
    pub(crate) conditions: Vec<Condition>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PropertyLink {
    /// The thesaurus's name, or else the author's noun phrase.
    pub(crate) name: String,
    /// The author's words before the listed name, such as "direct" before "band gap", if `name`
    /// does not have them.
    pub(super) modifiers: String,
    /// The author's whole noun phrase, if it is not `name`.
    pub(super) phrase: String,
    /// The listed property that this is, or is a kind of.
    pub(crate) entry: Option<PropertyId>,
    pub(crate) source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MaterialLink {
    pub(crate) code: Code,
    pub(crate) source: Source,
}

/// Where a link comes from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    /// The words in the value's own plain text. It is `None` if they stand elsewhere.
    pub(crate) span: Option<Range<usize>>,
    /// Why the link was made, to follow its name: "named before the value".
    pub(crate) reason: &'static str,
    /// The score with which it beat the other candidates, if there was a contest.
    pub(crate) score: Option<f32>,
}

/// Another value of the text, at which this one was measured.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) quantity: QuantityId,
    pub(crate) interval: Interval,
    /// Its form in a term's `conditions`: `pressure 1.55E+11 Pa`, or `pH 7.4E+00`.
    pub(crate) printed: String,
    pub(crate) property: Option<PropertyLink>,
    pub(crate) source: Source,
}

impl Source {
    pub(crate) const CORRECTED: Self = Self { span: None, reason: "a correction", score: None };
}

#[cfg(test)]
mod tests;
