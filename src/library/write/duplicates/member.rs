//! How two parts stand to each other.

use super::Decisions;
use crate::catalogue::{Part, keys_of};
use crate::record::{Evidence, Fingerprint, Record, Verdict};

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

    pub(in crate::library::write) fn id(&self) -> &str {
        self.part.record.id()
    }

    pub(super) fn relation(&self, other: &Self, decisions: &Decisions) -> Relation {
        match decisions.on(self.id(), other.id()) {
            Some(true) => return Relation::Tied(Tie::Decision),
            Some(false) => return Relation::Separated,
            None if self.obstacle(other).is_some() => return Relation::Contradicted,
            None => {}
        }
        match self.print.compare(&other.print).verdict {
            Verdict::Different => Relation::Contradicted,
            // Without a shared key, whether the two ever met would depend on the order of imports.
            Verdict::Same(evidence) if self.keys.iter().any(|key| other.keys.contains(key)) => {
                Relation::Tied(match evidence {
                    _ if are_from_one_source(&self.part.record, &other.part.record) => Tie::Copy,
                    Evidence::Identifier => Tie::Identifier,
                    Evidence::Citation => Tie::Citation,
                })
            }
            Verdict::Same(_) | Verdict::Unknown => Relation::Unknown,
        }
    }

    /// Why a librarian should look at these parts of two papers, if at all.
    pub(super) fn doubt(&self, other: &Self) -> Option<&'static str> {
        let likeness = self.print.compare(&other.print);
        let unmerged = "they match, but one of them also matches a different paper, or an earlier \
            version of numdex imported them";
        match likeness.verdict {
            Verdict::Same(_) => Some(self.obstacle(other).unwrap_or(unmerged)),
            _ => likeness.doubt,
        }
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
        match [ours, theirs].map(|id| id.split_once(':').map(|(prefix, _)| prefix)) {
            [Some(our_prefix), Some(their_prefix)] => our_prefix == their_prefix,
            [None, None] => share_origin(a, b) || a.origin.is_empty() && b.origin.is_empty(),
            _ => share_origin(a, b),
        }
    }
}

fn share_origin(a: &Record, b: &Record) -> bool {
    a.origin.iter().any(|origin| b.origin.iter().any(|other| origin.eq_ignore_ascii_case(other)))
}

/// Whether two records of one paper, neither with an id of its own, come from the same database. If
/// they name none, they must have the same format and write their authors alike.
pub(super) fn are_from_one_source(a: &Record, b: &Record) -> bool {
    let [our_formats, their_formats] = [a, b].map(|record| {
        record.others.iter().filter(|(_, value)| value.is_object()).map(|(name, _)| name)
    });
    let are_unnamed = a.origin.is_empty() && b.origin.is_empty();
    a.has_derived_id()
        && b.has_derived_id()
        && (share_origin(a, b)
            || a.database_id().is_some_and(|id| b.database_id() == Some(id))
            || are_unnamed && a.authors == b.authors && our_formats.eq(their_formats))
}

/// Whether one of two parts of a paper is a later export of the other.
pub(super) fn is_refresh(a: &Part, b: &Part) -> bool {
    a.arrival.import != b.arrival.import && are_from_one_source(&a.record, &b.record)
}
