//! The word classes and the weights of the grammar that links a value to its property.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use toml::Spanned;

use crate::error::Result;
use crate::thesaurus::files::SourceFile;
use crate::thesaurus::source::List;

/// What a word does in a sentence. `thesaurus/links.toml` explains each class.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Class {
    Article,
    Determiner,
    Pronoun,
    And,
    Opener,
    Preposition,
    Condition,
    Path,
    Comparison,
    Adverb,
    Abbreviation,
    Study,
    Noun,
    Praise,
    Comparative,
    Transparent,
    Change,
    Measure,
    Unitless,
    Vague,
    Thing,
    Event,
    Form,
    Surroundings,
    Process,
    Copula,
    Carrier,
    Changing,
    Having,
    Keeping,
    Verb,
    /// A form of a verb that some property lists.
    #[serde(skip)]
    Naming,
}

/// A set of classes. Many words have several, as "increase" is a noun and a verb.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Classes(u64);

/// `thesaurus/links.toml` explains each weight.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Weight {
    Listed,
    General,
    Letter,
    Symbol,
    Modifier,
    Measure,
    Phrase,
    Verb,
    After,
    Later,
    Inherited,
    Earlier,
    Unit,
    Subject,
    PastPhrase,
    PastLink,
    PastSubjectPart,
    PastComma,
    PastValue,
    PastHaving,
    PastClause,
    NumberFactor,
    Owner,
    Named,
    Before,
    Behind,
    Topic,
    Main,
    MaterialPastPhrase,
    MaterialPastClause,
    Bystander,
    Least,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::thesaurus) struct LinksTable {
    weights: BTreeMap<Weight, Spanned<f32>>,
    words: BTreeMap<Class, List>,
    plurals: BTreeMap<String, String>,
    media: List,
    amounts: List,
    no_sample: List,
    measure_endings: List,
}

#[derive(Debug, Default)]
pub(crate) struct LinkWords {
    classes: FxHashMap<WordKey, Classes>,
    weights: [f32; Weight::Least as usize + 1],
    plurals: Vec<(String, String)>,
    media: FxHashSet<String>,
    amounts: FxHashSet<String>,
    pub(crate) measure_endings: Vec<String>,
    /// The topics of records in which a material is seldom a sample.
    pub(crate) no_sample: Vec<String>,
}

impl Class {
    const NOUNS: Classes = Classes::of(&[
        Self::Noun,
        Self::Study,
        Self::Transparent,
        Self::Change,
        Self::Measure,
        Self::Unitless,
        Self::Vague,
        Self::Thing,
        Self::Event,
        Self::Form,
        Self::Surroundings,
        Self::Process,
    ]);
    pub(crate) const VERBS: Classes = Classes::of(&[
        Self::Copula,
        Self::Carrier,
        Self::Changing,
        Self::Having,
        Self::Keeping,
        Self::Verb,
        Self::Naming,
    ]);
}

impl Classes {
    pub(crate) const fn of(classes: &[Class]) -> Self {
        let (mut bits, mut next) = (0, 0);
        while next < classes.len() {
            bits |= 1 << classes[next] as u32;
            next += 1;
        }
        Self(bits)
    }

    pub(crate) fn has(self, class: Class) -> bool {
        self.0 >> class as u32 & 1 == 1
    }

    pub(crate) fn meets(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }
}

impl Index<Weight> for LinkWords {
    type Output = f32;

    fn index(&self, weight: Weight) -> &f32 {
        &self.weights[weight as usize]
    }
}

/// The first bytes of a word in lower case, and its length. Every word of a text is looked up, and
/// numbers compare faster than strings.
type WordKey = (u128, u8);

fn word_key(word: &str) -> WordKey {
    let mut bytes = [0; 16];
    let length = word.len().min(bytes.len());
    bytes[..length].copy_from_slice(&word.as_bytes()[..length]);
    (u128::from_le_bytes(bytes) | (u128::MAX / 255 * 0x20), word.len().min(255) as u8)
}

/// The word with an `s` as English spells it, for the plural of a noun or the present of a verb.
fn with_s(word: &str) -> String {
    match word.as_bytes() {
        [.., last, b'y'] if !b"aeiou".contains(last) => format!("{}ies", &word[..word.len() - 1]),
        [.., b's' | b'x' | b'z'] | [.., b'c' | b's', b'h'] => format!("{word}es"),
        _ => format!("{word}s"),
    }
}

/// The regular forms of a verb. Some are not English, such as "droped", which does no harm.
fn verb_forms(verb: &str) -> Vec<String> {
    let stem = verb.strip_suffix('e').unwrap_or(verb);
    let mut forms = vec![verb.to_owned(), with_s(verb), format!("{stem}ed"), format!("{stem}ing")];
    match verb.as_bytes() {
        [.., last, b'y'] if !b"aeiou".contains(last) => {
            forms.push(format!("{}ied", &verb[..verb.len() - 1]));
        }
        [.., b'a' | b'e' | b'i' | b'o' | b'u', last @ (b'p' | b't' | b'r' | b'l' | b'n')] => {
            let doubled = format!("{verb}{}", char::from(*last));
            forms.extend([format!("{doubled}ed"), format!("{doubled}ing")]);
        }
        _ => {}
    }
    forms
}

impl LinkWords {
    pub(super) fn add(&mut self, file: &SourceFile, table: &LinksTable) -> Result<()> {
        for (&weight, size) in &table.weights {
            if !(0.0..=100.0).contains(size.get_ref()) {
                return Err(file.error(size, "a weight is a number from 0 to 100"));
            }
            self.weights[weight as usize] = *size.get_ref();
        }
        for (&class, list) in &table.words {
            for word in list.0.iter().map(|word| word.to_lowercase()) {
                // "Is" and "has" are whole forms already, and "being" is not made from "b".
                if Class::VERBS.has(class) && word.len() > 2 && !word.ends_with("as") {
                    verb_forms(&word).into_iter().for_each(|form| self.add_word(form, class));
                } else if Class::NOUNS.has(class) {
                    self.add_word(with_s(&word), class);
                }
                self.add_word(word, class);
            }
        }
        for (plural, singular) in &table.plurals {
            let classes = self.classes(singular);
            self.classes.entry(word_key(plural)).or_default().0 |= classes.0 & Class::NOUNS.0;
        }
        self.plurals.extend(table.plurals.clone());
        self.no_sample.extend(table.no_sample.0.iter().map(|topic| topic.to_lowercase()));
        self.measure_endings.extend(table.measure_endings.0.clone());
        self.media.extend(table.media.0.clone());
        self.amounts.extend(table.amounts.0.clone());
        Ok(())
    }

    fn add_word(&mut self, word: String, class: Class) {
        self.classes.entry(word_key(&word)).or_default().0 |= Classes::of(&[class]).0;
    }

    pub(super) fn add_measure(&mut self, noun: &str) {
        [noun.to_owned(), with_s(noun)]
            .into_iter()
            .for_each(|form| self.add_word(form, Class::Measure));
    }

    /// Returns the forms of `verb`.
    pub(super) fn add_naming_verb(&mut self, verb: &str) -> Vec<String> {
        let forms = verb_forms(&verb.to_lowercase());
        forms.iter().for_each(|form| self.add_word(form.clone(), Class::Naming));
        forms
    }

    /// Whether the substance with this code is mostly a solvent, a gas or a reactant.
    pub(crate) fn is_medium(&self, code: &str) -> bool {
        self.media.contains(code)
    }

    /// Whether a value of this quantity says how much there is of the material after it.
    pub(crate) fn is_amount(&self, quantity: &str) -> bool {
        self.amounts.contains(quantity)
    }

    pub(crate) fn classes(&self, word: &str) -> Classes {
        self.classes.get(&word_key(word)).copied().unwrap_or_default()
    }

    pub(crate) fn singular<'w>(&'w self, noun: &'w str) -> Cow<'w, str> {
        let is_irregular = |(plural, _): &&(String, String)| plural.eq_ignore_ascii_case(noun);
        if let Some((_, singular)) = self.plurals.iter().find(is_irregular) {
            return singular.into();
        }
        match noun.as_bytes() {
            [_, _, .., b'i', b'e', b's'] => format!("{}y", &noun[..noun.len() - 3]).into(),
            [.., b's', b's', b'e', b's']
            | [.., b'c' | b's', b'h', b'e', b's']
            | [.., b'x', b'e', b's'] => noun[..noun.len() - 2].into(),
            [.., b's' | b'u' | b'i' | b'\'', b's'] => noun.into(),
            [_, _, _, .., b's'] => noun[..noun.len() - 1].into(),
            _ => noun.into(),
        }
    }
}
