//! Gathers the values of a text into lists, and says how each list is tied into its sentence.

use std::ops::Range;

use super::names::Measured;
use super::property::Slot;
use super::text::{Text, before};
use super::tokens::Part;
use crate::pipeline::values::Reading;
use crate::thesaurus::{Class, Classes};

/// A longer list is cut, so that no rule handles more values than this at once.
const MAX_VALUES: usize = 24;

/// How the words before a value lead to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tie {
    /// "Of", "=", "is", "rose to" and the like: a name before it may be its own.
    Stated,
    /// "At", "after", "under": it is likely to be a condition.
    Condition,
    /// "By", "with", "on": it is not the value of a name before it.
    Other,
    /// "Rose by 40 K", "40 K higher": it is a difference between two values.
    Change,
}

/// One value, or a list of values of one dimension: "4, 77 and 300 K".
#[derive(Clone, Debug)]
pub(super) struct Group {
    /// The token and the reading of each value.
    pub(super) values: Vec<(usize, usize)>,
    pub(super) measured: Measured,
    pub(super) tie: Tie,
    /// The noun phrase that the value describes, as in "30 fs pulses". It is empty if there is none.
    pub(super) described: Range<usize>,
    /// Whether it goes on with a list that began in another dimension: "1.1 V, 20 mA and 75%".
    pub(super) continues_list: bool,
}

impl Group {
    pub(super) fn first(&self) -> usize {
        self.values[0].0
    }

    /// What has been decided about its first value.
    pub(super) fn slot<'s>(&self, slots: &'s [Slot]) -> &'s Slot {
        &slots[self.values[0].1]
    }

    pub(super) fn last(&self) -> usize {
        self.values[self.values.len() - 1].0
    }
}

impl Text<'_> {
    pub(super) fn measured(&self, reading: &Reading) -> Measured {
        let is_number = self.thesaurus[reading.quantity].is_number();
        let number = is_number.then_some([reading.interval.low, reading.interval.high]);
        Measured { quantity: reading.quantity, written_in: reading.written_in, number }
    }

    pub(super) fn is_percent(&self, measured: Measured) -> bool {
        self.thesaurus[measured.quantity].symbol == "percent"
    }

    pub(super) fn share_dimension(&self, a: Measured, b: Measured) -> bool {
        a.quantity == b.quantity
            || !a.quantity.is_other()
                && !b.quantity.is_other()
                && self.thesaurus[a.quantity].unit.dimension
                    == self.thesaurus[b.quantity].unit.dimension
    }

    /// The next value of a list after the value at `at`. A bracket may stand between them.
    pub(super) fn next_in_list(&self, at: usize) -> Option<usize> {
        let start = self.past_bracket(at + 1);
        let is_between = |at: usize| {
            matches!(self[at].part, Part::Comma | Part::And | Part::Slash | Part::Adverb)
                || self[at].part == Part::Relation && !self.is_word(at, &["=", ":"])
                || self.is_word(at, &["x"])
        };
        let next = (start..start + 4).find(|&at| !is_between(at))?;
        let is_parted = next > start
            || self.text[self[before(start)].span.end..self[next].span.start].contains('×');
        let is_list = is_parted && !self[next].is(Class::Condition)
            || next > start && self[next].classes == self[at].classes;
        (self[next].is_value() && is_list && !self[next].classes.meets(Class::VERBS))
            .then_some(next)
    }

    /// The groups in the order of their first values.
    pub(super) fn groups(&self, readings: &[Reading]) -> Vec<Group> {
        const NEAR: usize = 4;
        let (mut groups, mut is_taken) = (Vec::<Group>::new(), vec![false; readings.len()]);
        for (first, token) in self.tokens.iter().enumerate() {
            let Part::Value(reading) = token.part else { continue };
            if is_taken[reading] {
                continue;
            }
            let (measured, interval) =
                (self.measured(&readings[reading]), readings[reading].interval);
            let next =
                |&(last, _): &(usize, usize)| self.next_alike(first, last, measured, readings);
            let values: Vec<_> =
                std::iter::successors(Some((first, reading)), next).take(MAX_VALUES).collect();
            values.iter().for_each(|&(_, reading)| is_taken[reading] = true);
            let described = self.described(values[values.len() - 1].0);
            let near = || groups.iter().rev().take(NEAR);
            let list = near().find(|group| self.next_in_list(group.last()) == Some(first));
            // In "5 V at 4 K and 3 V at 77 K", the second voltage is no condition.
            let is_rival = |group: &Group| {
                group.tie == Tie::Stated && self.share_dimension(group.measured, measured)
            };
            let is_condition =
                list.is_some_and(|list| list.tie == Tie::Condition) && !near().any(is_rival);
            let tie = match self.tie(first, &described, interval.low < interval.high) {
                Tie::Stated if is_condition => Tie::Condition,
                tie => tie,
            };
            groups.push(Group { values, measured, tie, described, continues_list: list.is_some() });
        }
        groups
    }

    /// The value after the one at `last` in the group that starts at `first`.
    fn next_alike(
        &self,
        first: usize,
        last: usize,
        measured: Measured,
        readings: &[Reading],
    ) -> Option<(usize, usize)> {
        let next = self.next_in_list(last)?;
        let Part::Value(reading) = self[next].part else { return None };
        // In "a gain of 20 dB and 3 dB noise figure", the second value has a name of its own.
        let is_named = || {
            self.is_word(before(first), &["of"])
                && self[next + 1].is_nominal()
                && self.name_after(next, measured).is_some()
        };
        (self.share_dimension(measured, self.measured(&readings[reading])) && !is_named())
            .then_some((next, reading))
    }

    fn described(&self, last: usize) -> Range<usize> {
        const NOUNS: Classes = Classes::of(&[Class::Measure, Class::Process, Class::Surroundings]);
        let (first, end) = (last + 1, self.phrase_end(last + 1));
        // "Using" and "close to" start a remark on the value.
        let is_participle = self.word(first).ends_with("ing") && !self[first].classes.meets(NOUNS);
        let is_adjective = self.is_praise(first)
            && !self[first].is(Class::Comparative)
            && self.is_word(end, &["to"]);
        if end == first + 1 && (is_participle || is_adjective) { first..first } else { first..end }
    }

    fn tie(&self, first: usize, described: &Range<usize>, is_range: bool) -> Tie {
        let lead = self.back_past_adverbs(before(first));
        let next = described.start;
        let is_comparative = self[next].is(Class::Comparative);
        let is_change_noun = (described.start..described.end.max(next + 1)).any(|at| {
            self[at].is(Class::Change)
                && !self[at].is(Class::Measure)
                && !self.word(at).ends_with('s')
        }) && described.len() <= 2;
        let follows_verb = self[lead].part == Part::Verb
            && self[lead].is(Class::Changing)
            && self[first].classes == Default::default()
            && !self.word(first).starts_with("up to")
            && !self.word(first).starts_with("down to");
        let lead_in = if self[lead].part == Part::Determiner { before(lead) } else { lead };
        // "By an average of 5 K".
        let is_by_amount = self.is_word(lead, &["of"])
            && self[before(lead)].is(Class::Transparent)
            && self.is_word(lead.saturating_sub(3), &["by"]);
        let is_by =
            self.is_word(lead, &["by"]) && (described.is_empty() || is_change_noun) || is_by_amount;
        let is_beside = self.is_word(next, &["above", "below"]) && !self[next + 1].is_value();
        if is_by || is_comparative || is_change_noun || follows_verb || is_beside {
            Tie::Change
        } else if self[lead_in].part != Part::Preposition {
            let is_bounded = self[first].is(Class::Condition) && self[lead].part != Part::Verb;
            let follows_value = self[self.back_past_bracket(lead)].is_value();
            let opens_sentence =
                self[lead].part == Part::Stop && self[self.phrase_end(next)].part == Part::Comma;
            // A range is no bound, so "over 15–75 K" says where something was measured.
            let is_across = self.word(first).starts_with("over") && is_range;
            if is_bounded && (follows_value || opens_sentence) || is_across {
                Tie::Condition
            } else {
                Tie::Stated
            }
        } else if self[lead_in].is(Class::Condition) {
            Tie::Condition
        } else if self[lead_in].is(Class::Path) || self[before(lead_in)].is(Class::Comparison) {
            Tie::Stated
        } else {
            Tie::Other
        }
    }
}
