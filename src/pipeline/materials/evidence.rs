//! Confirms doubtful candidates by their neighbours and by the rest of their record. "Co" may be a
//! company, but not in a record that also has "cobalt" or "LiCoO2".

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::alloys::starts_with_word;
use super::candidates::{Candidate, Finder};
use super::code::Code;
use crate::text::is_dash;
use crate::thesaurus::Context;

/// Answers whether a record has any of a list of words. Each list is searched for only once.
pub(super) struct Topics<'a> {
    texts: &'a [&'a str],
    lower_case: OnceCell<String>,
    /// The answer for each list, by its address in the thesaurus.
    answers: RefCell<FxHashMap<*const String, bool>>,
}

impl<'a> Topics<'a> {
    pub(super) fn new(texts: &'a [&'a str]) -> Self {
        Self { texts, lower_case: OnceCell::new(), answers: RefCell::default() }
    }

    /// Whether a word of the record starts with one of `words`.
    pub(super) fn has_any(&self, words: &[String]) -> bool {
        let has = |word: &String| {
            let text = self.lower_case.get_or_init(|| self.texts.join("\n").to_lowercase());
            let word = word.to_lowercase();
            text.match_indices(&word).any(|(at, _)| !text[..at].ends_with(char::is_alphabetic))
        };
        !words.is_empty()
            && *self
                .answers
                .borrow_mut()
                .entry(words.as_ptr())
                .or_insert_with(|| words.iter().any(has))
    }
}

/// What the sure candidates of a record say about it.
#[derive(Default)]
struct Known {
    substances: FxHashSet<String>,
    elements: FxHashSet<&'static str>,
}

/// Makes each candidate sure that the record gives enough evidence for, and returns their codes.
pub(super) fn confirm(finders: &[Finder], found: &mut [Vec<Candidate>]) -> Vec<Code> {
    let (mut known, mut confirmed) = (Known::default(), Vec::new());
    if found.iter().flatten().all(|candidate| candidate.is_sure) {
        return confirmed;
    }
    let sure = found.iter().flatten().filter(|candidate| candidate.is_sure);
    for substance in sure.flat_map(|candidate| candidate.code.substances()) {
        if !known.substances.contains(&substance.core) {
            known.substances.insert(substance.core.clone());
            known.elements.extend(substance.elements());
        }
    }
    for (finder, candidates) in finders.iter().zip(found) {
        // A neighbour's evidence passes along a list, so the list is gone through both ways.
        for place in (0..candidates.len()).chain((0..candidates.len()).rev()) {
            let candidate = &candidates[place];
            let neighbours = [place.wrapping_sub(1), place + 1].map(|other| candidates.get(other));
            if !candidate.is_sure
                && (finder.fits_record(candidate, &known)
                    || neighbours
                        .into_iter()
                        .flatten()
                        .any(|one| finder.fits_neighbour(candidate, one)))
            {
                confirmed.push(candidate.code.clone());
                candidates[place].is_sure = true;
            }
        }
    }
    confirmed
}

impl Finder<'_> {
    fn fits_record(&self, candidate: &Candidate, known: &Known) -> bool {
        let materials = &self.thesaurus.materials;
        let Some(substance) = candidate.substance() else { return false };
        let (written, after) =
            (&self.text[candidate.span.clone()], &self.text[candidate.span.end..]);
        let is_named = known.substances.contains(&substance.core);
        let is_symbol = substance.is_element() && written.starts_with(&substance.core);
        let next = after.strip_prefix(|c| c == ' ' || is_dash(c)).unwrap_or_default();
        let next = &next[..next.bytes().take(30).take_while(u8::is_ascii_alphabetic).count()];
        let is_confirmed = materials.confirms(&next.to_lowercase());
        if materials.context(written).is_some_and(|context| self.fits_context(candidate, context)) {
            return true;
        }
        if is_symbol && substance.core.len() == 1 {
            let is_ion = substance.charge != 0 && written.ends_with(['+', '⁺', '⁻']);
            // "C2+" means products with two or more carbons, and "K+" may be a kaon.
            return match materials.is_partner(&substance.core) {
                true if is_ion => substance.charge.abs() == 1 && !known.substances.is_empty(),
                true => is_confirmed && is_named,
                false => {
                    is_ion && (substance.charge > 1 || known.elements.contains(&*substance.core))
                }
            };
        }
        if is_symbol && self.is_word(candidate) {
            return false;
        }
        // A symbol that starts a longer name, as in "Co-design" and "La Palma", needs more evidence.
        let starts_name = is_symbol
            && next.len() > 3
            && (after.starts_with(is_dash) || next.starts_with(char::is_uppercase));
        // So does the second of two surnames, as in "Zhang-Li torque" and "Mackey-Glass equation".
        let joined = self.text[..candidate.span.start].strip_suffix(is_dash).unwrap_or_default();
        let first = &joined[joined.trim_end_matches(char::is_alphabetic).len()..];
        let ends_name = first.len() > 3
            && [first, written].iter().all(|word| word.starts_with(char::is_uppercase))
            && first.chars().skip(1).all(char::is_lowercase)
            && materials.entry(first).is_none();
        let spelling = if is_symbol { &substance.core } else { written };
        is_named
            || is_symbol && known.elements.contains(substance.core.as_str())
            || materials.is_likely(spelling)
                && (is_confirmed || !known.substances.is_empty() && !starts_name && !ends_name)
    }

    /// Whether a two-letter symbol is used as English, as in "Quality In Lasers" and "Denka Co., Ltd".
    fn is_word(&self, candidate: &Candidate) -> bool {
        let (before, after) =
            (&self.text[..candidate.span.start], &self.text[candidate.span.end..]);
        let is_title = after.strip_prefix(' ').is_some_and(|x| x.starts_with(char::is_uppercase));
        let is_plain = self.thesaurus.materials.is_plain_word(&self.text[candidate.span.clone()]);
        is_plain && (is_title || !before.ends_with([' ', '-', '/']))
            || before.ends_with("& ")
            || after.starts_with(".,")
    }

    fn fits_context(&self, candidate: &Candidate, context: &Context) -> bool {
        let after = &self.text[candidate.span.end..];
        let is_next = |word: &String| {
            starts_with_word(after, word) || starts_with_word(after, &format!("{word}s"))
        };
        context.before.iter().any(is_next)
            || context.as_noun && self.is_noun(candidate)
            || self.topics.has_any(&context.topic)
    }

    /// Whether a word stands where no adjective could: after "of" or "the", and before a function
    /// word or a full stop, as in "beams of concrete were cast".
    fn is_noun(&self, candidate: &Candidate) -> bool {
        let (before, after) =
            (&self.text[..candidate.span.start], &self.text[candidate.span.end..]);
        let last = before.strip_suffix(' ').unwrap_or(before);
        let last = last[last.trim_end_matches(char::is_alphabetic).len()..].to_lowercase();
        let is_opened = before.is_empty()
            || before.ends_with(". ")
            || ["of", "in", "on", "for", "with", "from", "the"].contains(&last.as_str());
        let next = after.strip_prefix(' ').unwrap_or_default();
        let function = self.thesaurus.language.function_words.starting(next);
        is_opened
            && (after.is_empty()
                || after.starts_with('.')
                || function
                    .is_some_and(|(length, ())| !["and", "or", "but"].contains(&&next[..length])))
    }

    /// Whether `candidate` is an element because of the material next to it, as in "Pt/C", "Fe-N"
    /// and "Ni, Co and Mn".
    fn fits_neighbour(&self, candidate: &Candidate, neighbour: &Candidate) -> bool {
        let materials = &self.thesaurus.materials;
        let Some((ours, theirs)) = candidate.substance().zip(neighbour.substance()) else {
            return false;
        };
        let is_after = neighbour.span.start < candidate.span.start;
        let (left, right) = if is_after { (neighbour, candidate) } else { (candidate, neighbour) };
        let gap = self.text.get(left.span.end..right.span.start).unwrap_or_default();
        // With a compound, a letter and a hyphen may name a phase, as in "H-MoS2".
        let is_bond = theirs.is_element() && theirs.mass.is_none() || candidate.span.len() > 1;
        let is_joined =
            matches!(gap, "/" | "@") || is_bond && gap.strip_prefix(is_dash) == Some("");
        let is_listed = matches!(gap, ", " | " and " | ", and " | " or " | ", or ");
        let is_usable = match candidate.span.len() {
            1 => materials.is_partner(&ours.core),
            2 => {
                ours.is_element() && (is_joined && theirs.is_element() || !self.is_word(candidate))
            }
            _ => false,
        };
        let is_likely = |core: &str| materials.is_likely(core) && core.len() == 2;
        let is_firm =
            neighbour.is_sure || is_joined && theirs.is_element() && is_likely(&theirs.core);
        is_usable
            && is_firm
            && (is_joined || is_listed && theirs.is_element() && neighbour.span.len() < 3)
    }
}
