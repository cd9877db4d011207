//! Finds the names that follow a value.

use std::ops::Range;

use super::groups::{Group, Tie};
use super::names::{Measured, Name};
use super::property::Candidate;
use super::text::{Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, PropertyId, Weight};

/// The most words that stand between a value and the head of its name, and the most tokens.
const MAX_MODIFIERS: usize = 3;
const MAX_TOKENS: usize = 7;

impl Text<'_> {
    /// The name directly after the value at `last`: "20 dB gain", "40 nm thick", "5 nm in diameter".
    pub(super) fn name_after(&self, last: usize, measured: Measured) -> Option<Name> {
        // "Ultrashort (10 fs) pulses".
        let is_aside = self[last + 1].part == Part::Close
            && self
                .opening(last + 1)
                .is_some_and(|open| last - open < 3 && self.is_praise(before(open)));
        let first = last + 1 + usize::from(is_aside);
        if self[first].part == Part::Preposition && self[first + 1].is_nominal() {
            return self
                .by_word(first..first + 2, measured)
                .or_else(|| self.after_preposition(first, measured));
        }
        let phrase = first..self.phrase_end(first).max(first + 1);
        let has_unit = measured.number.is_none() && self[first].part != Part::Stop;
        let by_first_words = || {
            let mut ends = (first + 1..=phrase.end.min(first + 2)).rev();
            ends.find_map(|end| self.by_word(first..end, measured))
        };
        // The noun of "30 fs laser pulses" is plural, and that of "a 5 s pulse train" is no head.
        let by_head = || {
            let head = phrase.end - 1;
            self.word(head).ends_with('s').then(|| self.by_word(head..phrase.end, measured))?
        };
        let others = || {
            by_first_words()
                .or_else(by_head)
                .or_else(|| self.unlisted_after(phrase.clone(), measured))
        };
        self.listed_after(phrase.clone(), measured).or_else(|| has_unit.then(others)?)
    }

    /// The property that lists the words at `tokens` under `after`.
    pub(super) fn by_word(&self, tokens: Range<usize>, measured: Measured) -> Option<Name> {
        let id = self.entry_after(&self.text[self.span(tokens.clone())], measured)?;
        Some(Name::of_entry(tokens, id, Weight::Listed))
    }

    pub(super) fn entry_after(&self, words: &str, measured: Measured) -> Option<PropertyId> {
        let properties = &self.thesaurus.properties;
        self.choose(properties.after.of(&properties.phrase_key(words)), |sense| {
            self.fits(sense.id, measured)
        })
    }

    /// "5 nm in radius", "60 MPa of strength". But "5% in efficiency" is no efficiency.
    fn after_preposition(&self, lead: usize, measured: Measured) -> Option<Name> {
        let end = self.phrase_end(lead + 1);
        if measured.number.is_some() || self.is_percent(measured) || self.has_own_value(end) {
            return None;
        }
        let name = self.listed(end - 1, measured)?;
        let is_size =
            end == lead + 2 && name.kind == Weight::General && !self.is_condition_name(&name);
        let is_whole = name.tokens.start == lead + 1;
        (self.is_word(lead, &["in"]) && is_size || self.is_word(lead, &["of"]) && is_whole)
            .then_some(name)
    }

    /// Whether another property than `earlier` follows the values, as in "0.5 in fill factor".
    pub(super) fn is_named_apart(&self, group: &Group, earlier: &Candidate) -> bool {
        let lead = group.last() + 1;
        let is_next_item = matches!(self[before(group.first())].part, Part::Comma | Part::And);
        if !(is_next_item && self.is_word(lead, &["in", "on"]) && self[lead + 1].is_nominal()) {
            return false;
        }
        let name = self.listed(self.phrase_end(lead + 1) - 1, group.measured);
        name.is_some_and(|name| name.kind == Weight::Listed && name.entry != earlier.name.entry)
    }

    /// Whether `name` is close after the value that ends before `first`, and has no other value.
    fn is_own(&self, name: &Name, first: usize) -> bool {
        (first + 1..=name.head.start).filter(|&at| !self[at].is_joined).count() <= MAX_MODIFIERS
            && name.tokens.start >= first
            && !self.has_own_value(name.tokens.end)
    }

    fn listed_after(&self, phrase: Range<usize>, measured: Measured) -> Option<Name> {
        let heads = (phrase.start..phrase.end.min(phrase.start + MAX_TOKENS)).rev();
        heads.filter(|&at| self[at].is_nominal()).find_map(|at| {
            let is_sure = |name: &Name| {
                name.entry.is_some()
                    && name.kind != Weight::Letter
                    && name.tokens.start == phrase.start
            };
            let symbol =
                || measured.number.is_none().then(|| self.symbol(at, measured).filter(is_sure))?;
            let name = self.listed(at, measured).or_else(symbol)?;
            // "A 5 V voltage source" has a voltage, but "a 5% efficiency gain" has no efficiency.
            let is_change = at + 1 < phrase.end && self[at + 1].is(Class::Change);
            // "0.9 accuracy" is a value, but "3 ratios" and "2 fidelity measures" are counts.
            let is_count = measured.number.is_some_and(|[low, _]| {
                low.fract() == 0.0 || name.kind == Weight::General || self.word(at).ends_with('s')
            });
            (self.is_own(&name, phrase.start) && !is_change && !is_count).then_some(name)
        })
    }

    fn unlisted_after(&self, phrase: Range<usize>, measured: Measured) -> Option<Name> {
        let head = phrase.end - 1;
        let is_singular = !self.word(head).ends_with('s') || self.word(head).ends_with("ss");
        if phrase.len() > MAX_TOKENS - 2 || !is_singular || self[head].is(Class::Transparent) {
            return None;
        }
        self.unlisted(head, measured).filter(|name| {
            name.kind == Weight::Measure
                && !name.is_misfit
                && !self.is_vague(name)
                && self.is_own(name, phrase.start)
        })
    }

    /// Whether the name that ends at `end` is tied to a value after it.
    fn has_own_value(&self, end: usize) -> bool {
        let next = self.past_bracket(end);
        (self.is_equals(next) || self.is_word(next, &["of"])) && self[next + 1].is_value()
    }

    /// The name in "keeps 90% of its initial capacity", which is a capacity retention.
    pub(super) fn name_retained(&self, group: &Group) -> Option<Name> {
        self.is_percent(group.measured).then_some(())?;
        let (properties, lead) = (&self.thesaurus.properties, group.last() + 1);
        let first =
            (lead..lead + 3).find(|&at| !self.is_word(at, &["of", "the", "its", "their"]))?;
        let end = self.phrase_end(first);
        let is_kept = self.is_word(first, &["initial", "original"])
            || self.is_word(before(first), &["its", "their"])
            || self[self.back_past_adverbs(before(group.first()))].is(Class::Keeping);
        (is_kept && end > first).then_some(())?;
        let key = properties.phrase_key(self.word(end - 1)) + "retention";
        let id =
            self.choose(properties.phrases.of(&key), |sense| self.fits(sense.id, group.measured))?;
        // "Keeps 85% efficiency" gives the efficiency itself.
        let is_own = first == lead && self.listed(end - 1, group.measured).is_some();
        (!is_own).then(|| Name::of_entry(end - 1..end, id, Weight::Listed))
    }

    /// The name in "−5.3 eV for the HOMO".
    pub(super) fn name_later(&self, group: &Group) -> Option<Name> {
        let lead = group.last() + 1;
        let first = lead + 1 + usize::from(self[lead + 1].part == Part::Determiner);
        let end = self.phrase_end(first);
        let is_tied =
            self.is_word(lead, &["for"]) && group.values.len() == 1 && group.tie == Tie::Stated;
        if !is_tied || end == first || self.has_own_value(end) || self[end].is_value() {
            return None;
        }
        self.name(end - 1, group.measured).filter(|name| name.kind == Weight::Listed)
    }
}
