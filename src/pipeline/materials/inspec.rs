//! Inspec's chemical terms: a formula and its role, such as `GaAs/bin` or `B/dop`.

use std::collections::BTreeSet;

use super::code::Code;
use super::matching::Pattern;
use super::parse::{CodeError, parse};
use crate::chemistry::CodeType;
use crate::thesaurus::Thesaurus;

/// Inspec's roles: element, binary compound, larger system, dopant (two spellings), interface,
/// surface and adsorbate.
const ROLES: [&str; 8] = ["el", "bin", "ss", "dop", "do", "int", "sur", "ads"];

pub(crate) enum ChemicalTerm {
    Code(Code),
    /// An element of some unnamed compound, which is all that `Ga/bin` or `O4/ss` states.
    Component(&'static str),
}

fn with_role(term: &str) -> Option<(&str, String)> {
    let (formula, role) = term.trim_end().rsplit_once('/')?;
    Some((formula, role.to_lowercase())).filter(|(_, role)| ROLES.contains(&role.as_str()))
}

pub(crate) fn is_chemical_term(term: &str) -> bool {
    with_role(term).is_some_and(|(formula, role)| {
        term.ends_with(&role) && formula.starts_with(char::is_uppercase) && !formula.contains(' ')
    })
}

fn as_interfaces(code: Code) -> Code {
    match code {
        Code::Typed(CodeType::Alloy, sides) => {
            Code::Typed(CodeType::Interface, sides.into_iter().map(as_interfaces).collect())
        }
        other => other,
    }
}

impl ChemicalTerm {
    /// Parses a chemical term. A term with no role is parsed as a materials code.
    pub(crate) fn read(term: &str, thesaurus: &Thesaurus) -> Result<Self, CodeError> {
        let Some((formula, role)) = with_role(term) else {
            return parse(term, thesaurus).map(Self::Code);
        };
        let code = parse(formula, thesaurus)?;
        let elements: Vec<_> =
            code.substances().flat_map(|substance| substance.formula_elements()).collect();
        Ok(Self::Code(match (role.as_str(), &elements[..]) {
            ("bin" | "ss", [only]) => return Ok(Self::Component(only)),
            // Inspec also lists each component of an interface or a surface with that role.
            ("int" | "sur", [only])
                if formula.len() > only.len()
                    && !formula.contains('-')
                    && formula.ends_with(|c: char| c.is_ascii_digit()) =>
            {
                return Ok(Self::Component(only));
            }
            ("dop" | "do", _) => Code::binary(CodeType::Dopant, Code::Unstated, code),
            ("ads", _) => Code::binary(CodeType::Adon, Code::Unstated, code),
            ("int", _) if matches!(code, Code::Typed(CodeType::Alloy, _)) => as_interfaces(code),
            ("int", _) => Code::binary(CodeType::Interface, code, Code::Unstated),
            _ => code,
        }))
    }
}

impl Pattern {
    /// Approximates the pattern in Inspec's chemical indexing. Returns a term for each formula, and
    /// the operator that joins the terms.
    pub(crate) fn inspec_terms(&self) -> (Vec<String>, &'static str) {
        let dopants =
            self.code.parts().filter(|part| matches!(part, Code::Typed(CodeType::Dopant, _)));
        let dopants: Vec<_> = dopants.flat_map(|doped| doped.members()[1].substances()).collect();
        let terms = self.code.substances().filter_map(|substance| {
            let role = match substance.elements().collect::<BTreeSet<_>>().len() {
                _ if substance.pieces.is_empty() => return None,
                _ if dopants.contains(&substance) => "dop",
                1 => "el",
                2 => "bin",
                _ => "ss",
            };
            Some(format!("{}/{role}", substance.keys().last()?))
        });
        (terms.collect(), if self.code.variant_count() > 1 { "OR" } else { "AND" })
    }
}
