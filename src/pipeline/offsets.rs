//! Turns byte ranges of a plain text into the code points of the text as given, which users see.

use std::ops::Range;

use crate::text::Plain;

/// Counts from a known place, so that the work is linear for a text with many spans.
pub(super) struct Offsets<'p> {
    plain: &'p Plain<'p>,
    /// The number of code points before each multiple of `STEP` bytes.
    counts: Vec<usize>,
}

const STEP: usize = 256;

fn code_points(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| byte.cast_signed() >= -0x40).count()
}

impl<'p> Offsets<'p> {
    pub(super) fn new(plain: &'p Plain<'p>) -> Self {
        Self { plain, counts: vec![0] }
    }

    /// Returns where `span` starts and ends, and the author's wording.
    pub(super) fn locate(&mut self, span: Range<usize>) -> ([usize; 2], &'p str) {
        let (given, span) = (self.plain.given(), self.plain.given_span(span));
        let step = span.start / STEP;
        for known in self.counts.len() - 1..step {
            let block = &given.as_bytes()[known * STEP..][..STEP];
            self.counts.push(self.counts[known] + code_points(block));
        }
        let start = self.counts[step] + code_points(&given.as_bytes()[step * STEP..span.start]);
        let wording = &given[span];
        ([start, start + wording.chars().count()], wording)
    }
}
