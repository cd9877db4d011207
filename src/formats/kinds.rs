//! Kinds of publication. A record's `type` is CSL's name for its kind.

use crate::record::Record;

pub(super) struct Kind {
    pub(super) csl: &'static str,
    pub(super) ris: &'static str,
    pub(super) bibtex: &'static str,
    /// The kind's names in other formats and databases, reduced to lower-case letters.
    others: &'static str,
}

const fn kind(
    csl: &'static str,
    ris: &'static str,
    bibtex: &'static str,
    others: &'static str,
) -> Kind {
    Kind { csl, ris, bibtex, others }
}

/// The first kind is the default for a record with no type, and the second is the default for one
/// that has no source either.
const KINDS: [Kind; 10] = [
    kind(
        "article-journal",
        "JOUR",
        "article",
        "j ejour journalarticle journalpaper review articleinpress ieeejournals ieeemagazines ieeejournalsmagazines ietjournals",
    ),
    kind("document", "GEN", "misc", "generic"),
    kind(
        "paper-conference",
        "CPAPER",
        "inproceedings",
        "c conf conference conferencepaper conferenceproceedings proceedingsarticle conferenceproceedingsarticle ieeeconferences ieeeconferencepublications ietconferences",
    ),
    kind(
        "book",
        "BOOK",
        "book",
        "edbook editedbook monograph collection proceedings mvbook mvcollection",
    ),
    kind("chapter", "CHAP", "incollection", "inbook booksection bookchapter"),
    kind("thesis", "THES", "phdthesis", "mastersthesis dissertation"),
    kind("report", "RPRT", "techreport", "workingpaper"),
    kind("patent", "PAT", "patent", "p"),
    kind("webpage", "ELEC", "online", "web"),
    kind("dataset", "DATA", "dataset", ""),
];

impl Kind {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let letters = |name: &str| {
            name.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
        };
        let name = Some(letters(name)).filter(|name| !name.is_empty())?;
        KINDS.iter().find(|kind| {
            [kind.csl, kind.ris, kind.bibtex].into_iter().any(|known| letters(known) == name)
                || kind.others.split(' ').any(|other| other == name)
        })
    }

    pub(super) fn of(record: &Record) -> &'static Self {
        let named = record.detail("type").and_then(|name| Self::named(&name));
        named.unwrap_or(&KINDS[usize::from(record.source.is_none())])
    }
}

impl Record {
    pub(crate) fn csl_kind(&self) -> &'static str {
        Kind::of(self).csl
    }
}
