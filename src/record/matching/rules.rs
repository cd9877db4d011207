//! Weighs what two records have in common. The more their titles differ, the more else must agree.

use super::authors::Authorship;
use super::place::Overlap;
use super::source::Naming;
use super::wording::Kinship;
use super::{Evidence, Fingerprint, Likeness, Verdict, abstracts, agree};

/// A title with fewer words, such as "Editorial" or "Notes on contributors", heads many papers.
const TELLING_LENGTH: usize = 4;
/// A title with this many words is not that of a regular column either.
const UNIQUE_LENGTH: usize = 6;

const DOIS_DIFFER: &str = "the DOIs differ";
const SAME_DOI_TITLES_DIFFER: &str = "the DOI is the same, but the titles differ";
const SAME_DOI_PLACES_DIFFER: &str = "the DOI is the same, but the volumes or pages differ";
const SAME_PAGE_TITLES_DIFFER: &str = "they start on the same page, but the titles differ";
const TITLES_DIFFER: &str = "the titles differ a little, and too little else is known";
const AUTHORS_DIFFER: &str = "the authors differ";
const ABSTRACTS_DIFFER: &str = "the abstracts differ";
const PLACES_DIFFER: &str = "they appeared in different places";
const YEARS_DIFFER: &str = "the years differ";
const TOO_LITTLE: &str = "the titles agree, but too little else is known";

struct Pair {
    titles: Kinship,
    authors: Authorship,
    place: Overlap,
    /// The number of words in the shorter title.
    length: usize,
    has_translation: bool,
    titles_start_alike: bool,
}

pub(super) fn judge(a: &Fingerprint, b: &Fingerprint) -> Likeness {
    let doi = agree(a.doi.as_ref(), b.doi.as_ref());
    if a.title.letters().is_empty() || b.title.letters().is_empty() {
        let verdict = if doi == Some(false) { Verdict::Different } else { Verdict::Unknown };
        return Likeness { verdict, doubt: None };
    }
    let pair = Pair {
        titles: a.title.kinship(&b.title),
        authors: a.authors.compare(&b.authors),
        place: a.place().overlap(b.place()),
        length: a.title.length().min(b.title.length()),
        has_translation: a.title.may_translate(&b.title),
        titles_start_alike: a.title.starts_like(&b.title),
    };
    match doi {
        Some(true) => pair.with_same_doi(),
        Some(false) => apart(Verdict::Different, pair.looks_alike(), DOIS_DIFFER),
        None => match pair.by_citation() {
            // Without pages, a talk and the full paper may differ in nothing but their abstracts.
            Likeness { verdict: Verdict::Same(_), .. }
                if pair.place.page.is_none()
                    && abstracts::differ(&a.abstract_text, &b.abstract_text) =>
            {
                apart(Verdict::Different, true, ABSTRACTS_DIFFER)
            }
            likeness => likeness,
        },
    }
}

fn same(evidence: Evidence) -> Likeness {
    Likeness { verdict: Verdict::Same(evidence), doubt: None }
}

fn apart(verdict: Verdict, is_doubtful: bool, why: &'static str) -> Likeness {
    Likeness { verdict, doubt: is_doubtful.then_some(why) }
}

impl Pair {
    /// A DOI is not enough, since chapters may have their book's, and abstracts their supplement's.
    fn with_same_doi(&self) -> Likeness {
        let place = &self.place;
        let is_elsewhere = place.page == Some(false) || place.volume == Some(false);
        let is_common = self.length < TELLING_LENGTH;
        let are_by_others = match self.authors {
            Authorship::Different => is_common || !place.is_one_range,
            Authorship::Resembling => is_common && place.page != Some(true),
            _ => false,
        };
        if are_by_others {
            let is_doubtful = self.titles <= Kinship::Retouched && !is_elsewhere && !is_common;
            return apart(Verdict::Different, is_doubtful, AUTHORS_DIFFER);
        }
        let is_one_of_many = place.has_book || place.has_supplement;
        if is_elsewhere && (self.titles != Kinship::Equal || is_common || is_one_of_many) {
            let is_doubtful = self.looks_alike() && !place.has_book;
            return apart(Verdict::Different, is_doubtful, SAME_DOI_PLACES_DIFFER);
        }
        // A chapter may be named after its book.
        let may_be_part = place.has_book && place.page.is_none();
        let is_same = match self.titles {
            Kinship::Equal => true,
            Kinship::Subtitled | Kinship::Retouched if place.page == Some(true) => true,
            Kinship::Subtitled | Kinship::Retouched => {
                let is_chapter_and_book = may_be_part && place.kind == Some(false);
                !is_chapter_and_book && (!is_common || self.has_same_authors() && !may_be_part)
            }
            Kinship::Reworded if !place.has_supplement && !may_be_part => true,
            _ => self.is_one_paper_by_its_pages(),
        };
        match is_same {
            true => same(Evidence::Identifier),
            false => {
                let is_doubtful = self.titles <= Kinship::Reworded || !is_one_of_many;
                apart(self.verdict_on_titles(), is_doubtful, SAME_DOI_TITLES_DIFFER)
            }
        }
    }

    fn by_citation(&self) -> Likeness {
        let place = &self.place;
        if self.appeared_elsewhere() {
            return apart(Verdict::Different, self.looks_alike(), PLACES_DIFFER);
        }
        if place.years_apart > Some(1) {
            let is_doubtful =
                self.looks_alike() || self.is_on_one_page() && self.has_same_authors();
            return apart(Verdict::Different, is_doubtful, YEARS_DIFFER);
        }
        if self.is_one_paper() {
            return same(Evidence::Citation);
        }
        let is_alike = self.titles <= Kinship::Retouched && self.length >= TELLING_LENGTH;
        if self.authors >= Authorship::Resembling {
            let is_near = self.is_on_one_page()
                || self.authors == Authorship::Resembling && place.years_apart == Some(0);
            return apart(Verdict::Different, is_alike && is_near, AUTHORS_DIFFER);
        }
        match self.titles {
            // Otherwise a record with no year could join two editions or two annual reports.
            Kinship::Equal if place.years_apart == Some(1) && !place.is_ahead_of_print => {
                apart(Verdict::Different, self.looks_alike(), YEARS_DIFFER)
            }
            Kinship::Equal => apart(Verdict::Unknown, is_alike, TOO_LITTLE),
            _ if self.is_on_one_page() => {
                let is_doubtful =
                    self.has_same_authors() && (self.titles <= Kinship::Akin || place.is_one_range);
                apart(self.verdict_on_titles(), is_doubtful, SAME_PAGE_TITLES_DIFFER)
            }
            _ => apart(self.verdict_on_titles(), self.looks_alike(), TITLES_DIFFER),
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
            | (Kinship::Subtitled, Authorship::Same)
                if is_telling && is_in_one_volume =>
            {
                true
            }
            (Kinship::Equal, Authorship::Unknown | Authorship::Resembling) => {
                is_telling && self.is_on_one_page()
            }
            (Kinship::Equal, Authorship::Different) => {
                self.length >= UNIQUE_LENGTH && self.is_on_one_page() && place.is_one_range
            }
            (Kinship::Equal | Kinship::Subtitled | Kinship::Retouched, _)
                if self.has_same_authors() =>
            {
                self.is_on_one_page()
            }
            _ => self.is_on_one_page() && self.is_one_paper_by_its_pages(),
        }
    }

    /// The same authors have only one paper on a range of pages, so the titles may differ more.
    fn is_one_paper_by_its_pages(&self) -> bool {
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

    fn is_on_one_page(&self) -> bool {
        let place = &self.place;
        let is_one_volume = place.volume.unwrap_or_else(|| {
            place.years_apart == Some(0)
                && (place.source == Some(Naming::Same) || place.is_one_range)
        });
        place.page == Some(true) && is_one_volume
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
            None => place.kind == Some(false) && place.volume.is_none(),
            Some(Naming::Same) => false,
            Some(Naming::Related) => place.volume.is_none(),
            Some(Naming::Different) => {
                place.volume.is_none() || place.issue.is_none() || self.length < UNIQUE_LENGTH
            }
        };
        is_other_source || place.issue == Some(false) || place.is_abstract_and_paper
    }

    /// Titles contradict each other unless one may be a shorter form or a translation of the other.
    fn verdict_on_titles(&self) -> Verdict {
        match self.titles {
            Kinship::Akin | Kinship::Distinct => Verdict::Different,
            Kinship::Unrelated if self.titles_start_alike => Verdict::Different,
            _ => Verdict::Unknown,
        }
    }

    fn has_same_authors(&self) -> bool {
        self.authors <= Authorship::Likely
    }

    /// Whether a librarian might take the two for one paper.
    fn looks_alike(&self) -> bool {
        self.titles <= Kinship::Retouched
            && self.length >= TELLING_LENGTH
            && self.has_same_authors()
            && self.place.years_apart.is_none_or(|years| years <= 2)
    }
}
