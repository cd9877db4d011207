//! Reads values whose unit is inside a formula, as in "log(M/M⊙) = 10.5" or "10 < E/keV < 100".

use super::amount::Amount;
use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::number::Number;
use super::statement::Statement;
use crate::thesaurus::Doubt;

/// The most bytes from a formula's start to its relation sign.
const MAX_FORMULA_LENGTH: usize = 48;

struct Formula {
    start: usize,
    is_logarithm: bool,
    unit: ItemUnit,
}

fn is_relation(sign: char) -> bool {
    "=<>≤≥≲≳≈≃∼~".contains(sign)
}

impl Grammar<'_> {
    /// Builds a statement from a chain that has no unit, if a formula supplies the unit of its
    /// first value or range.
    pub(super) fn ratio(&self, mut items: Vec<Item>) -> Option<Statement> {
        let is_range = items.get(1).is_some_and(|second| second.link == Link::Range);
        items.truncate(1 + usize::from(is_range));
        let formula = items.iter().find_map(|item| self.formula_before(item.span.start))?;
        for item in items.iter_mut().filter(|_| formula.is_logarithm) {
            let number = Number::ten_to(item.amount.number.roughly())?;
            item.amount = Amount { number, tolerance: None, power: None };
        }
        items.last_mut()?.unit = Some(formula.unit);
        let mut statement = self.interpret(items)?;
        let first = &mut statement.measures.first_mut()?.span;
        for span in [first, &mut statement.span, &mut statement.qualified_span] {
            span.start = span.start.min(formula.start);
        }
        Some(statement)
    }

    fn formula_before(&self, value: usize) -> Option<Formula> {
        let before = self.text[..value].trim_end_matches(' ');
        before.ends_with(is_relation).then_some(())?;
        let before = before.trim_end_matches(|c| c == ' ' || is_relation(c));
        let near =
            &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_FORMULA_LENGTH))..];
        let near = near.rsplit(is_relation).next()?;
        let logarithm = near.rfind("log").or(near.rfind("Log")).map(|start| &near[start..]);
        let written = logarithm.or(near.rsplit([' ', '(']).next())?;
        // A bracket after the name holds the unit, as in log(n [cm⁻³]).
        let bracketed = written.rsplit_once('[').filter(|(name, _)| {
            logarithm.is_some() && !name.trim_end_matches([' ', '₁', '₀']).ends_with("og")
        });
        let (name, unit) = bracketed.or(written.split_once('/'))?;
        let unit = unit.trim_matches([' ', '(', ')', '[', ']']);
        // A lone letter is a variable, as in log(n/m).
        let is_variable = unit.len() == 1 && unit != "K";
        let is_symbol = name.starts_with(char::is_alphabetic)
            && name.chars().take_while(char::is_ascii_alphabetic).count() <= 2;
        if is_variable || logarithm.is_none() && !is_symbol {
            return None;
        }
        let mut senses = self.thesaurus.units.parse(unit);
        // Outside a logarithm, "d/ds" and "N/mm" are more often something else.
        let is_unit = logarithm.is_none() && !self.thesaurus.units.parse(written).is_empty();
        senses.retain(|sense| sense.doubt != Doubt::Always && !is_unit);
        let start = before.len() - written.len();
        let unit = ItemUnit { senses, span: start..before.len(), is_attached: false };
        (!unit.senses.is_empty()).then_some(Formula {
            start,
            is_logarithm: logarithm.is_some(),
            unit,
        })
    }
}
