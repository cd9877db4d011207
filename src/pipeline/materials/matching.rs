//! Decides whether a code satisfies a query. The primary material, the type and the secondary
//! material must all match within one code.

use std::collections::BTreeSet;

use super::code::Code;
use crate::chemistry::CodeType;

/// A query's code, expanded in advance for matching against many stored codes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern {
    /// Boxed, because a code is several times as large as any other clause of a query.
    pub(crate) code: Box<Code>,
    variants: Vec<Code>,
}

impl Code {
    pub(super) fn variant_count(&self) -> usize {
        let counts = self.members().iter().map(Self::variant_count);
        match self {
            Self::Alternatives(_) => counts.fold(0, usize::saturating_add),
            _ => counts.fold(1, usize::saturating_mul),
        }
    }

    /// Expands the code into every combination that takes one member of each `;` list.
    fn variants(&self) -> Vec<Self> {
        let combinations = || {
            self.members().iter().fold(vec![Vec::new()], |starts: Vec<Vec<Self>>, member| {
                let variants = member.variants();
                starts
                    .iter()
                    .flat_map(|start| {
                        variants
                            .iter()
                            .map(|next| [&start[..], std::slice::from_ref(next)].concat())
                    })
                    .collect()
            })
        };
        match self {
            Self::Alternatives(members) => members.iter().flat_map(Self::variants).collect(),
            Self::Together(_) => combinations()
                .into_iter()
                .map(|members| Self::Together(members).canonical(true))
                .collect(),
            Self::Typed(kind, _) => {
                combinations().into_iter().map(|sides| Self::Typed(*kind, sides)).collect()
            }
            leaf => vec![leaf.clone()],
        }
    }

    /// Returns the keys under which the code is indexed: its substances, its types, and the empty
    /// key.
    pub(crate) fn keys(&self) -> BTreeSet<String> {
        let types = self.parts().filter_map(Self::type_key);
        self.substances()
            .flat_map(|substance| substance.keys_with_classes())
            .chain(types)
            .chain([String::new()])
            .collect()
    }

    fn type_key(&self) -> Option<String> {
        match self {
            Self::Typed(kind, _) => Some(format!("@{}", kind.name())),
            Self::Substance(grade) if !grade.alloy_of.is_empty() => {
                Some(format!("@{}", CodeType::Alloy.name()))
            }
            _ => None,
        }
    }

    /// Returns the members of a `,` list, or else the code itself as the only member.
    fn listed(&self) -> &[Self] {
        match self {
            Self::Together(members) => members,
            other => std::slice::from_ref(other),
        }
    }

    fn alloyed(&self) -> Vec<&Self> {
        match self {
            Self::Typed(CodeType::Alloy, members) | Self::Together(members) => {
                members.iter().flat_map(Self::alloyed).collect()
            }
            other => vec![other],
        }
    }

    /// Whether `stored` is this material, possibly described in more detail: `YAG:Nd` matches YAG.
    fn fits(&self, stored: &Self) -> bool {
        match (self, stored) {
            (Self::Any | Self::Unstated, _) => *stored != Self::Nothing,
            (Self::Nothing, Self::Nothing) => true,
            (Self::Substance(wanted), Self::Substance(stored)) => wanted.matches(stored),
            // "Aluminium alloy" matches a grade such as AA7075, whose code names no metal.
            (Self::Typed(CodeType::Alloy, _), Self::Substance(grade)) => {
                let is_base = |member: &&Self| match member {
                    Self::Substance(metal) => grade.alloy_of.contains(&metal.core.as_str()),
                    other => matches!(other, Self::Any | Self::Unstated),
                };
                !grade.alloy_of.is_empty() && self.alloyed().iter().all(is_base)
            }
            (Self::Together(wanted), Self::Together(members)) => {
                has_distinct_matches(
                    &wanted.iter().collect::<Vec<_>>(),
                    &members.iter().collect::<Vec<_>>(),
                ) || members.iter().any(|member| self.fits(member))
            }
            (_, Self::Together(members)) => members.iter().any(|member| self.fits(member)),
            (_, Self::Typed(kind, sides)) => {
                let hosts = &sides[..if kind.may_swap() { 2 } else { 1 }];
                self.fits_type(stored) || hosts.iter().any(|host| self.fits(host))
            }
            _ => false,
        }
    }

    fn fits_type(&self, stored: &Self) -> bool {
        let (Self::Typed(kind, wanted), Self::Typed(stored_kind, sides)) = (self, stored) else {
            return false;
        };
        match (kind, &wanted[..], &sides[..]) {
            _ if kind != stored_kind => false,
            (CodeType::Alloy, ..) => has_distinct_matches(&self.alloyed(), &stored.alloyed()),
            (CodeType::Film, [substrate, films], [stored_substrate, stored_films]) => {
                let mut stack = stored_films.listed().iter();
                substrate.fits(stored_substrate)
                    && films.listed().iter().all(|film| stack.any(|layer| film.fits(layer)))
            }
            (_, [a, b], [c, d]) => {
                a.fits(c) && b.fits(d) || kind.may_swap() && a.fits(d) && b.fits(c)
            }
            _ => wanted[0].fits(&sides[0]),
        }
    }
}

/// Whether each of `wanted` fits a different one of `stored`. This is bipartite matching by
/// augmenting paths.
fn has_distinct_matches(wanted: &[&Code], stored: &[&Code]) -> bool {
    fn augment(
        one: usize,
        fitting: &[Vec<usize>],
        holders: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> bool {
        fitting[one].iter().any(|&slot| {
            let is_free = !std::mem::replace(&mut tried[slot], true)
                && holders[slot].is_none_or(|other| augment(other, fitting, holders, tried));
            if is_free {
                holders[slot] = Some(one);
            }
            is_free
        })
    }
    let fitting: Vec<Vec<_>> = wanted
        .iter()
        .map(|one| (0..stored.len()).filter(|&slot| one.fits(stored[slot])).collect())
        .collect();
    let mut holders = vec![None; stored.len()];
    (0..wanted.len())
        .all(|one| augment(one, &fitting, &mut holders, &mut vec![false; stored.len()]))
}

impl Pattern {
    pub(crate) fn new(code: Code) -> Self {
        Self { variants: code.variants(), code: Box::new(code) }
    }

    /// Returns index keys such that every matching code is indexed under at least one of them.
    pub(crate) fn keys(&self) -> BTreeSet<String> {
        let key = |variant: &Code| {
            let longest = variant
                .substances()
                .filter_map(|substance| substance.keys().next())
                .max_by_key(String::len);
            longest.or_else(|| variant.parts().find_map(Code::type_key)).unwrap_or_default()
        };
        self.variants.iter().map(key).collect()
    }

    pub(crate) fn matches(&self, stored: &Code) -> bool {
        let fits = |part: &Code| self.variants.iter().any(|wanted| wanted.fits(part));
        match stored.variant_count() {
            1 => stored.parts().any(fits),
            _ => stored.variants().iter().any(|variant| variant.parts().any(fits)),
        }
    }
}
