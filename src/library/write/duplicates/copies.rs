//! Recognises successive exports of a record that has no id of its database. Each has another
//! derived id, so each is a part of its own.

use std::path::Path;

use crate::catalogue::Part;
use crate::record::{Fingerprint, Record, Verdict};

pub(super) fn share_origin(a: &Record, b: &Record) -> bool {
    a.origin.iter().any(|origin| b.origin.iter().any(|other| origin.eq_ignore_ascii_case(other)))
}

fn name_one_database(a: &Record, b: &Record) -> bool {
    share_origin(a, b) || a.database_id().is_some_and(|id| b.database_id() == Some(id))
}

/// The formats whose unused fields a record keeps.
fn formats(record: &Record) -> impl Iterator<Item = &String> {
    record.others.iter().filter(|(_, value)| value.is_object()).map(|(name, _)| name)
}

/// Whether two records may be exports of one database's record. If they name no database, they must
/// have the same format and write their authors alike. `verdict` is what the rules say of them.
pub(super) fn are_copies(a: &Record, b: &Record, verdict: impl FnOnce() -> Verdict) -> bool {
    let are_unnamed = a.origin.is_empty() && b.origin.is_empty();
    let are_from_one_source = a.has_derived_id()
        && b.has_derived_id()
        && (name_one_database(a, b)
            || are_unnamed && a.authors == b.authors && formats(a).eq(formats(b)));
    are_from_one_source
        && match verdict() {
            Verdict::Same(_) => true,
            // The rules want an author and a year, which a database may not have.
            Verdict::Unknown => {
                a.abstract_text.is_some()
                    && [&a.title, &a.abstract_text, &a.source]
                        == [&b.title, &b.abstract_text, &b.source]
                    && (&a.authors, a.year) == (&b.authors, b.year)
            }
            Verdict::Different => false,
        }
}

pub(in crate::library::write) fn is_copy(a: &Part, b: &Part) -> bool {
    let (a, b) = (&a.record, &b.record);
    are_copies(a, b, || Fingerprint::of(a).compare(&Fingerprint::of(b)).verdict)
}

/// Whether one of two parts of a paper is a later export of the other, and so overrides it.
///
/// Two databases that do not name themselves may look alike, and one must not cost the other's
/// abstract. So such exports must also have been saved under the same name.
pub(in crate::library::write) fn is_refresh(a: &Part, b: &Part) -> bool {
    let [ours, theirs] = [a, b].map(|part| Path::new(&part.file));
    // All pipes have one name, which has no ending.
    let is_saved_alike = ours.extension().is_some() && ours.file_name() == theirs.file_name();
    a.arrival.import != b.arrival.import
        && (is_saved_alike || name_one_database(&a.record, &b.record))
        && is_copy(a, b)
}
