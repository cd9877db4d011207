//! Restores the subscripts and charges of a chemical formula: `Na 3 V 2 (PO 4 ) 3`, `H(2)O`, `O-2`.

use super::subscripts::{self, Subscript};
use super::{Edit, Repair, Style, is_spaced_punctuation, unit_words};
use crate::elements;
use crate::text::characters::Script;

/// A longer formula is repaired up to here, which keeps the pass linear.
const MAX_STEPS: usize = 48;

/// Organic cations, and letters that stand for any element or for a surface group.
const STAND_INS: [&str; 8] = ["MA", "FA", "RE", "Ln", "M", "X", "A", "T"];
/// Symbols that start sentences or label things, as in "At 2 K" and "No 3".
const WORDS: [&str; 9] = ["At", "In", "As", "No", "I", "Be", "He", "Am", "A"];
/// Molecules of one element.
const MOLECULES: [&str; 6] = ["H2", "O2", "N2", "O3", "Cl2", "C60"];
/// Ions whose charge is a sign alone.
const SINGLY_CHARGED: [&str; 11] = ["H", "Li", "Na", "K", "Rb", "Cs", "Ag", "OH", "F", "Cl", "Br"];

/// A formula as far as it has been read.
#[derive(Clone, Default)]
struct Formula {
    end: usize,
    symbols: Vec<&'static str>,
    /// How many of `symbols` come before the last subscript.
    subscripted: usize,
    subscripts: Vec<Subscript>,
    edits: usize,
    has_stand_in: bool,
    /// Whether a subscript follows a bracketed group, as in `Mg(OH) 2`.
    has_group: bool,
}

/// What a formula's last piece was, which decides what may come next.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Opening,
    Symbol,
    Group,
    Amount,
    SpacedAmount,
}

/// Repairs the formula at `start`, if it has a flattened subscript or charge.
pub(super) fn repair(text: &str, start: usize) -> Option<Repair> {
    let bytes = &text.as_bytes()[start..];
    if matches!(bytes, [b'(' | b'[', b'a'..=b'z' | b'0'..=b'9', ..]) || !may_have_script(bytes) {
        return None;
    }
    let (formula, mut edits) = read(text, start)?;
    let written = &text[start..formula.end];
    if let Some(space) = formula.orbital_space(text) {
        return Some(Repair::new(space..space + 1, "", Style::Spaced, true));
    }
    let is_plain_ion = SINGLY_CHARGED.contains(&written) || !formula.subscripts.is_empty();
    if let Some((edit, style)) = subscripts::charge(text, formula.end, is_plain_ion)
        && (is_plain_ion || formula.symbols.len() == 1)
        && !formula.has_stand_in
        && !WORDS.contains(&written)
    {
        // The text may go on with a sum or a dash.
        let is_sure = edit.text.chars().count() > 1 || edit.text == "⁺";
        let is_sure = is_sure || formula.is_sure(text, start) == Some(true);
        edits.push(edit);
        return Some(Repair { edits, style, is_sure }.closed_up(text));
    }
    let (style, is_sure) = (formula.subscripts.first()?.style, formula.is_sure(text, start)?);
    // The hyphen of "NiMoO 4 -6h" is no minus sign.
    if style == Style::Spaced
        && matches!(text.as_bytes()[formula.end..], [b' ', b'-', b'0'..=b'9', ..])
    {
        edits.push(Edit { span: formula.end..formula.end + 1, text: String::new() });
    }
    Some(Repair { edits, style, is_sure }.closed_up(text))
}

/// A quick test of whether the word at the start of `bytes` has or precedes a flattened script.
fn may_have_script(bytes: &[u8]) -> bool {
    let length = bytes.iter().take(40).position(|byte| matches!(byte, b' ' | b'-'));
    let (word, after) = bytes.split_at(length.unwrap_or(bytes.len().min(40)));
    match after {
        [_, b'0'..=b'9' | b'+' | b'-' | 0x80.., ..] => true,
        [b' ', b'x' | b'y' | b'z', rest @ ..]
            if !rest.first().is_some_and(u8::is_ascii_lowercase) =>
        {
            true
        }
        _ => word[1..].contains(&b'('),
    }
}

fn symbol_at(text: &str) -> Option<(&'static str, bool)> {
    let is_whole = |symbol: &&str| !text[symbol.len()..].starts_with(|c| matches!(c, 'a'..='w'));
    let stand_in = || STAND_INS.into_iter().find(|name| text.starts_with(name)).filter(is_whole);
    match elements::starting(text).filter(is_whole) {
        Some(symbol) if !text.starts_with("FA") => Some((symbol, false)),
        _ => stand_in().map(|name| (name, !["MA", "FA"].contains(&name))),
    }
}

/// Reads the longest formula at `start`, with the edits that close it up.
fn read(text: &str, start: usize) -> Option<(Formula, Vec<Edit>)> {
    let (mut formula, mut edits) = (Formula { end: start, ..Formula::default() }, Vec::new());
    let (mut last, mut depth, mut is_joined, mut longest) = (Last::Opening, 0, false, None);
    for _ in 0..MAX_STEPS {
        let (at, rest) = (formula.end, &text[formula.end..]);
        let takes_amount = matches!(last, Last::Symbol | Last::Group);
        let attached = subscripts::attached_length(rest);
        if let Some(subscript) = subscripts::read(text, at).filter(|_| takes_amount) {
            let amount = &subscript.amount;
            // Only whole numbers have subscript characters, and "La0.7" is how others write it.
            let is_whole = amount.bytes().all(|byte| byte.is_ascii_digit());
            let lowered = if is_whole { Script::Lowered.render(amount) } else { amount.clone() };
            edits.push(Edit { span: at..subscript.end, text: lowered });
            formula.has_group |= last == Last::Group && !text[start..].starts_with(['(', '[']);
            last = if subscript.style == Style::Spaced { Last::SpacedAmount } else { Last::Amount };
            (formula.end, formula.subscripted) = (subscript.end, formula.symbols.len());
            formula.subscripts.push(subscript);
            is_joined &= depth > 0;
        } else if takes_amount && attached > 0 {
            (formula.end, last) = (at + attached, Last::Amount);
        } else if let Some((symbol, is_stand_in)) = symbol_at(rest) {
            formula.symbols.push(symbol);
            // An MXene's formula ends in the T of its surface groups.
            formula.has_stand_in |= is_stand_in && !rest.starts_with("T x");
            (formula.end, last) = (at + symbol.len(), Last::Symbol);
        } else if rest.starts_with(['(', '[']) || rest.starts_with(',') && depth > 0 {
            depth += usize::from(!rest.starts_with(','));
            (formula.end, last) = (at + 1, Last::Opening);
        } else if rest.starts_with([')', ']']) && depth > 0 && last != Last::Opening {
            (formula.end, last, depth) = (at + 1, Last::Group, depth - 1);
        } else if rest.starts_with(' ') && last == Last::SpacedAmount {
            edits.push(Edit { span: at..at + 1, text: String::new() });
            (formula.end, last, is_joined) = (at + 1, Last::Amount, true);
            continue;
        } else {
            break;
        }
        let ends_word = !text[formula.end..].starts_with(char::is_alphanumeric);
        let may_end = !is_joined || last == Last::Symbol && formula.has_likely_ending();
        if depth == 0 && last != Last::Opening && ends_word && may_end {
            longest = Some(Formula { edits: edits.len(), ..formula.clone() });
        }
    }
    let formula = longest?;
    edits.truncate(formula.edits);
    Some((formula, edits))
}

impl Formula {
    /// If this is an element and the start of its orbital, as in "Fe 3 d", returns where the
    /// orbital's space is.
    fn orbital_space(&self, text: &str) -> Option<usize> {
        let ([symbol], [shell]) = (&self.symbols[..], &self.subscripts[..]) else { return None };
        let is_orbital = match (shell.amount.as_bytes(), &text.as_bytes()[self.end..]) {
            ([b'1'..=b'6'], [b' ', b's' | b'p' | b'd' | b'f', rest @ ..]) => {
                !rest.first().is_some_and(u8::is_ascii_alphabetic)
            }
            _ => false,
        };
        (is_orbital && !self.has_stand_in && !WORDS.contains(symbol)).then_some(self.end)
    }

    /// Whether the symbols after the last spaced subscript belong to the formula. The O of "H 2 O"
    /// does, but not the NP of "TiO 2 NP" or the K of "Fe 4 K".
    fn has_likely_ending(&self) -> bool {
        let (earlier, ending) = self.symbols.split_at(self.subscripted);
        let follows_oxygen = earlier.last() == Some(&"O");
        match ending {
            ["F" | "Cl" | "Br"] | ["O", "H"] | ["O", "O", "H"] => true,
            ["C", "O", "O"] | ["C", "O", "O", "H"] => !follows_oxygen,
            _ if follows_oxygen => false,
            ["I"] => self.subscripts.len() > 1,
            [only] => {
                !["K", "V", "Pa", "U"].contains(only)
                    && !WORDS.contains(only)
                    && !STAND_INS.contains(only)
            }
            [first, last] => first.len() == 2 || last.len() == 2 && !last.ends_with('s'),
            _ => false,
        }
    }

    /// Whether the formula is sure or only doubtful. Returns `None` if it is no formula.
    fn is_sure(&self, text: &str, start: usize) -> Option<bool> {
        let (first, last) = (self.subscripts.first()?, self.subscripts.last()?);
        let after = &text[self.end..];
        let flat = format!("{}{}", self.symbols.concat(), last.amount);
        let is_molecule = MOLECULES.contains(&flat.as_str());
        if self.subscripts.iter().all(|subscript| subscript.is_hyphenated) {
            // "N-2" is algebra, unless the text is known to come from Web of Science.
            let is_sure =
                !["N2", "O3"].contains(&flat.as_str()) || text[..start].ends_with("gen (");
            let is_whole = last.end == self.end && !unit_words::follows_value(after);
            return (is_molecule && is_whole).then_some(is_sure);
        }
        let is_word = WORDS.contains(&self.symbols[0]) && self.subscripted == 1;
        let has_ending = self.subscripted < self.symbols.len();
        let is_bracketed = first.style == Style::Bracketed;
        // The groups of mathematics are written like formulas: SU(2), SO(3), O(4).
        let is_group = is_bracketed && matches!(self.symbols[..], ["S", "O"] | ["O"] | ["N"]);
        let is_unitary = ["SU(", "U("].iter().any(|group| text[start..].starts_with(group));
        // Astronomers number their objects, as in "M 17".
        let is_object =
            self.has_stand_in && first.amount.parse::<u8>().is_ok_and(|count| count > 9);
        if is_word || is_unitary || is_object {
            return None;
        }
        // An oxide needs its subscript, so "LiCoO 2 to 4.6 V" has no range.
        let ends_oxide = self.symbols.len() > 2
            && self.symbols.last() == Some(&"O")
            && after.starts_with(" to ");
        if !has_ending && !is_bracketed && !ends_oxide && unit_words::follows_value(after) {
            return (self.subscripts.len() > 2).then_some(true);
        }
        if self.subscripts.len() > 1 || is_spaced_punctuation(after) && !is_bracketed {
            return Some(!is_group);
        }
        let is_small = match last.amount.parse::<u8>() {
            Ok(count) => (2..=12).contains(&count),
            // "CI 8.2" is a statistic, and "N x N" a product.
            Err(_) => self.symbols.iter().any(|symbol| symbol.len() == 2 || *symbol == "O"),
        };
        let is_compound = has_ending || self.has_group || self.is_typical_compound();
        let is_sure = !is_group && (is_molecule || is_small && is_compound);
        // A number after an abbreviation in brackets is not its subscript: "[SD] 7".
        let is_abbreviation = text[start..].starts_with(['(', '[']) && !is_compound;
        let is_possible = is_sure || is_small && !is_abbreviation && (!is_bracketed || is_group);
        (is_possible && !self.has_stand_in).then_some(is_sure)
    }

    /// Whether the symbols are unlikely to be an acronym.
    fn is_typical_compound(&self) -> bool {
        let symbols = &self.symbols[..];
        let is_plural =
            matches!(symbols, [.., before, last] if before.len() == 1 && last.ends_with('s'));
        if symbols.iter().any(|symbol| symbol.len() == 2) {
            return symbols.len() > 1 && !is_plural;
        }
        let cations = symbols.iter().take_while(|symbol| ["K", "H"].contains(symbol)).count();
        matches!(
            symbols[cations..],
            ["C" | "N" | "S" | "P" | "B" | "V" | "W" | "U", "O"]
                | ["C" | "N", "H"]
                | ["W" | "C", "S"]
                | ["S" | "P" | "B" | "C", "F"]
        )
    }
}
