//! A chart's axis for one quantity, with round ticks in the unit that is shown.

use serde::Serialize;

use super::scale::Scale;
use crate::error::QueryError;
use crate::library::search::PreparedSearch;
use crate::pipeline::UnitChoice;
use crate::thesaurus::readable::{convert, convert_back};
use crate::thesaurus::{QuantityId, Thesaurus};

#[derive(Serialize)]
pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

pub(super) fn one_quantity(name: &str, thesaurus: &Thesaurus) -> Result<QuantityId, QueryError> {
    let hint = || crate::suggest::did_you_mean(thesaurus.nearest_name(name, &[]));
    let unknown =
        || QueryError::new(name, 0..name.len(), format!("`{name}` is not a quantity{}", hint()));
    thesaurus.named(name).first().copied().ok_or_else(unknown)
}

impl PreparedSearch<'_> {
    /// Returns a scale over `values` whose edges are round numbers in the displayed unit, and at
    /// most `most` labelled ticks.
    pub(super) fn scale(
        &self,
        quantity: QuantityId,
        values: Vec<f64>,
        trimmed: f64,
        max_ticks: usize,
    ) -> Option<(Scale, Vec<Tick>)> {
        let (definition, chosen) =
            (&self.snapshot.thesaurus()[quantity], UnitChoice::in_order(&self.units, quantity));
        let mut scale = Scale::over(values, trimmed)?;
        let mut ticks = scale.ticks(max_ticks);
        let [low, high] = scale.spanned;
        let conversion = chosen
            .map(|(_, conversion)| conversion)
            .or(definition.display_conversion(low.abs().max(high.abs())));
        if scale.is_log {
            scale
                .edges
                .iter_mut()
                .chain(&mut ticks)
                .for_each(|value| *value = definition.rounded(*value));
        } else if let Some(conversion) = conversion
            && let (Some(low), Some(high)) = (convert(low, conversion), convert(high, conversion))
        {
            let shown = Scale::linear(low, high, i32::MIN);
            let back = |values: &[f64]| {
                values
                    .iter()
                    .map(|&value| convert_back(value, conversion))
                    .collect::<Option<Vec<_>>>()
            };
            (scale.edges, ticks) = back(&shown.edges)
                .zip(back(&shown.ticks(max_ticks)))
                .unwrap_or((scale.edges, ticks));
        }
        scale.edges.dedup_by(|next, last| next <= last);
        let digits = if scale.is_log { 3 } else { 7 };
        Some((
            scale,
            ticks
                .into_iter()
                .map(|value| Tick { value, label: definition.readable([value; 2], digits, chosen) })
                .collect(),
        ))
    }
}
