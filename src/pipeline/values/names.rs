//! Rejects numbers with letters that only look like values: labels, decades, formulas and counts.

use std::sync::LazyLock;

use super::grammar::{Grammar, Item, ItemUnit};
use super::number::Number;
use crate::thesaurus::{Doubt, Exception, Phrases, Unit};

/// The cue weight needed to accept a doubtful spelling as a unit. `COMPELLING` is needed instead
/// when the number is below the spelling's `wary_below`.
const CONVINCING: f32 = 3.0;
const COMPELLING: f32 = 5.5;

pub(super) fn is_year(number: Number) -> bool {
    number.whole().is_some_and(|year| (1900..2100).contains(&year))
}

impl Grammar<'_> {
    pub(super) fn follows(&self, item: &Item, words: &Phrases<()>) -> bool {
        words.ending(self.text[..item.span.start].trim_end_matches([' ', '-'])).is_some()
    }

    /// Whether the number and its apparent unit are really a name, such as "Fig. 4A", "the 1950s"
    /// or "SN 1987A".
    pub(super) fn is_name(&self, item: &Item, unit: &ItemUnit, is_alone: bool) -> bool {
        let (spelling, number) = (&self.text[unit.span.clone()], item.amount.number);
        let (before, after) = (&self.text[..item.span.start], &self.text[unit.span.end..]);
        if spelling == "s" && unit.is_attached && is_decade(number, before, after) {
            return true;
        }
        // "2PN" and "2pt" are not petanewtons and picotonnes.
        if unit.is_attached && spelling.len() == 2 && unit.senses.iter().all(Unit::has_rare_prefix)
        {
            return true;
        }
        let is_label = || is_alone && self.follows(item, &self.thesaurus.language.labels);
        if unit.is_attached && is_year(number) && is_label() || is_alone && is_scale(before, after)
        {
            return true;
        }
        if spelling.len() > 1 || spelling == "%" {
            return false;
        }
        let needs_cue =
            |sense| self.thesaurus.of_kind(sense).iter().all(|&id| !self.thesaurus[id].is_default);
        let is_doubtful =
            unit.senses.iter().all(|sense| sense.doubt != Doubt::None || needs_cue(sense));
        let starts_formula =
            after.strip_prefix('-').is_some_and(|next| next.starts_with(char::is_uppercase));
        let is_figure = number.whole().is_some_and(|whole| whole < 20)
            && before
                .trim_end()
                .rsplit(' ')
                .next()
                .is_some_and(|word| word.starts_with(char::is_uppercase));
        if unit.is_attached && is_right_ascension(before, spelling, after) {
            return true;
        }
        unit.is_attached && is_doubtful && (is_year(number) || starts_formula)
            || (unit.is_attached || is_doubtful || is_figure) && is_label()
    }

    /// Whether the unit could be single-letter variables, as in "2L*L" and "1-R/H²".
    pub(super) fn may_be_algebra(&self, unit: &ItemUnit) -> bool {
        let written = &self.text[unit.span.clone()];
        let is_letters = written.split(|c: char| !c.is_alphabetic()).all(|word| word.len() < 2);
        is_letters && unit.is_attached && !written.starts_with('%')
            || unit.senses.iter().any(Unit::has_doubtful_divisor)
    }

    /// Returns the cue weight needed to accept the sense at index `sense` as the unit of `item`.
    pub(super) fn weight_needed(&self, item: &Item, unit: &ItemUnit, sense: usize) -> f32 {
        let Exception { sure_from, sure_below, wary_below, may_count, .. } = *self.exception(unit);
        let (number, size) = (item.amount.number, item.amount.number.roughly());
        // In a rating such as "650V/30A", the second unit is trusted as much as the first, although
        // it touches its number.
        let is_attached = unit.is_attached && !self.text[..item.span.start].ends_with("V/");
        let touches_whole = is_attached && number.whole().is_some();
        let is_settled = sure_from.is_some_and(|from| size >= from)
            || sense == 0 && sure_below.is_some_and(|below| size < below);
        let needs_cue = match unit.senses[sense].doubt {
            Doubt::None => may_count && is_attached && self.precedes_plural(unit.span.end),
            Doubt::WhenAttached => touches_whole,
            Doubt::Always => is_attached || !is_settled,
        };
        match wary_below.is_some_and(|below| size > 0.0 && size < below) {
            _ if !needs_cue => 0.0,
            true => COMPELLING,
            false => CONVINCING,
        }
    }

    fn exception(&self, unit: &ItemUnit) -> &Exception {
        static NONE: LazyLock<Exception> = LazyLock::new(Exception::default);
        self.thesaurus.language.exceptions.get(&self.text[unit.span.clone()]).unwrap_or(&NONE)
    }

    /// Whether a plural noun follows closely, which suggests a count, as in "35K relations" or
    /// "120K annotated images".
    fn precedes_plural(&self, end: usize) -> bool {
        let rest = &self.text[end..self.text.floor_char_boundary(end + 60)];
        let phrase = rest.split([',', '.', ';', ':', '(', ')']).next().unwrap_or_default();
        let function_words = &self.thesaurus.language.function_words;
        let is_content = |word: &&str| function_words.starting(word).is_none();
        let mut words = phrase.split_whitespace().take(3).take_while(is_content);
        words.any(|word| word.len() > 3 && word.ends_with('s') && !word.ends_with("ss"))
    }
}

fn is_decade(number: Number, before: &str, after: &str) -> bool {
    let is_marked =
        ["the ", "since ", "early ", "late ", "'", "’"].iter().any(|w| before.ends_with(w));
    number.whole().is_some_and(|whole| {
        whole % 10 == 0 && (is_marked || after.starts_with(" of") || whole >= 1500)
    })
}

/// Whether the value is the hours or the minutes of a right ascension, such as "12h 30m 49s".
fn is_right_ascension(before: &str, spelling: &str, after: &str) -> bool {
    let is_minutes = matches!(after.trim_start_matches(' ').as_bytes(), [b'0'..=b'5', b'0'..=b'9', b'm', next, ..] if !next.is_ascii_alphabetic());
    let follows_hours = matches!(before.trim_end_matches(' ').as_bytes(), [.., b'0'..=b'9', b'h']);
    spelling == "h" && is_minutes || spelling == "m" && follows_hours
}

/// Whether the value only normalises a variable in a formula, as in "(r/5 AU)²".
fn is_scale(before: &str, after: &str) -> bool {
    let variable = before.trim_end_matches(' ').strip_suffix('/').map(str::trim_end);
    let opening = variable.and_then(|text| text.bytes().rev().take(12).position(|b| b == b'('));
    let name = variable.zip(opening).map(|(text, length)| &text[text.len() - length..]);
    name.is_some_and(|name| name.starts_with(char::is_alphabetic))
        && after.trim_start_matches(' ').starts_with(')')
}
