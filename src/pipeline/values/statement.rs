//! Turns a chain of items into values: pairs the ends of ranges, applies the shared unit and power
//! of ten to each value, and drops adjacent numbers that are not values.

use std::ops::Range;

use super::amount::Amount;
use super::cursor::Cursor;
use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::names::is_year;
use super::number::{Form, Number};
use crate::thesaurus::{Comparison, Unit};

/// A value, or one end of a range.
#[derive(Clone, Debug)]
pub(crate) struct End {
    pub(crate) amount: Amount,
    /// What its unit can mean, likeliest first.
    pub(crate) senses: Vec<Unit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Measure {
    pub(crate) span: Range<usize>,
    pub(crate) first: End,
    /// The other end, if it is a range.
    pub(crate) second: Option<End>,
}

/// Values that share a unit: "4, 77 and 300 K".
#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) measures: Vec<Measure>,
    /// The span of the numbers and the unit.
    pub(crate) span: Range<usize>,
    /// `span` extended over any qualifying words, as in "below about 1 K".
    pub(crate) qualified_span: Range<usize>,
    pub(crate) comparison: Option<Comparison>,
    /// Whether the values are joined by "or".
    pub(crate) is_choice: bool,
    /// Whether the unit could be a formula of variables.
    pub(super) may_be_algebra: bool,
    /// Whether the values are the sides of a squared or cubed unit, as in "5 × 3 mm²".
    pub(super) gives_sides: bool,
    /// What the last unit can mean, each with the cue weight that it needs.
    pub(super) senses: Vec<(Unit, f32)>,
}

impl Statement {
    /// What its unit can mean, likeliest first.
    pub(crate) fn units(&self) -> impl Iterator<Item = &Unit> {
        self.senses.iter().map(|(unit, _)| unit)
    }

    /// Whether the unit has a prefix and needs no cue. A name is unlikely to end in such a unit.
    pub(super) fn has_prefix(&self) -> bool {
        self.senses.iter().any(|(unit, needed)| *needed == 0.0 && unit.has_prefix())
    }

    /// Whether its numbers have no unit.
    pub(super) fn is_bare(&self) -> bool {
        self.units().all(|unit| *unit == Unit::one()) && !self.senses.is_empty()
    }

    pub(super) fn shares_dimension(&self, other: &Self) -> bool {
        let dimension = |statement: &Self| statement.units().next().map(|unit| unit.dimension);
        dimension(self) == dimension(other)
    }
}

impl Grammar<'_> {
    /// Returns the statement at `start`, if any, and the offset at which to resume scanning.
    pub(super) fn statement(&self, start: usize) -> (Option<Statement>, Option<usize>) {
        let mut items = self.chain(start);
        if let Some(count) = self.named_numbers(&items) {
            items.truncate(count);
        }
        let end = items.last().map(|item| item.span.end);
        match items.last().is_some_and(|last| last.unit.is_some()) {
            true => (self.interpret(items), end),
            false => (self.ratio(items.clone()).or_else(|| self.numbers_in_prose(items)), end),
        }
    }

    pub(super) fn interpret(&self, mut items: Vec<Item>) -> Option<Statement> {
        let last = items.last()?;
        let mut unit = last.unit.clone()?;
        if self.is_name(last, &unit, items.len() == 1) {
            return None;
        }
        let end = last.span.end;
        // "5 × 3 mm²" gives two sides, not an area of 3 mm².
        let sides = 1 + items.iter().filter(|item| item.link == Link::Times).count();
        let squared = unit
            .senses
            .first()
            .filter(|sense| sides > 1 && sense.power() == i8::try_from(sides).ok());
        let side = squared.and_then(|sense| self.thesaurus.units.root(sense));
        let side = side.filter(|side| self.has_sides(side));
        let gives_sides = side.is_some();
        unit.senses = side.map_or(unit.senses, |side| vec![side]);
        unit.senses.retain(|sense| unit.is_attached || !self.thesaurus.units.must_touch(sense));
        items.drain(..self.first_value(&items, &unit));
        share_power(&mut items);
        self.restore_power(&mut items, &unit);
        self.undo_logarithm(&mut items, &unit)?;

        let span = items.first()?.span.start..end;
        let is_choice = items.iter().any(|item| item.link == Link::Or);
        let last = items.last()?;
        let senses = unit.senses.iter().enumerate();
        let senses = senses
            .map(|(place, sense)| (sense.clone(), self.weight_needed(last, &unit, place)))
            .collect();
        let may_be_algebra = self.may_be_algebra(&unit);
        let measures = measures(items, &unit);
        let (start, mut comparison) = self.qualifiers(&self.text[..span.start]);
        let mut qualified_span = start..end;
        let after = Cursor::new(self.text, end).past(" ");
        if let Some((after, trailing)) =
            after.and_then(|after| after.past_phrase(&self.thesaurus.language.bounds_after))
            && !after.spaced().is_at_digit()
        {
            (qualified_span.end, comparison) = (after.at, comparison.or(Some(trailing)));
        }

        Some(Statement {
            measures,
            span,
            qualified_span,
            comparison,
            is_choice,
            may_be_algebra,
            gives_sides,
            senses,
        })
    }

    /// Whether "between" precedes the value at `start`, so that "and" makes a range.
    pub(super) fn follows_between(&self, start: usize) -> bool {
        let lead = self.text[..start].trim_end_matches(['(', ' ']);
        let lead = lead[..self.qualifiers(lead).0].trim_end();
        lead.ends_with("between") || lead.ends_with("Between") || lead.ends_with("BETWEEN")
    }

    /// Finds the qualifying words at the end of `before`, the text that precedes a value. Returns
    /// where they start, and any bound that they express.
    fn qualifiers(&self, before: &str) -> (usize, Option<Comparison>) {
        let language = &self.thesaurus.language;
        let (mut start, mut comparison) = (before.len(), None);
        for _ in 0..3 {
            let lead = before[..start].trim_end_matches([' ', '-']);
            if let Some((word, &bound)) =
                language.bounds_before.ending(lead).filter(|_| comparison.is_none())
            {
                (start, comparison) = (word, Some(bound));
            } else if let Some((word, ())) = language.approximately.ending(lead) {
                start = word;
            } else {
                break;
            }
        }
        (start, comparison)
    }

    /// Returns the index of the first item that is a value in the final unit. Earlier items are
    /// other numbers, such as dates, counts or labels.
    fn first_value(&self, items: &[Item], unit: &ItemUnit) -> usize {
        let language = &self.thesaurus.language;
        let last = items.len() - 1;
        let has_sides = unit.senses.iter().any(|sense| self.has_sides(sense));
        let final_size = items[last].amount.number.roughly().abs();
        let is_stray = |index: usize| {
            let (item, next) = (&items[index], &items[index + 1]);
            let number = item.amount.number;
            let is_date = is_year(number)
                && (self.follows(item, &language.dates) || final_size < 500.0 && index + 1 < last)
                || is_year(number)
                    && final_size < 500.0
                    && (next.link != Link::Range || self.follows(item, &language.maybe_dates));
            let mixes_words =
                (number.form == Form::Words) != (next.amount.number.form == Form::Words);
            let is_count =
                next.link == Link::Times && !has_sides || mixes_words && next.link != Link::Range;
            // A list of two values would use "and", so a comma between two ends a clause, as in
            // "For x = 2, 5 K suffices".
            // So does one after a ratio, as in "137/1039, 13.2%".
            let ends_clause = next.link == Link::Comma
                && index + 1 == last
                && (last == 1 || item.link == Link::Slash);
            let is_label = index == 0 && self.follows(item, &language.labels);
            // In "12 of 40, or 30%" the share says the number again.
            let is_restated = last == 1
                && next.link == Link::Or
                && self.text[item.span.end..].starts_with(',')
                && self.is_percent(unit);
            let is_condition = index == 0
                && item.span.end < unit.span.start
                && self.is_repeated_condition(item, unit);
            item.unit.is_none()
                && (is_date || is_count || ends_clause || is_label || is_restated || is_condition)
        };
        let first = (0..last).rev().find(|&index| is_stray(index)).map_or(0, |index| index + 1);
        // If the first end of a range is dropped, so is the second, as in "2018-19 and 40 kg".
        first + usize::from(first > 0 && first < last && items[first].link == Link::Range)
    }

    /// Whether the words before `item` come again after `unit`, as in "4 T for x = 0 and 7 T for x = 1".
    fn is_repeated_condition(&self, item: &Item, unit: &ItemUnit) -> bool {
        const MAX_LENGTH: usize = 20;
        let after = &self.text[unit.span.end..];
        let lead = self.text[..item.span.start].trim_end();
        let sign = after.char_indices().take(MAX_LENGTH).find(|&(_, sign)| "=≈∼≃~".contains(sign));
        let condition = sign.map(|(at, sign)| &after[..at + sign.len_utf8()]);
        condition.is_some_and(|words| words.contains(char::is_alphabetic) && lead.ends_with(words))
    }

    /// Restores a lost superscript in a density: "1018 cm-3" means 10¹⁸ cm⁻³, because a density of
    /// exactly 1018 is implausible. So is a range such as "109-1012 Hz".
    fn restore_power(&self, items: &mut [Item], unit: &ItemUnit) {
        if let [low, high @ Item { link: Link::Range, .. }] = items
            && let (Some(from @ 102..=109), Some(to @ 1010..=1024)) =
                (low.amount.number.whole(), high.amount.number.whole())
        {
            low.amount.number = Number::new(1, (from - 100) as i32, Form::Whole);
            high.amount.number = Number::new(1, (to - 1000) as i32, Form::Whole);
        }
        if !unit.senses.iter().any(Unit::is_dense) {
            return;
        }
        for amount in items.iter_mut().map(|item| &mut item.amount) {
            if let Some(flattened @ 1010..=1024) = amount.number.whole() {
                amount.number = Number::new(1, (flattened - 1000) as i32, Form::Whole);
            }
        }
    }
}

/// Applies the last item's power of ten to earlier items where that is meant. "2–5 × 10³ K" starts
/// at 2000 K, but "500–2 × 10³ K" and "5–10³ K" start as written.
fn share_power(items: &mut [Item]) {
    let Some((last, earlier)) = items.split_last_mut() else {
        return;
    };
    let Some(power) = last.amount.power else {
        return;
    };
    let mantissa = last.amount.number.shifted(-power).roughly();
    for item in earlier.iter_mut().filter(|item| item.amount.power.is_none() && item.unit.is_none())
    {
        let size = item.amount.number.roughly();
        let is_in_step = size < mantissa || last.link != Link::Range && size < 10.0;
        if is_in_step && last.amount.number.digits != 1 && last.link != Link::Times {
            item.amount = item.amount.multiplied(power);
        }
    }
}

fn measures(items: Vec<Item>, unit: &ItemUnit) -> Vec<Measure> {
    let mut measures: Vec<Measure> = Vec::new();
    let last = items.len() - 1;
    for (index, item) in items.into_iter().enumerate() {
        let item_unit = item.unit.filter(|_| index < last);
        let end = End {
            amount: item.amount,
            senses: item_unit.map_or_else(|| unit.senses.clone(), |written| written.senses),
        };
        match measures.last_mut() {
            Some(open) if item.link == Link::Range && open.second.is_none() => {
                open.span.end = item.span.end;
                open.second = Some(end);
            }
            _ => measures.push(Measure { span: item.span, first: end, second: None }),
        }
    }
    measures
}
