//! Reads a value that is written in parts: "2 hours 30 minutes", "63 (SD 9) years", or
//! "900 °C (1652 °F) to 1100 °C".

use super::amount::{self, Tolerance};
use super::cursor::Cursor;
use super::grammar::{Grammar, Item, Link, shares_dimension};
use super::number;

/// The most subdivisions of one value, as in "1 h 20 min 30 s".
const MAX_SUBDIVISIONS: usize = 2;

impl<'a> Grammar<'a> {
    /// Adds to `item` the smaller units that follow it, and returns where they end.
    pub(super) fn add_subdivisions(&self, mut end: Cursor<'a>, item: &mut Item) -> Cursor<'a> {
        let Some(unit) = &item.unit else { return end };
        let (mut senses, mut per) = (unit.senses.clone(), 1);
        for _ in 0..MAX_SUBDIVISIONS {
            let part = || {
                let next = end.past_any(&[" and ", " "]).unwrap_or(end);
                let (after, amount) = amount::read(next, &self.thesaurus.language)?;
                let (after, small) = self.unit(after)?;
                let count = self.thesaurus.units.subdivision(&senses, &small.senses)?;
                // In "3 months and 12 weeks" the second value is no part of the first.
                (amount.number.roughly() < f64::from(count)).then_some(())?;
                let sum = item.amount.number.plus_part(amount.number, count.checked_mul(per)?)?;
                Some((after, sum, small.senses, count * per))
            };
            let Some(found) = part() else { break };
            (end, item.amount.number, senses, per) = found;
            item.span.end = end.at;
        }
        end
    }

    /// Skips a bare degree sign whose scale comes later, as in "20°–30°C" and "600°, 700° and 800°C".
    /// The values of a list must be close, because "45° and 300°C" has an angle in it.
    pub(super) fn past_shared_degree(&self, end: Cursor<'a>, item: &Item) -> Option<Cursor<'a>> {
        const MAX_VALUES: usize = 8;
        let first_end = end.spaced().past("°")?;
        let (mut end, mut size) = (first_end, item.amount.number.roughly());
        for _ in 0..MAX_VALUES {
            let (next, link) = self.link(end, Some(item.span.start))?;
            let (after, amount) = amount::read(next, &self.thesaurus.language)?;
            let is_close = (0.5..=2.0).contains(&(amount.number.roughly() / size));
            (link == Link::Range || is_close).then_some(())?;
            let (after, unit) = self.unit(after)?;
            match &self.text[unit.span] {
                "°" => (end, size) = (after, amount.number.roughly()),
                "°C" | "° C" | "°F" | "° F" | "°K" => return Some(first_end),
                _ => return None,
            }
        }
        None
    }

    /// Skips the same value in another unit, in brackets after `item`.
    pub(super) fn past_conversion(&self, end: Cursor<'a>, item: &Item) -> Option<Cursor<'a>> {
        let inside = end.spaced().past_any(&["(", "["])?;
        let language = &self.thesaurus.language;
        let inside =
            inside.past_phrase(&language.approximately).map_or(inside, |(end, ())| end.spaced());
        let (after, amount) = amount::read(inside, language)?;
        let (after, other) = self.unit(after)?;
        let unit = item.unit.as_ref().filter(|unit| unit.senses != other.senses)?;
        (shares_dimension(unit, &other) && amount.tolerance.is_none())
            .then(|| after.past_any(&[")", "]"]))?
    }

    /// Whether one of the last few words before `end` says that the value is an average.
    fn follows_average(&self, end: Cursor) -> bool {
        let near = &end.before()[self.text.ceil_char_boundary(end.at.saturating_sub(60))..];
        let clause = near.rsplit(". ").next().unwrap_or(near);
        clause.split(' ').any(|word| self.thesaurus.language.averages.starting(word).is_some())
    }

    fn declares_spreads(&self) -> bool {
        *self.declares_spreads.get_or_init(|| {
            let spreads = &self.thesaurus.language.spreads;
            self.text
                .match_indices([')', ']'])
                .any(|(end, _)| spreads.ending(&self.text[..end]).is_some())
        })
    }

    /// Reads the statistics in a bracket between a number and its unit, and returns where the
    /// bracket ends. A spread becomes the tolerance of the last item, and a range is a further value.
    pub(super) fn add_statistics(
        &self,
        end: Cursor<'a>,
        items: &mut Vec<Item>,
    ) -> Option<Cursor<'a>> {
        let language = &self.thesaurus.language;
        let inside = end.spaced().past_any(&["(", "["])?;
        let closed = |end: Cursor<'a>| {
            let after = end.past_any(&[")", "]"])?;
            // Without a unit after it, the bracket is read on its own.
            (self.unit(after).is_some() || self.link(after, None).is_some()).then_some(after)
        };
        let past_word = |word: Cursor<'a>| {
            // The word may be followed by its abbreviation, as in "standard deviation [SD]".
            let abbreviation = word.spaced().past_any(&["[", "("]).and_then(|inner| {
                let (end, ()) = inner
                    .past_phrase(&language.spreads)
                    .or(inner.past_phrase(&language.intervals))?;
                end.past_any(&["]", ")"])
            });
            let word = abbreviation.unwrap_or(word).spaced();
            word.past_any(&[",", ":", "=", "±"]).unwrap_or(word).spaced()
        };
        let is_bare_spread = || {
            number::decimal(inside).is_some_and(|(end, _)| closed(end).is_some())
                && (self.follows_average(end) || self.declares_spreads())
        };
        let spread = inside.past_phrase(&language.spreads).map(|(word, ())| past_word(word));
        if let Some(start) = spread.or_else(|| is_bare_spread().then_some(inside)) {
            let (after, size) = number::in_digits(start)?;
            let after = closed(after)?;
            items.last_mut()?.amount.tolerance = Some(Tolerance::symmetric(size));
            return Some(after);
        }
        let level = number::decimal(inside).and_then(|(end, _)| end.spaced().past("%"));
        let named = level.map_or(inside, Cursor::spaced).past_phrase(&language.intervals);
        let first = named
            .map(|(word, ())| past_word(word))
            .or(end.past(" [").filter(|_| level.is_none()))?;
        let (middle, low) = amount::read(first, language)?;
        let (second, Link::Range | Link::Comma) = self.link(middle, None)? else { return None };
        let (last, high) = amount::read(second, language)?;
        // Without a word, "[3, 4]" is a citation.
        let after = closed(last).filter(|&after| named.is_some() || self.unit(after).is_some())?;
        items.last_mut()?.span.end = end.at;
        items.push(Item { link: Link::Slash, amount: low, span: first.at..middle.at, unit: None });
        items.push(Item { link: Link::Range, amount: high, span: second.at..last.at, unit: None });
        Some(after)
    }
}
