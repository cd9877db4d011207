//! One formula or name, with its optional prefix, count, mass number, face and charge.
//!
//! ```text
//! substance = [prefix "-"] [count] [["^"] mass] (formula | name) [face] [["^"] charge]
//! ```

use crate::chemistry::formula;
use crate::chemistry::formula::Piece;
use crate::elements;
use crate::thesaurus::{Entry, Thesaurus, material_key};

/// Formats a mass number or a charge, which are conventionally superscripts.
type Raise = fn(&str) -> String;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Substance {
    /// A prefix such as `n`, `p`, `α` or `4H`.
    pub(super) prefix: String,
    /// The number of molecules, such as the 5 of `5H2O`, or the share in a mixture, such as the 0.7
    /// of `0.7BiFeO3`.
    pub(super) count: Option<String>,
    pub(super) mass: Option<u32>,
    /// The flattened formula, such as `Fe2O3`, or the name.
    pub(super) core: String,
    /// The parsed formula. For a name, it is the formula that the thesaurus has for it, if any.
    pub(super) pieces: Vec<Piece>,
    pub(super) is_name: bool,
    /// A crystal face such as `(111)`, or an oxidation state such as `(III)`.
    pub(super) face: String,
    pub(super) charge: i32,
    /// The elements of a name that has no formula, as far as the thesaurus knows them.
    pub(super) components: Vec<&'static str>,
    /// The keys of the classes that it belongs to, such as `steel`.
    pub(super) classes: Vec<String>,
    /// The base metals, if it is a grade of alloy.
    pub(super) alloy_of: Vec<&'static str>,
}

/// Whether `text` is a doping type, a position in a ring, a phase or a polytype.
pub(super) fn is_prefix(text: &str) -> bool {
    let mut signs = text.trim_end_matches(['+', '\'', '′']).chars();
    match (signs.next(), signs.next(), signs.next()) {
        (Some(only), None, _) => "npimoachg".contains(only) || ('α'..='ω').contains(&only),
        (Some('1'..='9'), Some('H' | 'R' | 'C' | 'T'), None) => true,
        _ => ["nc", "poly", "μc", "Td"].contains(&text),
    }
}

fn leading_number(text: &str) -> (Option<u32>, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    match text[..text.len() - rest.len()].parse() {
        Ok(number) if !text.starts_with('0') => (Some(number), rest),
        _ => (None, text),
    }
}

/// Splits a number with a decimal point off the start of `text`, and drops its trailing zeros.
fn leading_decimal(text: &str) -> Option<(String, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let (whole, fraction) = text[..text.len() - rest.len()].split_once('.')?;
    let number = format!("{whole}.{}", fraction.trim_end_matches('0'));
    let number = number.trim_end_matches('.');
    let is_number = !whole.is_empty() && !fraction.is_empty() && !fraction.contains('.');
    (is_number && (number.contains('.') || !number.starts_with('0')))
        .then(|| (number.to_owned(), rest))
}

fn key(core: &str, is_name: bool) -> String {
    if is_name { material_key(core) } else { core.to_owned() }
}

/// Splits the charge off the end of `text`. `Fe3+`, `Fe+3`, `Fe+++` and `Fe^3+` are the same ion,
/// while `H2+` and `NH4+` each have a charge of one.
fn without_charge(text: &str) -> (&str, i32) {
    let is_sign = |c: char| c == '+' || c == '-';
    let charge = |tail: &str| {
        let (signs, digits): (String, String) = tail.chars().partition(|&c| is_sign(c));
        let size = if digits.is_empty() {
            signs.len() as i32
        } else {
            digits.parse::<u8>().ok().filter(|_| signs.len() == 1)?.into()
        };
        let is_even = signs.contains('+') != signs.contains('-') && (1..100).contains(&size);
        is_even.then_some(if signs.starts_with('-') { -size } else { size })
    };
    let core = text.trim_end_matches(|c: char| is_sign(c) || c.is_ascii_digit());
    let tail = &text[core.len()..];
    let Some(first_sign) = tail.find(is_sign) else { return (text, 0) };
    let is_atom =
        elements::symbol(core.trim_start_matches(|c: char| c.is_ascii_digit() || c == '^'))
            .is_some()
            && !["H", "N"].contains(&core)
            && tail != "60+"
            && text != "O2+";
    let (core, tail) = match core.strip_suffix('^') {
        Some(core) => (core, tail),
        None if is_atom && tail.ends_with(is_sign) => (core, tail),
        None => text.split_at(core.len() + first_sign),
    };
    // "Si-28" and "C-14" are isotopes, not ions.
    let is_mass = tail.starts_with('-') && tail.len() > 2 && !tail.ends_with('-');
    charge(tail).filter(|_| !is_mass).map_or((text, 0), |charge| (core, charge))
}

/// Returns the key that a query for each of these classes has.
fn class_keys(classes: &[String], thesaurus: &Thesaurus) -> Vec<String> {
    let is_name = |code: &String| match thesaurus.materials.entry(code) {
        Some(entry) => entry.formula.as_ref() != Some(code),
        None => !formula::is_formula(code),
    };
    classes.iter().map(|code| key(code, is_name(code))).collect()
}

impl Substance {
    /// Parses flattened text as a formula. Returns `None` if it is not one.
    pub(super) fn of_formula(flat: &str) -> Option<Self> {
        let (prefix, rest) = flat
            .split_once('-')
            .filter(|(prefix, rest)| is_prefix(prefix) && !rest.is_empty())
            .unwrap_or(("", flat));
        let (rest, charge) = without_charge(rest);
        let face =
            rest.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).filter(|(_, face)| {
                face.len() > 2 && face.chars().all(|c| c.is_ascii_digit() || c == '-')
                    || ["II", "III", "IV", "VI"].contains(face)
            });
        let (rest, face) = face
            .map_or((rest, String::new()), |(rest, face)| (rest.trim_end(), format!("({face})")));
        let (mut count, rest) = leading_decimal(rest).map_or_else(
            || {
                let (number, rest) = leading_number(rest);
                (number.map(|number| number.to_string()), rest)
            },
            |(number, rest)| (Some(number), rest),
        );
        let (mut mass, rest) = rest
            .strip_prefix('^')
            .map(leading_number)
            .filter(|(mass, _)| mass.is_some())
            .unwrap_or((None, rest));
        let pieces = formula::pieces(rest)?;
        let number = count.as_ref().and_then(|count| count.parse().ok());
        if let (Some(number), None, Piece::Element(first)) = (number, mass, &pieces[0])
            && elements::has_isotope(first, number)
            && (*first != "H" || pieces.len() == 1 && number < 4)
        {
            (count, mass) = (None, Some(number));
        }
        let core = formula::written(&pieces, str::to_owned);
        Some(Self {
            prefix: prefix.to_owned(),
            count,
            mass,
            core,
            pieces,
            face,
            charge,
            ..Self::default()
        })
    }

    /// Parses a formula or a name, and converts it to the spelling that the thesaurus prefers.
    pub(super) fn read(written: &str, thesaurus: &Thesaurus) -> Self {
        let name = written.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some(entry) = thesaurus.materials.identify(&name) {
            return Self::default().with_entry(entry, thesaurus);
        }
        let substance = Self::of_formula(&formula::flattened(&name)).unwrap_or_else(|| {
            let prefixed = name.split_once('-').filter(|(prefix, rest)| {
                is_prefix(prefix) && rest.starts_with(|c: char| c.is_alphabetic() || c == '(')
            });
            let (prefix, core) = prefixed.unwrap_or(("", &name));
            // A one-letter name may have a charge: it is a particle such as an electron, a proton
            // or a muon.
            let flat = formula::flattened(core);
            let (core, charge) = Some(without_charge(&flat))
                .filter(|(core, _)| core.chars().count() == 1)
                .unwrap_or((core, 0));
            Self {
                prefix: prefix.to_owned(),
                core: core.to_owned(),
                is_name: true,
                charge,
                ..Self::default()
            }
        });
        substance.preferred(thesaurus)
    }

    /// Converts to the spelling that the thesaurus prefers, and adds what it knows of the material.
    pub(super) fn preferred(self, thesaurus: &Thesaurus) -> Self {
        // A name cannot be printed with a count, a mass, a face or a charge.
        let is_bare =
            self.count.is_none() && self.mass.is_none() && self.face.is_empty() && self.charge == 0;
        let entry = thesaurus
            .materials
            .identify(&self.core)
            .filter(|entry| is_bare || self.is_name || entry.formula.as_ref() == Some(&entry.code));
        match entry {
            Some(entry) => self.with_entry(entry, thesaurus),
            None if self.is_name => self,
            None => {
                let classes = thesaurus.materials.classes_of(&self.core);
                Self { classes: class_keys(&classes, thesaurus), ..self }
            }
        }
    }

    fn with_entry(self, entry: Entry, thesaurus: &Thesaurus) -> Self {
        Self {
            is_name: entry.formula.as_ref() != Some(&entry.code),
            pieces: entry.formula.as_deref().and_then(formula::pieces).unwrap_or_default(),
            classes: class_keys(&entry.classes, thesaurus),
            core: entry.code,
            components: entry.elements,
            alloy_of: entry.alloy_of,
            ..self
        }
    }

    pub(super) fn is_element(&self) -> bool {
        !self.is_name && self.pieces.len() == 1
    }

    pub(super) fn formula_elements(&self) -> impl Iterator<Item = &'static str> {
        formula::symbols(&self.pieces).map(|symbol| if symbol == "D" { "H" } else { symbol })
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &'static str> {
        self.formula_elements().chain(self.components.iter().copied())
    }

    /// Returns the keys by which a query can match this substance: its own name or formula and
    /// then, for a name, the formula that it is a form of.
    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        let formula = (self.is_name && !self.pieces.is_empty())
            .then(|| formula::written(&self.pieces, str::to_owned));
        std::iter::once(key(&self.core, self.is_name)).chain(formula)
    }

    /// Returns `keys`, and then the keys of its classes and its base metals.
    pub(super) fn keys_with_classes(&self) -> impl Iterator<Item = String> {
        let bases = self.alloy_of.iter().map(|&symbol| symbol.to_owned());
        self.keys().chain(self.classes.iter().cloned()).chain(bases)
    }

    /// Whether this substance from a query matches `stored`. Details that the query omits match
    /// anything, so `Si` matches `n-Si`.
    pub(super) fn matches(&self, stored: &Self) -> bool {
        let wanted = key(&self.core, self.is_name);
        stored.keys_with_classes().any(|key| key == wanted)
            && (self.prefix.is_empty() || self.prefix == stored.prefix)
            && (self.face.is_empty() || self.face == stored.face)
            && (self.count.is_none() || self.count == stored.count)
            && (self.mass.is_none() || self.mass == stored.mass)
            && (self.charge == 0 || self.charge == stored.charge)
    }

    /// Formats the substance with `core` in place of its formula or name. The two `raised`
    /// functions format the mass number and the charge.
    pub(super) fn written(&self, core: &str, raised: [Raise; 2]) -> String {
        let number =
            |number: Option<u32>| number.map(|number| number.to_string()).unwrap_or_default();
        let size = number(Some(self.charge.unsigned_abs()).filter(|&size| size > 1));
        let charge = format!("{size}{}", if self.charge < 0 { '-' } else { '+' });
        let dash = if self.prefix.is_empty() { "" } else { "-" };
        let mass = self.mass.map(|mass| raised[0](&mass.to_string())).unwrap_or_default();
        let charge = if self.charge == 0 { String::new() } else { raised[1](&charge) };
        format!(
            "{}{dash}{}{mass}{core}{}{charge}",
            self.prefix,
            self.count.as_deref().unwrap_or_default(),
            self.face
        )
    }
}

/// Writes a `^` before the mass number or charge only where the text would otherwise parse
/// differently.
impl std::fmt::Display for Substance {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (plain, marked) = (str::to_owned, |text: &str| format!("^{text}"));
        let parts = |substance: &Self| (substance.count.clone(), substance.mass, substance.charge);
        let reads_back = |text: &String| {
            self.is_name
                || Self::of_formula(text)
                    .is_some_and(|back| parts(&back) == parts(self) && back.core == self.core)
        };
        let forms: [[Raise; 2]; 3] = [[plain, plain], [plain, marked], [marked, plain]];
        let is_plain = parts(self) == (None, None, 0);
        let short = forms
            .into_iter()
            .map(|form| self.written(&self.core, form))
            .find(|text| is_plain || reads_back(text));
        f.write_str(&short.unwrap_or_else(|| self.written(&self.core, [marked, marked])))
    }
}
