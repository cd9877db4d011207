//! Reads values whose unit is inside a formula, as in "log(M/M⊙) = 10.5" or "C/10".

use super::amount::Amount;
use super::grammar::{Grammar, Item, ItemUnit, Link};
use super::number::{Form, Number};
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
    matches!(sign, '=' | '<' | '>' | '≤' | '≥' | '≲' | '≳' | '≈' | '≃' | '∼' | '~')
}

/// Returns the text between the relation sign that ends `before` and any earlier one.
fn text_before_relation(before: &str) -> &str {
    let before = before.trim_end_matches(|c| c == ' ' || is_relation(c));
    let near =
        &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_FORMULA_LENGTH))..];
    near.rsplit(is_relation).next().unwrap_or(near)
}

fn raise_ten(item: &mut Item) -> Option<()> {
    let number = Number::ten_to(item.amount.number.roughly())?;
    item.amount = Amount { number, tolerance: None, power: None };
    Some(())
}

impl Grammar<'_> {
    /// Builds a statement from a chain that has no unit, if a formula supplies the unit of its
    /// first value or range.
    pub(super) fn ratio(&self, mut items: Vec<Item>) -> Option<Statement> {
        if let Some(statement) = self.fraction_of_unit(&mut items) {
            return Some(statement);
        }
        let is_range = items.get(1).is_some_and(|second| second.link == Link::Range);
        items.truncate(1 + usize::from(is_range));
        let formula = items.iter().find_map(|item| self.formula_before(item.span.start))?;
        if formula.is_logarithm {
            items.iter_mut().try_for_each(raise_ten)?;
        }
        items.last_mut()?.unit = Some(formula.unit);
        let mut statement = self.interpret(items)?;
        let first = &mut statement.measures.first_mut()?.span;
        for span in [first, &mut statement.span, &mut statement.qualified_span] {
            span.start = span.start.min(formula.start);
        }
        Some(statement)
    }

    /// Reads a fraction whose numerator is a unit that is in no compound: a battery's "C/10".
    fn fraction_of_unit(&self, items: &mut Vec<Item>) -> Option<Statement> {
        let first = items.first()?;
        let before = self.text[..first.span.start].strip_suffix('/')?;
        let start = before.strip_suffix(|c: char| c.is_ascii_uppercase())?.len();
        let divisor =
            u32::try_from(first.amount.number.whole()?).ok().filter(|&divisor| divisor > 1)?;
        let mut senses = self.thesaurus.units.parse(&before[start..]);
        senses.retain(|sense| self.thesaurus.units.is_alone(sense));
        let starts_word = start == 0 || before[..start].ends_with([' ', '(']);
        let ends_word = !self.text[first.span.end..].starts_with(char::is_alphanumeric);
        (starts_word && ends_word && !senses.is_empty()).then_some(())?;
        let mut item = items.swap_remove(0);
        item.amount.number = Number { denominator: divisor, ..Number::new(1, 0, Form::Fraction) };
        item.unit = Some(ItemUnit { senses, span: start..before.len(), is_attached: false });
        item.span.start = start;
        items.clear();
        self.interpret(vec![item])
    }

    /// Raises ten to the values of "log N = 22.5 cm⁻²", where the unit is not that of the logarithm
    /// but of the quantity.
    pub(super) fn undo_logarithm(&self, items: &mut [Item], unit: &ItemUnit) -> Option<()> {
        const LOGARITHMIC_UNITS: [&str; 5] = ["dex", "mag", "dB", "%", "σ"];
        let first = items.first()?.span.start;
        let before = self.text[..first].trim_end_matches([' ', '(']);
        if !before.ends_with(is_relation) || unit.span.start < items.last()?.span.start {
            return Some(());
        }
        let formula = text_before_relation(before);
        let argument = formula.rfind("log").map(|start| (&formula[..start], &formula[start + 3..]));
        // The argument is one symbol, so "catalog of sources < 5 kpc" has no logarithm.
        let is_logarithm = argument.is_some_and(|(lead, argument)| {
            !lead.ends_with(|c: char| c.is_alphabetic() || "/Δ".contains(c))
                && !argument.starts_with(|c: char| c.is_ascii_lowercase())
                && !argument.trim().contains([' ', ',', ';'])
        });
        let written = &self.text[unit.span.clone()];
        let is_plain =
            |item: &Item| item.amount.power.is_none() && item.amount.number.roughly().abs() < 60.0;
        if is_logarithm
            && items.iter().all(is_plain)
            && !LOGARITHMIC_UNITS.iter().any(|unit| written.starts_with(unit))
        {
            items.iter_mut().try_for_each(raise_ten)?;
        }
        Some(())
    }

    fn formula_before(&self, value: usize) -> Option<Formula> {
        let before = self.text[..value].trim_end_matches(' ');
        before.ends_with(is_relation).then_some(())?;
        let near = text_before_relation(before);
        let before = before.trim_end_matches(|c| c == ' ' || is_relation(c));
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
