//! Reads the values in a plain text, and names the quantity of each.
//!
//! `scanner` finds where values start, `grammar` parses chains of amounts, and `statement` turns
//! each chain into values. `choice` picks the quantity with the help of `cues` and `topics`, and
//! `reading` converts the values to its preferred unit.

pub(crate) mod amount;
mod choice;
mod cues;
mod cursor;
mod grammar;
mod names;
mod number;
mod number_words;
mod parts;
mod ratio;
mod reading;
mod scanner;
mod statement;
pub(super) mod supplied;
mod topics;
mod unitless;

pub(crate) use choice::Reason;
pub(super) use cues::starts_sentence;
pub(crate) use cursor::Cursor;
pub(crate) use reading::{Interval, Reading};
pub(crate) use statement::{End, Measure, Statement};
pub(super) use topics::Topics;

use crate::thesaurus::{Thesaurus, Unit};
use choice::Choice;
use cues::Surroundings;

/// The values in a plain text, in order. They include the bare numbers that may be values.
pub(super) fn read(text: &str, topics: &Topics, thesaurus: &Thesaurus) -> Vec<Reading> {
    let scan = scanner::scan(text, thesaurus);
    let mut readings = Vec::new();
    let with_units = scan.statements.iter().zip(choices(text, &scan.statements, topics, thesaurus));
    let number = thesaurus.number();
    let bare = scan.numbers.iter().filter_map(|statement| {
        let choice = Choice { quantity: number?, reason: Reason::NoUnit, either_sign: false };
        Some((statement, vec![choice; statement.measures.len()]))
    });
    for (statement, choices) in with_units.chain(bare) {
        let bound = statement.comparison.map(|comparison| comparison.side);
        for (measure, choice) in statement.measures.iter().zip(choices) {
            let Some(mut reading) = Reading::new(measure, bound, &choice, thesaurus) else {
                continue;
            };
            if measure.span.start == statement.span.start {
                reading.qualified_start = statement.qualified_span.start;
            }
            readings.push(reading.redirected(choice.either_sign, thesaurus));
        }
    }
    readings
        .extend(scan.implied.into_iter().map(|(span, implied)| Reading::implied(span, implied)));
    readings.sort_by_key(|reading| reading.span.start);
    readings
}

/// Finds the values among the words of a query. Each comes with the unit that it most likely means,
/// or `None` if that is in doubt.
pub(crate) fn statements(text: &str, thesaurus: &Thesaurus) -> Vec<(Statement, Option<Unit>)> {
    let statements = scanner::scan(text, thesaurus).statements;
    let choices = choices(text, &statements, &Topics::default(), thesaurus);
    let with_unit = |(statement, choices): (Statement, Vec<Choice>)| {
        let meant = statement.senses.iter().find(|(unit, needed)| match choices.first() {
            Some(choice) => thesaurus.conversion(unit, choice.quantity).is_some(),
            None => *needed == 0.0 && thesaurus.needs_no_cue(unit),
        });
        let unit = meant.map(|(unit, _)| unit.clone());
        (statement, unit)
    };
    statements.into_iter().zip(choices).map(with_unit).collect()
}

/// Whether a keyword is wholly a numerical term: `frequency 24 GHz` or, if `may_be_bare`, `24 GHz`.
pub(crate) fn is_supplied_term(keyword: &str, may_be_bare: bool) -> bool {
    if !keyword.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let (plain, thesaurus) = (crate::text::readable(keyword), Thesaurus::built_in());
    let is_bare = may_be_bare
        && plain.trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit())
        && plain.contains(' ');
    is_bare && supplied::read(&plain, &thesaurus).is_ok()
        || supplied::read_keyword(&plain, &thesaurus).is_some()
}

/// Returns, for each statement, the quantity of each of its values, or an empty list if no quantity
/// fits. A run of statements such as "4 K, 77 K (−196 °C) and 300 K" shares its cues.
fn choices(
    text: &str,
    statements: &[Statement],
    topics: &Topics,
    thesaurus: &Thesaurus,
) -> Vec<Vec<Choice>> {
    const RIVALS_IN_REACH: usize = 8;
    let is_run = |a: &Statement, b: &Statement| {
        let gap = text.get(a.span.end..b.qualified_span.start).unwrap_or_default();
        let mut words = gap.split([' ', ',', '(', ')', '/']);
        // "20% under 85%" is two unrelated values, not a run.
        let is_joined = !gap.trim().is_empty() || b.comparison.is_none();
        a.shares_dimension(b)
            && is_joined
            && words.all(|word| matches!(word, "" | "and" | "or" | "×" | "x" | "by"))
    };
    let mut choices = Vec::with_capacity(statements.len());
    for run in statements.chunk_by(is_run) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let mut earlier = statements[..choices.len()].iter().rev().take(RIVALS_IN_REACH);
        let around = Surroundings {
            text,
            span: first.span.start..last.span.end,
            qualified_start: first.qualified_span.start,
            rival_end: earlier
                .find(|other| other.shares_dimension(first))
                .map(|rival| rival.span.end),
            next_start: statements
                .get(choices.len() + run.len())
                .map(|next| next.qualified_span.start),
        };
        let mut in_turn = choice::choose_in_turn(run, &around, thesaurus).map(Vec::into_iter);
        for statement in run {
            let count = statement.measures.len();
            choices.push(match &mut in_turn {
                Some(rest) => rest.take(count).collect(),
                None => choice::choose(statement, &around, topics, thesaurus)
                    .map_or(Vec::new(), |choice| vec![choice; count]),
            });
        }
    }
    choices
}

#[cfg(test)]
mod tests;
