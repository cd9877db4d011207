//! The test that one term must pass, in its quantity's preferred unit.

use crate::pipeline::values::Interval;
use crate::thesaurus::readable::convert_back;
use crate::thesaurus::{Bound, Comparison, Conversion};

/// What one term must satisfy. Open ends are infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    Overlaps(f64, f64),
    Within(f64, f64),
    Covers(f64, f64),
    Reaches(Comparison, f64),
    /// The term reaches past a lower and an upper bound, of which one or both are strict.
    Between([(Comparison, f64); 2]),
    /// One of the term's ends lies in this range.
    Ends(f64, f64),
    /// The term's low end lies in the first range, and its high end in the second.
    Is([[f64; 2]; 2]),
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
                // "Below 1 K" is indexed as 1 K with a bound, and must still match `<1K`.
                is_past || end == value && (!strict || term.bound == Some(side))
            }
            Self::Between(bounds) => {
                bounds.iter().all(|&(how, value)| Self::Reaches(how, value).accepts(term))
            }
            Self::Ends(low, high) => {
                [term.low, term.high].iter().any(|end| (low..=high).contains(end))
            }
            Self::Is([low, high]) => {
                (low[0]..=low[1]).contains(&term.low) && (high[0]..=high[1]).contains(&term.high)
            }
            Self::Exists => true,
        }
    }

    /// Returns `(min_high, max_low)`: every term that passes has `high >= min_high` and
    /// `low <= max_low`.
    pub(crate) fn bounds(self) -> (f64, f64) {
        match self {
            Self::Overlaps(low, high) | Self::Within(low, high) | Self::Ends(low, high) => {
                (low, high)
            }
            Self::Covers(low, high) => (high, low),
            Self::Reaches(Comparison { side: Bound::Above, .. }, value) => (value, f64::INFINITY),
            Self::Reaches(_, value) => (f64::NEG_INFINITY, value),
            Self::Between([(_, low), (_, high)]) => (low, high),
            Self::Is([low, high]) => (high[0], low[1]),
            Self::Exists => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Combines a lower and an upper bound, given in either order, into one range.
    pub(crate) fn joined(self, other: Self) -> Option<Self> {
        let (Self::Reaches(first, a), Self::Reaches(second, b)) = (self, other) else {
            return None;
        };
        let [(from, low), (to, high)] = match first.side {
            Bound::Above => [(first, a), (second, b)],
            Bound::Below => [(second, b), (first, a)],
        };
        (first.side != second.side && low <= high).then_some(match from.strict || to.strict {
            true => Self::Between([(from, low), (to, high)]),
            false => Self::Overlaps(low, high),
        })
    }

    /// Converts the test's numbers, taken as the decimals that they print as. It is `None` if one is
    /// out of bounds.
    pub(super) fn converted(self, conversion: &Conversion) -> Option<Self> {
        let is_reversed = conversion.reverses_order();
        let one = |value: f64| match value {
            // A wave number of zero is an endless wavelength.
            ..=0.0 if is_reversed => Some(f64::INFINITY),
            f64::INFINITY if is_reversed => Some(f64::NEG_INFINITY),
            _ if value.is_infinite() => Some(value),
            _ => convert_back(value, conversion),
        };
        let range = |low: f64, high: f64| {
            Some(if is_reversed { [one(high)?, one(low)?] } else { [one(low)?, one(high)?] })
        };
        let bound = |(how, value): (Comparison, f64)| {
            let side = if is_reversed { how.side.opposite() } else { how.side };
            Some(Self::Reaches(Comparison { side, ..how }, one(value)?))
        };
        match self {
            Self::Overlaps(low, high) => range(low, high).map(|[a, b]| Self::Overlaps(a, b)),
            Self::Within(low, high) => range(low, high).map(|[a, b]| Self::Within(a, b)),
            Self::Covers(low, high) => range(low, high).map(|[a, b]| Self::Covers(a, b)),
            Self::Ends(low, high) => range(low, high).map(|[a, b]| Self::Ends(a, b)),
            Self::Reaches(how, value) => bound((how, value)),
            Self::Between([from, to]) => bound(from)?.joined(bound(to)?),
            Self::Is([low, high]) => {
                let (low, high) = (range(low[0], low[1])?, range(high[0], high[1])?);
                Some(Self::Is(if is_reversed { [high, low] } else { [low, high] }))
            }
            Self::Exists => Some(self),
        }
    }

    /// Returns the test with its signs flipped, if it is a test for negative values.
    pub(in crate::query) fn mirrored(self) -> Option<Self> {
        match self {
            Self::Overlaps(low, high) if high < 0.0 => Some(Self::Overlaps(-high, -low)),
            Self::Within(low, high) if high < 0.0 => Some(Self::Within(-high, -low)),
            Self::Covers(low, high) if high < 0.0 => Some(Self::Covers(-high, -low)),
            Self::Reaches(Comparison { side, strict }, value) if value < 0.0 => {
                Some(Self::Reaches(Comparison { side: side.opposite(), strict }, -value))
            }
            Self::Ends(low, high) if high < 0.0 => Some(Self::Ends(-high, -low)),
            Self::Between(bounds) => {
                let [low, high] = bounds.map(|(how, value)| Self::Reaches(how, value).mirrored());
                low?.joined(high?)
            }
            _ => None,
        }
    }
}
