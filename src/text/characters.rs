//! Normalises look-alike characters, and converts superscript and subscript digits.

use unicode_normalization::UnicodeNormalization;

const SCRIPT_SIGNS: [char; 12] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '+', '-'];
const SUPERSCRIPTS: [char; 12] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁺', '⁻'];
const SUBSCRIPTS: [char; 12] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉', '₊', '₋'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Script {
    Raised,
    Lowered,
}

fn translate(sign: char, from: &[char; 12], to: &[char; 12]) -> Option<char> {
    from.iter().position(|&c| c == sign).map(|index| to[index])
}

pub(crate) fn from_superscript(sign: char) -> Option<char> {
    (!sign.is_ascii()).then(|| translate(sign, &SUPERSCRIPTS, &SCRIPT_SIGNS))?
}

pub(crate) fn from_subscript(sign: char) -> Option<char> {
    (!sign.is_ascii()).then(|| translate(sign, &SUBSCRIPTS, &SCRIPT_SIGNS))?
}

/// Whether `sign` is a hyphen, an en dash or a minus sign, which authors use interchangeably.
pub(crate) fn is_dash(sign: char) -> bool {
    matches!(sign, '-' | '–' | '−')
}

impl Script {
    /// Writes `content` in superscript or subscript characters if Unicode has all of them, and
    /// otherwise after `^` or `_`.
    pub(super) fn render(self, content: &str) -> String {
        let content = content.trim();
        let (mark, forms) = match self {
            Self::Raised => ('^', &SUPERSCRIPTS),
            Self::Lowered => ('_', &SUBSCRIPTS),
        };
        let signs = content.chars().filter(|&c| c != ' ');
        let digits: Option<String> = signs
            .map(|c| translate(if is_dash(c) { '-' } else { c }, &SCRIPT_SIGNS, forms))
            .collect();
        match (digits, content) {
            (Some(digits), _) => digits,
            (_, "∘" | "°" | "o" | "○" | "◦") if self == Self::Raised => "°".to_owned(),
            (_, "⊙" | "⊕" | "′" | "′′" | "″" | "*" | "∗" | "⋆" | "†" | "±" | "®" | "™") => {
                content.to_owned()
            }
            _ if content.chars().all(char::is_alphanumeric) => format!("{mark}{content}"),
            _ => format!("{mark}({content})"),
        }
    }
}

/// Decodes a character of the Symbol font, which word processors paste as a private code: U+F000
/// plus its place in the font. Digits are left, because other fonts have pictures at their places.
fn from_symbol_font(sign: char) -> Option<char> {
    const CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
    const SMALL: &str = "αβχδεφγηιφκλμνοπθρστυϖωξψζ";
    Some(match u8::try_from(u32::from(sign) - 0xf000).ok()? {
        place @ b'A'..=b'Z' => CAPITALS.chars().nth(usize::from(place - b'A'))?,
        place @ b'a'..=b'z' => SMALL.chars().nth(usize::from(place - b'a'))?,
        place @ (b' ' | b'%' | b'+' | b'<' | b'=' | b'>') => place.into(),
        b'-' => '−',
        b'~' => '∼',
        0xa3 => '≤',
        0xb0 => '°',
        0xb1 => '±',
        0xb3 => '≥',
        0xb4 => '×',
        0xbb => '≈',
        0x95 | 0xb7 | 0xd7 => '·',
        _ => return None,
    })
}

/// Returns the plainer form of a character, or `None` if the character should be kept.
pub(super) fn plainer(sign: char) -> Option<String> {
    let plain = match sign {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => "",
        '\u{2060}'..='\u{2069}' | '\u{feff}' => "",
        '‐' | '‑' => "-",
        '‒' | '─' => "–",
        'º' | '˚' | '◦' => "°",
        '∙' | '⋅' => "·",
        '✕' | '⨯' => "×",
        '∕' | '⁄' => "/",
        '☉' | '⨀' => "⊙",
        '∆' => "Δ",
        '⩽' | '≦' => "≤",
        '⩾' | '≧' => "≥",
        '〜' | '˜' => "∼",
        // NFKC would turn 10³ into 103 and 1½ into 11⁄2.
        '²' | '³' | '¹' | '⁰'..='₎' | '¼'..='¾' | '⅐'..='⅞' | '™' | '″' | '´' | '…' =>
        {
            return None;
        }
        '\u{f020}'..='\u{f0ff}' => return from_symbol_font(sign).map(String::from),
        '㎡' => "m²",
        '㎠' => "cm²",
        '㎟' => "mm²",
        _ => {
            let mut form = std::iter::once(sign).nfkc();
            return (form.next() != Some(sign)).then(|| std::iter::once(sign).nfkc().collect());
        }
    };
    Some(plain.to_owned())
}
