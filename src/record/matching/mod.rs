//! Decides whether two records describe the same paper.

use super::Record;

/// Raise this when `Fingerprint::keys` changes. A catalogue with another number computes its keys
/// again.
pub(crate) const KEY_RULES: i64 = 1;

/// What is compared of a record, worked out once.
pub(crate) struct Fingerprint(Record);

/// What shows two records to be one paper, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// A DOI, or a database's own id.
    Identifier,
    /// The title, the authors and the place of publication.
    Citation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Same(Evidence),
    /// Too little is known, but a third record may still show that the two are one paper.
    Unknown,
    /// Something contradicts, so no third record may join the two.
    Different,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Likeness {
    pub(crate) verdict: Verdict,
    /// Why the two are not merged, if they are so alike that a librarian should look at them.
    pub(crate) doubt: Option<&'static str>,
}

impl Fingerprint {
    pub(crate) fn of(record: &Record) -> Self {
        Self(record.clone())
    }

    /// Hashes by which likely duplicates are looked up. Only records that share one are compared.
    pub(crate) fn keys(&self) -> Vec<i64> {
        self.0.duplicate_keys().into_iter().flatten().collect()
    }

    /// The result does not depend on which of the two is `self`.
    pub(crate) fn compare(&self, other: &Self) -> Likeness {
        let dois = [self, other].map(|print| print.0.bare_doi().map(str::to_lowercase));
        let verdict = match (self.0.is_same_paper(&other.0), dois) {
            (true, [Some(_), Some(_)]) => Verdict::Same(Evidence::Identifier),
            (true, _) => Verdict::Same(Evidence::Citation),
            (false, [Some(ours), Some(theirs)]) if ours != theirs => Verdict::Different,
            (false, _) => Verdict::Unknown,
        };
        Likeness { verdict, doubt: None }
    }
}
