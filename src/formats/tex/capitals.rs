//! The words of a title that must keep their capitals. BibTeX's styles put a title in lower case,
//! except for what stands in braces.

use super::{decode, decode_own};
use crate::elements;

/// Words of four letters or more that a title may leave in lower case although it capitalises the rest.
const MINOR_WORDS: &str = "about above across after against along among around based before behind \
    below between beyond during from initio inside into near novo onto over silico situ than that \
    their through toward towards under upon using versus vitro vivo with within without";

/// Splits at the spaces outside formulas.
fn words(tex: &str) -> impl Iterator<Item = &str> {
    let has_formulas = super::stretches(tex).is_some();
    let (mut in_formula, mut is_escaped) = (false, false);
    tex.split(move |sign: char| {
        in_formula ^= sign == '$' && !is_escaped && has_formulas;
        is_escaped = sign == '\\' && !is_escaped;
        sign.is_ascii_whitespace() && !in_formula
    })
}

fn bare(word: &str) -> &str {
    word.trim_matches(|sign: char| !sign.is_alphanumeric())
}

/// Says for each word whether its spelling or its place shows that its capitals matter.
fn needs_braces(words: &[&str]) -> Vec<bool> {
    let long = || words.iter().skip(1).map(|word| bare(word)).filter(|word| word.len() > 3);
    let capitalised = long().filter(|word| word.starts_with(char::is_uppercase)).count();
    // Title case would have capitalised such a word, so the capitals beside it belong to names.
    let shows_sentence_case = |word: &str| {
        word.chars().all(|sign| sign.is_lowercase() || sign == '-')
            && !MINOR_WORDS.split(' ').any(|minor| minor == word)
    };
    let is_sentence_case = 2 * capitalised < long().count() || long().any(shows_sentence_case);
    let needs = |(place, word): (usize, &&str)| {
        let starts_sentence = place == 0 || words[place - 1].ends_with(':');
        let stem = bare(word).split(|sign: char| !sign.is_alphabetic()).next().unwrap_or_default();
        let is_symbol = elements::symbol(stem).is_some()
            || stem.chars().count() == 1 && !(starts_sentence && bare(word) == "A");
        word.contains(char::is_uppercase)
            && (word.contains(|sign: char| sign == '$' || sign.is_numeric())
                || bare(word).chars().skip(1).any(char::is_uppercase)
                || is_symbol
                || is_sentence_case && !starts_sentence)
    };
    words.iter().enumerate().map(needs).collect()
}

/// Puts braces around the formulas, acronyms and names of an encoded title, and around the words
/// that are `protected`.
pub(in crate::formats) fn guard_capitals(tex: &str, protected: &[&str]) -> String {
    let plain: Vec<_> = words(tex).map(decode_own).collect();
    let plain: Vec<_> = plain.iter().map(String::as_str).collect();
    let each = words(tex).zip(&plain).zip(needs_braces(&plain)).map(|((word, plain), needs)| {
        match needs || protected.contains(&bare(plain)) {
            // To BibTeX, a group that starts with a command is one letter, whose case it changes.
            true if word.starts_with('\\') => format!("{{{{{word}}}}}"),
            true => format!("{{{word}}}"),
            false => word.to_owned(),
        }
    });
    each.collect::<Vec<_>>().join(" ")
}

/// The words that have a capital in braces in `tex`, and that [`guard_capitals`] would not protect
/// in `title` unless it were told to.
pub(in crate::formats) fn protected_words(tex: &str, title: &str) -> Vec<String> {
    let (mut depth, mut is_one_letter) = (0usize, false);
    let braced = words(tex).filter(|word| {
        let mut has_capital = false;
        for (at, sign) in word.char_indices() {
            if sign == '{' && depth == 0 {
                is_one_letter = word[at + 1..].starts_with('\\');
            }
            depth = (depth + usize::from(sign == '{')).saturating_sub(usize::from(sign == '}'));
            has_capital |= sign.is_uppercase() && depth > 0 && !is_one_letter;
        }
        has_capital
    });
    let braced: Vec<_> = braced.map(decode).collect();
    let mut braced: rustc_hash::FxHashSet<_> =
        braced.iter().flat_map(|text| text.split(' ')).map(bare).collect();
    let plain: Vec<_> = words(title).collect();
    for (word, _) in plain.iter().zip(needs_braces(&plain)).filter(|(_, needs)| *needs) {
        braced.remove(bare(word));
    }
    let found = plain.iter().map(|word| bare(word));
    let found = found.filter(|word| word.contains(char::is_uppercase) && braced.remove(word));
    found.map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::tex::typeset;

    #[test]
    fn formulas_acronyms_and_names_get_braces() {
        for (title, guarded) in [
            ("Films Of MoS$_2$ And $T_c = 4$ K", "Films Of {MoS$_2$} And {$T_c = 4$} {K}"),
            ("A Study Of Fe-based C60, (Si)", "A Study Of {Fe-based} {C60,} {(Si)}"),
            ("Noise in small Josephson junctions", "Noise in small {Josephson} junctions"),
            ("A study by Raman and Monte Carlo", "A study by {Raman} and {Monte} {Carlo}"),
            ("Thin Films with Small Grains", "Thin Films with Small Grains"),
            ("#LiDAR And Δ", r"{{\#LiDAR}} And {{\ensuremath{\Delta}}}"),
        ] {
            assert_eq!(guard_capitals(&typeset(title), &[]), guarded);
            assert_eq!(decode_own(guarded), title);
        }
    }

    #[test]
    fn only_braces_that_would_be_lost_are_noted() {
        let tex = r"{B}ayesian {Monte Carlo}, {\'E}tudes For {LiDAR} Work";
        let protected = protected_words(tex, &decode(tex));
        assert_eq!(protected, ["Bayesian", "Monte", "Carlo"]);
        let guarded = guard_capitals(&decode(tex), &["Bayesian", "Monte", "Carlo"]);
        assert_eq!(guarded, "{Bayesian} {Monte} {Carlo,} Études For {LiDAR} Work");
    }
}
