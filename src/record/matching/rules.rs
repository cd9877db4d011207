//! Weighs what two records have in common. The more their titles differ, the more else must agree.

use super::authors::Authorship;
use super::place::Overlap;
use super::source::Naming;
use super::wording::Kinship;
use super::{Evidence, Fingerprint, Likeness, Verdict, agree, objections, reasons};

/// A title with fewer words, such as "Editorial" or "Notes on contributors", heads many papers.
pub(super) const TELLING_LENGTH: usize = 4;
/// A title with this many words is not that of a regular column either.
const UNIQUE_LENGTH: usize = 6;

pub(super) struct Pair {
    pub(super) titles: Kinship,
    pub(super) authors: Authorship,
    pub(super) place: Overlap,
    /// The number of words in the shorter title.
    pub(super) length: usize,
    pub(super) has_same_doi: bool,
    pub(super) has_one_erratum: bool,
    pub(super) has_cut_title: bool,
    has_translation: bool,
    titles_start_alike: bool,
}

pub(super) fn judge(a: &Fingerprint, b: &Fingerprint) -> Likeness {
    let names_other = a.has_arxiv_doi_of(b) || b.has_arxiv_doi_of(a);
    let doi = if names_other { Some(true) } else { agree(a.doi.as_ref(), b.doi.as_ref()) };
    if a.title.letters().is_empty() || b.title.letters().is_empty() {
        let verdict = if doi == Some(false) { Verdict::Different } else { Verdict::Unknown };
        return Likeness { verdict, doubt: None };
    }
    let pair = Pair {
        titles: a.title.kinship(&b.title),
        authors: a.authors.compare(&b.authors),
        place: a.place().overlap(b.place()),
        length: a.title.length().min(b.title.length()),
        has_same_doi: doi == Some(true),
        has_one_erratum: a.is_erratum() != b.is_erratum(),
        has_cut_title: a.title.is_cut_from(&b.title),
        has_translation: a.title.may_translate(&b.title),
        titles_start_alike: a.title.starts_like(&b.title),
    };
    let likeness = match doi {
        Some(true) => pair.with_same_doi(),
        Some(false) => apart(Verdict::Different, pair.looks_alike(), reasons::DOIS_DIFFER),
        None => pair.by_citation(),
    };
    match likeness.verdict {
        Verdict::Same(_) => objections::find(a, b, &pair).unwrap_or(likeness),
        _ => likeness,
    }
}

pub(super) fn same(evidence: Evidence) -> Likeness {
    Likeness { verdict: Verdict::Same(evidence), doubt: None }
}

pub(super) fn apart(verdict: Verdict, is_doubtful: bool, why: &'static str) -> Likeness {
    Likeness { verdict, doubt: is_doubtful.then_some(why) }
}

impl Pair {
    fn by_citation(&self) -> Likeness {
        let place = &self.place;
        if self.appeared_elsewhere() {
            return apart(Verdict::Different, self.looks_alike(), reasons::PLACES_DIFFER);
        }
        if place.years_apart > Some(1) {
            let is_doubtful =
                self.looks_alike() || self.is_on_one_page() && self.has_same_authors();
            return apart(Verdict::Different, is_doubtful, reasons::YEARS_DIFFER);
        }
        if self.is_one_paper() {
            return same(Evidence::Citation);
        }
        let is_alike = self.titles <= Kinship::Altered && self.length >= TELLING_LENGTH;
        if self.authors >= Authorship::Resembling {
            let is_near = self.is_on_one_page()
                || self.authors <= Authorship::Namesakes && place.years_apart == Some(0);
            return apart(Verdict::Different, is_alike && is_near, reasons::AUTHORS_DIFFER);
        }
        match self.titles {
            // Otherwise a record with no year could join two editions or two annual reports.
            Kinship::Equal if place.years_apart == Some(1) && !place.is_ahead_of_print => {
                apart(Verdict::Different, self.looks_alike(), reasons::YEARS_DIFFER)
            }
            Kinship::Equal => apart(Verdict::Unknown, is_alike, reasons::TOO_LITTLE),
            _ if self.is_on_one_page() => {
                let is_doubtful =
                    self.has_same_authors() && (self.titles <= Kinship::Akin || place.is_one_range);
                apart(self.verdict_on_titles(), is_doubtful, reasons::SAME_PAGE_TITLES_DIFFER)
            }
            _ => apart(self.verdict_on_titles(), self.looks_alike(), reasons::TITLES_DIFFER),
        }
    }

    /// Whether there is enough evidence, given that the places do not contradict each other.
    fn is_one_paper(&self) -> bool {
        let place = &self.place;
        let is_telling = self.length >= TELLING_LENGTH;
        let is_same_source = place.source == Some(Naming::Same);
        let is_same_year = place.years_apart == Some(0);
        let is_in_one_volume = match place.volume {
            // A volume may be dated by its first or its last issue.
            Some(_) => is_same_year || is_same_source && place.issue == Some(true),
            None => is_same_year && is_same_source,
        };
        match (self.titles, self.authors) {
            (Kinship::Equal, Authorship::Same) if is_same_year => true,
            (Kinship::Equal, Authorship::Same) if place.is_ahead_of_print => {
                is_same_source && self.length >= UNIQUE_LENGTH && place.years_apart.is_some()
            }
            (Kinship::Equal, Authorship::Same | Authorship::Likely)
                if is_telling && is_in_one_volume =>
            {
                true
            }
            (Kinship::Subtitled, Authorship::Same)
                if is_telling && is_in_one_volume && !self.is_in_collection() =>
            {
                true
            }
            (Kinship::Equal, Authorship::Unknown | Authorship::Resembling) => {
                is_telling && self.is_on_one_page()
            }
            // A letter and its reply may share a title and a range of pages, but no author.
            (Kinship::Equal, Authorship::Overlapping) => {
                self.length >= UNIQUE_LENGTH && self.is_on_one_page() && place.is_one_range
            }
            (Kinship::Equal | Kinship::Subtitled | Kinship::Retouched, _)
                if self.has_same_authors() =>
            {
                self.is_on_one_page()
            }
            (Kinship::Altered, _) if self.has_same_authors() => {
                self.is_on_one_page() && !place.may_share_page
            }
            _ => self.is_on_one_page() && self.is_one_paper_by_its_pages(),
        }
    }

    /// The same authors have only one paper on a range of pages, so the titles may differ more.
    pub(super) fn is_one_paper_by_its_pages(&self) -> bool {
        let are_titles_near = match self.titles {
            Kinship::Distinct => false,
            Kinship::Unrelated => self.has_translation,
            Kinship::Akin => self.has_translation || !self.place.has_supplement,
            _ => true,
        };
        let is_one_range =
            self.place.is_one_range || self.place.is_same_range && self.titles <= Kinship::Reworded;
        is_one_range && self.has_same_authors() && are_titles_near
    }

    pub(super) fn is_on_one_page(&self) -> bool {
        let place = &self.place;
        let is_one_volume = place.volume.unwrap_or_else(|| {
            place.years_apart == Some(0)
                && (place.source == Some(Naming::Same) || place.is_one_range)
        });
        place.page == Some(true) && is_one_volume
    }

    /// In a book or a supplement, the same authors often have several items with like titles.
    pub(super) fn is_in_collection(&self) -> bool {
        self.place.has_book || self.place.has_supplement
    }

    fn appeared_elsewhere(&self) -> bool {
        let place = &self.place;
        if place.volume == Some(false) || place.page == Some(false) {
            return true;
        }
        // Databases number supplements differently, and name a journal in different languages.
        if self.is_on_one_page() {
            let is_other_issue = place.issue == Some(false) && !place.has_supplement;
            let is_other_source = place.source == Some(Naming::Different) && !place.is_one_range;
            let is_unique = self.length >= UNIQUE_LENGTH && self.titles <= Kinship::Subtitled;
            return is_other_issue && !(is_unique && place.needs_no_issue)
                || is_other_source && !is_unique;
        }
        let is_other_source = match place.source {
            None => {
                (place.kind == Some(false) || place.is_article_and_other) && place.volume.is_none()
            }
            // A conference is often named like a journal.
            Some(Naming::Same) => place.is_article_and_other && place.volume.is_none(),
            Some(Naming::Related) => place.volume.is_none(),
            Some(Naming::Different) => {
                place.volume.is_none() || place.issue.is_none() || self.length < UNIQUE_LENGTH
            }
        };
        is_other_source || place.issue == Some(false) || place.is_abstract_and_paper
    }

    /// Titles contradict each other unless one may be a shorter form or a translation of the other.
    pub(super) fn verdict_on_titles(&self) -> Verdict {
        match self.titles {
            Kinship::Akin | Kinship::Distinct => Verdict::Different,
            Kinship::Unrelated if self.titles_start_alike => Verdict::Different,
            _ => Verdict::Unknown,
        }
    }

    pub(super) fn has_same_authors(&self) -> bool {
        self.authors <= Authorship::Likely
    }

    /// Whether a librarian might take the two for one paper.
    pub(super) fn looks_alike(&self) -> bool {
        self.titles <= Kinship::Altered
            && self.length >= TELLING_LENGTH
            && self.has_same_authors()
            && self.place.years_apart.is_none_or(|years| years <= 2)
    }
}
