//! Divides a text where its format changes, as it does in exports that were joined into one file.
//!
//! A section ends only between records, where another export starts or a Markdown fence
//! closes. So a note or a cell that quotes another format stays whole.

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;

use super::BYTE_ORDER_MARK;
use super::boundary::Boundary;
use crate::formats::read::format::TextFamily;

/// A line is examined in pieces of this size, together with what follows it in the piece.
const PIECE_SIZE: usize = 1 << 13;
const CHUNK_SIZE: u64 = 1 << 16;
/// More lines than this outside any record are more than a heading or a link, and get a warning.
const MAX_STRAY_LINES: u64 = 12;

/// A text that reads as if it ended with its current section. Clones share their position.
#[derive(Clone)]
pub(super) struct Sections(Rc<RefCell<State>>);

struct State {
    text: Box<dyn Read>,
    file: Arc<str>,
    buffer: Vec<u8>,
    /// The start of the unread part of `buffer`, and the end of the part that has been examined.
    start: usize,
    examined: usize,
    /// A read error, held back until the text before it has been read.
    fault: Option<io::Error>,
    is_exhausted: bool,
    lines_passed: u64,
    is_in_line: bool,
    is_in_fence: bool,
    /// `None` once the current section has ended.
    boundary: Option<Boundary>,
    /// The first and the last of the latest lines outside any record, and their number.
    stray: (u64, u64, u64),
}

impl Sections {
    pub(super) fn new(text: impl Read + 'static, file: &Arc<str>) -> Self {
        Self(Rc::new(RefCell::new(State {
            text: Box::new(text),
            file: Arc::clone(file),
            buffer: Vec::new(),
            start: 0,
            examined: 0,
            fault: None,
            is_exhausted: false,
            lines_passed: 0,
            is_in_line: false,
            is_in_fence: false,
            boundary: None,
            stray: (0, 0, 0),
        })))
    }

    /// Skips the rest of the current section and any blank lines. Returns the number of lines before
    /// the next section and up to `size` bytes from its start, or `None` at the end of the text.
    pub(super) fn next_head(&mut self, size: usize) -> io::Result<Option<(u64, String)>> {
        io::copy(self, &mut io::sink())?;
        let mut state = self.0.borrow_mut();
        loop {
            let ahead = state.ahead(size);
            let ahead_of_mark = ahead.strip_prefix(BYTE_ORDER_MARK).unwrap_or(ahead);
            let is_blank = |byte: &&u8| byte.is_ascii_whitespace() || **byte == 0x1a;
            let blank = &ahead_of_mark[..ahead_of_mark.iter().take_while(is_blank).count()];
            let whole_lines = memchr::memrchr(b'\n', blank).map_or(0, |end| end + 1);
            let length = if blank.len() == ahead_of_mark.len() { blank.len() } else { whole_lines };
            let lines = memchr::memchr_iter(b'\n', blank).count() as u64;
            let skipped = ahead.len() - ahead_of_mark.len() + length;
            if ahead.is_empty() {
                return state.fault.take().map_or(Ok(None), Err);
            } else if skipped == 0 {
                let head = String::from_utf8_lossy(ahead).into_owned();
                return Ok(Some((state.lines_passed, head)));
            }
            state.lines_passed += lines;
            state.examined += skipped;
            state.start = state.examined;
        }
    }

    /// Begins the section whose start `next_head` returned.
    pub(super) fn begin(&self, family: TextFamily, head: &str) {
        self.0.borrow_mut().boundary = Some(Boundary::new(family, head));
    }
}

impl State {
    /// Returns the next `size` bytes that have not been examined, or fewer at the end of the text.
    fn ahead(&mut self, size: usize) -> &[u8] {
        while self.buffer.len() - self.examined < size && !self.is_exhausted {
            self.buffer.drain(..self.start);
            self.examined -= std::mem::take(&mut self.start);
            match self.text.by_ref().take(CHUNK_SIZE).read_to_end(&mut self.buffer) {
                Ok(length) => self.is_exhausted = (length as u64) < CHUNK_SIZE,
                Err(error) => (self.fault, self.is_exhausted) = (Some(error), true),
            }
        }
        &self.buffer[self.examined..self.buffer.len().min(self.examined + size)]
    }

    /// Examines the next piece of a line, and so makes it readable, unless the section ends there.
    fn examine(&mut self) {
        let available = self.ahead(PIECE_SIZE).len();
        let Some(boundary) = &mut self.boundary else { return };
        let ahead = &mut self.buffer[self.examined..self.examined + available];
        let length = memchr::memchr(b'\n', ahead).map_or(available, |end| end + 1);
        let is_fence = !self.is_in_line && is_fence(&ahead[..length]);
        if is_fence && boundary.allows_fence(self.is_in_fence) {
            // The fence becomes a blank line, so that no reader sees it.
            ahead[..length].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            self.is_in_fence = !self.is_in_fence;
            if !self.is_in_fence && boundary.has_begun() {
                return self.end_section();
            }
        } else if available == 0 || boundary.is_at(ahead, length, self.is_in_line) {
            return self.end_section();
        }
        let length = boundary.length_to_pass(&ahead[..length], self.is_in_line);
        let piece = &ahead[..length];
        let is_stray = boundary.pass(piece, self.is_in_line);
        let is_blank = piece.trim_ascii().is_empty();
        let line = self.lines_passed + 1;
        let was_in_line = std::mem::replace(&mut self.is_in_line, !piece.ends_with(b"\n"));
        self.lines_passed += u64::from(!self.is_in_line);
        self.examined += length;
        match self.stray {
            _ if is_blank || was_in_line => {}
            (_, _, 0) if is_stray => self.stray = (line, line, 1),
            (first, _, count) if is_stray => self.stray = (first, line, count + 1),
            _ => self.report_stray_lines(),
        }
    }

    fn end_section(&mut self) {
        self.boundary = None;
        self.report_stray_lines();
    }

    fn report_stray_lines(&mut self) {
        let (first, last, count) = std::mem::take(&mut self.stray);
        if count > MAX_STRAY_LINES {
            tracing::warn!(
                "{}:{first}: passed over: the text from here to line {last} is not part of any record",
                self.file
            );
        }
    }
}

fn is_fence(line: &[u8]) -> bool {
    let language = line.strip_prefix(b"```").map(<[u8]>::trim_ascii);
    language.is_some_and(|language| language.iter().all(u8::is_ascii_alphanumeric))
}

impl Read for Sections {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let state = &mut *self.0.borrow_mut();
        while state.boundary.is_some() && state.examined - state.start < buffer.len() {
            state.examine();
        }
        let length = (&state.buffer[state.start..state.examined]).read(buffer)?;
        state.start += length;
        match length == 0 && state.start == state.buffer.len() {
            true => state.fault.take().map_or(Ok(0), Err),
            false => Ok(length),
        }
    }
}
