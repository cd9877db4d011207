//! Parses one factor of a compound unit.
//!
//! ```text
//! factor = ["square" | "cubic"] (atom [label] | atom atom | "(" unit ")") [power] [label]
//! ```

use super::compound::{MAX_FACTORS, WrittenUnit};
use super::power::Power;
use super::{Atom, Doubt, Units};
use crate::text::{from_subscript, is_dash};

const POWER_WORDS: [(&str, i8); 5] =
    [("square ", 2), ("sq. ", 2), ("sq ", 2), ("cubic ", 3), ("inverse ", -1)];

pub(super) struct Factor {
    pub(in crate::thesaurus) end: usize,
    /// Each sense is one atom, or several that were run together or bracketed.
    pub(in crate::thesaurus) senses: Vec<Vec<(Atom, i8)>>,
    pub(super) has_power: bool,
    pub(super) is_run_together: bool,
}

impl Factor {
    /// The parts of its likeliest sense.
    pub(super) fn parts(&self) -> &[(Atom, i8)] {
        self.senses.first().map_or(&[], Vec::as_slice)
    }

    /// Whether any of its senses needs a cue.
    pub(super) fn may_be_doubtful(&self) -> bool {
        self.senses.iter().flatten().any(|(atom, _)| atom.doubt != Doubt::None)
    }

    pub(super) fn is_doubtful(&self) -> bool {
        self.parts().iter().any(|(atom, _)| atom.doubt == Doubt::Always)
    }
}

pub(super) fn word_length(text: &str) -> usize {
    let signs = text.char_indices().take(40);
    let letters = signs.take_while(|&(_, sign)| sign.is_alphabetic() || sign == '√');
    letters.last().map_or(0, |(offset, sign)| offset + sign.len_utf8())
}

/// Whether a unit can end at `end` of `text`. Anything may touch a per cent sign, as in "95%CI".
pub(super) fn ends_atom(text: &str, end: usize) -> bool {
    let continues = |c: char| c.is_alphabetic() || c == '_' || from_subscript(c).is_some();
    !text[end..].starts_with(continues) || text[..end].ends_with('%')
}

fn ends_in_negative_power(text: &str) -> bool {
    text.strip_suffix(char::is_numeric)
        .is_some_and(|rest| rest.ends_with(|c| is_dash(c) || c == '⁻'))
}

impl Units {
    /// Parses the factor at `start`. Only a factor that follows another may be in brackets, and
    /// only if `may_nest`.
    pub(super) fn factor_at(&self, text: &str, start: usize, may_nest: bool) -> Option<Factor> {
        let is_first = start == 0;
        let word = POWER_WORDS.iter().find(|(word, _)| text[start..].starts_with(word));
        let after_word = word.and_then(|&(word, power)| {
            let mut factor = self.raised_at(text, start + word.len(), may_nest, is_first)?;
            if !factor.has_power {
                raise(&mut factor.senses, false, power);
            }
            Some(Factor { has_power: true, ..factor })
        });
        after_word.or_else(|| self.raised_at(text, start, may_nest, is_first))
    }

    fn raised_at(
        &self,
        text: &str,
        start: usize,
        may_nest: bool,
        is_first: bool,
    ) -> Option<Factor> {
        let rest = &text[start..];
        let (mut is_run_together, mut is_bracketed) = (false, false);
        let (mut length, mut senses) = match self.labelled_atoms(rest, is_first) {
            Some((length, atoms)) => {
                (length, atoms.into_iter().map(|atom| vec![(atom, 1)]).collect())
            }
            None if rest.starts_with('(') && may_nest && start > 0 => {
                let inner = self.product(&rest[1..], false)?;
                let (length, parts) = self.bracketed(&rest[1..], inner)?;
                is_bracketed = true;
                (length + 2, vec![parts])
            }
            None => {
                is_run_together = true;
                let (length, atoms) = self.run_together(rest, is_first)?;
                (length, vec![atoms.map(|atom| (atom, 1)).into()])
            }
        };
        let last = senses.first().and_then(|parts: &Vec<(Atom, i8)>| parts.last());
        let last = last.map(|&(atom, _)| atom)?;
        let is_length = senses
            .iter()
            .filter_map(|parts| parts.last())
            .any(|(atom, _)| self.is_length(atom) && atom.doubt <= last.doubt);
        // After a per cent sign, a dash starts the next value.
        let written_power = match rest[..length].ends_with('%') && !rest[length..].starts_with('⁻')
        {
            true => Power::None,
            false => self.power(&rest[length..], is_length),
        };
        let (power_length, power) = match written_power {
            Power::Whole(length, power) => (length, power),
            // A digit may touch the signs of "12°30′15″".
            Power::None
                if rest[length..].starts_with(|c: char| c.is_ascii_digit())
                    && !rest[..length].ends_with(['°', '′']) =>
            {
                return None;
            }
            // An area or a volume that is listed as "1.73 m-2" or "Nm-3" divides as a whole.
            Power::None
                if self.length_power(&last) > 1 && ends_in_negative_power(&rest[..length]) =>
            {
                (0, -1)
            }
            Power::None => (0, 1),
            Power::Unreadable(length) => {
                senses.clear();
                (length, 0)
            }
        };
        // A word is far likelier than a product such as "Cl2".
        if is_run_together && power > 1 && !is_length && is_first {
            return None;
        }
        length += power_length;
        if power != 1 && !is_first {
            length += self.label_after_power(&rest[length..], last);
        }
        raise(&mut senses, is_bracketed, power);
        Some(Factor { end: start + length, senses, has_power: power != 1, is_run_together })
    }

    /// Finds the atom at the start of `text`. Some compounds are listed as one unit, but the power
    /// in "m/s2" or "Ω cm2" belongs to the last part alone, so there only the first part is taken.
    pub(super) fn atoms_before_power(&self, text: &str) -> Option<(usize, Vec<Atom>)> {
        let (length, atoms) = self.atoms(text, |end| ends_atom(text, end))?;
        let is_joint = |sign: char| sign == '/' || sign == ' ' || sign == '·' || is_dash(sign);
        let shorter = || {
            let (joint, sign) = text[..length].char_indices().rfind(|&(_, sign)| is_joint(sign))?;
            let last = &text[joint + sign.len_utf8()..length];
            let is_product = !atoms[0].is_name && self.definitions[atoms[0].unit].offset.is_none();
            let is_unit = self.atoms(last, |end| end == last.len()).is_some()
                || self.run_together(last, false).is_some();
            let is_raised = matches!(self.power(&text[length..], true), Power::Whole(..));
            (is_product && is_raised && is_unit).then(|| self.atoms(text, |end| end == joint))?
        };
        shorter().or(Some((length, atoms)))
    }

    /// Parses the rest of a bracketed unit. Inside brackets a space always joins factors, as in
    /// `W/(m K)`.
    fn bracketed(&self, text: &str, first: WrittenUnit) -> Option<(usize, Vec<(Atom, i8)>)> {
        let mut parts = first.senses.into_iter().next()?.parts;
        let mut at = first.length;
        while !text[at..].starts_with(')') && parts.len() < MAX_FACTORS {
            text[at..].strip_prefix([' ', '.', '-'])?;
            let factor = self.factor_at(text, at + 1, false)?;
            parts.extend(factor.senses.into_iter().next()?);
            at = factor.end;
        }
        text[at..].starts_with(')').then_some((at, parts))
    }

    /// Parses two symbols with nothing between them, such as the "Vs" of cm2/Vs or the "Wm" of
    /// Wm-2.
    fn run_together(&self, text: &str, is_first: bool) -> Option<(usize, [Atom; 2])> {
        let length = word_length(text);
        let symbol = |part: &str| {
            let (_, atoms) = self.atoms(part, |end| end == part.len())?;
            let is_symbol = |atom: &Atom| {
                !atom.is_name
                    && (atom.prefix.is_none() || atom.doubt == Doubt::None)
                    && !self.definitions[atom.unit].never_run_together
            };
            atoms.into_iter().find(is_symbol)
        };
        // The pair is a unit only with a power or a divisor, and most short words have neither.
        let is_word = matches!(
            text.as_bytes()[length..],
            [b' ', b'a'..=b'z', b'a'..=b'z', b'a'..=b'z', b'a'..=b'z', ..]
        ) && is_first;
        if length > 7 || is_word || !ends_atom(text, length) {
            return None;
        }
        text[..length].char_indices().skip(1).find_map(|(split, _)| {
            let (first, second) = (&text[..split], &text[split..length]);
            // Two capitals are an acronym, unless the second is the kelvin.
            let is_acronym =
                second != "K" && length == 2 && !text[..length].contains(char::is_lowercase);
            let first = symbol(first).filter(|_| !is_acronym)?;
            Some((length, [first, symbol(second).filter(|atom| atom.doubt != Doubt::Always)?]))
        })
    }
}

/// Raises the last part of each sense to `power`, or every part if they are bracketed.
fn raise(senses: &mut [Vec<(Atom, i8)>], is_bracketed: bool, power: i8) {
    for parts in senses {
        let first = if is_bracketed { 0 } else { parts.len() - 1 };
        for (_, exponent) in &mut parts[first..] {
            *exponent = exponent.saturating_mul(power);
        }
    }
}
