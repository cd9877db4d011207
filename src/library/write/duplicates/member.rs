//! How two parts stand to each other.

use super::Decisions;
use super::copies::{are_copies, share_origin};
use crate::catalogue::{Catalogue, Change, Part, keys_of};
use crate::error::Result;
use crate::record::{Evidence, Fingerprint, Verdict};

/// A part with what is compared of it.
pub(in crate::library::write) struct Member {
    pub(in crate::library::write) part: Part,
    pub(super) keys: Vec<i64>,
    print: Fingerprint,
    database_id: Option<String>,
}

/// Why two parts are one paper, the strongest reason first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Tie {
    /// They are two exports of one database's record.
    Copy,
    Decision,
    Identifier,
    Citation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Tied(Tie),
    Unknown,
    /// The rules keep them apart.
    Contradicted,
    /// A librarian keeps them apart.
    Separated,
}

impl Member {
    pub(in crate::library::write) fn new(part: Part) -> Self {
        let print = Fingerprint::of(&part.record);
        let (keys, database_id) = (keys_of(&part.record, &print), part.record.database_id());
        Self { part, keys, print, database_id }
    }

    /// The parts of the paper with this version.
    pub(super) fn all_of(catalogue: &Catalogue, version: Change) -> Result<Vec<Self>> {
        Ok(catalogue.paper_at(version)?.parts.into_iter().map(Self::new).collect())
    }

    pub(in crate::library::write) fn id(&self) -> &str {
        self.part.record.id()
    }

    pub(super) fn relation(&self, other: &Self, decisions: &Decisions) -> Relation {
        match decisions.on(self.id(), other.id()) {
            Some(true) => return Relation::Tied(Tie::Decision),
            Some(false) => return Relation::Separated,
            None => {}
        }
        if self.are_both_old(other) {
            return match self.were_merged(other) {
                true => Relation::Tied(Tie::Identifier),
                false if self.rule(other) == Relation::Contradicted => Relation::Contradicted,
                false => Relation::Unknown,
            };
        }
        self.rule(other)
    }

    /// Whether neither has been imported since the catalogue had format 1. Nothing says why such
    /// parts were merged or not, so they stay as they were.
    fn are_both_old(&self, other: &Self) -> bool {
        self.part.arrival.import == 0 && other.part.arrival.import == 0
    }

    fn were_merged(&self, other: &Self) -> bool {
        let merger = self.part.arrival.old_merger;
        merger.is_some() && merger == other.part.arrival.old_merger
    }

    fn rule(&self, other: &Self) -> Relation {
        if self.obstacle(other).is_some() {
            return Relation::Contradicted;
        }
        let (ours, theirs) = (&self.part.record, &other.part.record);
        match self.print.compare(&other.print).verdict {
            Verdict::Different => Relation::Contradicted,
            // Without a shared key, whether the two ever met would depend on the order of imports.
            _ if !self.keys.iter().any(|key| other.keys.contains(key)) => Relation::Unknown,
            verdict if are_copies(ours, theirs, || verdict) => Relation::Tied(Tie::Copy),
            Verdict::Same(Evidence::Identifier) => Relation::Tied(Tie::Identifier),
            Verdict::Same(Evidence::Citation) => Relation::Tied(Tie::Citation),
            Verdict::Unknown => Relation::Unknown,
        }
    }

    /// Why a librarian should look at these parts of two papers, if at all.
    pub(super) fn doubt(&self, other: &Self) -> Option<&'static str> {
        let likeness = self.print.compare(&other.print);
        match (likeness.verdict, self.obstacle(other)) {
            (Verdict::Same(_), None) if self.are_both_old(other) => {
                Some("an earlier version of numdex imported them")
            }
            (Verdict::Same(_), None) => Some("one of them also matches a different paper"),
            (Verdict::Same(_), obstacle) => obstacle,
            _ => likeness.doubt,
        }
    }

    /// Why a librarian should look at these parts of one paper: format 1 merged them, and the
    /// present rules would not.
    pub(super) fn doubt_of_merger(&self, other: &Self) -> Option<&'static str> {
        let likeness = self.were_merged(other).then(|| self.print.compare(&other.print))?;
        (likeness.verdict == Verdict::Different).then(|| likeness.doubt.unwrap_or("they differ"))
    }

    /// Why the two are not merged, however well they match.
    fn obstacle(&self, other: &Self) -> Option<&'static str> {
        let shuns = |a: &Self, b: &Self| a.part.arrival.apart_since >= Some(b.part.arrival.added);
        if self.has_other_id_than(other) {
            return Some("one database lists them as two records");
        }
        (shuns(self, other) || shuns(other, self)).then_some("they were imported without merging")
    }

    fn has_other_id_than(&self, other: &Self) -> bool {
        let (Some(ours), Some(theirs)) = (&self.database_id, &other.database_id) else {
            return false;
        };
        let (a, b) = (&self.part.record, &other.part.record);
        if ours == theirs || a.other_ids.contains(theirs) || b.other_ids.contains(ours) {
            return false;
        }
        match [ours, theirs].map(|id| database_in(id)) {
            [Some(our_prefix), Some(their_prefix)] => our_prefix == their_prefix,
            [None, None] => share_origin(a, b) || a.origin.is_empty() && b.origin.is_empty(),
            _ => share_origin(a, b),
        }
    }
}

/// The part of an id that names its database. Each repository has a name of its own after `oai:`.
fn database_in(id: &str) -> Option<&str> {
    let start = if id.starts_with("oai:") { "oai:".len() } else { 0 };
    id[start..]
        .find(':')
        .map(|end| &id[..start + end])
        .or(id.split_once(':').map(|(prefix, _)| prefix))
}
