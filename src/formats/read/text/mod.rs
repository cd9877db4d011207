//! Hands each section of a text file to the reader of its format.

mod boundary;
mod heading;
mod root;
mod sections;

use std::io::{self, BufReader, Read};
use std::sync::Arc;

use super::format::TextFamily;
use super::lines::Lines;
use super::open::{HEAD_SIZE, Refusal, peek};
use super::{
    Found, ReadOptions, Records, Text, bibtex, detect, json, ovid, table, tagged, unreadable_rest,
    xml,
};
use sections::Sections;

/// Each change of format costs a new detection, so their number is limited.
const MAX_SECTIONS: usize = 1000;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

struct TextReader {
    sections: Sections,
    file: Arc<str>,
    options: ReadOptions,
    current: Records,
    count: usize,
    /// The line at which the latest section starts.
    line: u64,
}

/// `named` is the format that the user gave, which holds for the first section.
pub(super) fn read(
    text: impl Read + 'static,
    named: Option<TextFamily>,
    file: &Arc<str>,
    options: &ReadOptions,
) -> Result<Records, Refusal> {
    let mut reader = TextReader {
        sections: Sections::new(text, file),
        file: Arc::clone(file),
        options: options.clone(),
        current: Box::new(std::iter::empty()),
        count: 0,
        line: 1,
    };
    if let Some(records) = reader.next_section(named)? {
        reader.current = records;
    }
    Ok(Box::new(reader))
}

/// Returns a line as text, without the byte-order mark that a joined file has before it.
fn text_of(line: &[u8]) -> &str {
    let valid = line.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    valid.trim_start_matches(['\u{feff}', '\u{1a}']).trim_end()
}

fn lines_of(text: &[u8]) -> impl Iterator<Item = &str> {
    text.split(|&byte| byte == b'\n').map(text_of)
}

impl TextReader {
    fn next_section(&mut self, named: Option<TextFamily>) -> Result<Option<Records>, Refusal> {
        let Some((before, head)) = self.sections.next_head(HEAD_SIZE)? else { return Ok(None) };
        (self.count, self.line) = (self.count + 1, before + 1);
        let detected = named.map_or_else(|| detect::text(&head, &self.options), Ok);
        // A section that is refused must be begun too, so that it can be skipped.
        let family = *detected.as_ref().unwrap_or(&TextFamily::Table(&table::DELIMITERS));
        self.sections.begin(family, &head);
        detected.map_err(Refusal::Foreign)?;

        let (head, text) = peek(self.sections.clone())?;
        let head = String::from_utf8_lossy(&head);
        let buffered =
            |text: Box<dyn Read>| -> Text { Box::new(BufReader::with_capacity(HEAD_SIZE, text)) };
        let lines = |text| Lines::after(before, buffered(text));
        // These readers count lines from 1, so they are given blank lines for those already passed.
        let padded = |text| buffered(Box::new(io::repeat(b'\n').take(before).chain(text)));
        Ok(Some(match family {
            TextFamily::Json(format) => json::read(padded(text), &head, format),
            TextFamily::Xml(format) => xml::read(padded(text), format),
            TextFamily::Tagged(format) => tagged::read(lines(text), &self.file, format),
            TextFamily::Ovid => ovid::read(lines(text)),
            TextFamily::Bibtex => bibtex::read(padded(text), &self.file),
            TextFamily::Table(delimiters) => {
                table::read_text(lines(text), &head, &self.file, delimiters, &self.options)
                    .map_err(Refusal::Foreign)?
            }
        }))
    }
}

impl Iterator for TextReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            if let Some(found) = self.current.next() {
                return Some(found);
            }
            self.current = Box::new(std::iter::empty());
            if self.count > MAX_SECTIONS {
                return None;
            }
            let cause = match self.next_section(None) {
                Ok(None) => return None,
                _ if self.count > MAX_SECTIONS => unreadable_rest(format!(
                    "it has more than {MAX_SECTIONS} parts in different formats"
                )),
                Ok(Some(records)) => {
                    self.current = records;
                    continue;
                }
                Err(Refusal::Foreign(cause)) => {
                    cause.replacen("the file", "the text from here on", 1)
                }
                Err(Refusal::Unreadable(error)) => unreadable_rest(error),
            };
            return Some((self.line, Err(cause)));
        }
    }
}
