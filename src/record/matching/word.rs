//! Divides a title into the words that are compared.

use std::ops::Range;

use super::notation::Notation;
use super::{is_in, roman};
use crate::text::words;

pub(super) const SMALL_WORDS: &str = "a an of in on for to with by from at its";
pub(super) const NUMBERS: &str = "one two three four five six seven eight nine ten";
const GREEK_LETTERS: &str = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi \
    rho sigma tau upsilon phi chi psi omega";
/// Replacements that give a British and an American spelling the same form.
const SPELLINGS: [(&str, &str); 10] = [
    ("ae", "e"),
    ("oe", "e"),
    ("our", "or"),
    ("iz", "is"),
    ("yz", "ys"),
    ("ll", "l"),
    ("tre", "ter"),
    ("bre", "ber"),
    ("sulph", "sulf"),
    ("gramme", "gram"),
];

pub(super) struct Word {
    /// Folded. A decimal number is one word, and so is a sign that belongs to a symbol.
    pub(super) text: String,
    /// Whether it is written like "GaAs" or "HCN".
    pub(super) is_formula: bool,
    /// Whether it follows a mark that may begin a subtitle.
    pub(super) starts_clause: bool,
    pub(super) notation: Notation,
}

impl Word {
    pub(super) fn has_digits(&self) -> bool {
        self.text.contains(char::is_numeric)
    }

    pub(super) fn number(&self) -> Option<u64> {
        let spelled = (1..).zip(NUMBERS.split(' ')).find(|(_, name)| *name == self.text);
        self.text.parse().ok().or(roman(&self.text)).or(spelled.map(|(value, _)| value))
    }

    /// Whether one letter may change what the word stands for.
    pub(super) fn is_symbol(&self) -> bool {
        let is_short =
            self.text.len() <= 2 && (self.text == "a" || !is_in(SMALL_WORDS, &self.text));
        self.is_formula || self.has_digits() || is_short || is_in(GREEK_LETTERS, &self.text)
    }
}

/// Visits each folded word with its place, except those that some databases drop or write as a sign.
pub(super) fn for_each_word(plain: &str, mut visit: impl FnMut(&str, Range<usize>)) {
    let mut word = String::new();
    for span in words::spans(plain) {
        words::fold_into(&plain[span.clone()], &mut word);
        if !word.is_ascii() {
            // Web of Science spells out Greek letters, as in "mu m".
            word = word.chars().map(|sign| words::folded(sign.encode_utf8(&mut [0; 4]))).collect();
        }
        let is_dropped = match word.as_str() {
            "and" | "the" | "degrees" => true,
            "r" | "tm" => is_trade_mark(&plain[..span.start], &plain[span.end..]),
            _ => false,
        };
        if !is_dropped {
            visit(&word, span);
        }
    }
}

/// "Foamex(R)" is a trade mark, but "(R)-limonene" is a formula.
fn is_trade_mark(before: &str, after: &str) -> bool {
    before.strip_suffix('(').zip(after.strip_prefix(')')).is_some_and(|(before, after)| {
        before.ends_with(char::is_alphanumeric) || !before.is_empty() && !after.starts_with('-')
    })
}

pub(super) fn word_list(plain: &str) -> Vec<Word> {
    let (mut list, mut end) = (Vec::<Word>::new(), 0);
    let has_case = plain.contains(char::is_lowercase);
    for_each_word(plain, |word, span| {
        let (gap, written) = (&plain[end..span.start], &plain[span.clone()]);
        end = span.end;
        let digits = word.bytes().take_while(u8::is_ascii_digit).count();
        if let Some(number) = list.last_mut()
            && matches!(gap, "." | "," | "·")
            && number.text.ends_with(|sign: char| sign.is_ascii_digit())
            && digits > 0
        {
            let is_thousands = gap == "," && digits == 3;
            number.text.extend([if is_thousands { "" } else { "." }, word]);
            return;
        }
        // The full stop of "E. coli" ends no clause.
        let starts_clause = gap.contains([':', ';', '?', '!', '(', '[', '—'])
            || [" - ", " – ", "--", ".."].iter().any(|mark| gap.contains(mark))
            || gap.contains(". ") && list.last().is_some_and(|last| last.text.len() > 2);
        let has_inner_capital = written.chars().skip(1).any(char::is_uppercase);
        let is_formula = has_inner_capital
            && (written.contains(char::is_lowercase) || has_case && written.len() <= 4);
        push_signs(&mut list, gap);
        let notation = Notation::new(gap, written, &plain[end..], has_case);
        list.push(Word { text: word.to_owned(), is_formula, starts_clause, notation });
    });
    push_signs(&mut list, &plain[end..]);
    list
}

/// Adds the signs after the last word that make it another symbol, as in "CD4+", "K*" and "η′".
/// After an ordinary word a star marks a footnote, and a prime is a quotation mark.
fn push_signs(list: &mut Vec<Word>, gap: &str) {
    let last = list.last().map_or("", |word| word.text.as_str());
    let is_greek = GREEK_LETTERS.split(' ').any(|name| {
        last.ends_with(name) || last.strip_prefix(name).is_some_and(|it| it.len() == 1)
    });
    let is_symbol = is_greek || (1..=2).contains(&last.len());
    let attached = gap.split(' ').next().unwrap_or_default();
    let marks = attached.chars().filter_map(|sign| match sign {
        '*' | '∗' | '⁎' if is_symbol => Some("*"),
        '\'' | '′' if is_greek && attached.starts_with([sign, '^']) => Some("'"),
        _ => None,
    });
    let signs = marks.chain(gap.matches(['+', '⁺']).map(|_| "+"));
    list.extend(signs.map(|it| Word {
        text: it.to_owned(),
        is_formula: true,
        starts_clause: false,
        notation: Notation::default(),
    }));
}

/// The words without spaces, but with a full stop between two numbers.
pub(super) fn joined(words: &[Word]) -> String {
    words.iter().fold(String::new(), |text, word| {
        let is_between =
            text.ends_with(char::is_numeric) && word.text.starts_with(char::is_numeric);
        text + if is_between { "." } else { "" } + &word.text
    })
}

/// The words in a form that is the same for British and American spelling.
pub(super) fn spelling(words: &[Word]) -> String {
    SPELLINGS.iter().fold(joined(words), |text, (from, to)| text.replace(from, to))
}
