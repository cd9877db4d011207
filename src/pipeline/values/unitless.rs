//! Reads numbers that have no unit. The linker keeps those whose property the text names.

use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::names::is_year;
use super::statement::Statement;
use crate::text::is_dash;
use crate::thesaurus::Unit;

impl Grammar<'_> {
    /// Like `numbers`, but leaves out what is plainly no value: a label, a year, a citation, or a part
    /// of a name or a formula.
    pub(super) fn numbers_in_prose(&self, mut items: Vec<Item>) -> Option<Statement> {
        // In "OR 1.5, 95% CI" and "z = 2, 30 galaxies", the comma ends the value.
        if !items.iter().any(|item| matches!(item.link, Link::And | Link::Or)) {
            items.truncate(
                items.iter().position(|item| item.link == Link::Comma).unwrap_or(items.len()),
            );
        }
        let (first, last) = (items.first()?, items.last()?);
        let (before, after) = (&self.text[..first.span.start], &self.text[last.span.end..]);
        let lead = before.trim_end_matches(' ');
        let is_equated = lead.ends_with(|c| "=<>≤≥≲≳≈∼~≃".contains(c));
        let is_word = items
            .iter()
            .any(|item| item.amount.number.is_in_words() && item.amount.power.is_none());
        let is_label =
            self.follows(first, &self.thesaurus.language.labels) && !lead.ends_with(" of");
        let is_citation = lead.ends_with('[') && first.amount.number.whole().is_some();
        let is_formula = items.iter().any(|item| item.link == Link::Times)
            || !before.ends_with(|c| " (=<>≤≥≲≳≈∼~≃[:".contains(c))
            || after
                .strip_prefix(is_dash)
                .unwrap_or(after)
                .starts_with(|c: char| c.is_alphanumeric() || "/^_*+√%°×".contains(c))
            || matches!(
                after.as_bytes(),
                [b':', b'0'..=b'9', ..]
                    | [b':', b' ', b'0'..=b'9', ..]
                    | [b' ', b':', b' ', b'0'..=b'9', ..]
            );
        let is_date = is_year(first.amount.number) && !is_equated && !lead.ends_with(" of");
        (!(is_word || is_label || is_citation || is_formula || is_date))
            .then(|| self.numbers(items))?
    }

    /// Builds a statement from a chain that ends in no unit.
    pub(super) fn numbers(&self, mut items: Vec<Item>) -> Option<Statement> {
        let last = items.last_mut().filter(|last| last.unit.is_none())?;
        let span = last.span.end..last.span.end;
        last.unit = Some(ItemUnit { senses: vec![Unit::one()], span, is_attached: false });
        self.interpret(items)
    }
}
