//! Walks back from a value through its sentence, and scores each name, verb and earlier value on
//! the way. Whatever the walk passes costs some weight, so a far name wins only if it is a good one.

use super::groups::{Group, Tie};
use super::names::Name;
use super::property::{Candidate, Slot};
use super::text::{REACH, SHORT, Text, before};
use super::tokens::Part;
use crate::thesaurus::{Class, Sense, Weight};

struct Walk<'w> {
    text: &'w Text<'w>,
    group: &'w Group,
    slots: &'w [Slot],
    cost: f32,
    best: Option<Candidate>,
    /// Whether only "of", a sign or a bracket has been passed.
    is_direct: bool,
    /// Whether a verb such as "is" or "rose" has been passed, and its subject not yet.
    seeks_subject: bool,
    /// Whether anything has been passed that could be the subject, other than "it" or "the value".
    has_subject: bool,
    /// Whether the walk is still in the value's own simple clause, and has passed no other value.
    is_near: bool,
    /// Whether it has passed a symbol that it cannot read, such as the x of "x = 0.1".
    is_past_symbol: bool,
    /// Whether it has passed a noun phrase since the last verb.
    is_past_phrase: bool,
    /// Whether a noun phrase stands between the value and its verb.
    has_object: bool,
}

impl Text<'_> {
    pub(super) fn name_before(&self, group: &Group, slots: &[Slot]) -> Option<Candidate> {
        let best = self.walk_from(group, slots)?;
        // In "melts at a temperature of 900 K", the words before "at" say which temperature it is.
        let lead = before(self.phrase_start(best.name.tokens.start).min(best.name.tokens.start));
        let lead = if self[lead].part == Part::Determiner { before(lead) } else { lead };
        let is_vague = best.name.kind == Weight::General && best.name.modifiers.is_empty()
            || best.name.kind == Weight::Letter;
        if is_vague && self.is_word(lead, &["at", "below"]) && self.is_condition_name(&best.name) {
            let as_if = Group {
                values: vec![(lead + 1, group.values[0].1)],
                tie: Tie::Condition,
                ..group.clone()
            };
            let outer = self.walk_from(&as_if, slots);
            if let Some(outer) =
                outer.filter(|outer| matches!(outer.name.kind, Weight::Listed | Weight::Verb))
            {
                return Some(outer);
            }
        }
        Some(best)
    }

    fn walk_from(&self, group: &Group, slots: &[Slot]) -> Option<Candidate> {
        let mut walk = Walk {
            text: self,
            group,
            slots,
            cost: 0.0,
            best: None,
            is_direct: true,
            seeks_subject: false,
            has_subject: false,
            is_near: true,
            is_past_symbol: false,
            is_past_phrase: false,
            has_object: false,
        };
        let most = self.weight(Weight::Listed) + self.weight(Weight::Subject);
        let mut next = Some(before(group.first()));
        while let Some(at) = next.filter(|&at| group.first().wrapping_sub(at) < REACH) {
            let to_beat = walk.best.as_ref().map_or(self.weight(Weight::Least), |best| best.score);
            if most - walk.cost < to_beat {
                break;
            }
            next = walk.step(at);
        }
        walk.best
    }
}

impl Walk<'_> {
    fn offer(&mut self, name: Name, weight: f32, reason: &'static str) {
        let score = weight - self.cost;
        if self.best.as_ref().is_none_or(|best| score > best.score) {
            self.best = Some(Candidate::new(name, score, reason));
        }
    }

    fn pass(&mut self, weight: Weight) {
        // A bare number is so common that its name must be close.
        let factor = if self.group.measured.number.is_some() { 1.5 } else { 1.0 };
        // A subject may be long, and is still tied to its verb.
        let is_in_subject = self.seeks_subject && weight != Weight::PastClause;
        let weight = if is_in_subject { Weight::PastSubjectPart } else { weight };
        self.cost += factor * self.text.weight(weight);
        self.is_direct = false;
    }

    fn leave_clause(&mut self, weight: Weight) {
        (self.seeks_subject, self.is_near) = (false, false);
        self.pass(weight);
    }

    /// Whether the value says how much there is of something else, as in "30% of the samples" and
    /// "5 wt% Cu", or is a count. Only a listed name directly before it can then be its own.
    fn is_amount(&self) -> bool {
        let (text, next) = (self.text, self.group.described.start);
        let is_share = text.is_percent(self.group.measured) || self.group.measured.number.is_some();
        let is_count = self.group.measured.number.is_some()
            && text[next].part == Part::Verb
            && !self.is_direct;
        !self.group.described.is_empty()
            || is_count
            || is_share && text.is_word(next, &["of", "out"])
    }

    /// Looks at the token at `at`, and returns the next one to look at.
    fn step(&mut self, at: usize) -> Option<usize> {
        let text = self.text;
        let token = &text[at];
        match token.part {
            Part::Stop => return self.sentence_before(at),
            Part::Noun | Part::Material(_) => return self.phrase(at),
            Part::Value(reading) => return self.value(at, reading),
            Part::Close => return self.bracket(at),
            Part::Verb => self.verb(at)?,
            Part::Adverb | Part::Determiner | Part::Relation => {}
            Part::Open => self.cost += text.weight(Weight::PastLink),
            Part::Pronoun if text.is_word(at, &["that", "those", "which"]) => {
                self.is_direct = false
            }
            Part::Pronoun => self.pass(Weight::PastLink),
            Part::Preposition if text.is_word(at, &["of"]) => {}
            Part::Preposition if self.is_past_symbol => return None,
            Part::Preposition => {
                // "A thickness in the range of" and "a Tc as high as" are as good as "a thickness of".
                let is_path = token.is(Class::Path) || text.is_word(at, &["in", "on", "within"]);
                let was_direct = self.is_direct;
                self.pass(Weight::PastLink);
                self.is_direct = was_direct && is_path && self.group.tie == Tie::Stated;
            }
            Part::Comma if self.is_past_symbol => {}
            Part::Comma | Part::Slash => self.pass(Weight::PastComma),
            Part::And if self.is_past_symbol => return None,
            Part::And => self.pass(Weight::PastComma),
            Part::Opener if self.has_subject => self.leave_clause(Weight::PastClause),
            Part::Opener => self.leave_clause(Weight::PastComma),
        }
        Some(before(at))
    }

    fn verb(&mut self, at: usize) -> Option<()> {
        let (text, token) = (self.text, &self.text[at]);
        self.offer_verb(at);
        let is_link = [Class::Copula, Class::Carrier, Class::Changing]
            .into_iter()
            .any(|class| token.is(class));
        // A participle after a noun only describes it: "the mobility of films grown on Si is".
        let describes = self.seeks_subject
            && !token.is(Class::Copula)
            && (text.word(at).ends_with("ing")
                || !text.word(at).ends_with('s')
                    && text[text.past_adverbs(at + 1)].part == Part::Preposition);
        let is_auxiliary = text[text.past_adverbs(at + 1)].part == Part::Verb;
        if describes && !self.is_past_symbol || is_auxiliary && self.seeks_subject {
            self.pass(Weight::PastLink);
        } else if is_link
            && !self.has_subject
            && (!self.seeks_subject
                || text[at + 1].part == Part::Preposition && text[at + 2].part == Part::Verb
                || !self.is_past_phrase)
        {
            self.pass(Weight::PastLink);
            self.has_object |= self.is_past_phrase;
            self.seeks_subject = true;
        } else if self.is_past_symbol {
            return None;
        } else if token.is(Class::Comparison) {
            self.leave_clause(Weight::PastLink);
        } else if is_link || token.is(Class::Having) {
            self.leave_clause(Weight::PastHaving);
        } else {
            self.leave_clause(Weight::PastClause);
        }
        self.is_past_phrase = false;
        Some(())
    }

    /// Offers the property that the word at `at` names as a verb: "draws 40 µW", "annealing at 900 K".
    fn offer_verb(&mut self, at: usize) {
        let text = self.text;
        if text[at].is(Class::Naming)
            && self.is_near
            && !self.is_past_symbol
            && (self.group.described.is_empty() || at + 1 == self.group.first())
        {
            let senses = text.thesaurus.properties.verbs.of(&text.word(at).to_lowercase());
            let fits = |sense: &Sense| text.fits(sense.id, self.group.measured);
            // Only the topic can say what is retained.
            let is_shared = senses.iter().filter(|sense| fits(sense)).count() > 1;
            if let Some(id) = text.choose(senses, |sense| {
                fits(sense) && (!is_shared || text.topics.point_to(sense.id, text.thesaurus))
            }) {
                let name = Name::of_entry(at..at + 1, id, Weight::Verb);
                // A verb's object stands between, as in "orbits its star every 2 days".
                self.offer(name, text.weight(Weight::Verb) + self.cost / 2.0, "named by a verb");
            }
        }
    }

    /// Skips a bracket, unless it holds the symbol for the phrase before it.
    fn bracket(&mut self, close: usize) -> Option<usize> {
        let text = self.text;
        let Some(open) = text.opening(close) else { return Some(before(close)) };
        let symbol = text.symbol_tokens(before(close)).filter(|tokens| tokens.start == open + 1);
        if symbol.is_some()
            && let Some(name) = text.symbol(close - 1, self.group.measured)
        {
            let first = text.phrase_start(before(open)).min(name.tokens.start);
            self.offer_name(name, if text[before(open)].is_nominal() { first } else { open });
        }
        Some(before(open))
    }

    fn value(&mut self, at: usize, reading: usize) -> Option<usize> {
        let (text, other) = (self.text, &self.slots[reading]);
        let is_rival = text.share_dimension(other.measured, self.group.measured);
        if other.property.is_none() && other.measured.number.is_some() {
            // It is only a label or a count.
            self.pass(Weight::PastLink);
            return (!is_rival || self.seeks_subject).then_some(before(at));
        }
        let lead = text.back_past_adverbs(before(self.group.first()));
        // In "rose by 40% here and 50% there", the second value is a change too.
        let is_change = is_rival
            && other.tie == Tie::Change
            && !text[lead].is(Class::Path)
            && !self.seeks_subject;
        if self.is_past_symbol || is_change {
            return None;
        }
        let is_sample =
            other.property.as_ref().is_some_and(|earlier| !text.is_condition_name(&earlier.name));
        let is_alike = (other.tie == self.group.tie || is_sample && self.group.tie == Tie::Stated)
            && (is_sample || other.is_attribute != self.group.described.is_empty());
        // "From 2.6% of P1 to 3.8% of P2" has no shares.
        let is_parallel = self.group.described.is_empty() && text.is_word(at + 1, &["of"]);
        if is_rival && is_alike {
            // The subject of a value's own verb comes first: "the gap at 5 eV is 1 eV".
            if let Some(earlier) = &other.property
                && (!self.is_amount() || is_parallel)
                && !(other.is_attribute && self.has_object
                    || other.is_attribute && self.seeks_subject && self.is_past_phrase)
                && (self.group.measured.number.is_none()
                    || self.is_near && !text[lead].is_nominal())
                && earlier.name.entry.is_none_or(|id| text.fits(id, self.group.measured))
            {
                let span = earlier.span.clone();
                let was = self.best.as_ref().map(|best| best.score);
                self.offer(
                    earlier.name.clone(),
                    text.weight(Weight::Inherited),
                    "named for an earlier value",
                );
                if let Some(best) = self.best.as_mut().filter(|best| Some(best.score) != was) {
                    best.span = span;
                }
            }
            if !(self.seeks_subject && self.is_near) {
                return None;
            }
        }
        let is_aside = other.tie != Tie::Stated || other.is_attribute || self.group.continues_list;
        self.pass(if is_aside { Weight::PastLink } else { Weight::PastValue });
        Some(before(at))
    }

    fn phrase(&mut self, last: usize) -> Option<usize> {
        let (text, measured) = (self.text, self.group.measured);
        let first = text.phrase_start(last);
        if self.group.tie == Tie::Condition && text.word(last).ends_with("ing") {
            self.offer_verb(last);
        }
        let is_empty =
            (first..=last).all(|at| text[at].is(Class::Transparent) || text.is_praise(at));
        let is_equated = self.is_equated(last + 1);
        let mut name = text.name(last, measured);
        let is_symbol = name.as_ref().is_none_or(|name| name.kind == Weight::Phrase)
            && self.is_direct
            && is_equated;
        if name.as_ref().is_none_or(|name| name.kind == Weight::Phrase && is_equated)
            && self.is_direct
        {
            let head =
                if last > first && text[last].is(Class::Transparent) { last - 1 } else { last };
            name = text.unexplained_symbol(head, measured).or(name);
        }
        let is_change = name.as_ref().is_some_and(|name| {
            name.entry.is_none() && text[name.tokens.end - 1].is(Class::Change)
        });
        let is_subject = self.seeks_subject && self.is_subject(first);
        let is_decisive = self.is_direct || is_subject && self.is_near;
        // The value of "log(λ) = −0.9" is not that of λ.
        let is_logarithm = (first..=last).any(|at| {
            text.word(at).starts_with("log")
                && !text.word(at)[3..].starts_with(|c: char| c.is_ascii_lowercase())
        });
        if is_logarithm
            && self.is_direct
            && measured.number.is_some()
            && name.as_ref().is_none_or(|name| !text.word(name.tokens.start).starts_with("log"))
        {
            self.best = None;
            return None;
        }
        // A letter may follow a fuller name: "a particle mass of m = 1 GeV".
        let is_letter = self.is_direct
            && is_equated
            && name.as_ref().is_some_and(|name| {
                name.kind == Weight::Letter
                    && name.entry.is_some_and(|id| text.kind_of(id) == Weight::General)
            });
        let is_symbol = is_symbol || is_letter;
        let mut is_measure = false;
        if let Some(name) = name {
            is_measure = !matches!(name.kind, Weight::Phrase | Weight::Symbol)
                && !is_letter
                && !text.is_vague(&name);
            // In "the rise in Tc is 5 K", the value is the rise's.
            let has_goal = text
                .is_word(text.back_past_adverbs(before(self.group.first())), &["to", "from"])
                || text.word(self.group.first()).contains(" to ");
            let lead = text.phrase_lead(first);
            let is_changed = text.is_word(lead, &["in", "of"])
                && text[before(lead)].part == Part::Noun
                && text[before(lead)].is(Class::Change)
                && !text[before(lead)].is(Class::Measure);
            let is_bare_change =
                is_change && name.modifiers.is_empty() && !text[last].is(Class::Measure);
            if is_decisive
                && !has_goal
                && (is_bare_change
                    || is_changed
                        && self.is_direct
                        && !is_equated
                        && text.is_word(before(self.group.first()), &["of"]))
            {
                self.best = None;
                return None;
            }
            if is_change && is_subject && self.is_near && !has_goal {
                self.best = None;
            }
            self.offer_name(name, first);
        }
        if !is_measure && !is_change && !is_symbol && measured.number.is_none() {
            let inner = (first..last).rev().find_map(|at| {
                text.listed(at, measured).filter(|name| name.kind == Weight::Listed)
            });
            if let Some(name) = inner.filter(|name| !text.is_condition_name(name)) {
                self.offer_name(Name { kind: Weight::Modifier, ..name }, first);
            }
        }
        // The name that the value is tied to decides, even if it could not be used.
        // So does any noun before a bare number, as in "by a factor of 2".
        let is_counted = measured.number.is_some()
            && self.is_direct
            && !is_empty
            && !is_symbol
            && text.is_word(last + 1, &["of"])
            && text[last].part == Part::Noun
            && !text.is_label(last)
            && text.phrase_lead(first) != before(first);
        let is_goal = text.is_word(last + 1, &["to"]) && self.best.is_none();
        if is_decisive
            && !is_goal
            && (is_measure || is_change || is_counted)
            && self.group.tie == Tie::Stated
            || self.is_past_symbol
        {
            return None;
        }
        if is_symbol {
            self.is_past_symbol = true;
        } else if !is_empty {
            let is_material = (first..=last)
                .any(|at| matches!(text[at].part, Part::Material(_)) || text.is_label(at))
                || text[last].is(Class::Form);
            self.pass(if is_material { Weight::PastLink } else { Weight::PastPhrase });
            self.has_subject |= is_subject && !is_material;
            self.is_past_phrase = true;
            if is_subject {
                (self.seeks_subject, self.is_near) = (false, false);
            }
        }
        Some(before(first))
    }

    /// Whether a sign such as "=" stands at `at`, or starts the value there.
    fn is_equated(&self, at: usize) -> bool {
        let text = self.text;
        text[at].part == Part::Relation && !text.is_word(at, &[":"])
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
            text.name(end - 1, self.group.measured)
                .is_some_and(|name| name.kind != Weight::Phrase && name.kind != Weight::Letter)
        };
        match text[lead].part {
            // "With Tc reaching 39 K" is a clause.
            Part::Preposition => {
                text.is_word(lead, &["with"])
                    && text[end].part == Part::Verb
                    && text.word(end).ends_with("ing")
            }
            Part::Stop | Part::Opener | Part::Pronoun => true,
            // In "the gaps of MoS2 and WSe2 are", the list belongs to "of".
            Part::And | Part::Comma if text[before(first)].part == Part::Determiner => {
                (first..end).all(is_plain) || is_measure()
            }
            _ => end > first && is_measure(),
        }
    }

    /// Offers `name`, whose whole phrase starts at `first`, if the value can be its value.
    fn offer_name(&mut self, name: Name, first: usize) {
        let text = self.text;
        let next = text.past_name(&name);
        let next =
            next + usize::from(text[next].part == Part::Relation || text.is_word(next, &["of"]));
        let is_taken = next != self.group.first()
            && matches!(text[next].part, Part::Value(other) if self.slots[other].property.is_some());
        let is_subject = self.seeks_subject && self.is_subject(first);
        let is_listed = matches!(name.kind, Weight::Listed | Weight::General);
        let is_number = self.group.measured.number.is_some();
        let head = name.tokens.end - 1;
        let is_allowed = match self.group.tie {
            _ if is_taken => false,
            // A listed name in a strange unit must be close to its value.
            _ if name.is_misfit
                && !(self.is_direct
                    || is_subject
                        && self.group.tie == Tie::Stated
                        && !self.has_object
                        && self.group.first() < next + SHORT) =>
            {
                false
            }
            // "Gains in voltage (8%)" are changes.
            _ if name.is_misfit
                && text.is_percent(self.group.measured)
                && !text.is_word(before(next), &["of"]) =>
            {
                false
            }
            _ if text.is_vague(&name) => false,
            _ if self.is_amount() => {
                self.is_direct
                    && is_listed
                    && self.group.tie == Tie::Stated
                    && !(is_number && name.kind == Weight::General)
                    || self.is_direct && name.kind == Weight::Letter && next == self.group.first()
            }
            Tie::Stated => match name.kind {
                Weight::Phrase => self.is_direct && !is_number && self.is_introduced(&name, first),
                Weight::Symbol => {
                    self.is_equated(text.past_name(&name))
                        || name.tokens.end == self.group.first() && text.is_defined(head)
                        || !is_number && self.is_introduced(&name, first)
                }
                Weight::Letter => self.is_direct || is_subject && self.is_near,

                // "Article number 7" is a label.
                Weight::Measure
                    if is_number
                        && name.tokens.end == self.group.first()
                        && text.word(name.tokens.end).bytes().all(|byte| byte.is_ascii_digit()) =>
                {
                    false
                }
                // In "rose with doping to 300 K", the value is the subject's.
                Weight::Measure if text.is_word(name.tokens.end, &["to"]) && !is_subject => false,
                Weight::Measure => {
                    self.is_direct
                        || is_subject && self.is_near && !(self.has_object && self.best.is_some())
                }
                Weight::General if is_number => self.is_direct || is_subject && self.is_near,
                _ => !self.is_past_symbol || self.is_near,
            },
            // "The transition sets in at 92 K", "a peak at 520 nm".
            Tie::Condition
                if text.is_word(
                    text.back_past_adverbs(before(self.group.first())),
                    &["at", "near"],
                ) =>
            {
                let is_adjacent = text.back_past_adverbs(before(self.group.first()))
                    == next + usize::from(text[next].part == Part::Comma);
                let is_event = text[head].is(Class::Event);
                // "The band gap of GaAs at 1.42 eV".
                let is_owned = text.is_word(before(next), &["of"])
                    && text.phrase_end(next) + 1 == self.group.first()
                    && text.code_at(next).is_some();
                // In "survival at 5 years was 90%", the name has a value of its own.
                let is_in_subject = text[text.past_adverbs(self.group.last() + 1)]
                    .is(Class::Copula)
                    && matches!(
                        text[text.past_adverbs(self.group.last() + 2)].part,
                        Part::Value(_)
                    );
                !is_number
                    && !is_in_subject
                    && self.is_near
                    && (is_listed || is_event || is_subject && name.kind == Weight::Measure)
                    && (is_adjacent
                        || is_subject
                        || name.kind == Weight::Listed && (is_event || is_owned))
            }
            _ => false,
        };
        if is_allowed {
            let bonus = if is_subject { text.weight(Weight::Subject) } else { 0.0 };
            let reason =
                if name.head.is_empty() { "named by its symbol" } else { "named before the value" };
            let weight = text.weight(name.kind) + bonus;
            self.offer(name, weight, reason);
        }
    }

    /// Whether a phrase is used as the name of a measure is: "a slipping load of", "a high PSRR of".
    fn is_introduced(&self, name: &Name, first: usize) -> bool {
        let (text, head) = (self.text, name.tokens.end - 1);
        let lead = text.back_past_adverbs(before(first));
        let next = text.past_name(name);
        let is_thing = [Class::Thing, Class::Form, Class::Surroundings]
            .into_iter()
            .any(|class| text[head].is(class));
        let is_marked = text[lead].is(Class::Article)
            || first < name.tokens.start && text.is_praise(first)
            || name.kind == Weight::Symbol && first == name.tokens.start;
        text.is_word(next, &["of"]) && next < self.group.first() && !is_thing && is_marked
    }

    /// Offers the last listed name of the sentence that ends at `stop`, if the value's own sentence
    /// only says "It is" or "We obtain".
    fn sentence_before(&mut self, stop: usize) -> Option<usize> {
        let (text, measured) = (self.text, self.group.measured);
        let is_open =
            self.seeks_subject && self.is_near && !self.has_subject && !self.is_past_symbol;
        (is_open
            && self.group.tie == Tie::Stated
            && !self.is_amount()
            && self.best.is_none()
            && stop < text.tokens.len())
        .then_some(())?;
        let places =
            (stop.saturating_sub(REACH)..stop).rev().take_while(|&at| text[at].part != Part::Stop);
        let mut heads =
            places.filter(|&at| text[at].part == Part::Noun && !text[at + 1].is_nominal());
        let name = heads.find_map(|at| {
            text.name(at, measured).filter(|name| {
                name.kind == Weight::Listed
                    || name.kind == Weight::General && !name.modifiers.is_empty()
            })
        })?;
        self.best = Some(Candidate::new(
            name,
            text.weight(Weight::Earlier),
            "named in the sentence before",
        ));
        None
    }
}
