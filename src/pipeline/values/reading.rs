//! A value converted to its quantity's preferred unit.

use std::ops::Range;

use super::Reason;
use super::choice::Choice;
use super::statement::{End, Measure};
use crate::exact;
use crate::pipeline::links::Links;
use crate::thesaurus::{Bound, Conversion, Implied, LeadingUnit, QuantityId, Thesaurus, Unit};

/// The part of a term that the index stores.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) bound: Option<Bound>,
    pub(crate) implied: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) quantity: QuantityId,
    pub(crate) interval: Interval,
    pub(crate) tolerance: Option<[f64; 2]>,
    /// How many digits of the low and of the high value to print.
    pub(crate) digits: [usize; 2],
    /// The value's span in the plain text.
    pub(crate) span: Range<usize>,
    pub(crate) written_in: LeadingUnit,
    /// Where the words that qualify it start, such as "below about".
    pub(crate) qualified_start: usize,
    pub(crate) reason: Reason,
    pub(crate) links: Links,
}

impl Reading {
    /// Converts a measure to the chosen quantity's preferred unit. Returns `None` if a value is
    /// outside the range of `f64`, or a unit does not fit the quantity.
    pub(super) fn new(
        measure: &Measure,
        bound: Option<Bound>,
        choice: &Choice,
        thesaurus: &Thesaurus,
    ) -> Option<Self> {
        let conversion = thesaurus.fitting(&measure.first.senses, choice.quantity)?;
        let first = convert(&measure.first, &conversion)?;
        let second = match &measure.second {
            Some(end) => convert(end, &thesaurus.fitting(&end.senses, choice.quantity)?)?,
            None => first,
        };
        let (low, high) = if first.0 <= second.0 { (first, second) } else { (second, first) };
        let is_single = measure.second.is_none();
        let bound = bound.filter(|_| is_single);
        Some(Self {
            quantity: choice.quantity,
            interval: Interval {
                low: low.0,
                high: high.0,
                bound: if conversion.reverses_order() { bound.map(Bound::opposite) } else { bound },
                implied: false,
            },
            tolerance: tolerance(&measure.first, &conversion).filter(|_| is_single),
            digits: [low.1, high.1],
            span: measure.span.clone(),
            written_in: measure.first.senses.first().map(Unit::leading).unwrap_or_default(),
            qualified_start: measure.span.start,
            reason: choice.reason.clone(),
            links: Links::default(),
        })
    }

    pub(super) fn implied(span: Range<usize>, implied: Implied) -> Self {
        let digits = |value: f64| {
            format!("{value:e}")
                .bytes()
                .take_while(|&b| b != b'e')
                .filter(u8::is_ascii_digit)
                .count()
        };
        Self {
            quantity: implied.quantity,
            interval: Interval { low: implied.low, high: implied.high, bound: None, implied: true },
            tolerance: None,
            digits: [digits(implied.low), digits(implied.high)],
            written_in: LeadingUnit::default(),
            qualified_start: span.start,
            span,
            reason: Reason::Implied,
            links: Links::default(),
        }
    }

    /// Moves a range or a negative value to another quantity, where the thesaurus says so.
    pub(super) fn redirected(mut self, either_sign: bool, thesaurus: &Thesaurus) -> Self {
        let quantity = &thesaurus[self.quantity];
        let Interval { low, high, bound, .. } = self.interval;
        if let Some(other) = quantity.as_range.filter(|_| low < high) {
            (self.quantity, self.reason) = (other, Reason::Range(quantity.id));
        }
        if let Some(opposite) = quantity.negative.filter(|_| low < 0.0 && high <= 0.0) {
            if !either_sign {
                (self.quantity, self.reason) = (opposite, Reason::Negative(quantity.id));
            }
            (self.interval.low, self.interval.high) = (high.abs(), low.abs());
            self.interval.bound = bound.map(Bound::opposite);
            self.tolerance = self.tolerance.map(|[minus, plus]| [plus, minus]);
            self.digits.reverse();
        }
        self
    }

    /// Turns the 95.2 of "an accuracy of 95.2" into the fraction 0.952.
    pub(in crate::pipeline) fn take_as_percent(&mut self) {
        let hundredth = |value: f64| {
            let exact =
                exact::parse(&exact::shortest(value)).map(|value| value / exact::integer(100));
            exact.and_then(|value| exact::to_f64(&value)).unwrap_or(value / 100.0)
        };
        [self.interval.low, self.interval.high] =
            [self.interval.low, self.interval.high].map(hundredth);
        self.tolerance = self.tolerance.map(|margins| margins.map(hundredth));
    }

    /// Formats the values as Inspec does: `3.73E+02 to 5.33E+02`.
    pub(crate) fn printed_values(&self) -> String {
        let Interval { low, high, .. } = self.interval;
        let printed = exact::inspec_form(low, self.digits[0]);
        match low == high {
            true => printed,
            false => format!("{printed} to {}", exact::inspec_form(high, self.digits[1])),
        }
    }
}

/// Returns the converted value and its number of significant digits.
fn convert(end: &End, conversion: &Conversion) -> Option<(f64, usize)> {
    let number = end.amount.number;
    let value = conversion.apply(&number.exact())?;
    let digits = match conversion.has_offset() {
        true => usize::try_from(exact::magnitude(value) + 1 - number.exponent).unwrap_or(0),
        false => number.significant_digits(),
    };
    Some((value, digits))
}

fn tolerance(end: &End, conversion: &Conversion) -> Option<[f64; 2]> {
    let tolerance = end.amount.tolerance?;
    let value = end.amount.number.exact();
    let [minus, plus] = tolerance.margins(&value);
    let centre = conversion.exactly(&value)?;
    let mut ends = [conversion.exactly(&(&value - minus))?, conversion.exactly(&(&value + plus))?];
    ends.sort();
    let [low, high] = ends;
    Some([exact::to_f64(&(&centre - low))?, exact::to_f64(&(high - centre))?])
}
