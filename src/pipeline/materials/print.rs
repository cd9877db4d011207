//! Formats a code as symbols, as words, as HTML, in English, or as a tree.

use std::fmt;

use html_escape::encode_text;

use super::code::Code;
use super::substance::{Substance, is_prefix};
use crate::chemistry::{CodeType, TYPES, formula};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    /// The canonical form.
    Symbols,
    /// Types are spelled as words, which can be typed on any keyboard.
    Words,
    /// The form for a printed index, with real subscripts.
    Html,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.written(Notation::Symbols))
    }
}

fn html(substance: &Substance) -> String {
    let raised = |text: &str| format!("<sup>{}</sup>", text.replace('-', "−"));
    let core = match substance.is_name {
        true => encode_text(&substance.core).into_owned(),
        false => formula::written(&substance.pieces, |amount| {
            format!("<sub>{}</sub>", amount.replace('-', "−"))
        }),
    };
    Substance { prefix: encode_text(&substance.prefix).into_owned(), ..substance.clone() }
        .written(&core, [raised; 2])
}

impl Code {
    pub(crate) fn written(&self, style: Notation) -> String {
        let simple = |code: &Self| match code {
            Self::Typed(..) => format!("[{}]", code.written(style)),
            _ => code.written(style),
        };
        let list = |separator| {
            format!("({})", self.members().iter().map(simple).collect::<Vec<_>>().join(separator))
        };
        let (kind, sides) = match self {
            Self::Substance(substance) if style == Notation::Html => return html(substance),
            Self::Substance(substance) => return substance.to_string(),
            Self::Any => return "*".to_owned(),
            Self::Unstated => return "?".to_owned(),
            Self::Nothing => return "---".to_owned(),
            Self::Together(_) => return list(", "),
            Self::Alternatives(_) => return list("; "),
            Self::Typed(kind, sides) => (*kind, sides),
        };
        let is_chain =
            kind == CodeType::Alloy && matches!(sides[0], Self::Typed(CodeType::Alloy, _));
        let primary = if is_chain { sides[0].written(style) } else { simple(&sides[0]) };
        let sign = match style {
            Notation::Words => kind.name().into(),
            Notation::Html if kind.is_unary() => kind.name().trim_start_matches("at ").into(),
            Notation::Html => encode_text(kind.symbol()),
            Notation::Symbols => kind.symbol().into(),
        };
        let is_tight = style != Notation::Words
            && (kind == CodeType::Dopant || kind == CodeType::Alloy && self.is_plain_alloy());
        let gap = if is_tight { "" } else { " " };
        match sides.get(1) {
            Some(secondary) => format!("{primary}{gap}{sign}{gap}{}", simple(secondary)),
            None => format!("{primary} {sign}"),
        }
    }

    /// Whether the alloy can be printed with no spaces around its hyphens, without a hyphen being
    /// read as part of a substance.
    fn is_plain_alloy(&self) -> bool {
        let is_plain = |code: &Self| {
            matches!(code, Self::Substance(substance) if !substance.is_name
                && substance.charge == 0
                && !substance.to_string().contains(['-', '(', '^'])
                && substance.core != "Td")
        };
        match self {
            // A first member such as "4H" would be read as the prefix of the second.
            Self::Substance(substance) => is_plain(self) && !is_prefix(&substance.to_string()),
            Self::Typed(CodeType::Alloy, sides) => sides[0].is_plain_alloy() && is_plain(&sides[1]),
            _ => false,
        }
    }

    pub(crate) fn in_english(&self) -> String {
        let inner = |code: &Self| match code {
            Self::Typed(..) => format!("({})", code.in_english()),
            _ => code.in_english(),
        };
        let listed = |last_link: &str| {
            let mut all: Vec<_> = self.members().iter().map(inner).collect();
            let last = all.pop().unwrap_or_default();
            format!("{} {last_link} {last}", all.join(", "))
        };
        match self {
            Self::Substance(substance) => substance.to_string(),
            Self::Any => "any material".to_owned(),
            Self::Unstated => "an unnamed material".to_owned(),
            Self::Nothing => "nothing".to_owned(),
            Self::Together(_) => listed("and") + " together",
            Self::Alternatives(_) => format!("either {}", listed("or")),
            Self::Typed(CodeType::Film, sides) if matches!(sides[1], Self::Together(_)) => {
                let films: Vec<_> = sides[1].members().iter().map(inner).collect();
                format!("{} with films of {}", inner(&sides[0]), films.join(", then "))
            }
            Self::Typed(kind, sides) => {
                let words = TYPES[*kind as usize].3.split(' ').map(|word| match word {
                    "1" => inner(&sides[0]),
                    "2" => inner(&sides[1]),
                    _ => word.to_owned(),
                });
                words.collect::<Vec<_>>().join(" ")
            }
        }
    }

    /// Formats the code as a tree: one line for each part, indented under its parent.
    pub(crate) fn outline(&self) -> Vec<String> {
        let (heading, roles): (String, &[&str]) = match self {
            Self::Substance(substance) => (describe(substance), &[]),
            Self::Together(_) => ("list of materials that are present together".to_owned(), &[]),
            Self::Alternatives(_) => ("list of alternatives".to_owned(), &[]),
            Self::Typed(kind, _) => {
                (format!("type {} ({})", kind.name(), kind.symbol()), &["primary: ", "secondary: "])
            }
            other => (other.in_english(), &[]),
        };
        let members = self.members().iter().enumerate().flat_map(|(place, member)| {
            let role = roles.get(place).copied().unwrap_or_default();
            member
                .outline()
                .into_iter()
                .enumerate()
                .map(move |(row, line)| format!("  {}{line}", if row == 0 { role } else { "" }))
        });
        std::iter::once(heading).chain(members).collect()
    }
}

fn describe(substance: &Substance) -> String {
    let mut elements: Vec<_> = substance.elements().collect();
    elements.sort_unstable();
    elements.dedup();
    let kind = match (substance.is_name, substance.is_element()) {
        (true, _) => substance
            .keys()
            .nth(1)
            .map_or("a name".to_owned(), |formula| format!("a form of {formula}")),
        (_, true) => "an element".to_owned(),
        _ => format!("a formula of {}", elements.join(", ")),
    };
    let facts = [
        Some(kind),
        (!substance.classes.is_empty())
            .then(|| format!("a kind of {}", substance.classes.join(", "))),
        substance.mass.map(|mass| format!("mass number {mass}")),
        substance.count.as_ref().map(|count| format!("{count} of it")),
        (substance.charge != 0).then(|| format!("charge {:+}", substance.charge)),
    ];
    format!("{substance} ({})", facts.into_iter().flatten().collect::<Vec<_>>().join("; "))
}
