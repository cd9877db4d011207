//! A materials code: a primary material, a type, and a secondary material.

use super::substance::Substance;
use crate::chemistry::CodeType;
use crate::thesaurus::Thesaurus;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Code {
    Substance(Substance),
    /// The wildcard `*`, which only queries may use.
    Any,
    /// `?`: a material is present but not named.
    Unstated,
    /// `---`: no material, as in "undoped".
    Nothing,
    /// A `,` list of materials that are present together.
    Together(Vec<Code>),
    /// A `;` list of alternatives.
    Alternatives(Vec<Code>),
    /// A type with its primary material and, unless the type is unary, its secondary material.
    Typed(CodeType, Vec<Code>),
}

impl Code {
    pub(super) fn binary(kind: CodeType, primary: Self, secondary: Self) -> Self {
        debug_assert!(!kind.is_unary(), "a unary type has no secondary material");
        Self::Typed(kind, vec![primary, secondary])
    }

    pub(crate) fn members(&self) -> &[Self] {
        match self {
            Self::Together(members) | Self::Alternatives(members) | Self::Typed(_, members) => {
                members
            }
            _ => &[],
        }
    }

    /// Iterates over this code and every code nested in it.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.members().iter().rev());
            Some(next)
        })
    }

    pub(crate) fn substances(&self) -> impl Iterator<Item = &Substance> {
        self.parts().filter_map(|part| match part {
            Self::Substance(substance) => Some(substance),
            _ => None,
        })
    }

    /// Returns the names in this code that are neither formulas nor in the thesaurus.
    pub(crate) fn unknown_names(&self, thesaurus: &Thesaurus) -> impl Iterator<Item = &str> {
        let names =
            self.substances().filter(|substance| substance.is_name && substance.charge == 0);
        names
            .map(|substance| substance.core.as_str())
            .filter(|name| !thesaurus.materials.knows(name))
    }

    /// Whether this is one sample that is made of several named materials, as a doped crystal is. A
    /// film and its substrate are two.
    pub(super) fn is_compound(&self) -> bool {
        use CodeType::{Alloy, Bind, Dopant, Interface};
        matches!(self, Self::Typed(Alloy | Bind | Dopant | Interface, _))
            && self.parts().all(|part| *part != Self::Unstated)
    }

    /// The formula or the name, if this is a single substance.
    pub(crate) fn core(&self) -> Option<&str> {
        match self {
            Self::Substance(substance) => Some(&substance.core),
            _ => None,
        }
    }

    /// The symbol, if this is a single element.
    pub(crate) fn element(&self) -> Option<&'static str> {
        self.core().and_then(crate::elements::symbol)
    }

    /// The elements of the substances that are written as formulas.
    pub(crate) fn formula_elements(&self) -> impl Iterator<Item = &'static str> {
        self.substances()
            .filter(|one| !one.is_name && !one.is_element())
            .flat_map(Substance::elements)
    }

    /// Whether the two have a named substance in common, or an element other than hydrogen, carbon and
    /// oxygen.
    pub(crate) fn shares_element_or_name(&self, other: &Self) -> bool {
        let is_telling = |symbol: &&str| !["H", "C", "O"].contains(symbol);
        self.substances().any(|ours| {
            other.substances().any(|theirs| {
                ours.core == theirs.core
                    || ours
                        .elements()
                        .filter(is_telling)
                        .any(|symbol| theirs.elements().any(|other| other == symbol))
            })
        })
    }

    pub(crate) fn is_ion(&self) -> bool {
        matches!(self, Self::Substance(substance) if substance.charge != 0)
    }

    /// Whether this is an alloy, by its members or by its grade.
    pub(super) fn is_alloy(&self) -> bool {
        match self {
            Self::Substance(grade) => !grade.alloy_of.is_empty(),
            other => matches!(other, Self::Typed(CodeType::Alloy, _)),
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.members().iter().map(|member| member.depth() + 1).max().unwrap_or(0)
    }

    /// Returns the canonical form, in which lists are flattened and sorted in index order. A stack
    /// of films keeps its order.
    pub(super) fn canonical(self, is_stack: bool) -> Self {
        let (members, is_together) = match self {
            Self::Typed(kind, sides) => {
                let sides = sides.into_iter().enumerate();
                return Self::Typed(
                    kind,
                    sides
                        .map(|(place, side)| side.canonical(kind == CodeType::Film && place == 1))
                        .collect(),
                );
            }
            Self::Together(members) => (members, true),
            Self::Alternatives(members) => (members, false),
            leaf => return leaf,
        };
        let flat = members.into_iter().flat_map(|member| {
            match (member.canonical(is_stack), is_together) {
                (Self::Together(inner), true) | (Self::Alternatives(inner), false) => inner,
                (other, _) => vec![other],
            }
        });
        let mut members: Vec<_> = flat.collect();
        if !(is_stack && is_together) {
            members.sort_by(Self::compare);
            members.dedup();
        }
        match <[Self; 1]>::try_from(members) {
            Ok([only]) => only,
            Err(members) if is_together => Self::Together(members),
            Err(members) => Self::factored(members),
        }
    }

    /// Factors out a shared type and primary material: `(CdS:Ag; CdS:Cu)` becomes `CdS:(Ag; Cu)`.
    fn factored(alternatives: Vec<Self>) -> Self {
        let Self::Typed(kind, first) = &alternatives[0] else {
            return Self::Alternatives(alternatives);
        };
        let secondary = |code: &Self| match code {
            Self::Typed(other_kind, sides) if other_kind == kind && sides[0] == first[0] => {
                sides.get(1).cloned()
            }
            _ => None,
        };
        match alternatives.iter().map(secondary).collect() {
            Some(all) => {
                Self::binary(*kind, first[0].clone(), Self::Alternatives(all)).canonical(false)
            }
            None => Self::Alternatives(alternatives),
        }
    }
}
