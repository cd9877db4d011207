//! Converts a typed value to another unit, and reads a choice of units.

use super::Toolkit;
use crate::error::QueryError;
use crate::exact;
use crate::library::search::context_with_units;
use crate::pipeline::UnitChoice;
use crate::query::parse_measurement;
use crate::suggest::{self, did_you_mean};
use crate::text;
use crate::thesaurus::{QuantityId, Unit};

#[derive(serde::Serialize)]
pub(crate) struct Converted {
    pub(crate) value: f64,
    pub(crate) unit: String,
    /// The quantities that have this value in their preferred unit. Empty if a target unit was
    /// given.
    pub(crate) quantities: Vec<String>,
}

impl Toolkit {
    /// Parses unit choices. Each is like `temperature=degC`, or like `nm` for every quantity that
    /// the unit measures.
    pub(crate) fn unit_choices(&self, choices: &[String]) -> Result<Vec<UnitChoice>, QueryError> {
        Ok(context_with_units(choices, &self.thesaurus)?.units)
    }

    /// Converts `value` to the unit `to`, or by default to its quantity's preferred unit.
    pub(crate) fn convert_value(
        &self,
        value: &str,
        to: Option<&str>,
    ) -> Result<Converted, QueryError> {
        let thesaurus = &*self.thesaurus;
        let point = parse_measurement(value, thesaurus)?;
        let measured = |unit: &Unit| thesaurus.measured_by(unit);
        let likeliest: Vec<_> =
            thesaurus.likeliest(&point.senses).into_iter().flat_map(measured).collect();
        let in_preferred =
            |id: QuantityId| thesaurus.fitting(&point.senses, id)?.exactly(&point.value);
        let out_of_bounds = || {
            QueryError::new(
                value,
                0..value.len(),
                format!("`{value}` is out of bounds for this conversion"),
            )
        };
        let first = thesaurus.entry(*likeliest.first().ok_or_else(out_of_bounds)?);
        let Some(to) = to else {
            let alike = likeliest.iter().filter(|&&id| {
                thesaurus.entry(id).symbol == first.symbol
                    && in_preferred(id) == in_preferred(first.id)
            });
            return Ok(Converted {
                value: in_preferred(first.id)
                    .as_ref()
                    .and_then(exact::to_f64)
                    .ok_or_else(out_of_bounds)?,
                unit: first.symbol.clone(),
                quantities: alike.map(|&id| thesaurus[id].name.clone()).collect(),
            });
        };
        let target = thesaurus.units.parse(&text::readable(to));
        let bad_target = |message: String| QueryError::new(to, 0..to.len(), message);
        if target.is_empty() {
            let nearest =
                suggest::nearest(to, thesaurus.units.spellings_of(Some(first.unit.dimension)));
            return Err(bad_target(format!("unknown unit `{to}`{}", did_you_mean(nearest))));
        }
        // "212 F" is read as a capacitance, unless the target is a unit such as K.
        let mut candidates =
            likeliest.iter().copied().chain(point.senses.iter().flat_map(measured));
        let (id, conversion) = candidates
            .find_map(|id| Some((id, thesaurus.fitting(&target, id)?)))
            .ok_or_else(|| {
                bad_target(format!(
                    "{value} measures {}, in {}; {to} measures {}",
                    first.name,
                    first.symbol,
                    thesaurus.what_is_measured(&target)
                ))
            })?;
        let converted = in_preferred(id).and_then(|value| conversion.invert(&value));
        Ok(Converted {
            value: converted.ok_or_else(out_of_bounds)?,
            unit: to.to_owned(),
            quantities: Vec::new(),
        })
    }
}
