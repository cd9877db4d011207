//! Decides whether two records describe the same paper.
//!
//! `title`, `authors` and `place` each say how far two records agree in one respect, and `rules`
//! and `same_doi` weigh their answers. `objections` then looks for a detail that speaks against a
//! merger. A false merger hides a paper, so in doubt the records stay apart.

mod abstracts;
mod authors;
mod labels;
mod notation;
mod notes;
mod objections;
mod place;
mod reasons;
mod rules;
mod same_doi;
mod serials;
mod source;
mod title;
mod word;
mod wording;

use std::sync::OnceLock;

use percent_encoding::percent_decode_str;

use super::Record;
use authors::Authors;
use place::{Place, WrittenPlace};
use serials::Serials;
use title::Title;

/// Raise this when `Fingerprint::keys` changes. A catalogue with another number computes its keys
/// again.
pub(crate) const KEY_RULES: i64 = 2;

/// Each key costs time in an import.
const MAX_KEYS: usize = 3;
/// Many papers share a title with fewer letters than this, so its key includes the first author.
const RARE_TITLE_LENGTH: usize = 25;
/// How many letters of a title stand for its start.
const START_LENGTH: usize = 12;

/// What is compared of a record, worked out once. Most records are never compared, so what the keys
/// do not need is worked out on first use.
pub(crate) struct Fingerprint {
    is_local: bool,
    database_id: Option<String>,
    doi: Option<String>,
    title: Title,
    abstract_text: String,
    authors: Authors,
    serials: Serials,
    written_place: WrittenPlace,
    place: OnceLock<Place>,
}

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
        Self {
            is_local: record.is_local(),
            database_id: record.database_id(),
            doi: doi(record),
            title: Title::of(record),
            abstract_text: abstracts::start(record),
            authors: Authors::of(record),
            serials: Serials::of(record),
            written_place: WrittenPlace::of(record),
            place: OnceLock::new(),
        }
    }

    /// Hashes by which likely duplicates are looked up. Only records that share one are compared.
    ///
    /// They stand for the DOI, the title, the first author with the year and the first page, and
    /// the first author with the year and the start of the title. The last is left out if the record
    /// has all the others.
    pub(crate) fn keys(&self) -> Vec<i64> {
        let title = self.title.letters();
        if self.is_local || title.is_empty() {
            return Vec::new();
        }
        let family = self.authors.first_family();
        let by_author = |kind, more: &str| {
            Some(key(&[kind, family?, &self.written_place.year?.to_string(), more]))
        };
        let keys = [
            self.doi.as_ref().map(|doi| key(&["doi", doi])),
            match title.len() < RARE_TITLE_LENGTH {
                true => family.map(|family| key(&["title", title, family])),
                false => Some(key(&["title", title])),
            },
            self.written_place.first_page().and_then(|page| by_author("page", &page.to_string())),
            by_author("start", &title[..title.floor_char_boundary(START_LENGTH)]),
        ];
        keys.into_iter().flatten().take(MAX_KEYS).collect()
    }

    /// The result does not depend on which of the two is `self`.
    pub(crate) fn compare(&self, other: &Self) -> Likeness {
        if agree(self.database_id.as_ref(), other.database_id.as_ref()) == Some(true)
            && !self.is_another_paper(other)
        {
            return Likeness { verdict: Verdict::Same(Evidence::Identifier), doubt: None };
        }
        rules::judge(self, other)
    }

    fn is_another_paper(&self, other: &Self) -> bool {
        agree(self.doi.as_ref(), other.doi.as_ref()) != Some(true)
            && !self.title.may_be_version_of(&other.title)
    }

    /// Whether this has the DOI that arXiv gives to `other`. arXiv's own record never lists that
    /// DOI, and later lists the journal's.
    fn has_arxiv_doi_of(&self, other: &Self) -> bool {
        let ours = self.doi.as_deref().and_then(|doi| doi.strip_prefix("10.48550/arxiv."));
        let theirs = other.database_id.as_deref().and_then(|id| id.strip_prefix("arXiv:"));
        ours.zip(theirs).is_some_and(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
    }

    fn is_erratum(&self) -> bool {
        self.title.is_erratum() || self.place().is_erratum
    }

    fn place(&self) -> &Place {
        self.place.get_or_init(|| Place::new(&self.written_place))
    }
}

impl Record {
    /// Whether the two cannot be versions of one record: they have no DOI in common, and their
    /// titles differ by more than a note, a subtitle or a third of their words.
    pub(crate) fn is_another_paper(&self, other: &Self) -> bool {
        Fingerprint::of(self).is_another_paper(&Fingerprint::of(other))
    }
}

fn doi(record: &Record) -> Option<String> {
    let doi = percent_decode_str(record.bare_doi()?).decode_utf8_lossy().to_lowercase();
    // A registrant's prefix alone is the same for all its papers.
    doi.trim_end_matches('/').contains('/').then_some(doi)
}

/// The FNV-1a hash of the parts. Catalogues store it, so it must not depend on a library's version.
fn key(parts: &[&str]) -> i64 {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0]));
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, step).cast_signed()
}

/// Whether the two values are equal, or `None` if either is missing.
fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> Option<bool> {
    Some(a? == b?)
}

/// The words of a plain text, without case or accents.
fn folded_words(plain: &str) -> impl Iterator<Item = String> {
    crate::text::words::spans(plain).map(|span| crate::text::words::folded(&plain[span]))
}

/// Whether `word` is in `list`, whose items are separated by spaces.
fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|item| item == word)
}

/// The value of a Roman numeral in lower case, up to 89.
fn roman(word: &str) -> Option<u64> {
    const TENS: [&str; 9] = ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx"];
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let value = (0..).zip(TENS).find_map(|(tens, start)| {
        let rest = word.strip_prefix(start)?;
        (0..).zip(UNITS).find_map(|(units, end)| (end == rest).then_some(10 * tens + units))
    });
    value.filter(|&value| value > 0)
}

#[cfg(test)]
mod tests;
