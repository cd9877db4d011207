//! Weighs the cue words around a value. A cue counts for less the further away it is, and if
//! another value lies between.

use std::ops::Range;

use crate::text::{from_subscript, words};
use crate::thesaurus::{Cue, Place, QuantityId, Thesaurus, splits_word};

const REACH_BEFORE: usize = 200;
const REACH_AFTER: usize = 70;
/// How quickly a cue's weight decays with each word between it and the value.
const FADE_BEFORE: f32 = 0.09;
const FADE_AFTER: f32 = 0.25;
/// The boost for a cue directly after its value: "20 dB gain" is stronger evidence than
/// "gain of 20 dB".
const ADJACENT_AFTER: f32 = 1.3;
const PAST_A_RIVAL: f32 = 0.4;
const PAST_A_CLAUSE_AFTER: f32 = 0.35;
const PAST_A_COMMA_BEFORE: f32 = 0.85;
const RUNNER_UP_SHARE: f32 = 0.25;
/// A cue of at least this weight names its quantity; a weaker one only hints at it.
const NAMING_WEIGHT: f32 = 7.0;

/// Words that tie a noun to its value.
const LINKS: [&str; 11] = ["of", "is", "was", "are", "were", "=", ":", "≈", "∼", "≃", "~"];
const CLAUSE_OPENERS: [&str; 12] =
    ["and", "with", "at", "while", "for", "which", "that", "in", "to", "but", "on", "from"];

/// The position of a value in its text, and of the values next to it.
pub(super) struct Surroundings<'a> {
    pub(super) text: &'a str,
    pub(super) span: Range<usize>,
    /// Where the value's qualifying words start, such as "below about".
    pub(super) qualified_start: usize,
    /// The end of the value's rival: the closest earlier value of the same dimension.
    pub(super) rival_end: Option<usize>,
    /// Where the next value's qualifying words start.
    pub(super) next_start: Option<usize>,
}

/// A candidate quantity whose cues are being looked for.
pub(super) struct Sought {
    pub(super) quantity: QuantityId,
    /// The value is in the reciprocal unit.
    pub(super) is_reciprocal: bool,
}

/// The evidence that the cues give for and against one quantity.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    best: f32,
    runner_up: f32,
    against: f32,
    /// The span of the strongest cue.
    pub(super) word: Option<Range<usize>>,
    pub(super) either_sign: bool,
}

impl Evidence {
    pub(super) fn score(&self) -> f32 {
        self.best + RUNNER_UP_SHARE * self.runner_up + self.against
    }

    fn add(&mut self, cue: &Cue, share: f32, word: &Range<usize>) {
        let weight = cue.weight * share;
        self.against = self.against.min(weight);
        if weight > self.best {
            (self.runner_up, self.best) = (self.best, weight);
            (self.word, self.either_sign) = (Some(word.clone()), cue.either_sign);
        } else {
            self.runner_up = self.runner_up.max(weight);
        }
    }
}

/// Whether a sentence ends just before `offset`.
pub(in crate::pipeline) fn starts_sentence(text: &str, offset: usize) -> bool {
    let before = &text[..offset];
    before.ends_with("; ")
        || (before.ends_with(". ") || before.ends_with("? "))
            && text[offset..].starts_with(char::is_uppercase)
}

fn is_link(gap: &str) -> bool {
    gap.split_whitespace().all(|word| LINKS.contains(&word))
}

impl Surroundings<'_> {
    /// The evidence for each of `sought`, in their order.
    pub(super) fn weigh(&self, thesaurus: &Thesaurus, sought: &[Sought]) -> Vec<Evidence> {
        let mut evidence = vec![Evidence::default(); sought.len()];
        for window in [self.window_before(), self.window_after()] {
            self.each_cue(window, thesaurus, sought, |index, cue, share, word| {
                evidence[index].add(cue, share, &word);
            });
        }
        evidence
    }

    /// The last `count` strong cues before the value, if they are a list of different quantities.
    pub(super) fn listed_cues(
        &self,
        thesaurus: &Thesaurus,
        sought: &[Sought],
        count: usize,
    ) -> Option<Vec<(Range<usize>, Cue)>> {
        let mut window = self.window_before();
        window.start = window.start.max(self.rival_end.unwrap_or(0)).min(window.end);
        let mut found: Vec<(Range<usize>, Cue)> = Vec::new();
        self.each_cue(window, thesaurus, sought, |_, cue, _, word| {
            let is_new = found.last().is_none_or(|(last, _)| *last != word);
            if cue.place == Place::Near && cue.weight >= NAMING_WEIGHT && is_new {
                found.push((word, *cue));
            }
        });
        let listed = found.split_off(found.len().checked_sub(count)?);
        let is_list = listed.windows(2).all(|pair| {
            let gap = &self.text[pair[0].0.end..pair[1].0.start];
            gap.matches(' ').count() < 6 && (gap.starts_with(',') || gap.contains(" and "))
        });
        let differs = listed.iter().any(|(_, cue)| cue.quantity != listed[0].1.quantity);
        (is_list && differs).then_some(listed)
    }

    /// Calls `visit` for each cue in `window`, with the index of its quantity in `sought`, the cue,
    /// the share of its weight that counts, and its span.
    fn each_cue(
        &self,
        window: Range<usize>,
        thesaurus: &Thesaurus,
        sought: &[Sought],
        mut visit: impl FnMut(usize, &Cue, f32, Range<usize>),
    ) {
        let text = &self.text[..window.end];
        let (mut cues, mut next) = (Vec::new(), window.start);
        while let Some(sign) = text[next..].chars().next() {
            let start = next;
            next += words::ascii_length(&text.as_bytes()[start..]).max(sign.len_utf8());
            if sign == ' '
                || !thesaurus.language.cues.may_start(&text.as_bytes()[start..])
                || splits_word(text, start)
            {
                continue;
            }
            // Only the longest cue counts: "quantum efficiency" hides the cue "efficiency".
            cues.clear();
            thesaurus.language.cues.each_prefix(&text[start..], |length, cue| {
                let index = sought.iter().position(|candidate| {
                    candidate.quantity == cue.quantity
                        && (candidate.is_reciprocal || !cue.of_reciprocal)
                });
                if let Some(index) = index.filter(|_| self.ends_cue(start + length)) {
                    let share = self.share(cue.place, &(start..start + length));
                    if share > 0.0 {
                        cues.push((start + length, index, cue, share));
                    }
                }
            });
            let resume = cues.last().map_or(start, |&(end, ..)| end);
            next = next.max(resume);
            for &(_, index, cue, share) in cues.iter().filter(|(end, ..)| *end == resume) {
                visit(index, cue, share, start..resume);
            }
        }
    }

    /// Whether a cue can end at `end`. Besides ending at a word boundary, a symbol may have a
    /// subscript ("λ₀") or touch its value ("λ5007 Å").
    fn ends_cue(&self, end: usize) -> bool {
        !splits_word(self.text, end)
            || end == self.qualified_start
            || self.text[end..].starts_with(|c| from_subscript(c).is_some())
    }

    fn window_before(&self) -> Range<usize> {
        let end = self.qualified_start;
        let limit = self.text.ceil_char_boundary(end.saturating_sub(REACH_BEFORE));
        let mut gaps = memchr::memrchr3_iter(b'.', b';', b'?', &self.text.as_bytes()[limit..end])
            .map(|offset| limit + offset + 2);
        let start = gaps.find(|&start| {
            start <= end && self.text.is_char_boundary(start) && starts_sentence(self.text, start)
        });
        start.unwrap_or(limit)..end
    }

    fn window_after(&self) -> Range<usize> {
        let start = self.span.end;
        let limit = self.text.floor_char_boundary(start + REACH_AFTER);
        let limit = self.next_start.map_or(limit, |next| limit.min(next.max(start)));
        let mut gaps = memchr::memchr3_iter(b'.', b';', b'?', &self.text.as_bytes()[start..limit])
            .map(|offset| start + offset + 2);
        let end = gaps.find(|&end| {
            end <= limit && self.text.is_char_boundary(end) && starts_sentence(self.text, end)
        });
        start..end.unwrap_or(limit)
    }

    /// Returns the share of its weight that a cue at `word` contributes.
    fn share(&self, place: Place, word: &Range<usize>) -> f32 {
        match (place, word.start >= self.span.end) {
            (Place::Before, false) => f32::from(self.leads_value(word)),
            (Place::After, true) => {
                f32::from(matches!(&self.text[self.span.end..word.start], "" | " " | "-" | "–"))
            }
            (Place::Near, false) => self.share_before(word),
            (Place::Near, true) => self.share_after(word),
            _ => 0.0,
        }
    }

    fn leads_value(&self, word: &Range<usize>) -> bool {
        let gap = &self.text[word.end..self.qualified_start];
        let gap = match gap.starts_with(|c| c == '_' || from_subscript(c).is_some()) {
            true => gap.trim_start_matches(|c: char| !" =≈∼≃".contains(c)),
            false => gap,
        };
        // "A drop of about 5 K" and "by about 5 K" give the size of the drop, but
        // "a drop below 5 K" gives the temperature at which it occurs.
        let is_qualified = self.qualified_start < self.span.start;
        let is_short_word = word.len() <= 3;
        is_link(gap) && (!is_qualified || is_short_word || !gap.trim().is_empty())
    }

    fn share_before(&self, word: &Range<usize>) -> f32 {
        let gap = &self.text[word.end..self.qualified_start];
        let words = gap.split_whitespace().filter(|word| !LINKS.contains(word)).count();
        let mut share = 1.0 / (1.0 + FADE_BEFORE * words as f32);
        if gap.contains(", ") {
            share *= PAST_A_COMMA_BEFORE;
        }
        // A cue before the rival value, or directly after it, probably describes that value.
        if self.rival_end.is_some_and(|rival| word.start <= rival + 1) {
            share *= PAST_A_RIVAL;
        }
        share
    }

    fn share_after(&self, word: &Range<usize>) -> f32 {
        let gap = &self.text[self.span.end..word.start];
        if matches!(gap, "" | " " | "-" | ") ") {
            return ADJACENT_AFTER;
        }
        if self.next_start.is_some_and(|next| {
            next >= word.end && next - word.end < 12 && is_link(&self.text[word.end..next])
        }) {
            return 0.0;
        }
        let words = gap.split_whitespace();
        let opens_clause =
            gap.contains(',') || words.clone().any(|word| CLAUSE_OPENERS.contains(&word));
        let share = 1.0 / (1.0 + FADE_AFTER * words.count() as f32);
        share * if opens_clause { PAST_A_CLAUSE_AFTER } else { 1.0 }
    }
}
