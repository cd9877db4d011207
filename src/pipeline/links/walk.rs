//! Walks back from a value through its sentence, and scores each name, verb and earlier value on
//! the way. Whatever the walk passes costs some weight, so a far name wins only if it is a good one.
//! `phrases` has the step for a noun phrase.

use super::groups::{Group, Tie};
use super::names::Name;
use super::property::{Candidate, Slot};
use super::text::{REACH, Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, Classes, Sense, Weight};

/// The verbs that lead from a name to its value.
const LINKING: Classes = Classes::of(&[Class::Copula, Class::Carrier, Class::Changing]);

pub(super) struct Walk<'w> {
    pub(super) text: &'w Text<'w>,
    pub(super) group: &'w Group,
    pub(super) slots: &'w [Slot],
    cost: f32,
    pub(super) best: Option<Candidate>,
    /// Whether only "of", a sign or a bracket has been passed.
    pub(super) is_direct: bool,
    /// Whether the walk is still in the value's own clause.
    pub(super) is_near: bool,
    /// Whether a verb such as "is" or "rose" has been passed, and its subject not yet.
    pub(super) seeks_subject: bool,
    /// Whether a subject has been passed, other than "it", "the value" or a material.
    pub(super) has_subject: bool,
    /// Whether the verb has an object, such as a noun phrase between it and the value.
    pub(super) has_object: bool,
    /// Whether a noun phrase has been passed since the last verb.
    pub(super) is_past_phrase: bool,
    /// Whether another value has been passed.
    pub(super) is_past_value: bool,
    /// Whether a symbol has been passed that says little or nothing, such as the x of "x = 0.1".
    /// Only the phrase that introduces it can then name the value.
    pub(super) is_past_symbol: bool,
}

impl Text<'_> {
    pub(super) fn name_before(&self, group: &Group, slots: &[Slot]) -> Option<Candidate> {
        let best = Walk::new(self, group, slots).run()?;
        // In "melts at a temperature of 900 K", the words before "at" say which temperature it is.
        let lead = self.phrase_lead(best.name.tokens.start);
        let is_bare = best.name.is_bare_general() || best.name.kind == Weight::Letter;
        if !(is_bare && self.is_word(lead, &["at", "below"]) && self.is_condition_name(&best.name))
        {
            return Some(best);
        }
        let values = vec![(lead + 1, group.values[0].1)];
        let as_if_direct = Group { values, tie: Tie::Condition, ..group.clone() };
        let outer = Walk::new(self, &as_if_direct, slots).run();
        outer
            .filter(|outer| matches!(outer.name.kind, Weight::Listed | Weight::Verb))
            .or(Some(best))
    }
}

impl<'w> Walk<'w> {
    fn new(text: &'w Text<'w>, group: &'w Group, slots: &'w [Slot]) -> Self {
        Self {
            text,
            group,
            slots,
            cost: 0.0,
            best: None,
            is_direct: true,
            is_near: true,
            // The verb of "exceeds 5 K" is part of the value's token.
            seeks_subject: text[group.first()].classes.meets(LINKING)
                && !text.word(group.first()).contains("ing "),
            has_subject: false,
            has_object: false,
            is_past_phrase: false,
            is_past_value: false,
            is_past_symbol: false,
        }
    }

    fn run(mut self) -> Option<Candidate> {
        let (text, first) = (self.text, self.group.first());
        let most = text.weight(Weight::Listed) + text.weight(Weight::Subject);
        let mut next = Some(before(first));
        while let Some(at) = next.filter(|&at| first - at < REACH) {
            let to_beat = self.best.as_ref().map_or(text.weight(Weight::Least), |best| best.score);
            next = if most - self.cost < to_beat { None } else { self.step(at) };
        }
        self.best
    }

    /// `candidate` loses what the walk has cost so far.
    pub(super) fn offer(&mut self, mut candidate: Candidate) {
        candidate.score -= self.cost;
        if self.best.as_ref().is_none_or(|best| candidate.score > best.score) {
            self.best = Some(candidate);
        }
    }

    pub(super) fn pass(&mut self, weight: Weight) {
        // A subject may be long, and is still tied to its verb.
        let weight = if self.seeks_subject { Weight::PastSubjectPart } else { weight };
        let factor = if self.is_number() { self.text.weight(Weight::NumberFactor) } else { 1.0 };
        self.cost += factor * self.text.weight(weight);
        self.is_direct = false;
    }

    fn leave_clause(&mut self, weight: Weight) {
        (self.seeks_subject, self.is_near) = (false, false);
        self.pass(weight);
    }

    pub(super) fn is_number(&self) -> bool {
        self.group.measured.number.is_some()
    }

    /// The word that leads to the value.
    pub(super) fn lead(&self) -> usize {
        self.text.back_past_adverbs(before(self.group.first()))
    }

    /// Whether the value says how much there is of something else, as in "30% of the samples" and
    /// "5 wt% Cu", or is a count.
    pub(super) fn is_amount(&self) -> bool {
        let (text, next) = (self.text, self.group.described.start);
        let is_share = text.is_percent(self.group.measured) || self.is_number();
        !self.group.described.is_empty()
            || is_share && text.is_word(next, &["of", "out"])
            || self.is_number() && text[next].part == Part::Verb && !self.is_direct
    }

    /// Looks at the token at `at`, and returns the next one to look at.
    fn step(&mut self, at: usize) -> Option<usize> {
        let text = self.text;
        match text[at].part {
            Part::Stop => return self.sentence_before(at),
            Part::Noun | Part::Material(_) => return self.phrase(at),
            Part::Value(reading) => self.value(at, &self.slots[reading])?,
            Part::Close => return Some(self.bracket(at)),
            Part::Verb => self.verb(at)?,
            Part::Adverb | Part::Determiner | Part::Relation => {}
            Part::Open => self.cost += text.weight(Weight::PastLink),
            Part::Pronoun if text.is_word(at, &["that", "those", "which"]) => {
                self.is_direct = false
            }
            Part::Pronoun => self.pass(Weight::PastLink),
            Part::Preposition if text.is_word(at, &["of"]) => {}
            Part::Preposition | Part::And if self.is_past_symbol => return None,
            Part::Preposition => {
                // "A thickness in the range of" and "a Tc up to" are as good as "a thickness of".
                let is_path = text[at].is(Class::Path) || text.is_word(at, &["in", "on", "within"]);
                let stays_direct = self.is_direct && is_path && self.group.tie == Tie::Stated;
                self.pass(Weight::PastLink);
                self.is_direct = stays_direct;
            }
            Part::Comma if self.is_past_symbol => {}
            Part::Comma | Part::Slash | Part::And => self.pass(Weight::PastComma),
            Part::Opener if self.has_subject => self.leave_clause(Weight::PastClause),
            Part::Opener => self.leave_clause(Weight::PastComma),
        }
        Some(before(at))
    }

    /// Returns `None` if the walk ends here.
    fn verb(&mut self, at: usize) -> Option<()> {
        let (text, token) = (self.text, &self.text[at]);
        self.offer_verb(at);
        let next = text[text.past_adverbs(at + 1)].part;
        // A participle after a noun only describes it: "the mobility of films grown on Si is".
        let describes = !token.is(Class::Copula)
            && !self.is_past_symbol
            && (text.word(at).ends_with("ing")
                || !text.word(at).ends_with('s')
                    && (next == Part::Preposition || text[before(at)].part == Part::Comma));
        // "Was found to be" is one verb.
        let is_own_verb = !self.seeks_subject
            || !self.is_past_phrase
            || text[at + 1].part == Part::Preposition && text[at + 2].part == Part::Verb;
        if self.seeks_subject && (describes || next == Part::Verb) {
            self.pass(Weight::PastLink);
        } else if token.classes.meets(LINKING) && !self.has_subject && is_own_verb {
            self.pass(Weight::PastLink);
            // What "achieves 41 mV" is a device, and the phrase before it only if that is a listed name.
            let is_active = token.is(Class::Having) && !text.word(at).ends_with("ed");
            self.has_object |= self.is_past_phrase || is_active;
            self.seeks_subject = true;
        } else if self.is_past_symbol {
            return None;
        } else if token.is(Class::Comparison) {
            self.leave_clause(Weight::PastLink);
        } else if token.classes.meets(LINKING) || token.is(Class::Having) {
            self.leave_clause(Weight::PastHaving);
        } else {
            self.leave_clause(Weight::PastClause);
        }
        self.is_past_phrase = false;
        Some(())
    }

    /// Offers the property that the word at `at` names as a verb: "draws 40 µW", "annealing at 900 K".
    pub(super) fn offer_verb(&mut self, at: usize) {
        let text = self.text;
        let is_object = self.group.described.is_empty() || at + 1 == self.group.first();
        if !(text[at].is(Class::Naming) && self.is_near && is_object) || self.is_past_symbol {
            return;
        }
        let senses = text.thesaurus.properties.verbs.of(&text.word(at).to_lowercase());
        let fits = |sense: &Sense| text.fits(sense.id, self.group.measured);
        // Only the topic can say what is retained.
        let is_shared = senses.iter().filter(|sense| fits(sense)).count() > 1;
        let is_meant =
            |sense: &Sense| fits(sense) && (!is_shared || text.topics.point_to(sense.id));
        if let Some(id) = text.choose(senses, is_meant) {
            // A verb's object stands between, as in "orbits its star every 2 days", and costs less.
            let weight = text.weight(Weight::Verb) + self.cost / 2.0;
            let name = Name::of_entry(at..at + 1, id, Weight::Verb);
            self.offer(Candidate::new(name, weight, "named by a verb"));
        }
    }

    /// Skips a bracket, but offers the symbol that it may hold for the phrase before it.
    fn bracket(&mut self, close: usize) -> usize {
        let text = self.text;
        let Some(open) = text.opening(close) else { return before(close) };
        let is_symbol =
            text.symbol_tokens(close - 1).is_some_and(|tokens| tokens.start == open + 1);
        if is_symbol && let Some(name) = text.symbol(close - 1, self.group.measured) {
            let first = text.phrase_start(before(open)).min(name.tokens.start);
            self.offer_name(name, if text[before(open)].is_nominal() { first } else { open });
        }
        before(open)
    }

    /// Passes the `other` value at `at`. Returns `None` if the names before it cannot be this value's.
    fn value(&mut self, at: usize, other: &Slot) -> Option<()> {
        let (text, group) = (self.text, self.group);
        let is_rival = text.share_dimension(other.measured, group.measured);
        if other.is_label() {
            self.pass(Weight::PastLink);
            return (!is_rival || self.seeks_subject).then_some(());
        }
        // In "rose by 40% here and 50% there", the second value is a change too.
        let is_change = is_rival && other.tie == Tie::Change && !text[self.lead()].is(Class::Path);
        // "Every 10 ns" says how often, whatever the time before it measures.
        let is_interval = |lead| text.is_word(lead, &["every"]);
        let is_other_kind = is_rival && is_interval(self.lead()) && !is_interval(before(at));
        if self.is_past_symbol || is_other_kind || is_change && !self.seeks_subject {
            return None;
        }
        let is_result = other.name().is_some_and(|name| !text.is_condition_name(name));
        let is_alike = (other.tie == group.tie || is_result && group.tie == Tie::Stated)
            && (is_result || other.is_attribute != group.described.is_empty());
        if is_rival && is_alike {
            self.inherit(at, other);
            // The subject of the value's own verb may stand further back: "the gap at 5 K is 9 K".
            (self.seeks_subject && self.is_near).then_some(())?;
        }
        self.is_past_value |= other.tie == Tie::Stated && !other.is_attribute;
        let is_aside = other.tie != Tie::Stated || other.is_attribute || group.continues_list;
        self.pass(if is_aside { Weight::PastLink } else { Weight::PastValue });
        Some(())
    }

    /// Offers the name of the `other` value at `at`, which has this value's dimension.
    fn inherit(&mut self, at: usize, other: &Slot) {
        let (text, Some(earlier)) = (self.text, &other.property) else { return };
        // "From 2.6% of P1 to 3.8% of P2" has no shares.
        let is_parallel = self.group.described.is_empty() && text.is_word(at + 1, &["of"]);
        // In "rings of 3 kpc diameter in emission that spans 8 kpc", the name is the rings' alone.
        let is_of_other_noun =
            other.is_attribute && (self.has_object || self.seeks_subject && self.is_past_phrase);
        let is_label = self.is_number() && (!self.is_near || text[self.lead()].is_nominal());
        let fits = earlier.name.entry.is_none_or(|id| text.fits(id, self.group.measured));
        if fits && (!self.is_amount() || is_parallel) && !is_of_other_noun && !is_label {
            let (score, reason) = (text.weight(Weight::Inherited), "named for an earlier value");
            self.offer(Candidate { score, reason, ..earlier.clone() });
        }
    }

    /// Takes the last listed name of the sentence that ends at `stop`, if the value's own sentence
    /// only says "It is" or "We obtain".
    fn sentence_before(&mut self, stop: usize) -> Option<usize> {
        let text = self.text;
        let lacks_subject = self.seeks_subject && self.is_near && !self.has_subject;
        let is_plain = self.group.tie == Tie::Stated && !self.is_amount() && !self.is_past_symbol;
        if lacks_subject && is_plain && self.best.is_none() {
            let is_head = |&at: &usize| text[at].part == Part::Noun && !text[at + 1].is_nominal();
            let heads = text.sentence_until(stop).rev().filter(is_head);
            let mut names = heads.filter_map(|at| text.name(at, self.group.measured));
            let name = names.find(|name| name.is_listed() && !name.is_bare_general());
            let score = text.weight(Weight::Earlier);
            self.best =
                name.map(|name| Candidate::new(name, score, "named in the sentence before"));
        }
        None
    }
}
