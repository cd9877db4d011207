//! Finds alloys that are named by a designation, such as "316L", or by their composition, such as
//! "Ti-6Al-4V".

use super::candidates::{Candidate, Finder};
use super::parse::read_canonical;
use crate::elements;
use crate::text::{from_subscript, is_dash};
use crate::thesaurus::splits_word;

/// The longest designation that is recognised in prose, in characters.
const MAX_LENGTH: usize = 40;
const MAX_MEMBERS: usize = 9;

impl Finder<'_> {
    pub(super) fn designation_at(&self, start: usize) -> Option<Candidate> {
        let (before, rest) = self.text.split_at(start);
        let is_decimal =
            before.strip_suffix(['.', ',']).is_some_and(|x| x.ends_with(char::is_numeric));
        let first_words = || rest.chars().take(MAX_LENGTH / 2);
        if !rest.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
            || is_decimal
            || !self.thesaurus.materials.may_start_designation(rest.as_bytes())
            || !first_words().any(char::is_numeric)
        {
            return None;
        }
        // Each character becomes one byte, so that a length in this text counts characters.
        let simple = |sign: char| match from_subscript(sign).unwrap_or(sign) {
            sign if is_dash(sign) => '-',
            sign if sign.is_ascii() => sign,
            _ => '?',
        };
        let simple: String = rest.chars().take(MAX_LENGTH).map(simple).collect();
        let fitting = self.thesaurus.materials.designations().filter_map(|designation| {
            let length = designation.length(&simple)?;
            let end = start + rest.chars().take(length).map(char::len_utf8).sum::<usize>();
            let is_next = |word: &String| starts_with_word(&self.text[end..], word);
            let fits = !splits_word(self.text, end)
                && (designation.before.is_empty() || designation.before.iter().any(is_next))
                && (designation.topic.is_empty() || self.topics.has_any(&designation.topic));
            fits.then_some((length, end))
        });
        let (length, end) = fitting.max()?;
        self.thesaurus.materials.identify(&simple[..length])?;
        self.named(start..end, &simple[..length], true)
    }

    /// Reads a base metal and the percentages of its other elements.
    pub(super) fn composition_at(&self, start: usize) -> Option<Candidate> {
        let text = &self.text[start..];
        let (share, base, mut rest) = member(text)?;
        // "40Ar-39Ar" is a pair of isotopes, but "9Cr-1Mo" is a steel.
        let is_isotope = share.parse().is_ok_and(|mass| elements::has_isotope(base, mass));
        if is_isotope || base.len() < 2 && (!share.is_empty() || !"WVU".contains(base)) {
            return None;
        }
        let (mut members, mut symbols) = (vec![format!("{share}{base}")], vec![base]);
        let mut has_share = false;
        while let Some((share, symbol, after)) = rest.strip_prefix(is_dash).and_then(member) {
            if members.len() == MAX_MEMBERS || symbols.contains(&symbol) || symbol == "H" {
                break;
            }
            has_share |= !share.is_empty();
            members.push(format!("{share}{symbol}"));
            symbols.push(symbol);
            rest = after;
        }
        // With only one-letter symbols added, it may be a label with a value, as in "Li-5V".
        let is_alloy =
            has_share && (symbols.len() > 2 || symbols[1].len() == 2 || "WBC".contains(symbols[1]));
        let code = is_alloy.then(|| read_canonical(&members.join(" - "), self.thesaurus))?.ok()?;
        Some(Candidate { span: start..self.text.len() - rest.len(), code, is_sure: true })
    }
}

/// Whether `text` is a space or a hyphen and then `word`, in any case.
pub(super) fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(|c| c == ' ' || is_dash(c)).is_some_and(|rest| {
        rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word))
            && !splits_word(rest, word.len())
    })
}

/// Splits `text` into a percentage, which may be empty, an element's symbol and the rest. It reads
/// "6Al" and "4.5 wt% Cu".
fn member(text: &str) -> Option<(&str, &'static str, &str)> {
    let length = text.bytes().take(6).take_while(|&b| b.is_ascii_digit() || b == b'.').count();
    let (share, mut rest) = text.split_at(length);
    if !share.is_empty() {
        share.parse().ok().filter(|percent: &f64| *percent > 0.0 && *percent < 100.0)?;
        let unit = rest.strip_prefix(' ').unwrap_or(rest);
        let sign = ["wt", "at", "mass"].iter().find_map(|word| unit.strip_prefix(word));
        if let Some(after) = sign.unwrap_or(unit).trim_start_matches(['.', ' ']).strip_prefix('%') {
            rest = after.strip_prefix(' ').unwrap_or(after);
        }
    }
    let symbol = elements::symbol(elements::starting(rest)?)?;
    let is_number = !share.starts_with('.') && !share.ends_with('.');
    (is_number && !splits_word(rest, symbol.len())).then(|| (share, symbol, &rest[symbol.len()..]))
}
