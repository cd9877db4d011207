//! Converts an IntUnit term, which consists of an integer, a power of ten and a unit.

use super::attributes::{Attributes, Name, Relation};
use super::{Condition, Read, RpnConverter};
use crate::query::dialects::{cql, numbers, properties};
use crate::query::values::{self, Comparator, Point};
use crate::query::{Query, Test};
use crate::thesaurus::{QuantityId, Thesaurus, Unit};

const SYSTEMS: [&str; 6] = ["STN", "SI", "MKS", "CGS", "FPS", "ENG"];

#[derive(Debug)]
pub(crate) struct IntUnit {
    pub(crate) value: i128,
    pub(crate) scale: i64,
    pub(crate) system: Option<String>,
    pub(crate) unit_type: Option<Name>,
    pub(crate) unit: Option<Name>,
}

impl RpnConverter<'_> {
    pub(super) fn int_unit(&mut self, term: &IntUnit, attributes: &Attributes) -> Read {
        let (thesaurus, named) =
            (self.context.thesaurus, attributes.quantities().collect::<Vec<_>>());
        let written = format!("{}e{}", term.value, term.scale);
        attributes.refuse_truncation()?;
        let property = attributes.property.as_ref();
        if named.is_empty() && property.is_none() && !attributes.is_general() {
            return Err(Condition::TermType
                .because("an IntUnit needs a quantity as its Use attribute, or none"));
        }
        let allowed = property.map_or(&named[..], |property| property.quantities(thesaurus));
        let allowed: Vec<_> = allowed.iter().copied().filter(|id| !id.is_other()).collect();
        // Unlisted properties may end in a listed one's name, and have any unit.
        let senses = match self.senses(term, &allowed) {
            Err(_) if property.is_some() => self.senses(term, &[]),
            senses => senses,
        };
        let Some(senses) = senses? else {
            return match named.is_empty() && property.is_none() {
                true => {
                    Err(Condition::UseRequired.because("a number with no unit needs a quantity"))
                }
                false => self.values(&written, attributes),
            };
        };
        let out_of_bounds = || Condition::IllegalTerm.because(numbers::OUT_OF_BOUNDS);
        let (amount, _) = numbers::number(&written, thesaurus).ok_or_else(out_of_bounds)?;
        let condition = match attributes.relation {
            Relation::Always => values::Condition::Range(values::Relation::Overlaps, [None, None]),
            Relation::Other(sign)
                if let (Comparator::Compare(how), "") = numbers::comparator(sign) =>
            {
                values::Condition::Reaches(how, Point::new(&amount, &senses))
            }
            _ => self.context.around(
                values::Relation::Overlaps,
                &amount,
                &senses,
                named.first().copied(),
            ),
        };
        if let Some(property) = property {
            let is_unequal = attributes.relation == Relation::Other("<>");
            let clause = properties::clause(&condition, is_unequal, property, self.context);
            return clause.map_err(|cause| Condition::IllegalTerm.because(cause));
        }
        let fitting = |&id: &QuantityId| {
            Some((id, condition.test(id, thesaurus).filter(|_| fits(&senses, id, thesaurus))?))
        };
        let tests: Vec<(_, Test)> = match &named[..] {
            [] if attributes.relation != Relation::Always && !is_difference(term, thesaurus) => {
                condition.alternatives(thesaurus)
            }
            [] => {
                measured_quantities(term, &senses, thesaurus).iter().filter_map(fitting).collect()
            }
            _ => named.iter().filter_map(fitting).collect(),
        };
        match attributes.relation {
            _ if tests.is_empty() => Err(out_of_bounds()),
            Relation::Other("<>") => cql::unequal(&tests).map_err(|_| out_of_bounds()),
            _ => Ok(Query::any_value(tests, thesaurus)),
        }
    }

    /// Returns the possible meanings of the term's unit, or `None` if it has no unit. Fails unless
    /// the unit agrees with the term's unit type and with the quantities in `named`.
    fn senses(&mut self, term: &IntUnit, named: &[QuantityId]) -> Read<Option<Vec<Unit>>> {
        let thesaurus = self.context.thesaurus;
        let unknown = |what: &str, name: &dyn std::fmt::Display| {
            Condition::CodedValue.because(format!("unknown {what} `{name}`"))
        };
        let system = term.system.as_ref().map(|system| system.trim().to_uppercase());
        if let Some(system) = system.as_deref().filter(|system| !SYSTEMS.contains(system)) {
            return Err(unknown("unit system", &system));
        }
        let typed = unit_type_quantities(term, thesaurus);
        if let Some(name) = term.unit_type.as_ref().filter(|_| typed.is_empty()) {
            return Err(unknown("unit type", name));
        }
        let written = match &term.unit {
            Some(Name::Text(name)) => name.trim(),
            Some(number) => return Err(unknown("unit", number)),
            None if system.is_none() && typed.is_empty() => return Ok(None),
            None => {
                return Err(
                    Condition::CodedValue.because("a unit system or type needs the name of a unit")
                );
            }
        };
        // In these systems a pound may be a force, and a ton has 2,000 pounds or 2,240.
        let is_customary = matches!(system.as_deref(), Some("FPS" | "ENG"));
        if is_customary && matches!(written.to_lowercase().as_str(), "ton" | "tons") {
            return Err(Condition::CodedValue.because("`ton` has two meanings here; give pounds"));
        }
        let as_force =
            is_customary.then(|| format!("{} force", written.to_lowercase().trim_end_matches('s')));
        let spellings: Vec<_> = [written.to_owned()].into_iter().chain(as_force).collect();
        let everything: Vec<_> =
            thesaurus.quantities().iter().map(|quantity| quantity.id).collect();
        let mut for_any = |quantities: &[QuantityId]| {
            spellings.iter().find_map(|name| {
                quantities
                    .iter()
                    .find_map(|&id| numbers::unit_for(name, id, thesaurus, self.notes).ok())
            })
        };
        let wanted = if named.is_empty() { typed } else { named };
        let senses = match wanted {
            [] => {
                thesaurus.likeliest(&thesaurus.units.parse(written)).map(|unit| vec![unit.clone()])
            }
            _ => for_any(wanted),
        };
        let senses =
            senses.or_else(|| for_any(&everything)).ok_or_else(|| unknown("unit", &written))?;
        let unfit = [named, typed]
            .into_iter()
            .find(|ids| !ids.is_empty() && !ids.iter().any(|&id| fits(&senses, id, thesaurus)));
        match unfit {
            Some(ids) => Err(Condition::IllegalTerm
                .because(format!("`{written}` is not a unit of {}", thesaurus[ids[0]].name))),
            None => Ok(Some(senses)),
        }
    }
}

fn fits(senses: &[Unit], quantity: QuantityId, thesaurus: &Thesaurus) -> bool {
    thesaurus.fitting(senses, quantity).is_some()
}

/// Returns the quantities that have the term's unit type as their name or as a lead-in.
fn unit_type_quantities<'a>(term: &IntUnit, thesaurus: &'a Thesaurus) -> &'a [QuantityId] {
    term.unit_type.as_ref().map_or(&[], |name| thesaurus.named(&name.to_string()))
}

fn is_difference(term: &IntUnit, thesaurus: &Thesaurus) -> bool {
    matches!(unit_type_quantities(term, thesaurus), [only] if thesaurus[*only].difference)
}

/// Returns the quantities that the unit measures. Differences, such as a temperature difference,
/// are returned if the unit type names one, and the other quantities if it does not.
fn measured_quantities(term: &IntUnit, senses: &[Unit], thesaurus: &Thesaurus) -> Vec<QuantityId> {
    let measured =
        thesaurus.likeliest(senses).into_iter().flat_map(|unit| thesaurus.measured_by(unit));
    measured.filter(|&id| thesaurus[id].difference == is_difference(term, thesaurus)).collect()
}
