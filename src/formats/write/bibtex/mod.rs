//! BibTeX, in UTF-8, that compiles with pdfLaTeX and either BibTeX or biber.

mod names;
mod ordinals;
mod preamble;

use std::io::{self, Write};

use percent_encoding::{CONTROLS, utf8_percent_encode};
use rustc_hash::FxHashSet;

use super::keys::Keys;
use super::{Entry, Report, Writer, kept};
use crate::formats::kinds::Kind;
use crate::formats::{notes, tex};
use crate::record::{CORPORATE_NAMES, ET_AL, PROTECTED_WORDS, Record};
pub(in crate::formats) use ordinals::keeping_ordinals;
use preamble::Preamble;

/// Kept fields that refer to entries which the export may lack, or that give biblatex orders.
const LEFT_OUT: [&str; 5] = ["crossref", "entrytype", "entryset", "xdata", "execute"];
/// Kept fields that hold a link or a path, and so no TeX, by a part of their names.
const VERBATIM: [&str; 5] = ["url", "doi", "eprint", "file", "pdf"];
/// Fields that the usual styles do not print.
const UNPRINTED: [&str; 4] = ["abstract", "keywords", "numdex-id", "numdex-notes"];

pub(super) struct Bibtex<'a> {
    out: &'a mut dyn Write,
    keys: Keys,
    preamble: Preamble,
}

impl<'a> Bibtex<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, keys: Keys::default(), preamble: Preamble::default() }
    }
}

/// Percent-encodes the characters that could end the field or start a command; TeX reads `^^5c` as
/// a backslash. TeX escapes would not work, because links are printed verbatim.
fn link(text: &str) -> String {
    let encodings = [("{", "%7B"), ("}", "%7D"), ("\\", "%5C"), ("^^", "%5E%5E")];
    let text = text.replace(char::is_control, "");
    encodings.into_iter().fold(text, |text, (sign, code)| text.replace(sign, code))
}

/// The fields that come from the record's members.
fn fields(entry: &Entry, kind: &Kind) -> Vec<(&'static str, String)> {
    let record = entry.record;
    let member = |name| keeping_ordinals(&record.texts(name).concat(), tex::typeset);
    let detail = |name| keeping_ordinals(&record.detail(name).unwrap_or_default(), tex::typeset);
    let protected: Vec<_> = record.listed(PROTECTED_WORDS).collect();
    let notes = notes::of(entry, &[CORPORATE_NAMES, ET_AL]);
    let notes: Vec<_> = notes.iter().map(|note| tex::escape(note)).collect();
    let publisher = match kind.bibtex {
        "phdthesis" => "school",
        "techreport" => "institution",
        _ => "publisher",
    };
    let mut fields = vec![
        ("author", names::list(record, "authors")),
        ("editor", names::list(record, "editors")),
        ("title", tex::guard_capitals(&member("title"), &protected)),
        (if kind.bibtex == "article" { "journal" } else { "booktitle" }, member("source")),
        ("year", tex::typeset_plain(&record.year_text())),
        ("volume", detail("volume")),
        ("number", detail("issue")),
        ("pages", tex::typeset_plain(&record.pages("--"))),
        ("eid", tex::typeset_plain(&record.given_article_number().unwrap_or_default())),
        (publisher, detail("publisher")),
        ("issn", detail("issn")),
        ("isbn", detail("isbn")),
        ("doi", link(record.bare_doi().unwrap_or_default())),
        // pdfLaTeX silently leaves out of a link whatever is not ASCII.
        (
            "url",
            link(&utf8_percent_encode(&record.link().unwrap_or_default(), CONTROLS).to_string()),
        ),
    ];
    if let Some(id) = record.arxiv_id()
        && !kept(record, "bibtex").any(|(name, _)| name == "eprint")
    {
        fields.extend([("eprint", id.to_owned()), ("archiveprefix", "arXiv".to_owned())]);
    }
    fields.extend([
        ("abstract", keeping_ordinals(&record.texts("abstract").concat(), tex::encode)),
        ("keywords", super::keyword_list(record, |it| keeping_ordinals(it, tex::encode))),
        ("numdex-id", tex::escape(record.id())),
        ("numdex-notes", notes.join(tex::NOTE_BREAK)),
    ]);
    fields
}

/// The fields kept from an imported BibTeX file. They are TeX already, but not to be trusted.
fn kept_fields(record: &Record) -> impl Iterator<Item = (&str, String)> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_lowercase())
            && name
                .chars()
                .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c))
            && !LEFT_OUT.contains(&name)
    };
    kept(record, "bibtex").filter(move |(name, _)| is_name(name)).map(|(name, value)| {
        let value = value.replace(char::is_control, " ").trim().replace("\\&amp;", "\\&");
        let value = match value {
            _ if VERBATIM.iter().any(|part| name.contains(part)) => {
                link(&value.replace("\\_", "_").replace("\\%", "%"))
            }
            _ if tex::is_harmless(&value) => value,
            // A bare `%` or `_` is a common slip, and is meant as itself.
            _ if !value.contains(['\\', '{', '$']) => tex::typeset(&value),
            _ => tex::typeset(&tex::decode(&value)),
        };
        (name, value)
    })
}

impl Writer for Bibtex<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let (record, kind) = (entry.record, Kind::of(entry.record));
        write!(self.out, "@{}{{{}", kind.bibtex, self.keys.next(record))?;
        let mut written = FxHashSet::default();
        for (name, value) in fields(entry, kind).into_iter().chain(kept_fields(record)) {
            if !value.trim().is_empty() && written.insert(name) {
                write!(self.out, ",\n  {name} = {{{}}}", value.trim())?;
                if !UNPRINTED.contains(&name) {
                    self.preamble.provide_for(name, &value);
                }
            }
        }
        self.out.write_all(b"\n}\n\n")
    }

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        self.preamble.write(self.out)
    }
}
