//! Tells the values that are settings of an experiment, such as "at 300 K", from its results.

use super::groups::{Group, Tie};
use super::names::Name;
use super::property::Slot;
use super::text::{SHORT, Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, Weight};

impl Text<'_> {
    /// For each group that is a setting, the first token of its phrase: the "at" of "at a current
    /// density of 10 mA/cm²".
    pub(super) fn setting_starts(&self, groups: &[Group], slots: &[Slot]) -> Vec<Option<usize>> {
        let mut starts: Vec<Option<usize>> = Vec::with_capacity(groups.len());
        for (place, group) in groups.iter().enumerate() {
            let slot = group.slot(slots);
            let previous = groups[..place].last().filter(|_| starts[place - 1].is_some());
            let next = groups.get(place + 1).and_then(|next| next.slot(slots).name());
            let led = match slot.name().filter(|name| name.is_before(group)) {
                _ if group.tie == Tie::Change || slot.is_label() => None,
                Some(name) if name.kind != Weight::Verb => self.lead_of_named(name),
                Some(verb) if !self.is_condition_name(verb) => None,
                _ => self.lead_of_value(group, slot),
            };
            let others = || match slot.name() {
                Some(name) => self.joined_start(previous?, group, name),
                None => self.describes_name(group, next?).then_some(group.first()),
            };
            starts.push(led.or_else(others));
        }
        starts
    }

    /// The word before `first`, other than those of "at a high value of".
    fn lead_before(&self, first: usize) -> usize {
        let is_skipped = |at: usize| match self[at].part {
            Part::Adverb | Part::Determiner => true,
            Part::Noun => self[at].is(Class::Transparent) || self.is_praise(at),
            _ => self.is_word(at, &["of"]),
        };
        (first.saturating_sub(SHORT)..first).rev().find(|&at| !is_skipped(at)).unwrap_or(first)
    }

    /// "At a pressure of 2 GPa", "in a field of 9 T", "to reach a current density of 10 mA/cm²".
    fn lead_of_named(&self, name: &Name) -> Option<usize> {
        let lead = self.lead_before(self.phrase_start(name.tokens.start));
        if self.is_condition_name(name) {
            return (self[lead].is(Class::Condition) || self.is_aim(lead)).then_some(lead);
        }
        // "Superconducts at Tc = 1 K" gives the result, unless it follows another value.
        let entry = name.entry.map(|id| &self.thesaurus.properties[id]);
        let is_result = entry.is_some_and(|entry| entry.has_material && !entry.is_general)
            && !self[self.back_past_bracket(self.back_past_adverbs(before(lead)))].is_value();
        (self.is_word(lead, &["at", "under", "after", "@", "upon"]) && !is_result).then_some(lead)
    }

    /// "At 300 K", "over 500 cycles", "in 1 M KOH", "to reach 10 mA/cm²".
    fn lead_of_value(&self, group: &Group, slot: &Slot) -> Option<usize> {
        let lead = self.lead_before(group.first());
        let is_named_so = slot.name().is_some_and(|name| self.is_condition_name(name));
        // "For 5 nm films" and "in 30% of the cases" say which things are meant.
        let picks_things = self.is_word(lead, &["for", "in"])
            && (!group.described.is_empty() || self.is_percent(group.measured))
            && !is_named_so
            && self.code_at(group.described.start).is_none();
        let is_led = self[lead].part == Part::Preposition && self[lead].is(Class::Condition);
        if is_led && !picks_things || is_named_so && self.is_aim(lead) {
            return Some(lead);
        }
        let is_own_lead = self[group.first()].is(Class::Condition) || group.continues_list;
        (group.tie == Tie::Condition && is_own_lead).then_some(group.first())
    }

    /// Whether `at` is the verb of "to reach" or "to deliver".
    fn is_aim(&self, at: usize) -> bool {
        self[at].part == Part::Verb
            && self.is_word(before(at), &["to"])
            && !self[at].is(Class::Copula)
    }

    /// The "and" of "at T = 4 K and B = 9 T".
    fn joined_start(&self, setting: &Group, group: &Group, name: &Name) -> Option<usize> {
        let between = setting.described.end..name.tokens.start.min(group.first());
        let is_joined = between.len() <= 2 && between.clone().any(|at| self[at].part == Part::And);
        (is_joined && self.is_condition_name(name)).then_some(between.start)
    }

    /// "The room-temperature mobility", "a 5-year survival".
    fn describes_name(&self, group: &Group, name: &Name) -> bool {
        group.described.contains(&name.tokens.start)
            && name.kind != Weight::Modifier
            && group.measured.number.is_none()
            && !self.is_percent(group.measured)
            && self.code_at(group.described.start).is_none()
    }
}
