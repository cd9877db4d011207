//! Chooses the material that has each value, by scoring the materials around it.

use super::groups::{Group, Tie};
use super::names::Name;
use super::property::Slot;
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use super::topics::Subject;
use crate::pipeline::materials::Code;
use crate::thesaurus::{Class, Weight};

/// How many sentences back a material may stand, if the value's own sentence has none.
const SENTENCES_BACK: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Owner {
    /// The material's token, or `None` for the record's main material.
    pub(super) token: Option<usize>,
    pub(super) score: f32,
    pub(super) reason: &'static str,
    /// Whether the words tie the value to this material alone, even if it is in a list.
    is_sole: bool,
}

struct Contest<'c> {
    text: &'c Text<'c>,
    group: &'c Group,
    slots: &'c [Slot],
    subject: &'c Subject,
    /// Whether the sentence names a sample that is no known material.
    has_unknown_sample: bool,
    best: Option<Owner>,
}

impl Text<'_> {
    /// Returns the owner of each value of `group`.
    pub(super) fn owners(
        &self,
        group: &Group,
        slots: &[Slot],
        is_condition: bool,
        subject: &Subject,
    ) -> Vec<Option<Owner>> {
        let mut contest =
            Contest { text: self, group, slots, subject, has_unknown_sample: false, best: None };
        contest.run(is_condition);
        let best = contest.best.filter(|best| best.score >= self.weight(Weight::Least));
        let list =
            best.and_then(|best| best.token).map(|at| self.material_list(at)).unwrap_or_default();
        let is_mixed = list.iter().any(|&at| self.code_at(at) != self.code_at(list[0]));
        let count = group.values.len();
        let owner = |(place, &(at, reading)): (usize, &(usize, usize))| {
            let own =
                self.material_in_bracket(at + 1).filter(|_| slots[reading].property.is_some());
            let score = self.weight(Weight::Owner);
            match best {
                _ if own.is_some() && count > 1 => Some(Owner {
                    token: own,
                    score,
                    reason: "named after the value",
                    is_sole: true,
                }),
                Some(best) if list.len() == count && count > 1 => Some(Owner {
                    token: Some(list[place]),
                    reason: "paired with the value in a list",
                    ..best
                }),
                // A term has one material, so a value that several share has none.
                Some(best) if is_mixed && !best.is_sole => None,
                best => best,
            }
        };
        group.values.iter().enumerate().map(owner).collect()
    }
}

impl Contest<'_> {
    fn run(&mut self, is_condition: bool) {
        let (text, group) = (self.text, self.group);
        let slot = group.slot(self.slots);
        let name = slot.name();
        let entry = name.and_then(|name| name.entry).map(|id| &text.thesaurus.properties[id]);

        if entry.is_some_and(|entry| !entry.has_material)
            || group.tie == Tie::Change
            || slot.is_label()
            || slot.is_implied
        {
            return;
        }
        self.offer_amount(name);
        self.offer_specified(is_condition);
        let Some(name) = name else {
            if !is_condition && group.tie != Tie::Other && group.described.is_empty() {
                self.offer_tied();
            }
            return;
        };
        // A "temperature" is the oven's, but an "onset temperature" is the sample's.
        let is_setting = is_condition
            || entry.is_some_and(|entry| {
                entry.is_condition && (!entry.is_general || name.modifiers.is_empty())
            });
        // In "higher than that of PS (100 °C)", only the compared sample can have the value.
        if self.is_of_compared() {
            self.offer_tied();
            let first = group.first();
            let compared = (first.saturating_sub(SHORT / 2)..first).rev().take_while(|&at| {
                !text[at].is(Class::Comparison) && !text.is_word(at, &["that", "those"])
            });
            return self.walk(compared, Weight::Before, "named earlier in the sentence");
        }
        self.offer_named(name, is_setting);
        // "The flow rates were 1 L/min for H2".
        if is_setting && !is_condition {
            self.offer_tied();
        } else if !is_setting {
            self.offer_tied();
            // A value that describes a noun is that noun's, as in "a 40 nm thick layer".
            let is_attribute = group.described.contains(&name.tokens.start)
                && name.tokens.end < group.described.end;
            if is_attribute {
                let owner = text.material_of(name.tokens.end..group.described.end);
                self.offer_owner(owner, Weight::Named, true, "named after the value");
            }
            // A "water depth" is not the depth of another material.
            let is_of_medium =
                name.kind == Weight::General && text.is_medium(before(name.tokens.start));
            if is_attribute
                || is_of_medium
                || matches!(name.kind, Weight::Symbol | Weight::Phrase)
                || text.topics.lack_sample()
            {
                return;
            }
            let (first, next) = (group.first(), group.last() + 1);
            // Anything can have a size or a rate, so the material must then be close.
            let is_specific = entry.is_some_and(|entry| !entry.is_general);
            let weight = if is_specific { Weight::Before } else { Weight::Behind };
            self.walk(
                (first.saturating_sub(REACH)..first).rev(),
                weight,
                "named earlier in the sentence",
            );
            if is_specific {
                self.walk(next..next + REACH / 2, Weight::Behind, "named later in the sentence");
                self.offer_topic();
            }
        }
    }

    fn offer(&mut self, owner: Owner) {
        if self.best.is_none_or(|best| owner.score > best.score) {
            self.best = Some(owner);
        }
    }

    /// Offers a material that the words tie to the value or to its name. Of two with one weight, the
    /// first wins.
    fn offer_owner(
        &mut self,
        token: Option<usize>,
        weight: Weight,
        is_sole: bool,
        reason: &'static str,
    ) {
        if token.is_some() {
            self.offer(Owner { token, score: self.text.weight(weight), reason, is_sole });
        }
    }

    /// Whether the value stands in a bracket after something that is named for comparison.
    fn is_of_compared(&self) -> bool {
        let text = self.text;
        let open = text.back_past_adverbs(before(self.group.first()));
        let lead = text.phrase_lead(before(open));
        text[open].part == Part::Open
            && text[before(open)].is_nominal()
            && self.group.slot(self.slots).name().is_some_and(|name| name.tokens.end <= lead)
            && (text.is_compared(before(open)) || text.is_word(before(lead), &["that", "those"]))
    }

    /// Whether the value says how much there is of a substance, which may then be a gas or a solvent.
    fn is_amount(&self) -> bool {
        let (thesaurus, measured) = (self.text.thesaurus, self.group.measured);
        thesaurus.properties.words.is_amount(&thesaurus[measured.quantity].name)
            && !self.text.is_percent(measured)
    }

    /// Offers what the value is the amount or the size of: "6 M NaOH", "5 g of NaCl", "40 nm thick Au".
    fn offer_amount(&mut self, name: Option<&Name>) {
        let (text, group) = (self.text, self.group);
        let after = name.filter(|name| name.tokens.start == group.described.start);
        let first = after.map_or(group.described.start, |name| name.tokens.end);
        let at = first + usize::from(group.described.is_empty() && text.is_word(first, &["of"]));
        if after.is_some() || self.is_amount() || text.is_percent(group.measured) {
            // "40-nm nitrogen-vacancy diamonds" are not nitrogen.
            let is_modifier = |at: usize| {
                text.is_medium(at)
                    && text[at + 1].is_joined
                    && text.word(at + 1).starts_with(char::is_lowercase)
            };
            let is_owner = |&at: &usize| {
                text.code_at(at).is_some() && !text[at + 1].is(Class::Process) && !is_modifier(at)
            };
            self.offer_owner(
                Some(at).filter(is_owner),
                Weight::Owner,
                true,
                "named after the value",
            );
            // "H2 gas (100 mL/min)", "Cu (2.2 at%)".
            let open = text.back_past_adverbs(before(group.first()));
            let at = before(open)
                .saturating_sub(usize::from(text[before(open)].is(Class::Surroundings)));
            let token = Some(at).filter(|at| {
                text[open].part == Part::Open
                    && is_owner(at)
                    && (self.is_amount() || !text.is_medium(*at))
            });
            self.offer_owner(token, Weight::Owner, true, "named before the value");
        }
    }

    /// Offers the material before a bracket of values: "H2 (100 mL/min, 80% RH)".
    fn offer_specified(&mut self, is_condition: bool) {
        let (text, first) = (self.text, self.group.first());
        let is_listed = |at: &usize| {
            matches!(text[*at].part, Part::Value(_) | Part::Comma | Part::Noun | Part::Relation)
        };
        let mut earlier = (first.saturating_sub(SHORT)..first).rev();
        let Some(open) = earlier.find(|at| !is_listed(at)) else { return };
        let is_list = text[before(first)].part == Part::Comma && text[open + 1].is_value();
        let at =
            before(open).saturating_sub(usize::from(text[before(open)].is(Class::Surroundings)));
        let is_owner =
            text[open].part == Part::Open && is_list && !is_condition && text.code_at(at).is_some();
        self.offer_owner(is_owner.then_some(at), Weight::Named, true, "named before the value");
    }

    /// Offers the material in "the band gap of GaN" or "the GaN band gap".
    fn offer_named(&mut self, name: &Name, is_setting: bool) {
        let (text, first) = (self.text, self.group.first());
        if name.tokens.is_empty() || name.tokens.start > first && is_setting {
            return;
        }
        // If an earlier value has this name, the material beside the name is likely to be its own.
        let is_shared = (name.tokens.end..first).take(REACH).any(|at| match text[at].part {
            Part::Value(other) => {
                text.share_dimension(self.slots[other].measured, self.group.measured)
            }
            part => part == Part::Stop,
        });
        let weight = if is_shared { Weight::Behind } else { Weight::Named };
        let next = text.past_name(name);
        let only_of = is_setting || text.leads_to_reactant(next);
        let words: &[&str] = if only_of { &["of"] } else { &["of", "for", "in"] };
        let is_solvent = |&at: &usize| text.is_medium(at) && !text.is_word(next, &["of"]);
        let owner = text.material_after(next, words).filter(|at| !is_solvent(at));
        self.offer_owner(owner, weight, false, "named with the property");
        // "The Pt loading" is platinum's, but "the CO selectivity" is a catalyst's.
        let start = name.tokens.start;
        let modifier = match text.code_at(before(start)) {
            Some(_)
                if self.is_amount()
                    && !text[start].is(Class::Process)
                    && name.kind == Weight::General =>
            {
                Some(start - 1)
            }
            Some(_)
                if is_setting
                    || name.kind == Weight::General
                        && !text.is_medium(start - 1)
                        && !text[start].is(Class::Process)
                        && (name.modifiers.is_empty() || text[start].is(Class::Form)) =>
            {
                Some(start - 1)
            }
            _ if is_setting
                || name.kind == Weight::General
                    && name.modifiers.len() == 1
                    && !text[start].is(Class::Form) =>
            {
                None
            }
            _ => text
                .material_of(text.phrase_start(start).min(start)..start)
                .filter(|&at| !text.is_medium(at)),
        };
        self.offer_owner(modifier, weight, false, "named with the property");
    }

    /// Offers the material in "3.4 eV for GaN" or "GaN (Eg = 3.4 eV)".
    fn offer_tied(&mut self) {
        let (text, first) = (self.text, self.group.first());
        let earlier = (1..SHORT / 2).map(|back| first.saturating_sub(back));
        let mut outside = earlier
            .skip_while(|&at| matches!(text[at].part, Part::Noun | Part::Relation | Part::Adverb));
        if let Some(open) = outside.next().filter(|&at| text[at].part == Part::Open) {
            let last = text.back_past_bracket(before(open));
            let at = match text.code_at(last) {
                Some(_) if !text.is_medium(last) => Some(last),
                _ if text[last].is(Class::Form) => text.material_of(text.phrase_start(last)..last),
                _ => None,
            };
            self.offer_owner(at, Weight::Owner, true, "named before the value");
        }
        let own = text
            .material_in_bracket(self.group.described.end)
            .filter(|_| self.group.values.len() == 1 && !text.word(first).contains(" to "));
        self.offer_owner(own, Weight::Owner, false, "named after the value");
        let next = self.past_asides(self.group.described.end);
        let is_amount = self.is_amount();
        let is_whole = |&at: &usize| {
            let end = text.phrase_end(at);
            (!text.is_medium(at) || is_amount)
                && (end == at + 1 || !text[end - 1].is(Class::Measure))
        };
        // With no property, "at 5 THz in SiC" is no value of the material.
        let ties = [(&["for"][..], Weight::Owner), (&["in", "of"], Weight::Before)];
        let has_property = self.group.slot(self.slots).property.is_some();
        for (words, weight) in ties.into_iter().take(1 + usize::from(has_property)) {
            self.offer_owner(
                text.material_after(next, words).filter(is_whole),
                weight,
                false,
                "named after the value",
            );
        }
    }

    /// Skips what may stand between a value and its "for": "39 K at 1 GPa was found for MgB2".
    fn past_asides(&self, mut next: usize) -> usize {
        let text = self.text;
        for _ in 0..SHORT / 2 {
            next = match text[next].part {
                Part::Open if text.material_in_bracket(next).is_none() => {
                    text.past_bracket(next).max(next + 1)
                }
                Part::Comma
                    if text[next + 1].part == Part::Adverb
                        || text[next - 1].part == Part::Adverb =>
                {
                    next + 1
                }
                Part::Adverb | Part::Close => next + 1,
                Part::Verb if text[next].is(Class::Copula) || text[next].is(Class::Carrier) => {
                    next + 1
                }
                Part::Preposition | Part::And
                    if text.is_word(next, &["at", "under"]) && text[next + 1].is_value() =>
                {
                    next + 2
                }
                _ => break,
            };
        }
        next
    }

    /// Offers each material at `places`, until the sentence ends.
    fn walk(&mut self, places: impl Iterator<Item = usize>, weight: Weight, reason: &'static str) {
        let text = self.text;
        let (mut weight, mut is_same_clause) = (text.weight(weight), true);
        let mut depth = 0;
        for at in places.take_while(|&at| text[at].part != Part::Stop) {
            let is_in_aside = depth > 0;
            match text[at].part {
                Part::Open | Part::Close
                    if (text[at].part == Part::Open) == (at > self.group.first()) =>
                {
                    depth += 1
                }
                Part::Open | Part::Close => depth = 0.max(depth - 1),
                Part::Material(_) => {
                    // In "that of Nb is 9 K", the value is the compared material's own.
                    let is_compared =
                        text.is_compared(at) && !(is_same_clause && at < self.group.first());
                    let is_medium =
                        text.is_medium(at) && text.code_at(at) != self.subject.main.as_ref();
                    // After the value, "in GaN" may own it, but "and a coating of GaN" is something new.
                    let is_new = at > self.group.first()
                        && !is_same_clause
                        && !text.is_word(text.phrase_lead(at), &["in", "for", "with", ","]);
                    let is_apart = is_new
                        || is_in_aside && !text.is_word(before(at), &["("])
                        || text.is_bystander(at)
                        || is_compared
                        || is_medium
                        || self.has_other_value(at);
                    let whole = text.material_of(text.phrase_start(at)..text.phrase_end(at));
                    let at = whole.filter(|_| !is_apart).unwrap_or(at);
                    let bonus = if text.code_at(at) == self.subject.main.as_ref() {
                        text.weight(Weight::Main)
                    } else {
                        0.0
                    };
                    let loss = if is_apart { text.weight(Weight::Bystander) } else { 0.0 };
                    self.offer(Owner {
                        token: Some(at),
                        score: weight + bonus - loss,
                        reason,
                        is_sole: false,
                    });
                }
                Part::Noun if text.is_unknown_sample(at) => {
                    self.has_unknown_sample = true;
                    // If it is the subject, no material further off has the value.
                    let is_subject = text[text.past_adverbs(text.phrase_end(at))].part
                        == Part::Verb
                        && at < self.group.first();
                    weight -= text.weight(if is_subject {
                        Weight::Bystander
                    } else {
                        Weight::MaterialPastClause
                    });
                }
                Part::Preposition | Part::And => weight -= text.weight(Weight::MaterialPastPhrase),
                Part::Comma | Part::Verb => {
                    is_same_clause &= text[at].is(Class::Copula);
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
    fn has_other_value(&self, at: usize) -> bool {
        let text = self.text;
        let is_rival = |at: usize| match text[at].part {
            Part::Value(other) => {
                text.share_dimension(self.slots[other].measured, self.group.measured)
                    && self.group.values.iter().all(|&(own, _)| own != at)
            }
            _ => false,
        };
        let (lead, end) = (text.phrase_lead(at), text.phrase_end(at));
        (end + 1..text.past_bracket(end)).take(5).any(is_rival)
            || text.is_word(lead, &["for", "in"]) && is_rival(before(lead))
    }

    /// Offers the material that "its" stands for, or else the one that the record is about.
    fn offer_topic(&mut self) {
        let (text, first) = (self.text, self.group.first());
        if self.has_unknown_sample {
            return;
        }
        let own = text.sentence_until(first);
        let refers_back = own
            .clone()
            .any(|at| text.is_word(at, &["it", "its", "this", "their", "they", "these"]));
        let sentences = std::iter::successors(Some(own), |later| {
            Some(text.sentence_until(later.start.checked_sub(1)?))
        });
        let samples = |sentence: std::ops::Range<usize>| {
            sentence.filter(|&at| text.is_sample(at)).collect::<Vec<_>>()
        };
        let mut earlier = sentences.skip(1).take(SENTENCES_BACK).map(samples).enumerate();
        let (distance, earlier) =
            earlier.find(|(_, samples)| !samples.is_empty()).unwrap_or_default();
        let only = earlier
            .last()
            .filter(|&&last| earlier.iter().all(|&at| text.code_at(at) == text.code_at(last)));
        // Without a word that points back, a lone element or a stranger to the title is a guess.
        let is_likely = |code: &Code| code.element().is_none() && self.subject.fits_title(code);
        let score = text.weight(Weight::Topic);
        match only {
            Some(&at)
                if refers_back && distance == 0
                    || self.subject.main.is_none() && text.code_at(at).is_some_and(is_likely) =>
            {
                self.offer(Owner {
                    token: Some(at),
                    score,
                    reason: "the material of an earlier sentence",
                    is_sole: true,
                });
            }
            _ if self.subject.main.is_some() => {
                self.offer(Owner {
                    token: None,
                    score,
                    reason: "the material that the record is about",
                    is_sole: true,
                });
            }
            _ => {}
        }
    }
}
