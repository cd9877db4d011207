//! Splits an XML file into its records. A record that is not well formed does not affect the
//! others.

use std::io::{self, BufRead, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::element::{Element, Node};
use super::{XmlFormat, jats, oai};
use crate::formats::read::{MAX_RECORD_BYTES, Text, too_large, unreadable_rest};

const MAX_DEPTH: usize = 100;

/// A reader that counts lines, and limits the size of a single tag or text.
struct Metered {
    text: Text,
    line: u64,
    /// The bytes consumed since the last XML event.
    taken: usize,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Metered {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        match self.taken > 8 * MAX_RECORD_BYTES {
            true => Err(io::Error::other(too_large())),
            false => self.text.fill_buf(),
        }
    }

    fn consume(&mut self, length: usize) {
        if length > 0
            && let Ok(buffer) = self.text.fill_buf()
        {
            self.line += memchr::memchr_iter(b'\n', &buffer[..length]).count() as u64;
        }
        self.taken += length;
        self.text.consume(length);
    }
}

/// The record being read.
#[derive(Default)]
struct PartialRecord {
    line: u64,
    /// The record's element, and those open inside it.
    path: Vec<Element>,
    size: usize,
    fault: Option<String>,
}

impl PartialRecord {
    /// The error for this record, if one was begun, when the next starts before it has ended.
    fn unclosed(self) -> Option<Found> {
        let name = &self.path.first()?.name;
        Some((self.line, Err(self.fault.unwrap_or(format!("<{name}> is never closed")))))
    }
}

pub(super) struct Stream {
    reader: Reader<Metered>,
    format: &'static XmlFormat,
    open: PartialRecord,
    /// The name of the first element.
    root: Option<String>,
    has_closed_root: bool,
    /// The request that an OAI-PMH reply answers, or nothing.
    pub(super) verb: &'static str,
    /// The name of the element that is being passed over, and how many of that name are open.
    passed_over: Option<(String, usize)>,
    is_in_deletion_list: bool,
    is_done: bool,
}

type Found = (u64, Result<Element, String>);

impl Stream {
    pub(super) fn new(text: Text, format: &'static XmlFormat) -> Self {
        let mut reader = Reader::from_reader(Metered { text, line: 1, taken: 0 });
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        (config.allow_dangling_amp, config.expand_empty_elements) = (true, true);
        Self {
            reader,
            format,
            open: PartialRecord::default(),
            root: None,
            has_closed_root: false,
            verb: "",
            passed_over: None,
            is_in_deletion_list: false,
            is_done: false,
        }
    }

    pub(super) fn is_oai(&self) -> bool {
        self.root.as_deref() == Some(oai::ROOT)
    }

    pub(super) fn has_closed_root(&self) -> bool {
        self.has_closed_root
    }

    /// Whether the element that starts here is, or is inside, one that no reader needs.
    fn passes_over(&mut self, name: &str) -> bool {
        let parent = self.open.path.last().map_or("", |parent| &parent.name);
        match &mut self.passed_over {
            // The element was never closed, and must not swallow the records that follow it.
            Some(_) if self.format.record_names.contains(&name) => self.passed_over = None,
            Some((outer, count)) => *count += usize::from(outer == name),
            None if jats::is_beyond_front(parent, name) => {
                self.passed_over = Some((name.to_owned(), 1))
            }
            None => {}
        }
        self.passed_over.is_some()
    }

    fn start(&mut self, tag: &BytesStart) -> Option<Found> {
        let mut element = Element::new(tag);
        let line = self.reader.get_ref().line;
        let name = element.name.as_str();
        self.root.get_or_insert_with(|| name.to_owned());
        self.verb = oai::VERBS.into_iter().find(|verb| *verb == name).unwrap_or(self.verb);
        // An unescaped `<` before an apostrophe makes one tag of all the text up to the next.
        if tag.contains("</") && !self.open.path.is_empty() {
            let cause = format!(
                "a `<` that starts no tag hides the text up to line {line}, and any records in it"
            );
            self.open.fault.get_or_insert(cause);
        }
        if self.passes_over(name) {
            return None;
        }
        if self.format.deletion_lists.contains(&name) {
            self.is_in_deletion_list = true;
            return std::mem::take(&mut self.open).unclosed();
        }
        let is_notice = self.open.path.is_empty() && self.is_oai() && oai::NOTICES.contains(&name);
        if is_notice || self.format.record_names.contains(&name) {
            self.is_in_deletion_list = false;
        } else if !self.is_in_deletion_list {
            if self.open.path.len() >= MAX_DEPTH {
                self.open
                    .fault
                    .get_or_insert(format!("elements are nested more than {MAX_DEPTH} deep"));
            } else if !self.open.path.is_empty() && self.open.fault.is_none() {
                self.open.path.push(element);
            }
            return None;
        }
        let outer = std::mem::take(&mut self.open);
        let is_wrapper = |open: &Element| matches!(open.name.as_str(), "metadata" | "recordData");
        let holder = outer.path.iter().rfind(|open| open.name != "collection");
        let fault = match holder.is_some_and(is_wrapper) {
            true => {
                element.outer_header = outer.path[0].header();
                None
            }
            false => outer.unclosed(),
        };
        self.open = PartialRecord { line, path: vec![element], ..PartialRecord::default() };
        fault
    }

    fn end(&mut self, name: &str) -> Option<Found> {
        if let Some((outer, count)) = &mut self.passed_over {
            *count -= usize::from(outer == name);
            self.passed_over.take_if(|(_, count)| *count == 0);
            return None;
        }
        self.has_closed_root |= self.root.as_deref() == Some(name);
        self.is_in_deletion_list &= !self.format.deletion_lists.contains(&name);
        let open = &mut self.open;
        let innermost = &open.path.last()?.name;
        if name != innermost {
            let line = self.reader.get_ref().line;
            open.fault
                .get_or_insert(format!("<{innermost}> is closed by </{name}> on line {line}"));
        }
        if name == open.path[0].name {
            let PartialRecord { line, mut path, fault, .. } = std::mem::take(open);
            return Some((line, fault.map_or_else(|| Ok(path.swap_remove(0)), Err)));
        }
        if open.fault.is_none() {
            let closed = open.path.pop()?;
            open.path.last_mut()?.children.push(Node::Element(closed));
        }
        None
    }

    fn text(&mut self, text: &str) {
        let is_wanted = self.open.fault.is_none() && self.passed_over.is_none();
        if let Some(innermost) = self.open.path.last_mut().filter(|_| is_wanted) {
            innermost.push_text(text);
        }
    }

    fn stop(&mut self, cause: Option<String>) -> Option<Found> {
        self.is_done = true;
        let (open, line) = (std::mem::take(&mut self.open), self.reader.get_ref().line);
        match open.path.is_empty() {
            true => Some((line, Err(cause?))),
            false => Some((
                open.line,
                Err(cause.unwrap_or("the file ends inside this record".to_owned())),
            )),
        }
    }
}

impl Iterator for Stream {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let mut buffer = Vec::new();
        while !self.is_done {
            buffer.clear();
            let event = self.reader.read_event_into(&mut buffer);
            let taken = std::mem::take(&mut self.reader.get_mut().taken);
            self.open.size += if self.passed_over.is_none() { taken } else { 0 };
            if self.open.size > MAX_RECORD_BYTES {
                self.open.fault.get_or_insert_with(too_large);
            }
            let mut found = None;
            match event {
                Ok(Event::Start(tag)) => found = self.start(&tag),
                Ok(Event::End(tag)) => found = self.end(super::element::local(&tag)),
                Ok(Event::Text(text)) => self.text(&text),
                Ok(Event::CData(text)) => self.text(&text),
                Ok(Event::GeneralRef(name)) => {
                    self.text(&html_escape::decode_html_entities(&format!("&{};", &*name)))
                }
                Ok(Event::Eof) => found = self.stop(None),
                Ok(_) => {}
                Err(error) => found = self.stop(Some(unreadable_rest(error))),
            }
            if found.is_some() {
                return found;
            }
        }
        None
    }
}
