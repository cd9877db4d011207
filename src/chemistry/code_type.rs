//! The types of a materials code: how its primary and its secondary material are related.

/// The variants are in the alphabetical order of their names, which is how an index sorts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CodeType {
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

/// Each type with its symbol, its name and an English description, in which 1 stands for the
/// primary material and 2 for the secondary.
pub(crate) const TYPES: [(CodeType, &str, &str, &str); 15] = [
    (CodeType::Adon, "↓", "adon", "2 sorbed on 1"),
    (CodeType::Alloy, "-", "alloy", "1 alloyed with 2"),
    (CodeType::Gas, "@g", "at gas", "1 as a gas"),
    (CodeType::Liquid, "@l", "at liquid", "1 as a liquid"),
    (CodeType::Plasma, "@p", "at plasma", "1 as a plasma"),
    (CodeType::Solid, "@s", "at solid", "1 as a solid"),
    (CodeType::Bind, "·", "bind", "1 bound with 2"),
    (CodeType::Dopant, ":", "dopant", "1 doped with 2"),
    (CodeType::Film, "|", "film", "a film of 2 on 1"),
    (CodeType::Interface, "interface", "interface", "an interface of 1 with 2"),
    (CodeType::Laser, "†", "laser", "a laser of 1"),
    (CodeType::Mimpact, "<", "mimpact", "1 bombarded with 2"),
    (CodeType::Pimpact, ">", "pimpact", "1 under light from 2"),
    (CodeType::React, "→", "react", "1 reacting to give 2"),
    (CodeType::Send, "←", "send", "1 with 2 diffused into it"),
];

impl CodeType {
    pub(crate) fn named(name: &str) -> Option<Self> {
        TYPES.into_iter().find(|row| row.2 == name).map(|row| row.0)
    }

    pub(crate) fn name(self) -> &'static str {
        TYPES[self as usize].2
    }

    pub(crate) fn symbol(self) -> &'static str {
        TYPES[self as usize].1
    }

    pub(crate) fn is_unary(self) -> bool {
        matches!(self, Self::Gas | Self::Liquid | Self::Plasma | Self::Solid | Self::Laser)
    }

    pub(crate) fn may_swap(self) -> bool {
        matches!(self, Self::Alloy | Self::Interface)
    }
}
