//! Reads a noun phrase as the name of a property, whether or not the thesaurus lists it.

use std::ops::Range;

use super::groups::Group;
use super::text::{Text, before};
use super::tokens::Part;
use super::{PropertyLink, Source};
use crate::thesaurus::{
    Class, LeadingUnit, PropertyId, QuantityId, Sense, Weight, push_phrase_key,
};

/// The most tokens in a listed name, and the most words that modify a name.
const MAX_LISTED: usize = 8;
const MAX_MODIFIERS: usize = 3;

/// What a name must suit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measured {
    pub(super) quantity: QuantityId,
    pub(super) written_in: LeadingUnit,
    /// Its ends, if it is a number with no unit.
    pub(super) number: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    /// The words that name the property.
    pub(super) tokens: Range<usize>,
    /// The author's modifiers, and the words that they modify. Both are empty for a symbol.
    pub(super) modifiers: Range<usize>,
    pub(super) head: Range<usize>,
    pub(super) entry: Option<PropertyId>,
    /// The weight with which it starts as a candidate.
    pub(super) kind: Weight,
    /// Whether it is listed, but with other units than the value's.
    pub(super) is_misfit: bool,
}

impl Name {
    /// A name that the thesaurus gives, for a symbol, a verb or a unit.
    pub(super) fn of_entry(tokens: Range<usize>, id: PropertyId, kind: Weight) -> Self {
        Self { tokens, modifiers: 0..0, head: 0..0, entry: Some(id), kind, is_misfit: false }
    }

    pub(super) fn is_listed(&self) -> bool {
        matches!(self.kind, Weight::Listed | Weight::General)
    }

    /// Whether it is only a word such as "temperature".
    pub(super) fn is_bare_general(&self) -> bool {
        self.kind == Weight::General && self.modifiers.is_empty()
    }

    /// Whether it names a measure by its own words, wherever it stands.
    pub(super) fn is_measure(&self) -> bool {
        !matches!(self.kind, Weight::Phrase | Weight::Symbol)
    }

    pub(super) fn is_before(&self, group: &Group) -> bool {
        !self.tokens.is_empty() && self.tokens.start < group.first()
    }
}

impl Text<'_> {
    pub(super) fn fits(&self, id: PropertyId, measured: Measured) -> bool {
        let property = &self.thesaurus.properties[id];
        let is_plausible = |[low, high]: [f64; 2]| {
            // Authors leave out the percent sign: "an accuracy of 95.2".
            let is_percent = property.is_fraction && !property.is_general && high <= 100.0;
            property.range.is_none_or(|[from, to]| from <= low && (high <= to || is_percent))
        };
        property.quantities.contains(&measured.quantity) && measured.number.is_none_or(is_plausible)
    }

    /// Whether the name is that of a setting of the experiment, such as a scan rate.
    pub(super) fn is_condition_name(&self, name: &Name) -> bool {
        name.entry.is_some_and(|id| self.thesaurus.properties[id].is_condition)
    }

    /// The place after a name, its bracket and a word such as "value".
    pub(super) fn past_name(&self, name: &Name) -> usize {
        let end = name.tokens.end + usize::from(self[name.tokens.end].part == Part::Close);
        let has_value = self[end + 1].is_value() && self[end].part == Part::Open;
        let end = if has_value { end } else { self.past_bracket(end) };
        end + usize::from(self[end].part == Part::Noun && self[end].is(Class::Transparent))
    }

    /// Whether the name is that of a change, such as "rise" or "band gap reduction".
    pub(super) fn is_change_name(&self, name: &Name) -> bool {
        name.entry.is_none() && self[before(name.tokens.end)].is(Class::Change)
    }

    pub(super) fn is_change_noun(&self, at: usize) -> bool {
        self[at].part == Part::Noun && self[at].is(Class::Change) && !self[at].is(Class::Measure)
    }

    /// Whether "a rise in" or the like leads to the phrase that starts at `first`.
    pub(super) fn follows_change(&self, first: usize) -> bool {
        let lead = self.phrase_lead(first);
        self.is_word(lead, &["in", "of"]) && self.is_change_noun(before(lead))
    }

    /// Whether the name is only a word such as "factor" or "level".
    pub(super) fn is_vague(&self, name: &Name) -> bool {
        name.entry.is_none()
            && name.modifiers.is_empty()
            && name.head.len() == 1
            && self[name.head.start].is(Class::Vague)
    }

    pub(super) fn kind_of(&self, id: PropertyId) -> Weight {
        if self.thesaurus.properties[id].is_general { Weight::General } else { Weight::Listed }
    }

    /// Reads the noun phrase that ends at `last`. It has no name if it only says "high value".
    pub(super) fn name(&self, last: usize, measured: Measured) -> Option<Name> {
        let first = self.phrase_start(last);
        // "An order of magnitude" is no magnitude.
        if self.is_word(before(last), &["of"])
            && self.is_word(last.saturating_sub(2), &["order", "orders"])
            && self[last].is(Class::Transparent)
        {
            return None;
        }
        let mut head = last;
        loop {
            let name = self.symbol(head, measured).or_else(|| self.listed(head, measured));
            if name.is_some() {
                return name;
            }
            // "Charge order" is an event, and no order of a charge.
            let is_event = self[head].is(Class::Event)
                && self.is_word(head, &["order"])
                && !self.modifiers(head).is_empty()
                && !self.is_word(head + 1, &["of"]);
            if is_event || !self[head].is(Class::Transparent) && !self.is_praise(head) {
                break;
            }
            if head == first {
                return None;
            }
            head -= 1;
        }
        // In "Fermi level" and "tuning range", the last word is the head after all.
        let is_measure = |at: usize| self[at].is(Class::Measure) || self.ends_like_measure(at);
        let head = (head..=last).find(|&at| is_measure(at)).unwrap_or(head);
        self.unlisted(head, measured)
    }

    /// The senses of each listed phrase that ends at `last`, with its first token, the longest first.
    fn listed_endings(&self, last: usize) -> Vec<(usize, &[Sense])> {
        let properties = &self.thesaurus.properties;
        let (mut key, mut found) = (String::with_capacity(64), Vec::new());
        push_phrase_key(&properties.words.singular(self.word(last)), &mut key);
        if !properties.may_end_phrase(&key) {
            return found;
        }
        let mut word = String::with_capacity(32);
        for first in (last.saturating_sub(MAX_LISTED)..=last).rev() {
            match self[first].part {
                _ if first == last => {}
                Part::Open | Part::Close | Part::Slash => continue,
                Part::Stop | Part::Opener | Part::Comma | Part::Relation | Part::Value(_) => break,
                _ => {
                    word.clear();
                    push_phrase_key(self.word(first), &mut word);
                    key.insert_str(0, &word);
                }
            }
            let senses = properties.phrases.of(&key);
            // "ph" is a photon or a phenyl, and only its symbol is a pH.
            if !senses.is_empty() && key.len() > 2 {
                found.insert(0, (first, senses));
            }
        }
        found
    }

    /// The longest listed phrase that ends at `last` and suits the value.
    pub(super) fn listed(&self, last: usize, measured: Measured) -> Option<Name> {
        self.listed_endings(last).into_iter().find_map(|(first, senses)| {
            let modifiers = self.modifiers(first);
            // In a paper on solar cells "efficiency" is the cell's, but "collection efficiency" is not.
            let fits = |sense: &Sense| {
                self.fits(sense.id, measured) && (modifiers.is_empty() || !sense.needs_topic)
            };
            let id = self.choose(senses, fits)?;
            let (tokens, head) = (modifiers.start..last + 1, first..last + 1);
            Some(Name {
                tokens,
                modifiers,
                head,
                entry: Some(id),
                kind: self.kind_of(id),
                is_misfit: false,
            })
        })
    }

    /// The author's own phrase that ends at `last`.
    pub(super) fn unlisted(&self, last: usize, measured: Measured) -> Option<Name> {
        let word = self.word(last);
        let is_word = word.len() > 2 && word.chars().skip(1).all(|c| c.is_lowercase());
        if self[last].part != Part::Noun || !is_word || !word.starts_with(char::is_alphabetic) {
            return None;
        }
        // A listed name in another unit is still the name of a measure: "a band gap of 500 K".
        let endings = self.listed_endings(last);
        let first = endings.first().map_or(last, |&(first, _)| first);
        let modifiers = self.modifiers(first);
        let is_measure = match measured.number {
            Some([low, _]) if !self[last].is(Class::Unitless) => {
                low.fract() != 0.0 && self.ends_like_measure(last)
            }
            _ => {
                !endings.is_empty() || self[last].is(Class::Measure) || self.ends_like_measure(last)
            }
        };
        let is_misfit =
            endings.iter().flat_map(|(_, senses)| *senses).any(|sense| !sense.needs_topic);
        let kind = if is_measure { Weight::Measure } else { Weight::Phrase };
        Some(Name {
            tokens: modifiers.start..last + 1,
            modifiers,
            head: first..last + 1,
            entry: None,
            kind,
            is_misfit,
        })
    }

    pub(super) fn ends_like_measure(&self, at: usize) -> bool {
        let words = &self.thesaurus.properties.words;
        let word = words.singular(self.word(at));
        !self[at].is(Class::Thing)
            && words.measure_endings.iter().any(|ending| word.ends_with(ending))
    }

    /// The words before `head` that are part of its name. Words with hyphens between them count as
    /// one, and are kept or dropped together.
    pub(super) fn modifiers(&self, head: usize) -> Range<usize> {
        let mut start = head;
        for _ in 0..MAX_MODIFIERS {
            // "Density-wave (DW) transition".
            if self[before(start)].part == Part::Close
                && self.opening(start - 1) == start.checked_sub(3)
                && self[start.saturating_sub(4)].part == Part::Noun
            {
                start -= 3;
            }
            if self[before(start)].part != Part::Noun {
                break;
            }
            let mut first = start - 1;
            while self[first].is_joined && start - first < MAX_LISTED {
                first -= 1;
            }
            let is_plain = |at: usize| {
                self[at].part == Part::Noun && self.word(at).starts_with(char::is_alphabetic)
            };
            let is_praise = self.is_praise(start - 1) || self.word(start - 1).ends_with("ly");
            // A plural is rather the end of another phrase: "gives the films hardness".
            let is_plural = self.thesaurus.properties.words.singular(self.word(start - 1)).len()
                < self.word(start - 1).len()
                && self.word(start - 1).starts_with(char::is_lowercase);
            // "The rope's strain" is a strain, but "Cohen's kappa" is a name.
            let is_owner = self.word(start - 1).contains(['\'', '’'])
                && self.word(start - 1).starts_with(char::is_lowercase);
            if is_praise || is_plural || is_owner || !(first..start).all(is_plain) {
                break;
            }
            start = first;
        }
        // The "D/H" of "D/H ratio" is one word, even if both are materials.
        if self.code_at(before(start)).is_some()
            && start == head
            && self.word(start - 1).contains('/')
            && self.is_word(head, &["ratio", "ratios"])
        {
            return start - 1..head;
        }
        if start < head
            && self[before(start)].part == Part::Slash
            && self[before(start - 1)].is_nominal()
        {
            start -= 2;
        }
        start..head
    }

    /// The words at `tokens`, with single spaces or hyphens between them. Only a symbol keeps its case.
    fn spelled(&self, tokens: Range<usize>, is_symbol: bool) -> String {
        let mut phrase = String::new();
        let is_aside = |at: usize| {
            at > tokens.start && self[at - 1].part == Part::Open && self[at + 1].part == Part::Close
        };
        for at in tokens
            .clone()
            .filter(|&at| !matches!(self[at].part, Part::Open | Part::Close) && !is_aside(at))
        {
            let is_slashed = self[at].part == Part::Slash || phrase.ends_with('/');
            if !phrase.is_empty() && !is_slashed {
                phrase.push(if self[at].is_joined { '-' } else { ' ' });
            }
            match is_symbol {
                true => phrase.push_str(self.word(at)),
                false => phrase.extend(self.word(at).chars().flat_map(char::to_lowercase)),
            }
        }
        phrase
    }

    pub(super) fn link(&self, name: &Name, source: Source) -> PropertyLink {
        let properties = &self.thesaurus.properties;
        let mut modifiers = self.spelled(name.modifiers.clone(), false);
        let is_symbol = name.kind == Weight::Symbol;
        let mut head = self.spelled(name.head.clone(), is_symbol);
        let last = head.rfind([' ', '-']).map_or(0, |gap| gap + 1);
        // An abbreviation keeps its final S.
        if !is_symbol && !name.head.is_empty() && self.word(name.head.end - 1).ends_with('s') {
            head = format!("{}{}", &head[..last], properties.words.singular(&head[last..]));
        }
        let gap = match &modifiers[..] {
            "" => "",
            _ if name.modifiers.end == name.head.start && self[name.head.start].is_joined => "-",
            _ => " ",
        };
        let phrase = format!("{modifiers}{gap}{head}");
        let entry = name.entry.map(|id| self.topics.sense_of(id));
        let shown = match entry.map(|id| &properties[id]) {
            // The unit alone has said what kind of property the author's phrase is.
            Some(entry)
                if matches!(name.kind, Weight::Measure | Weight::Phrase | Weight::Symbol)
                    && !entry.name.ends_with(&head) =>
            {
                modifiers.clear();
                phrase.clone()
            }
            Some(entry) if !entry.is_general => entry.name.clone(),
            Some(entry) => format!("{}{gap}{}", std::mem::take(&mut modifiers), entry.name),
            None => {
                modifiers.clear();
                phrase.clone()
            }
        };
        let phrase = if phrase == shown { String::new() } else { phrase };
        PropertyLink { name: shown, modifiers, phrase, entry, source }
    }
}
