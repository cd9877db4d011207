//! Kinds of publication. A record's `type` is CSL's name for its kind.

use serde_json::Value;

use crate::record::{Record, texts};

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

/// Parts of the names that databases have for these kinds, reduced to lower-case letters.
const CHAPTER_NAMES: [&str; 5] = ["chapter", "bookpart", "booksection", "incollection", "inbook"];
const CONFERENCE_PAPER_NAMES: [&str; 8] = [
    "conferencepaper",
    "conferencearticle",
    "conferenceobject",
    "conferenceitem",
    "conferencecontribution",
    "proceedingspaper",
    "proceedingsarticle",
    "inproceedings",
];
/// Whole names that mean a paper if the record has a source, and else the volume itself.
const CONFERENCE_NAMES: [&str; 6] = [
    "conference",
    "conferenceproceeding",
    "conferenceproceedings",
    "conferencepublication",
    "proceeding",
    "ieeeconferences",
];

impl Kind {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let name = Some(letters(name)).filter(|name| !name.is_empty())?;
        KINDS.iter().find(|kind| {
            [kind.csl, kind.ris, kind.bibtex].into_iter().any(|known| letters(known) == name)
                || kind.others.split(' ').any(|other| other == name)
        })
    }

    pub(super) fn of(record: &Record) -> &'static Self {
        let named = || Self::named(&record.detail("type")?);
        Self::of_part(record).or_else(named).unwrap_or(&KINDS[usize::from(record.source.is_none())])
    }

    /// The kind of a chapter or a conference paper whose `type` does not say so. Databases often
    /// give the kind of the source there, and that of the paper in a field which imports only keep.
    pub(super) fn of_part(record: &Record) -> Option<&'static Self> {
        let own = record.detail("type");
        let named = own.as_deref().and_then(Self::named).map(|kind| kind.csl);
        if !matches!(named, None | Some("article-journal" | "document" | "book")) {
            return None;
        }
        let unknown = own.as_deref().filter(|_| named.is_none());
        let names: Vec<_> = record.kept_types().into_iter().chain(unknown).map(letters).collect();
        let has =
            |parts: &[&str]| names.iter().any(|name| parts.iter().any(|part| name.contains(part)));
        let is = |wholes: &[&str]| names.iter().any(|name| wholes.contains(&name.as_str()));
        let is_in_source = record.source.is_some() && record.source != record.title;
        // "Article; Proceedings Paper" in a journal is cited as the journal's article.
        let is_article = named == Some("article-journal") && is(&["article", "journalarticle"]);
        if has(&CHAPTER_NAMES) || is_in_source && is_on_bookshelf(record) {
            Self::named("chapter")
        } else if !is_article
            && (has(&CONFERENCE_PAPER_NAMES) || is_in_source && is(&CONFERENCE_NAMES))
        {
            Self::named("paper-conference")
        } else {
            None
        }
    }
}

fn letters(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
}

/// Whether the record is from one of PubMed's books, whose chapters have the type "Review".
fn is_on_bookshelf(record: &Record) -> bool {
    let fields =
        |format| record.others.get(format).and_then(Value::as_object).into_iter().flatten();
    fields("pubmed").any(|(name, _)| name == "bookaccession" || name.starts_with("PubmedBookData"))
        || fields("medline")
            .flat_map(|(_, ids)| texts(ids))
            .any(|id| id.ends_with("[bookaccession]"))
}

impl Record {
    pub(crate) fn csl_kind(&self) -> &'static str {
        Kind::of(self).csl
    }
}
