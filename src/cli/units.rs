//! `numdex units`.

use std::io::Write;

use super::terminal::harmless;
use super::{Failure, Outcome, Status};
use crate::error::Error;
use crate::exact::shortest;
use crate::query::{self, QueryError};
use crate::suggest::{self, did_you_mean};
use crate::text;
use crate::thesaurus::{QuantityId, SourceFile, Thesaurus, Unit};

pub(super) fn run(
    files: &[SourceFile],
    value: &str,
    to: Option<&str>,
    out: &mut dyn Write,
) -> Outcome {
    let thesaurus = Thesaurus::load(files)?;
    let point = query::parse_measurement(value, &thesaurus).map_err(Error::Query)?;
    let measured = |unit: &Unit| thesaurus.measured_by(unit);
    let likeliest: Vec<_> =
        thesaurus.likeliest(&point.senses).into_iter().flat_map(measured).collect();
    let in_preferred = |id: QuantityId| thesaurus.fitting(&point.senses, id)?.exactly(&point.value);
    let out_of_bounds =
        || Failure::Usage(format!("`{value}` is out of bounds for this conversion"));
    let first = &thesaurus[*likeliest.first().ok_or_else(out_of_bounds)?];
    let Some(to) = to else {
        let converted = in_preferred(first.id)
            .as_ref()
            .and_then(crate::exact::to_f64)
            .ok_or_else(out_of_bounds)?;
        let alike = likeliest.iter().filter(|&&id| {
            thesaurus[id].symbol == first.symbol && in_preferred(id) == in_preferred(first.id)
        });
        let names: Vec<_> = alike.map(|&id| thesaurus[id].name.as_str()).collect();
        writeln!(
            out,
            "{}",
            harmless(format_args!(
                "{value} = {} {} ({})",
                shortest(converted),
                first.symbol,
                names.join(", ")
            ))
        )?;
        return Ok(Status::Done);
    };
    let target = thesaurus.units.parse(&text::readable(to));
    let bad_target = |message: String| Error::Query(QueryError::new(to, 0..to.len(), message));
    if target.is_empty() {
        let nearest =
            suggest::nearest(to, thesaurus.units.spellings_of(Some(first.unit.dimension)));
        return Err(bad_target(format!("unknown unit `{to}`{}", did_you_mean(nearest))).into());
    }
    // "212 F" is a capacitance until it is wanted in K.
    let mut candidates = likeliest.iter().copied().chain(point.senses.iter().flat_map(measured));
    let (id, conversion) =
        candidates.find_map(|id| Some((id, thesaurus.fitting(&target, id)?))).ok_or_else(|| {
            bad_target(format!(
                "{value} measures {}, in {}; {to} measures {}",
                first.name,
                first.symbol,
                thesaurus.what_is_measured(&target)
            ))
        })?;
    let converted =
        in_preferred(id).and_then(|value| conversion.invert(&value)).ok_or_else(out_of_bounds)?;
    writeln!(out, "{}", harmless(format_args!("{value} = {} {to}", shortest(converted))))?;
    Ok(Status::Done)
}
