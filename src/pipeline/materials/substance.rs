//! One formula or name, with its optional prefix, count, mass number, face and charge.
//!
//! ```text
//! substance = [prefix "-"] [count] [["^"] mass] (formula | name) [face] [["^"] charge]
//! ```

use crate::chemistry::formula;
use crate::chemistry::formula::Piece;
use crate::elements;
use crate::thesaurus::Thesaurus;

/// Formats a mass number or a charge, which are conventionally superscripts.
type Raise = fn(&str) -> String;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Substance {
    /// A prefix such as `n`, `p`, `α` or `4H`.
    pub(super) prefix: String,
    /// The number of molecules, such as the 5 of `5H2O`.
    pub(super) count: Option<u32>,
    pub(super) mass: Option<u32>,
    /// The flattened formula, such as `Fe2O3`, or the name.
    pub(super) core: String,
    /// The parsed formula. For a name, it is the formula that the thesaurus has for it, if any.
    pub(super) pieces: Vec<Piece>,
    pub(super) is_name: bool,
    /// A crystal face such as `(111)`, or an oxidation state such as `(III)`.
    pub(super) face: String,
    pub(super) charge: i32,
}

/// Whether `text` is a doping type, a position in a ring, a phase or a polytype.
pub(super) fn is_prefix(text: &str) -> bool {
    let mut signs = text.trim_end_matches(['+', '\'', '′']).chars();
    match (signs.next(), signs.next(), signs.next()) {
        (Some(only), None, _) => "npimoach".contains(only) || ('α'..='ω').contains(&only),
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
        let (mut count, rest) = leading_number(rest);
        let (mut mass, rest) = rest
            .strip_prefix('^')
            .map(leading_number)
            .filter(|(mass, _)| mass.is_some())
            .unwrap_or((None, rest));
        let pieces = formula::pieces(rest)?;
        if let (Some(number), None, Piece::Element(first)) = (count, mass, &pieces[0])
            && elements::has_isotope(first, number)
            && (*first != "H" || pieces.len() == 1 && number < 4)
        {
            (count, mass) = (None, count);
        }
        let core = formula::written(&pieces, str::to_owned);
        Some(Self {
            prefix: prefix.to_owned(),
            count,
            mass,
            core,
            pieces,
            is_name: false,
            face,
            charge,
        })
    }

    /// Parses a formula or a name, and converts it to the spelling that the thesaurus prefers.
    pub(super) fn read(written: &str, thesaurus: &Thesaurus) -> Self {
        let name = written.split_whitespace().collect::<Vec<_>>().join(" ");
        let formula = (thesaurus.materials.entry(&name).is_none())
            .then(|| Self::of_formula(&formula::flattened(&name)))
            .flatten();
        let substance = formula.unwrap_or_else(|| {
            let prefixed = name.split_once('-').filter(|(prefix, rest)| {
                is_prefix(prefix) && rest.starts_with(char::is_alphabetic)
            });
            let (prefix, core) = prefixed
                .filter(|_| thesaurus.materials.entry(&name).is_none())
                .unwrap_or(("", &name));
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

    pub(super) fn preferred(self, thesaurus: &Thesaurus) -> Self {
        let Some(entry) = thesaurus.materials.entry(&self.core) else { return self };
        let pieces = entry.formula.as_deref().and_then(formula::pieces).unwrap_or_default();
        Self {
            core: entry.code.clone(),
            is_name: entry.formula.as_ref() != Some(&entry.code),
            pieces,
            ..self
        }
    }

    pub(super) fn is_element(&self) -> bool {
        !self.is_name && self.pieces.len() == 1
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &'static str> {
        formula::symbols(&self.pieces).map(|symbol| if symbol == "D" { "H" } else { symbol })
    }

    /// Returns the keys by which a query can match this substance: its own name or formula and
    /// then, for a name, the formula that it is a form of.
    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        let main_key = if self.is_name {
            self.core.to_lowercase().replace('-', " ")
        } else {
            self.core.clone()
        };
        let formula = (self.is_name && !self.pieces.is_empty())
            .then(|| formula::written(&self.pieces, str::to_owned));
        std::iter::once(main_key).chain(formula)
    }

    /// Whether this substance from a query matches `stored`. Details that the query omits match
    /// anything, so `Si` matches `n-Si`.
    pub(super) fn matches(&self, stored: &Self) -> bool {
        self.keys().next().is_some_and(|key| stored.keys().any(|stored_key| stored_key == key))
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
        format!("{}{dash}{}{mass}{core}{}{charge}", self.prefix, number(self.count), self.face)
    }
}

/// Writes a `^` before the mass number or charge only where the text would otherwise parse
/// differently.
impl std::fmt::Display for Substance {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (plain, marked) = (str::to_owned, |text: &str| format!("^{text}"));
        let parts = |substance: &Self| (substance.count, substance.mass, substance.charge);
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
