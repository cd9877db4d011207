//! XML formats. The file is streamed, and each record becomes a small tree.
//!
//! DTDs are not read and the entities that they declare are not expanded, so nothing outside the
//! file is loaded.

pub(super) mod atom;
pub(super) mod dublin_core;
mod element;
pub(super) mod endnote;
pub(super) mod marcxml;
pub(super) mod pubmed;
mod stream;

use super::format::xml_formats;
use super::{Records, Text};
use crate::record::Record;
use element::Element;

pub(super) struct XmlFormat {
    /// Strings near the start of a file that identify this format.
    signs: &'static [&'static str],
    /// The names of the elements that are records. If one is nested in another, the inner one is
    /// the record and the outer one is a wrapper.
    record_names: &'static [&'static str],
    /// The names of the elements that list deleted ids. Each of their children is passed to `record`
    /// by itself, so such a list may be of any length.
    deletion_lists: &'static [&'static str],
    /// Converts an element to a record. Returns `None` for an element that is not really a record,
    /// such as an empty wrapper.
    record: fn(&Element) -> Option<Result<Record, String>>,
}

pub(super) fn format_of(head: &str) -> Result<&'static XmlFormat, String> {
    let first_sign =
        |format: &XmlFormat| format.signs.iter().filter_map(|sign| head.find(sign)).min();
    // Dublin Core is tried last, because its OAI-PMH wrapper may precede another format.
    let is_dublin_core = |format: &XmlFormat| format.signs == dublin_core::FORMAT.signs;
    let shown = xml_formats().filter(|format| first_sign(format).is_some());
    let found = shown.min_by_key(|format| (is_dublin_core(format), first_sign(format)));
    let found = found.ok_or_else(|| unknown(head))?;
    let is_bare = is_dublin_core(found) && !head.contains("record>") && !head.contains("<OAI-PMH");
    Ok(if is_bare { &dublin_core::BARE } else { found })
}

fn unknown(head: &str) -> String {
    let tag = head.split('<').find(|tag| tag.starts_with(char::is_alphabetic));
    let root = tag.and_then(|tag| tag.split([' ', '>', '\n', '/']).next()).unwrap_or_default();
    match root.eq_ignore_ascii_case("html") {
        true => "the file is a web page; use the database's export in its place".to_owned(),
        false => format!("the file is XML (<{root}>), but of no kind that numdex knows"),
    }
}

pub(super) fn read(text: Text, format: &'static XmlFormat) -> Records {
    let elements = stream::Stream::new(text, format);
    Box::new(elements.filter_map(|(line, element)| {
        Some((
            line,
            element.map_or_else(|cause| Some(Err(cause)), |element| (format.record)(&element))?,
        ))
    }))
}
