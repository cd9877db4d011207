//! Parses a unit as written, including compound units.
//!
//! ```text
//! unit  = [counted] ["/" | "per"] factor (joint factor)*
//! joint = "/" | "per" | "·" | "*" | "." | "-" | " " | nothing, after a power
//! ```
//!
//! A space, dot or hyphen joins two factors only where a power or a slash shows that the compound
//! continues: "km s-1" is one unit, but "800 nm fs pulses" is not. A compound is read whole or not
//! at all.

use super::dimension::Dimension;
use super::factor::{Factor, ends_atom, word_length};
use super::labels::formula_length;
use super::power::Power;
use super::unit::Unit;
use super::{Atom, Doubt, Units};

pub(super) const MAX_FACTORS: usize = 8;
const JOINTS: [&str; 19] = [
    " / ", "/ ", " /", "/", " per ", " · ", "· ", " ·", "·", " • ", "•", "∗", "*", ".", ",", "-",
    " × ", " x ", " ",
];

/// A unit found in a text.
#[derive(Clone, Debug)]
pub(crate) struct WrittenUnit {
    pub(crate) length: usize,
    /// The units that it can mean, likeliest first. Empty for a compound with an unknown part.
    pub(crate) senses: Vec<Unit>,
}

/// Whether `text` starts with something like "Pt/C" or "N2/5% H2", which only looks like a unit.
fn is_mixture(text: &str) -> bool {
    let rest = formula_length(text).and_then(|length| text[length..].strip_prefix('/'));
    rest.is_some_and(|rest| formula_length(rest).is_some() || rest.starts_with(char::is_numeric))
}

impl Factor {
    /// Whether this factor, the first `length` bytes of `text`, may multiply the unit before it. The N₂ of
    /// "1 bar N2" and the bracket of "5 metres per second (m/s)" do not.
    fn could_multiply(&self, text: &str, length: usize, below_line: bool) -> bool {
        let (written, after) = text.split_at(length);
        // "T2" and "H-2" are a stage and a gas, unless the compound has already begun to divide.
        let is_name = !below_line
            && matches!(
                written.as_bytes(),
                [b'A'..=b'Z', b'2'] | [b'H' | b'N' | b'F' | b'C', b'-', b'2']
            );
        !is_name
            && !is_mixture(text)
            && self.parts().iter().all(|(atom, power)| match (self.has_power, atom.doubt) {
                (true, doubt) => *power < 0 || doubt != Doubt::Always,
                (false, Doubt::Always) => false,
                (false, _) => after.starts_with('/') || !atom.is_name && !written.starts_with('('),
            })
    }
}

impl Units {
    /// Parses the unit at the start of `text`.
    pub(crate) fn read(&self, text: &str) -> Option<WrittenUnit> {
        let Some(written) = self.product(text, true) else {
            return self.density(text);
        };
        let first = written.senses.first().and_then(Unit::single);
        let product =
            first.and_then(|first| self.listed_pair(text, written.length, first, &self.products));
        Some(match product {
            Some(length) => WrittenUnit { length, senses: Vec::new() },
            None => written,
        })
    }

    /// Parses a density that names what is counted, such as "atoms/cm³" or "ions cm⁻²".
    fn density(&self, text: &str) -> Option<WrittenUnit> {
        let (length, ()) = self.counted.starting(text)?;
        let start = length + usize::from(text[length..].starts_with(' '));
        let mut written = self.product(&text[start..], true)?;
        written.length += start;
        let &[(atom, power @ ..0), ..] = &written.senses.first()?.parts[..] else { return None };
        matches!(self.length_power(&atom).saturating_mul(power), -3 | -2).then_some(written)
    }

    /// If the unit `first`, which ends at `end`, and the unit beside it are among `pairs`, returns
    /// where the second ends.
    fn listed_pair(
        &self,
        text: &str,
        end: usize,
        first: Atom,
        pairs: &[[usize; 2]],
    ) -> Option<usize> {
        let rest = text[end..].strip_prefix([' ', '-', '.'])?;
        pairs.iter().any(|[unit, _]| *unit == first.unit).then_some(())?;
        let (length, atoms) = self.atoms_before_power(rest)?;
        let is_pair = atoms[0].doubt != Doubt::Always
            && pairs.contains(&[first.unit, atoms[0].unit])
            && matches!(self.power(&rest[length..], false), Power::None);
        is_pair.then_some(end + 1 + length)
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

    pub(super) fn product(&self, text: &str, may_nest: bool) -> Option<WrittenUnit> {
        let leading = ["/", "per "].into_iter().find(|joint| text.starts_with(joint));
        let leading = leading.filter(|_| self.atoms(text, |end| ends_atom(text, end)).is_none());
        let first = self.factor_at(text, leading.map_or(0, str::len), may_nest)?;
        if self.only_divides(&first) {
            return None;
        }
        let mut below_line = leading.is_some();
        let mut at = first.end;
        let mut is_certain = !first.is_run_together || first.has_power;
        let unreadable = |length| Some(WrittenUnit { length, senses: Vec::new() });
        if self.is_ratio_of_letters(text, &first) {
            return unreadable(3);
        }
        // `factors` holds all the factors so far. `sure` holds the end offset and the count of
        // those that certainly belong to the unit.
        let mut factors = vec![(first, below_line)];
        let mut sure = is_certain.then_some((at, 1));
        while factors.len() < MAX_FACTORS {
            let rest = &text[at..];
            let follows_power = factors.last().is_some_and(|(last, _)| last.has_power);
            let runs_on = follows_power && rest.starts_with(char::is_alphabetic)
                || below_line && rest.starts_with('°');
            let no_joint = runs_on.then_some("");
            let Some(joint) = JOINTS.into_iter().find(|joint| rest.starts_with(joint)).or(no_joint)
            else {
                break;
            };
            let divides = joint.contains(['/', 'p']);
            let start = at + joint.len();
            // "mJ/pulse" is an energy, but "mJ/pulse/cm²" is not.
            if let Some((length, ())) = self.counted.starting(&text[start..]) {
                match self.past_counted(text, start + length, divides) {
                    Some(end) => at = end,
                    None => break,
                }
                continue;
            }
            if joint == " " && is_certain && self.is_numbered_name(&text[..at], &text[start..]) {
                break;
            }
            let Some(factor) = self.factor_at(text, start, may_nest) else {
                match self.unknown_part(text, start, joint) {
                    Some((end, has_power)) if is_certain || has_power || factors.len() == 1 => {
                        return unreadable(end);
                    }
                    _ => break,
                }
            };
            let is_product_sign = joint.contains(['·', '•', '∗', '*']);
            let is_joined = match joint {
                // "per" is English too, so it needs a divisor that is beyond doubt or spelled out.
                " per " => {
                    !factor.is_doubtful() || factor.parts().iter().any(|(atom, _)| atom.is_name)
                }
                _ if divides || is_product_sign && !joint.contains(' ') => true,
                " " if below_line && self.is_period(&factor, &text[start..]) => true,
                _ => factor.could_multiply(&text[start..], factor.end - start, below_line),
            };
            // The area of "mL/min × 1.73 m²" is below the line, but not the time of "mg/kg × 24 h".
            let is_area = |(atom, _): &(Atom, i8)| self.length_power(atom) == 2;
            let is_below = divides || below_line && factor.parts().iter().all(is_area);
            if !is_joined || !self.may_follow(&factors[0].0, &factor, is_below) {
                break;
            }
            let is_pair = || match (&factors[..], factors[0].0.parts()) {
                ([_], &[(first, 1)]) => {
                    self.listed_pair(text, at, first, &self.pairs) == Some(factor.end)
                }
                _ => false,
            };
            is_certain = divides
                || factor.has_power
                || is_product_sign
                || below_line && is_certain && !factor.is_run_together && joint != ","
                || is_pair();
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

    /// Whether `text`, after the unit `before`, starts with a name such as IL-1, THP-1 or type-1, whose
    /// number is no power. A word in lower case may be a divisor, but not of a unit in words.
    fn is_numbered_name(&self, before: &str, text: &str) -> bool {
        let (word, after) = text.split_at(word_length(text));
        if word.len() < 2 || !matches!(after.as_bytes(), [b'-', b'1'..=b'4', ..]) {
            return false;
        }
        let is_unit =
            self.atoms(word, |end| end == word.len()).is_some_and(|(_, atoms)| !atoms[0].is_rare);
        let follows_word = before.len() > 4 && before.bytes().all(|byte| byte.is_ascii_lowercase());
        let is_capitalised = word.starts_with(char::is_uppercase);
        let is_acronym = !word.contains(char::is_lowercase);
        !is_unit
            && (is_acronym
                || (is_capitalised || follows_word) && self.factor_at(text, 0, false).is_none())
    }

    fn only_divides(&self, factor: &Factor) -> bool {
        factor.parts().iter().any(|(atom, _)| self.definitions[atom.unit].only_divides)
    }

    /// Whether `factor`, at the start of `text`, is the "day" of "mg/kg day". In "mg/kg days 1 to 5"
    /// and "mg/kg week 4" it counts something.
    fn is_period(&self, factor: &Factor, text: &str) -> bool {
        let (written, after) = text.split_at(word_length(text));
        matches!(factor.parts(), [(atom, 1)] if self.is_time(atom) && atom.doubt != Doubt::Always)
            && !written.ends_with('s')
            && !after.trim_start_matches([' ', '-']).starts_with(char::is_numeric)
            && !after.starts_with('-')
    }

    /// Whether the thesaurus lets `factor` stand in a compound that starts with `first`.
    fn may_follow(&self, first: &Factor, factor: &Factor, divides: bool) -> bool {
        let definition = |(atom, _): &(Atom, i8)| &self.definitions[atom.unit];
        let is_alone = |factor: &Factor| {
            !factor.senses.is_empty()
                && factor.senses.iter().flatten().all(|part| definition(part).alone)
        };
        let is_of_substance = first
            .parts()
            .first()
            .and_then(|part| Dimension::NONE.times(definition(part).dimension, part.1))
            .is_some_and(|dimension| self.of_substance.contains(&dimension));
        let is_divisor =
            divides || factor.has_power && factor.parts().iter().all(|part| part.1 < 0);
        !is_alone(first)
            && !is_alone(factor)
            && (!self.only_divides(factor) || is_divisor && is_of_substance)
    }

    /// Whether `text` starts with two capitals that are more likely a ratio of other things, such
    /// as "C/N", "S/S" or "C/T". A/W, K/T and U/L are units.
    fn is_ratio_of_letters(&self, text: &str, first: &Factor) -> bool {
        matches!(text.as_bytes(), [b'B'..=b'J' | b'L'..=b'T', b'/', b'A'..=b'Z', ..])
            && first.senses.iter().flatten().any(|(atom, _)| atom.doubt == Doubt::Always)
            && first.end == 1
            && self
                .factor_at(text, 2, false)
                .is_some_and(|next| next.end == 3 && next.may_be_doubtful())
    }

    /// If the unit goes on after a counted thing that ends at `end`, returns where it resumes, as in
    /// "mJ/pulse/cm²" and "mJ pulse⁻¹ cm⁻²".
    fn past_counted(&self, text: &str, end: usize, divides: bool) -> Option<usize> {
        match self.power(&text[end..], false) {
            Power::Whole(length, -1) => Some(end + length),
            _ => (divides && text[end..].starts_with('/')).then_some(end),
        }
    }

    /// If the unknown word at `start` is part of the compound, returns where that part ends and whether
    /// it has a power. It is after a slash, or if it or the factor after it has a negative power.
    fn unknown_part(&self, text: &str, start: usize, joint: &str) -> Option<(usize, bool)> {
        let is_word = |sign: char| sign.is_alphanumeric() && !"¹²³".contains(sign) || sign == '_';
        let rest = text[start..].char_indices().take(24).take_while(|&(_, sign)| is_word(sign));
        let end = start + rest.last().map(|(offset, sign)| offset + sign.len_utf8())?;
        text[start..].starts_with(char::is_alphabetic).then_some(())?;
        let may_be_power = !text[end..].starts_with([' ', '-'])
            || text[start..end].len() <= 4 && text[end..].starts_with("-1");
        match self.power(&text[end..], false) {
            Power::Whole(length, ..0) if may_be_power && joint != "," && joint != "." => {
                return Some((end + length, true));
            }
            _ if joint == "/" => return Some((end, false)),
            _ => {}
        }
        // A name can interrupt a compound, as in "mg GAE g⁻¹".
        let is_name = joint == " " && text[start..].starts_with(char::is_uppercase);
        let next = text[end..].strip_prefix([' ', '/']).filter(|_| is_name)?;
        let factor = self.factor_at(next, 0, false).filter(|factor| !factor.is_doubtful())?;
        let divides = factor.parts().last()?.1 < 0
            || text[end..].starts_with('/')
                && formula_length(next).is_none()
                && !factor.is_run_together;
        divides.then_some((end + 1 + factor.end, false))
    }

    /// Builds one unit for each sense of the first factor, using the likeliest sense of every other
    /// factor.
    fn combine(&self, factors: &[(Factor, bool)]) -> Vec<Unit> {
        let signed = |parts: &[(Atom, i8)], below_line: bool| -> Vec<_> {
            let flip = |power: i8| if below_line { -power.saturating_abs() } else { power };
            parts.iter().map(|&(atom, power)| (atom, flip(power))).collect()
        };
        let Some(((first, below_line), others)) = factors.split_first() else {
            return Vec::new();
        };
        let may_combine = |sense: &&Vec<(Atom, i8)>| !self.definitions[sense[0].0.unit].alone;
        let unit_for = |sense: &Vec<(Atom, i8)>| {
            let mut parts = signed(sense, *below_line);
            for (factor, below_line) in others {
                parts.extend(signed(factor.senses.iter().find(may_combine)?, *below_line));
            }
            // "1/L" and "1/m" are formulas, but "5/cm³" is a density, and "5/mL" too.
            let is_density = |atom: &Atom| {
                let is_short = self.definitions[atom.unit].spellings[0].len() == 1;
                let is_letter = is_short && atom.prefix.is_none() && !atom.is_name;
                matches!(self.length_power(atom), 1 | 3) && (!is_letter || first.has_power)
            };
            self.unit_of(parts).filter(|unit| !below_line || is_density(&unit.parts[0].0))
        };
        // A compound is accepted without a cue word, so only the least doubtful senses of its first
        // factor are used.
        let is_compound = !others.is_empty();
        let senses = || first.senses.iter().filter(|sense| !is_compound || may_combine(sense));
        let doubt = |sense: &Vec<(Atom, i8)>| sense[0].0.doubt;
        let plainest = senses().map(doubt).min();
        senses()
            .filter(|sense| !is_compound || Some(doubt(sense)) == plainest)
            .filter_map(unit_for)
            .collect()
    }
}
