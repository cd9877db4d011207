//! Names that start with a word in capitals. That word is the family name in "WANG Xiaoming" and
//! "LI Na", but initials in "DK Griffin" and "JA Smith".

use std::sync::LazyLock;

use regex::Regex;

use super::name::{Name, is_initials};

/// Common family names that are short enough to pass for initials.
const SHORT_FAMILY_NAMES: &str = "AI AN BI DU FU GE GU HA HE HO HU JI JO KE KO LE LI LO LU MA MO \
    MU NG NI OH OU PU QI QU SU TU VO VU WU XI XU YE YI YU ABE AHN ALI BAE BAI BAO CAI CAO CHA CHI \
    CHO CHU CUI DAI DOU FAN GAN GAO GUO HAN HAO HOU HSU HUA HUO ITO JIA JIN KIM KOH KUO LAI LAM \
    LAN LAU LEE LEI LIM LIN LIU LUO MAO MEI NIE NIU ONG ONO PAN QIN QIU RAO REN RYU SEO SHA SHI \
    SHU SUN TAN TAO WAN WEI WEN XIA XIE XIN XUE YAN YAO YIN YOO YUE YUN ZHU ZOU ZUO";

/// One or two syllables as Chinese and Korean given names have them.
static SYLLABLES: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)^(?:(?:[zcs]h|[b-df-hj-np-tw-z])?y?[aeiouü]{1,3}(?:ng|n)?[-' ]?){1,2}$")
        .expect("the pattern is valid")
});

/// What the capitals at the start of a name are.
#[derive(Debug, PartialEq)]
pub(super) enum Lead<'a> {
    Family(Name<'a>),
    Initials,
    /// They could be either, as in "MA Smith".
    Unclear,
}

fn is_vowel(letter: char) -> bool {
    "AEIOUY".contains(letter) || !letter.is_ascii()
}

pub(super) fn has_vowel(word: &str) -> bool {
    word.contains(is_vowel)
}

fn is_short_family_name(word: &str) -> bool {
    !word.contains(char::is_lowercase) && SHORT_FAMILY_NAMES.split(' ').any(|known| known == word)
}

/// Whether `given` is a name and no initials, although it is in capitals like `family`: "LI, NA".
pub(super) fn is_short_given_name(family: &str, given: &str) -> bool {
    is_short_family_name(family)
        && !given.starts_with(['A', 'E', 'I', 'O', 'U'])
        && SYLLABLES.is_match(given)
}

/// Returns `None` unless `written` has no comma and starts with a word of several capitals.
pub(super) fn lead(written: &str) -> Option<Lead<'_>> {
    let is_capitals = |word: &&str| {
        word.chars().filter(|sign| sign.is_uppercase()).count() > 1
            && word.trim_end().chars().all(|sign| sign.is_uppercase() || "-'’".contains(sign))
    };
    let (first, rest) = written.split_once(' ').filter(|_| !written.contains(','))?;
    if is_short_family_name(first) && is_initials(rest) {
        return Some(Lead::Family(Name { family: first, given: rest, suffix: "" }));
    }
    let length = written.split_inclusive(' ').take_while(is_capitals).map(str::len).sum();
    let (family, given) = (written[..length].trim_end(), &written[length..]);
    if family.is_empty() || !given.contains(char::is_lowercase) {
        return None;
    }
    let letters: Vec<_> = family.chars().filter(|sign| sign.is_alphabetic()).collect();
    let consonants = letters.split(|letter| is_vowel(*letter)).map(<[_]>::len).max().unwrap_or(0);
    let as_family = Lead::Family(Name { family, given, suffix: "" });
    Some(match letters.len() {
        // A particle belongs to a family name that follows it: "JAM van Osei".
        _ if given.starts_with(char::is_lowercase) => Lead::Initials,
        2 if is_short_family_name(family) && !SYLLABLES.is_match(given) => Lead::Unclear,
        _ if is_short_family_name(family) => as_family,
        _ if !has_vowel(family) => Lead::Initials,
        2 => Lead::Initials,
        3 if consonants > 1 => Lead::Initials,
        3 => Lead::Unclear,
        4 if consonants > 2 => Lead::Unclear,
        _ => as_family,
    })
}

/// Whether neither `written` nor the `list` that it is in shows which word is the family name.
pub(super) fn is_unclear(written: &str, list: &[&str]) -> bool {
    lead(written) == Some(Lead::Unclear)
        && !list.iter().any(|other| lead(other) == Some(Lead::Initials))
}
