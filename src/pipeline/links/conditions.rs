//! Decides which values are conditions, and of which other values.

use super::groups::{Group, Tie};
use super::property::Slot;
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, Weight};

/// The most conditions of one value.
const MAX_CONDITIONS: usize = 4;

/// A condition of a value: the places of both among the readings, and the reason.
pub(super) type Attachment = (usize, usize, &'static str);

impl Text<'_> {
    /// If `group` is a condition, returns the first token of its phrase: the "at" of "at a current
    /// density of 10 mA/cm²".
    fn condition_start(&self, group: &Group, slots: &[Slot]) -> Option<usize> {
        let slot = &slots[group.values[0].1];
        let name = slot.property.as_ref().map(|property| &property.name);
        let entry = name.and_then(|name| name.entry).map(|id| &self.thesaurus.properties[id]);
        if group.tie == Tie::Change || slot.measured.number.is_some() && name.is_none() {
            return None;
        }
        let named_at =
            name.filter(|name| !name.tokens.is_empty() && name.tokens.start < group.first());
        let lead_of = |first: usize| {
            let is_skipped = |at: usize| {
                matches!(self[at].part, Part::Adverb | Part::Determiner)
                    || self[at].part == Part::Noun
                        && (self[at].is(Class::Transparent) || self.is_praise(at))
                    || self.is_word(at, &["of"])
            };
            (1..SHORT)
                .map(|back| first.wrapping_sub(back))
                .find(|&at| !is_skipped(at))
                .unwrap_or(first)
        };
        let is_experimental = entry.is_some_and(|entry| entry.is_condition);
        if let Some(name) = named_at.filter(|name| name.kind != Weight::Verb) {
            let lead = lead_of(self.phrase_start(name.tokens.start).min(name.tokens.start));
            let is_sure = self.is_word(lead, &["at", "under", "after", "@", "upon"]);
            // "Superconducts at Tc = 1 K" gives the result, and no condition.
            let is_result = entry.is_some_and(|entry| {
                entry.has_material && !entry.is_general && !entry.is_condition
            }) && !self.follows_value(lead);
            let is_led =
                self[lead].is(Class::Condition) && (is_sure && !is_result || is_experimental);
            if is_led || is_experimental && self.is_aim(lead) {
                return Some(lead);
            }
            // A second value of a condition is one too: "at T = 4 K and B = 9 T".
            return None;
        }
        if named_at.is_some() && !is_experimental {
            return None;
        }
        let lead = lead_of(group.first());
        let is_bounded = self[group.first()].is(Class::Condition) && group.tie == Tie::Condition;
        let is_vague = self.is_word(lead, &["for", "in"])
            && (!group.described.is_empty() || self.is_percent(group.measured))
            && !is_experimental
            && !matches!(self[group.described.start].part, Part::Material(_));
        if self[lead].is(Class::Condition) && self[lead].part == Part::Preposition && !is_vague
            || self.is_aim(lead) && is_experimental
        {
            Some(lead)
        } else {
            (is_bounded || group.tie == Tie::Condition && group.continues_list)
                .then_some(group.first())
        }
    }

    fn follows_value(&self, at: usize) -> bool {
        matches!(
            self[self.back_past_bracket(self.back_past_adverbs(before(at)))].part,
            Part::Value(_)
        )
    }

    /// Whether `at` is the verb of "to reach" or "to deliver".
    fn is_aim(&self, at: usize) -> bool {
        self[at].part == Part::Verb
            && self.is_word(before(at), &["to"])
            && !self[at].is(Class::Copula)
    }

    /// For each group, where its phrase starts if it is a condition.
    pub(super) fn condition_starts(&self, groups: &[Group], slots: &[Slot]) -> Vec<Option<usize>> {
        let mut starts: Vec<Option<usize>> = Vec::with_capacity(groups.len());
        for (place, group) in groups.iter().enumerate() {
            let name = slots[group.values[0].1].property.as_ref().map(|property| &property.name);
            // "At T = 4 K and B = 9 T" has two conditions.
            let goes_on = || {
                let name = name.filter(|name| {
                    name.entry.is_some_and(|id| self.thesaurus.properties[id].is_condition)
                })?;
                let previous = groups.get(before(place))?;
                let between = previous.described.end..name.tokens.start.min(group.first());
                let is_joined =
                    between.len() <= 2 && between.clone().any(|at| self[at].part == Part::And);
                starts[place - 1].filter(|_| is_joined).map(|_| between.start)
            };
            // "The room-temperature mobility is", "a 5-year survival of".
            let describes_name = || {
                let next = groups
                    .get(place + 1)
                    .filter(|_| name.is_none() && group.measured.number.is_none())?;
                let later = &slots[next.values[0].1].property.as_ref()?.name;
                (group.described.contains(&later.tokens.start)
                    && later.kind != Weight::Modifier
                    && !self.is_percent(group.measured)
                    && self.code_at(group.described.start).is_none())
                .then_some(group.first())
            };
            starts
                .push(self.condition_start(group, slots).or_else(goes_on).or_else(describes_name));
        }
        starts
    }

    pub(super) fn conditions(
        &self,
        groups: &[Group],
        starts: &[Option<usize>],
        slots: &[Slot],
    ) -> Vec<Attachment> {
        let is_value = |place: &usize| {
            let slot = &slots[groups[*place].values[0].1];
            starts[*place].is_none() && (slot.measured.number.is_none() || slot.property.is_some())
        };
        let (mut attached, mut counts) = (Vec::new(), vec![0; groups.len()]);
        for (place, condition) in groups.iter().enumerate() {
            let Some(start) = starts[place] else { continue };
            let earlier = (place.saturating_sub(SHORT)..place).rev().filter(is_value);
            let is_attribute = start == condition.first() && condition.tie != Tie::Condition;
            let earlier = earlier
                .clone()
                .find(|&owner| !self.is_aside(&groups[owner], start))
                .filter(|_| !is_attribute);
            let owners: Vec<_> = match earlier
                .filter(|&owner| self.runs_on(groups[owner].last() + 1, start))
            {
                Some(owner) => self
                    .whole_list(groups, owner)
                    .map(|owner| (owner, "stated after the value"))
                    .collect(),
                None => {
                    let later = (place + 1..groups.len().min(place + SHORT)).filter(is_value);
                    let is_fronted = self.opens_clause(start) && !is_attribute;
                    let later = later
                        .take_while(|&owner| self.governs(condition, &groups[owner], is_fronted));
                    let named =
                        later.filter(|&owner| slots[groups[owner].values[0].1].property.is_some());
                    named
                        .take(if is_fronted { SHORT } else { 1 })
                        .map(|owner| (owner, "stated before the value"))
                        .collect()
                }
            };
            for (owner, reason) in owners {
                let values = &groups[owner].values;
                let has_own = || {
                    groups.get(owner + 1).is_some_and(|next| {
                        owner > place
                            && starts[owner + 1]
                                .is_some_and(|start| self.runs_on(groups[owner].last() + 1, start))
                            && self.share_dimension(next.measured, condition.measured)
                    })
                };
                let is_rival = self.share_dimension(groups[owner].measured, condition.measured)
                    && !(self.is_word(start, &["at", "@"]) && start == groups[owner].last() + 1);
                if counts[owner] == MAX_CONDITIONS || is_rival || has_own() {
                    continue;
                }
                counts[owner] += 1;
                if values.len() == condition.values.len() && values.len() > 1 {
                    let pairs = values.iter().zip(&condition.values);
                    attached.extend(
                        pairs.map(|(value, at)| (value.1, at.1, "paired with the value in a list")),
                    );
                } else if let [(_, only)] = condition.values[..] {
                    attached.extend(values.iter().map(|value| (value.1, only, reason)));
                }
            }
        }
        attached
    }

    /// The groups of the list that ends with the one at `last`.
    fn whole_list(&self, groups: &[Group], last: usize) -> impl Iterator<Item = usize> {
        let goes_on = (0..=last).rev().take(SHORT).take_while(|&place| {
            place > 0
                && groups[place].continues_list
                && self.next_in_list(groups[place - 1].last()) == Some(groups[place].first())
        });
        last - goes_on.count()..=last
    }

    /// Whether `group` is in a bracket that closes before `start`.
    fn is_aside(&self, group: &Group, start: usize) -> bool {
        let is_restated = matches!(self[before(before(group.first()))].part, Part::Value(_));
        is_restated
            && self[before(group.first())].part == Part::Open
            && self.closing(before(group.first())).is_some_and(|close| close < start)
    }

    /// Whether the words from `from` to `to` go on with one statement.
    fn runs_on(&self, from: usize, to: usize) -> bool {
        let mut at = from;
        while at < to && to - from < REACH / 2 {
            let is_before_value = matches!(self[at + 1].part, Part::Value(_)) && at + 1 == to
                || at == to - 1 && self[at].part == Part::And && self[to].part != Part::Preposition;
            match self[at].part {
                Part::Stop | Part::Opener if !self.is_word(at, &["when"]) => return false,
                Part::Comma
                    if self.is_word(at + 1, &["respectively"])
                        || self.is_word(before(at), &["respectively"]) => {}
                Part::Comma | Part::And if !is_before_value && !self.is_inside_list(at) => {
                    return false;
                }
                Part::Open if self.past_bracket(at) <= to => {
                    at = self.past_bracket(at).max(at + 1) - 1
                }
                _ => {}
            }
            at += 1;
        }
        at >= to
    }

    /// Whether the comma or "and" at `at` stands between two values or two materials.
    fn is_inside_list(&self, at: usize) -> bool {
        let is_part = |at: usize| matches!(self[at].part, Part::Comma | Part::And);
        let (left, right) =
            (before(at) - usize::from(is_part(before(at))), at + 1 + usize::from(is_part(at + 1)));
        matches!(
            (self[left].part, self[right].part),
            (Part::Value(_), Part::Value(_)) | (Part::Material(_), Part::Material(_))
        )
    }

    /// Whether the phrase at `start` is the first of its clause.
    fn opens_clause(&self, start: usize) -> bool {
        let lead = self.back_past_adverbs(before(start));
        matches!(self[lead].part, Part::Stop | Part::Opener | Part::Comma | Part::And)
            || self.is_word(lead, &["that"])
    }

    /// Whether a condition that stands before `value` still holds there.
    fn governs(&self, condition: &Group, value: &Group, is_fronted: bool) -> bool {
        let between = condition.last() + 1..value.first();
        between.len() < REACH / 2
            && between.clone().all(|at| match self[at].part {
                Part::Stop | Part::Opener => false,
                Part::Comma | Part::And
                    if self[at + 1].is(Class::Condition)
                        && self[at + 1].part == Part::Preposition =>
                {
                    false
                }
                Part::Comma | Part::And => is_fronted || self.is_inside_list(at),
                _ => !self[at].is(Class::Comparison) || !is_fronted,
            })
    }
}
