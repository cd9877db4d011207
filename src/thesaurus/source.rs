//! The thesaurus files as they are written: their text, and their TOML shape.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::materials::MaterialsTable;
use crate::error::{Error, Result};

/// One file of a thesaurus.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
}

/// The built-in files in loading order: units come before the quantities that use them.
const BUILT_IN: [(&str, &str); 5] = [
    ("units.toml", include_str!("../../thesaurus/units.toml")),
    ("language.toml", include_str!("../../thesaurus/language.toml")),
    ("inspec.toml", include_str!("../../thesaurus/inspec.toml")),
    ("extra.toml", include_str!("../../thesaurus/extra.toml")),
    ("materials.toml", include_str!("../../thesaurus/materials.toml")),
];

pub(crate) fn built_in_files() -> Vec<SourceFile> {
    let file = |(name, text): (&str, &str)| SourceFile { path: name.into(), text: text.to_owned() };
    BUILT_IN.map(file).into()
}

/// Every `.toml` file in `folder`: those with built-in names first, then the rest by name.
pub(crate) fn read_folder(folder: &Path) -> Result<Vec<SourceFile>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::file(folder))? {
        let path = entry.map_err(Error::file(folder))?.path();
        if path.extension().is_some_and(|ending| ending == "toml") {
            let text = fs::read_to_string(&path).map_err(Error::file(&path))?;
            files.push(SourceFile { path, text });
        }
    }
    if files.is_empty() {
        let cause =
            "it holds no .toml files; `numdex help thesaurus` says how to get a set to edit";
        return Err(Error::file(folder)(std::io::Error::other(cause)));
    }
    files.sort_by_key(|file| {
        let rank = BUILT_IN.iter().position(|(name, _)| file.path.ends_with(name));
        (rank.unwrap_or(BUILT_IN.len()), file.path.clone())
    });
    Ok(files)
}

impl SourceFile {
    pub(super) fn parse(&self) -> Result<Tables> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            self.error_at(offset, error.message().to_owned())
        })
    }

    pub(super) fn error<T>(&self, place: &Spanned<T>, message: impl Into<String>) -> Error {
        self.error_at(place.span().start, message.into())
    }

    pub(super) fn error_at(&self, offset: usize, message: String) -> Error {
        let before = self.text.bytes().take(offset);
        Error::Thesaurus {
            file: self.path.clone(),
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            message,
        }
    }
}

/// A list, written as an array of strings or as one comma-separated string.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "ListForm")]
pub(super) struct List(pub(super) Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string with commas, or an array of strings")]
enum ListForm {
    Joined(String),
    Array(Vec<String>),
}

impl From<ListForm> for List {
    fn from(form: ListForm) -> Self {
        let tidy = |item: &str| item.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut items: Vec<_> = match form {
            ListForm::Joined(text) => text.split(',').map(tidy).collect(),
            ListForm::Array(items) => items.iter().map(|item| tidy(item)).collect(),
        };
        items.retain(|item| !item.is_empty());
        Self(items)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Tables {
    pub(super) prefix: Vec<Spanned<PrefixTable>>,
    pub(super) unit: Vec<Spanned<UnitTable>>,
    pub(super) counted: List,
    pub(super) products: Option<Spanned<List>>,
    pub(super) in_capitals: BTreeMap<String, Spanned<String>>,
    pub(super) quantity: Vec<QuantityTable>,
    pub(super) words: WordsTable,
    pub(super) numbers: BTreeMap<String, u8>,
    pub(super) scales: BTreeMap<String, u8>,
    pub(super) bound: Vec<BoundTable>,
    pub(super) implied: Vec<ImpliedTable>,
    pub(super) exception: Vec<ExceptionTable>,
    pub(super) materials: MaterialsTable,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct PrefixTable {
    pub(super) symbols: List,
    pub(super) names: List,
    pub(super) power: Option<i8>,
    pub(super) power_of_two: Option<u8>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct UnitTable {
    pub(super) symbols: List,
    pub(super) names: List,
    pub(super) is: Option<Spanned<String>>,
    pub(super) offset: Option<Spanned<String>>,
    pub(super) decibels: bool,
    pub(super) prefixes: Option<Spanned<List>>,
    pub(super) any_case: bool,
    pub(super) attached: bool,
    pub(super) never_divides: bool,
    pub(super) doubtful: List,
    pub(super) doubtful_attached: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct QuantityTable {
    pub(super) name: Spanned<String>,
    pub(super) unit: Spanned<String>,
    pub(super) unit_name: Option<String>,
    pub(super) scope: Option<String>,
    pub(super) since: Option<u16>,
    pub(super) z3950_use: Option<Spanned<u16>>,
    pub(super) units: Option<Spanned<List>>,
    pub(super) shown_in: Option<Spanned<List>>,
    #[serde(default)]
    pub(super) use_for: List,
    #[serde(default)]
    pub(super) see_from: List,
    pub(super) codes: Option<Spanned<VendorCodes>>,
    #[serde(default)]
    pub(super) default: bool,
    #[serde(default)]
    pub(super) difference: bool,
    #[serde(default)]
    pub(super) binary_prefixes: bool,
    #[serde(default)]
    pub(super) has_sides: bool,
    pub(super) reciprocal: Option<Spanned<String>>,
    pub(super) negative: Option<Spanned<String>>,
    #[serde(default)]
    pub(super) either_sign: List,
    pub(super) as_range: Option<Spanned<String>>,
    pub(super) only_in: Option<Spanned<List>>,
    #[serde(default)]
    pub(super) favours: BTreeMap<String, Spanned<f32>>,
    #[serde(default)]
    pub(super) ranges: Vec<WeightedRange>,
    #[serde(default)]
    pub(super) cues: Vec<CueTable>,
}

/// A quantity's search field at each vendor that has one.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct VendorCodes {
    pub(crate) proquest: String,
    pub(crate) wos: String,
    pub(crate) stn: String,
    #[serde(default)]
    pub(crate) unconfirmed: bool,
}

/// Weight for or against a quantity when a value's size, in the preferred unit, is in a range.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WeightedRange {
    pub(crate) from: Option<f64>,
    pub(crate) to: Option<f64>,
    pub(crate) weight: f32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CueTable {
    pub(super) weight: f32,
    #[serde(default)]
    pub(super) near: List,
    #[serde(default)]
    pub(super) before: List,
    #[serde(default)]
    pub(super) after: List,
    #[serde(default)]
    pub(super) topic: List,
    #[serde(default)]
    pub(super) of_reciprocal: bool,
    #[serde(default)]
    pub(super) of_doubtful: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct WordsTable {
    pub(super) range: List,
    pub(super) list: List,
    pub(super) approximately: List,
    pub(super) labels: List,
    pub(super) dates: List,
    pub(super) names: List,
    pub(super) fillers: List,
    pub(super) function: List,
    pub(super) designations: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BoundTable {
    pub(super) side: super::Bound,
    #[serde(default)]
    pub(super) strict: bool,
    #[serde(default)]
    pub(super) before: List,
    #[serde(default)]
    pub(super) after: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ImpliedTable {
    pub(super) words: List,
    pub(super) quantity: Spanned<String>,
    pub(super) low: f64,
    pub(super) high: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ExceptionTable {
    pub(super) spellings: List,
    #[serde(default)]
    pub(super) not_before: List,
    pub(super) only_before: Option<List>,
    #[serde(default)]
    pub(super) may_count: bool,
    pub(super) sure_from: Option<f64>,
    pub(super) sure_below: Option<f64>,
    pub(super) wary_below: Option<f64>,
}
