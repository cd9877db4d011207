//! The vendors' commands that are not searches: STN's SET, EXPAND and DISPLAY, and Ovid's limit.

use super::dialects::{self, Dialect};
use super::session::Step;
use super::{Context, Query};
use crate::pipeline::UnitChoice;
use crate::thesaurus::{QuantityId, Thesaurus};

/// How many names EXPAND lists, and how many of them come before the one asked for.
const EXPANDED: (usize, usize) = (12, 2);

pub(super) enum Command<'a> {
    Search(&'a str),
    /// A set, and the years to keep of it.
    Limit(Query),
    Other(Step),
}

fn first_word(text: &str) -> (String, &str) {
    let text = text.trim_start();
    let (word, rest) = text.split_at(text.find([' ', '\t', '(']).unwrap_or(text.len()));
    (word.to_uppercase(), rest.trim_start())
}

/// The dialect that a line's command shows.
pub(super) fn shown_by(text: &str) -> Option<Dialect> {
    let (command, rest) = first_word(text);
    let (second, after) = first_word(rest);
    let is_set = |word: &str| {
        word.strip_prefix(['L', 'E']).is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let has_stn_sign =
        rest.split([' ', '(', ')', '-']).any(|word| is_set(word) || word.ends_with('?'))
            || rest.contains([';', '<', '>', '=']);
    let is_boolean = !text.contains(char::is_lowercase)
        && [" AND ", " OR ", " NOT "].iter().any(|word| rest.contains(word));
    match command.as_str() {
        _ if command.starts_with("=>") => Some(Dialect::Stn),
        _ if Dialect::Native.starts_with_operator(rest) => None,
        "SET"
            if ["UNIT", "UNITS", "TOLERANCE", "TOL"].contains(&second.as_str())
                && after.contains('=') =>
        {
            Some(Dialect::Stn)
        }
        "S" | "SEARCH"
            if text.trim_start().starts_with(&command) && (has_stn_sign || is_boolean) =>
        {
            Some(Dialect::Stn)
        }
        "S" if (has_stn_sign
            || !text.contains(char::is_lowercase)
            || rest.starts_with(char::is_numeric))
            && rest.contains('/') =>
        {
            Some(Dialect::Stn)
        }
        "E" | "EXPAND" if rest.to_uppercase().ends_with("/PHP") => Some(Dialect::Stn),
        "D" | "DISPLAY" if second == "UNIT" || is_set(&second) && second.starts_with('L') => {
            Some(Dialect::Stn)
        }
        "FILE" | "FIL" if second.starts_with("INSPEC") => Some(Dialect::Stn),
        "LIMIT" if second.parse::<u32>().is_ok() && first_word(after).0 == "TO" => {
            Some(Dialect::Ovid)
        }
        _ => None,
    }
}

pub(super) fn read<'a>(
    text: &'a str,
    dialect: Dialect,
    context: &mut Context,
    notes: &mut Vec<String>,
) -> Result<Command<'a>, String> {
    let (command, rest) = first_word(text);
    let (second, after) = first_word(rest);
    Ok(match (dialect, command.as_str(), second.as_str()) {
        (Dialect::Stn, "S" | "SEA" | "SEARCH" | "QUE" | "QUERY", _) => Command::Search(rest),
        (Dialect::Wos, "SELECT", _) if rest.contains('=') => {
            return Err("SELECT is classic Dialog's, which numdex does not read".to_owned());
        }
        (
            Dialect::Stn,
            "DEL" | "DELETE" | "SAVE" | "ACT" | "ACTIVATE" | "DUP" | "SORT" | "SELECT",
            _,
        ) if !rest.is_empty() => {
            return Err(format!("numdex has no {command}; to search the word, put S before it"));
        }
        (Dialect::Stn, "SET", _) => Command::Other(set(&second, after, context, notes)?),
        (Dialect::Stn, "E" | "EXP" | "EXPAND", _) => Command::Other(expand(rest, context)?),
        (Dialect::Stn, "D" | "DIS" | "DISPLAY", "UNIT" | "UNITS") => {
            Command::Other(Step::Told(units(context)))
        }
        (Dialect::Stn, "D" | "DIS" | "DISPLAY", _) => {
            Command::Other(Step::Display(rest.to_owned()))
        }
        (Dialect::Stn, "FIL" | "FILE", _) => {
            Command::Other(Step::Told(format!("`{text}` changes nothing: there is one index")))
        }
        (Dialect::Ovid, "LIMIT", _) if shown_by(text).is_some() => {
            Command::Limit(limit(&second, first_word(after).1, context)?)
        }
        (Dialect::Ovid, "REMOVE", "DUPLICATES") => {
            notes.push("duplicates were merged when the records were indexed".to_owned());
            Command::Search(first_word(after).1)
        }
        _ => Command::Search(text),
    })
}

fn limit(set: &str, limit: &str, context: &Context) -> Result<Query, String> {
    let years = limit
        .trim_matches(['(', ')'])
        .split_once('=')
        .filter(|(name, years)| name.trim().eq_ignore_ascii_case("yr") && !years.contains(" and "));
    let (_, years) = years
        .ok_or_else(|| format!("numdex cannot honour the limit `{limit}`; it has only `yr=`"))?;
    let years = dialects::years(&years.replace(['“', '”'], ""))
        .map_err(|cause| format!("numdex cannot honour the limit `{limit}`: {cause}"))?;
    Ok(Query::And(vec![context.set(set.parse().unwrap_or_default())?, years]))
}

/// By STN's code, or by name.
fn quantity(name: &str, thesaurus: &Thesaurus) -> Result<QuantityId, String> {
    let coded = thesaurus
        .quantities()
        .iter()
        .find(|own| own.codes.as_ref().is_some_and(|codes| codes.stn.eq_ignore_ascii_case(name)));
    let named = <[_; 1]>::try_from(thesaurus.named(name)).ok().map(|[only]| only);
    coded
        .map(|own| own.id)
        .or(named)
        .ok_or_else(|| format!("`{name}` is no quantity; `numdex thesaurus` has STN's codes"))
}

fn set(
    what: &str,
    pairs: &str,
    context: &mut Context,
    notes: &mut Vec<String>,
) -> Result<Step, String> {
    let thesaurus = context.thesaurus;
    let is_unit = matches!(what, "UNIT" | "UNITS");
    let pairs = pairs.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    if !is_unit && !matches!(what, "TOLERANCE" | "TOL") || pairs.is_empty() {
        return Err(
            "numdex has SET UNIT TEMP=C and SET TOLERANCE TEMP=2%, and no other SET".to_owned()
        );
    }
    for pair in pairs.split([' ', ',']).filter(|pair| !pair.is_empty()) {
        match pair.split_once('=') {
            None if pair.eq_ignore_ascii_case("PERM") => {
                notes.push("PERM keeps nothing here; --unit sets a unit at the start".to_owned())
            }
            None => return Err(format!("expected a code, `=` and a value in place of `{pair}`")),
            Some((all, system)) if all.eq_ignore_ascii_case("ALL") && is_unit => {
                match system.to_uppercase().as_str() {
                    "SI" | "STN" => context.units.clear(),
                    _ => {
                        return Err(format!(
                            "numdex has no table of {system} units; set each quantity's, or ALL=SI"
                        ));
                    }
                }
            }
            Some((name, unit)) if is_unit => {
                let id = quantity(name, thesaurus)?;
                let senses = dialects::unit_for(unit, id, thesaurus, notes)?;
                let spelled = thesaurus.units.spell(&senses[0]);
                context.units.push(UnitChoice::new(&spelled, senses, &[id], thesaurus));
            }
            Some((name, size)) => {
                let id = quantity(name, thesaurus)?;
                let read =
                    dialects::read_tolerance(size, thesaurus).filter(|(_, rest)| rest.is_empty());
                let (tolerance, _) = read.ok_or_else(|| {
                    format!("expected a number or a percentage in place of `{size}`")
                })?;
                match size.trim_end_matches('%').parse() == Ok(0.0) {
                    true => context.tolerances.remove(&id),
                    false => context.tolerances.insert(id, (tolerance, context.unit_of(id))),
                };
            }
        }
    }
    Ok(Step::Told(if is_unit {
        units(context)
    } else {
        format!("the tolerance of a single value is now {pairs}")
    }))
}

fn units(context: &Context) -> String {
    let chosen = context.thesaurus.quantities().iter().filter_map(|quantity| {
        Some(format!(
            "{} is in {}",
            quantity.name,
            UnitChoice::among(&context.units, quantity.id)?.written()
        ))
    });
    Some(chosen.collect::<Vec<_>>().join("; "))
        .filter(|all| !all.is_empty())
        .unwrap_or("every quantity is in its preferred unit".to_owned())
}

fn expand(text: &str, context: &mut Context) -> Result<Step, String> {
    let lower = text.to_lowercase();
    let name = lower
        .strip_suffix("/php")
        .ok_or("EXPAND lists the names of quantities alone, as in `E FREQUENCY/PHP`")?;
    let mut all: Vec<_> = context.thesaurus.quantities().iter().collect();
    all.sort_by_key(|quantity| &quantity.name);
    let place = all.partition_point(|quantity| quantity.name.as_str() < name.trim());
    let listed = all.iter().skip(place.saturating_sub(EXPANDED.1)).take(EXPANDED.0);
    context.expanded = listed.map(|quantity| quantity.id).collect();
    Ok(Step::Expand(context.expanded.clone()))
}
