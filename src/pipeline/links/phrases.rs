//! What the walk does at a noun phrase: whether the phrase may name the value, and whether a name
//! further back still can.

use std::ops::Range;

use super::groups::Tie;
use super::names::Name;
use super::property::Candidate;
use super::text::{SHORT, before};
use super::tokens::Part;
use super::walk::Walk;
use crate::thesaurus::{Class, Classes, Weight};

/// The nouns that are never the name of a measure.
const THINGS: Classes = Classes::of(&[Class::Thing, Class::Form, Class::Surroundings]);

/// Where a name stands in its sentence.
#[derive(Clone, Copy)]
struct Place {
    /// The first token of its noun phrase.
    first: usize,
    /// The token after the name, and after its "of" or "=".
    next: usize,
    is_subject: bool,
}

impl Walk<'_> {
    /// Reads the noun phrase that ends at `last`, and returns the next token to look at.
    pub(super) fn phrase(&mut self, last: usize) -> Option<usize> {
        let text = self.text;
        let phrase = text.phrase_start(last)..last + 1;
        if self.group.tie == Tie::Condition && text.word(last).ends_with("ing") {
            self.offer_verb(last);
        }
        let (name, is_symbol) = self.read(phrase.clone());
        let is_subject = self.seeks_subject && self.is_subject(phrase.start);
        let is_tied = self.is_direct || is_subject && self.is_near;
        if is_tied && self.is_other_than_its_value(name.as_ref(), phrase.clone()) {
            self.best = None;
            return None;
        }
        let is_change = name.as_ref().is_some_and(|name| text.is_change_name(name));
        let is_measure =
            name.as_ref().is_some_and(|name| name.is_measure() && !text.is_vague(name));
        if is_change && is_subject && self.is_near && !self.is_goal() {
            self.best = None;
        }
        if let Some(name) = name {
            self.offer_name(name, phrase.start);
        }
        if !is_measure && !is_change && !is_symbol {
            self.offer_modifier(phrase.clone());
        }
        // The name that a value is tied to decides, even if it could not be used. So does any noun
        // before a bare number, as in "by a factor of 2".
        let is_counted = self.is_counted(phrase.clone()) || self.is_in_designation(last);
        let is_final = !is_symbol && (is_measure || is_counted) || is_change;
        let is_passed = text.is_word(last + 1, &["to"]) && self.best.is_none();
        if is_tied && is_final && !is_passed && self.group.tie == Tie::Stated || self.is_past_symbol
        {
            return None;
        }
        self.is_past_symbol = is_symbol;
        if !is_symbol && !self.is_empty(phrase.clone()) {
            self.pass_phrase(phrase.clone(), is_subject);
        }
        Some(before(phrase.start))
    }

    /// Returns the phrase's name, and whether the phrase is only a symbol that a fuller name may
    /// introduce, as in "a particle mass of m = 1 GeV".
    fn read(&self, phrase: Range<usize>) -> (Option<Name>, bool) {
        let (text, last) = (self.text, phrase.end - 1);
        let name = text.name(last, self.group.measured);
        let is_equated = self.is_direct && self.is_equated(phrase.end);
        let is_unknown = name.as_ref().is_none_or(|name| name.kind == Weight::Phrase && is_equated);
        if self.is_direct && is_unknown {
            let head = last - usize::from(phrase.len() > 1 && text[last].is(Class::Transparent));
            return (text.unexplained_symbol(head, self.group.measured).or(name), is_equated);
        }
        let is_general =
            |name: &Name| name.entry.is_some_and(|id| text.kind_of(id) == Weight::General);
        let is_letter =
            name.as_ref().is_some_and(|name| name.kind == Weight::Letter && is_general(name));
        (name, is_letter && is_equated)
    }

    /// Whether the phrase only says "a high value".
    fn is_empty(&self, mut phrase: Range<usize>) -> bool {
        phrase.all(|at| self.text[at].is(Class::Transparent) || self.text.is_praise(at))
    }

    fn pass_phrase(&mut self, mut phrase: Range<usize>, is_subject: bool) {
        let text = self.text;
        let is_sample = text[phrase.end - 1].is(Class::Form)
            || phrase.any(|at| text.code_at(at).is_some() || text.is_label(at));
        self.pass(if is_sample { Weight::PastLink } else { Weight::PastPhrase });
        self.is_past_phrase = true;
        if is_subject {
            self.has_subject |= !is_sample;
            (self.seeks_subject, self.is_near) = (false, false);
        }
    }

    /// Whether the value is where a change starts or ends, and not its size.
    fn is_goal(&self) -> bool {
        self.text.is_word(self.lead(), &["to", "from"])
            || self.text.word(self.group.first()).contains(" to ")
    }

    /// Whether the value is a change of the phrase's property, or its logarithm: "a rise of 5 K",
    /// "a rise in Tc of 5 K", "log(λ) = −0.9".
    fn is_other_than_its_value(&self, name: Option<&Name>, phrase: Range<usize>) -> bool {
        let text = self.text;
        let is_log = |at: usize| {
            text.word(at)
                .strip_prefix("log")
                .is_some_and(|rest| !rest.starts_with(char::is_lowercase))
        };
        let is_logarithm = self.is_direct && self.is_number() && phrase.clone().any(is_log);
        let is_changed = text.follows_change(phrase.start)
            && self.is_direct
            && !self.is_equated(phrase.end)
            && text.is_word(before(self.group.first()), &["of"]);
        let is_bare_change = |name: &Name| {
            name.entry.is_none()
                && name.modifiers.is_empty()
                && text.is_change_noun(name.tokens.end - 1)
        };
        is_logarithm
            && name.is_none_or(|name| {
                name.entry.is_none() || !text.word(name.tokens.start).starts_with("log")
            })
            || !self.is_goal() && name.is_some_and(|name| is_changed || is_bare_change(name))
    }

    fn is_counted(&self, phrase: Range<usize>) -> bool {
        let (text, last) = (self.text, phrase.end - 1);
        self.is_number()
            && self.is_direct
            && text[before(phrase.start)].part == Part::Determiner
            && text.is_word(phrase.end, &["of"])
            && text[last].part == Part::Noun
            && (!text.is_label(last) || text[before(phrase.start)].is(Class::Article))
            && !self.is_empty(phrase)
    }

    /// Whether the value only completes the name at `last`, as in "NGC 1068".
    fn is_in_designation(&self, last: usize) -> bool {
        let is_whole = self.group.measured.number.is_some_and(|[low, _]| low.fract() == 0.0);
        is_whole && last + 1 == self.group.first() && self.text.is_label(last)
    }

    /// Whether a sign such as "=" stands at `at`, or starts the value there.
    fn is_equated(&self, at: usize) -> bool {
        let text = self.text;
        text.is_equals(at)
            || at == self.group.first() && text.word(at).starts_with(|c| "<>≤≥≲≳≈∼~≃".contains(c))
    }

    /// Whether the phrase that starts at `first` belongs to no preposition.
    fn is_subject(&self, first: usize) -> bool {
        let text = self.text;
        let mut lead = text.back_past_adverbs(before(first));
        if text[lead].part == Part::Determiner || text.is_word(lead, &["its", "their"]) {
            lead = before(lead);
        }
        let end = text.phrase_end(first);
        let is_plain = |at: usize| text[at].part == Part::Noun && text.symbol_tokens(at).is_none();
        let is_measure = || {
            let name = text.name(end - 1, self.group.measured);
            name.is_some_and(|name| name.kind != Weight::Phrase && name.kind != Weight::Letter)
        };
        let is_changed = || {
            let last = text.back_past_bracket(before(lead));
            text[last].is_nominal() && text.follows_change(text.phrase_start(last))
        };
        match text[lead].part {
            // "With Tc reaching 39 K" is a clause.
            Part::Preposition => {
                text.is_word(lead, &["with"])
                    && text[end].part == Part::Verb
                    && text.word(end).ends_with("ing")
            }
            Part::Stop | Part::Opener | Part::Pronoun => true,
            // In "the changes in gain and noise figure are", both names belong to "in".
            Part::And | Part::Slash if is_changed() => false,
            // In "the gaps of MoS2 and WSe2 are", the list belongs to "of".
            Part::And | Part::Comma if text[before(first)].part == Part::Determiner => {
                (first..end).all(is_plain) || is_measure()
            }
            _ => end > first && is_measure(),
        }
    }

    /// Offers a listed name that describes the phrase's noun: "high-fidelity gates exceeding 99%".
    fn offer_modifier(&mut self, phrase: Range<usize>) {
        let text = self.text;
        let modifiers = (phrase.start..phrase.end - 1).rev().filter(|_| !self.is_number());
        let mut names = modifiers.filter_map(|at| text.listed(at, self.group.measured));
        let name = names.find(|name| name.kind == Weight::Listed);
        if let Some(name) = name.filter(|name| !text.is_condition_name(name)) {
            self.offer_name(Name { kind: Weight::Modifier, ..name }, phrase.start);
        }
    }

    /// Offers `name`, whose whole phrase starts at `first`, if the value can be its value.
    pub(super) fn offer_name(&mut self, name: Name, first: usize) {
        let text = self.text;
        let next = text.past_name(&name);
        let next =
            next + usize::from(text[next].part == Part::Relation || text.is_word(next, &["of"]));
        let place = Place { first, next, is_subject: self.seeks_subject && self.is_subject(first) };
        let is_taken = next != self.group.first()
            && matches!(text[next].part, Part::Value(other) if self.slots[other].property.is_some());
        let is_allowed = match self.group.tie {
            _ if is_taken
                || self.has_own_heading(&name)
                || text.is_vague(&name)
                || name.is_misfit && !self.allows_misfit(place) =>
            {
                false
            }
            _ if self.is_amount() => self.allows_for_amount(&name, place),
            Tie::Stated => self.allows_stated(&name, place),
            Tie::Condition => self.allows_after_at(&name, place),
            Tie::Other | Tie::Change => false,
        };
        if is_allowed {
            let bonus = if place.is_subject { text.weight(Weight::Subject) } else { 0.0 };
            let reason =
                if name.head.is_empty() { "named by its symbol" } else { "named before the value" };
            let weight = text.weight(name.kind) + bonus;
            self.offer(Candidate::new(name, weight, reason));
        }
    }

    /// Whether the values are the next item of "OS (90%), DFS (80%)", in which each word is a name.
    fn has_own_heading(&self, name: &Name) -> bool {
        let (text, open, end) = (self.text, self.lead(), name.tokens.end);
        let gap = before(text.phrase_start(before(open)));
        text[open].part == Part::Open
            && text[before(open)].part == Part::Noun
            && matches!(text[gap].part, Part::Comma | Part::And)
            && text[end].part == Part::Open
            && text[end + 1].is_value()
            && (gap.saturating_sub(1)..=gap).contains(&text.past_bracket(end))
    }

    /// A listed name in a strange unit must be close to its value. A percentage is mostly its change,
    /// as in "gains in voltage (8%)".
    fn allows_misfit(&self, Place { first, next, is_subject }: Place) -> bool {
        let text = self.text;
        // In "low-energy (1 GeV) rays reach 9 kpc", the name only describes the subject.
        let is_modifier =
            text[next].part == Part::Open && text[text.past_bracket(next)].is_nominal();
        let is_close =
            self.group.tie == Tie::Stated && !self.has_object && self.group.first() < next + SHORT;
        // In "radii and masses of R = 2 km", the symbol belongs to another name.
        let has_of = text.is_word(before(next), &["of"]);
        let is_of_symbol =
            self.is_past_symbol && (!has_of || text[before(first)].part == Part::And);
        // "It runs at high current over 400 h".
        let is_apart = is_of_symbol
            || next == self.group.first() && !has_of && text[next].is(Class::Condition);
        (self.is_direct && !is_apart || is_subject && is_close && !is_modifier)
            && (!text.is_percent(self.group.measured) || has_of)
    }

    /// "A dose of 10 mg aspirin" and "n = 20 patients", but not "the addition of 5 wt% Cu".
    fn allows_for_amount(&self, name: &Name, Place { next, .. }: Place) -> bool {
        self.is_direct
            && match name.kind {
                Weight::Letter => next == self.group.first(),
                Weight::General if self.is_number() => false,
                _ => name.is_listed() && self.group.tie == Tie::Stated,
            }
    }

    fn allows_stated(&self, name: &Name, Place { first, is_subject, .. }: Place) -> bool {
        let (text, end) = (self.text, name.tokens.end);
        let is_own_subject = is_subject && self.is_near;
        let is_adjacent = end == self.group.first();
        match name.kind {
            Weight::Phrase => self.is_direct && self.is_introduced(name, first),
            Weight::Symbol => {
                self.is_equated(text.past_name(name))
                    || is_adjacent && text.is_defined(end - 1)
                    || self.is_introduced(name, first)
            }
            Weight::Letter => self.is_direct || is_own_subject,
            Weight::General if self.is_number() => self.is_direct || is_own_subject,
            // "Article number 7" is a label.
            Weight::Measure
                if is_adjacent
                    && text.word(end).bytes().all(|byte| byte.is_ascii_digit())
                    && self.is_number() =>
            {
                false
            }
            // In "rose with doping to 300 K", the value is the subject's.
            Weight::Measure if text.is_word(end, &["to"]) && !is_subject => false,
            Weight::Measure => self.is_direct || is_own_subject && !self.has_object,
            _ => !self.is_past_symbol || self.is_near,
        }
    }

    /// "The transition sets in at 92 K", "a peak at 520 nm", "the band gap of GaAs at 1.42 eV".
    fn allows_after_at(&self, name: &Name, Place { next, is_subject, .. }: Place) -> bool {
        let (text, last) = (self.text, self.group.last());
        // In "survival at 5 years was 90%", the name has a value of its own.
        let is_in_subject = text[text.past_adverbs(last + 1)].is(Class::Copula)
            && text[text.past_adverbs(last + 2)].is_value();
        if !text.is_word(self.lead(), &["at", "near"])
            || is_in_subject
            || self.is_past_value
            || !self.is_near
        {
            return false;
        }
        let is_adjacent = self.lead() == next + usize::from(text[next].part == Part::Comma);
        let is_event = text[name.tokens.end - 1].is(Class::Event);
        let is_owned = text.is_word(before(next), &["of"])
            && text.code_at(next).is_some()
            && text.phrase_end(next) + 1 == self.group.first();
        match name.kind {
            _ if self.is_number() => name.kind == Weight::Listed && is_subject,
            Weight::Listed => is_adjacent || is_subject || is_event || is_owned,
            Weight::General => is_adjacent || is_subject,
            Weight::Measure => is_subject || is_event && is_adjacent,
            _ => is_event && (is_adjacent || is_subject),
        }
    }

    /// Whether a phrase is used as the name of a measure is: "a slipping load of", "a high PSRR of".
    fn is_introduced(&self, name: &Name, first: usize) -> bool {
        let (text, next) = (self.text, self.text.past_name(name));
        let is_marked = text[text.back_past_adverbs(before(first))].is(Class::Article)
            || first < name.tokens.start && text.is_praise(first)
            || name.kind == Weight::Symbol && first == name.tokens.start;
        is_marked
            && !self.is_number()
            && text.is_word(next, &["of"])
            && next < self.group.first()
            && !text[name.tokens.end - 1].classes.meets(THINGS)
    }
}
