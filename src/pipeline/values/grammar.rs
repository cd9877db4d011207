//! Reads a chain of amounts that ends in a unit.
//!
//! ```text
//! chain = amount {link amount} [")"] [multiplier] unit [range-link amount unit]
//! link  = range-link | "," | "and" | "or" | "/" | "×"
//! range-link = "to" | "–" | ".." | "~" | "< T <" | "and" (after "between")
//! ```

use std::cell::OnceCell;
use std::ops::Range;

use super::amount::{self, Amount, Tolerance};
use super::cursor::Cursor;
use super::number;
use crate::text::is_dash;
use crate::thesaurus::{Exception, Phrases, Thesaurus, Unit, WrittenUnit};

const MAX_ITEMS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Link {
    Start,
    Range,
    Comma,
    And,
    Or,
    Slash,
    Times,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    /// How it is joined to the item before.
    pub(super) link: Link,
    pub(super) amount: Amount,
    pub(super) span: Range<usize>,
    pub(super) unit: Option<ItemUnit>,
}

#[derive(Clone, Debug)]
pub(super) struct ItemUnit {
    pub(super) senses: Vec<Unit>,
    pub(super) span: Range<usize>,
    /// Whether the unit follows the number without a space.
    pub(super) is_attached: bool,
}

pub(super) struct Grammar<'a> {
    pub(super) thesaurus: &'a Thesaurus,
    pub(super) text: &'a str,
    /// Whether the text says that its bracketed numbers are spreads, as in "mean (SD)".
    pub(super) declares_spreads: OnceCell<bool>,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(thesaurus: &'a Thesaurus, text: &'a str) -> Self {
        Self { thesaurus, text, declares_spreads: OnceCell::new() }
    }

    /// Parses the chain of items at `start`. The last item has a unit, unless none follows the
    /// numbers.
    pub(super) fn chain(&self, start: usize) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        let (mut next, mut link) = (Cursor::new(self.text, start), Link::Start);
        let mut in_brackets = next.before().trim_end_matches(' ').ends_with(['(', '[']);
        while let Some((mut end, amount)) = amount::read_in_prose(next, &self.thesaurus.language) {
            items.push(Item { link, amount, span: next.at..end.at, unit: None });
            if let Some(amount) = amount::far_power(next) {
                link = Link::Range;
                items.push(Item { link, amount, span: next.at..end.at, unit: None });
            }
            if in_brackets && let Some(after) = self.close_brackets(end, &mut items) {
                (end, in_brackets) = (after, false);
            }
            if let Some(after) = self.add_statistics(end, &mut items) {
                end = after;
            }
            let lone_start = (items.len() == 1).then_some(start);
            if let Some(item) = items.last_mut() {
                end = self.past_shared_degree(end, item).unwrap_or(end);
                item.span.end = end.at;
                if let Some(end) = self.attach_unit(end, item) {
                    let end = self.add_subdivisions(end, item);
                    if link != Link::Range && !item.amount.number.is_in_words() {
                        let other_end = self.other_end(end, item, lone_start);
                        items.extend(other_end);
                    }
                    break;
                }
            }
            let found = self.link(past_aside(end).unwrap_or(end), lone_start);
            let Some(found) = found.filter(|_| items.len() < MAX_ITEMS) else {
                break;
            };
            (next, link) = found;
            if let Some(inside) = next.past("(") {
                (next, in_brackets) = (inside, true);
            }
        }
        items
    }

    /// Consumes the closing bracket of "(4.2 ± 0.3) × 10³" or "(2–5)", and applies any multiplier
    /// after it to the items inside.
    fn close_brackets(&self, end: Cursor<'a>, items: &mut [Item]) -> Option<Cursor<'a>> {
        let after = end.spaced().past_any(&[")", "]"])?;
        // A lone "(2)" is a list label or a citation.
        if items.len() == 1 && items[0].amount.tolerance.is_none() {
            return None;
        }
        // "[2, 5] GeV" and "∈ (2, 5) GeV" are intervals.
        if let [first, second @ Item { link: Link::Comma, .. }] = items {
            let lead = self.text[..first.span.start].trim_end_matches(['(', ' ']);
            if lead.ends_with(['[', '∈']) || lead.ends_with("range") || lead.ends_with("interval")
            {
                second.link = Link::Range;
            }
        }
        let power = amount::multiplier(after, &self.thesaurus.language);
        let Some((after, power)) = power.or_else(|| number::e_notation(after)) else {
            return Some(after);
        };
        for item in items.iter_mut().filter(|item| item.amount.power.is_none()) {
            item.amount = item.amount.multiplied(power);
        }
        Some(after)
    }

    pub(super) fn attach_unit(&self, end: Cursor<'a>, item: &mut Item) -> Option<Cursor<'a>> {
        let (mut end, mut unit) = self.unit(end)?;
        // A number in words needs a unit in words: "two GHz bands" counts bands.
        if item.amount.number.is_in_words() && !unit.senses.iter().any(Unit::is_in_words) {
            return None;
        }
        if let Some((after, tolerance)) = amount::trailing_tolerance(end) {
            let tolerance_unit =
                self.unit(after).filter(|_| !matches!(tolerance, Tolerance::Percent(_)));
            if tolerance_unit.as_ref().is_none_or(|(_, other)| other.senses == unit.senses) {
                end = tolerance_unit.map_or(after, |(after, _)| after);
                item.amount.tolerance = Some(self.same_unit_if_percent(tolerance, &unit));
            }
        }
        if let Some(after) = self.past_per_hundred(end, &unit) {
            end = after;
            unit.senses.clear();
        }
        item.span.end = end.at;
        item.unit = Some(unit);
        Some(end)
    }

    /// Makes a percent tolerance absolute if the value is itself a percentage: "95% ± 2%" means two
    /// percentage points, not 2% of 95.
    fn same_unit_if_percent(&self, tolerance: Tolerance, unit: &ItemUnit) -> Tolerance {
        match tolerance {
            Tolerance::Percent(size) if self.is_percent(unit) => {
                Tolerance::Absolute { minus: size, plus: size }
            }
            _ => tolerance,
        }
    }

    /// Skips a divisor of 100 or 1000 units. "3 dB/100 m" and "2%/100 h" have compound units, whereas
    /// "2.4 GHz/5 GHz" and "5 V/10 mA" are two values each.
    fn past_per_hundred(&self, end: Cursor<'a>, unit: &ItemUnit) -> Option<Cursor<'a>> {
        let (after, below) = self.unit(end.past("/")?.past_any(&["1000", "100"])?)?;
        let is_length = below.senses.first().is_some_and(|sense| self.has_sides(sense));
        ((is_length || self.is_percent(unit)) && !shares_dimension(&below, unit)).then_some(after)
    }

    pub(super) fn is_percent(&self, unit: &ItemUnit) -> bool {
        &self.text[unit.span.clone()] == "%"
    }

    pub(super) fn has_sides(&self, unit: &Unit) -> bool {
        let mut quantities = self.thesaurus.of_kind(unit).iter();
        quantities.any(|&id| self.thesaurus[id].has_sides)
    }

    pub(super) fn unit(&self, end: Cursor<'a>) -> Option<(Cursor<'a>, ItemUnit)> {
        let end = end.past("+").filter(|plus| plus.past(" ").is_some()).unwrap_or(end);
        // TeX's thin space `\,` often loses its backslash, as in "100,TeV". A one-letter unit is
        // not accepted there, because "[0,T]" is an interval.
        if let Some(start) = end.past(",") {
            return self.unit_at(start).filter(|(_, unit)| unit.span.len() > 1);
        }
        let start = end.past_any(&[" ", "- ", "-", "–", "‐"]).unwrap_or(end);
        self.unit_at(start).or_else(|| {
            let (after, ()) = start.past_phrase(&self.thesaurus.language.fillers)?;
            self.unit_at(after.spaced())
        })
    }

    fn unit_at(&self, start: Cursor<'a>) -> Option<(Cursor<'a>, ItemUnit)> {
        let units = &self.thesaurus.units;
        let in_capitals = units.read_capitals(start.rest()).filter(|_| is_among_capitals(start));
        let WrittenUnit { length, mut senses } =
            in_capitals.or_else(|| units.read(start.rest()))?;
        let after = start.advanced(length);
        let language = &self.thesaurus.language;
        if let Some(exception) = language.exceptions.get(&start.rest()[..length]) {
            if !exception.before_solute.is_empty() && language.starts_solute(after.spaced().rest())
            {
                senses.clone_from(&exception.before_solute);
            } else if rules_out(exception, after) {
                return None;
            }
        }
        let unit = ItemUnit {
            senses,
            span: start.at..after.at,
            is_attached: !start.before().ends_with(' '),
        };
        Some((after, unit))
    }

    /// Parses the second end of a range whose first end has its own unit, as in "50 nm to 2 mm".
    fn other_end(&self, end: Cursor<'a>, near: &Item, lone_start: Option<usize>) -> Option<Item> {
        let converted = self.past_conversion(end, near);
        let (next, Link::Range) = self.link(converted.unwrap_or(end), lone_start)? else {
            return None;
        };
        let (end, amount) = amount::read_in_prose(next, &self.thesaurus.language)?;
        let mut far = Item { link: Link::Range, amount, span: next.at..end.at, unit: None };
        let end = self.attach_unit(end, &mut far)?;
        let end = self.add_subdivisions(end, &mut far);
        if let Some(after) = converted.and_then(|_| self.past_conversion(end, &far)) {
            far.span.end = after.at;
        }
        let is_change = self.text[..near.span.start].ends_with("by ");
        (shares_dimension(near.unit.as_ref()?, far.unit.as_ref()?) && !is_change).then_some(far)
    }

    /// Parses the link at `end`, and returns it with the position of the next amount. If only one
    /// amount precedes the link, `lone_start` is where that amount starts.
    pub(super) fn link(
        &self,
        end: Cursor<'a>,
        lone_start: Option<usize>,
    ) -> Option<(Cursor<'a>, Link)> {
        let language = &self.thesaurus.language;
        let start = end.spaced();
        let comma = start.past(",");
        let word_start = comma.map_or(start, Cursor::spaced);
        let (after, link) = if let Some(after) =
            start.past_any(&["...", "..", "…", "~", "∼", "÷", "→"])
        {
            (after, Link::Range)
        } else if let Some((after, ())) =
            start.past_any(&["- ", "-"]).unwrap_or(start).past_phrase(&language.range_words)
        {
            (after.past("-").filter(|_| start.past("-").is_some()).unwrap_or(after), Link::Range)
        } else if let Some((after, ())) =
            word_start.past("- ").unwrap_or(word_start).past_phrase(&language.list_words)
        {
            match word_start.past("or") {
                Some(_) => (after, Link::Or),
                None if lone_start.is_some_and(|start| self.follows_between(start)) => {
                    (after, Link::Range)
                }
                None => (after, Link::And),
            }
        } else if let Some(after) =
            comma.or(start.past("-,")).or(end.past(";").filter(|next| next.is_at_digit()))
        {
            (after, Link::Comma)
        } else if let Some(after) = start.past_any(&["/", "-/"]) {
            (after, Link::Slash)
        } else if let Some(after) = start.past_sign(|c| is_dash(c) || c == '—') {
            (after, Link::Range)
        } else if let Some(after) = start.past_any(&["×", "x", "X", "*", "by ", "times "]) {
            (after, Link::Times)
        } else if start.at > end.at
            && bracket(start).is_some_and(|inside| {
                !inside.contains(|c: char| c.is_alphabetic() || "%°".contains(c))
            })
        {
            // "10 (20) nm" gives a value for each of two cases, but the 8 of "8 (5%)" is a count.
            return Some((start, Link::Slash));
        } else {
            (inequality(start)?, Link::Range)
        };
        let mut next = after.spaced();
        if link == Link::Range {
            next =
                next.past_phrase(&language.bounds_before).map_or(next, |(after, _)| after.spaced());
        }
        next = next.past_phrase(&language.approximately).map_or(next, |(after, ())| after.spaced());
        Some((next, link))
    }
}

/// Whether the words at `after` show that a spelling with this exception is no unit.
fn rules_out(exception: &Exception, after: Cursor) -> bool {
    let next = after.past_any(&[" ", "-"]).unwrap_or(after).rest();
    let is_word = next.starts_with(|c: char| !".,;)×".contains(c));
    let is_unlisted = |words: &Phrases<()>| words.starting(next).is_none();
    !is_unlisted(&exception.not_before)
        || exception
            .only_before
            .as_ref()
            .is_some_and(|words| words.is_empty() || is_word && is_unlisted(words))
}

pub(super) fn shares_dimension(a: &ItemUnit, b: &ItemUnit) -> bool {
    let fits = |sense: &Unit| b.senses.iter().any(|other| other.dimension == sense.dimension);
    a.senses.iter().any(fits)
}

/// Returns the content of a short bracket that opens at `start`.
fn bracket(start: Cursor<'_>) -> Option<&str> {
    let inside = start.past("(")?.rest();
    Some(&inside[..inside.bytes().take(32).position(|byte| byte == b')')?])
}

/// Skips a bracketed remark, as in "2.3 (theory) and 2.5 eV".
fn past_aside(end: Cursor) -> Option<Cursor> {
    let start = end.past(" ")?;
    let words = bracket(start).filter(|words| !words.contains(|c: char| c.is_ascii_digit()))?;
    Some(start.advanced(words.len() + 2)).filter(|_| words.len() > 1)
}

/// Skips the signs and the variable between the numbers of "2 < T < 300".
fn inequality(start: Cursor) -> Option<Cursor> {
    const MAX_NAME_LENGTH: usize = 32;
    let sides: [&[&str]; 2] = [&["<=", "<", "≤", "≲", "≪"], &[">=", ">", "≥", "≳", "≫"]];
    let (name, signs) =
        sides.into_iter().find_map(|signs| Some((start.past_any(signs)?, signs)))?;
    let name = name.spaced();
    let places = name.rest().char_indices().take(MAX_NAME_LENGTH).skip(1);
    let is_break = |rest: &str| rest.starts_with(", ") || rest.starts_with(';');
    let mut places = places.take_while(|&(offset, _)| !is_break(&name.rest()[offset..]));
    let (length, end) =
        places.find_map(|(offset, _)| Some((offset, name.advanced(offset).past_any(signs)?)))?;
    (!name.is_at_digit() && name.rest()[..length].trim_end().matches(' ').count() < 2)
        .then_some(end)
}

/// Whether the text around `place` is written entirely in capitals.
fn is_among_capitals(place: Cursor) -> bool {
    let around = || place.before().chars().rev().take(24).chain(place.rest().chars().take(24));
    !around().any(char::is_lowercase) && around().filter(char::is_ascii_uppercase).count() > 8
}
