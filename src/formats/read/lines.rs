//! Numbered lines of a bounded length, for the formats that are read by line.

use std::io::{self, BufRead, Read};

use super::{MAX_RECORD_BYTES, Text};

pub(super) struct Lines {
    text: Text,
    /// The number of the line last read.
    pub(super) number: u64,
    is_done: bool,
}

impl Lines {
    pub(super) fn new(text: Text) -> Self {
        Self::after(0, text)
    }

    /// Reads a text that starts after this many lines of its file.
    pub(super) fn after(number: u64, text: Text) -> Self {
        Self { text, number, is_done: false }
    }

    /// Reads one line. A line longer than `MAX_RECORD_BYTES` is truncated one byte past the limit,
    /// so that callers can tell that it was too long.
    fn read(&mut self) -> io::Result<Option<String>> {
        let mut bytes = Vec::new();
        self.number += 1;
        if self.text.by_ref().take(MAX_RECORD_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? == 0
        {
            return Ok(None);
        }
        if bytes.pop_if(|last| *last == b'\n').is_none() && bytes.len() > MAX_RECORD_BYTES {
            self.text.skip_until(b'\n')?;
        }
        let mut line = String::from_utf8(bytes)
            .unwrap_or_else(|cut| String::from_utf8_lossy(cut.as_bytes()).into_owned());
        // Concatenated files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
        if line.starts_with(['\u{feff}', '\u{1a}']) {
            line.remove(0);
        }
        Ok(Some(line))
    }
}

impl Iterator for Lines {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        let line = (!self.is_done).then(|| self.read())?.transpose();
        self.is_done = !matches!(line, Some(Ok(_)));
        line
    }
}
