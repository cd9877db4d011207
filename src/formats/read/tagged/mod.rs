//! Formats with a tag at the start of each field's first line.

pub(super) mod endnote;
pub(super) mod medline;
pub(super) mod ris;
pub(super) mod wos;

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::Fields;
use super::lines::Lines;
use super::{Found, MAX_RECORD_BYTES, Records, Text, too_large, unreadable_rest};
use crate::record::Record;

pub(super) struct TaggedFormat {
    /// Splits a line into its tag and value, or returns `None` if it continues the previous field.
    tag: fn(&str) -> Option<(&str, &str)>,
    /// Whether a line with this tag and value is unique to this format.
    identifies_format: fn(&str, &str) -> bool,
    first_tag: &'static str,
    last_tag: Option<&'static str>,
    /// Fields that lack `first_tag` count as a record only if one of them has one of these tags.
    title_tags: &'static [&'static str],
    record: fn(Fields) -> Record,
}

impl TaggedFormat {
    pub(super) fn shows_in(&self, line: &str) -> bool {
        (self.tag)(&repair_tag(line))
            .is_some_and(|(tag, value)| (self.identifies_format)(tag, value))
    }
}

/// The fields of the record being read.
#[derive(Default)]
struct PartialRecord {
    line: u64,
    fields: Vec<(String, String)>,
    size: usize,
    has_first_tag: bool,
    has_title: bool,
}

struct TaggedReader {
    lines: Lines,
    file: Arc<str>,
    format: &'static TaggedFormat,
    open: PartialRecord,
}

pub(super) fn read(text: Text, file: &Arc<str>, format: &'static TaggedFormat) -> Records {
    Box::new(TaggedReader {
        lines: Lines::new(text),
        file: Arc::clone(file),
        format,
        open: PartialRecord::default(),
    })
}

impl TaggedReader {
    /// Finishes the current record. Returns `None` if it consists only of stray tags.
    fn close(&mut self) -> Option<Found> {
        let open = std::mem::take(&mut self.open);
        if open.size > MAX_RECORD_BYTES {
            return Some((open.line, Err(too_large())));
        }
        let mut fields = Fields::default();
        open.fields.into_iter().for_each(|(tag, value)| fields.push(&tag, value));
        (open.has_first_tag || open.has_title)
            .then(|| (open.line, Ok((self.format.record)(fields))))
    }

    fn take_line(&mut self, line: &str) -> Option<Found> {
        let repaired = repair_tag(line);
        let Some((tag, value)) = (self.format.tag)(&repaired) else {
            if let Some((_, value)) =
                self.open.fields.last_mut().filter(|_| !line.trim().is_empty())
            {
                self.open.size += line.len();
                if self.open.size <= MAX_RECORD_BYTES {
                    value.extend(["\n", line]);
                }
            }
            return None;
        };
        if self.format.last_tag == Some(tag) {
            return self.close();
        }
        // Some files put `first_tag` after the title. It does not start a new record there.
        let is_first = tag == self.format.first_tag;
        let is_late = self.open.has_title && !self.open.has_first_tag;
        let closed = (is_first && !is_late).then(|| self.close()).flatten();
        let open = &mut self.open;
        if open.size == 0 {
            open.line = self.lines.number;
        }
        open.size += line.len();
        open.has_first_tag |= is_first;
        open.has_title |= self.format.title_tags.contains(&tag);
        if open.size <= MAX_RECORD_BYTES {
            open.fields.push((tag.to_owned(), value.to_owned()));
        }
        closed
    }
}

impl Iterator for TaggedReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            let found = match self.lines.next() {
                Some(Ok(line)) => self.take_line(&line),
                Some(Err(error)) => {
                    self.open = PartialRecord::default();
                    Some((self.lines.number, Err(unreadable_rest(error))))
                }
                None => break,
            };
            if found.is_some() {
                return found;
            }
        }
        let last = self.close()?;
        if let Some(tag) = self.format.last_tag {
            tracing::warn!(
                "{}:{}: the last record has no {tag} line; the file may be cut short",
                self.file,
                last.0
            );
        }
        Some(last)
    }
}

/// Repairs the tag of a line that was copied from a web page or a word processor, which leave
/// no-break spaces and an en dash after it.
fn repair_tag(line: &str) -> Cow<'_, str> {
    let is_lead = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || c == '%';
    let end = line.char_indices().take(6).find(|&(_, c)| !is_lead(c));
    let end = end.map_or(line.ceil_char_boundary(8), |(at, c)| at + c.len_utf8());
    let (lead, rest) = line.split_at(end);
    let is_dash = lead.ends_with('–')
        && lead.split_whitespace().count() <= 2
        && rest.chars().next().is_none_or(char::is_whitespace);
    match lead.is_ascii() {
        true => line.into(),
        false => (lead.replace('\u{a0}', " ").replace('–', if is_dash { "-" } else { "–" }) + rest)
            .into(),
    }
}

fn is_tag(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
        && text.bytes().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit())
}

/// Splits a list as EndNote writes it: under one tag, with one item per line.
fn by_line(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" | "keywords" | "origin" => value.lines().map(str::to_owned).collect(),
        _ => vec![value.to_owned()],
    }
}
