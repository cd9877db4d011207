//! Parses the numerical field of the vendors that match a term by its printed text.
//!
//! ```text
//! term = [quantity] [value [["to"] value]] [unit]
//! ```

use super::lexer::is_capitals;
use super::numbers::{self, OUT_OF_BOUNDS};
use super::syntax::Syntax;
use super::terms::with_native_wildcards;
use crate::query::values::{Condition, Relation};
use crate::query::{Query, Test};
use crate::suggest::did_you_mean;
use crate::text::words;
use crate::thesaurus::{Quantity, Thesaurus};

/// Returns the quantities whose names contain the words of `name`. The vendor's field is text, so
/// MASS finds "stellar mass" too. Quantities that Inspec lacks need their whole name.
pub(super) fn with_words<'a>(name: &str, thesaurus: &'a Thesaurus) -> Vec<&'a Quantity> {
    let patterns = words::patterns(name);
    let has_words = |quantity: &&Quantity| {
        let name_words: Vec<_> = quantity.name.split(' ').collect();
        let fits = |row: &[&str]| {
            row.iter().zip(&patterns).all(|(word, pattern)| words::fits(pattern, word))
        };
        (quantity.codes.is_some() || name_words.len() == patterns.len())
            && name_words.windows(patterns.len().max(1)).any(fits)
    };
    let found: Vec<_> = thesaurus.quantities().iter().filter(has_words).collect();
    match found.is_empty() {
        true => thesaurus.named(name).iter().map(|&id| &thesaurus[id]).collect(),
        false => found,
    }
}

fn is_printed_in(quantity: &Quantity, unit: &str) -> bool {
    quantity.symbol == unit
        || quantity.symbol.eq_ignore_ascii_case(unit)
            && (is_capitals(unit) || unit.len() > 1 || unit == "k")
}

/// Returns the quantities that match a name, a unit, or a name followed by a unit.
fn quantities<'a>(written: &str, thesaurus: &'a Thesaurus) -> Result<Vec<&'a Quantity>, String> {
    let (name, unit) = written.rsplit_once(' ').unwrap_or(("", written));
    let mut found = with_words(name, thesaurus);
    found.retain(|quantity| is_printed_in(quantity, unit));
    if found.is_empty() {
        found = with_words(written, thesaurus);
    }
    let hint =
        || did_you_mean(thesaurus.nearest_name(written, &[]).map(|name| name.to_uppercase()));
    (!found.is_empty())
        .then_some(found)
        .ok_or_else(|| format!("`{written}` is no quantity or unit of Inspec's{}", hint()))
}

fn any_term(quantities: Vec<&Quantity>) -> Query {
    Query::any_of(
        quantities.iter().map(|quantity| Query::Value(quantity.id, Test::Exists)).collect(),
    )
}

/// Builds the clause for a field that holds whole quantity names, as in `WAVELENGTH/PHP`.
pub(super) fn property(
    written: &str,
    syntax: &Syntax,
    thesaurus: &Thesaurus,
) -> Result<Query, String> {
    let name = with_native_wildcards(written, syntax);
    let exact = thesaurus.quantities().iter().find(|quantity| {
        quantity.name.eq_ignore_ascii_case(&name.replace('_', " "))
            || quantity.codes.as_ref().is_some_and(|codes| codes.stn == name && name.len() > 1)
    });
    exact.map_or_else(|| quantities(&name, thesaurus), |quantity| Ok(vec![quantity])).map(any_term)
}

pub(super) fn clause(
    written: &str,
    syntax: &Syntax,
    thesaurus: &Thesaurus,
    notes: &mut Vec<String>,
) -> Result<Query, String> {
    let parts: Vec<_> = written.split_whitespace().collect();
    let number = |part: &&str| {
        numbers::number(part, thesaurus)
            .filter(|(_, rest)| rest.is_empty())
            .map(|(amount, _)| amount)
    };
    let Some(first) = parts.iter().position(|part| number(part).is_some()) else {
        return quantities(&with_native_wildcards(&parts.join(" "), syntax), thesaurus)
            .map(any_term);
    };
    let last = parts.iter().rposition(|part| number(part).is_some()).unwrap_or(first);
    if !matches!(&parts[first..=last], [_] | [_, _] | [_, "TO" | "to" | "To", _]) {
        return Err("expected a value, or two with TO between them".to_owned());
    }
    let (name, unit) = (parts[..first].join(" "), parts[last + 1..].join(" "));
    let mut found = with_words(&with_native_wildcards(&name, syntax), thesaurus);
    let example = found
        .first()
        .map(|quantity| format!("; {} is printed in {}", quantity.name, quantity.symbol));
    let example = example.ok_or_else(|| format!("`{name}` is no quantity of Inspec's"))?;
    found.retain(|quantity| unit.is_empty() || is_printed_in(quantity, &unit));
    if found.is_empty() {
        return Err(format!(
            "Inspec prints no such term in `{unit}`{}",
            if name.is_empty() { "" } else { &example }
        ));
    }
    let amounts = [first, last].map(|place| number(&parts[place]));
    let [Some(low), Some(high)] = amounts else { return Err(OUT_OF_BOUNDS.to_owned()) };
    let test = |quantity: &Quantity| {
        let around = |relation, amount| {
            Condition::around(relation, amount, std::slice::from_ref(&quantity.unit), false)
        };
        let condition = match first == last {
            true => around(Relation::Ends, &low),
            false => {
                Condition::Both(Box::new([&low, &high].map(|end| around(Relation::Overlaps, end))))
            }
        };
        Some((quantity.id, condition.test(quantity.id, thesaurus)?))
    };
    let tests: Vec<_> = found.into_iter().map(test).collect::<Option<_>>().ok_or(OUT_OF_BOUNDS)?;
    if let (id, Test::Ends(low, high) | Test::Is([[low, _], [_, high]])) = tests[0] {
        let wider = Query::Value(id, Test::Overlaps(low, high)).native(thesaurus);
        let limit = format!("{} matches only a printed value or an end of a range", syntax.vendor);
        notes.push(format!("{limit}; the native `{wider}` finds every range that holds it"));
    }
    Ok(Query::any_of(tests.into_iter().map(|(id, test)| Query::Value(id, test)).collect()))
}
