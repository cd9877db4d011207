//! Formulas in which an abbreviation stands for an ion or a ligand, as in MAPbI3 and LiTFSI.

use super::{Entry, MaterialWords};
use crate::chemistry::formula;

impl MaterialWords {
    pub(crate) fn is_group(&self, abbreviation: &str) -> bool {
        self.groups.contains_key(abbreviation)
    }

    /// Returns the material, if `flat` is a formula with abbreviated groups. Its code keeps the
    /// abbreviations, and it is a form of the formula that spells them out.
    pub(crate) fn with_groups(&self, flat: &str) -> Option<Entry> {
        if !self.may_have_group(flat.as_bytes()) {
            return None;
        }
        let ends_symbol = |sign: char| matches!(sign, 'a'..='w');
        let (mut spelled, mut others, mut used, mut rest) =
            (String::new(), String::new(), Vec::new(), flat);
        while let Some(sign) = rest.chars().next() {
            let groups = self.groups.iter().filter(|(short, _)| short.starts_with(sign));
            // The group "FA" must not take the A of the arsenic in "FAs".
            let found = groups
                .filter(|(short, _)| {
                    rest.strip_prefix(*short).is_some_and(|after| !after.starts_with(ends_symbol))
                })
                .max_by_key(|(short, _)| short.len());
            let Some((short, group)) = found else {
                spelled.push(sign);
                others.push(sign);
                rest = &rest[sign.len_utf8()..];
                continue;
            };
            rest = &rest[short.len()..];
            match rest.starts_with(|c: char| c.is_ascii_digit() || "xyz".contains(c)) {
                true => spelled += &format!("({group})"),
                false => spelled += group,
            }
            used.push((short, group));
        }
        // Acronyms such as "SMAD4" and "CoMA" can be spelled with groups too, so a formula needs
        // two signs of being one.
        let is_distinct = |(short, group): &(&String, &String)| {
            short.len() > 2 || short.contains(ends_symbol) || group.is_empty()
        };
        let signs = [
            flat.contains(|c: char| c.is_ascii_digit()),
            others.contains(ends_symbol),
            used.iter().any(is_distinct),
        ];
        let is_chemical = signs.iter().filter(|&&sign| sign).count() > 1;
        (is_chemical && !used.is_empty() && formula::is_formula(&spelled))
            .then(|| Entry { formula: Some(spelled), ..Entry::named(flat) })
    }
}
