//! A code: a primary material, a type, and a secondary material.

use super::substance::Substance;
use crate::thesaurus::Thesaurus;

/// In the alphabetical order of their names, which is their order in an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Type {
    Adon,
    Alloy,
    Gas,
    Liquid,
    Plasma,
    Solid,
    Bind,
    Dopant,
    Film,
    Interface,
    Laser,
    Mimpact,
    Pimpact,
    React,
    Send,
}

/// Each type with its symbol, its name, and its English, where 1 is the primary and 2 the secondary.
pub(super) const TYPES: [(Type, &str, &str, &str); 15] = [
    (Type::Adon, "↓", "adon", "2 sorbed on 1"),
    (Type::Alloy, "-", "alloy", "1 alloyed with 2"),
    (Type::Gas, "@g", "at gas", "1 as a gas"),
    (Type::Liquid, "@l", "at liquid", "1 as a liquid"),
    (Type::Plasma, "@p", "at plasma", "1 as a plasma"),
    (Type::Solid, "@s", "at solid", "1 as a solid"),
    (Type::Bind, "·", "bind", "1 bound with 2"),
    (Type::Dopant, ":", "dopant", "1 doped with 2"),
    (Type::Film, "|", "film", "a film of 2 on 1"),
    (Type::Interface, "interface", "interface", "an interface of 1 with 2"),
    (Type::Laser, "†", "laser", "a laser of 1"),
    (Type::Mimpact, "<", "mimpact", "1 bombarded with 2"),
    (Type::Pimpact, ">", "pimpact", "1 under light from 2"),
    (Type::React, "→", "react", "1 reacting to give 2"),
    (Type::Send, "←", "send", "1 with 2 diffused into it"),
];

impl Type {
    pub(crate) fn named(name: &str) -> Option<Self> {
        TYPES.into_iter().find(|own| own.2 == name).map(|own| own.0)
    }

    pub(crate) fn name(self) -> &'static str {
        TYPES[self as usize].2
    }

    pub(super) fn symbol(self) -> &'static str {
        TYPES[self as usize].1
    }

    pub(crate) fn is_unary(self) -> bool {
        matches!(self, Self::Gas | Self::Liquid | Self::Plasma | Self::Solid | Self::Laser)
    }

    pub(super) fn may_swap(self) -> bool {
        matches!(self, Self::Alloy | Self::Interface)
    }
}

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
    Typed(Type, Vec<Code>),
}

impl Code {
    pub(super) fn binary(kind: Type, primary: Self, secondary: Self) -> Self {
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
                        .map(|(place, side)| side.canonical(kind == Type::Film && place == 1))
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
