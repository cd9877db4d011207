//! Organic names and polymers, recognised by the parts that they are made of.
//!
//! ```text
//! name    = {[locants "-"] prefix} (parent | ending)  |  word-in-"ic" " acid"
//! polymer = "poly" name  |  "poly(" … ")"
//! ```
//!
//! No formula is worked out. The name itself is the material's code.

use super::openings::Openings;
use super::tables::OrganicTable;
use super::{Entry, MaterialWords};
use crate::text::is_dash;
use crate::thesaurus::phrases::{Case, Phrases, splits_word};

/// The longest name that is recognised, in bytes.
const MAX_LENGTH: usize = 120;
/// The class that every polymer which is read by rule belongs to.
const POLYMER: &str = "polymer";
const ACID: &[u8] = b" acid";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// A multiplier or a substituent, such as "di" or "methyl".
    Prefix,
    /// A whole compound, such as "benzene". Other parts may come before or after it.
    Parent,
    /// An ending that names no compound by itself, such as "amine".
    Ending,
}

#[derive(Debug, Default)]
pub(super) struct Parts(Phrases<Part>);

impl Parts {
    pub(super) fn add(&mut self, table: &OrganicTable, openings: &mut Openings) {
        for (list, part) in [
            (&table.prefixes, Part::Prefix),
            (&table.parents, Part::Parent),
            (&table.endings, Part::Ending),
        ] {
            for spelling in &list.0 {
                self.0.insert(spelling, Case::Any, part);
                openings.add_stem(spelling);
            }
        }
        openings.add_stem("poly");
    }
}

fn strip_poly(text: &[u8]) -> Option<&[u8]> {
    text.split_at_checked(4).filter(|(start, _)| start.eq_ignore_ascii_case(b"poly")).map(|x| x.1)
}

/// Returns the length of the locants at the start of `text` with their hyphen, as in "1,2-" and
/// "N,N-", or 0 if there are none.
pub(super) fn locants_length(text: &str) -> usize {
    let is_sign = |c: &char| matches!(c, '0'..='9' | 'N' | ',' | '\'' | '′');
    let length = text.chars().take(12).take_while(is_sign).map(char::len_utf8).sum();
    let are_short = || text[..length].split(',').all(|one| (1..=2).contains(&one.chars().count()));
    let hyphen = text[length..].chars().next().filter(|&sign| is_dash(sign) && are_short());
    hyphen.map_or(0, |hyphen| length + hyphen.len_utf8())
}

/// Returns the length of a name such as "citric acid" at the start of `text`.
fn acid_length(text: &str) -> Option<usize> {
    let length = text.bytes().take(MAX_LENGTH).take_while(u8::is_ascii_alphabetic).count();
    let end = length + ACID.len();
    let is_acid = length > 5
        && text[..length].ends_with("ic")
        && starts_with_acid(&text.as_bytes()[length..]);
    (is_acid && !splits_word(text, end)).then_some(end)
}

pub(super) fn starts_with_acid(text: &[u8]) -> bool {
    text.get(..ACID.len()).is_some_and(|start| start.eq_ignore_ascii_case(ACID))
}

impl MaterialWords {
    /// Returns the length of the longest name that `text` starts with.
    fn organic_length(&self, text: &str) -> Option<usize> {
        let locants = locants_length(text);
        if locants == 0 && !self.parts.0.may_start(text.as_bytes()) {
            return acid_length(text);
        }
        // Each state is an offset at which a part may start, and whether a substituent or a parent
        // came before it. A multiplier alone is too short to tell "diene" from "diode".
        let mut waiting = vec![(locants, false)];
        let (mut longest, mut place) = (None, 0);
        while let Some(&(start, has_stem)) = waiting.get(place).filter(|_| place < MAX_LENGTH) {
            place += 1;
            if text[..start].ends_with(|c| c == ' ' || is_dash(c)) || start == 0 {
                longest = longest.max(acid_length(&text[start..]).map(|length| start + length));
            }
            self.parts.0.each_prefix(&text[start..], |length, &part| {
                let (end, is_stem) = (start + length, length > 4 || part == Part::Parent);
                let (before, after) = (&text[..end], &text[end..]);
                let is_whole = part == Part::Parent || part == Part::Ending && has_stem;
                let plural = end + usize::from(after.starts_with('s'));
                if is_whole && !splits_word(text, plural) {
                    longest = longest.max(Some(plural));
                }
                let mut next = vec![end];
                if let Some(rest) = after.strip_prefix(is_dash).filter(|_| part == Part::Prefix) {
                    next.push(text.len() - rest.len() + locants_length(rest));
                }
                if let Some(rest) = after.strip_prefix(' ') {
                    next.extend(before.ends_with("yl").then_some(end + 1));
                    // Esters and salts take a second word, as in "ethylene carbonate".
                    if ["yl", "ene", "ium"].iter().any(|ending| before.ends_with(ending)) {
                        let ending = self.parts.0.starting(rest).filter(|x| *x.1 == Part::Ending);
                        let word = self.ions.anion_length(rest).or(ending.map(|x| x.0));
                        longest = longest.max(word.map(|length| end + 1 + length));
                    }
                }
                let has_stem = has_stem || is_stem || before.ends_with("yl");
                for state in next.into_iter().map(|offset| (offset, has_stem)) {
                    if (part != Part::Ending || is_whole) && !waiting.contains(&state) {
                        waiting.push(state);
                    }
                }
            });
        }
        longest
    }

    /// Returns the length of the polymer's name that `text` starts with.
    fn polymer_length(&self, text: &str) -> Option<usize> {
        let rest = &text[text.len() - strip_poly(text.as_bytes())?.len()..];
        let rest =
            rest.strip_prefix([' ', '-']).filter(|x| x.starts_with(['(', '['])).unwrap_or(rest);
        let start = text.len() - rest.len();
        if !rest.starts_with(['(', '[']) {
            let is_word = rest.starts_with(char::is_alphabetic);
            return self.organic_length(rest).filter(|_| is_word).map(|length| start + length);
        }
        let mut depth = 0;
        let (close, _) = rest.char_indices().take(MAX_LENGTH).find(|&(_, sign)| {
            depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
            depth == 0
        })?;
        // The brackets of "poly(log n)" hold no monomer.
        let is_monomer = |word: &str| {
            const ENDINGS: [&str; 13] = [
                "ene", "ane", "yne", "ide", "ate", "ine", "one", "ile", "ole", "ol", "yl", "ic",
                "er",
            ];
            let word = word.to_lowercase();
            word.len() > 4 && ENDINGS.iter().any(|ending| word.ends_with(ending))
        };
        let mut words = rest[..close].split(|c: char| !c.is_alphabetic());
        words.any(is_monomer).then_some(start + close + 1)
    }

    /// Reads the organic name or the polymer at the start of `text`, and returns its length and its
    /// material.
    pub(super) fn organic(&self, text: &str) -> Option<(usize, Entry)> {
        let polymer = self.polymer_length(text);
        let length = polymer.or_else(|| self.organic_length(text))?;
        let name = text[..length].trim_end_matches('s').replace(is_dash, "-");
        // In a code, the comma of "N,N-" would separate two materials.
        let name = name.strip_prefix("N,N-").or(name.strip_prefix("N,N'-")).unwrap_or(&name);
        let (locants, name) = name.split_at(locants_length(name));
        let code = locants.to_owned() + &name.to_lowercase().replace("poly (", "poly(");
        let classes = Vec::from_iter(polymer.map(|_| POLYMER.to_owned()));
        Some((length, Entry { classes, ..Entry::named(&code) }))
    }
}
