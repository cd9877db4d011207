//! A librarian's corrections of what was read from a record.
//!
//! `check` turns what was typed into the stored form. `terms` applies the corrections of terms
//! before the linker runs, so that it sees the right values, and `links` overrides the linker.

mod check;
mod links;
mod terms;

pub(crate) use check::checked_correction;
pub(super) use links::apply_links;
pub(super) use terms::apply;

use super::values::{Reading, supplied};
use crate::exact::shortest;
use crate::text;
use crate::thesaurus::Thesaurus;

fn read(term: &str, thesaurus: &Thesaurus) -> Result<Reading, String> {
    let readings = supplied::read(&text::readable(term), thesaurus)
        .map_err(|cause| format!("`{term}`: {cause}"))?;
    let [only] = <[_; 1]>::try_from(readings)
        .map_err(|_| format!("`{term}` is several terms; give one at a time"))?;
    Ok(only)
}

/// Formats a term at full precision, so that a stored correction still identifies it if the printed
/// form changes.
fn in_full(reading: &Reading, thesaurus: &Thesaurus) -> String {
    let (quantity, [low, high]) = (
        thesaurus.entry(reading.quantity),
        [reading.interval.low, reading.interval.high].map(shortest),
    );
    let values = if low == high { low } else { format!("{low} to {high}") };
    format!("{} {values} {}", quantity.name, quantity.symbol)
}

fn has_same_ends(a: &Reading, b: &Reading) -> bool {
    (a.interval.low, a.interval.high) == (b.interval.low, b.interval.high)
}

/// Whether two terms have the same value in the same unit. A correction of a link finds its term in
/// this way, so that it holds when the term is given another quantity.
fn is_equal(a: &Reading, b: &Reading, thesaurus: &Thesaurus) -> bool {
    has_same_ends(a, b) && thesaurus.entry(a.quantity).symbol == thesaurus.entry(b.quantity).symbol
}
