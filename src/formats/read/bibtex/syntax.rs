//! The syntax of one entry.
//!
//! ```text
//! entry = "@" kind ("{" | "(") [key ","] {name "=" value [","]} ("}" | ")")
//! value = piece {"#" piece}
//! piece = "{" … "}" | '"' … '"' | number | macro
//! ```

use rustc_hash::FxHashMap;

use super::entry::Entry;
use crate::formats::read::{MAX_RECORD_BYTES, too_large};

/// Real macros are short. This limit stops a chain of macros from growing exponentially.
const MAX_MACRO_LENGTH: usize = 10_000;

struct Parser<'a> {
    rest: &'a str,
    macros: &'a mut FxHashMap<String, String>,
    size: usize,
}

/// Parses one entry, ignoring any text after it. Returns `None` for a comment, a preamble or a
/// macro definition.
pub(super) fn parse(
    text: &str,
    macros: &mut FxHashMap<String, String>,
) -> Result<Option<Entry>, String> {
    let (kind, body) = text[1..].split_once(['{', '(']).unwrap_or_default();
    let kind = kind.trim().to_lowercase();
    if matches!(kind.as_str(), "comment" | "preamble") {
        return Ok(None);
    }
    // A key may contain commas, or lack the comma after it, so it is taken to end before the first
    // field's name.
    let lead = &body[..body.find(['=', '}', '{']).unwrap_or(body.len())];
    let key_end = lead
        .rfind(',')
        .or(lead.trim_end().rfind([' ', '\n', '\t']))
        .map(|end| lead.find(",\n").unwrap_or(end));
    let (key, rest) = key_end.map_or(("", body), |end| (&body[..end], &body[end + 1..]));
    let mut parser = Parser { rest, macros, size: 0 };
    let fields = match body.split_once('}') {
        Some((key, _)) if !key.contains([',', '=']) => Vec::new(),
        _ => parser.fields()?,
    };
    if kind != "string" {
        return Ok(Some(Entry { kind, key: key.trim().to_owned(), fields }));
    }
    if fields.iter().any(|(_, value)| value.len() > MAX_MACRO_LENGTH) {
        return Err(format!("a @string is longer than {MAX_MACRO_LENGTH} bytes"));
    }
    parser.macros.extend(fields);
    Ok(None)
}

impl<'a> Parser<'a> {
    fn skip(&mut self, also: &[char]) {
        loop {
            self.rest =
                self.rest.trim_start_matches(|c: char| c.is_whitespace() || also.contains(&c));
            match self.rest.strip_prefix('%') {
                Some(comment) => self.rest = comment.split_once('\n').unwrap_or_default().1,
                None => return,
            }
        }
    }

    fn until(&mut self, ends: &[char]) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        taken.trim()
    }

    fn fields(&mut self) -> Result<Vec<(String, String)>, String> {
        let mut fields: Vec<(String, String)> = Vec::new();
        loop {
            self.skip(&[',']);
            if self.rest.starts_with(['}', ')']) {
                return Ok(fields);
            }
            let name = self.until(&['=', ',', '{', '}', '"']).to_lowercase();
            let after = fields.last().map_or(String::new(), |(last, _)| format!(" after `{last}`"));
            match self.rest.strip_prefix('=') {
                Some(rest) => self.rest = rest,
                None if self.rest.is_empty() => {
                    return Err(format!(
                        "the entry is never closed; a brace is missing{after} or before it"
                    ));
                }
                None => return Err(format!("expected a field's name and `=`{after}")),
            }
            let value = self.value(&name)?;
            fields.push((name, value));
        }
    }

    fn value(&mut self, name: &str) -> Result<String, String> {
        let mut value = String::new();
        loop {
            self.skip(&[]);
            let start = value.len();
            if self.rest.starts_with(['{', '"']) {
                value += self
                    .delimited()
                    .ok_or_else(|| format!("the value of `{name}` is never closed"))?;
            } else {
                let word = self.until(&[',', '#', '}', ')', '\n']);
                value += self.macros.get(&word.to_lowercase()).map_or(word, String::as_str);
            }
            self.size += value.len() - start;
            if self.size > MAX_RECORD_BYTES {
                return Err(too_large());
            }
            self.skip(&[]);
            match self.rest.strip_prefix('#') {
                Some(rest) => self.rest = rest,
                None => return Ok(value),
            }
        }
    }

    /// Reads a value in braces or quotation marks. People do not count `\{` as a brace, but BibTeX
    /// does. Escaped braces are skipped first, and BibTeX's rule is tried if that does not reach
    /// the end of the field.
    fn delimited(&mut self) -> Option<&'a str> {
        let ends_field =
            |&end: &usize| self.rest[end + 1..].trim_start().starts_with([',', '}', ')', '#', '%']);
        let escaped = closing(self.rest, true);
        let end = escaped.filter(ends_field).or_else(|| closing(self.rest, false)).or(escaped)?;
        let end = past_inner_quotes(self.rest, end).unwrap_or(end);
        let inside = &self.rest[1..end];
        self.rest = &self.rest[end + 1..];
        Some(inside)
    }
}

/// Returns the offset of the brace or quotation mark that closes the one at the start of `text`.
fn closing(text: &str, skips_escaped: bool) -> Option<usize> {
    let is_quoted = text.starts_with('"');
    let (mut depth, mut bytes) = (0, text.bytes().enumerate().skip(1));
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if skips_escaped => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            b'}' if !is_quoted => return Some(at),
            b'"' if is_quoted && depth == 0 => return Some(at),
            _ => {}
        }
    }
    None
}

/// ScienceDirect and others leave quotation marks unescaped inside a quoted value. Returns the
/// offset of the first mark, from `first` on, that the end of a field follows.
fn past_inner_quotes(text: &str, first: usize) -> Option<usize> {
    let marks = text.starts_with('"').then(|| text[first..].match_indices('"'))?;
    // A mark after `=` opens the next field's value, so this value was never closed.
    let mut marks =
        marks.map(|(at, _)| first + at).take_while(|&at| !text[..at].trim_end().ends_with('='));
    marks.find(|&at| is_end_of_field(&text[at + 1..]))
}

/// Whether `text` starts with another field, another piece of the value, or the end of the entry.
fn is_end_of_field(text: &str) -> bool {
    fn after_name(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_alphanumeric() || "-_:.+".contains(c)).trim_start()
    }
    if let Some(piece) = text.trim_start().strip_prefix('#').map(str::trim_start) {
        return piece.starts_with(['"', '{']) || after_name(piece).starts_with([',', '#', '}']);
    }
    let next = text.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
    let is_line_end = |rest: &str| rest.trim_start_matches([' ', '\t', ',']).starts_with('\n');
    match next.strip_prefix(['}', ')']) {
        Some(rest) => next.starts_with('}') || rest.is_empty() || is_line_end(rest),
        None => next.starts_with('%') || after_name(next).starts_with('='),
    }
}
