//! The sentence of each term, as the positions that its words have in the index.

use std::ops::Range;

use crate::pipeline::{Analysis, Member};
use crate::text::{self, words};

/// The fields whose sentences are stored. Each has one value, so its positions start at its edge.
pub(in crate::index) const SENTENCE_FIELDS: [Member; 2] = [Member::Title, Member::Abstract];

const POSITION_BITS: u32 = 24;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::index) struct Sentence {
    /// A place in `SENTENCE_FIELDS`.
    pub(in crate::index) field: usize,
    pub(in crate::index) positions: Range<u32>,
}

impl Sentence {
    /// It is never 0, since no word has that position. A sentence too far into its text to be packed
    /// gives 0, which stands for none.
    pub(super) fn packed(self) -> u64 {
        let Range { start, end } = self.positions;
        match end >> POSITION_BITS {
            0 => (u64::from(start) << POSITION_BITS | u64::from(end)) << 1 | self.field as u64,
            _ => 0,
        }
    }

    pub(super) fn unpacked(packed: u64) -> Option<Self> {
        let position = |shift: u32| (packed >> shift) as u32 & ((1 << POSITION_BITS) - 1);
        let positions = position(POSITION_BITS + 1)..position(1);
        (packed != 0).then_some(Self { field: packed as usize & 1, positions })
    }
}

/// The sentence of each of the record's readings.
pub(super) fn sentences(analysis: &Analysis) -> Vec<Option<Sentence>> {
    let (mut all, mut texts) = (Vec::new(), analysis.sentences().map(|(_, text)| text));
    for passage in &analysis.passages {
        let text = passage.plain.text();
        let spans = texts.by_ref().take(passage.readings.len());
        let spans: Vec<_> = spans.map(|sentence| text::span_of(sentence, text)).collect();
        let field = SENTENCE_FIELDS.iter().position(|member| *member == passage.member);
        let last = spans.iter().map(|span| span.end).max().unwrap_or(0);
        let starts: Vec<_> = words::spans(&text[..last]).map(|word| word.start).collect();
        // The edge mark has the position 0.
        let position = |offset: usize| 1 + starts.partition_point(|&start| start < offset) as u32;
        all.extend(spans.iter().map(|span| {
            Some(Sentence { field: field?, positions: position(span.start)..position(span.end) })
        }));
    }
    all
}
