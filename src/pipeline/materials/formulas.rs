//! Finds the formula at a place in a text, and judges whether it is one or only an acronym.

use super::candidates::{Candidate, Finder};
use super::code::Code;
use super::substance::{Substance, is_prefix};
use crate::chemistry::formula::{self, Piece};
use crate::elements;
use crate::text::{from_subscript, from_superscript, is_dash};
use crate::thesaurus::{Standing, splits_word};

/// The longest formula that is recognised in prose, in bytes.
const MAX_LENGTH: usize = 120;

impl Finder<'_> {
    /// Whether the capitals that `text` opens with may be symbols or abbreviated groups. Those of
    /// "SLM" are not, and nor is the "Th" of "The", because nothing in a formula starts with an e.
    pub(super) fn may_start_formula(&self, text: &str) -> bool {
        let bytes = text.as_bytes();
        let capitals = bytes.iter().take(MAX_LENGTH).take_while(|b| b.is_ascii_uppercase()).count();
        let is_symbol = |at: usize| {
            let next = |symbol: &str| bytes.get(at + symbol.len());
            elements::starting(&text[at..]).is_some_and(|x| !matches!(next(x), Some(b'a'..=b'w')))
        };
        (0..capitals.max(1)).all(is_symbol)
            || self.thesaurus.materials.may_have_group(&bytes[..bytes.len().min(capitals + 3)])
    }

    pub(super) fn formula_at(&self, start: usize) -> Option<Candidate> {
        let rest = &self.text[start..];
        let first = rest.chars().next()?;
        // Most brackets hold prose, which is not worth measuring.
        let inside =
            rest.strip_prefix('(').filter(|x| x.starts_with(|c: char| c.is_ascii_alphanumeric()));
        if inside.is_some_and(|inside| !self.may_start_formula(inside)) {
            return None;
        }
        let prefix = rest
            .char_indices()
            .take(5)
            .find(|&(_, sign)| is_dash(sign))
            .filter(|&(end, _)| is_prefix(&rest[..end]));
        let body = prefix.map_or(0, |(end, dash)| end + dash.len_utf8());
        let before = &self.text[..start];
        if prefix.is_none() && first.is_lowercase() || before.ends_with(['_', '^', '.', '\\']) {
            return None;
        }
        let mut end = body + formula_length(&rest[body..])?;
        // In "(1-x)BiFeO3-xBaTiO3", the second x starts another formula.
        if before.strip_suffix(')').is_some_and(|share| share.ends_with(['x', 'y'])) {
            let mut dashes = rest[body..end].match_indices(is_dash).map(|(at, _)| body + at);
            let is_outside =
                |&at: &usize| rest[..at].matches('(').count() == rest[..at].matches(')').count();
            end = dashes.find(is_outside).unwrap_or(end);
        }
        // The "NPs" of "AuNPs" is no part of the formula.
        let suffixes = self.thesaurus.materials.suffixes.iter();
        let mut stems = suffixes.filter_map(|suffix| rest[..end].strip_suffix(suffix.as_str()));
        end = stems.find(|stem| stem.contains(char::is_lowercase)).map_or(end, str::len);
        let written = &rest[..end];
        if !written.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        // The subscripts of T_c and V_Cl are labels, not amounts.
        let mut lowered = written.split('_').skip(1).map(|after| after.trim_start_matches('('));
        if lowered
            .any(|after| after.starts_with(|c: char| c.is_alphabetic() && !"xyzδX".contains(c)))
        {
            return None;
        }
        let flat = formula::flattened(written);
        let unprefixed = prefix.map(|_| formula::flattened(&written[body..]));
        let bare = unprefixed.as_ref().unwrap_or(&flat);
        if self.thesaurus.materials.with_groups(bare).is_some() {
            let is_false = self.thesaurus.materials.standing_of(bare) == Some(Standing::Never);
            return self.named(start..start + end, &flat, true).filter(|_| !is_false);
        }
        let mut substance = Substance::of_formula(&flat)?;
        let is_joiner = |sign: char| is_dash(sign) || sign == '·' || sign == '⋅';
        let is_in_mixture = !substance.is_element()
            && (before.ends_with(is_joiner)
                || rest[end..]
                    .strip_prefix(is_joiner)
                    .is_some_and(|next| next.starts_with(char::is_numeric)));
        if is_in_mixture && first.is_ascii_digit() && prefix.is_none() && substance.core.len() > 3 {
            // The 30 of "70Li2S-30P2S5" is a share, although phosphorus has such an isotope.
            substance.mass = None;
        }
        if substance.count.is_some() && !is_in_mixture && !before.ends_with(['·', '⋅']) {
            return None;
        }
        let is_sure = self.standing(&substance, written, start)? == Standing::Sure;
        // "p-Pb" is a collision of protons with lead, not p-type lead.
        let is_collision = substance.is_element()
            && ["p", "n", "π", "h", "i"].contains(&&*substance.prefix)
            && !["Si", "Ge"].contains(&&*substance.core);
        let prefix = if is_collision { String::new() } else { substance.prefix.clone() };
        let code = Code::Substance(
            Substance { face: String::new(), prefix, ..substance }.preferred(self.thesaurus),
        );
        let is_simple = code.substances().all(|one| !one.is_name && !one.core.starts_with('('));
        (is_simple || self.reads_back(&code)).then_some(Candidate {
            span: start..start + end,
            code,
            is_sure,
        })
    }

    /// Judges whether text that parses as a formula really is one. Returns `None` if it certainly
    /// is not.
    fn standing(&self, substance: &Substance, written: &str, start: usize) -> Option<Standing> {
        let symbols: Vec<_> = formula::symbols(&substance.pieces).collect();
        let (before, after) = (&self.text[..start], &self.text[start + written.len()..]);
        let has_subscript = written.contains(|c: char| from_subscript(c).is_some() || c == '_');
        let listed = self.thesaurus.materials.standing_of(&substance.core);
        let is_raised = written.starts_with(|c: char| from_superscript(c).is_some());
        if let Some(mass) = substance.mass {
            let is_isotope = elements::has_isotope(symbols[0], mass)
                && !before.ends_with(|c: char| c.is_ascii_digit() || c == '.');
            // "40K" and "12V" are values, not isotopes.
            let is_value = !is_raised
                && (substance.core.len() == 1 || substance.core == "Ga" || substance.core == "Pa");
            let is_plain = substance.is_element() || listed == Some(Standing::Sure);
            return (is_isotope && !is_value && is_plain).then_some(Standing::Sure);
        }
        if listed == Some(Standing::Never) {
            return None;
        }
        if substance.is_element() {
            let starts_sentence = before.trim_end().is_empty()
                || before.trim_end().ends_with(['.', ':', '?', '!', '"', '“']);
            let is_word = self.thesaurus.materials.is_plain_word(&substance.core)
                && starts_sentence
                && after.starts_with([' ', ',']);
            let is_marked = substance.core.len() == 2
                && (substance.charge != 0
                    || !substance.face.is_empty()
                    || !substance.prefix.is_empty());
            return (!is_word && substance.core != "D").then_some(
                if is_marked || listed.is_none() && substance.core.len() == 2 {
                    Standing::Sure
                } else {
                    Standing::Doubtful
                },
            );
        }
        listed
            .or_else(|| is_plausible(substance, &symbols, has_subscript).then_some(Standing::Sure))
    }
}

/// Returns the length of the run of formula characters at the start of `text`, if the run ends at a
/// word boundary.
pub(super) fn formula_length(text: &str) -> Option<usize> {
    let (mut depth, mut end) = (0, 0);
    for (at, sign) in text.char_indices().take_while(|&(at, _)| at < MAX_LENGTH) {
        let (before, after) = (&text[..at], &text[at + sign.len_utf8()..]);
        let is_variable = |text: &str| {
            text.strip_prefix(['x', 'y', 'z', 'δ'])
                .or(text.strip_prefix("delta"))
                .is_some_and(|rest| !rest.starts_with(char::is_lowercase))
        };
        let is_part = match sign {
            '(' | '[' => {
                depth += 1;
                true
            }
            ')' | ']' => {
                depth -= 1;
                depth >= 0
            }
            ',' | '/' | '±' if depth > 0 => true,
            '.' => {
                before.ends_with(|c: char| c.is_ascii_digit())
                    && after.starts_with(|c: char| c.is_ascii_digit())
            }
            '/' => is_fraction(before, after),
            '+' => {
                is_variable(after)
                    || depth > 0
                    || !after.starts_with(|c: char| c.is_alphanumeric() || c == '(')
            }
            _ if is_dash(sign) => depth > 0 || is_variable(after) && at > 0,
            _ => sign.is_alphanumeric() || "_^⁺⁻₊₋".contains(sign),
        };
        if !is_part {
            break;
        }
        if depth == 0 {
            end = at + sign.len_utf8();
        }
    }
    // A final bracket belongs to the sentence, as in "(GaAs)" and "N(H2)", unless it holds a list
    // or a crystal face.
    let last = text[..end].strip_suffix(')').and_then(|_| last_bracket(&text[..end]));
    let belongs_to_formula = |open: usize| {
        let inside = &text[open + 1..end - 1];
        open > 0
            && (inside.contains(',')
                || inside.starts_with(|c: char| c.is_ascii_digit())
                || text[..open].ends_with('_'))
    };
    let end = last.filter(|&open| !belongs_to_formula(open)).unwrap_or(end);
    (end > 0 && !splits_word(text, end)).then_some(end)
}

/// Whether a slash between these texts is that of an amount, as in "LiNi1/3Mn1/3Co1/3O2", and does
/// not separate two materials, as in "SiO2/4H-SiC".
fn is_fraction(before: &str, after: &str) -> bool {
    let is_digit = |sign: char| sign.is_ascii_digit() || from_subscript(sign).is_some();
    let (head, tail) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
    let number = |digits: &str| formula::flattened(digits).parse::<u8>().ok();
    let numbers = number(&before[head.len()..]).zip(number(&after[..after.len() - tail.len()]));
    let first = after.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    numbers.is_some_and(|(above, below)| above < below && below <= 24)
        && tail.starts_with(|c: char| c.is_ascii_uppercase() || c == '(' || c == '[')
        && !is_prefix(first)
}

/// Returns the offset of the opening bracket that the last character of `text` closes.
fn last_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.rfind(|sign| {
        depth += i32::from(sign == ')') - i32::from(sign == '(');
        depth == 0
    })
}

/// Whether every part of a formula has an amount and these add up to 100, as in "Cu50Zr50" and
/// "(Fe0.5Co0.5)80B20".
fn is_in_per_cent(pieces: &[Piece]) -> bool {
    let (mut depth, mut parts, mut shares) = (0, 0, Vec::new());
    for piece in pieces {
        depth += i32::from(matches!(piece, Piece::Mark('(' | '[')));
        depth -= i32::from(matches!(piece, Piece::Mark(')' | ']')));
        match piece {
            _ if depth > 0 => {}
            Piece::Amount(amount) => shares.extend(amount.parse::<f64>().ok()),
            _ => parts += 1,
        }
    }
    // Rounded shares, such as three of 33.3, miss 100 by a little.
    parts > 1 && shares.len() == parts && (shares.iter().sum::<f64>() - 100.0).abs() < 0.25
}

pub(super) fn is_plausible(substance: &Substance, symbols: &[&str], has_subscript: bool) -> bool {
    const INERT: [&str; 22] = [
        "He", "Ne", "Ar", "Kr", "Xe", "Rn", "Po", "At", "Fr", "Ra", "Ac", "Pa", "Pm", "Am", "Cm",
        "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr",
    ];
    let amounts: Vec<_> = substance
        .pieces
        .iter()
        .filter_map(|piece| match piece {
            Piece::Amount(amount) => Some(amount.as_str()),
            _ => None,
        })
        .collect();
    let is_odd = |amount: &&str| {
        amount.parse::<u32>().is_ok_and(|count| {
            count < 2 || count > if has_subscript { 200 } else { 44 } || amount.starts_with('0')
        })
    };
    let has_number = amounts.iter().any(|amount| amount.contains(|c: char| c.is_ascii_digit()));
    let has_long_symbol = symbols.iter().any(|symbol| symbol.len() == 2);
    let repeats =
        |distance: usize| symbols.iter().zip(symbols.iter().skip(distance)).any(|(a, b)| a == b);
    if symbols.len() < 2 || symbols.iter().any(|symbol| INERT.contains(symbol)) {
        return false;
    }
    if amounts.iter().any(is_odd) {
        return has_long_symbol && !repeats(1) && is_in_per_cent(&substance.pieces);
    }
    if let [metals @ .., "O", "O", "H"] = symbols
        && !metals.is_empty()
        && metals.iter().all(|symbol| symbol.len() == 2)
    {
        return true;
    }
    let last = symbols[symbols.len() - 1];
    if !has_long_symbol {
        // A string of one-letter symbols is most often an acronym with a number.
        let has_anion = symbols[1..].iter().any(|symbol| ["O", "H"].contains(symbol));
        let is_numbered =
            amounts.len() == 1 && matches!(substance.pieces.last(), Some(Piece::Amount(_)));
        let is_name =
            is_numbered && (amounts[0].len() > 1 || !["O", "H", "F", "S", "N"].contains(&last));
        let doubles = substance.pieces.windows(2).any(|pair| pair[0] == pair[1])
            && !substance.core.contains("COO");
        return has_number
            && !is_name
            && !doubles
            && (has_subscript || has_anion && !symbols.contains(&"D"))
            && !symbols[1..].contains(&"U");
    }
    if has_number || has_subscript {
        return !repeats(1) || symbols.len() > 3;
    }
    // With no digits, it is accepted only if it resembles the typical formula of a solid.
    let starts_well = symbols[0].len() == 2 || ["K", "Y", "U", "W", "B", "H"].contains(&symbols[0]);
    let pairs = || {
        symbols
            .windows(2)
            .filter(|pair| pair.iter().all(|symbol| symbol.len() == 1))
            .map(<[_]>::concat)
    };
    let has_acronym =
        pairs().any(|pair| !["OH", "CN", "ON", "OF", "SI", "PO"].contains(&pair.as_str()));
    let is_plural = last.ends_with('s') && symbols[symbols.len() - 2].len() == 1;
    let is_spectrum = symbols[1..].iter().all(|symbol| ["I", "V"].contains(symbol));
    starts_well
        && amounts.iter().all(|amount| *amount == "x")
        && !(has_acronym
            || is_plural
            || is_spectrum
            || symbols.contains(&"D")
            || (1..symbols.len()).any(repeats))
}
