//! Terms that come with a record: `temperature 2.83E+02 K`, `size 0.18 mum`, `35 to 40 GHz`.

use super::choice::Choice;
use super::grammar::Grammar;
use super::statement::Statement;
use super::{Reading, Reason};
use crate::text::is_dash;
use crate::thesaurus::{QuantityId, Thesaurus};

/// Parses a supplied term, trusting the quantity that it names and using no cues. The error says
/// what is wrong with the term.
pub(in crate::pipeline) fn read(text: &str, thesaurus: &Thesaurus) -> Result<Vec<Reading>, String> {
    let (name, statement) =
        split(text, thesaurus).ok_or("it is not a quantity, a value or range, and a unit")?;
    let named = match name {
        "" => {
            let senses: Vec<_> = statement.units().cloned().collect();
            let in_order = thesaurus.likeliest(&senses).into_iter().chain(&senses);
            in_order.flat_map(|unit| thesaurus.measured_by(unit)).collect()
        }
        _ => thesaurus.searchable(name).to_vec(),
    };
    if named.is_empty() && !name.is_empty() {
        return Err(format!("the thesaurus has no quantity `{name}`"));
    }
    let reason = if name.is_empty() { Reason::Default } else { Reason::Supplied };
    let readings =
        named.into_iter().find_map(|quantity| readings(&statement, quantity, &reason, thesaurus));
    readings.ok_or_else(|| "its unit or its size does not fit the quantity".to_owned())
}

/// Parses a keyword that is a term and names its quantity, as in Inspec's free index.
pub(in crate::pipeline) fn read_keyword(text: &str, thesaurus: &Thesaurus) -> Option<Vec<Reading>> {
    let name = &text[..text.find(|c: char| c.is_ascii_digit())?];
    let is_named = thesaurus
        .quantities()
        .iter()
        .any(|quantity| name.trim_end_matches([' ', '-', '+']) == quantity.name);
    is_named.then(|| read(text, thesaurus).ok())?
}

fn split<'a>(text: &'a str, thesaurus: &Thesaurus) -> Option<(&'a str, Statement)> {
    let digit = text.find(|c: char| c.is_ascii_digit())?;
    let start = text[..digit].trim_end_matches(|c| is_dash(c) || c == '+' || c == '.').len();
    let grammar = Grammar::new(thesaurus, text);
    // A number with no unit is written `number 7.5 1`, or just `number 7.5`.
    if thesaurus.number().is_some_and(|id| thesaurus[id].name == text[..start].trim()) {
        let values = text.trim_end();
        let values = values.strip_suffix(" 1").filter(|rest| rest.len() > digit).unwrap_or(values);
        let grammar = Grammar::new(thesaurus, values);
        let statement = grammar.numbers(grammar.chain(start))?;
        return (statement.span == (start..values.len()))
            .then(|| (text[..start].trim(), statement));
    }
    let statement = grammar.statement(start).0.filter(|statement| !statement.is_bare())?;
    let is_whole = statement.span.start == start
        && text[statement.span.end..].trim_matches([' ', '.']).is_empty();
    is_whole.then(|| (text[..statement.qualified_span.start].trim(), statement))
}

fn readings(
    statement: &Statement,
    quantity: QuantityId,
    reason: &Reason,
    thesaurus: &Thesaurus,
) -> Option<Vec<Reading>> {
    let quantity = thesaurus.narrowed(quantity, &statement.measures.last()?.first.senses)?;
    let choice = Choice { quantity, reason: reason.clone(), either_sign: false };
    let bound = statement.comparison.map(|comparison| comparison.side);
    let measures = statement.measures.iter();
    measures.map(|measure| Reading::new(measure, bound, &choice, thesaurus)).collect()
}

/// Whether `read` is the value that `supplied` stands for: the two are equal, or have the same
/// printed form.
pub(in crate::pipeline) fn is_same_value(
    supplied: &Reading,
    read: &Reading,
    thesaurus: &Thesaurus,
) -> bool {
    let (ours, theirs) = (read.interval, supplied.interval);
    let is_near = |a: f64, b: f64| (a - b).abs() <= 0.05 * b.abs();
    let has_same_unit = match supplied.quantity.is_other() {
        true => supplied.quantity == read.quantity,
        false => thesaurus[supplied.quantity].symbol == thesaurus[read.quantity].symbol,
    };
    has_same_unit
        && is_near(ours.low, theirs.low)
        && ((ours.low, ours.high) == (theirs.low, theirs.high)
            || read.printed_values() == supplied.printed_values())
}
