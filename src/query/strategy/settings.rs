//! STN's SET UNIT and SET TOLERANCE, which apply to the lines after them.

use super::session::Step;
use crate::pipeline::UnitChoice;
use crate::query::{Context, dialects};
use crate::thesaurus::{QuantityId, Thesaurus};

/// Finds a quantity by its STN code or by its name.
fn quantity(name: &str, thesaurus: &Thesaurus) -> Result<QuantityId, String> {
    let coded = thesaurus.quantities().iter().find(|quantity| {
        quantity.codes.as_ref().is_some_and(|codes| codes.stn.eq_ignore_ascii_case(name))
    });
    let named = <[_; 1]>::try_from(thesaurus.named(name)).ok().map(|[only]| only);
    coded
        .map(|quantity| quantity.id)
        .or(named)
        .ok_or_else(|| format!("`{name}` is no quantity; `numdex thesaurus` has STN's codes"))
}

pub(super) fn set(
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
            None if pair.eq_ignore_ascii_case("PERM") => notes
                .push("PERM keeps nothing here; set the unit at the start of each run".to_owned()),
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

pub(super) fn units(context: &Context) -> String {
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
