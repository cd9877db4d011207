//! The one tree that every query syntax yields.

use crate::quantities::Interval;
use crate::record::TextField;
use crate::thesaurus::{Bound, Comparison, QuantityId};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Query {
    Everything,
    Words(Words),
    /// A whole value, such as an id; with `is_pattern`, `*` and `?` in it are wildcards.
    Key {
        field: &'static TextField,
        key: String,
        is_pattern: bool,
    },
    Years {
        from: Option<i32>,
        to: Option<i32>,
    },
    Value(QuantityId, Test),
    /// A value of any quantity of its dimension, and the native text that says so.
    AnyValue {
        written: String,
        alternatives: Vec<(QuantityId, Test)>,
    },
    And(Vec<Query>),
    Or(Vec<Query>),
    Not(Box<Query>),
}

/// One word, or several in a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Words {
    /// `None` for the fields that bare words search.
    pub(crate) field: Option<&'static TextField>,
    /// As typed, with any quotation marks.
    pub(crate) written: String,
    /// Folded, perhaps with wildcards.
    pub(crate) patterns: Vec<String>,
    pub(crate) by_stem: bool,
}

/// What one term must satisfy. Open ends are infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    Overlaps(f64, f64),
    Within(f64, f64),
    Covers(f64, f64),
    Reaches(Comparison, f64),
    Exists,
}

impl Test {
    pub(crate) fn accepts(self, term: &Interval) -> bool {
        match self {
            Self::Overlaps(low, high) => term.low <= high && term.high >= low,
            Self::Within(low, high) => term.low >= low && term.high <= high,
            Self::Covers(low, high) => term.low <= low && term.high >= high,
            Self::Reaches(Comparison { side, strict }, value) => {
                let (is_past, end) = match side {
                    Bound::Above => (term.high > value, term.high),
                    Bound::Below => (term.low < value, term.low),
                };
                // "Below 1 K" is indexed as 1 K, yet it is below 1 K.
                is_past || end == value && (!strict || term.bound == Some(side))
            }
            Self::Exists => true,
        }
    }
}

impl Query {
    pub(super) fn all_of(clauses: Vec<Self>) -> Self {
        let flat = clauses.into_iter().flat_map(|clause| match clause {
            Self::And(inner) => inner,
            other => vec![other],
        });
        Self::joined(flat.collect(), Self::And)
    }

    pub(super) fn any_of(clauses: Vec<Self>) -> Self {
        let flat = clauses.into_iter().flat_map(|clause| match clause {
            Self::Or(inner) => inner,
            other => vec![other],
        });
        Self::joined(flat.collect(), Self::Or)
    }

    fn joined(clauses: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        <[Self; 1]>::try_from(clauses).map_or_else(join, |[only]| only)
    }

    /// The numerical tests that a hit may have passed; those under NOT are left out.
    pub(crate) fn tests(&self) -> Vec<(QuantityId, Test)> {
        match self {
            Self::Value(quantity, test) => vec![(*quantity, *test)],
            Self::AnyValue { alternatives, .. } => alternatives.clone(),
            Self::And(clauses) | Self::Or(clauses) => {
                clauses.iter().flat_map(Self::tests).collect()
            }
            _ => Vec::new(),
        }
    }
}
