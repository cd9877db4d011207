//! Weighs two records that have the same DOI.

use super::authors::Authorship;
use super::rules::{Pair, TELLING_LENGTH, apart, same};
use super::wording::Kinship;
use super::{Evidence, Likeness, Verdict, reasons};

impl Pair {
    /// A DOI is not enough, since chapters may have their book's, and abstracts their supplement's.
    pub(super) fn with_same_doi(&self) -> Likeness {
        let place = &self.place;
        let is_elsewhere = place.page == Some(false) || place.volume == Some(false);
        let is_common = self.length < TELLING_LENGTH;
        let are_by_others = match self.authors {
            // A letter and its reply may have one DOI, one title and one range of pages.
            Authorship::Different => true,
            Authorship::Overlapping => is_common || !place.is_one_range,
            Authorship::Namesakes => {
                is_common || self.is_in_collection() || place.page.is_some() && place.may_share_page
            }
            Authorship::Resembling => is_common && place.page != Some(true),
            _ => false,
        };
        if are_by_others {
            let is_doubtful = self.titles <= Kinship::Altered && !is_elsewhere && !is_common;
            return apart(Verdict::Different, is_doubtful, reasons::AUTHORS_DIFFER);
        }
        let is_one_of_many = self.is_in_collection();
        let may_be_other = is_common || is_one_of_many || self.has_one_erratum;
        if is_elsewhere && (self.titles != Kinship::Equal || may_be_other) {
            let is_doubtful = self.looks_alike() && !place.has_book;
            return apart(Verdict::Different, is_doubtful, reasons::SAME_DOI_PLACES_DIFFER);
        }
        let is_same_page = place.page == Some(true);
        let is_same = match self.titles {
            Kinship::Equal => true,
            Kinship::Subtitled | Kinship::Retouched if is_same_page => true,
            Kinship::Altered if is_same_page => !is_one_of_many || !place.may_share_page,
            Kinship::Subtitled | Kinship::Retouched | Kinship::Altered => {
                !is_one_of_many && (!is_common || self.has_same_authors())
            }
            Kinship::Reworded if is_same_page && !place.has_supplement => true,
            // A record with no volume may be a chapter, even if its type does not say so.
            Kinship::Reworded if !is_one_of_many => {
                place.volume == Some(true) || self.has_cut_title
            }
            _ => self.is_one_paper_by_its_pages(),
        };
        match is_same {
            true => same(Evidence::Identifier),
            false => {
                let is_doubtful = self.titles <= Kinship::Reworded || !is_one_of_many;
                apart(self.verdict_on_titles(), is_doubtful, reasons::SAME_DOI_TITLES_DIFFER)
            }
        }
    }
}
