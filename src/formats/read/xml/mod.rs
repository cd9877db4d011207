//! XML formats. The file is streamed, and each record becomes a small tree.
//!
//! DTDs are not read and the entities that they declare are not expanded, so nothing outside the
//! file is loaded.

mod arxiv;
pub(super) mod atom;
mod dublin_core;
mod element;
pub(super) mod endnote;
pub(super) mod jats;
pub(super) mod marcxml;
pub(super) mod mods;
pub(super) mod oai;
mod oai_reply;
pub(super) mod pubmed;
mod stream;

use super::format::xml_formats;
use super::{Records, Text};
use crate::record::Record;
use element::Element;
use oai::OaiError;
pub(crate) use oai_reply::OaiReply;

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
    let root = root_of(head);
    // MARC records keep their own ids in a reply, so they are read as they are outside one.
    if element::local(root) == oai::ROOT {
        return Ok(first_sign(&marcxml::FORMAT).map_or(&oai::FORMAT, |_| &marcxml::FORMAT));
    }
    // Dublin Core is tried last, because other formats embed some of its elements.
    let is_dublin_core = |format: &XmlFormat| format.signs == oai::FORMAT.signs;
    let shown = xml_formats().filter(|format| first_sign(format).is_some());
    let found = shown.min_by_key(|format| (is_dublin_core(format), first_sign(format)));
    let found = found.ok_or_else(|| unknown(root))?;
    let is_bare = is_dublin_core(found) && !head.contains("record>");
    Ok(if is_bare { &dublin_core::BARE } else { found })
}

/// The name of the first element, with any prefix.
pub(super) fn root_of(head: &str) -> &str {
    let tag = head.split('<').skip(1).find(|tag| tag.starts_with(char::is_alphabetic));
    tag.and_then(|tag| tag.split([' ', '>', '\n', '\t', '/']).next()).unwrap_or_default()
}

fn unknown(root: &str) -> String {
    match root.eq_ignore_ascii_case("html") {
        true => "the file is a web page; use the database's export in its place".to_owned(),
        false => format!("the file is XML (<{root}>), but of no kind that numdex knows"),
    }
}

pub(super) fn read(text: Text, format: &'static XmlFormat) -> Records {
    let record = |element: Element| match oai::NOTICES.contains(&element.name.as_str()) {
        true => OaiError::of(&element).map(|error| Err(error.to_string())),
        false => (format.record)(&element),
    };
    Box::new(stream::Stream::new(text, format).filter_map(move |(line, element)| {
        Some((line, element.map_or_else(|cause| Some(Err(cause)), record)?))
    }))
}
