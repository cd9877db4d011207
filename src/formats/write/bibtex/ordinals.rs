//! The ordinal signs of "1º" and "Mª". Undoing markup turns them into `°` and `a`, which suits
//! the reading of "20 ºC" but not a citation.

/// Each sign, and a character that stands in for it and that no text has.
const STAND_INS: [(&str, &str); 2] = [("º", "\u{fdd0}"), ("ª", "\u{fdd1}")];

/// Converts `text` to or from TeX, and leaves its ordinal signs as they are.
pub(in crate::formats) fn keeping_ordinals(text: &str, convert: fn(&str) -> String) -> String {
    let hidden = STAND_INS.iter().fold(text.to_owned(), |text, (sign, it)| text.replace(sign, it));
    STAND_INS.iter().fold(convert(&hidden), |text, (sign, it)| text.replace(it, sign))
}
