//! Aligns the words of two titles, and says how much their differences matter.

use super::is_in;
use super::word::{NUMBERS, SMALL_WORDS, Word, joined, spelling};

/// Longer titles are not aligned, since the time for that grows with the square of their length.
const MAX_WORDS: usize = 128;
/// More words than this make a title that of a related study, not a corrected one.
const MAX_ADDED_WORDS: usize = 2;
const NEGATIONS: &str = "no non not without anti";
const PARTS: &str = "part pt paper chapter volume teil partie parte";
/// The words that mark a paper about another paper, by kind.
const NOTICES: [&str; 5] = [
    "erratum errata corrigendum corrigenda correction corrections vol",
    "retraction withdrawal concern",
    "reply replies response responds respond rejoinder closure",
    "comment comments commentary discussion re",
    "addendum supplement supplementary",
];

/// How two titles are related, from the closest to the furthest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kinship {
    /// They differ at most in case, punctuation, notes, and British or American spelling.
    Equal,
    /// One lacks the other's subtitle.
    Subtitled,
    /// One lacks a letter, a small word or a label before the title, or has two letters swapped.
    Retouched,
    /// A letter or a small word is replaced. That may be a slip, or "nitrite" for "nitrate".
    Altered,
    /// One has a word or two more, or goes on where the other ends.
    Reworded,
    /// Most words are shared, but some are replaced, or only one has a number or a negation.
    Akin,
    Unrelated,
    /// They differ in a number or a formula, or one is a notice about the other.
    Distinct,
}

/// A stretch in which two titles differ. `fewer` may be empty.
struct Difference<'a> {
    fewer: &'a [Word],
    more: &'a [Word],
    is_at_start: bool,
    is_at_end: bool,
    /// Whether a clause starts after `more`.
    ends_clause: bool,
}

pub(super) fn kinship(a: &[Word], b: &[Word]) -> Kinship {
    if let Some(kinship) = by_letters(a, b) {
        return kinship;
    }
    if is_cut_in_word(a, b) || is_cut_in_word(b, a) {
        return Kinship::Reworded;
    }
    if a.len().max(b.len()) > MAX_WORDS {
        return Kinship::Unrelated;
    }
    // Several alignments may be equally good. A fixed order makes the choice the same both ways.
    let is_ordered = a.iter().map(|word| &word.text).le(b.iter().map(|word| &word.text));
    let (differences, shared) = if is_ordered { align(a, b) } else { align(b, a) };
    let (mut furthest, mut changed) = (Kinship::Equal, 0);
    for difference in &differences {
        let kinship = difference.kinship();
        // A subtitle may be of any length, and after a long title it may have lost its punctuation.
        let is_continuation = difference.is_at_end
            && difference.fewer.is_empty()
            && (difference.more[0].starts_clause || shared >= 5);
        if kinship >= Kinship::Reworded && !is_continuation {
            changed += difference.more.len();
        }
        furthest = furthest.max(kinship);
    }
    match furthest {
        Kinship::Equal => furthest,
        _ if shared == 0 => Kinship::Unrelated,
        Kinship::Distinct if 2 * shared < a.len().min(b.len()) => Kinship::Unrelated,
        Kinship::Reworded | Kinship::Akin if 2 * changed > shared => Kinship::Unrelated,
        Kinship::Reworded if changed > MAX_ADDED_WORDS => Kinship::Akin,
        _ => furthest,
    }
}

/// Compares words that have the same letters and digits, however they are divided.
fn by_letters(a: &[Word], b: &[Word]) -> Option<Kinship> {
    let [ours, theirs] = [a, b].map(joined);
    let has_decimals = a.iter().chain(b).any(|word| word.text.contains('.'));
    match ours == theirs {
        true => Some(Kinship::Equal),
        false if ours.replace('.', "") != theirs.replace('.', "") => None,
        false if has_decimals => Some(Kinship::Distinct),
        // "10²" may have been flattened to "102".
        false => Some(Kinship::Retouched),
    }
}

/// Whether `short` ends inside a word of `long`: it was cut off, or `long` has a subtitle with no
/// space before it.
fn is_cut_in_word(short: &[Word], long: &[Word]) -> bool {
    const MIN_WORDS: usize = 10;
    let Some((last, start)) = short.split_last() else { return false };
    (MIN_WORDS..long.len()).contains(&short.len())
        && start.iter().zip(long).all(|(a, b)| a.text == b.text)
        && long[start.len()].text.strip_prefix(&last.text).is_some_and(|rest| !rest.is_empty())
        && !long[start.len()].is_symbol()
        && long[start.len()].number().is_none()
}

/// Returns what lies outside a longest common subsequence, and the length of that.
fn align<'a>(a: &'a [Word], b: &'a [Word]) -> (Vec<Difference<'a>>, usize) {
    // `common[i][j]` is the length for `a[i..]` and `b[j..]`.
    let mut common = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in (0..a.len()).rev() {
        for j in (0..b.len()).rev() {
            common[i][j] = match a[i].text == b[j].text {
                true => common[i + 1][j + 1] + 1,
                false => common[i + 1][j].max(common[i][j + 1]),
            };
        }
    }
    let (mut differences, mut start, mut i, mut j) = (Vec::new(), (0, 0), 0, 0);
    while i <= a.len() {
        let is_at_end = i == a.len() && j == b.len();
        if is_at_end || i < a.len() && j < b.len() && a[i].text == b[j].text {
            let mut sides = [(&a[start.0..i], a.get(i)), (&b[start.1..j], b.get(j))];
            sides.sort_by_key(|(words, _)| words.len());
            let [(fewer, _), (more, next)] = sides;
            let ends_clause = next.is_some_and(|word| word.starts_clause);
            if !more.is_empty() {
                let is_at_start = start == (0, 0);
                differences.push(Difference { fewer, more, is_at_start, is_at_end, ends_clause });
            }
            (i, j) = (i + 1, j + 1);
            start = (i, j);
        } else if j == b.len() || i < a.len() && common[i + 1][j] >= common[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    (differences, common[0][0])
}

impl Difference<'_> {
    fn kinship(&self) -> Kinship {
        let sides = [self.fewer, self.more];
        let [ours, theirs] = sides.map(spelling);
        let is_symbolic = sides.map(|side| side.iter().any(Word::is_symbol));
        let notices = sides.map(|side| self.notice(side));
        if let Some(kinship) = by_letters(self.fewer, self.more) {
            kinship
        } else if ours == theirs && is_symbolic == [false; 2] {
            Kinship::Equal
        } else if notices[0] != notices[1] && !is_slip(&ours, &theirs) {
            Kinship::Distinct
        } else if self.fewer.is_empty() {
            self.kinship_of_addition()
        } else if notices[0].is_some() && self.is_at_start
            || matches!(sides, [[a], [b]] if a.number().is_some() && a.number() == b.number())
        {
            Kinship::Retouched
        } else if sides.iter().copied().flatten().all(|word| is_in(SMALL_WORDS, &word.text)) {
            Kinship::Altered
        } else if is_slip(&ours, &theirs) && is_symbolic == [false; 2] {
            let is_replaced = strsim::hamming(&ours, &theirs) == Ok(1);
            if is_replaced { Kinship::Altered } else { Kinship::Retouched }
        } else if sides
            .iter()
            .all(|side| side.iter().any(|it| it.is_symbol() || it.number().is_some()))
        {
            Kinship::Distinct
        } else {
            Kinship::Akin
        }
    }

    fn kinship_of_addition(&self) -> Kinship {
        let added = self.more;
        let has = |list| added.iter().any(|word| is_in(list, &word.text));
        let has_digits = added.iter().any(Word::has_digits);
        // "Part B", or a number that stands by itself as in "Foams. II. Creep".
        let is_numbered = added[0].number().is_some()
            && self.is_at_end
            && added.get(1).is_none_or(|next| next.starts_clause || !added[0].has_digits())
            && !is_in(NUMBERS, &added[0].text);
        let is_part = |pair: &[Word]| {
            is_in(PARTS, &pair[0].text) && (pair[1].number().is_some() || pair[1].text.len() == 1)
        };
        if is_numbered || added.windows(2).any(is_part) {
            Kinship::Akin
        } else if self.is_at_end && added[0].starts_clause {
            // "Foams: results at 2 years" often follows "Foams" as a paper of its own.
            if has_digits { Kinship::Reworded } else { Kinship::Subtitled }
        } else if !self.is_at_start
            && !added[0].starts_clause
            && matches!(added, [word] if word.notation.is_capital_a())
        {
            Kinship::Altered
        } else if self.is_at_start && (self.ends_clause || has_digits && added.len() <= 2)
            || added.iter().all(|word| is_in(SMALL_WORDS, &word.text))
        {
            Kinship::Retouched
        } else if has_digits || has(NEGATIONS) {
            Kinship::Akin
        } else {
            Kinship::Reworded
        }
    }

    /// The kind of notice that these words announce, if any.
    fn notice(&self, side: &[Word]) -> Option<usize> {
        let telling = side.iter().enumerate().filter(|&(place, word)| {
            self.is_at_start || place < 3 || word.starts_clause || place + 1 == side.len()
        });
        telling.filter_map(|(_, word)| NOTICES.iter().position(|it| is_in(it, &word.text))).next()
    }
}

/// Whether two long words differ in one letter. It must not be among the first two, as it is in
/// "ethane" and "methane", or "absorption" and "adsorption".
fn is_slip(a: &str, b: &str) -> bool {
    a.len().min(b.len()) >= 5
        && a.len().max(b.len()) <= 40
        && a.chars().take(2).eq(b.chars().take(2))
        && strsim::osa_distance(a, b) <= 1
}
