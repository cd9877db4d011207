//! Parses a unit as written, including compound units.
//!
//! ```text
//! unit    = ["/" | "per"] factor (joint factor)*
//! factor  = ["square" | "cubic"] atom+ [power] | "(" unit ")" [power]
//! joint   = "/" | "per" | "·" | "*" | "." | "-" | " " | nothing, after a power
//! ```
//!
//! A space, dot or hyphen joins two factors only where a power or a slash shows that the compound
//! continues: "km s-1" is one unit, but "800 nm fs pulses" is not.

use super::power::Power;
use super::unit::Unit;
use super::units::{Atom, Dimension, Doubt, Units};
use crate::text::from_subscript;

const MAX_FACTORS: usize = 8;
const JOINTS: [&str; 14] =
    [" / ", "/ ", " /", "/", " per ", " · ", "· ", " ·", "·", "*", ".", ",", "-", " "];
const POWER_WORDS: [(&str, i8); 5] =
    [("square ", 2), ("sq. ", 2), ("sq ", 2), ("cubic ", 3), ("inverse ", -1)];

/// A unit found in a text.
#[derive(Clone, Debug)]
pub(crate) struct WrittenUnit {
    pub(crate) length: usize,
    /// The units that it can mean, likeliest first. Empty for a compound with an unknown part.
    pub(crate) senses: Vec<Unit>,
}

struct Factor {
    end: usize,
    /// Each sense is one atom, or several that were run together or bracketed.
    senses: Vec<Vec<(Atom, i8)>>,
    has_power: bool,
    is_run_together: bool,
}

impl Factor {
    /// Whether this factor may belong to the unit before it. The N₂ of "1 bar N2" and the bracket
    /// of "5 metres per second (m/s)" do not.
    fn could_multiply(&self, written: &str) -> bool {
        let mut parts = self.senses.iter().take(1).flatten();
        parts.all(|(atom, power)| match (self.has_power, atom.doubt) {
            (true, doubt) => *power < 0 || doubt != Doubt::Always,
            (false, Doubt::Always) => false,
            (false, _) => !atom.is_name && !written.starts_with('('),
        })
    }
}

fn word_length(text: &str) -> usize {
    let signs = text.char_indices().take(40);
    let letters = signs.take_while(|&(_, sign)| sign.is_alphabetic() || sign == '√');
    letters.last().map_or(0, |(offset, sign)| offset + sign.len_utf8())
}

pub(super) fn ends_atom(after: &str) -> bool {
    !after.starts_with(|c: char| c.is_alphabetic() || c == '_' || from_subscript(c).is_some())
}

impl Units {
    /// Parses the unit at the start of `text`.
    pub(crate) fn read(&self, text: &str) -> Option<WrittenUnit> {
        let Some(written) = self.product(text, true) else {
            return self.density(text);
        };
        Some(match self.unmeasured_product(text).filter(|&end| end >= written.length) {
            Some(length) => WrittenUnit { length, senses: Vec::new() },
            None => written,
        })
    }

    /// Parses a number density that names what is counted, such as "atoms/cm³" or "electrons cm⁻³".
    fn density(&self, text: &str) -> Option<WrittenUnit> {
        let (length, ()) = self.counted.starting(text)?;
        let start = length + usize::from(text[length..].starts_with(' '));
        let mut written = self.product(&text[start..], true)?;
        written.length += start;
        (written.senses.first()?.power() == Some(-3)).then_some(written)
    }

    /// If `text` starts with a product that the thesaurus lists as measuring no quantity, such as
    /// "N m", returns where it ends.
    fn unmeasured_product(&self, text: &str) -> Option<usize> {
        let plain = |start| {
            let factor = self.factor_at(text, start, false).filter(|factor| !factor.has_power)?;
            Some((factor.end, factor.senses.first()?.first()?.0))
        };
        let (end, first) = plain(0)?;
        let joint = [" · ", "· ", " ·", "·", " ", "-"]
            .into_iter()
            .find(|joint| text[end..].starts_with(joint))?;
        let (end, second) = plain(end + joint.len())?;
        (second.doubt != Doubt::Always && self.products.contains(&[first.unit, second.unit]))
            .then_some(end)
    }

    /// Returns the units that `text` can mean. The list is empty unless all of `text` is one unit.
    pub(crate) fn parse(&self, text: &str) -> Vec<Unit> {
        let whole = self.read(text).filter(|unit| unit.length == text.len());
        whole.map(|unit| unit.senses).unwrap_or_default()
    }

    /// Like `read`, but for text that is written entirely in capitals.
    pub(crate) fn read_capitals(&self, text: &str) -> Option<WrittenUnit> {
        let length = word_length(text);
        let senses = self.parse(self.in_capitals.get(&text[..length])?);
        (!text[length..].starts_with('/')).then_some(WrittenUnit { length, senses })
    }

    fn product(&self, text: &str, may_nest: bool) -> Option<WrittenUnit> {
        let leading = ["/", "per "].into_iter().find(|joint| text.starts_with(joint));
        let leading = leading.filter(|_| self.atoms(text, |end| ends_atom(&text[end..])).is_none());
        let first = self.factor_at(text, leading.map_or(0, str::len), may_nest)?;
        let mut below_line = leading.is_some();
        let mut at = first.end;
        let mut is_certain = !first.is_run_together || first.has_power;
        // `factors` holds all the factors so far. `sure` holds the end offset and the count of
        // those that certainly belong to the unit.
        let mut factors = vec![(first, below_line)];
        let mut sure = is_certain.then_some((at, 1));
        let unreadable = |length| Some(WrittenUnit { length, senses: Vec::new() });
        while factors.len() < MAX_FACTORS {
            let rest = &text[at..];
            let follows_power = factors.last().is_some_and(|(last, _)| last.has_power);
            let no_joint = (follows_power && rest.starts_with(char::is_alphabetic)).then_some("");
            let Some(joint) = JOINTS.into_iter().find(|joint| rest.starts_with(joint)).or(no_joint)
            else {
                break;
            };
            let divides = joint.contains(['/', 'p']);
            let start = at + joint.len();
            // "mJ/pulse" is an energy, but "mJ/pulse/cm²" is not.
            let counted = self.counted.starting(&text[start..]);
            if counted.is_some_and(|(length, ())| !text[start + length..].starts_with('/')) {
                break;
            }
            if joint == " "
                && let Some(end) = self.past_substance(text, start)
            {
                return unreadable(end);
            }
            let Some(factor) = self.factor_at(text, start, may_nest) else {
                let unknown = start + word_length(&text[start..]);
                let has_power = matches!(self.power(&text[unknown..], false), Power::Whole(_, ..0));
                let is_part = joint == "/"
                    || has_power && joint == " " && !text[unknown..].starts_with([' ', '-']);
                if unknown > start && is_part && (is_certain || factors.len() == 1) {
                    return unreadable(unknown);
                }
                break;
            };
            if !divides
                && !factor.could_multiply(&text[start..factor.end])
                && !text[factor.end..].starts_with('/')
            {
                break;
            }
            is_certain = divides
                || factor.has_power
                || joint.contains(['·', '*'])
                || below_line && is_certain && !factor.is_run_together;
            below_line |= divides;
            at = factor.end;
            factors.push((factor, below_line));
            if is_certain {
                sure = Some((at, factors.len()));
            }
        }
        let (length, count) = sure?;
        let senses = self.combine(&factors[..count]);
        Some(WrittenUnit { length, senses })
    }

    /// Skips a chemical formula that interrupts a compound unit, and the factor after it. If text
    /// such as "CO₂ m⁻²" is at `start`, returns where it ends.
    fn past_substance(&self, text: &str, start: usize) -> Option<usize> {
        let rest = Some(&text[start..]).filter(|rest| rest.starts_with(char::is_uppercase))?;
        let length = rest.bytes().take(12).position(|byte| byte == b' ')?;
        let is_formula = rest[..length].chars().all(char::is_alphanumeric)
            && self.factor_at(text, start, false).is_none_or(|unit| unit.end < start + length);
        let next = self.factor_at(text, start + length + 1, false).filter(|_| is_formula)?;
        (next.senses.first()?.last()?.1 < 0).then_some(next.end)
    }

    /// Builds one unit for each sense of the first factor, using the likeliest sense of every other
    /// factor.
    fn combine(&self, factors: &[(Factor, bool)]) -> Vec<Unit> {
        let signed = |parts: &[(Atom, i8)], below_line: bool| -> Vec<_> {
            let flip = |power: i8| if below_line { -power.abs() } else { power };
            parts.iter().map(|&(atom, power)| (atom, flip(power))).collect()
        };
        let Some(((first, below_line), others)) = factors.split_first() else {
            return Vec::new();
        };
        let unit_for = |sense: &Vec<(Atom, i8)>| {
            let mut parts = signed(sense, *below_line);
            for (factor, below_line) in others {
                parts.extend(signed(factor.senses.first()?, *below_line));
            }
            let mut dimension = Dimension::NONE;
            for (atom, power) in &parts {
                dimension = dimension.times(self.definitions[atom.unit].dimension, *power);
            }
            let is_level = |(atom, _): &(Atom, i8)| self.definitions[atom.unit].decibels;
            let doubt = match parts[..] {
                [(atom, 1)] => atom.doubt,
                _ if parts.iter().any(is_level) || self.is_coincidence(&parts) => return None,
                // "1/L" is a formula, but "5/cm³" a density.
                [(atom, _), ..] if *below_line && !self.is_length(&atom) => return None,
                [(atom, _)] if atom.doubt == Doubt::Always || *below_line => atom.doubt,
                _ => Doubt::None,
            };
            Some(Unit { parts, dimension, doubt })
        };
        // A compound is accepted without a cue word, so only the least doubtful senses of its first
        // factor are used.
        let doubt = |sense: &Vec<(Atom, i8)>| sense[0].0.doubt;
        let plainest = first.senses.iter().map(doubt).min();
        let senses = first.senses.iter();
        senses
            .filter(|sense| others.is_empty() || Some(doubt(sense)) == plainest)
            .filter_map(unit_for)
            .collect()
    }

    fn factor_at(&self, text: &str, start: usize, may_nest: bool) -> Option<Factor> {
        let word = POWER_WORDS.iter().find(|(word, _)| text[start..].starts_with(word));
        let start = start + word.map_or(0, |(word, _)| word.len());
        let rest = &text[start..];
        let mut is_run_together = false;
        let mut is_bracketed = false;
        let (length, mut senses) = match self.atoms(rest, |end| ends_atom(&rest[end..])) {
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
                let (length, atoms) = self.run_together(rest)?;
                (length, vec![atoms.map(|atom| (atom, 1)).into()])
            }
        };
        let last = senses.first().and_then(|parts: &Vec<(Atom, i8)>| parts.last());
        let is_length = last.is_some_and(|(atom, _)| self.is_length(atom));
        let (power_length, power) = match self.power(&rest[length..], is_length) {
            Power::Whole(length, power) => (length, power),
            Power::None if rest[length..].starts_with(|c: char| c.is_ascii_digit()) => return None,
            Power::None => (0, word.map_or(1, |&(_, power)| power)),
            Power::Unreadable(length) => {
                senses.clear();
                (length, 0)
            }
        };
        for parts in &mut senses {
            let raised = if is_bracketed { 0 } else { parts.len() - 1 };
            parts[raised..]
                .iter_mut()
                .for_each(|(_, exponent)| *exponent = exponent.saturating_mul(power));
        }
        Some(Factor {
            end: start + length + power_length,
            senses,
            has_power: power != 1,
            is_run_together,
        })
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
    fn run_together(&self, text: &str) -> Option<(usize, [Atom; 2])> {
        let length = word_length(text);
        let symbol = |part: &str| {
            let (_, atoms) = self.atoms(part, |end| end == part.len())?;
            let is_symbol =
                |atom: &Atom| !atom.is_name && (atom.prefix.is_none() || atom.doubt == Doubt::None);
            atoms.into_iter().find(is_symbol)
        };
        if length > 6 || !ends_atom(&text[length..]) {
            return None;
        }
        text[..length].char_indices().skip(1).find_map(|(split, _)| {
            Some((length, [symbol(&text[..split])?, symbol(&text[split..length])?]))
        })
    }
}
