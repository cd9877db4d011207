//! XML formats. The file is streamed, and each record becomes a small tree.
//!
//! No DTD is read and no entity that one declares is expanded, so nothing outside the file is loaded.

mod atom;
mod dublin_core;
mod element;
mod endnote;
mod marcxml;
mod pubmed;
mod stream;

use super::{InputFormat, Records, Text};
use crate::record::Record;
use element::Element;

pub(super) const DIALECTS: [&Dialect; 5] =
    [&pubmed::DIALECT, &marcxml::DIALECT, &dublin_core::DIALECT, &endnote::DIALECT, &atom::DIALECT];

pub(super) struct Dialect {
    pub(super) format: InputFormat,
    /// Texts near the start of a file that show it to be this format.
    signs: &'static [&'static str],
    /// The elements that are records. One inside another is the record, and the other a wrapper.
    record_names: &'static [&'static str],
    /// `None` for what is no record after all, such as the notice of a deletion.
    record: fn(&Element) -> Option<Result<Record, String>>,
}

pub(super) fn dialect_of(head: &str) -> Result<&'static Dialect, String> {
    let first_sign =
        |dialect: &Dialect| dialect.signs.iter().filter_map(|sign| head.find(sign)).min();
    // A wrapper such as OAI-PMH shows before the format inside it.
    let shown = DIALECTS.into_iter().filter(|dialect| first_sign(dialect).is_some());
    let found =
        shown.min_by_key(|dialect| (dialect.format == InputFormat::OaiDc, first_sign(dialect)));
    let is_bare = |dialect: &Dialect| {
        dialect.format == InputFormat::OaiDc
            && !head.contains("record>")
            && !head.contains("<OAI-PMH")
    };
    let found = found.ok_or_else(|| unknown(head))?;
    Ok(if is_bare(found) { &dublin_core::BARE } else { found })
}

fn unknown(head: &str) -> String {
    let tag = head.split('<').find(|tag| tag.starts_with(char::is_alphabetic));
    let root = tag.and_then(|tag| tag.split([' ', '>', '\n', '/']).next()).unwrap_or_default();
    match root.eq_ignore_ascii_case("html") {
        true => "the file is a web page; use the database's export in its place".to_owned(),
        false => format!("the file is XML (<{root}>), but of no kind that numdex knows"),
    }
}

pub(super) fn read(text: Text, dialect: &'static Dialect) -> Records {
    let elements = stream::Stream::new(text, dialect.record_names);
    Box::new(elements.filter_map(|(line, element)| {
        Some((
            line,
            element.map_or_else(|cause| Some(Err(cause)), |element| (dialect.record)(&element))?,
        ))
    }))
}
