//! Ovid's text exports. Each record starts with its number, as `<1>` or `<1. >`. Its fields have
//! either tags, as `TI  - Title`, or labels on lines of their own with the values indented below.

mod book;
mod citation;
mod entry;
mod labels;
mod names;
mod title;

pub(super) use entry::row;

use super::fields::Fields;
use super::lines::Lines;
use super::tagged::{is_tag, repair_tag};
use super::{Found, MAX_RECORD_BYTES, Records, too_large, unreadable_rest};

/// Whether a record starts at `line`, given the next line that is not blank.
pub(super) fn starts_record(line: &str, next: &str) -> bool {
    // Ovid numbers the records of its RIS exports too.
    let is_field = || match tagged_field(&repair_tag(next.trim_start())) {
        Some((tag, _)) => tag != "TY",
        None => next.starts_with(char::is_uppercase) && next.trim().len() <= labels::MAX_LENGTH,
    };
    is_number(line) && is_field() || is_vendor(line)
}

/// Whether a record starts at `line`, in a text that is known to be Ovid's.
pub(super) fn is_first_line(line: &str) -> bool {
    is_number(line) || is_vendor(line)
}

fn is_number(line: &str) -> bool {
    let inside = line.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    inside.is_some_and(|inside| inside.trim().trim_end_matches('.').parse::<u32>().is_ok())
}

fn is_vendor(line: &str) -> bool {
    line.starts_with("VN")
        && tagged_field(&repair_tag(line)).is_some_and(|(_, value)| value.contains("Ovid"))
}

fn tagged_field(line: &str) -> Option<(&str, &str)> {
    let (lead, value) = line.split_at(line.bytes().take(6).position(|byte| byte == b'-')?);
    let (tag, value) = (lead.trim_end(), &value[1..]);
    let is_spaced = value.is_empty() || value.starts_with(char::is_whitespace);
    (tag.len() > 1 && tag.len() < lead.len() && is_tag(tag) && is_spaced).then_some((tag, value))
}

struct OvidReader {
    lines: Lines,
    /// The database that the heading of the export names.
    database: Option<String>,
    /// The first line and the text so far of the record being read.
    open: Option<(u64, String)>,
}

pub(super) fn read(lines: Lines) -> Records {
    Box::new(OvidReader { lines, database: None, open: None })
}

impl OvidReader {
    fn take_line(&mut self, line: &str) -> Option<Found> {
        if let Some(names) = line.strip_prefix("Database:").or(line.strip_prefix("Database(s):")) {
            let closed = self.close();
            // After a search of several databases, only a record can say which it is from.
            let is_one = names.matches('<').count() < 2 && !names.contains(">,");
            self.database = is_one.then(|| names.trim().to_owned()).filter(|name| !name.is_empty());
            return closed;
        }
        let mut closed = None;
        if is_first_line(line) {
            closed = self.close();
            self.open = Some((self.lines.number, String::new()));
        }
        let open = self.open.as_mut().filter(|(_, text)| text.len() <= MAX_RECORD_BYTES);
        if let Some((_, text)) = open.filter(|_| !is_number(line) && !line.trim().is_empty()) {
            text.extend([line, "\n"]);
        }
        closed
    }

    fn close(&mut self) -> Option<Found> {
        let (line, text) = self.open.take().filter(|(_, text)| !text.is_empty())?;
        if text.len() > MAX_RECORD_BYTES {
            return Some((line, Err(too_large())));
        }
        let is_tagged = tagged_field(&repair_tag(text.trim_start())).is_some();
        let fields = if is_tagged { tagged_fields(&text) } else { labels::fields(&text) };
        Some((line, Ok(entry::record(fields, self.database.as_deref()))))
    }
}

impl Iterator for OvidReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            let found = match self.lines.next() {
                Some(Ok(line)) => self.take_line(&line),
                Some(Err(error)) => {
                    self.open = None;
                    Some((self.lines.number, Err(unreadable_rest(error))))
                }
                None => return self.close(),
            };
            if found.is_some() {
                return found;
            }
        }
    }
}

fn tagged_fields(text: &str) -> Fields {
    // An alert by e-mail is indented as a whole, and a line that continues a field still further.
    let indent = |line: &str| line.len() - line.trim_start().len();
    let margin = indent(text);
    let mut found: Vec<(String, String)> = Vec::new();
    for line in text.lines() {
        let repaired = repair_tag(line.trim_start());
        match tagged_field(&repaired).filter(|_| indent(line) < margin + 3) {
            Some((tag, value)) => found.push((tag.to_owned(), value.to_owned())),
            None if line.starts_with(labels::LINK) => {
                found.push(("XL".to_owned(), labels::after_link_label(line).to_owned()));
            }
            None => found.last_mut().into_iter().for_each(|(_, value)| value.extend(["\n", line])),
        }
    }
    let mut fields = Fields::default();
    found.into_iter().for_each(|(tag, value)| fields.push(&tag, value));
    fields
}
