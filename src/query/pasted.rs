//! What comes along when a strategy is pasted: prompts, line numbers, counts and remarks.

use std::ops::Range;

use super::{Context, Dialect, Line};

/// The number that a line starts with, as in `3.`, `#3`, `S3` or `3 `.
pub(super) struct Label<'a> {
    mark: &'a str,
    pub(super) number: u32,
    /// A full stop, a colon, a bracket or a tab follows, so it is no part of the search.
    is_closed: bool,
    /// Where the search starts.
    pub(super) end: usize,
}

pub(super) fn label(line: &str) -> Option<Label<'_>> {
    let text = line.trim_start();
    let (mark, rest) = text.split_at(usize::from(text.starts_with(['#', 'S', 'L'])));
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = rest[..rest.len() - after.len()]
        .parse()
        .ok()
        .filter(|number| (1..10_000).contains(number))?;
    let gap = after.strip_prefix(['.', ':', ')']).unwrap_or(after);
    let search = gap.trim_start();
    let is_closed = gap.len() < after.len() || gap.starts_with('\t');
    (search.len() < gap.len() && !search.is_empty()).then_some(Label {
        mark,
        number,
        is_closed,
        end: line.len() - search.len(),
    })
}

impl Label<'_> {
    pub(super) fn could_be_value(&self) -> bool {
        self.mark.is_empty() && !self.is_closed
    }

    /// Whether it is the line's number, and neither a set that is searched nor a value.
    pub(super) fn is_meant(&self, line: &str, dialect: Dialect, context: &Context) -> bool {
        let search = &line[self.end..];
        let is_own_mark =
            self.mark == "#" || self.mark == dialect.set_mark() && dialect != Dialect::Native;
        let has_field = || {
            let code = search
                .trim_start_matches('(')
                .trim_start_matches(|c: char| c.is_ascii_alphabetic());
            matches!(dialect, Dialect::Wos | Dialect::Proquest)
                && (code.starts_with(['=', '(']) || search.starts_with('#'))
        };
        match self.mark {
            _ if dialect.starts_with_operator(search) && !self.is_closed => false,
            "" => self.is_closed || has_field() || is_own_mark && self.number == context.next_set(),
            _ => {
                self.is_closed && self.mark == "#"
                    || is_own_mark && (self.is_closed || !context.sets.contains_key(&self.number))
            }
        }
    }
}

/// The part of `line` from `start` that is left without a prompt, a count or Ovid's list of fields.
pub(super) fn search_in(
    line: &str,
    start: usize,
    is_numbered: bool,
    dialect: Dialect,
) -> Range<usize> {
    let text = line[start..].trim_start();
    let text = text.strip_prefix("=>").or(text.strip_prefix("? ")).unwrap_or(text).trim_start();
    let start = line.len() - text.len();
    let mut text = text.trim_end();
    let is_count = |count: &str| {
        !count.is_empty() && count.trim().bytes().all(|b| b.is_ascii_digit() || b == b',')
    };
    let bracketed = text
        .strip_suffix(')')
        .and_then(|text| text.rsplit_once(" ("))
        .filter(|_| dialect == Dialect::Ovid);
    if let Some((search, count)) = text.rsplit_once('\t').or(bracketed)
        && is_numbered
        && is_count(count)
        && !search.split_whitespace().last().is_some_and(|word| dialect.starts_with_operator(word))
    {
        text = search.trim_end();
    }
    if text.ends_with(']')
        && let Some((search, _)) = text.rsplit_once("[mp=")
    {
        text = search.trim_end();
    }
    start..start + text.len()
}

/// The searches of a strategy, each with its place, in the order in which to run them.
/// Remarks start with `//` or `# `.
pub(super) fn lines(text: &str) -> Vec<(usize, Line)> {
    let is_search = |(_, line): &(usize, &str)| {
        !line.trim().is_empty()
            && !["//", "# "].iter().any(|mark| line.trim_start().starts_with(mark))
    };
    let given: Vec<_> = (1..).zip(text.lines()).filter(is_search).collect();
    let number = |line: &str| {
        let label = label(line)?;
        (label.is_closed || !Dialect::Ovid.starts_with_operator(&line[label.end..]))
            .then_some(label.number)
    };
    let numbers: Vec<_> = given.iter().filter_map(|(_, line)| number(line)).collect();
    // Vendors print the newest line first.
    let is_reversed =
        numbers.len() > 1 && numbers.last() == Some(&1) && numbers.is_sorted_by(|a, b| a > b);
    let is_numbered = is_reversed
        || numbers.starts_with(&[1, 2])
            && given.first().is_some_and(|(_, line)| number(line).is_some());
    let mut lines: Vec<(usize, Line)> = Vec::new();
    for (place, line) in given {
        match lines.last_mut().filter(|_| is_numbered && number(line).is_none()) {
            // A long line has been wrapped.
            Some((_, last)) => last.text.extend([" ", line.trim()]),
            None => lines.push((place, Line { text: line.to_owned(), dialect: None, is_numbered })),
        }
    }
    if is_reversed {
        lines.reverse();
    }
    lines
}
