//! Interprets the Bib-1 attributes of a search term.

use super::{Condition, Read};
use crate::query::dialects::syntax::Target;
use crate::query::dialects::{cql, properties};
use crate::query::{Context, Property};
use crate::record::FieldSet;
use crate::thesaurus::{QuantityId, Thesaurus};

/// Maps Use attributes to CQL indexes. The numbers from 5900 up are specific to numdex.
const USES: [(&[i64], &str); 18] = [
    (&[1, 1002, 1003, 1004], "author"),
    (&[4], "title"),
    (&[12, 1032], "id"),
    (&[20], "class"),
    (&[21], "dc.subject"),
    (&[24], "subject"),
    (&[29], "keyword"),
    (&[30, 31], "year"),
    (&[62], "abstract"),
    (&[1007], "dc.identifier"),
    (&[1016, 1035], "cql.anywhere"),
    (&[1017], "cql.serverChoice"),
    (&[1019], "origin"),
    (&[1033], "source"),
    (&[5901], "material"),
    (&[5902], "element"),
    (&[5903], "has"),
    (&[5904], "treatment"),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Name {
    Number(i64),
    Text(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub(crate) kind: i64,
    pub(crate) value: Name,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Equal,
    /// Any other comparison, as its CQL sign.
    Other(&'static str),
    Always,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Truncation {
    /// No truncation attribute was given, so a `*` in the term is a wildcard.
    Typed,
    None,
    /// Whether the term is truncated on the left, and whether on the right.
    Ends([bool; 2]),
    /// `#` is any run of characters.
    Hash,
    /// Z39.58: `#` is one character, `?` any run, and `?3` up to three.
    Masks,
}

pub(super) struct Attributes {
    /// What to search. There is one target, unless a lead-in points to several quantities.
    pub(super) targets: Vec<Target>,
    /// The property, if that is the target.
    pub(super) property: Option<Property>,
    pub(super) relation: Relation,
    pub(super) truncation: Truncation,
    pub(super) is_phrase: bool,
    pub(super) is_word_list: bool,
    pub(super) anchors: [bool; 2],
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

fn targets(name: &Name, thesaurus: &Thesaurus) -> Vec<Target> {
    let index = |name: &str| Vec::from_iter(cql::index(name, thesaurus));
    match name {
        Name::Number(number) => match USES.iter().find(|(numbers, _)| numbers.contains(number)) {
            Some((_, name)) => index(name),
            None => {
                let all = thesaurus.quantities().iter();
                let matching =
                    all.filter(|quantity| quantity.z3950_use.map(i64::from) == Some(*number));
                matching.map(|quantity| Target::Quantity(quantity.id)).collect()
            }
        },
        Name::Text(text) => match (text.parse(), text.to_lowercase().as_str(), index(text)) {
            (Ok(number), ..) => targets(&Name::Number(number), thesaurus),
            (_, "any", _) => index("cql.anywhere"),
            (_, "_allrecords", _) => index("cql.allRecords"),
            (.., found) if found.is_empty() => {
                thesaurus.named(text).iter().copied().map(Target::Quantity).collect()
            }
            (.., found) => found,
        },
    }
}

impl Attributes {
    pub(super) fn read(
        given: &[Attribute],
        context: &Context,
        notes: &mut Vec<String>,
    ) -> Read<Self> {
        let mut values: [Option<&Name>; 6] = [None; 6];
        for Attribute { kind, value } in given {
            let place =
                usize::try_from(*kind).ok().and_then(|kind| values.get_mut(kind.checked_sub(1)?));
            let place = place.ok_or_else(|| Condition::AttributeType.because(kind))?;
            if place.replace(value).is_some_and(|earlier| earlier != value) {
                return Err(
                    Condition::Combination.because(format!("two attributes of type {kind}"))
                );
            }
        }
        let [name, relation, position, structure, truncation, completeness] = values;
        let name = name.unwrap_or(&Name::Number(1017));
        let (mut targets, mut property) = (targets(name, context.thesaurus), None);
        if let ([] | [Target::Property], Name::Text(text)) = (&targets[..], name) {
            let found = properties::index(text, context, notes);
            property = found.map_err(|cause| Condition::Use.because(cause))?;
            targets = property.iter().map(|_| Target::Property).collect();
        }
        if targets.is_empty() {
            return Err(Condition::Use.because(name));
        }
        let is_whole = choice(completeness, Condition::Completeness, false, |number| {
            (1..=3).contains(&number).then_some(number > 1)
        })?;
        let is_first = choice(position, Condition::Position, false, |number| {
            (1..=3).contains(&number).then_some(number < 3)
        })?;
        let anchors = [is_first || is_whole, is_whole];
        let is_phrase = choice(structure, Condition::Structure, false, |number| match number {
            1 | 3 | 4 | 5 | 100..=102 | 107..=109 => Some(true),
            2 | 6 | 105 | 106 => Some(false),
            _ => None,
        })?;
        let relation =
            choice(relation, Condition::Relation, Relation::Equal, |number| match number {
                1 => Some(Relation::Other("<")),
                2 => Some(Relation::Other("<=")),
                3 | 102 => Some(Relation::Equal),
                4 => Some(Relation::Other(">=")),
                5 => Some(Relation::Other(">")),
                6 => Some(Relation::Other("<>")),
                103 => Some(Relation::Always),
                _ => None,
            })?;
        let truncation =
            choice(truncation, Condition::Truncation, Truncation::Typed, |number| match number {
                1..=3 => Some(Truncation::Ends([number != 1, number != 2])),
                100 => Some(Truncation::None),
                101 => Some(Truncation::Hash),
                104 => Some(Truncation::Masks),
                _ => None,
            })?;
        let is_word_list = structure == Some(&Name::Number(6));
        Ok(Self {
            targets,
            property,
            relation,
            truncation,
            is_phrase: is_phrase || anchors[0],
            is_word_list,
            anchors,
        })
    }

    pub(super) fn quantities(&self) -> impl Iterator<Item = QuantityId> {
        self.targets.iter().filter_map(|target| match target {
            Target::Quantity(id) => Some(*id),
            _ => None,
        })
    }

    pub(super) fn is_general(&self) -> bool {
        matches!(&self.targets[..], [Target::Text(scope)] if scope.is_general())
    }

    pub(super) fn is_truncated(&self) -> bool {
        !matches!(self.truncation, Truncation::Typed | Truncation::None)
    }

    pub(super) fn refuse_truncation(&self) -> Read<()> {
        match self.is_truncated() {
            true => Err(Condition::Truncation.because("only words can be truncated")),
            false => Ok(()),
        }
    }
}

fn choice<T>(
    given: Option<&Name>,
    refusal: Condition,
    default: T,
    meaning: impl Fn(i64) -> Option<T>,
) -> Read<T> {
    match given {
        None => Ok(default),
        Some(Name::Number(number)) => meaning(*number).ok_or_else(|| refusal.because(number)),
        Some(name) => Err(refusal.because(name)),
    }
}

/// Returns the fields whose words a Scan request lists.
pub(crate) fn scanned_fields(given: &[Attribute], thesaurus: &Thesaurus) -> Read<FieldSet> {
    let attributes = Attributes::read(given, &Context::new(thesaurus), &mut Vec::new())?;
    match attributes.targets[..] {
        [Target::Text(_)] if attributes.anchors[1] => {
            Err(Condition::Completeness.because("single words are listed, and not whole fields"))
        }
        [Target::Text(scope)] => Ok(scope.fields),
        _ => Err(Condition::TermList.because("only a field of words or keys can be scanned")),
    }
}
