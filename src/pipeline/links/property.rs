//! Chooses the property of each value, by scoring the names around it.

use std::ops::Range;

use super::groups::{Group, Tie};
use super::names::{Measured, Name};
use super::text::{Text, before};
use super::tokens::Part;
use crate::pipeline::values::Reading;
use crate::thesaurus::{Bound, Sense, Weight};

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

impl Slot {
    pub(super) fn name(&self) -> Option<&Name> {
        self.property.as_ref().map(|property| &property.name)
    }

    /// Whether it is a bare number that no property names, such as a label or a count.
    pub(super) fn is_label(&self) -> bool {
        self.measured.number.is_some() && self.property.is_none()
    }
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
            if group.slot(&slots).property.is_some() {
                continue;
            }
            let best = self.best_candidate(group, &readings[group.values[0].1], &slots);
            let best = best.filter(|best| {
                !(best.name.is_before(group) && self.heads_list(&best.name, group.values.len()))
            });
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
        if reading.interval.implied || group.tie == Tie::Change {
            return None;
        }
        let scored = |name: Option<Name>, weight, reason| {
            name.map(|name| Candidate::new(name, self.weight(weight), reason))
        };
        let earlier =
            self.name_before(group, slots).filter(|earlier| !self.is_named_apart(group, earlier));
        // In "draws 7 µW of power", the verb says more than the noun.
        let has_verb = earlier.as_ref().is_some_and(|earlier| earlier.name.kind == Weight::Verb);
        let after = self.name_after(group.last(), group.measured);
        let after = after.filter(|after| !(has_verb && after.is_bare_general()));
        let by_unit = self.name_of_unit(group.measured);
        let candidates = [
            self.name_inside(reading, group.measured),
            scored(self.name_retained(group), Weight::After, "named after the value"),
            earlier,
            scored(after, Weight::After, "named after the value"),
            scored(self.name_later(group), Weight::Later, "named later in the sentence"),
            self.name_of_adjective(group, reading),
            scored(self.name_of_thing(group), Weight::General, "named before the value"),
            scored(self.name_of_state(group, reading), Weight::Later, "named before the value"),
            scored(by_unit.clone(), Weight::Unit, "named by the unit"),
        ];
        let best =
            candidates.into_iter().flatten().reduce(|a, b| if b.score > a.score { b } else { a });
        let mut best = best.filter(|best| best.score >= self.weight(Weight::Least))?;
        // The unit says which "capacity" or "slope" is meant.
        if best.name.entry.is_none() && !self.is_change_name(&best.name) {
            best.name.entry = by_unit.and_then(|name| name.entry);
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

    /// The name in "thin (5 nm) films", "grains (900 nm)" and "thinner than 5 nm".
    fn name_of_adjective(&self, group: &Group, reading: &Reading) -> Option<Candidate> {
        let (first, start) = (group.first(), self[group.first()].span.start);
        let is_in_bracket =
            self[before(first)].part == Part::Open && self[before(first - 1)].part == Part::Noun;
        let span = match self.text[start..reading.span.start.max(start)].split_once(" than") {
            _ if group.measured.number.is_some() => return None,
            Some((adjective, _)) => start..start + adjective.len(),
            None if is_in_bracket => self[first - 2].span.clone(),
            None => return None,
        };
        let id = self.entry_after(&self.text[span.clone()], group.measured)?;
        let (name, score) = (Name::of_entry(0..0, id, Weight::Listed), self.weight(Weight::Later));
        Some(Candidate { name, span: Some(span), score, reason: "named before the value" })
    }

    /// The name in "pulses of 30 fs" and "a black hole of 10 M⊙".
    fn name_of_thing(&self, group: &Group) -> Option<Name> {
        let lead = self.back_past_adverbs(before(group.first()));
        let is_tied = self.is_word(lead, &["of"]) && self[before(lead)].part == Part::Noun;
        (is_tied && group.described.is_empty() && group.measured.number.is_none()).then_some(())?;
        // A listed name has had its turn, and may have been refused.
        self.listed(lead - 1, group.measured).is_none().then_some(())?;
        let mut starts = self.phrase_start(lead - 1).max(lead.saturating_sub(2))..lead;
        starts.find_map(|start| self.by_word(start..lead, group.measured))
    }

    /// The name in "ferromagnetic up to 620 K".
    fn name_of_state(&self, group: &Group, reading: &Reading) -> Option<Name> {
        let (at, properties) = (before(group.first()), &self.thesaurus.properties);
        (reading.interval.bound == Some(Bound::Below)).then_some(())?;
        let senses = properties.states.of(&properties.phrase_key(self.word(at)));
        let id = self.choose(senses, |sense| self.fits(sense.id, group.measured))?;
        Some(Name::of_entry(at..at + 1, id, Weight::Listed))
    }

    fn name_of_unit(&self, measured: Measured) -> Option<Name> {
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
        Some(Name::of_entry(0..0, self.choose(&senses, |_| true)?, Weight::Unit))
    }
}
