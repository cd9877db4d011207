//! JSON Lines: one record a line. A bad line costs that line alone.

use std::io::{self, BufRead, ErrorKind, Write};

use serde::Serialize;
use serde_json::Value;

use super::Incoming;
use crate::record::Record;

const LONGEST_LINE: usize = 8 << 20;

pub(super) struct Reader<R> {
    name: String,
    source: R,
    line: Vec<u8>,
    line_number: u64,
    /// The last line ended in CR, so an LF may still belong to it.
    after_return: bool,
    has_begun: bool,
    is_done: bool,
}

impl<R: BufRead> Reader<R> {
    pub(super) fn new(name: String, source: R) -> Self {
        Self {
            name,
            source,
            line: Vec::new(),
            line_number: 0,
            after_return: false,
            has_begun: false,
            is_done: false,
        }
    }

    /// Reads up to LF, CRLF or CR, keeping little more than the limit. False at the end.
    fn read_line(&mut self) -> io::Result<bool> {
        self.line.clear();
        self.line_number += 1;
        loop {
            let buffer = match self.source.fill_buf() {
                Ok([]) => return Ok(!self.line.is_empty()),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            if self.line.len() <= LONGEST_LINE {
                self.line.extend_from_slice(&buffer[..length]);
            }
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    fn next_record(&mut self) -> Option<Result<Record, String>> {
        loop {
            match self.read_line() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    self.is_done = true;
                    return Some(Err(format!("the file cannot be read from here on: {error}")));
                }
            }
            // Files that were joined keep their byte-order marks; DOS ends a file with Ctrl-Z.
            let line = self.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.line);
            if matches!(line.trim_ascii(), b"" | b"\x1a") {
                continue;
            }
            if !std::mem::replace(&mut self.has_begun, true)
                && let Some(kind) = other_format(line.trim_ascii())
            {
                self.is_done = true;
                return Some(Err(format!("the file is not JSON Lines but {kind}")));
            }
            return Some(parse(line));
        }
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Incoming;

    fn next(&mut self) -> Option<Incoming> {
        let record = (!self.is_done).then(|| self.next_record())??;
        let place = format!("{}:{}", self.name, self.line_number);
        Some(Incoming { place, record })
    }
}

/// What a file is, where its first line shows that every line would fail.
fn other_format(first_line: &[u8]) -> Option<&'static str> {
    match first_line {
        [b'%', b'P', b'D', b'F', ..] => Some("a PDF"),
        [b'P', b'K', 3, 4, ..] => Some("a ZIP archive or a spreadsheet"),
        [b'{', 0, ..] | [0, b'{', ..] => Some("UTF-16 with no byte-order mark; save it as UTF-8"),
        [b'['] => Some("one JSON array; `jq -c '.[]'` makes a line of each record"),
        _ => None,
    }
}

fn parse(line: &[u8]) -> Result<Record, String> {
    if line.len() > LONGEST_LINE {
        return Err(format!("the line is longer than {} MiB", LONGEST_LINE >> 20));
    }
    let text = str::from_utf8(line).map_err(|error| {
        format!("byte {} of the line is not UTF-8; save the file as UTF-8", error.valid_up_to() + 1)
    })?;
    match serde_json::from_str(text) {
        Ok(Value::Object(members)) => Record::try_from(members),
        Ok(Value::Array(_)) => Err(
            "the line is a JSON array, not an object; `jq -c '.[]'` makes a line of each record"
                .to_owned(),
        ),
        Ok(_) => Err("the line is not a JSON object".to_owned()),
        Err(error) => {
            let message = error.to_string();
            let cause =
                message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
            let cause = cause.replace("EOF while parsing", "the line ends inside");
            Err(format!("not valid JSON at column {}: {cause}", error.column()))
        }
    }
}

pub(crate) fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    out.write_all(&line)
}
