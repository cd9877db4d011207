//! Readable text with the matching words and values marked, and the best excerpt of it.

use std::ops::Range;

use crate::pipeline::{Analysis, Member};
use crate::query::Matcher;

/// The target length of an excerpt, in bytes.
const EXCERPT_LENGTH: usize = 260;
const LEAD_LENGTH: usize = 70;
/// The maximum number of marks that are tried as the start of the excerpt.
const MAX_TRIED: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) span: Range<usize>,
    pub(crate) is_value: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marked {
    pub(crate) text: String,
    /// Sorted by position, and not overlapping.
    pub(crate) marks: Vec<Mark>,
}

pub(super) fn marked(analysis: &Analysis, member: Member, matcher: Option<&Matcher>) -> Marked {
    let Some(passage) = analysis.passages.iter().find(|passage| passage.member == member) else {
        return Marked::default();
    };
    let text = passage.plain.text();
    let mut found = Vec::new();
    if let Some(matcher) = matcher {
        let values = passage.readings.iter().filter(|reading| matcher.matches(reading));
        found.extend(values.map(|reading| Mark { span: reading.span.clone(), is_value: true }));
        found.extend(
            matcher
                .word_spans(member.name(), text)
                .into_iter()
                .map(|span| Mark { span, is_value: false }),
        );
    }
    Marked::new(text, found)
}

/// A whole text, with every value marked.
pub(super) fn with_all_values(analysis: &Analysis, member: Member) -> Marked {
    let passage = analysis.passages.iter().find(|passage| passage.member == member);
    passage.map_or_else(Marked::default, |passage| {
        let marks = passage
            .readings
            .iter()
            .map(|reading| Mark { span: reading.span.clone(), is_value: true });
        Marked::new(passage.plain.text(), marks.collect())
    })
}

impl Marked {
    fn new(text: &str, mut found: Vec<Mark>) -> Self {
        found.sort_by_key(|mark| mark.span.start);
        let mut marks: Vec<Mark> = Vec::new();
        for mark in found {
            match marks.last_mut().filter(|last| mark.span.start < last.span.end) {
                Some(last) => {
                    (last.span.end, last.is_value) =
                        (last.span.end.max(mark.span.end), last.is_value || mark.is_value)
                }
                None => marks.push(mark),
            }
        }
        Self { text: text.to_owned(), marks }
    }

    /// Cuts the text down to its best window. A window with a value ranks first, and then the one
    /// with the most distinct marks.
    pub(super) fn excerpt(self) -> Self {
        debug_assert!(self.marks.is_sorted_by(|a, b| a.span.end <= b.span.start));
        let windows = self.marks.iter().take(MAX_TRIED).map(|mark| self.window_at(mark.span.start));
        let best = windows.min_by_key(|window| std::cmp::Reverse(self.score(window)));
        let mut window = best.unwrap_or_else(|| self.window_at(0));
        // Widen the window so that it cuts no mark in two.
        for Mark { span, .. } in &self.marks {
            if span.start < window.end && span.end > window.start {
                window = window.start.min(span.start)..window.end.max(span.end);
            }
        }
        let lead = if window.start > 0 { "… " } else { "" };
        let tail = if window.end < self.text.trim_end().len() { " …" } else { "" };
        let moved = |offset: usize| offset - window.start + lead.len();
        let marks = self
            .within(&window)
            .map(|mark| Mark { span: moved(mark.span.start)..moved(mark.span.end), ..*mark });
        Self { text: format!("{lead}{}{tail}", &self.text[window.clone()]), marks: marks.collect() }
    }

    /// Returns a window of whole words that starts a little before `offset`, at the start of a
    /// sentence if one is near.
    fn window_at(&self, offset: usize) -> Range<usize> {
        let text = &self.text;
        let earliest = text.floor_char_boundary(
            offset.saturating_sub(LEAD_LENGTH).min(text.len().saturating_sub(EXCERPT_LENGTH)),
        );
        let lead = &text[earliest..offset];
        let start = match (lead.find(". "), lead.find(' ')) {
            _ if earliest == 0 => 0,
            (Some(stop), _) => earliest + stop + 2,
            (None, space) => earliest + space.map_or(0, |space| space + 1),
        };
        let latest = text.floor_char_boundary(start + EXCERPT_LENGTH);
        let last_space =
            text[offset..latest.max(offset)].rfind(' ').filter(|_| latest < text.len());
        start..last_space.map_or(latest, |space| offset + space)
    }

    fn within(&self, window: &Range<usize>) -> impl Iterator<Item = &Mark> {
        self.marks
            .iter()
            .filter(|mark| mark.span.start >= window.start && mark.span.end <= window.end)
    }

    fn score(&self, window: &Range<usize>) -> (bool, usize) {
        let mut kinds: Vec<_> =
            self.within(window).map(|mark| self.text[mark.span.clone()].to_lowercase()).collect();
        kinds.sort_unstable();
        kinds.dedup();
        (self.within(window).any(|mark| mark.is_value), kinds.len())
    }
}
