//! Spellings that a record defines for itself. After "La0.7Sr0.3MnO3 (LSMO)", LSMO is that oxide
//! throughout the record; after "combinatorial optimization (CO)", CO is no material.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{Candidate, Finder};
use super::code::Code;
use crate::text::is_dash;
use crate::thesaurus::splits_word;

/// The longest abbreviation, in bytes.
const MAX_LENGTH: usize = 20;
/// Only this many definitions are applied, to keep the work linear.
const MAX_ALIASES: usize = 100;

#[derive(Default)]
pub(super) struct Aliases<'t> {
    materials: FxHashMap<&'t str, Code>,
    /// Acronyms for something other than a material.
    others: FxHashSet<&'t str>,
    /// What the thesaurus lists under a defined abbreviation, where that fits the definition. These
    /// are codes of the record too, so that a search for LSMO finds it.
    pub(super) listed_senses: Vec<Code>,
}

impl<'t> Aliases<'t> {
    /// Defines `spelling`, unless it is already defined.
    pub(super) fn define(&mut self, spelling: &'t str, code: Code) {
        if self.materials.len() < MAX_ALIASES {
            self.materials.entry(spelling).or_insert(code);
        }
    }

    /// Gives each defined spelling in `text` its meaning, unless it is part of a longer candidate.
    pub(super) fn apply(&self, text: &str, candidates: &mut Vec<Candidate>) {
        candidates.retain(|one| {
            let written = &text[one.span.clone()];
            !self.others.contains(written.strip_suffix('s').unwrap_or(written))
                && !self.others.contains(written)
        });
        if self.materials.is_empty() {
            return;
        }
        for (spelling, code) in &self.materials {
            for (start, _) in text.match_indices(spelling) {
                let end = start + spelling.len();
                let end = end + usize::from(text[end..].starts_with('s'));
                if !splits_word(text, start) && !splits_word(text, end) {
                    candidates.push(Candidate {
                        span: start..end,
                        code: code.clone(),
                        is_sure: true,
                    });
                }
            }
        }
        // Of two candidates with one span, the definition was added later, and so comes first.
        candidates.reverse();
        candidates.sort_by_key(|one| (one.span.start, std::cmp::Reverse(one.span.end)));
        let mut end = 0;
        candidates.retain(|one| {
            let is_free = one.span.start >= end;
            end = if is_free { one.span.end } else { end };
            is_free
        });
    }
}

impl<'t> Finder<'t> {
    /// Reads each "long form (ABBREVIATION)" and "ABBREVIATION (formula)".
    pub(super) fn define_abbreviations(&self, candidates: &[Candidate], aliases: &mut Aliases<'t>) {
        let text = self.text;
        // A search for one character is much faster than one for two.
        let brackets = text.match_indices('(');
        for gap in brackets.filter_map(|(at, _)| Some(text[..at].strip_suffix(' ')?.len())) {
            let (before, inside) = (&text[..gap], &text[gap + 2..]);
            let place = candidates.partition_point(|one| one.span.start < gap);
            let long = candidates[..place].last().filter(|one| one.span.end == gap);
            let next = candidates.get(place).filter(|one| one.span.start == gap + 2);
            if let Some(formula) = next.filter(|one| one.is_sure && one.span.len() > 5)
                && text[formula.span.end..].starts_with(')')
                && let Some(short) = before.rsplit([' ', '(']).next().filter(|x| is_abbreviation(x))
                && long.is_none_or(|one| one.substance().is_some_and(|one| one.is_name))
                && has_letters_of(&text[formula.span.clone()], short)
            {
                self.define(
                    short,
                    formula,
                    long.filter(|one| one.span.len() == short.len()),
                    aliases,
                );
                continue;
            }
            let window = &inside[..inside.floor_char_boundary(MAX_LENGTH + 1)];
            let Some(written) = window.find([')', ',', ';']).map(|end| &inside[..end]) else {
                continue;
            };
            let own = next.filter(|one| one.span.len() == written.len());
            // "NiFe-LDH" and "g-C3N4" already say more than their long forms.
            if next.is_some_and(|one| one.is_sure) && own.is_none() {
                continue;
            }
            let is_plural = |short: &&str| short.ends_with(|c: char| c.is_uppercase());
            let short = written.strip_suffix('s').filter(is_plural).unwrap_or(written);
            if !is_abbreviation(short) || long.zip(own).is_some_and(|(a, b)| a.code == b.code) {
                continue;
            }
            let is_formula = own.is_some_and(|one| {
                one.is_sure && one.substance().is_some_and(|substance| !substance.is_name)
            });
            match long.filter(|long| self.abbreviates(short, long, own)) {
                Some(_) if is_formula && written.contains(|c: char| !c.is_ascii_uppercase()) => {}
                Some(long) => self.define(short, long, own, aliases),
                None if is_other_acronym(before, short, written, long, own) => {
                    aliases.others.insert(short);
                }
                None => {}
            }
        }
    }

    /// Defines `short` as `long`. `own` is what `short` means when nothing defines it.
    fn define(
        &self,
        short: &'t str,
        long: &Candidate,
        own: Option<&Candidate>,
        aliases: &mut Aliases<'t>,
    ) {
        aliases.define(short, long.code.clone());
        let Some((own, listed)) = own.and_then(|own| Some((own, own.substance()?))) else { return };
        let elements: Vec<_> = long.code.substances().flat_map(|one| one.elements()).collect();
        let agrees = listed.elements().next().is_some()
            && listed.elements().all(|symbol| elements.contains(&symbol));
        if listed.is_name && own.is_sure
            || agrees && listed.core != short
            || agrees && listed.is_name
        {
            aliases.listed_senses.push(own.code.clone());
        }
    }

    /// Whether `short` is made of the letters of `long`, perhaps with those of the words that
    /// describe it, as in "ordinary Portland cement (OPC)".
    fn abbreviates(&self, short: &str, long: &Candidate, own: Option<&Candidate>) -> bool {
        let written = &self.text[long.span.clone()];
        if !long.is_sure || written.chars().count() <= short.chars().count() {
            return false;
        }
        if written.chars().filter(char::is_ascii_uppercase).count() > 1 && !written.contains(' ') {
            return has_letters_of(written, short);
        }
        if has_in_order(written, short) {
            return true;
        }
        // "Total organic carbon (TOC)" is not carbon, and "yttria-stabilised zirconia (YSZ)" is more
        // than zirconia.
        let is_compound = long.substance().is_some_and(|one| one.is_name || one.pieces.len() > 1);
        if !is_compound || own.is_some_and(|own| own.is_sure) {
            return false;
        }
        let reach = self.text.ceil_char_boundary(long.span.start.saturating_sub(60));
        let words = self.text[reach..long.span.start].rsplit(|c| c == ' ' || is_dash(c)).skip(1);
        let describing = words.take(4).take_while(|word| {
            word.chars().all(char::is_alphabetic)
                && self.thesaurus.language.function_words.starting(word).is_none()
        });
        let mut rest = written.to_owned();
        describing.into_iter().any(|word| {
            rest = format!("{word} {rest}");
            let initials: String = rest.split(' ').filter_map(|word| word.chars().next()).collect();
            has_in_order(&rest, short) && has_in_order(short, &initials)
        })
    }
}

fn is_abbreviation(text: &str) -> bool {
    let count = |is: fn(&char) -> bool| text.chars().filter(is).count();
    (2..=MAX_LENGTH).contains(&text.len())
        && text.starts_with(char::is_alphabetic)
        && text.ends_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || is_dash(c))
        && count(|c| c.is_uppercase()) >= 2
        && count(|c| c.is_lowercase()) <= count(|c| c.is_uppercase()) + 2
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|sign| sign.is_alphabetic()).map(|sign| sign.to_ascii_lowercase())
}

/// Whether both start with one letter, and `long` has all the letters of `short` in their order.
fn has_in_order(long: &str, short: &str) -> bool {
    let mut available = letters(long);
    letters(long).next() == letters(short).next()
        && letters(short).all(|letter| available.any(|other| other == letter))
}

/// Whether the formula has all the letters of `short`. Authors reorder them, as in NCM and NMC.
fn has_letters_of(formula: &str, short: &str) -> bool {
    letters(short).all(|letter| letters(formula).any(|other| other == letter))
}

/// Whether the words of `before` define `short` as something other than a material. That is true of
/// "combinatorial optimization (CO)", but not of "carbon oxide (CO2)" or "cobalt boride (CoB)".
fn is_other_acronym(
    before: &str,
    short: &str,
    written: &str,
    long: Option<&Candidate>,
    own: Option<&Candidate>,
) -> bool {
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(200))..];
    let words = before.rsplit(|c| c == ' ' || is_dash(c));
    let is_chemical = long.and_then(Candidate::substance).is_some_and(|one| !one.is_element())
        || words.clone().next().is_some_and(|last| {
            let last = last.strip_suffix('s').unwrap_or(last);
            ["ide", "ate", "net", "ite", "ene"].iter().any(|ending| last.ends_with(ending))
        });
    if is_chemical || !short.bytes().all(|b| b.is_ascii_alphabetic()) {
        return false;
    }
    let are_initials = |letters: Vec<u8>| {
        let words = words.clone().filter(|word| !["and", "of"].contains(word));
        let mut initials = words.map(|word| word.bytes().next());
        letters.iter().rev().all(|letter| {
            initials.next().flatten().is_some_and(|first| first.eq_ignore_ascii_case(letter))
        })
    };
    // Less is needed to dismiss a spelling that was doubtful anyway, as in "preeclampsia (PE)".
    let is_weak = own.map_or(written != short, |own| !own.is_sure);
    let mut starts =
        before.rmatch_indices([' ', '-']).map(|(at, _)| at + 1).chain([0]).take(short.len() + 1);
    are_initials(short.bytes().filter(u8::is_ascii_uppercase).collect())
        || short.len() > 2 && are_initials(short.into())
        || is_weak && starts.any(|start| has_in_order(&before[start..], short))
}
