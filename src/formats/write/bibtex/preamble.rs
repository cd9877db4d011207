//! The `@preamble` that lets pdfLaTeX set whatever the entries hold, with no package.
//!
//! It defines only what the document has not, so a document that loads real Cyrillic letters or
//! the package `url` gets those.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::tex;

/// Without the package `url`, natbib's styles set a link as ordinary text, and stop at its `_`.
const LINKS: &str = r"\ifdefined\urlstyle\else
    \providecommand{\numdexurl}[1]{\texttt{#1}\endgroup}
    \providecommand{\url}{\begingroup\catcode35=12 \catcode36=12 \catcode37=12
      \catcode38=12 \catcode94=12 \catcode95=12 \catcode126=12 \numdexurl}
    \providecommand{\doi}{doi: \url}\fi";

/// Characters that LaTeX knows, but not in its default font encoding: the command that it uses for
/// each, and the nearest that this encoding has.
const OTHER_ENCODINGS: [(&str, &str, &str); 15] = [
    ("ĄąĘęĮįŲųǪǫ˛", "k", r"\c"),
    ("«", "guillemetleft", r"\ensuremath{\ll}"),
    ("»", "guillemetright", r"\ensuremath{\gg}"),
    ("‹", "guilsinglleft", r"\ensuremath{<}"),
    ("›", "guilsinglright", r"\ensuremath{>}"),
    ("‚", "quotesinglbase", ","),
    ("„", "quotedblbase", ",,"),
    ("Ð", "DH", "D"),
    ("ð", "dh", "d"),
    ("Đ", "DJ", "D"),
    ("đ", "dj", "d"),
    ("Þ", "TH", "Th"),
    ("þ", "th", "th"),
    ("Ŋ", "NG", "Ng"),
    ("ŋ", "ng", "ng"),
];

/// Signs, and Greek letters that TeX has no command for because they look like Latin ones.
const LOOKALIKES: &str = r"−=\ensuremath{-} ′=\ensuremath{'} ″=\ensuremath{''} √=\ensuremath{\surd}
    ≲=\ensuremath{\mathrel{\mathop<\limits_\sim}} ≳=\ensuremath{\mathrel{\mathop>\limits_\sim}}
    ⋅=\ensuremath{\cdot} ∗=\ensuremath{*} ℓ=\ensuremath{\ell} ς=\ensuremath{\varsigma} ═== ─=-
    ʹ=' ʼ=' Α=A Β=B Ε=E Ζ=Z Η=H Ι=I Κ=K Μ=M Ν=N Ο=O Ρ=P Τ=T Χ=X ο=o";
/// Spaces with no width, and marks for the direction of writing.
const INVISIBLE: RangeInclusive<char> = '\u{200b}'..='\u{200f}';
const CYRILLIC: &str = "а=a б=b в=v г=g д=d е=e ё=e ж=zh з=z и=i й=i к=k л=l м=m н=n о=o п=p р=r \
    с=s т=t у=u ф=f х=kh ц=ts ч=ch ш=sh щ=shch ъ='' ы=y ь=' э=e ю=yu я=ya є=ye і=i ї=yi ґ=g ђ=dj \
    ј=j љ=lj њ=nj ћ=c џ=dz";

#[derive(Default)]
pub(super) struct Preamble {
    characters: BTreeSet<char>,
    has_links: bool,
}

impl Preamble {
    /// Notes what a field that styles print will need.
    pub(super) fn provide_for(&mut self, name: &str, value: &str) {
        // biber joins a letter and its accent into one character.
        self.characters
            .extend(value.chars().chain(value.nfc()).filter(|&sign| !tex::is_printable(sign)));
        self.has_links |= value.contains("\\url")
            || ["url", "doi"].contains(&name)
                && value.contains(['#', '$', '%', '&', '^', '_', '~']);
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = Vec::from_iter(self.has_links.then(|| LINKS.to_owned()));
        for &sign in &self.characters {
            let line = match OTHER_ENCODINGS.iter().find(|(signs, ..)| signs.contains(sign)) {
                Some((_, name, nearest)) => {
                    format!(r"\ProvideTextCommandDefault{{\{name}}}{{{nearest}}}")
                }
                // LaTeX keeps the meaning of a character in a macro of this name.
                None => format!(
                    r"\expandafter\providecommand\csname u8:\detokenize{{{sign}}}\endcsname{{{}}}",
                    substitute(sign).unwrap_or_else(|| format!("{{[U+{:04X}]}}", u32::from(sign)))
                ),
            };
            if lines.last() != Some(&line) {
                lines.push(line);
            }
        }
        if lines.is_empty() {
            return Ok(());
        }
        writeln!(out, "@preamble{{{{\n  {}\n}}}}", lines.join("\n  "))
    }
}

fn look_up(table: &'static str, sign: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|pair| pair.strip_prefix(sign)?.strip_prefix('='))
}

/// What can be printed for `sign`: a sign like it, its Latin spelling, or itself without accents.
fn substitute(sign: char) -> Option<String> {
    let one = |sign: char| match look_up(CYRILLIC, sign.to_lowercase().next()?) {
        Some(latin) if sign.is_uppercase() => Some(latin[..1].to_uppercase() + &latin[1..]),
        Some(latin) => Some(latin.to_owned()),
        None if is_combining_mark(sign) || INVISIBLE.contains(&sign) => Some(String::new()),
        None => look_up(LOOKALIKES, sign).map(str::to_owned).or_else(|| {
            Some(tex::typeset_plain(&sign.to_string()))
                .filter(|it| it.chars().all(tex::is_printable))
        }),
    };
    one(sign).or_else(|| std::iter::once(sign).nfkd().map(one).collect())
}
