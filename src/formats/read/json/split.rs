//! Splits a JSON document into its records without parsing it, so that the document need not fit in
//! memory and a bad record does not affect the others.

use std::io::BufRead;

use crate::formats::read::{MAX_RECORD_BYTES, Text, unreadable_rest};

/// The members in which API responses list their records.
pub(super) const LISTS: [&str; 7] =
    ["items", "results", "records", "data", "docs", "hits", "recommendedPapers"];

pub(super) struct Objects {
    text: Text,
    splitter: Splitter,
    is_done: bool,
}

#[derive(Default)]
struct Splitter {
    lines_passed: u64,
    /// The object being gathered, and its first line.
    object: Vec<u8>,
    first_line: u64,
    depth: usize,
    /// The depth at which records start: 0 at the top, and more inside a list of them.
    list_depth: usize,
    in_string: bool,
    is_escaped: bool,
}

impl Splitter {
    /// Consumes one byte, and returns true if it completes an object.
    fn take(&mut self, byte: u8) -> bool {
        self.lines_passed += u64::from(byte == b'\n');
        let is_gathering = !self.object.is_empty();
        if is_gathering && self.object.len() <= MAX_RECORD_BYTES {
            self.object.push(byte);
        }
        if self.in_string {
            // JSON strings cannot span lines, so ending one at a newline confines the damage from a
            // missing quotation mark to one line.
            self.in_string = byte != b'\n' && (byte != b'"' || self.is_escaped);
            self.is_escaped = byte == b'\\' && !self.is_escaped;
            return false;
        }
        match byte {
            b'"' => self.in_string = true,
            b'{' | b'[' => {
                if byte == b'{' && self.depth == self.list_depth {
                    (self.object, self.first_line) = (vec![byte], self.lines_passed + 1);
                }
                self.depth += 1;
                if byte == b'[' && self.list_depth == 0 && self.opens_list() {
                    (self.object, self.list_depth) = (Vec::new(), self.depth);
                }
            }
            b'}' | b']' => {
                self.depth = self.depth.saturating_sub(1);
                if self.depth < self.list_depth {
                    self.list_depth = 0;
                }
                return is_gathering && self.depth == self.list_depth;
            }
            _ => {}
        }
        false
    }

    /// Whether the bracket just consumed opens a list of records, rather than an array inside a
    /// record.
    fn opens_list(&self) -> bool {
        let before = self.object.strip_suffix(b"[").unwrap_or_default().trim_ascii_end();
        let name = before.strip_suffix(b":").unwrap_or_default().trim_ascii_end();
        let is_listed = LISTS.iter().any(|list| name.ends_with(format!("\"{list}\"").as_bytes()));
        let is_record = || memchr::memmem::find(&self.object, b"\"title\":").is_some();
        self.depth == 1
            || self.depth <= 3 && is_listed && self.object.len() < 1 << 16 && !is_record()
    }
}

impl Objects {
    pub(super) fn new(text: Text) -> Self {
        Self { text, splitter: Splitter::default(), is_done: false }
    }
}

impl Iterator for Objects {
    type Item = (u64, Result<String, String>);

    fn next(&mut self) -> Option<Self::Item> {
        let splitter = &mut self.splitter;
        while !self.is_done {
            let buffer = match self.text.fill_buf() {
                Ok(buffer) => buffer,
                Err(error) => {
                    self.is_done = true;
                    return Some((splitter.lines_passed + 1, Err(unreadable_rest(error))));
                }
            };
            self.is_done = buffer.is_empty();
            let end = buffer.iter().position(|&byte| splitter.take(byte));
            let length = end.map_or(buffer.len(), |end| end + 1);
            self.text.consume(length);
            if end.is_some() || self.is_done && !splitter.object.is_empty() {
                let object =
                    String::from_utf8_lossy(&std::mem::take(&mut splitter.object)).into_owned();
                return Some((splitter.first_line, Ok(object)));
            }
            if self.is_done && splitter.list_depth > 0 {
                return Some((
                    splitter.lines_passed + 1,
                    Err("the list of records is never closed; the file may be cut short".to_owned()),
                ));
            }
        }
        None
    }
}
