//! MARC-8's character sets, as the Library of Congress's code tables give them.

/// A character set, as runs of consecutive characters. Each run has its first code, with the top
/// bit clear.
pub(super) type Set = &'static [(u8, &'static str)];

/// Returns the set that an escape sequence selects by its last byte. ASCII is represented by the
/// empty set.
pub(super) fn named(name: u8) -> Option<Set> {
    Some(match name {
        b'B' | b's' => &[],
        b'E' => EXTENDED_LATIN,
        b'N' => CYRILLIC,
        b'Q' => EXTENDED_CYRILLIC,
        b'S' => GREEK,
        b'2' => HEBREW,
        b'3' => ARABIC,
        b'4' => EXTENDED_ARABIC,
        b'b' => SUBSCRIPTS,
        b'p' => SUPERSCRIPTS,
        b'g' => GREEK_SYMBOLS,
        _ => return None,
    })
}

pub(super) const EXTENDED_LATIN: Set = &[
    (0x21, "ŁØĐÞÆŒʹ·♭®±ƠƯʼ"),
    (0x30, "ʻłøđþæœʺı£ð"),
    (0x3c, "ơư"),
    (0x40, "°ℓ℗©♯¿¡ß€"),
    (0x60, "\u{309}\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30c}\u{30a}"),
    (0x6b, "\u{fe20}\u{fe21}\u{315}\u{30b}\u{310}\u{327}\u{328}\u{323}\u{324}\u{325}\u{333}"),
    (0x76, "\u{332}\u{326}\u{31c}\u{32e}\u{fe22}\u{fe23}"),
    (0x7e, "\u{313}"),
];
const CYRILLIC: Set = &[(0x40, "юабцдефгхийклмнопярстужвьызшэщчъЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧ")];
const EXTENDED_CYRILLIC: Set =
    &[(0x40, "ґђѓєёѕіїјљњћќўџ"), (0x50, "ѣѳѵѫ"), (0x60, "ҐЂЃЄЁЅІЇЈЉЊЋЌЎЏЪѢѲѴѪ")];
const GREEK: Set = &[
    (0x21, "\u{300}\u{301}\u{308}\u{342}\u{313}\u{314}\u{345}"),
    (0x30, "«»“”\u{374}͵"),
    (0x3b, "\u{387}"),
    (0x3f, "\u{37e}"),
    (0x41, "ΑΒ"),
    (0x44, "ΓΔΕϚϜΖΗΘΙΚΛΜΝΞΟΠϞΡΣ"),
    (0x58, "ΤΥΦΧΨΩϠ"),
    (0x61, "αβϐγδεϛϝζηθικλμνξοπϟρσςτυφχψωϡ"),
];
const HEBREW: Set = &[
    (0x22, "\u{5f4}"),
    (0x27, "\u{5f3}"),
    (0x2d, "\u{5be}"),
    (0x40, "\u{5b7}\u{5b8}\u{5b6}\u{5b5}\u{5b4}\u{5b9}\u{5bb}\u{5b0}\u{5b2}\u{5b3}\u{5b1}"),
    (0x4b, "\u{5bc}\u{5bf}\u{5c1}\u{fb1e}"),
    (0x60, "\u{5d0}\u{5d1}\u{5d2}\u{5d3}\u{5d4}\u{5d5}\u{5d6}\u{5d7}\u{5d8}\u{5d9}\u{5da}"),
    (0x6b, "\u{5db}\u{5dc}\u{5dd}\u{5de}\u{5df}\u{5e0}\u{5e1}\u{5e2}\u{5e3}\u{5e4}\u{5e5}"),
    (0x76, "\u{5e6}\u{5e7}\u{5e8}\u{5e9}\u{5ea}\u{5f0}\u{5f1}\u{5f2}"),
];
const ARABIC: Set = &[
    (0x25, "٪"),
    (0x2a, "\u{66d}"),
    (0x2c, "،"),
    (0x30, "\u{660}\u{661}\u{662}\u{663}\u{664}\u{665}\u{666}\u{667}\u{668}\u{669}"),
    (0x3b, "\u{61b}"),
    (0x3f, "\u{61f}"),
    (0x41, "\u{621}\u{622}\u{623}\u{624}\u{625}\u{626}\u{627}\u{628}\u{629}\u{62a}\u{62b}"),
    (0x4c, "\u{62c}\u{62d}\u{62e}\u{62f}\u{630}\u{631}\u{632}\u{633}\u{634}\u{635}\u{636}"),
    (0x57, "\u{637}\u{638}\u{639}\u{63a}"),
    (0x60, "\u{640}\u{641}\u{642}\u{643}\u{644}\u{645}\u{646}\u{647}\u{648}\u{649}\u{64a}"),
    (0x6b, "\u{64b}\u{64c}\u{64d}\u{64e}\u{64f}\u{650}\u{651}\u{652}\u{671}\u{670}"),
    (0x78, "\u{66c}”“"),
];
const EXTENDED_ARABIC: Set = &[
    (0x21, "\u{6fd}\u{672}\u{673}\u{679}\u{67a}\u{67b}\u{67c}\u{67d}\u{67e}\u{67f}\u{680}"),
    (0x2c, "\u{681}\u{682}\u{683}\u{684}\u{685}\u{686}\u{6bf}\u{687}\u{688}\u{689}\u{68a}"),
    (0x37, "\u{68b}\u{68c}\u{68d}\u{68e}\u{68f}\u{690}\u{691}\u{692}\u{693}\u{694}\u{695}"),
    (0x42, "\u{696}\u{697}\u{698}\u{699}\u{69a}\u{69b}\u{69c}\u{6fa}\u{69d}\u{69e}\u{6fb}"),
    (0x4d, "\u{69f}\u{6a0}\u{6fc}\u{6a1}\u{6a2}\u{6a3}\u{6a4}\u{6a5}\u{6a6}\u{6a7}\u{6a8}"),
    (0x58, "\u{6a9}\u{6aa}\u{6ab}\u{6ac}\u{6ad}\u{6ae}\u{6af}\u{6b0}\u{6b1}\u{6b2}\u{6b3}"),
    (0x63, "\u{6b4}\u{6b5}\u{6b6}\u{6b7}\u{6b8}\u{6ba}\u{6bb}\u{6bc}\u{6bd}\u{6b9}\u{6be}"),
    (0x6e, "\u{6c0}\u{6c4}\u{6c5}\u{6c6}\u{6ca}\u{6cb}\u{6cd}\u{6ce}\u{6d0}\u{6d2}\u{6d3}"),
    (0x7d, "\u{306}\u{30c}"),
];
const SUBSCRIPTS: Set = &[(0x28, "₍₎"), (0x2b, "₊"), (0x2d, "₋"), (0x30, "₀₁₂₃₄₅₆₇₈₉")];
const SUPERSCRIPTS: Set = &[(0x28, "⁽⁾"), (0x2b, "⁺"), (0x2d, "⁻"), (0x30, "⁰¹²³⁴⁵⁶⁷⁸⁹")];
const GREEK_SYMBOLS: Set = &[(0x61, "αβγ")];
