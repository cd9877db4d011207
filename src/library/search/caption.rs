//! A term in words for a reader: "critical temperature 203 K · H3S · at 155 GPa".

use std::ops::Range;

use crate::pipeline::links::{Condition, Links, Source};
use crate::pipeline::{Member, Term, UnitChoice};
use crate::record::Record;
use crate::text::{Plain, is_dash};
use crate::thesaurus::{Bound, Thesaurus};

const DIGITS: usize = 6;
/// The author's words before a condition that "at" would misreport.
const PREPOSITIONS: [&str; 5] = ["after", "for", "over", "within", "up to"];

/// The parts of a term's description, each in a readable unit.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    /// The property, or else the quantity.
    pub(crate) name: String,
    pub(crate) value: String,
    pub(crate) remarks: Vec<String>,
    pub(crate) material: Option<String>,
    /// Each with its preposition: `at 155 GPa`.
    pub(crate) conditions: Vec<String>,
    /// Whether it says more than the term's quantity and value.
    pub(crate) is_linked: bool,
    /// A line for each link, which says why it was made.
    pub(crate) reasons: Vec<String>,
}

impl Caption {
    /// Returns a caption for each of `terms`, which are from `record` and in its order.
    pub(crate) fn of_terms(
        terms: &[Term],
        record: &Record,
        units: &[UnitChoice],
        thesaurus: &Thesaurus,
    ) -> Vec<Self> {
        let mut captions = Vec::with_capacity(terms.len());
        for run in terms.chunk_by(|a, b| (a.field, a.item) == (b.field, b.item)) {
            let plain = Plain::new(given_text(&run[0], record).unwrap_or_default());
            let writer = Writer { text: plain.text(), units, thesaurus };
            captions.extend(run.iter().map(|term| writer.caption(term)));
        }
        captions
    }

    /// The material and the conditions, in the order in which they follow the value.
    pub(crate) fn context(&self) -> impl Iterator<Item = &String> {
        self.material.iter().chain(&self.conditions)
    }
}

/// The text that a term was read from, unless it is a bare term with no words round it.
fn given_text<'r>(term: &Term, record: &'r Record) -> Option<&'r str> {
    match term.field {
        field if field == Member::Title.name() => record.title.as_deref(),
        field if field == Member::Abstract.name() => record.abstract_text.as_deref(),
        field if field == Member::Keywords.name() => {
            record.keywords.get(term.item?).map(String::as_str)
        }
        _ => None,
    }
}

/// Writes the captions of the terms of one text.
struct Writer<'a> {
    /// The plain text, which the spans of the links refer to.
    text: &'a str,
    units: &'a [UnitChoice],
    thesaurus: &'a Thesaurus,
}

impl Writer<'_> {
    fn caption(&self, term: &Term) -> Caption {
        let Links { property, material, conditions } = &term.links;
        let chosen = term.shown.as_ref().and_then(|shown| shown.strip_prefix(&term.quantity));
        let usual = || self.thesaurus.entry(term.id).readable([term.low, term.high], DIGITS, None);
        let name =
            term.property.as_ref().filter(|_| !self.has_lost_sign(term)).unwrap_or(&term.quantity);
        let conditions: Vec<_> =
            conditions.iter().map(|link| (self.condition(link), &link.source)).collect();

        let property = property.iter().map(|link| ("property", link.name.clone(), &link.source));
        let material =
            material.iter().map(|link| ("material", link.code.to_string(), &link.source));
        let mut links: Vec<_> = property.chain(material).collect();
        let mut remarks = term.remarks();
        if !term.corrected && links.iter().any(|(.., source)| **source == Source::CORRECTED) {
            remarks.push("corrected".to_owned());
        }
        links
            .extend(conditions.iter().map(|(words, source)| ("condition", words.clone(), *source)));
        Caption {
            name: name.clone(),
            value: chosen.map_or_else(usual, |value| value.trim().to_owned()),
            remarks,
            material: term.material.clone(),
            is_linked: *name != term.quantity || term.material.is_some() || !conditions.is_empty(),
            conditions: conditions.into_iter().map(|(words, _)| words).collect(),
            reasons: links
                .iter()
                .map(|(kind, name, source)| format!("{kind} {name}: {}", self.why(name, source)))
                .collect(),
        }
    }

    /// A gain of −3 dB is kept as a loss of 3 dB, and that value must not be shown as the gain.
    fn has_lost_sign(&self, term: &Term) -> bool {
        term.wording.starts_with(is_dash)
            && term.low >= 0.0
            && self.thesaurus.quantities().iter().any(|other| other.negative == Some(term.id))
    }

    fn words(&self, span: &Option<Range<usize>>) -> Option<&str> {
        self.text.get(span.clone()?)
    }

    /// The reason for a link, after the author's words for it if `name` does not show them.
    fn why(&self, name: &str, source: &Source) -> String {
        let words = self.words(&source.span).filter(|words| !name.ends_with(words));
        let words = words.map(|words| format!("\"{words}\", ")).unwrap_or_default();
        let score = source.score.map(|score| format!(" (score {score:.1})")).unwrap_or_default();
        format!("{words}{}{score}", source.reason)
    }

    fn condition(&self, condition: &Condition) -> String {
        let Condition { quantity, interval, property, source, .. } = condition;
        let entry = self.thesaurus.entry(*quantity);
        let value = match self.words(&source.span).filter(|_| interval.implied) {
            Some(words) => words.to_owned(),
            None => entry.readable(
                [interval.low, interval.high],
                DIGITS,
                UnitChoice::in_order(self.units, *quantity),
            ),
        };
        let before = source.span.as_ref().and_then(|span| self.text.get(..span.start));
        let written = PREPOSITIONS.into_iter().find(|word| ends_in(before.unwrap_or(""), word));
        let bound = interval.bound.map(|bound| match bound {
            Bound::Above => "above",
            Bound::Below => "below",
        });
        // A number says nothing without its name.
        match (property.as_ref().filter(|_| entry.is_number()), bound) {
            (Some(property), Some(bound)) => format!("at {} {bound} {value}", property.name),
            (Some(property), None) => format!("at {} {value}", property.name),
            (None, _) => format!("{} {value}", written.or(bound).unwrap_or("at")),
        }
    }
}

/// Whether `words` are the last words of `text`, in either case.
fn ends_in(text: &str, words: &str) -> bool {
    let text = text.trim_end();
    let parts = text.len().checked_sub(words.len()).and_then(|at| text.split_at_checked(at));
    parts.is_some_and(|(rest, end)| {
        end.eq_ignore_ascii_case(words) && !rest.ends_with(char::is_alphanumeric)
    })
}
