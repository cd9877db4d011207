//! Reads numbers that have no unit. The linker keeps those whose property the text names.

use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::names::is_year;
use super::statement::Statement;
use crate::text::is_dash;
use crate::thesaurus::Unit;

const RELATIONS: &str = "=<>≤≥≲≳≈∼~≃";

impl Grammar<'_> {
    /// Builds a statement from a chain that ends in no unit.
    pub(super) fn numbers(&self, mut items: Vec<Item>) -> Option<Statement> {
        let last = items.last_mut().filter(|last| last.unit.is_none())?;
        let span = last.span.end..last.span.end;
        last.unit = Some(ItemUnit { senses: vec![Unit::one()], span, is_attached: false });
        self.interpret(items)
    }

    /// Like `numbers`, but leaves out what is plainly no value.
    pub(super) fn numbers_in_prose(&self, mut items: Vec<Item>) -> Option<Statement> {
        // In "OR 1.5, 95% CI" and "z = 2, 30 galaxies", the comma ends the value.
        if !items.iter().any(|item| matches!(item.link, Link::And | Link::Or)) {
            let comma = items.iter().position(|item| item.link == Link::Comma);
            items.truncate(comma.unwrap_or(items.len()));
        }
        let is_value = !items.is_empty() && !self.is_in_formula(&items) && !self.is_label(&items);
        is_value.then(|| self.numbers(items))?
    }

    /// Whether the numbers are part of a name or a formula: "3D", "SU(2)", "x + 1", "1:3", "4.2/5".
    fn is_in_formula(&self, items: &[Item]) -> bool {
        let before = &self.text[..items[0].span.start];
        let after = &self.text[items[items.len() - 1].span.end..];
        let opens = |sign: char| " [:".contains(sign) || RELATIONS.contains(sign);
        let is_whole = |item: &Item| item.amount.number.whole().is_some();
        !before.strip_suffix('(').unwrap_or(before).ends_with(opens)
            || before.trim_end_matches([' ', '(', '[']).ends_with(['≠', '+', '×', '∈', '±', '·'])
            || after
                .strip_prefix(is_dash)
                .unwrap_or(after)
                .starts_with(|sign: char| sign.is_alphanumeric() || "/^_*+√%°×".contains(sign))
            || after.trim_start_matches(' ').strip_prefix(':').is_some_and(|rest| {
                rest.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())
            })
            || items
                .iter()
                .any(|item| item.link == Link::Times || item.link == Link::Slash && is_whole(item))
    }

    /// Whether the numbers only count or name something: "two", "Fig. 2", "in 2019", "[12]", "(110)".
    fn is_label(&self, items: &[Item]) -> bool {
        let first = &items[0];
        let lead = self.text[..first.span.start].trim_end_matches(' ');
        let is_tied = lead.ends_with(|sign| RELATIONS.contains(sign)) || lead.ends_with(" of");
        items.iter().any(|item| item.amount.number.is_in_words() && item.amount.power.is_none())
            || !is_tied
                && (is_year(first.amount.number)
                    || self.follows(first, &self.thesaurus.language.labels))
            || first.amount.number.whole().is_some()
                && (lead.ends_with('[') || lead.ends_with('(') && items.len() == 1)
    }

    /// How many of the first items are the value of a property that cannot have the chain's unit:
    /// one in "pH 7 and 25 °C".
    pub(super) fn named_numbers(&self, items: &[Item]) -> Option<usize> {
        let unit = items.last()?.unit.as_ref()?;
        let count = 1 + usize::from(items.get(1)?.link == Link::Range);
        (count < items.len() && items[count - 1].unit.is_none()).then_some(())?;
        let lead = self.text[..items[0].span.start]
            .trim_end_matches(|c| c == ' ' || RELATIONS.contains(c));
        let lead = lead.strip_suffix(" of").unwrap_or(lead);
        let near = &lead[lead.ceil_char_boundary(lead.len().saturating_sub(40))..];
        let starts = near.rmatch_indices([' ', '(']).map(|(gap, _)| gap + 1).chain([0]).take(3);
        let properties = &self.thesaurus.properties;
        let names =
            starts.filter_map(|start| Some((start, *properties.named(&near[start..]).first()?)));
        let (start, id) = names.last()?;
        let is_listed =
            near[..start].trim_end_matches("the ").trim_end_matches("a ").ends_with(" and ");
        let can_have = |unit: &Unit| {
            self.thesaurus
                .measured_by(unit)
                .iter()
                .any(|quantity| properties[id].quantities.contains(quantity))
        };
        // A letter such as "n" may be anything, and so may the end of a list: "the gap and the ZT of".
        let is_sure = properties[id].unit == Unit::one()
            && !properties[id].is_general
            && !near.rsplit([' ', '(']).next().is_some_and(|word| word.len() == 1 && word != "z");
        (is_sure && !unit.senses.iter().any(can_have) && !is_listed).then_some(count)
    }
}
