//! Chooses the material that has each value, by scoring the materials around it.

use std::ops::Range;

use super::groups::{Group, Tie};
use super::property::Slot;
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use crate::pipeline::materials::Code;
use crate::thesaurus::{Class, Weight};

#[derive(Clone, Copy, Debug)]
pub(super) struct Owner {
    /// The material's token, or `None` for the record's main material.
    pub(super) token: Option<usize>,
    pub(super) score: f32,
    pub(super) reason: &'static str,
}

struct Contest<'c> {
    text: &'c Text<'c>,
    group: &'c Group,
    main: Option<&'c Code>,
    /// Whether the sentence names a sample that is no known material, such as "P3".
    has_unknown_sample: bool,
    best: Option<Owner>,
}

impl Text<'_> {
    pub(super) fn code_at(&self, at: usize) -> Option<&Code> {
        match self[at].part {
            Part::Material(place) => Some(&self.materials[place].code),
            _ => None,
        }
    }

    /// Whether the material at `at` is something other than the sample: its substrate, its medium,
    /// its dopant, or what it acts on.
    pub(super) fn is_bystander(&self, at: usize) -> bool {
        let next = &self[at + 1];
        let is_followed = next.part != Part::Preposition
            && (next.is(Class::Surroundings) || next.is(Class::Process) && !next.is(Class::Form));
        let first = self.phrase_start(at);
        let lead =
            before(first) - usize::from(self[before(first)].part == Part::Determiner && first > 1);
        let is_carrier = self.is_word(lead, &["on", "onto", "under", "vs", "versus", "against"])
            && !self.is_word(
                before(lead),
                &[
                    "based",
                    "measurements",
                    "experiments",
                    "study",
                    "studies",
                    "report",
                    "focus",
                    "performed",
                    "data",
                ],
            );
        let is_solute = matches!(self[before(at)].part, Part::Value(_))
            && self[before(before(at))].is(Class::Condition)
            && at + 1 == self.phrase_end(at);
        let is_ion = self.code_at(at).is_some_and(Code::is_ion);
        let is_dopant =
            self.is_word(lead, &["with", "by"]) && self[before(lead)].is(Class::Surroundings);
        is_followed || is_carrier || is_solute || is_ion || is_dopant
    }

    /// Whether the material at `at` is named for comparison: "higher than that of Nb".
    pub(super) fn is_compared(&self, at: usize) -> bool {
        let is_passed = |at: &usize| {
            !matches!(self[*at].part, Part::Stop | Part::Comma | Part::Opener | Part::Value(_))
                && (self[*at].part != Part::Verb || self[*at].is(Class::Comparison))
        };
        (1..8)
            .map(|back| at.wrapping_sub(back))
            .take_while(is_passed)
            .any(|at| self[at].is(Class::Comparison))
    }

    /// The material that a noun phrase is about: its last, other than a bystander.
    fn material_of(&self, phrase: Range<usize>) -> Option<usize> {
        phrase.rev().find(|&at| self.code_at(at).is_some() && !self.is_bystander(at))
    }

    /// The material in the phrase after the preposition at `lead`, if that is one of `words`.
    fn material_after(&self, lead: usize, words: &[&str]) -> Option<usize> {
        self.is_word(lead, words).then_some(())?;
        let is_before = |at: &usize| {
            matches!(self[*at].part, Part::Determiner | Part::Adverb | Part::Value(_))
                || self[*at].part == Part::Verb && self.word(*at).ends_with("ed")
        };
        let first = (lead + 1..lead + 5).find(|at| !is_before(at))?;
        let end = self.phrase_end(first);
        // "Of thin films of GaN", "of the cell based on GaN".
        let inner = || {
            let next = end + usize::from(self.is_word(end, &["based"]));
            (end > first && self[end - 1].is(Class::Form))
                .then(|| self.material_after(next, &["of", "on"].map(|w| w)[..1 + next - end]))?
        };
        self.material_of(first..end)
            .or_else(|| self.material_in_bracket(end).filter(|_| end > first))
            .or_else(|| (lead + SHORT > end).then(inner)?)
    }

    /// The material that the bracket at `open` starts with.
    fn material_in_bracket(&self, open: usize) -> Option<usize> {
        (self[open].part == Part::Open).then_some(())?;
        self.material_of(open + 1..self.phrase_end(open + 1))
    }

    /// The materials of the list that the one at `at` is in.
    fn material_list(&self, at: usize) -> Vec<usize> {
        let is_between = |at: usize| matches!(self[at].part, Part::Comma | Part::And);
        let next = |at: usize| {
            let gap = self.past_bracket(self.phrase_end(at));
            let first = gap
                + (gap..gap + 3)
                    .take_while(|&at| {
                        is_between(at) || at > gap && self[at].part == Part::Determiner
                    })
                    .count();
            (first > gap).then(|| self.material_of(first..self.phrase_end(first)))?
        };
        let previous = |at: usize| {
            let last = (1..SHORT + 2 * SHORT).map(|back| at.wrapping_sub(back));
            last.take_while(|&at| self[at].part != Part::Stop)
                .filter(|&at| self.code_at(at).is_some())
                .take(3)
                .find(|&other| next(other) == Some(at))
        };
        let first = std::iter::successors(Some(at), |&at| previous(at)).take(SHORT).last();
        let mut list: Vec<_> = std::iter::successors(first, |&at| next(at)).take(SHORT).collect();
        // Commas alone make no list: "unlike GaN, ZnO has".
        let has_and = |pair: &[usize]| (pair[0]..pair[1]).any(|at| self[at].part == Part::And);
        let length = list.windows(2).position(has_and).map_or(0, |place| place + 2);
        list.truncate(length);
        if list.contains(&at) { list } else { vec![at] }
    }

    /// Returns the owner of each value of `group`.
    pub(super) fn owners(
        &self,
        group: &Group,
        slots: &[Slot],
        is_condition: bool,
        main: Option<&Code>,
    ) -> Vec<Option<Owner>> {
        let slot = &slots[group.values[0].1];
        let name = slot.property.as_ref().map(|property| &property.name);
        let entry = name.and_then(|name| name.entry).map(|id| &self.thesaurus.properties[id]);
        let mut contest =
            Contest { text: self, group, main, has_unknown_sample: false, best: None };
        if entry.is_none_or(|entry| entry.has_material) && group.tie != Tie::Change {
            contest.offer_amount(slot);
            let is_experimental = is_condition
                || entry.is_some_and(|entry| {
                    entry.is_condition && !entry.is_general
                        || entry.is_condition && name.is_some_and(|name| name.modifiers.is_empty())
                });
            if let Some(name) = name {
                contest.offer_named(name.tokens.clone(), is_experimental);
            }
            if name.is_some() && !is_experimental {
                contest.offer_tied();
                contest.offer_before(slots);
                contest.offer_behind(slots);
                if entry.is_some_and(|entry| !entry.is_general) {
                    contest.offer_topic();
                }
            } else if !is_experimental && group.tie == Tie::Stated && group.described.is_empty() {
                contest.offer_tied();
            }
        }
        let best = contest.best.filter(|best| best.score >= self.weight(Weight::Least));
        let list =
            best.and_then(|best| best.token).map(|at| self.material_list(at)).unwrap_or_default();
        let count = group.values.len();
        let is_own_value = best
            .and_then(|best| best.token)
            .is_some_and(|at| self.phrase_end(at) + 1 == group.first() || at == group.last() + 1);
        (0..count)
            .map(|place| match best {
                Some(best) if list.len() == count && count > 1 => Some(Owner {
                    token: Some(list[place]),
                    reason: "paired with the value in a list",
                    ..best
                }),
                _ if list.len() > 1
                    && !is_own_value
                    && list.iter().any(|&at| self.code_at(at) != self.code_at(list[0])) =>
                {
                    None
                }
                _ => self
                    .material_in_bracket(group.values[place].0 + 1)
                    .filter(|_| name.is_some())
                    .map(|at| Owner {
                        token: Some(at),
                        score: self.weight(Weight::Owner),
                        reason: "named after the value",
                    })
                    .or(best),
            })
            .collect()
    }
}

impl Contest<'_> {
    fn offer(&mut self, token: Option<usize>, weight: f32, reason: &'static str) {
        let text = self.text;
        let is_main = token.is_some_and(|at| text.code_at(at) == self.main);
        let score = weight + if is_main { text.weight(Weight::Main) } else { 0.0 };
        if self.best.is_none_or(|best| score > best.score) {
            self.best = Some(Owner { token, score, reason });
        }
    }

    /// A material that is tied to the value or its name is not outweighed by the main one.
    fn offer_owner(&mut self, token: Option<usize>, lead: f32, reason: &'static str) {
        let score = self.text.weight(Weight::Owner) + self.text.weight(Weight::Main) + lead;
        if token.is_some() && self.best.is_none_or(|best| score > best.score) {
            self.best = Some(Owner { token, score, reason });
        }
    }

    /// Offers what the value is the amount or the size of: "6 M NaOH", "5 g of NaCl", "40 nm thick Au".
    fn offer_amount(&mut self, slot: &Slot) {
        let (text, described) = (self.text, self.group.described.clone());
        let name = slot.property.as_ref().map(|property| &property.name);
        if slot.measured.number.is_some() {
            return;
        }
        let first = name
            .filter(|name| name.tokens.start == described.start)
            .map_or(described.start, |name| name.tokens.end);
        let is_of = described.is_empty() && text.is_word(first, &["of"]);
        let at = first + usize::from(is_of);
        let is_amount = name.is_some()
            || text
                .thesaurus
                .properties
                .words
                .is_amount(&text.thesaurus[slot.measured.quantity].name);
        let token = Some(at).filter(|&at| text.code_at(at).is_some() && is_amount);
        self.offer_owner(token, 1.0, "named after the value");
    }

    /// Offers the material in "the band gap of GaN" or "the GaN band gap".
    fn offer_named(&mut self, name: Range<usize>, is_experimental: bool) {
        let text = self.text;
        if name.is_empty() || name.start > self.group.first() && is_experimental {
            return;
        }
        // A name that an earlier value has may go on with that value's material.
        let is_shared = (name.end..self.group.first()).take(REACH).any(|at| {
            matches!(text[at].part, Part::Value(_)) && text[before(at)].part != Part::Preposition
                || matches!(text[at].part, Part::Value(_))
                    && text.is_word(before(at), &["of", "to", "from"])
        });
        let is_earlier =
            (name.end..self.group.first()).take(REACH).any(|at| text[at].part == Part::Stop);
        let lead =
            if is_shared || is_earlier { -text.weight(Weight::Bystander) + 1.0 } else { 0.0 };
        let mut next =
            text.past_bracket(name.end + usize::from(text[name.end].part == Part::Close));
        next += usize::from(text[next].is(Class::Transparent));
        let words: &[&str] = if is_experimental { &["of"] } else { &["of", "for", "in"] };
        self.offer_owner(text.material_after(next, words), lead, "named with the property");
        let modifier = text.material_of(text.phrase_start(name.start).min(name.start)..name.start);
        self.offer_owner(modifier, lead - 0.5, "named with the property");
    }

    /// Offers the material in "3.4 eV for GaN" or "GaN (3.4 eV)".
    fn offer_tied(&mut self) {
        let text = self.text;
        let mut next = self.group.described.end;
        // "39 K at 1 GPa for MgB2", "1.8 and 1.6 eV, respectively, for".
        for _ in 0..6 {
            next = match text[next].part {
                Part::Open if text.material_in_bracket(next).is_none() => {
                    text.past_bracket(next).max(next + 1)
                }
                Part::Comma
                    if text.is_word(next + 1, &["respectively"])
                        || text.is_word(next - 1, &["respectively"]) =>
                {
                    next + 1
                }
                Part::Adverb | Part::Close => next + 1,
                Part::Verb if text[next].is(Class::Copula) || text[next].is(Class::Carrier) => {
                    next + 1
                }
                Part::Preposition
                    if text.is_word(next, &["at", "under"])
                        && matches!(text[next + 1].part, Part::Value(_)) =>
                {
                    next + 2
                }
                _ => break,
            };
        }
        self.offer_owner(text.material_after(next, &["for"]), 0.5, "named after the value");
        self.offer_owner(
            text.material_after(next, &["in", "of"])
                .filter(|&at| !text.code_at(at).is_some_and(|code| text.is_medium(code))),
            -0.25,
            "named after the value",
        );
        let open = text.back_past_adverbs(before(self.group.first()));
        if text[open].part == Part::Open && text[before(open)].is_nominal() {
            let at = text.material_of(text.phrase_start(open - 1)..open);
            self.offer_owner(
                at.filter(|&at| at + 1 == open || text[open - 1].is(Class::Form)),
                0.25,
                "named before the value",
            );
        }
    }

    fn offer_before(&mut self, slots: &[Slot]) {
        let first = self.group.first();
        self.walk(
            (first.saturating_sub(REACH)..first).rev(),
            Weight::Before,
            "named earlier in the sentence",
            slots,
        );
    }

    fn offer_behind(&mut self, slots: &[Slot]) {
        let next = self.group.last() + 1;
        self.walk(next..next + REACH / 2, Weight::Behind, "named later in the sentence", slots);
    }

    fn walk(
        &mut self,
        places: impl Iterator<Item = usize>,
        weight: Weight,
        reason: &'static str,
        slots: &[Slot],
    ) {
        let text = self.text;
        let (mut weight, mut is_same_clause) = (text.weight(weight), true);
        for at in places.take_while(|&at| text[at].part != Part::Stop) {
            match text[at].part {
                Part::Material(_) => {
                    let is_compared =
                        text.is_compared(at) && !(is_same_clause && at < self.group.first());
                    let is_medium = text
                        .code_at(at)
                        .is_some_and(|code| text.is_medium(code) && Some(code) != self.main);
                    let is_apart = text.is_bystander(at)
                        || is_compared
                        || is_medium
                        || self.has_own_value(at, slots);
                    let loss = if is_apart { text.weight(Weight::Bystander) } else { 0.0 };
                    let at = text.material_of(at..text.phrase_end(at)).unwrap_or(at);
                    self.offer(Some(at), weight - loss, reason);
                }
                Part::Noun if text.is_sample_name(at) => {
                    self.has_unknown_sample = true;
                    weight -= text.weight(Weight::MaterialPastClause);
                }
                Part::Preposition | Part::Comma | Part::And | Part::Verb => {
                    is_same_clause &=
                        text[at].part == Part::Preposition || text[at].part == Part::And;
                    weight -= text.weight(Weight::MaterialPastPhrase);
                }
                Part::Opener => {
                    is_same_clause = false;
                    weight -= text.weight(Weight::MaterialPastClause);
                }
                _ => {}
            }
        }
    }

    /// Whether another value of the same dimension is tied to the material at `at`.
    fn has_own_value(&self, at: usize, slots: &[Slot]) -> bool {
        let text = self.text;
        let is_rival = |at: usize| match text[at].part {
            Part::Value(other) => {
                text.share_dimension(slots[other].measured, self.group.measured)
                    && self.group.values.iter().all(|&(own, _)| own != at)
            }
            _ => false,
        };
        let (first, end) = (text.phrase_start(at), text.phrase_end(at));
        let lead =
            before(first) - usize::from(text[before(first)].part == Part::Determiner && first > 1);
        text[end].part == Part::Open && is_rival(end + 1)
            || text.is_word(lead, &["for", "in"]) && is_rival(before(lead))
    }

    /// Offers the material that "its" stands for, or else the one that the record is about.
    fn offer_topic(&mut self) {
        let (text, first) = (self.text, self.group.first());
        if self.has_unknown_sample {
            return;
        }
        let weight = text.weight(Weight::Topic);
        let sentence = |end: usize| {
            (end.saturating_sub(REACH)..end).rev().take_while(|&at| text[at].part != Part::Stop)
        };
        let start = sentence(first).last().unwrap_or(first);
        let refers_back = (start..first)
            .any(|at| text.is_word(at, &["it", "its", "this", "their", "they", "these"]));
        let is_sample = |&at: &usize| {
            text.code_at(at).is_some_and(|code| !text.is_medium(code))
                && !text.is_bystander(at)
                && !text.is_compared(at)
        };
        let earlier: Vec<_> = sentence(start.saturating_sub(1)).filter(is_sample).collect();
        let is_one = earlier.iter().all(|&at| text.code_at(at) == text.code_at(earlier[0]));
        match earlier.first() {
            Some(&at)
                if is_one
                    && (refers_back || self.main.is_none() || text.code_at(at) == self.main) =>
            {
                self.offer(Some(at), weight, "the material of the sentence before");
            }
            _ if self.main.is_some() => {
                self.offer(None, weight, "the material that the record is about")
            }
            _ => {}
        }
    }
}

impl Text<'_> {
    /// Whether the material is mostly a solvent or a gas.
    pub(super) fn is_medium(&self, code: &Code) -> bool {
        code.core().is_some_and(|core| self.thesaurus.properties.words.is_medium(core))
    }

    /// Whether the word at `at` is a label that authors give a sample, such as "PBDT-T" in "the gap
    /// of PBDT-T" or "the PBDT-T film".
    fn is_sample_name(&self, at: usize) -> bool {
        let word = self.word(at);
        self.is_label(at)
            && (self[at + 1].is(Class::Form)
                || self[at + 1].is(Class::Having)
                || self.is_word(before(at), &["of", "for"]) && !self[at + 1].is_nominal())
            && self.thesaurus.properties.symbols.of(word.trim_end_matches('s')).is_empty()
    }
}
