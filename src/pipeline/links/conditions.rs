//! Attaches each setting to the results that were measured at it.

use super::groups::{Group, Tie};
use super::property::Slot;
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use crate::thesaurus::Class;

/// The most conditions of one value.
const MAX_CONDITIONS: usize = 4;

/// A condition of a value: the places of both among the readings, and the reason.
pub(super) type Attachment = (usize, usize, &'static str);

impl Text<'_> {
    /// `starts` has, for each group that is a setting, the first token of its phrase.
    pub(super) fn conditions(
        &self,
        groups: &[Group],
        starts: &[Option<usize>],
        slots: &[Slot],
    ) -> Vec<Attachment> {
        let (mut attached, mut counts) = (Vec::new(), vec![0; groups.len()]);
        for (place, setting) in groups.iter().enumerate() {
            let Some(start) = starts[place] else { continue };
            for result in self.results_at(place, start, groups, starts, slots) {
                let (values, end) = (&groups[result].values, groups[result].last() + 1);
                // "At 4 K the gap is 1 eV, and 2 eV at 77 K".
                let has_own = result > place
                    && starts.get(result + 1).copied().flatten().is_some_and(|start| {
                        self.runs_on(end, start)
                            && self.share_dimension(groups[result + 1].measured, setting.measured)
                    });
                // Only "a width of 20 nm at 520 nm" has a condition of its own dimension.
                let is_rival = self.share_dimension(groups[result].measured, setting.measured)
                    && !(self.is_word(start, &["at", "@"]) && start == end);
                if counts[result] == MAX_CONDITIONS || is_rival || has_own {
                    continue;
                }
                counts[result] += 1;
                if let [(_, only)] = setting.values[..] {
                    let reason = if result < place {
                        "stated after the value"
                    } else {
                        "stated before the value"
                    };
                    attached.extend(values.iter().map(|value| (value.1, only, reason)));
                } else if values.len() == setting.values.len() {
                    let pairs = values.iter().zip(&setting.values);
                    attached.extend(
                        pairs.map(|(value, at)| (value.1, at.1, "paired with the value in a list")),
                    );
                }
            }
        }
        attached
    }

    /// The groups that the setting at `place` belongs to: the list before it if the statement runs
    /// on, and else the named values after it.
    fn results_at(
        &self,
        place: usize,
        start: usize,
        groups: &[Group],
        starts: &[Option<usize>],
        slots: &[Slot],
    ) -> Vec<usize> {
        let setting = &groups[place];
        let is_result =
            |&other: &usize| starts[other].is_none() && !groups[other].slot(slots).is_label();
        let describes_name = start == setting.first() && setting.tie != Tie::Condition;
        let mut earlier = (place.saturating_sub(SHORT)..place).rev().filter(is_result);
        let earlier = earlier.find(|&other| !self.is_aside(&groups[other], start));
        if let Some(last) = earlier
            .filter(|&other| !describes_name && self.runs_on(groups[other].last() + 1, start))
        {
            return self.whole_list(groups, last).collect();
        }
        let is_fronted = self.opens_clause(start) && !describes_name;
        let later = (place + 1..groups.len().min(place + SHORT)).filter(is_result);
        let governed = later.take_while(|&other| self.governs(setting, &groups[other], is_fronted));
        let named = governed.filter(|&other| groups[other].slot(slots).property.is_some());
        named.take(if is_fronted { SHORT } else { 1 }).collect()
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
        let is_restated = self[before(before(group.first()))].is_value();
        is_restated
            && self[before(group.first())].part == Part::Open
            && self.closing(before(group.first())).is_some_and(|close| close < start)
    }

    /// Whether the words from `from` to `to` go on with one statement.
    fn runs_on(&self, from: usize, to: usize) -> bool {
        let mut at = from;
        while at < to && to - from < REACH / 2 {
            let is_before_value = self[at + 1].is_value() && at + 1 == to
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
