//! Decides which built-in quantities give way to a user's own.
//!
//! A value that the user's quantity took before more built-in files completed the thesaurus must
//! still go to that quantity.

use rustc_hash::FxHashSet;

use super::files::SourceFile;
use super::name_key;
use super::quantity::Quantity;
use super::source::{QuantityTable, Tables};

/// A quantity that is not yet part of the thesaurus.
pub(super) struct Entry<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) table: &'a QuantityTable,
    pub(super) quantity: Quantity,
}

impl Entry<'_> {
    /// Whether the user wrote it. An entry that came with a copied file is not the user's.
    fn is_users(&self) -> bool {
        !self.file.is_borrowed() && !self.file.came_with(&self.quantity.name)
    }

    pub(super) fn lead_ins(&self) -> impl Iterator<Item = String> {
        self.table.use_for.0.iter().chain(&self.table.see_from.0).map(|word| name_key(word))
    }

    fn shares_kind(&self, other: &Self) -> bool {
        self.quantity.unit.kind() == other.quantity.unit.kind()
    }

    fn shares_a_code(&self, other: &Self) -> bool {
        let codes = self.quantity.codes.as_ref().zip(other.quantity.codes.as_ref());
        codes.is_some_and(|(a, b)| a.proquest == b.proquest || a.wos == b.wos || a.stn == b.stn)
    }
}

/// Removes the borrowed entries that clash with the others, and returns their names.
pub(super) fn settle(entries: &mut Vec<Entry>, parsed: &[(&SourceFile, Tables)]) -> Vec<String> {
    let own_files =
        parsed.iter().filter(|(file, _)| !file.is_borrowed() && !file.replaces_built_in());
    let units = own_files.flat_map(|(_, tables)| &tables.unit);
    let own_symbols: FxHashSet<_> = units.flat_map(|unit| &unit.get_ref().symbols.0).collect();
    let (own, borrowed): (Vec<_>, Vec<_>) =
        (0..entries.len()).partition(|&place| !entries[place].file.is_borrowed());
    let mut left_out = FxHashSet::default();
    for &place in own.iter().filter(|_| !borrowed.is_empty()) {
        if entries[place].is_users() {
            let has_own_unit = own_symbols.contains(&entries[place].quantity.symbol);
            left_out.extend(claim_values(entries, place, has_own_unit));
        }
        for &other in &borrowed {
            let (ours, theirs) = (&entries[place], &entries[other]);
            let name = &theirs.quantity.name;
            if ours.quantity.name == *name
                || ours.shares_a_code(theirs)
                || ours.shares_kind(theirs)
                    && ours.quantity.is_default
                    && theirs.quantity.is_default
                || theirs.file.is_later_addition() && ours.lead_ins().any(|word| word == *name)
            {
                left_out.insert(other);
            } else if ours.quantity.z3950_use == theirs.quantity.z3950_use {
                entries[other].quantity.z3950_use = None;
            }
        }
    }
    // A unit that the user has redefined can bring two built-in quantities into one dimension.
    let mut defaults = FxHashSet::default();
    for &place in &borrowed {
        let quantity = &entries[place].quantity;
        if quantity.is_default
            && !left_out.contains(&place)
            && !defaults.insert(quantity.unit.kind())
        {
            left_out.insert(place);
        }
    }
    let (mut names, mut places) = (Vec::new(), 0..);
    entries.retain(|entry| {
        let is_left_out = places.next().is_some_and(|place| left_out.contains(&place));
        names.extend(is_left_out.then(|| entry.quantity.name.clone()));
        !is_left_out
    });
    names
}

/// Gives the user's quantity at `place` the values of its unit, if it had them to itself. Returns
/// the places of the entries that would have taken them.
fn claim_values(entries: &mut [Entry], place: usize, has_own_unit: bool) -> Vec<usize> {
    let ours = &entries[place];
    let rivals =
        (0..entries.len()).filter(|&other| other != place && entries[other].shares_kind(ours));
    let (yielding, staying): (Vec<_>, Vec<_>) = rivals.partition(|&other| {
        let file = entries[other].file;
        file.is_later_addition() || has_own_unit && file.is_borrowed()
    });
    // A quantity in ppm replaces the built-in one for ppm, and leaves the percentages alone.
    let is_for_our_unit = |&&other: &&usize| {
        let theirs = &entries[other].quantity;
        !theirs.is_default
            && theirs.only_in.iter().any(|unit| ours.quantity.unit.is_written_in(unit))
    };
    if let Some(&other) = yielding.iter().find(is_for_our_unit).filter(|_| !staying.is_empty()) {
        let theirs = entries[other].quantity.clone();
        let ours = &mut entries[place].quantity;
        (ours.only_in, ours.is_default) = (theirs.only_in, false);
        ours.favours.extend(theirs.favours);
        ours.ranges.extend(theirs.ranges);
        return vec![other];
    }
    if !staying.is_empty() {
        return Vec::new();
    }
    entries[place].quantity.is_default |= !entries[place].table.needs_cue;
    yielding
}

/// The lead-ins of the user's own entries.
pub(super) fn users_lead_ins(entries: &[Entry]) -> FxHashSet<String> {
    entries.iter().filter(|entry| entry.is_users()).flat_map(Entry::lead_ins).collect()
}
