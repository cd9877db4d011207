//! An axis with round edges: logarithmic where the values span decades.

use crate::exact::magnitude;

const MAX_STEPS: i32 = 24;
/// The edges in each decade, finest first.
const IN_A_DECADE: [&[f64]; 4] =
    [&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];

#[derive(Debug, PartialEq)]
pub(super) struct Scale {
    pub(super) is_log: bool,
    /// Ascending; at least two.
    pub(super) edges: Vec<f64>,
    /// The smallest and the largest value that the scale was built for.
    pub(super) spanned: [f64; 2],
}

/// Returns `digits` × 10^`exponent`. It goes through text, so that the result is the same `f64` as
/// in a query with these digits.
fn decimal(digits: impl std::fmt::Display, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or_default()
}

impl Scale {
    /// Builds a scale that spans `values`, ignoring the fraction `trimmed` at each end. Returns
    /// `None` if there are no usable values.
    pub(super) fn over(mut values: Vec<f64>, trimmed: f64) -> Option<Self> {
        // Outside this range, a rounded edge might overflow or underflow.
        values.retain(|value| *value == 0.0 || (1e-290..1e290).contains(&value.abs()));
        values.sort_unstable_by(f64::total_cmp);
        let ends = |values: &[f64]| {
            let cut = (values.len() as f64 * trimmed) as usize;
            Some((*values.get(cut)?, values[values.len() - 1 - cut]))
        };
        let positive = &values[values.partition_point(|&value| value <= 0.0)..];
        match ends(positive) {
            Some((low, high)) if high >= 20.0 * low && 5 * positive.len() >= 4 * values.len() => {
                Some(Self::logarithmic(low, high))
            }
            _ => ends(&values).map(|(low, high)| Self::linear(low, high, i32::MIN)),
        }
    }

    fn logarithmic(low: f64, high: f64) -> Self {
        let (first, last) = (magnitude(low), magnitude(high) + 1);
        let fits =
            |steps: &&[f64]| (high / low).log10() * steps.len() as f64 <= f64::from(MAX_STEPS);
        let steps = IN_A_DECADE.into_iter().find(fits);
        let stride = if steps.is_some() { 1 } else { (last - first) / MAX_STEPS + 1 };
        let decades = (first..last + stride).step_by(stride as usize);
        let edges = decades.flat_map(|decade| {
            steps.unwrap_or(&[1.0]).iter().map(move |step| decimal(step, decade))
        });
        Self {
            is_log: true,
            spanned: [low, high],
            edges: around(edges.filter(|edge| edge.is_finite()).collect(), low, high),
        }
    }

    /// Builds a linear scale with steps of at least 10^`finest`.
    pub(super) fn linear(low: f64, high: f64, finest: i32) -> Self {
        let size = low.abs().max(high.abs());
        let width = if high > low {
            (high - low).max(size * 1e-5)
        } else if size > 0.0 {
            size / 10.0
        } else {
            1.0
        };
        let least = width / f64::from(MAX_STEPS);
        let power = magnitude(least).max(finest);
        let step = [1, 2, 5].into_iter().find(|&step| decimal(step, power) >= least).unwrap_or(10);
        let first = (low / decimal(step, power)).floor() as i64;
        let edges =
            (first - 1..first + i64::from(MAX_STEPS) + 4).map(|count| decimal(count * step, power));
        Self { is_log: false, spanned: [low, high], edges: around(edges.collect(), low, high) }
    }

    /// Picks at most `max_ticks` edges to label. They are evenly spaced and as round as possible.
    pub(super) fn ticks(&self, max_ticks: usize) -> Vec<f64> {
        let places = 0..self.edges.len();
        let is_decade =
            |&place: &usize| self.edges[place] == decimal(1, magnitude(self.edges[place]));
        let candidates: Vec<_> = places.filter(|place| !self.is_log || is_decade(place)).collect();
        let least = candidates.len().div_ceil(max_ticks);
        let stride = if self.is_log {
            least
        } else {
            [1, 2, 5, 10].into_iter().find(|&step| step >= least).unwrap_or(least)
        }
        .max(1);
        let digits = |place: usize| {
            format!("{:e}", self.edges[place]).find('e').filter(|_| self.edges[place] != 0.0)
        };
        let chosen = |start: usize| candidates.iter().copied().skip(start).step_by(stride);
        let start =
            (0..stride.min(candidates.len())).min_by_key(|&start| chosen(start).map(digits).max());
        chosen(start.unwrap_or(0)).map(|place| self.edges[place]).collect()
    }
}

/// Keeps the edges from the last one that is not above `low` to the first one above `high`.
fn around(edges: Vec<f64>, low: f64, high: f64) -> Vec<f64> {
    let start = edges.partition_point(|&edge| edge <= low).saturating_sub(1);
    edges[start..=edges.partition_point(|&edge| edge <= high).min(edges.len() - 1)].to_vec()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn edges_are_round() {
        let edges = |values: &[f64]| Scale::over(values.to_vec(), 0.0).unwrap().edges;
        assert_eq!(edges(&[4.2, 300.0])[..4], [3.0, 5.0, 7.0, 10.0]);
        assert_eq!(edges(&[1.5e-6, 1.6e-6])[..3], [1.5e-6, 1.505e-6, 1.51e-6]);
        assert_eq!(edges(&[-3.0, 20.0])[..2], [-3.0, -2.0]);
        assert_eq!(edges(&[77.0]), [77.0, 77.5]);
    }

    proptest! {
        #[test]
        fn any_values_get_a_few_ascending_edges(values in prop::collection::vec(-1e280..1e280, 1..4), power in -560..0) {
            let values: Vec<f64> = values.iter().enumerate().map(|(place, value)| value * 10f64.powi(power / 2 * place as i32)).collect();
            let Some(scale) = Scale::over(values.clone(), 0.0) else { return Ok(()) };
            prop_assert!((2..=30).contains(&scale.edges.len()) && scale.edges.is_sorted_by(|a, b| a < b), "{scale:?}");
            prop_assert!(values.iter().all(|value| value < scale.edges.last().unwrap() || value.abs() < 1e-290));
            prop_assert!(scale.ticks(4).len() <= 4);
        }
    }
}
