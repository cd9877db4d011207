//! Keyword in context: each title once for each of its words, aligned on that word.

use std::io::{self, Write};
use std::ops::Range;

use html_escape::encode_text;
use rustc_hash::FxHashSet;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::page::{self, plain};
use super::{Entry, Report, Writer};
use crate::text::words;

/// The widths in columns of the text before the keyword, and of the keyword with the text after it.
const WIDTHS: [usize; 2] = [34, 46];

#[derive(Clone, Debug)]
pub(crate) struct KwicForm {
    pub(super) is_html: bool,
    stop_words: FxHashSet<String>,
}

impl KwicForm {
    /// `stop_list` has words separated by white space, and comments that start with `#`.
    pub(crate) fn new(is_html: bool, stop_list: Option<&str>) -> Self {
        let lines = stop_list.unwrap_or(include_str!("stop-words.txt")).lines();
        let listed =
            lines.flat_map(|line| line.split('#').next().unwrap_or_default().split_whitespace());
        Self { is_html, stop_words: listed.map(words::folded).collect() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Spaced,
    Kanji,
    Hiragana,
    Katakana,
}

fn script(word: &str) -> Script {
    match word.chars().next().unwrap_or_default() {
        '\u{3040}'..='\u{309f}' => Script::Hiragana,
        '\u{30a0}'..='\u{30ff}' => Script::Katakana,
        '々' | '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}' => Script::Kanji,
        _ => Script::Spaced,
    }
}

/// Returns the spans of a title's keywords. Japanese has no spaces, so each run of kanji or of
/// katakana counts as a word. Hiragana is skipped, because it spells the particles and endings
/// between them.
fn keywords(title: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for span in words::spans(title) {
        let word_script = script(&title[span.clone()]);
        match found.last_mut() {
            Some(last)
                if word_script != Script::Spaced
                    && last.end == span.start
                    && script(&title[last.clone()]) == word_script =>
            {
                last.end = span.end
            }
            // "Bloch's" is one word.
            Some(last) if matches!(&title[last.end..span.start], "'" | "’") => {
                last.end = span.end
            }
            _ => found.push(span),
        }
    }
    found.retain(|span| {
        script(&title[span.clone()]) != Script::Hiragana
            && title[span.clone()].contains(char::is_alphabetic)
    });
    found
}

pub(super) struct Kwic<'a> {
    out: &'a mut dyn Write,
    form: &'a KwicForm,
    /// Each title with its record's id.
    titles: Vec<(String, String)>,
    /// Each entry has the folded keyword, the index of its title, and its span in that title.
    entries: Vec<(Box<str>, usize, Range<usize>)>,
}

/// Returns as many of `signs` as fit in `width` columns, ending in an ellipsis if some were cut.
fn fitting(signs: impl Iterator<Item = char> + Clone, width: usize) -> Vec<char> {
    let within = |width: usize| {
        let mut used = 0;
        signs.clone().take_while(move |sign| {
            used += sign.width().unwrap_or(0);
            used <= width
        })
    };
    match signs.clone().nth(within(width).count()) {
        None => signs.clone().collect(),
        Some(_) => within(width - 1).chain(['…']).collect(),
    }
}

impl<'a> Kwic<'a> {
    pub(super) fn new(form: &'a KwicForm, out: &'a mut dyn Write) -> Self {
        Self { out, form, titles: Vec::new(), entries: Vec::new() }
    }
}

impl Writer for Kwic<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let title = entry.record.title.as_deref().map(plain).unwrap_or_default();
        let folded =
            keywords(&title).into_iter().map(|span| (words::folded(&title[span.clone()]), span));
        let kept = folded.filter(|(word, _)| !self.form.stop_words.contains(word));
        self.entries.extend(kept.map(|(word, span)| (word.into(), self.titles.len(), span)));
        self.titles.push((title, entry.record.id().to_owned()));
        Ok(())
    }

    fn finish(&mut self, report: &Report) -> io::Result<()> {
        let Self { out, titles, entries, .. } = self;
        let after = |(_, title, span): &(Box<str>, usize, Range<usize>)| {
            titles[*title].0[span.end..].chars().flat_map(char::to_lowercase)
        };
        entries.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| after(a).cmp(after(b))));
        if self.form.is_html {
            page::start(*out, "Keyword in context", report)?;
            writeln!(out, "<table class=\"kwic\">")?;
        }
        for (_, title, span) in entries.iter() {
            let (title, id) = &titles[*title];
            let before: String =
                fitting(title[..span.start].chars().rev(), WIDTHS[0]).into_iter().rev().collect();
            let rest: String =
                fitting(title[span.start..].chars(), WIDTHS[1]).into_iter().collect();
            if self.form.is_html {
                let (keyword, after) = rest.split_at(rest.floor_char_boundary(span.len()));
                let [before, keyword, after, id] = [&before, keyword, after, id].map(encode_text);
                writeln!(
                    out,
                    "<tr><td>{before}</td><td><b>{keyword}</b>{after}</td><td class=\"id\">{id}</td></tr>"
                )?;
            } else {
                let [left, right] = [(WIDTHS[0], &before), (WIDTHS[1], &rest)]
                    .map(|(width, text)| " ".repeat(width.saturating_sub(text.width())));
                writeln!(out, "{left}{before} {rest}{right}  {id}")?;
            }
        }
        if self.form.is_html {
            writeln!(out, "</table>\n</html>")?;
        }
        Ok(())
    }
}
