//! Separates a title from what databases and publishers add to it.

use super::labels::Labels;
use super::{folded_words, is_in};
use crate::record::listed_language;

/// What publishers put before the title of a paper that they have taken back.
const PREFIXES: [&str; 5] =
    ["retracted article", "retracted chapter", "retracted", "withdrawn", "temporary removal"];
/// What stands before the title that an erratum corrects.
const ERRATUM_PREFIXES: [&str; 8] = [
    "erratum",
    "erratum to",
    "corrigendum",
    "corrigendum to",
    "correction",
    "correction to",
    "author correction",
    "publisher correction",
];
/// Notes in square brackets that say what kind of paper it is.
const KINDS: &str = "review letter editorial comment abstract news corrected";
/// How the notes begin that refer to other items. "Erratum" alone marks the erratum itself.
const REFERENCES: [&str; 10] = [
    "multiple letters",
    "erratum appears",
    "erratum in",
    "published erratum",
    "published correction",
    "retraction in",
    "retracted",
    "withdrawn",
    "see comment",
    "comment in",
];
const FOOTNOTE_MARKS: [char; 7] = ['*', '⁎', '∗', '☆', '★', '†', '‡'];
const PHRASE_LENGTH: usize = 3;
const MAX_NOTES: usize = 8;

#[derive(Default)]
pub(super) struct Parts<'a> {
    pub(super) main: &'a str,
    /// A footnote, or text in square brackets at the end that is no known note. It is often the
    /// title in another language, but may be a formula.
    pub(super) aside: String,
    /// Whether the aside is a translation or a footnote, and no formula.
    pub(super) has_phrase_aside: bool,
    /// The language that a note names.
    pub(super) language: Option<&'static str>,
    /// Whether the whole title is in square brackets, as MEDLINE writes a translation.
    pub(super) is_bracketed: bool,
    /// Whether `main` is the title of another paper, which this one corrects.
    pub(super) is_erratum: bool,
    /// What notes such as "[Letter]" call the paper.
    pub(super) labels: Labels,
}

/// Divides a title that has no markup.
pub(super) fn parts(title: &str) -> Parts<'_> {
    let corrected = after_prefix(title, &ERRATUM_PREFIXES);
    let main = corrected.or_else(|| after_prefix(title, &PREFIXES)).unwrap_or(title);
    let main = without_unclosed_note(main);
    let mut parts = Parts { main, is_erratum: corrected.is_some(), ..Parts::default() };
    for _ in 0..MAX_NOTES {
        let Some((before, note, is_square)) = last_group(parts.main) else { break };
        if !before.contains(char::is_alphanumeric) {
            parts.is_bracketed = is_square;
            break;
        }
        let words: Vec<_> = folded_words(note).take(MAX_NOTES).collect();
        let language = language(&words, is_square);
        parts.language = parts.language.or(language);
        let is_note = language.is_some() || is_known(&words, is_square);
        if is_note && let [kind] = &words[..] {
            parts.labels = parts.labels.with(kind);
        }
        if !is_note && !is_square && cites_paper(note) {
            parts.is_erratum = true;
        } else if !is_note {
            // In "cucurbit[7]" the brackets are part of a word.
            if !is_square || before.ends_with(char::is_alphanumeric) {
                break;
            }
            // Scopus puts a semicolon before the title in its original language.
            parts.has_phrase_aside |= before.ends_with("; ");
            parts.aside = format!("{note} {}", parts.aside);
        }
        parts.main = before;
    }
    if let Some((main, footnote)) = split_at_footnote(parts.main) {
        (parts.main, parts.aside) = (main, format!("{footnote} {}", parts.aside));
    }
    parts.has_phrase_aside |= parts.aside.split_whitespace().count() >= PHRASE_LENGTH;
    parts
}

fn after_prefix<'a>(title: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    let start = title.trim_start_matches(['[', '(']);
    let after = |prefix: &&str| {
        let (found, rest) = start.split_at_checked(prefix.len())?;
        let is_prefix = found.eq_ignore_ascii_case(prefix)
            && (rest.starts_with([':', ']', ')', '.', '—']) || rest.starts_with(" - "));
        (is_prefix && rest.contains(char::is_alphanumeric)).then_some(rest)
    };
    prefixes.iter().find_map(after)
}

/// Reference managers cut long titles short, sometimes in the middle of a note.
fn without_unclosed_note(title: &str) -> &str {
    let unclosed = title.rsplit_once('[').filter(|(before, note)| {
        let words = || Vec::from_iter(folded_words(note).take(MAX_NOTES));
        !note.contains(']')
            && before.contains(char::is_alphanumeric)
            && (before.ends_with("].") || is_known(&words(), true))
    });
    unclosed.map_or(title, |(before, _)| before)
}

/// Whether the note cites the paper that an erratum corrects. Web of Science writes "vol 3, pg 45,
/// 2020", and Embase "Journal (2020) 3 (45-49)".
fn cites_paper(note: &str) -> bool {
    let is_year = |text: &str| text.len() == 4 && text.parse::<u16>().is_ok_and(|year| year > 1800);
    let is_dated = note.split_once(" (").and_then(|(_, rest)| rest.split_once(") ")).is_some_and(
        |(year, rest)| is_year(year) && rest.starts_with(|sign: char| sign.is_ascii_digit()),
    );
    let lower = note.to_ascii_lowercase();
    is_dated || lower.starts_with("vol ") && lower.contains(", pg ")
}

/// If the text ends in brackets: what stands before them, what is in them, and whether they are
/// square.
fn last_group(text: &str) -> Option<(&str, &str, bool)> {
    let text = text.trim_end_matches([' ', '.', ';']);
    let (inside, open, close) = match text.strip_suffix(']') {
        Some(inside) => (inside, '[', ']'),
        None => (text.strip_suffix(')')?, '(', ')'),
    };
    let mut depth = 1;
    let (start, _) = inside.char_indices().rev().find(|&(_, sign)| {
        depth += i32::from(sign == close) - i32::from(sign == open);
        depth == 0
    })?;
    Some((&inside[..start], &inside[start + 1..], open == '['))
}

/// Reads "[German]", "[Article in German]" or "(in German)".
fn language(words: &[String], is_square: bool) -> Option<&'static str> {
    let mut names = words.iter().filter(|word| !is_in("in article text and language", word));
    // The codes of languages are not taken, since "[Ar]" and "[He]" mean something else.
    let listed = |word: &String| listed_language(word).filter(|name| name == word);
    let first = listed(names.next()?)?;
    let is_note = is_square || words.iter().any(|word| word == "in");
    (is_note && names.all(|word| listed(word).is_some())).then_some(first)
}

fn is_known(words: &[String], is_square: bool) -> bool {
    let text = words.join(" ");
    let is_kind = is_in(KINDS, &text) || matches!(words, [_, refs] if refs == "refs");
    is_square && is_kind || REFERENCES.iter().any(|start| text.starts_with(start))
}

/// The mark must follow an ordinary word, since "D* Mesons" and "HLA-B*57" have no footnote.
fn split_at_footnote(title: &str) -> Option<(&str, &str)> {
    const MIN_LETTERS: usize = 3;
    let (main, rest) = title.split_at(title.find(FOOTNOTE_MARKS)?);
    let footnote = rest.trim_start_matches(|sign| sign == ' ' || FOOTNOTE_MARKS.contains(&sign));
    let word = main.trim_end_matches([' ', '.', '?', ')']).chars().rev();
    let follows_word = word.take_while(|sign| sign.is_lowercase()).count() >= MIN_LETTERS;
    (follows_word && footnote.starts_with(char::is_uppercase)).then_some((main, footnote))
}
