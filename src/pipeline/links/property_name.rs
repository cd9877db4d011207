//! How a property's name in a query matches the property of a term.
//!
//! Both sides become keys, which are the stems of a phrase with a space between them. A term has a
//! key for each ending of its phrase, and one for each broader property.

use super::{PropertyLink, Source};
use crate::text::words;
use crate::thesaurus::{PropertyId, Thesaurus};

/// The most words in a key. A longer name matches by its last words.
const MAX_WORDS: usize = 6;

/// A property as a query names it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PropertyName {
    /// The thesaurus's name, or the words as they were typed.
    pub(crate) text: String,
    /// The listed property that the whole name stands for.
    pub(crate) entry: Option<PropertyId>,
    keys: Vec<String>,
}

fn stems(phrase: &str, thesaurus: &Thesaurus) -> Vec<String> {
    let phrase = phrase.replace('_', " ").replace("'s ", " ").replace("’s ", " ");
    let stem = |span: std::ops::Range<usize>| {
        let word = thesaurus.properties.words.singular(&words::folded(&phrase[span])).into_owned();
        // A conductivity is no conductance, although their stems are the same.
        if word.ends_with("ivity") { word } else { words::stem(&word) }
    };
    let mut stems: Vec<_> = words::spans(&phrase).map(stem).collect();
    stems.split_off(stems.len().saturating_sub(MAX_WORDS))
}

/// Finds the longest ending of `phrase` that is a listed name, synonym or symbol. Returns the words
/// before it, and the property.
fn listed_ending<'p>(phrase: &'p str, thesaurus: &Thesaurus) -> Option<(&'p str, PropertyId)> {
    let starts = phrase.rmatch_indices([' ', '_']).map(|(gap, _)| gap + 1).chain([0]);
    let endings = starts.take(MAX_WORDS).filter_map(|start| {
        Some((phrase[..start].trim_end(), *thesaurus.properties.named(&phrase[start..]).first()?))
    });
    endings.last()
}

impl PropertyName {
    pub(crate) fn listed(id: PropertyId, thesaurus: &Thesaurus) -> Self {
        let name = &thesaurus.properties[id].name;
        Self { text: name.clone(), entry: Some(id), keys: vec![stems(name, thesaurus).join(" ")] }
    }

    /// The properties that are these words or end in them, by stem and by the listed synonyms.
    pub(crate) fn words(phrase: &str, thesaurus: &Thesaurus) -> Self {
        let (phrase, mut entry) = (phrase.trim(), None);
        let mut keys = vec![stems(phrase, thesaurus).join(" ")];
        if let Some((modifiers, id)) = listed_ending(phrase, thesaurus) {
            let name = format!("{modifiers} {}", thesaurus.properties[id].name);
            keys.push(stems(&name, thesaurus).join(" "));
            entry = modifiers.is_empty().then_some(id);
        }
        keys.dedup();
        Self { text: phrase.to_owned(), entry, keys }
    }

    /// One key or two. A term has this property if it has either.
    pub(crate) fn keys(&self) -> &[String] {
        &self.keys
    }

    pub(crate) fn matches(&self, link: &PropertyLink, thesaurus: &Thesaurus) -> bool {
        link.keys(thesaurus).iter().any(|key| self.keys.contains(key))
    }
}

impl PropertyLink {
    /// The property that a person has typed, as in a correction.
    pub(crate) fn typed(phrase: &str, source: Source, thesaurus: &Thesaurus) -> Self {
        let phrase = phrase.trim();
        let listed = listed_ending(phrase, thesaurus);
        let name = match listed {
            Some(("", id)) => thesaurus.properties[id].name.clone(),
            _ => phrase.replace('_', " "),
        };
        let entry = listed.map(|(_, id)| id);
        Self { name, modifiers: String::new(), phrase: String::new(), entry, source }
    }

    /// All the keys under which a query finds this property, sorted.
    pub(crate) fn keys(&self, thesaurus: &Thesaurus) -> Vec<String> {
        let broader =
            || self.entry.into_iter().flat_map(|id| thesaurus.properties.with_broader(id));
        // An author's "critical temperature" that was read as a Curie temperature is none.
        let is_other = listed_ending(&self.phrase, thesaurus).is_some_and(|(_, named)| {
            thesaurus.properties[named].is_topic_only && broader().all(|one| one.id != named)
        });
        let mut keys = Vec::new();
        let phrase = if is_other { "" } else { &self.phrase };
        for phrase in [&format!("{} {}", self.modifiers, self.name), phrase] {
            let stems = stems(phrase, thesaurus);
            keys.extend((0..stems.len()).map(|first| stems[first..].join(" ")));
        }
        keys.extend(broader().map(|property| stems(&property.name, thesaurus).join(" ")));
        keys.sort_unstable();
        keys.dedup();
        keys
    }
}
