//! The TOML shape of `[materials]`. Every key is optional; `docs/materials.md` describes them.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::chemistry::is_formula;
use crate::elements;
use crate::error::Result;
use crate::thesaurus::SourceFile;
use crate::thesaurus::source::List;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::thesaurus) struct MaterialsTable {
    pub(super) names: BTreeMap<Spanned<String>, List>,
    pub(super) forms: BTreeMap<String, FormTable>,
    pub(super) class: Vec<ClassTable>,
    pub(super) designation: Vec<DesignationTable>,
    pub(super) groups: BTreeMap<String, Spanned<String>>,
    pub(super) cation: Vec<CationTable>,
    pub(super) anions: BTreeMap<String, AnionTable>,
    pub(super) multipliers: BTreeMap<String, u8>,
    pub(super) organic: OrganicTable,
    pub(super) context: Vec<ContextTable>,
    pub(super) exception: Vec<ExceptionTable>,
    pub(super) sure: List,
    pub(super) doubtful: List,
    pub(super) likely: List,
    pub(super) never: List,
    pub(super) partners: List,
    pub(super) suffixes: List,
    pub(super) plain_words: List,
    pub(super) confirming: List,
    pub(super) fillers: List,
    pub(super) link: Vec<LinkTable>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct FormTable {
    pub(super) of: Option<Spanned<String>>,
    pub(super) names: List,
    pub(super) is: List,
    pub(super) elements: Option<Spanned<List>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ClassTable {
    pub(super) name: String,
    #[serde(default)]
    pub(super) members: List,
    pub(super) formulas: Option<Spanned<String>>,
    #[serde(default)]
    pub(super) starts: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DesignationTable {
    pub(super) pattern: Spanned<String>,
    #[serde(default)]
    pub(super) starts: List,
    pub(super) code: Option<String>,
    #[serde(default)]
    pub(super) is: List,
    pub(super) elements: Option<Spanned<List>>,
    pub(super) alloy_of: Option<Spanned<List>>,
    #[serde(default)]
    pub(super) before: List,
    #[serde(default)]
    pub(super) topic: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CationTable {
    pub(super) elements: Option<Spanned<List>>,
    #[serde(default)]
    pub(super) names: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    pub(super) charges: Vec<u8>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AnionTable {
    pub(super) formula: Spanned<String>,
    pub(super) charge: Option<u8>,
    #[serde(default)]
    pub(super) names: List,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct OrganicTable {
    pub(super) prefixes: List,
    pub(super) parents: List,
    pub(super) endings: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ContextTable {
    pub(super) names: List,
    #[serde(default)]
    pub(super) topic: List,
    #[serde(default)]
    pub(super) before: List,
    #[serde(default)]
    pub(super) as_noun: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ExceptionTable {
    pub(super) names: List,
    pub(super) topic: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LinkTable {
    pub(super) r#type: Spanned<String>,
    #[serde(default)]
    pub(super) reversed: bool,
    #[serde(default)]
    pub(super) between: List,
    #[serde(default)]
    pub(super) with: List,
    #[serde(default)]
    pub(super) before: List,
    #[serde(default)]
    pub(super) after: List,
}

pub(super) fn checked_formula(file: &SourceFile, formula: &Spanned<String>) -> Result<String> {
    match is_formula(formula.get_ref()) {
        true => Ok(formula.get_ref().clone()),
        false => Err(file.error(formula, format!("`{}` is not a formula", formula.get_ref()))),
    }
}

pub(super) fn checked_elements(
    file: &SourceFile,
    list: &Option<Spanned<List>>,
) -> Result<Vec<&'static str>> {
    let Some(list) = list else { return Ok(Vec::new()) };
    let checked = |symbol: &String| {
        elements::symbol(symbol)
            .ok_or_else(|| file.error(list, format!("`{symbol}` is not an element's symbol")))
    };
    list.get_ref().0.iter().map(checked).collect()
}
