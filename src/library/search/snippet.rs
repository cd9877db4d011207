//! Readable text with the matching words and values marked, and the best excerpt of it.

use std::cmp::Reverse;
use std::ops::Range;

use crate::pipeline::{Analysis, Member};
use crate::query::Matcher;
use crate::text;

/// The target length of an excerpt, in bytes.
const EXCERPT_LENGTH: usize = 260;
/// An excerpt grows to this length to show the whole sentence of a value.
const MAX_SENTENCE_LENGTH: usize = 2 * EXCERPT_LENGTH;
const LEAD_LENGTH: usize = 70;
/// The maximum number of marks or values that are tried as the start of the excerpt.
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

/// The part of the abstract that best shows why the record is a hit.
pub(super) fn excerpt(analysis: &Analysis, matcher: Option<&Matcher>) -> Marked {
    let whole = marked(analysis, Member::Abstract, matcher);
    let window = match matcher.and_then(|matcher| best_value(analysis, matcher)) {
        Some((value, sentence)) => whole.window_on(value.start, sentence),
        None => whole.best_window(),
    };
    whole.cut(window)
}

/// The spans of one matching value in the abstract and of its sentence. As in the ranking, a stated
/// value comes first, and then the one with the most of the query's words.
fn best_value(analysis: &Analysis, matcher: &Matcher) -> Option<(Range<usize>, Range<usize>)> {
    let place = analysis.passages.iter().position(|passage| passage.member == Member::Abstract)?;
    let before = analysis.passages[..place].iter().map(|passage| passage.readings.len()).sum();
    let passage = &analysis.passages[place];
    let values = analysis.sentences().skip(before).take(passage.readings.len());
    let matching = values.filter(|(reading, _)| matcher.matches(reading)).take(MAX_TRIED);
    let (reading, sentence) = matching.min_by_key(|(reading, sentence)| {
        (reading.interval.implied, Reverse(matcher.words_with(reading, sentence)))
    })?;
    Some((reading.span.clone(), text::span_of(sentence, passage.plain.text())))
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

    /// The window with the most distinct marks.
    fn best_window(&self) -> Range<usize> {
        let windows = self.marks.iter().take(MAX_TRIED).map(|mark| self.window_at(mark.span.start));
        let best = windows.min_by_key(|window| Reverse(self.distinct_marks(window)));
        best.unwrap_or_else(|| self.window_at(0))
    }

    /// A window that starts with `sentence` and holds all of it, unless that is very long. The value
    /// starts at `offset`.
    fn window_on(&self, offset: usize, sentence: Range<usize>) -> Range<usize> {
        if self.text.len() <= EXCERPT_LENGTH || sentence.len() > MAX_SENTENCE_LENGTH {
            return self.window_at(offset);
        }
        sentence.start..self.window_end(sentence.start, sentence.end).max(sentence.end)
    }

    fn cut(self, mut window: Range<usize>) -> Self {
        debug_assert!(self.marks.is_sorted_by(|a, b| a.span.end <= b.span.start));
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
        start..self.window_end(start, offset)
    }

    /// Where a window from `start` ends: at a space after `offset`, if it has one.
    fn window_end(&self, start: usize, offset: usize) -> usize {
        let text = &self.text;
        let latest = text.floor_char_boundary(start + EXCERPT_LENGTH);
        let last_space =
            text[offset..latest.max(offset)].rfind(' ').filter(|_| latest < text.len());
        last_space.map_or(latest, |space| offset + space)
    }

    fn within(&self, window: &Range<usize>) -> impl Iterator<Item = &Mark> {
        self.marks
            .iter()
            .filter(|mark| mark.span.start >= window.start && mark.span.end <= window.end)
    }

    fn distinct_marks(&self, window: &Range<usize>) -> usize {
        let mut kinds: Vec<_> =
            self.within(window).map(|mark| self.text[mark.span.clone()].to_lowercase()).collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds.len()
    }
}
