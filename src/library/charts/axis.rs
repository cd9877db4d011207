//! A chart's axis for one quantity or property, with round ticks in the unit that is shown.

use serde::Serialize;

use super::scale::Scale;
use crate::library::search::PreparedSearch;
use crate::pipeline::UnitChoice;
use crate::query::Measured;
use crate::thesaurus::readable::{convert, convert_back};

#[derive(Serialize)]
pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

impl PreparedSearch<'_> {
    /// Formats a value or a range of `measured` in the unit that is shown.
    pub(super) fn label(&self, measured: &Measured, ends: [f64; 2]) -> String {
        let units = measured.unit_choices(&self.units);
        let chosen = UnitChoice::in_order(&units, measured.quantity);
        self.snapshot.thesaurus().entry(measured.quantity).readable(ends, 5, chosen)
    }

    /// Returns a scale over `values` whose edges are round numbers in the displayed unit, and at
    /// most `most` labelled ticks.
    pub(super) fn scale(
        &self,
        measured: &Measured,
        values: Vec<f64>,
        trimmed: f64,
        max_ticks: usize,
    ) -> Option<(Scale, Vec<Tick>)> {
        let units = measured.unit_choices(&self.units);
        let definition = self.snapshot.thesaurus().entry(measured.quantity);
        let chosen = UnitChoice::in_order(&units, measured.quantity);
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
