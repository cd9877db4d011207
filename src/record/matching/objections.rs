//! Looks for a detail that tells apart two records which match in everything else.

use super::notation::Clash;
use super::rules::{Pair, apart};
use super::{Fingerprint, Likeness, Verdict, abstracts, reasons};

/// Returns the verdict that replaces a merger, if there is a reason against it.
pub(super) fn find(a: &Fingerprint, b: &Fingerprint, pair: &Pair) -> Option<Likeness> {
    let object = |verdict, why| Some(apart(verdict, true, why));
    let clash = a.title.clash(&b.title);
    if clash == Some(Clash::OppositeSigns) {
        return object(Verdict::Different, reasons::NOTATION_DIFFERS);
    }
    // Databases drop signs and labels and mistake types, so a DOI outweighs the rest.
    if pair.has_same_doi {
        return None;
    }
    // Any report may start on page 1, so only a page in a volume outweighs its number.
    let is_same_page = pair.place.page == Some(true);
    let is_placed = is_same_page && pair.place.volume == Some(true);
    let serials = a.serials.agree(&b.serials);
    if serials == Some(false) && !is_placed {
        object(Verdict::Different, reasons::NUMBERS_DIFFER)
    } else if serials.is_none() && !is_placed && abstracts_differ(a, b, pair) {
        object(Verdict::Different, reasons::ABSTRACTS_DIFFER)
    } else if clash == Some(Clash::Case) && (!is_same_page || pair.place.may_share_page) {
        object(Verdict::Different, reasons::NOTATION_DIFFERS)
    } else if is_same_page {
        None
    } else if pair.has_one_erratum {
        object(Verdict::Different, reasons::ONE_IS_ERRATUM)
    } else if clash.is_some() {
        object(Verdict::Unknown, reasons::NOTATION_DIFFERS)
    } else if a.title.is_labelled_unlike(&b.title) {
        object(Verdict::Unknown, reasons::ONE_IS_LABELLED)
    } else if (a.title.is_heading() || b.title.is_heading()) && pair.place.issue != Some(true) {
        object(Verdict::Unknown, reasons::TOO_LITTLE)
    } else {
        None
    }
}

/// Without pages, a talk and the full paper may differ in nothing but their abstracts.
fn abstracts_differ(a: &Fingerprint, b: &Fingerprint, pair: &Pair) -> bool {
    let (ours, theirs, place) = (&a.abstract_text, &b.abstract_text, &pair.place);
    // A short abstract may be a database's own summary, so it counts only where no journal or
    // volume speaks for the pair. Reports and patents often repeat a title within a series.
    let is_unplaced = place.source.is_none() && place.volume.is_none() && place.page.is_none()
        || a.serials.is_report_or_patent
        || b.serials.is_report_or_patent;
    place.page.is_none() && abstracts::differ(ours, theirs)
        || is_unplaced && abstracts::are_unrelated(ours, theirs)
}
