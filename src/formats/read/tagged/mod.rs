//! Formats with a tag at the start of each field's first line.

pub(super) mod ads;
pub(super) mod endnote;
pub(super) mod medline;
pub(super) mod refworks;
pub(super) mod ris;
pub(super) mod wos;

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::Fields;
use super::lines::Lines;
use super::{Found, MAX_RECORD_BYTES, Records, too_large, unreadable_rest};
use crate::record::Record;

pub(super) struct TaggedFormat {
    /// Splits a line into its tag and value, or returns `None` if it continues the previous field.
    tag: fn(&str) -> Option<(&str, &str)>,
    /// Whether a line with this tag and value is unique to this format.
    identifies_format: fn(&str, &str) -> bool,
    /// Whether a dash follows each tag.
    has_dash: bool,
    /// Whether a line with this tag and value is the first of a record.
    starts_record: fn(&str, &str) -> bool,
    last_tag: Option<&'static str>,
    /// Fields that lack such a first line count as a record only if one of them has one of these tags.
    title_tags: &'static [&'static str],
    record: fn(Fields) -> Record,
}

impl TaggedFormat {
    pub(super) fn shows_in(&self, line: &str) -> bool {
        (self.tag)(&repair_tag(line))
            .is_some_and(|(tag, value)| (self.identifies_format)(tag, value))
    }

    pub(super) fn has_tag(&self, line: &str) -> bool {
        (self.tag)(&repair_tag(line)).is_some()
    }

    pub(super) fn starts_record_at(&self, line: &str) -> bool {
        (self.tag)(&repair_tag(line)).is_some_and(|(tag, value)| (self.starts_record)(tag, value))
    }

    pub(super) fn has_last_tag(&self) -> bool {
        self.last_tag.is_some()
    }

    pub(super) fn ends_record(&self, line: &str) -> bool {
        self.last_tag.is_some_and(|last| {
            line.trim_start().starts_with(last)
                && (self.tag)(&repair_tag(line)).is_some_and(|(tag, _)| tag == last)
        })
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
    /// Whether a tag has had the usual two spaces before its dash.
    has_wide_gap: bool,
    follows_blank_line: bool,
}

struct TaggedReader {
    lines: Lines,
    file: Arc<str>,
    format: &'static TaggedFormat,
    open: PartialRecord,
}

pub(super) fn read(lines: Lines, file: &Arc<str>, format: &'static TaggedFormat) -> Records {
    Box::new(TaggedReader { lines, file: Arc::clone(file), format, open: PartialRecord::default() })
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
        let follows_blank_line =
            std::mem::replace(&mut self.open.follows_blank_line, line.trim().is_empty());
        let mut repaired = repair_tag(line);
        if self.format.has_dash && has_narrow_gap(&repaired, self.open.has_wide_gap) {
            repaired.to_mut().insert(2, ' ');
        }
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
        // Some files put the first tag after the title. It does not start a new record there.
        let is_first = (self.format.starts_record)(tag, value);
        let is_late = self.open.has_title && !self.open.has_first_tag;
        // Where no line ends a record, the tag that began one begins the next after a blank line.
        let begins_again = self.format.last_tag.is_none()
            && follows_blank_line
            && self.open.has_title
            && self.open.fields.first().is_some_and(|(first, _)| first == tag);
        let closed = (is_first && !is_late || begins_again).then(|| self.close()).flatten();
        let open = &mut self.open;
        open.has_wide_gap |= line.get(2..5) == Some("  -");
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
pub(super) fn repair_tag(line: &str) -> Cow<'_, str> {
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

/// Whether a line has a tag with one space before its dash. In a record that has shown two spaces,
/// such a line is more likely wrapped text, as "UV - visible" is, unless the tag has a digit.
fn has_narrow_gap(line: &str, has_wide_gap: bool) -> bool {
    match line.as_bytes() {
        [b'A'..=b'Z', second, b' ', b'-'] | [b'A'..=b'Z', second, b' ', b'-', b' ', ..] => {
            second.is_ascii_digit() && !is_formula(&line[..2])
                || !has_wide_gap && (second.is_ascii_uppercase() || second.is_ascii_digit())
        }
        _ => false,
    }
}

/// Whether a letter and a digit are more likely a molecule than a tag.
fn is_formula(text: &str) -> bool {
    ["H2", "O2", "O3", "D2", "F2"].contains(&text)
}

pub(super) fn is_tag(text: &str) -> bool {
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
