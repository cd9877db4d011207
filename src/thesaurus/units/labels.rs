//! Skips the label that says what a unit is a unit of: the Pt of "A mgPt⁻¹", the geo of
//! "mA cm_geo⁻²", the CO₂ of "kg CO₂/m³".

use super::factor::{ends_atom, word_length};
use super::power::Power;
use super::{Atom, Doubt, Units};
use crate::chemistry::formula;

const MAX_FORMULA_LENGTH: usize = 16;

struct Label {
    length: usize,
    /// Whether an underscore or brackets show that it is a label.
    is_marked: bool,
    is_formula: bool,
}

/// The length of the chemical formula that is the first word of `text`.
pub(super) fn formula_length(text: &str) -> Option<usize> {
    text.starts_with(|c: char| c.is_ascii_uppercase()).then_some(())?;
    let is_part = |sign: char| sign.is_ascii_alphanumeric() || ('₀'..='₉').contains(&sign);
    let parts = text.char_indices().take(MAX_FORMULA_LENGTH).take_while(|&(_, sign)| is_part(sign));
    let length = parts.last().map(|(offset, sign)| offset + sign.len_utf8())?;
    formula::is_formula(&formula::flattened(&text[..length])).then_some(length)
}

impl Units {
    /// Reads the label at the start of `text`, which directly follows `atom`.
    fn label(&self, text: &str, atom: Atom) -> Option<Label> {
        let opening = ["_(", "(", "_", " "].into_iter().find(|mark| text.starts_with(mark));
        let (opening, is_marked) = (opening.unwrap_or(""), opening.is_some_and(|mark| mark != " "));
        let body = &text[opening.len()..];
        let listed = |text: &str| {
            let mut length = None;
            self.labels.each_prefix(text, |end, ()| {
                length = length.max(ends_atom(text, end).then_some(end));
            });
            length
        };
        let of_substance = self.of_substance.contains(&self.definitions[atom.unit].dimension);
        let (mut length, is_formula) = match listed(body) {
            Some(length) => (length, false),
            None if !of_substance => return None,
            // The formula may itself have a label, as in "CO₂eq".
            None => {
                let shorter = || {
                    let ending = body.bytes().take(8).position(|byte| byte == b'e')?;
                    listed(&body[ending..]).and(formula_length(&body[..ending]))
                };
                (formula_length(body).or_else(shorter)?, true)
            }
        };
        if is_formula {
            let gap = usize::from(body[length..].starts_with([' ', '-']));
            length += listed(&body[length + gap..]).map_or(0, |more| gap + more);
        }
        if opening.ends_with('(') {
            body[length..].strip_prefix(')')?;
            length += 1;
        }
        Some(Label { length: opening.len() + length, is_marked, is_formula })
    }

    /// The length of the label at the start of `text`, or 0 if there is none.
    pub(super) fn label_length(&self, text: &str, atom: Atom) -> usize {
        self.label(text, atom).map_or(0, |label| label.length)
    }

    /// Whether `text` goes on with a divisor: "/m³", " per kWh", " h⁻¹" or " g cat⁻¹".
    fn starts_divisor(&self, text: &str) -> bool {
        let joint = ["/", " per ", " ", "·"].into_iter().find(|joint| text.starts_with(joint));
        let rest = &text[joint.map_or(text.len(), str::len)..];
        // The C of "Pt/C" is carbon.
        let atom = self.atoms_before_power(rest).filter(|_| formula_length(rest).is_none());
        let labelled = || self.atoms(rest, |end| self.has_attached_label(rest, end));
        atom.or_else(labelled).is_some_and(|(length, atoms)| {
            let after_label = length + self.label_length(&rest[length..], atoms[0]);
            atoms[0].doubt != Doubt::Always
                && (matches!(joint, Some("/" | " per "))
                    || !ends_atom(rest, length)
                    || self.has_negative_power(&rest[length..])
                    || self.has_negative_power(&rest[after_label..]))
        })
    }

    fn has_negative_power(&self, text: &str) -> bool {
        matches!(self.power(text, false), Power::Whole(_, ..0))
    }

    /// Whether a label could start at `end`, directly after a unit. This only limits the search.
    fn has_attached_label(&self, text: &str, end: usize) -> bool {
        let rest = &text[end..];
        rest.starts_with('_')
            || formula_length(rest).is_some()
            || self.labels.starting(rest).is_some()
            || rest.starts_with("CO")
    }

    /// Finds the atom at the start of `text`, and returns its length with that of any label.
    pub(super) fn labelled_atoms(&self, text: &str, is_first: bool) -> Option<(usize, Vec<Atom>)> {
        let mut plain = self.atoms_before_power(text);
        // A listed ratio can only start a unit: "kg/m/s" is not kg per m/s, nor "mV ms-1" mV·m/s.
        if let Some((length, atoms)) = &plain
            && !is_first
            && !self.definitions[atoms[0].unit].ratio.is_empty()
        {
            plain = self.atoms(text, |end| end < *length && ends_atom(text, end));
        }
        let is_attached = plain.is_none();
        let (length, atoms) =
            plain.or_else(|| self.atoms(text, |end| self.has_attached_label(text, end)))?;
        let label = self.label(&text[length..], atoms[0]).filter(|label| {
            let (written, after) = text[length..].split_at(label.length);
            let word = written.trim_start();
            let has_power = self.has_negative_power(after);
            // A letter that is a unit too is a label only in "mg N/L" and "mAh g S⁻¹".
            let is_unit = self.atoms(word, |end| end == word.len()).is_some_and(|(_, atoms)| {
                let is_sure = atoms.iter().all(|atom| atom.doubt != Doubt::Always);
                label.is_formula && (is_sure || is_first && has_power)
            });
            // No unit starts with "mg HO-1": that is a mass of HO-1.
            let may_be_raised = !is_first || is_attached || label.is_marked;
            let is_needed = has_power && may_be_raised || self.starts_divisor(after);
            let may_end = match (label.is_marked, is_attached) {
                (true, _) => !is_first || !written.starts_with('('),
                (false, true) if label.is_formula => !is_first || word.contains(['2', '₂']),
                (false, true) => true,
                (false, false) => false,
            };
            // The L of "LFP" is no litre.
            let is_acronym = label.is_formula
                && length == 1
                && text.starts_with(char::is_uppercase)
                && !word.contains(['2', '₂']);
            let is_sure = !is_attached || atoms[0].doubt != Doubt::Always && !is_acronym;
            is_sure && !is_unit && (is_needed || may_end)
        });
        match label {
            Some(label) => Some((length + label.length, atoms)),
            None if is_attached => None,
            None => Some((length + self.words_before_divisor(&text[length..], atoms[0]), atoms)),
        }
    }

    /// The length of up to two unlisted words that say what a mass or an amount is of, if a divisor
    /// follows them: "μmol photons m⁻²", "mg/kg body weight/day".
    fn words_before_divisor(&self, text: &str, atom: Atom) -> usize {
        let mut end = 0;
        for _ in
            0..2 * usize::from(self.of_substance.contains(&self.definitions[atom.unit].dimension))
        {
            let Some(word) = text[end..].strip_prefix(' ') else { break };
            let length = word_length(word);
            if length < 2
                || word.starts_with("per ")
                || self.atoms(word, |end| ends_atom(word, end)).is_some()
            {
                break;
            }
            end += 1 + length;
            if !text[end..].starts_with(" per ") && self.starts_divisor(&text[end..]) {
                return end;
            }
        }
        0
    }

    /// The length of a label after a power, if the unit goes on after it: "μmol g⁻¹ cat h⁻¹".
    pub(super) fn label_after_power(&self, text: &str, atom: Atom) -> usize {
        let label = self.label(text, atom).filter(|label| {
            let after = &text[label.length..];
            let word = text[..label.length].trim_start();
            let is_unit = label.is_formula && self.atoms(word, |end| end == word.len()).is_some();
            text.starts_with('_') || !is_unit && self.starts_divisor(after)
        });
        label.map_or(0, |label| label.length)
    }
}
