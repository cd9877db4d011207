//! Finds the formulas and material names in a text. Precision comes first: anything that may be an
//! ordinary word or an acronym is only a candidate, until a link or other evidence confirms it.

use std::ops::Range;

use super::code::Code;
use super::evidence::Topics;
use super::parse::{read_canonical, substance_or_alloy};
use super::substance::{Substance, is_prefix};
use crate::chemistry::formula;
use crate::elements;
use crate::text::is_dash;
use crate::text::words::ascii_length;
use crate::thesaurus::{Standing, Thesaurus, splits_word};

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) span: Range<usize>,
    pub(super) code: Code,
    pub(super) is_sure: bool,
}

pub(super) struct Finder<'a> {
    pub(super) text: &'a str,
    pub(super) topics: &'a Topics<'a>,
    pub(super) thesaurus: &'a Thesaurus,
}

impl Candidate {
    pub(super) fn substance(&self) -> Option<&Substance> {
        match &self.code {
            Code::Substance(substance) => Some(substance),
            _ => None,
        }
    }
}

impl Finder<'_> {
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let (text, mut candidates, mut at) = (self.text, Vec::new(), 0);
        while let Some(mut start) = self.next_start(at) {
            start += usize::from(has_share(&text.as_bytes()[start..]));
            let found = self.longest_at(start);
            let rest = &text[start..];
            let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            at = found.as_ref().map_or_else(
                |&length| start + length.max(word).max(1),
                |candidate| candidate.span.end,
            );
            candidates.extend(found.ok().filter(|candidate| self.stands_alone(candidate)));
        }
        self.without_reference_electrodes(candidates)
    }

    /// Returns the first word or bracket from `at` on that a material may start with. Nearly all
    /// words are passed over here, so this decides how fast a text is read.
    fn next_start(&self, mut at: usize) -> Option<usize> {
        let materials = &self.thesaurus.materials;
        loop {
            let rest = &self.text.as_bytes()[at..];
            let may_be_code = match rest.first()? {
                b'a'..=b'z' => has_share(rest),
                b'A'..=b'Z' => {
                    self.may_start_formula(&self.text[at..])
                        || materials.may_start_designation(rest)
                }
                b'0'..=b'9' | b'(' => true,
                _ => {
                    let sign = self.text[at..].chars().next()?;
                    if sign.is_alphanumeric() {
                        return Some(at);
                    }
                    at += sign.len_utf8();
                    continue;
                }
            };
            let length = ascii_length(rest);
            let next = rest.get(length);
            let may_go_on = match next {
                Some(b'-' | b'+' | b'\'') => is_prefix(&self.text[at..at + length]),
                _ => next == Some(&b'_'),
            };
            if may_be_code || may_go_on || materials.may_start_name(rest, length) {
                return Some(at);
            }
            at += length + usize::from(next == Some(&b' '));
        }
    }

    /// Returns the candidate at `start`, or else how much of the text there is known to hold none.
    fn longest_at(&self, start: usize) -> Result<Candidate, usize> {
        let name = self.name_at(start);
        let end = match &name {
            Some(Ok(candidate)) => candidate.span.end,
            Some(Err(length)) => start + length,
            None => start,
        };
        let alloy = self.designation_at(start).or_else(|| self.composition_at(start));
        let found = alloy.filter(|alloy| alloy.span.end > end).map(Ok).or(name);
        found.unwrap_or_else(|| self.formula_at(start).ok_or(0))
    }

    /// Makes a candidate of a material that the thesaurus knows by `name`.
    pub(super) fn named(&self, span: Range<usize>, name: &str, is_sure: bool) -> Option<Candidate> {
        let is_listed = self.thesaurus.materials.entry(name).is_some();
        let code = match is_listed {
            true => Code::Substance(Substance::read(name, self.thesaurus)),
            false => substance_or_alloy(name, self.thesaurus),
        };
        (is_listed || self.reads_back(&code)).then_some(Candidate { span, code, is_sure })
    }

    /// Whether the printed code parses as the same code. The index stores only the printed form.
    pub(super) fn reads_back(&self, code: &Code) -> bool {
        read_canonical(&code.to_string(), self.thesaurus).as_ref() == Ok(code)
    }

    /// Reads the material name at `start`. For a phrase that only seems to name a material, such as
    /// "gold standard", it returns the phrase's length as an error.
    fn name_at(&self, start: usize) -> Option<Result<Candidate, usize>> {
        let materials = &self.thesaurus.materials;
        let (length, standing) = materials.starting(&self.text[start..])?;
        let (before, written, after) =
            (&self.text[..start], &self.text[start..start + length], &self.text[start + length..]);
        if splits_word(self.text, start + length)
            || after.starts_with('_')
            || !written.contains(char::is_lowercase) && formula::is_formula(written)
        {
            return None;
        }
        if is_camel_case(written)
            && materials.listed_length(&written.to_lowercase()) == Some(length)
        {
            return None;
        }
        if standing == Standing::Never || materials.ends_false_name(before, written) {
            return Some(Err(length));
        }
        let candidate = self.named(start..start + length, written, standing == Standing::Sure)?;
        let substance = candidate.substance()?;
        let last = before.strip_suffix(' ').and_then(|before| before.rsplit(' ').next());
        let is_other = match substance.is_element() {
            true => self.goes_on_as_compound(after),
            false if materials.is_anion(written) => self.may_name_cation(last.unwrap_or_default()),
            // The trie passes over some signs, so the spelling may still be unknown.
            false if substance.is_name => materials.identify(&substance.core).is_none(),
            false => written.contains(' ') && self.names_element(last.unwrap_or_default()),
        };
        Some(if is_other { Err(0) } else { Ok(candidate) })
    }

    /// Whether the text after an element's name makes it part of a compound's name, as in
    /// "zinc selenide", "indium gallium arsenide" and "iron(II) acetate".
    fn goes_on_as_compound(&self, after: &str) -> bool {
        const ENDINGS: [&str; 8] =
            ["ide", "ides", "ate", "ates", "ite", "ites", "garnet", "garnets"];
        let words = after.strip_prefix([' ', '-']).unwrap_or_default().split([' ', '-']).take(4);
        let next = words
            .skip_while(|word| self.names_element(word))
            .flat_map(|word| word.split(|c: char| !c.is_alphabetic()))
            .next()
            .unwrap_or_default()
            .to_lowercase();
        ENDINGS.iter().any(|ending| next.ends_with(ending))
            && !self.thesaurus.materials.is_plain_word(&next)
    }

    /// Whether a word may be the first half of a salt's or an ester's name that no rule has read, as
    /// in "bis(fluoroethyl) carbonate".
    fn may_name_cation(&self, word: &str) -> bool {
        let word = word.trim_end_matches(')');
        ["yl", "ium", "ene"].iter().any(|ending| word.ends_with(ending))
            && !self.thesaurus.materials.is_plain_word(word)
    }

    fn names_element(&self, word: &str) -> bool {
        let entry = self.thesaurus.materials.entry(word).filter(|_| word.len() > 2);
        entry.is_some_and(|entry| elements::symbol(&entry.code).is_some())
    }

    /// Whether the candidate is a material in its context, and not a unit after its number, a
    /// person's name, an abundance ratio or part of a longer name.
    fn stands_alone(&self, candidate: &Candidate) -> bool {
        let (before, after) =
            (&self.text[..candidate.span.start], &self.text[candidate.span.end..]);
        let is_symbol = candidate.span.len() < 3;
        let follows_number =
            before.strip_suffix(' ').unwrap_or(before).ends_with(|c: char| c.is_ascii_digit());
        let is_ratio = candidate.substance().is_some_and(Substance::is_element)
            && (before.ends_with('[') && after.starts_with('/')
                || before.ends_with('/') && after.starts_with(']'));
        // The candidate may be a bracketed group in a formula that could not be parsed whole.
        let is_fragment = before
            .strip_suffix(['(', '['])
            .is_some_and(|before| before.ends_with(char::is_numeric))
            && candidate.span.len() > 2
            || before.ends_with(')') && self.text[candidate.span.start..].starts_with('(');
        let is_cited = [" et al", " & ", "'s", "’s"].iter().any(|mark| after.starts_with(mark))
            || has_initials(before, after);
        let is_variable = after.trim_start().starts_with(['=', '<', '>', '≈', '≥', '≤', '∼', '~']);
        let is_false =
            || self.thesaurus.materials.ends_false_name(before, &self.text[candidate.span.clone()]);
        let excepting = self.thesaurus.materials.excepting(&self.text[candidate.span.clone()]);
        !(is_ratio
            || self.topics.has_any(excepting)
            || is_fragment
            || after.starts_with("-like")
            || is_symbol
                && (follows_number && (!candidate.is_sure || self.starts_unit(candidate))
                    || is_cited
                    || is_variable
                    || is_false()))
    }

    /// Whether a symbol starts a unit with a denominator, as the megagram does in "2.7 Mg/m3" and
    /// "75 Mg ha-1".
    fn starts_unit(&self, symbol: &Candidate) -> bool {
        let unit = self.thesaurus.units.read(&self.text[symbol.span.start..]);
        let end = symbol.span.start + unit.map_or(0, |unit| unit.length);
        let rest = self.text.get(symbol.span.end..end).unwrap_or_default();
        // Capitals alone are more likely other elements, as in "Mg/C".
        rest.contains(char::is_lowercase)
            && (rest.contains(|c| c == '/' || c == '⁻' || is_dash(c)) || rest.contains(" per "))
    }

    /// Removes the couple of "3.4 V vs. Li/Li+". It names the scale that a potential is given on,
    /// and not a material of the study.
    fn without_reference_electrodes(&self, candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut kept = Vec::new();
        let mut rest = candidates.into_iter().peekable();
        while let Some(first) = rest.next() {
            let before = self.text[..first.span.start].trim_end_matches([' ', '.']);
            let Some(before) = before.strip_suffix("vs").or(before.strip_suffix("versus")) else {
                kept.push(first);
                continue;
            };
            let metal = |one: &Candidate| one.substance().and_then(|one| one.elements().next());
            let second = rest.next_if(|second| {
                self.text[first.span.end..second.span.start].trim_matches(is_dash).trim() == "/"
                    && metal(second) == metal(&first)
            });
            if second.is_none() && !before.trim_end_matches([' ', '(']).ends_with('V') {
                kept.push(first);
            }
        }
        kept
    }
}

/// Whether `text` starts with a formula's share in a mixture, such as the x of "xBaTiO3".
fn has_share(text: &[u8]) -> bool {
    matches!(text, [b'x' | b'y', b'A'..=b'Z', b'a'..=b'z', ..])
}

/// Whether the word between these texts is a surname in a list of authors, as in "D. Li, E. Hu" and
/// "Li, X.-S.; Wang, Y.".
fn has_initials(before: &str, after: &str) -> bool {
    matches!(after.as_bytes(), [b',', b' ', b'A'..=b'Z', b'.', ..])
        && !after[4..].starts_with(|c: char| c.is_ascii_digit())
        && (before.ends_with("; ") || after[4..].starts_with([',', ';', '-']))
        || after.starts_with([',', ';'])
            && matches!(
                before.as_bytes(),
                [.., b',' | b'.' | b'-', b'A'..=b'Z', b'.', b' ']
                    | [.., b',' | b'.' | b'd', b' ', b'A'..=b'Z', b'.', b' ']
            )
}

/// Whether a word has a capital inside it, as the name of a program such as "ProPane" has.
fn is_camel_case(word: &str) -> bool {
    word.as_bytes()
        .windows(2)
        .any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
}
