//! The reasons that `numdex duplicates` gives for not merging a pair.

pub(super) const DOIS_DIFFER: &str = "the DOIs differ";
pub(super) const SAME_DOI_TITLES_DIFFER: &str = "the DOI is the same, but the titles differ";
pub(super) const SAME_DOI_PLACES_DIFFER: &str =
    "the DOI is the same, but the volumes or pages differ";
pub(super) const SAME_PAGE_TITLES_DIFFER: &str =
    "they start on the same page, but the titles differ";
pub(super) const TITLES_DIFFER: &str = "the titles differ a little, and too little else is known";
pub(super) const AUTHORS_DIFFER: &str = "the authors differ";
pub(super) const ABSTRACTS_DIFFER: &str = "the abstracts differ";
pub(super) const PLACES_DIFFER: &str = "they appeared in different places";
pub(super) const YEARS_DIFFER: &str = "the years differ";
pub(super) const TOO_LITTLE: &str = "the titles agree, but too little else is known";
pub(super) const NUMBERS_DIFFER: &str = "the report or patent numbers differ";
pub(super) const NOTATION_DIFFERS: &str = "the titles differ in a sign or in the case of a symbol";
pub(super) const ONE_IS_ERRATUM: &str = "only one of them is an erratum";
pub(super) const ONE_IS_LABELLED: &str =
    "one title marks a letter, a protocol, a sequel or the like";
