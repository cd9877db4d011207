//! Builds a rewritten text and remembers where each piece of it came from.

use std::ops::Range;

#[derive(Debug)]
struct Piece {
    /// Where the piece starts in the rewritten text.
    start: usize,
    source: Range<usize>,
    /// A copied piece maps to its source byte for byte; a replacement maps only as a whole.
    copied: bool,
}

#[derive(Debug, Default)]
pub(super) struct OffsetMap(Vec<Piece>);

impl OffsetMap {
    pub(super) fn source_of(&self, span: Range<usize>) -> Range<usize> {
        let piece_at = |offset: usize| {
            let after = self.0.partition_point(|piece| piece.start <= offset);
            self.0.get(after.saturating_sub(1))
        };
        let (Some(first), Some(last)) = (piece_at(span.start), piece_at(span.end.max(1) - 1))
        else {
            return 0..0;
        };
        let place = |piece: &Piece, offset: usize, whole: usize| match piece.copied {
            true => piece.source.start + offset - piece.start,
            false => whole,
        };
        let start = place(first, span.start, first.source.start);
        start..place(last, span.end, last.source.end).max(start)
    }
}

pub(super) struct Rewriter<'a> {
    source: &'a str,
    text: String,
    pieces: Vec<Piece>,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self { source, text: String::with_capacity(source.len()), pieces: Vec::new() }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn copy(&mut self, source: Range<usize>) {
        if source.is_empty() {
            return;
        }
        let start = self.text.len();
        self.text.push_str(&self.source[source.clone()]);
        match self.pieces.last_mut() {
            Some(last) if last.copied && last.source.end == source.start => {
                last.source.end = source.end;
            }
            _ => self.pieces.push(Piece { start, source, copied: true }),
        }
    }

    /// Writes `text` in place of `source`.
    pub(super) fn put(&mut self, text: &str, source: Range<usize>) {
        if !text.is_empty() {
            self.pieces.push(Piece { start: self.text.len(), source, copied: false });
            self.text.push_str(text);
        }
    }

    /// Removes and returns everything that was written from offset `start` on.
    pub(super) fn take_from(&mut self, start: usize) -> String {
        let start = self.text.floor_char_boundary(start);
        let kept = self.pieces.partition_point(|piece| piece.start < start);
        self.pieces.truncate(kept);
        if let Some(last) = self.pieces.last_mut().filter(|last| last.copied) {
            last.source.end = last.source.start + start - last.start;
        }
        self.text.split_off(start)
    }

    pub(super) fn finish(self) -> (String, OffsetMap) {
        (self.text, OffsetMap(self.pieces))
    }
}
