//! Finds the formulas and material names in a text. Precision comes first: anything that may be an
//! ordinary word or an acronym is only a candidate, until a link or a neighbouring word confirms
//! it.

use std::ops::Range;

use super::code::Code;
use super::substance::{Substance, is_prefix};
use crate::chemistry::formula;
use crate::chemistry::formula::Piece;
use crate::elements;
use crate::text::{from_subscript, from_superscript, is_dash};
use crate::thesaurus::{Standing, Thesaurus, splits_word};

/// The longest formula that is recognised in prose, in bytes.
const MAX_LENGTH: usize = 120;

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) span: Range<usize>,
    pub(super) code: Code,
    pub(super) is_sure: bool,
}

struct Finder<'a> {
    text: &'a str,
    thesaurus: &'a Thesaurus,
}

/// Finds the candidates in `text`. Apparent formulas that the text defines as acronyms are added to
/// `acronyms` instead.
pub(super) fn in_text<'a>(
    text: &'a str,
    thesaurus: &Thesaurus,
    acronyms: &mut Vec<&'a str>,
) -> Vec<Candidate> {
    let (finder, mut candidates, mut at) = (Finder { text, thesaurus }, Vec::new(), 0);
    while let Some(offset) = text[at..].find(|c: char| c.is_alphanumeric() || c == '(') {
        let start = at + offset;
        // Fast path: most words cannot start a name, and have too many lower-case letters to be a
        // formula.
        let bytes = &text.as_bytes()[start..];
        let length = crate::text::words::ascii_length(bytes);
        let is_plain =
            matches!(bytes, [b'a'..=b'z', ..] | [_, b'a'..=b'z', b'a'..=b'w', b'a'..=b'z', ..]);
        if is_plain && bytes.get(length) == Some(&b' ') && !thesaurus.materials.may_start(bytes) {
            at = start + length + 1;
            continue;
        }
        let found = finder.name_at(start).unwrap_or_else(|| finder.formula_at(start));
        let rest = &text[start..];
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        at = found.as_ref().map_or(start + word.max(1), |candidate| candidate.span.end);
        match found {
            Some(candidate) if defines_acronym(text, &candidate) => {
                acronyms.push(&text[candidate.span])
            }
            Some(candidate) if finder.stands_alone(&candidate) => candidates.push(candidate),
            _ => {}
        }
    }
    candidates
}

/// Whether the text defines the candidate as an acronym. That is true of
/// "combinatorial optimization (CO)", but not of "carbon oxide (CO2)" or "boron nitride (BN)".
fn defines_acronym(text: &str, candidate: &Candidate) -> bool {
    let written = &text[candidate.span.clone()];
    if written.len() < 5
        && !written.contains(char::is_lowercase)
        && text.contains(&format!(" ({written}s)"))
    {
        return true;
    }
    let Some(before) = text[..candidate.span.start]
        .strip_suffix(" (")
        .filter(|_| written.bytes().all(|b| b.is_ascii_alphabetic()))
    else {
        return false;
    };
    let words = before.rsplit([' ', '-']);
    let is_chemical = words.clone().next().is_some_and(|last| {
        ["ide", "ate", "net", "ite", "ene"].iter().any(|ending| last.ends_with(ending))
    });
    let are_initials = |letters: Vec<u8>| {
        let mut initials = words.clone().map(|word| word.bytes().next());
        letters.len() > 1
            && letters.iter().rev().all(|letter| {
                initials.next().flatten().is_some_and(|first| first.eq_ignore_ascii_case(letter))
            })
    };
    !is_chemical
        && (are_initials(written.bytes().filter(u8::is_ascii_uppercase).collect())
            || written.len() > 2 && are_initials(written.into()))
}

impl Finder<'_> {
    /// Reads the material name at `start`. Returns `Some(None)` for a phrase that only seems to
    /// name a material, such as "gold standard".
    fn name_at(&self, start: usize) -> Option<Option<Candidate>> {
        let (length, standing) = self.thesaurus.materials.starting(&self.text[start..])?;
        let (before, written, after) =
            (&self.text[..start], &self.text[start..start + length], &self.text[start + length..]);
        if splits_word(self.text, start + length)
            || after.starts_with('_')
            || !written.contains(char::is_lowercase) && formula::is_formula(written)
        {
            return None;
        }
        let substance = Substance::read(written, self.thesaurus);
        let last = before
            .strip_suffix(' ')
            .and_then(|before| before.rsplit(' ').next())
            .unwrap_or_default();
        let names_compound = match substance.is_element() {
            true => self.goes_on_as_compound(after),
            false => written.contains(' ') && self.names_element(last),
        };
        let is_other = standing == Standing::Never
            || names_compound
            || self.thesaurus.materials.ends_false_name(before, written);
        Some((!is_other).then(|| Candidate {
            span: start..start + length,
            code: Code::Substance(substance),
            is_sure: standing == Standing::Sure,
        }))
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
        after.trim_start().starts_with("(II")
            || ENDINGS.iter().any(|ending| next.ends_with(ending))
                && !self.thesaurus.materials.is_plain_word(&next)
    }

    fn names_element(&self, word: &str) -> bool {
        let entry = self.thesaurus.materials.entry(word).filter(|_| word.len() > 2);
        entry.is_some_and(|entry| elements::symbol(&entry.code).is_some())
    }

    fn formula_at(&self, start: usize) -> Option<Candidate> {
        let rest = &self.text[start..];
        let first = rest.chars().next()?;
        let prefix = rest
            .char_indices()
            .take(5)
            .find(|&(_, sign)| is_dash(sign))
            .filter(|&(end, _)| is_prefix(&rest[..end]));
        let body = prefix.map_or(0, |(end, dash)| end + dash.len_utf8());
        if prefix.is_none() && first.is_lowercase()
            || self.text[..start].ends_with(['_', '^', '.', '\\'])
        {
            return None;
        }
        let end = body + formula_length(&rest[body..])?;
        let written = &rest[..end];
        // The subscripts of T_c and V_Cl are labels, not amounts.
        let mut lowered = written.split('_').skip(1).map(|after| after.trim_start_matches('('));
        if lowered
            .any(|after| after.starts_with(|c: char| c.is_alphabetic() && !"xyzδ".contains(c)))
        {
            return None;
        }
        let substance =
            Substance::of_formula(&formula::flattened(written)).filter(|substance| {
                substance.count.is_none() || self.text[..start].ends_with(['·', '⋅'])
            })?;
        let is_sure = self.standing(&substance, written, start)? == Standing::Sure;
        // "p-Pb" is a collision of protons with lead, not p-type lead.
        let is_collision = substance.is_element()
            && ["p", "n", "π", "h", "i"].contains(&&*substance.prefix)
            && !["Si", "Ge"].contains(&&*substance.core);
        let prefix = if is_collision { String::new() } else { substance.prefix.clone() };
        let code = Code::Substance(
            Substance { face: String::new(), prefix, ..substance }.preferred(self.thesaurus),
        );
        Some(Candidate { span: start..start + end, code, is_sure })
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

    /// Whether the candidate is a material in its context, and not a unit after its number, a
    /// person's name, an abundance ratio or part of a longer name.
    fn stands_alone(&self, candidate: &Candidate) -> bool {
        let (before, after) =
            (&self.text[..candidate.span.start], &self.text[candidate.span.end..]);
        let is_symbol = candidate.span.len() < 3;
        let follows_number =
            before.strip_suffix(' ').unwrap_or(before).ends_with(|c: char| c.is_ascii_digit());
        let is_ratio = before.ends_with('[') && after.starts_with('/')
            || before.ends_with('/') && after.starts_with(']');
        // The candidate may be a bracketed group in a formula that could not be parsed whole.
        let is_fragment = before
            .strip_suffix(['(', '['])
            .is_some_and(|before| before.ends_with(char::is_numeric))
            && candidate.span.len() > 2;
        let is_cited = [" et al", " & ", "'s", "’s"].iter().any(|mark| after.starts_with(mark));
        let is_variable = after.trim_start().starts_with(['=', '<', '>', '≈', '≥', '≤', '∼', '~']);
        !(is_ratio
            || is_fragment
            || after.starts_with("-like")
            || is_symbol && (follows_number && !candidate.is_sure || is_cited || is_variable))
    }
}

/// Returns the length of the run of formula characters at the start of `text`, if the run ends at a
/// word boundary.
fn formula_length(text: &str) -> Option<usize> {
    let (mut depth, mut end) = (0, 0);
    for (at, sign) in text.char_indices().take_while(|&(at, _)| at < MAX_LENGTH) {
        let (before, after) = (&text[..at], &text[at + sign.len_utf8()..]);
        let is_variable = |text: &str| {
            text.strip_prefix(['x', 'y', 'z', 'δ'])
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

/// Returns the offset of the opening bracket that the last character of `text` closes.
fn last_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.rfind(|sign| {
        depth += i32::from(sign == ')') - i32::from(sign == '(');
        depth == 0
    })
}

fn is_plausible(substance: &Substance, symbols: &[&str], has_subscript: bool) -> bool {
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
    if symbols.len() < 2
        || amounts.iter().any(is_odd)
        || symbols.iter().any(|symbol| INERT.contains(symbol))
    {
        return false;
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
