//! A code: a primary material, a type, and a secondary material.

use super::substance::Substance;
use crate::chemistry::CodeType;
use crate::thesaurus::Thesaurus;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Code {
    Substance(Substance),
    /// `*`, in a query.
    Any,
    /// `?`: there is one, but it is not named.
    Unstated,
    /// `---`, as in "undoped".
    Nothing,
    /// A `,` list.
    Together(Vec<Code>),
    /// A `;` list.
    Alternatives(Vec<Code>),
    /// With its primary and, unless the type is unary, its secondary.
    Typed(CodeType, Vec<Code>),
}

impl Code {
    pub(super) fn binary(kind: CodeType, primary: Self, secondary: Self) -> Self {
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

    /// It, and every code inside it.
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

    /// The names in it that are neither formulas nor in the thesaurus.
    pub(crate) fn unknown_names(&self, thesaurus: &Thesaurus) -> impl Iterator<Item = &str> {
        let names = self.substances().filter(|own| own.is_name && own.charge == 0);
        names.map(|own| own.core.as_str()).filter(|name| thesaurus.materials.entry(name).is_none())
    }

    pub(super) fn depth(&self) -> usize {
        self.members().iter().map(|member| member.depth() + 1).max().unwrap_or(0)
    }

    /// Lists are flat, and in the order of an index; but films keep the order of their stack.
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

    /// `(CdS:Ag; CdS:Cu)` is `CdS:(Ag; Cu)`.
    fn factored(alternatives: Vec<Self>) -> Self {
        let Self::Typed(kind, first) = &alternatives[0] else {
            return Self::Alternatives(alternatives);
        };
        let secondary = |code: &Self| match code {
            Self::Typed(own, sides) if own == kind && sides[0] == first[0] => sides.get(1).cloned(),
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
