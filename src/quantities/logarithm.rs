//! Values given by their logarithm: "log(M/M⊙) = 10.5", "42 < log(L/erg s⁻¹) < 44".

use super::amount::Amount;
use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::number::Number;
use super::statement::Statement;
use crate::thesaurus::Doubt;

/// The bytes from "log" to its relation sign.
const LONGEST_EXPRESSION: usize = 48;

fn is_relation(sign: char) -> bool {
    "=<>≤≥≲≳≈≃∼~".contains(sign)
}

impl Grammar<'_> {
    /// The statement of a chain with no unit, if its first value or range is a logarithm's.
    pub(super) fn logarithm(&self, mut items: Vec<Item>) -> Option<Statement> {
        let is_range = items.get(1).is_some_and(|second| second.link == Link::Range);
        items.truncate(1 + usize::from(is_range));
        let (start, unit) = items.iter().find_map(|item| self.argument_unit(item.span.start))?;
        for item in &mut items {
            let number = Number::ten_to(item.amount.number.roughly())?;
            item.amount = Amount { number, tolerance: None, power: None };
        }
        items.last_mut()?.unit = Some(unit);
        let mut statement = self.interpret(items)?;
        let first = &mut statement.measures.first_mut()?.span;
        for span in [first, &mut statement.span, &mut statement.qualified_span] {
            span.start = span.start.min(start);
        }
        Some(statement)
    }

    /// Where "log(M/M⊙) =" starts and its unit, if that comes just before `value`.
    fn argument_unit(&self, value: usize) -> Option<(usize, ItemUnit)> {
        let before = self.text[..value].trim_end_matches(' ');
        before.ends_with(is_relation).then_some(())?;
        let from = before.ceil_char_boundary(before.len().saturating_sub(LONGEST_EXPRESSION));
        let start = from + before[from..].rfind("log")?;
        let expression = before[start..].trim_end_matches(|c| c == ' ' || is_relation(c));
        let bracketed = expression
            .rsplit_once('[')
            .filter(|(name, _)| name.len() > "log₁₀ ".len() || name.contains('('));
        let (name, unit) = bracketed.or(expression.split_once('/'))?;
        let unit = unit.trim_matches([' ', '(', ')', '[', ']']);
        // A lone letter is a variable, as in log(n/m).
        if name.contains(is_relation) || unit.len() == 1 && unit != "K" {
            return None;
        }
        let mut senses = self.thesaurus.units.parse(unit);
        senses.retain(|sense| sense.doubt != Doubt::Always);
        let span = start..start + expression.len();
        (!senses.is_empty()).then_some((start, ItemUnit { senses, span, is_attached: false }))
    }
}
