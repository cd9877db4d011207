//! Pairs a list of values with a list of names, in order: "the gain and the noise figure are 21 and
//! 1.8 dB".

use std::ops::Range;

use super::groups::{Group, Tie};
use super::names::{Measured, Name};
use super::property::{Candidate, Slot};
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, Weight};

impl Text<'_> {
    /// Names the values of the list that starts with the first of `groups`, if a list of as many
    /// names stands before it, or after it with "for".
    pub(super) fn pair_with_names(&self, groups: &[Group], slots: &mut [Slot]) {
        let (first, rest) = (&groups[0], &groups[1..]);
        if first.continues_list || first.tie == Tie::Change {
            return;
        }
        let (mut values, mut last) = (first.values.clone(), first.last());
        for group in rest.iter().take(SHORT) {
            if group.continues_list && self.next_in_list(last) == Some(group.first()) {
                values.extend(&group.values);
                last = group.last();
            }
        }
        if values.len() < 2 || first.tie != Tie::Stated {
            return;
        }
        let measured: Vec<_> = values.iter().map(|&(_, reading)| slots[reading].measured).collect();
        let is_own_clause = |&at: &usize| match self[at].part {
            Part::Stop | Part::Opener => false,
            Part::Value(other) => {
                slots[other].tie != Tie::Stated
                    || slots[other].is_attribute
                    || slots[other].property.is_none()
            }
            _ => true,
        };
        let earlier = (first.first().saturating_sub(REACH / 2)..first.first())
            .rev()
            .take_while(is_own_clause);
        let lead = last + 1 + usize::from(self[last + 1].part == Part::Comma);
        let later = (lead + 1..lead + 2 * SHORT)
            .take_while(|at| self.is_word(lead, &["for"]) && is_own_clause(at));
        let is_head = |&at: &usize| self[at].is_nominal() && !self[at + 1].is_nominal();
        // The search ends with the first listed name: "overpotentials of 60 and 380 mV".
        let mut is_open = true;
        let earlier = earlier.filter(is_head).take_while(|&at| {
            let is_name = self.name(at, measured[0]).is_some_and(|name| name.is_listed());
            let was_open = is_open;
            is_open &= !is_name
                || !self.is_word(self.past_bracket(at + 1), &["of"])
                || !self[self.past_adverbs(self.past_bracket(at + 1) + 1)].is_value();
            was_open
        });
        let mut ends = earlier.chain(later.filter(is_head));
        let Some(names) = ends.find_map(|end| self.listed_names(end, &measured)) else { return };
        if self.follows_change(self.phrase_start(names[0].tokens.start)) {
            return;
        }
        for (name, (_, reading)) in names.into_iter().zip(values) {
            let score = self.weight(name.kind);
            slots[reading].property =
                Some(Candidate::new(name, score, "paired with its name in a list"));
        }
    }

    /// The next noun phrase of a list after the one that ends before `end`, and the tokens between them.
    pub(super) fn next_item(&self, end: usize) -> Option<(Range<usize>, Range<usize>)> {
        let gap = self.past_bracket(end);
        let is_between = |&at: &usize| match self[at].part {
            Part::Comma | Part::And => true,
            part => part == Part::Determiner && at > gap,
        };
        let first = gap + (gap..gap + 3).take_while(is_between).count();
        (first > gap).then(|| (gap..first, first..self.phrase_end(first)))
    }

    /// Whether `name` is only the first of a list of `count` phrases, each of which has one value.
    pub(super) fn heads_list(&self, name: &Name, count: usize) -> bool {
        let (mut end, mut has_and) = (name.tokens.end, false);
        end += usize::from(self[end].part == Part::Close);
        for _ in 1..count {
            let Some((mut gap, phrase)) = self.next_item(end) else { return false };
            if phrase.is_empty() || phrase.clone().any(|at| self.code_at(at).is_some()) {
                return false;
            }
            (end, has_and) = (phrase.end, gap.any(|at| self[at].part == Part::And));
        }
        has_and
    }

    /// The last tokens of the `count` phrases in the list that ends at `last`.
    pub(super) fn list_ending(&self, last: usize, count: usize) -> Option<Vec<usize>> {
        let mut ends = vec![last];
        while ends.len() < count {
            let mut at = ends[ends.len() - 1];
            while (self[before(at)].is_nominal()
                || self[at].is_nominal() && self[before(at)].is_value())
                && ends[ends.len() - 1] - at < SHORT
            {
                at -= 1;
            }
            let mut at = before(at);
            let is_between =
                |at: usize| matches!(self[at].part, Part::Comma | Part::And | Part::Slash);
            if self[at].part == Part::Determiner {
                at = before(at);
            }
            is_between(at).then_some(())?;
            at = before(at) - usize::from(is_between(before(at)));
            let end = self.back_past_bracket(at);
            // A name with a bracket of values has its own.
            let has_values = end < at && self[end + 2].is_value();
            ends.push(Some(end).filter(|&end| self[end].is_nominal() && !has_values)?);
        }
        ends.reverse();
        Some(ends)
    }

    /// Reads the list that ends at `last` as one name for each of `measured`.
    fn listed_names(&self, last: usize, measured: &[Measured]) -> Option<Vec<Name>> {
        let ends = self.list_ending(last, measured.len())?;
        let name = |end: usize, measured: Measured| {
            let symbol =
                (self[end + 1].part == Part::Open).then(|| self.closing(end + 1)).flatten();
            let symbol = symbol.and_then(|close| self.symbol(close - 1, measured));
            symbol.or_else(|| self.name(end, measured)).filter(|name| name.kind != Weight::Phrase)
        };
        let mut last_name = name(last, *measured.last()?)?;
        // In "response/recovery times", the first word is a name of its own.
        let own_start = ends[ends.len() - 2] + 2;
        if last_name.modifiers.contains(&(own_start - 1)) {
            (last_name.tokens.start, last_name.modifiers.start) =
                (own_start, own_start.min(last_name.modifiers.end));
        }
        let has_and = (ends[ends.len() - 2]..last).any(|at| self[at].part == Part::And);
        let each = ends.iter().zip(measured).map(|(&end, &measured)| {
            if end == last {
                return Some(last_name.clone());
            }
            let shared = self.with_shared_head(end, &last_name, measured);
            let is_listed = |shared: &Name| shared.modifiers.is_empty();
            shared.clone().filter(is_listed).or_else(|| name(end, measured)).or(shared).or_else(
                || {
                    // Beside a sure name, any phrase of a plain list is one too.
                    let is_sure = has_and
                        && matches!(last_name.kind, Weight::Listed | Weight::General)
                        && !self[end].is(Class::Form)
                        && !self.is_praise(end);
                    self.unlisted(end, measured).filter(|name| {
                        is_sure && (name.tokens.len() > 1 || self.ends_like_measure(end))
                    })
                },
            )
        });
        each.collect()
    }

    /// Reads the "electron" of "electron and hole mobilities".
    fn with_shared_head(&self, modifier: usize, last: &Name, measured: Measured) -> Option<Name> {
        let words = last.modifiers.start.min(last.head.start)..last.head.end;
        if self[modifier].part != Part::Noun
            || words.len() < 2
            || self.is_praise(modifier)
            || last.entry.is_some_and(|id| !self.fits(id, measured))
        {
            return None;
        }
        let properties = &self.thesaurus.properties;
        let mut shared = words.start + 1;
        while self[shared].is_joined && shared + 1 < words.end {
            shared += 1;
        }
        let first = modifier - usize::from(self[modifier].is_joined);
        let [own, head] =
            [first..modifier + 1, shared..words.end].map(|part| &self.text[self.span(part)]);
        let phrase = format!("{own} {head}");
        let senses = properties.phrases.of(&properties.phrase_key(&phrase));
        let modifiers = self.modifiers(modifier + 1);
        let name = match self.choose(senses, |sense| self.fits(sense.id, measured)) {
            Some(id) => Name::of_entry(0..0, id, Weight::Listed),
            None if last.modifiers.is_empty() || modifiers.is_empty() => return None,
            None => Name { modifiers, ..last.clone() },
        };
        Some(Name { tokens: first..last.tokens.end, ..name })
    }
}
