//! Chooses the property of each value, by scoring the names around it.

use std::ops::Range;

use super::groups::{Group, Tie};
use super::names::{Measured, Name};
use super::text::{Text, before};
use super::tokens::Part;
use crate::pipeline::values::Reading;
use crate::thesaurus::{Class, Sense, Weight};

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) name: Name,
    /// Where the name stands, if it is not at its tokens.
    pub(super) span: Option<Range<usize>>,
    pub(super) score: f32,
    pub(super) reason: &'static str,
}

/// What has been decided about one value.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) measured: Measured,
    pub(super) tie: Tie,
    pub(super) property: Option<Candidate>,
    /// Whether it describes a noun, as in "30 fs pulses".
    pub(super) is_attribute: bool,
    pub(super) is_implied: bool,
}

impl Candidate {
    pub(super) fn new(name: Name, score: f32, reason: &'static str) -> Self {
        Self { name, span: None, score, reason }
    }
}

impl Text<'_> {
    /// Returns a slot for each of `readings`.
    pub(super) fn properties(&self, groups: &[Group], readings: &[Reading]) -> Vec<Slot> {
        let slot = |reading: &Reading| Slot {
            measured: self.measured(reading),
            tie: Tie::Other,
            property: None,
            is_attribute: false,
            is_implied: reading.interval.implied,
        };
        let mut slots: Vec<_> = readings.iter().map(slot).collect();
        for group in groups {
            for &(_, reading) in &group.values {
                (slots[reading].tie, slots[reading].is_attribute) =
                    (group.tie, !group.described.is_empty());
            }
        }
        for (place, group) in groups.iter().enumerate() {
            self.pair_with_names(&groups[place..], &mut slots);
            if slots[group.values[0].1].property.is_some() {
                continue;
            }
            let best = self.best_candidate(group, &readings[group.values[0].1], &slots);
            for &(_, reading) in &group.values {
                let measured = slots[reading].measured;
                let is_plausible = |best: &Candidate| {
                    measured.number.is_none()
                        || best.name.entry.is_none_or(|id| self.fits(id, measured))
                };
                slots[reading].property = best.clone().filter(is_plausible);
            }
        }
        slots
    }

    fn best_candidate(
        &self,
        group: &Group,
        reading: &Reading,
        slots: &[Slot],
    ) -> Option<Candidate> {
        let (measured, last) = (group.measured, group.last());
        if reading.interval.implied {
            return None;
        }
        let after = self.name_after(last, measured);
        let after = after
            .map(|name| Candidate::new(name, self.weight(Weight::After), "named after the value"));
        let earlier = self.name_before(group, slots).filter(|_| group.tie != Tie::Change);
        // In "draws 7 µW of power", the verb says more than the noun.
        let has_verb = earlier.as_ref().is_some_and(|earlier| earlier.name.kind == Weight::Verb);
        let after = after.filter(|after| {
            !(has_verb && after.name.kind == Weight::General && after.name.modifiers.is_empty())
        });
        let candidates = match group.tie {
            Tie::Change => Default::default(),
            _ => [
                self.name_inside(reading, measured),
                self.name_retained(group),
                earlier,
                after,
                self.name_later(group),
                self.name_of_adjective(group, reading),
                self.name_of_unit(measured),
            ],
        };
        let best =
            candidates.into_iter().flatten().reduce(|a, b| if b.score > a.score { b } else { a });
        let mut best = best.filter(|best| best.score >= self.weight(Weight::Least))?;
        // The unit says which "capacity" or "slope" is meant.
        if best.name.entry.is_none() && !self[before(best.name.tokens.end)].is(Class::Change) {
            best.name.entry = self.name_of_unit(measured).and_then(|unit| unit.name.entry);
        }
        Some(best)
    }

    /// The symbol inside "6<z<13" or "log(M/M⊙) = 10".
    fn name_inside(&self, reading: &Reading, measured: Measured) -> Option<Candidate> {
        const SIGNS: [char; 9] = ['<', '>', '≤', '≥', '≲', '≳', '=', '≪', '≫'];
        let written = &self.text[reading.span.clone()];
        let symbol = match written.strip_prefix("log") {
            Some(rest) => {
                rest.trim_start_matches([' ', '(', '₁', '₀']).split(['/', '[', ' ']).next()?
            }
            None => {
                let (first, last) = (written.find(SIGNS)?, written.rfind(SIGNS)?);
                written[first..last].trim_matches(|c| c == ' ' || c == '~' || SIGNS.contains(&c))
            }
        };
        let name = self.inner_symbol(symbol, measured).filter(|name| !self.is_vague(name))?;
        let start = reading.span.start + written.find(symbol)?;
        let score =
            self.weight(if name.kind == Weight::Letter { Weight::Measure } else { Weight::After });
        let span = Some(start..start + symbol.len());
        Some(Candidate { name, span, score, reason: "named inside the value" })
    }

    /// The name directly after the value at `last`: "20 dB gain", "40 nm thick", "5 nm in diameter".
    pub(super) fn name_after(&self, last: usize, measured: Measured) -> Option<Name> {
        let properties = &self.thesaurus.properties;
        // "Ultrashort (10 fs) pulses".
        let is_aside = self[last + 1].part == Part::Close
            && self
                .opening(last + 1)
                .is_some_and(|open| last - open < 3 && self.is_praise(before(open)));
        let first = last + 1 + usize::from(is_aside);
        let by_word = |tokens: Range<usize>| {
            let key = properties.phrase_key(&self.text[self.span(tokens.clone())]);
            let id =
                self.choose(properties.after.of(&key), |sense| self.fits(sense.id, measured))?;
            Some(Name::of_entry(tokens, id, Weight::Listed))
        };
        if self[first].part == Part::Preposition && self[first + 1].is_nominal() {
            let end = self.phrase_end(first + 1);
            // "5% in efficiency" and "90% of capacity" are not efficiencies and capacities.
            let is_plain =
                measured.number.is_none() && !self.is_percent(measured) && !self.has_own_value(end);
            let is_in = self.is_word(first, &["in"]) && end == first + 2;
            let is_of = self.is_word(first, &["of"]);
            let is_size =
                |name: &Name| name.kind == Weight::General && !self.is_condition_name(name);
            return by_word(first..first + 2).or_else(|| {
                self.listed(end - 1, measured).filter(|name| {
                    is_plain && (is_in && is_size(name) || is_of && name.tokens.start == first + 1)
                })
            });
        }
        let end = self.phrase_end(first).max(first + usize::from(self[first].part != Part::Stop));

        let is_own = |name: &Name| {
            (first + 1..=name.head.start).filter(|&at| !self[at].is_joined).count() <= 3
                && !self.has_own_value(name.tokens.end)
                && name.tokens.start >= first
        };
        let named =
            (first..end.min(first + 7)).rev().filter(|&at| self[at].is_nominal()).find_map(|at| {
                let is_plural = self.word(at).ends_with('s') && measured.number.is_some();
                let symbol = || {
                    self.symbol(at, measured).filter(|name| {
                        name.entry.is_some()
                            && name.kind != Weight::Letter
                            && name.tokens.start == first
                            && measured.number.is_none()
                    })
                };
                let name = self.listed(at, measured).or_else(symbol).filter(is_own)?;
                // "A 5 V voltage source" has one name, but "5% energy efficiency gain" is another thing.
                let is_whole = at + 1 == end || !self[at + 1].is(Class::Change);
                let is_count = measured
                    .number
                    .is_some_and(|[low, _]| low.fract() == 0.0 || name.kind == Weight::General);
                (is_whole && !is_plural && !is_count).then_some(name)
            });
        let unlisted = || {
            let name = self
                .unlisted(before(end), measured)
                .filter(|_| (1..=5).contains(&(end - first)))?;
            let is_singular =
                !self.word(end - 1).ends_with('s') || self.word(end - 1).ends_with("ss");
            (name.kind == Weight::Measure
                && is_own(&name)
                && is_singular
                && measured.number.is_none()
                && !self[end - 1].is(Class::Transparent)
                && !name.is_misfit
                && !self.is_vague(&name))
            .then_some(name)
        };
        let by_words = || {
            (first + 1..=end.min(first + 2))
                .rev()
                .find_map(|end| by_word(first..end))
                .filter(|_| measured.number.is_none())
        };
        let by_head = || {
            by_word(end - 1..end)
                .filter(|_| measured.number.is_none() && self.word(end - 1).ends_with('s'))
        };
        (end > first).then_some(())?;
        named.or_else(by_words).or_else(by_head).or_else(unlisted)
    }

    /// Whether the name that ends at `end` is tied to a value after it.
    fn has_own_value(&self, end: usize) -> bool {
        let next = self.past_bracket(end);
        let is_tied = self[next].part == Part::Relation && !self.is_word(next, &[":"])
            || self.is_word(next, &["of"]);
        is_tied && matches!(self[next + 1].part, Part::Value(_))
    }

    pub(super) fn is_percent(&self, measured: Measured) -> bool {
        self.thesaurus[measured.quantity].symbol == "percent"
    }

    /// The name in "thin (5 nm) films", "grains (900 nm)" and "thinner than 5 nm".
    fn name_of_adjective(&self, group: &Group, reading: &Reading) -> Option<Candidate> {
        let (first, properties) = (group.first(), &self.thesaurus.properties);
        let qualifier = self
            .word(first)
            .split_once(" than")
            .filter(|_| self[first].span.start < reading.span.start);
        let span = match qualifier {
            Some((adjective, _)) => {
                self[first].span.start..self[first].span.start + adjective.len()
            }
            None if self[before(first)].part == Part::Open
                && self[first.wrapping_sub(2)].part == Part::Noun =>
            {
                self[first - 2].span.clone()
            }
            None => return None,
        };
        let senses = properties.after.of(&properties.phrase_key(&self.text[span.clone()]));
        let id = self.choose(senses, |sense| {
            self.fits(sense.id, group.measured) && group.measured.number.is_none()
        })?;
        let name = Name::of_entry(0..0, id, Weight::Listed);
        Some(Candidate {
            name,
            span: Some(span),
            score: self.weight(Weight::Later),
            reason: "named before the value",
        })
    }

    /// The name in "keeps 90% of its initial capacity", which is a capacity retention.
    fn name_retained(&self, group: &Group) -> Option<Candidate> {
        let (properties, lead) = (&self.thesaurus.properties, group.last() + 1);
        let is_between = |at: &usize| self.is_word(*at, &["of", "the", "its", "their"]);
        let first = (lead..lead + 3).find(|at| !is_between(at))?;
        let end = self.phrase_end(first);
        let is_kept = self.is_word(first, &["initial", "original"])
            || self.is_word(before(first), &["its", "their"])
            || self[self.back_past_adverbs(before(group.first()))].is(Class::Keeping);
        (is_kept && end > first && self.is_percent(group.measured)).then_some(())?;
        let key = properties.phrase_key(self.word(end - 1)) + "retention";
        let id =
            self.choose(properties.phrases.of(&key), |sense| self.fits(sense.id, group.measured))?;
        // "Keeps 85% efficiency" gives the efficiency itself.
        let is_own = first == lead && self.listed(end - 1, group.measured).is_some();
        let name = Name::of_entry(end - 1..end, id, Weight::Listed);
        (!is_own).then(|| Candidate::new(name, self.weight(Weight::After), "named after the value"))
    }

    /// The name in "−5.3 eV for the HOMO".
    fn name_later(&self, group: &Group) -> Option<Candidate> {
        let lead = group.last() + 1;
        let first = lead + 1 + usize::from(self[lead + 1].part == Part::Determiner);
        let end = self.phrase_end(first);
        (self.is_word(lead, &["for"])
            && end > first
            && group.values.len() == 1
            && group.tie == Tie::Stated)
            .then_some(())?;
        let name = self.name(end - 1, group.measured).filter(|name| name.kind == Weight::Listed)?;
        let has_own_value = self.has_own_value(end) || matches!(self[end].part, Part::Value(_));
        (!has_own_value).then(|| {
            Candidate::new(name, self.weight(Weight::Later), "named later in the sentence")
        })
    }

    fn name_of_unit(&self, measured: Measured) -> Option<Candidate> {
        let properties = &self.thesaurus.properties;
        let is_namesake = |id| {
            let letters =
                |name| str::bytes(name).filter(u8::is_ascii_alphabetic).map(|letter| letter | 0x20);
            letters(&properties[id].name).eq(letters(&self.thesaurus[measured.quantity].name))
        };
        let all = properties.by_unit.iter();
        let fitting = all.filter(|(quantity, unit, id)| {
            *quantity == measured.quantity && (measured.written_in.is_in(unit) || is_namesake(*id))
        });
        // Only the topic can tell a Tafel slope from a subthreshold swing.
        let needs_topic = |id| !properties[id].topics.is_empty() && !is_namesake(id);
        let senses: Vec<_> =
            fitting.map(|&(_, _, id)| Sense { id, needs_topic: needs_topic(id) }).collect();
        let name = Name::of_entry(0..0, self.choose(&senses, |_| true)?, Weight::Unit);
        Some(Candidate::new(name, self.weight(Weight::Unit), "named by the unit"))
    }
}
