//! Proximity: two word sequences near each other, within one value of one field.

use std::ops::Range;

use super::tree::{MAX_DEPTH, Query};
use super::words::Tokens;
use crate::pipeline::Member;
use crate::record::{FieldSet, TextField};

/// The largest gap allowed. The index leaves more positions than this between two keywords or two
/// authors, so a proximity cannot span them.
pub(crate) const MAX_GAP: u32 = 999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Proximity {
    /// The maximum number of words between the two operands.
    pub(crate) max_gap: u32,
    pub(crate) is_ordered: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Near {
    /// Each operand is a `Words`, a `Near`, or an `Or` or `Set` of these.
    pub(crate) operands: [Query; 2],
    pub(crate) proximity: Proximity,
}

impl Proximity {
    /// The relation between the words of a phrase.
    pub(crate) const ADJACENT: Self = Self { max_gap: 0, is_ordered: true };

    /// Returns a range that covers each pair of a `left` and a `right` range that are near each
    /// other and do not overlap. Both inputs must be sorted by start and then by end, as the result
    /// is.
    pub(crate) fn join(self, left: &[Range<u32>], right: &[Range<u32>]) -> Vec<Range<u32>> {
        debug_assert!(left.is_sorted_by_key(|place| (place.start, place.end)));
        debug_assert!(right.is_sorted_by_key(|place| (place.start, place.end)));
        let mut joined = Vec::new();
        let orders = [(left, right), (right, left)];
        for (firsts, seconds) in orders.into_iter().take(if self.is_ordered { 1 } else { 2 }) {
            for first in firsts {
                let after = &seconds[seconds.partition_point(|second| second.start < first.end)..];
                let near =
                    after.iter().take_while(|second| second.start - first.end <= self.max_gap);
                joined.extend(near.map(|second| first.start..second.end));
            }
        }
        in_order(joined)
    }

    pub(crate) fn query(self, left: Query, right: Query) -> Result<Query, String> {
        if self.max_gap > MAX_GAP {
            return Err(format!("a proximity reaches over {MAX_GAP} words at most"));
        }
        let [first, second] = [&left, &right].map(Query::positional_fields);
        if first?.shared_with(second?).is_empty() {
            return Err(
                "the two sides of a proximity must be searched in the same field".to_owned()
            );
        }
        if left.depth().max(right.depth()) >= MAX_DEPTH {
            return Err(format!("the query is nested more than {MAX_DEPTH} deep"));
        }
        Ok(Query::Near(Box::new(Near { operands: [left, right], proximity: self })))
    }
}

pub(crate) fn in_order(mut places: Vec<Range<u32>>) -> Vec<Range<u32>> {
    places.sort_unstable_by_key(|place| (place.start, place.end));
    places.dedup();
    places
}

impl Query {
    /// Returns the fields in which the query can match by position, or the reason why it cannot be
    /// an operand of a proximity.
    pub(crate) fn positional_fields(&self) -> Result<FieldSet, &'static str> {
        match self {
            Self::Words(words) if words.scope.anchors == [false; 2] => Ok(words.scope.fields),
            Self::Near(near) => {
                let [first, second] = near.operands.each_ref().map(Self::positional_fields);
                Ok(first?.shared_with(second?))
            }
            Self::Or(clauses) => clauses.iter().try_fold(FieldSet::default(), |fields, clause| {
                Ok(fields.with(clause.positional_fields()?))
            }),
            Self::Set(set) => set.query.positional_fields(),
            Self::And(_) | Self::Not(_) => {
                Err("AND and NOT cannot stand inside a proximity; use OR, or a phrase")
            }
            _ if self.is_value() => Err(
                "a value cannot stand inside a proximity; join it with AND, or put it in quotation marks to search its words",
            ),
            _ => Err("only words and phrases can stand inside a proximity"),
        }
    }

    /// Whether `text` has these words, taken as an abstract.
    pub(crate) fn occurs_in(&self, text: &str) -> bool {
        let field = TextField::all().iter().find(|field| field.member == Member::Abstract.name());
        field.is_some_and(|field| !self.places_in(field, &Tokens::of(text)).is_empty())
    }

    /// Returns the ranges of word positions that match the query in one value of `field`.
    pub(super) fn places_in(&self, field: &TextField, tokens: &Tokens) -> Vec<Range<u32>> {
        match self {
            Self::Words(words) => words.places_in(field, tokens),
            Self::Near(near) => {
                let [left, right] =
                    near.operands.each_ref().map(|side| side.places_in(field, tokens));
                near.proximity.join(&left, &right)
            }
            other => {
                let clauses = other.clauses().iter();
                in_order(clauses.flat_map(|clause| clause.places_in(field, tokens)).collect())
            }
        }
    }
}
