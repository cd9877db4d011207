//! A term as users see it.

use serde::Serialize;

use super::links::Links;
use crate::exact::shortest;
use crate::thesaurus::{Bound, QuantityId};

/// A value found in a record: a quantity, a low and a high value, and its position in the text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Term {
    /// The quantity's name in the thesaurus, such as `wavelength`. It is `other` if the
    /// thesaurus has no name for the unit's dimension.
    pub quantity: String,
    /// The lower end, in [`unit`](Self::unit).
    pub low: f64,
    /// The upper end; the same as `low` unless the term is a range.
    pub high: f64,
    /// The quantity's preferred unit, or for `other` the coherent SI unit.
    pub unit: String,
    /// Inspec's printed form: `wavelength 1.55E-06 m`.
    #[serde(rename = "term")]
    pub printed: String,
    /// The record's member that it came from: `title`, `abstract`, `keywords`, `numerical` or
    /// `corrections`.
    pub field: &'static str,
    /// The index of the item that it came from, if that member is a list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<usize>,
    /// Where it starts in the text as given, in Unicode code points.
    pub start: usize,
    /// Where it ends in the text as given, in Unicode code points.
    pub end: usize,
    /// The author's wording, as given.
    pub text: String,
    /// Set if the author gave the value as a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Bound>,
    /// How far below and above the value the author's tolerance reaches, in `unit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<[f64; 2]>,
    /// Whether it stands for words such as "room temperature".
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub implied: bool,
    /// Whether a correction added it, or gave it its quantity.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub corrected: bool,
    /// What the value measures: the thesaurus's name for the property, or else the author's own
    /// noun phrase.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property: Option<String>,
    /// Where the words that name the property start and end, if they are in the term's own text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property_span: Option<[usize; 2]>,
    /// The code of the material that has this value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
    /// Where the words that name the material start and end, if they are in the term's own text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_span: Option<[usize; 2]>,
    /// The values at which it was measured, each in its printed form: `pressure 1.55E+11 Pa`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<String>,
    /// The term in the unit that the searcher chose: `temperature 100 degC`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shown: Option<String>,
    /// The quantity, with its dimension if it is `other`.
    #[serde(skip)]
    pub(crate) id: QuantityId,
    /// The author's wording without its markup.
    #[serde(skip)]
    pub(crate) wording: String,
    /// An explanation of why this quantity was chosen.
    #[serde(skip)]
    pub(crate) reason: String,
    /// The property, material and conditions, each with the reason for it.
    #[serde(skip)]
    pub(crate) links: Links,
}

impl Term {
    /// Returns the notes to show beside the value, such as its bound, tolerance and origin.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let bound = self.bound.map(|bound| match bound {
            Bound::Above => "lower bound".to_owned(),
            Bound::Below => "upper bound".to_owned(),
        });
        let short = |size: f64| shortest(format!("{size:.2e}").parse().unwrap_or(size));
        let unit = if self.unit == "1" { String::new() } else { format!(" {}", self.unit) };
        let tolerance = self.tolerance.map(|[minus, plus]| match minus == plus {
            true => format!("±{}{unit}", short(plus)),
            false => format!("+{} −{}{unit}", short(plus), short(minus)),
        });
        let origin = match self.field {
            "numerical" => Some("supplied with the record"),
            "keywords" => Some("in a keyword"),
            _ => None,
        };
        let others =
            [self.implied.then_some("implied"), self.corrected.then_some("corrected"), origin]
                .into_iter()
                .flatten()
                .map(str::to_owned);
        bound.into_iter().chain(tolerance).chain(others).collect()
    }
}
