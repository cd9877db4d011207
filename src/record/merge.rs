//! The same paper from two databases: how it is known, and what the one record holds.

use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use super::{Name, Record};
use crate::text::{self, words};

/// Letters and digits alone, without markup, case or accents.
fn essence(given: &str) -> String {
    let plain = text::readable(given);
    words::spans(&plain).map(|span| words::folded(&plain[span])).collect()
}

/// Whether both are known, and equal.
fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> Option<bool> {
    Some(a? == b?)
}

impl Record {
    fn title_essence(&self) -> Option<String> {
        self.title.as_deref().map(essence).filter(|title| !title.is_empty())
    }

    /// The same paper shares one of these: a hash of the title and the DOI, or of the title, the
    /// year and the first author. Catalogues store them, so the recipe must not change.
    pub(crate) fn twin_keys(&self) -> [Option<i64>; 2] {
        let by_author =
            self.year.zip(self.first_author().0).map(|(year, name)| format!("{year} {name}"));
        let title = self.title_essence();
        [self.bare_doi().map(str::to_lowercase), by_author].map(|more| {
            let digest = Sha256::digest(format!("{} {}", title.as_ref()?, more?));
            Some(i64::from_be_bytes(*digest.first_chunk()?))
        })
    }

    /// The last word of the first author's family name, and the first initial.
    fn first_author(&self) -> (Option<String>, Option<char>) {
        let written = self.authors.first().map(|name| text::readable(name)).unwrap_or_default();
        let name = Name::parse(&written);
        let family =
            name.family.rsplit([' ', '-']).next().map(essence).filter(|family| !family.is_empty());
        (family, essence(name.given).chars().next())
    }

    /// The titles agree, and either the DOIs do or, with none in conflict, the year and the first
    /// author do. What is missing never counts as equal.
    pub(crate) fn is_same_paper(&self, other: &Self) -> bool {
        if agree(self.title_essence(), other.title_essence()) != Some(true) {
            return false;
        }
        let [doi, other_doi] = [self, other].map(|record| record.bare_doi().map(str::to_lowercase));
        agree(doi, other_doi).unwrap_or_else(|| {
            let [(family, initial), (other_family, other_initial)] =
                [self, other].map(Self::first_author);
            // An editor may write an "Editorial" for every issue of a year.
            let place_differs = ["volume", "issue", "pages"].into_iter().any(|name| {
                let [ours, theirs] = [self, other].map(|record| {
                    Some(record.detail(name)?.split('-').next()?.trim().to_lowercase())
                });
                agree(ours, theirs) == Some(false)
            });
            agree(self.year, other.year) == Some(true)
                && agree(family, other_family) == Some(true)
                && agree(initial, other_initial) != Some(false)
                && !place_differs
        })
    }

    /// Takes what it lacks from `other`, and the longer abstract and list of authors.
    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.other_ids.extend(other.id.take());
        if other.abstract_text.as_ref().map(String::len)
            > self.abstract_text.as_ref().map(String::len)
        {
            self.abstract_text = other.abstract_text.take();
        }
        if other.authors.len() > self.authors.len() {
            self.authors = std::mem::take(&mut other.authors);
        }
        self.source = self.source.take().or(other.source.take());
        self.doi = self.doi.take().or(other.doi.take());
        self.year = self.year.or(other.year);
        let id = self.id().to_owned();
        for (ours, theirs) in self.term_lists().into_iter().zip(other.term_lists()) {
            let mut seen = FxHashSet::default();
            ours.append(theirs);
            ours.retain(|item| seen.insert(item.clone()));
        }
        self.other_ids.retain(|other| *other != id);
        self.keep_others(other.others);
        if self.year.is_some() {
            self.others.shift_remove("year");
        }
    }
}
