//! The vocabulary for materials: their names, phrases that only look like names, and the words that
//! link two materials.
//!
//! A material is either listed or known by a rule: `designations`, `groups`, `inorganic` and
//! `organic`. A listed name wins over every rule, and a later file wins over an earlier one.

mod classes;
mod designations;
mod groups;
mod inorganic;
mod load;
mod openings;
mod organic;
mod tables;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use designations::Designation;
pub(super) use tables::MaterialsTable;

use super::phrases::{Phrases, splits_word};
use crate::chemistry::{CodeType, formula, is_formula};
use crate::text::is_dash;
use crate::text::words::ascii_length;

/// How confident we can be that a spelling in prose is a material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Sure,
    Doubtful,
    Never,
}

/// What the thesaurus knows of one material.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    /// How the material is spelled in a materials code.
    pub(crate) code: String,
    pub(crate) formula: Option<String>,
    /// The elements of a material that has no formula, as far as they are known.
    pub(crate) elements: Vec<&'static str>,
    /// The codes of the classes that it belongs to.
    pub(crate) classes: Vec<String>,
    /// The base metals, if it is a grade of alloy.
    pub(crate) alloy_of: Vec<&'static str>,
}

impl Entry {
    fn named(name: &str) -> Self {
        Self { code: name.to_owned(), ..Self::default() }
    }

    fn formula(formula: String) -> Self {
        Self { code: formula.clone(), formula: Some(formula), ..Self::default() }
    }
}

/// Words that link materials into a code of one type. `thesaurus/materials.toml` describes the
/// fields.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) kind: CodeType,
    pub(crate) is_reversed: bool,
    pub(crate) between: Vec<Vec<String>>,
    pub(crate) with: Vec<String>,
    pub(crate) before: Vec<String>,
    pub(crate) after: Vec<String>,
}

/// The surroundings in which a doubtful spelling is a material. Any one of them is enough.
#[derive(Debug)]
pub(crate) struct Context {
    /// The record has a word that starts with one of these.
    pub(crate) topic: Vec<String>,
    /// One of these words comes next.
    pub(crate) before: Vec<String>,
    /// The spelling is used as a noun.
    pub(crate) as_noun: bool,
}

#[derive(Debug, Default)]
pub(crate) struct MaterialWords {
    entries: Vec<Entry>,
    /// The index in `entries` for the `key` of each listed spelling.
    places: FxHashMap<String, usize>,
    /// The first name that is listed for each formula.
    first_names: FxHashMap<String, String>,
    spellings: Phrases<()>,
    openings: openings::Openings,
    standings: FxHashMap<String, Standing>,
    classes: classes::Classes,
    designations: Vec<Designation>,
    /// The first two bytes that a designation can have.
    designation_starts: openings::Pairs,
    groups: BTreeMap<String, String>,
    /// The first two bytes of each group, by which most formulas are passed over quickly.
    group_starts: openings::Pairs,
    ions: inorganic::Ions,
    parts: organic::Parts,
    contexts: Vec<Context>,
    context_places: FxHashMap<String, usize>,
    /// The topics in which a spelling means something else.
    exceptions: FxHashMap<String, Vec<String>>,
    likely: FxHashSet<String>,
    partners: FxHashSet<String>,
    plain_words: FxHashSet<String>,
    confirming: FxHashSet<String>,
    fillers: FxHashSet<String>,
    pub(crate) suffixes: Vec<String>,
    pub(crate) links: Vec<Link>,
}

/// Returns the look-up key of a spelling. Formulas keep their case, so that Co differs from CO.
fn key(spelling: &str) -> String {
    if is_formula(spelling) { spelling.to_owned() } else { material_key(spelling) }
}

/// Normalises a material's name for comparison. Case and hyphens make no difference, and nor do the
/// brackets and spaces in a polymer's name.
pub(crate) fn material_key(name: &str) -> String {
    let lower = name.to_lowercase();
    match lower.starts_with("poly") {
        true => lower.replace(|c| " ()[]".contains(c) || is_dash(c), ""),
        false => lower.replace(is_dash, " "),
    }
}

impl MaterialWords {
    /// Returns the material that is listed under this spelling.
    pub(crate) fn entry(&self, spelling: &str) -> Option<&Entry> {
        self.places.get(&key(spelling)).map(|&place| &self.entries[place])
    }

    /// Returns the singular of `spelling`, if it is the plural of a material that keeps its name.
    /// Names of formulas have no plural, since "leads" and "irons" are other words.
    fn singular<'s>(&self, spelling: &'s str) -> Option<&'s str> {
        let singular = spelling.strip_suffix('s')?;
        let entry = self.entry(singular)?;
        (entry.formula.as_ref() != Some(&entry.code)).then_some(singular)
    }

    /// Returns all that is known of the material with this name or formula, whether it is listed or
    /// follows a rule. A formula that has nothing but its elements gives `None`.
    pub(crate) fn identify(&self, spelling: &str) -> Option<Entry> {
        let found = self.listed_or_by_rule(spelling)?;
        // The index stores only the code, so what is known of a material must follow from its code.
        let again = (found.code != spelling).then(|| self.listed_or_by_rule(&found.code));
        let entry = again.flatten().unwrap_or(found);
        Some(self.with_classes(entry))
    }

    /// Whether `name` is a known material or the name of a class.
    pub(crate) fn knows(&self, name: &str) -> bool {
        self.identify(name).is_some() || self.classes.has(name)
    }

    /// Returns the classes of a formula that `identify` does not know.
    pub(crate) fn classes_of(&self, formula: &str) -> Vec<String> {
        self.with_classes(Entry::formula(formula.to_owned())).classes
    }

    fn listed_or_by_rule(&self, spelling: &str) -> Option<Entry> {
        if let Some(entry) = self.entry(spelling) {
            return Some(entry.clone());
        }
        let flat = formula::flattened(spelling);
        let found = self.designated(&flat).or_else(|| self.with_groups(&flat));
        if found.is_some() || is_formula(&flat) {
            return found;
        }
        let plural = self.singular(spelling).and_then(|singular| self.entry(singular)).cloned();
        let whole = self.by_rule(spelling).filter(|(length, _)| *length == spelling.len());
        // Names match in any case, so `316l` is 316L.
        let found = plural.or(whole.map(|(_, entry)| entry));
        found
            .or_else(|| self.designated(&flat.to_uppercase()))
            .or_else(|| self.with_its_class(&flat))
    }

    fn by_rule(&self, text: &str) -> Option<(usize, Entry)> {
        self.inorganic(text).or_else(|| self.organic(text))
    }

    /// Returns the length of the longest listed phrase, or plural of one, that `text` starts with.
    pub(crate) fn listed_length(&self, text: &str) -> Option<usize> {
        let mut longest = None;
        self.spellings.each_prefix(text, |end, ()| {
            if !splits_word(text, end) {
                longest = Some(end);
            } else if text[end..].starts_with('s')
                && !splits_word(text, end + 1)
                && (self.singular(&text[..=end]).is_some()
                    || text[..end].contains([' ', '-'])
                        && self.standing_of(&text[..end]) == Some(Standing::Never))
            {
                longest = Some(end + 1);
            }
        });
        longest
    }

    /// Returns the length and standing of the material name at the start of `text`.
    pub(crate) fn starting(&self, text: &str) -> Option<(usize, Standing)> {
        let word = ascii_length(text.as_bytes());
        if !self.may_start_name(text.as_bytes(), word) && organic::locants_length(text) == 0 {
            return None;
        }
        let length = self.listed_length(text).max(self.by_rule(text).map(|(length, _)| length))?;
        Some((length, self.standing_of(&text[..length]).unwrap_or(Standing::Sure)))
    }

    pub(crate) fn standing_of(&self, spelling: &str) -> Option<Standing> {
        let of = |spelling| self.standings.get(&key(spelling)).copied();
        let singular = spelling.strip_suffix('s').filter(|_| !is_formula(spelling));
        of(spelling).or_else(|| of(singular.filter(|_| self.entry(spelling).is_none())?))
    }

    /// Whether `name` and the last word of `before` form a phrase that is listed as never being a
    /// material, such as "causal diamond", "spin glass" or the "mm/Hg" of "90mm/Hg".
    pub(crate) fn ends_false_name(&self, before: &str, name: &str) -> bool {
        let last = before.strip_suffix(|c| c == ' ' || c == '/' || is_dash(c)).map(|before| {
            let before = before.strip_suffix('.').filter(|_| name.len() < 3).unwrap_or(before);
            &before[before.trim_end_matches(char::is_alphabetic).len()..]
        });
        last.is_some_and(|last| {
            self.standing_of(&format!("{last} {name}")) == Some(Standing::Never)
        })
    }

    /// Returns the surroundings that confirm a doubtful spelling.
    pub(crate) fn context(&self, spelling: &str) -> Option<&Context> {
        let place = |spelling| self.context_places.get(&key(spelling));
        Some(&self.contexts[*place(spelling).or_else(|| place(spelling.strip_suffix('s')?))?])
    }

    /// Returns the topics in which `spelling` is no material, as VO2 is none in a record on exercise.
    pub(crate) fn excepting(&self, spelling: &str) -> &[String] {
        self.exceptions.get(&formula::flattened(spelling)).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_anion(&self, name: &str) -> bool {
        self.ions.anion_length(name) == Some(name.len())
    }

    /// Whether a doubtful spelling is a material in any record that surely has another material.
    pub(crate) fn is_likely(&self, spelling: &str) -> bool {
        self.likely.contains(&key(spelling))
    }

    /// Whether a one-letter symbol is an element when it stands next to another, as in "Fe-N".
    pub(crate) fn is_partner(&self, symbol: &str) -> bool {
        self.partners.contains(symbol)
    }

    pub(crate) fn is_plain_word(&self, word: &str) -> bool {
        self.plain_words.contains(word)
    }

    pub(crate) fn confirms(&self, word: &str) -> bool {
        self.confirming.contains(word)
    }

    pub(crate) fn is_filler(&self, word: &str) -> bool {
        self.fillers.contains(word)
    }
}

#[cfg(test)]
mod tests;
