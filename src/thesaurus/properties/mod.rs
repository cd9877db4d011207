//! The listed properties, and the words by which authors name each.

mod load;
mod words;

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use load::PropertyTable;
pub(super) use words::LinksTable;
pub(crate) use words::{Class, Classes, LinkWords, Weight};

use super::{QuantityId, Unit};
use crate::text::{from_subscript, is_dash};

/// A property's place in its thesaurus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PropertyId(usize);

#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub(crate) id: PropertyId,
    pub(crate) name: String,
    pub(crate) synonyms: Vec<String>,
    pub(crate) symbols: Vec<String>,
    /// One unit for each dimension that it may have, as the entry writes them. `1` is no unit.
    pub(crate) units: Vec<String>,
    /// The first of `units`: that of a number in a query that has none.
    pub(crate) unit: Unit,
    /// The quantities that its terms may have. Those of the default unit come first.
    pub(crate) quantities: Vec<QuantityId>,
    pub(crate) broader: Option<PropertyId>,
    /// Whether 0.995 and 99.5% are the same value.
    pub(crate) is_fraction: bool,
    /// Whether a modifier makes another property of it, as in "annealing temperature".
    pub(crate) is_general: bool,
    /// Whether it usually describes the experiment and not the sample.
    pub(crate) is_condition: bool,
    pub(crate) has_material: bool,
    /// Whether an abstract with none of its topics means the broader property by its names.
    pub(crate) is_topic_only: bool,
    /// The plausible values of a number with no unit.
    pub(crate) range: Option<[f64; 2]>,
    /// Words of a record that make this the likely sense of a shared name, in lower case. One that
    /// ends in `*` is the start of a word.
    pub(crate) topics: Vec<String>,
}

/// One of the properties that a spelling may name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sense {
    pub(crate) id: PropertyId,
    /// The spelling has this sense only in a record with one of the property's topics.
    pub(crate) needs_topic: bool,
}

/// The senses of each spelling, in the order of the thesaurus.
#[derive(Debug, Default)]
pub(crate) struct Senses(FxHashMap<Box<str>, Vec<Sense>>);

#[derive(Debug, Default)]
pub(crate) struct Properties {
    entries: Vec<Property>,
    /// Names and synonyms, by `phrase_key`.
    pub(crate) phrases: Senses,
    /// The last letters of the keys of `phrases`.
    phrase_endings: FxHashSet<[u8; 4]>,
    /// Symbols and abbreviations, by `symbol_key`.
    pub(crate) symbols: Senses,
    /// Each form of the verbs that name a property, in lower case.
    pub(crate) verbs: Senses,
    /// The words that name a property directly after its value, by `phrase_key`.
    pub(crate) after: Senses,
    /// The states that end at a property, as "ferromagnetic" does, by `phrase_key`.
    pub(crate) states: Senses,
    /// The units that name a property by themselves, each with its quantity.
    pub(crate) by_unit: Vec<(QuantityId, Unit, PropertyId)>,
    pub(crate) words: LinkWords,
}

/// Adds a word to the key of a phrase, which has only letters and digits, in lower case. So
/// "band gap", "band-gap" and "Bandgap" have one key.
pub(crate) fn push_phrase_key(word: &str, key: &mut String) {
    match word.is_ascii() {
        true => key.extend(
            word.bytes()
                .filter(u8::is_ascii_alphanumeric)
                .map(|b| char::from(b.to_ascii_lowercase())),
        ),
        false => {
            let folded = crate::text::words::folded(word);
            key.extend(folded.chars().filter(|sign| sign.is_alphanumeric()));
        }
    }
}

/// Adds a part of a symbol to its key, which keeps the case but not the marks of a subscript. So
/// "V_(oc)", "V oc" and "Voc" have one key.
pub(crate) fn push_symbol_key(part: &str, key: &mut String) {
    let kept = part.chars().filter(|&sign| !" _^(){},.".contains(sign) && !is_dash(sign));
    key.extend(kept.map(|sign| match sign {
        'µ' => 'μ',
        _ => from_subscript(sign).unwrap_or(sign),
    }));
}

fn symbol_key(symbol: &str) -> String {
    let mut key = String::new();
    push_symbol_key(symbol, &mut key);
    key
}

impl Senses {
    pub(crate) fn of(&self, key: &str) -> &[Sense] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, key: String, sense: Sense) {
        let senses = self.0.entry(key.into()).or_default();
        if senses.iter().all(|known| known.id != sense.id) {
            senses.push(sense);
        }
    }
}

impl Index<PropertyId> for Properties {
    type Output = Property;

    fn index(&self, id: PropertyId) -> &Property {
        &self.entries[id.0]
    }
}

impl Property {
    /// The name as a query spells it.
    pub(crate) fn query_name(&self) -> String {
        self.name.replace([' ', '/'], "_").replace(['\'', '’'], "")
    }
}

impl Properties {
    pub(crate) fn all(&self) -> &[Property] {
        &self.entries
    }

    /// A quick filter that returns false only if no listed phrase has a key that ends in `key`.
    pub(crate) fn may_end_phrase(&self, key: &str) -> bool {
        key.as_bytes().last_chunk().is_none_or(|ending| self.phrase_endings.contains(ending))
    }

    /// The key of a noun phrase, whose last word is made singular.
    pub(crate) fn phrase_key(&self, phrase: &str) -> String {
        let (mut key, mut words) = (String::new(), phrase.split([' ', '_']));
        let head = words.next_back().unwrap_or_default();
        words.for_each(|word| push_phrase_key(word, &mut key));
        push_phrase_key(&self.words.singular(head), &mut key);
        key
    }

    /// The properties that have `text` as their name, as a synonym or as a symbol, the likeliest
    /// first. A phrase that names a property only on its topic does not count, but such a symbol
    /// does.
    pub(crate) fn named(&self, text: &str) -> Vec<PropertyId> {
        let key = self.phrase_key(text);
        let phrases = self.phrases.of(&key).iter().filter(|sense| !sense.needs_topic);
        let mut ids: Vec<_> = phrases.map(|sense| sense.id).collect();
        ids.sort_by_key(|&id| self.phrase_key(&self[id].name) != key);
        if ids.is_empty() {
            let mut symbols = self.symbols.of(&symbol_key(text)).to_vec();
            symbols.sort_by_key(|sense| sense.needs_topic);
            ids.extend(symbols.iter().map(|sense| sense.id));
        }
        ids
    }

    /// `id`, and then each broader property.
    pub(crate) fn with_broader(&self, id: PropertyId) -> impl Iterator<Item = &Property> {
        std::iter::successors(Some(&self[id]), |property| Some(&self[property.broader?]))
    }
}
