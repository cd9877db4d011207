//! The vocabulary for materials: their names, phrases that only look like names, and the words that
//! link two materials.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use toml::Spanned;

use super::files::SourceFile;
use super::phrases::{Case, Phrases};
use super::source::List;
use crate::chemistry::{CodeType, is_formula};
use crate::error::Result;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct MaterialsTable {
    names: BTreeMap<Spanned<String>, List>,
    forms: BTreeMap<String, FormTable>,
    sure: List,
    doubtful: List,
    never: List,
    plain_words: List,
    confirming: List,
    fillers: List,
    link: Vec<LinkTable>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct FormTable {
    of: Option<Spanned<String>>,
    names: List,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LinkTable {
    r#type: Spanned<String>,
    #[serde(default)]
    reversed: bool,
    #[serde(default)]
    between: List,
    #[serde(default)]
    with: List,
    #[serde(default)]
    before: List,
    #[serde(default)]
    after: List,
}

/// How confident we can be that a spelling in prose is a material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Sure,
    Doubtful,
    Never,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// How the material is spelled in a materials code.
    pub(crate) code: String,
    pub(crate) formula: Option<String>,
}

/// Words that link materials into a code of one type. `thesaurus/materials.toml` describes the
/// fields.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) kind: CodeType,
    pub(crate) is_reversed: bool,
    pub(crate) between: Vec<Vec<String>>,
    pub(crate) with: Vec<String>,
    pub(crate) before: Vec<String>,
    pub(crate) after: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct MaterialWords {
    entries: FxHashMap<String, Entry>,
    spellings: Phrases<()>,
    standings: FxHashMap<String, Standing>,
    plain_words: FxHashSet<String>,
    confirming: FxHashSet<String>,
    fillers: FxHashSet<String>,
    pub(crate) links: Vec<Link>,
}

/// Returns the look-up key of a spelling. Formulas keep their case, so that Co differs from CO;
/// names are case-insensitive.
fn key(spelling: &str) -> String {
    if is_formula(spelling) {
        spelling.to_owned()
    } else {
        spelling.to_lowercase().replace('-', " ")
    }
}

impl MaterialWords {
    pub(super) fn add(&mut self, file: &SourceFile, table: &MaterialsTable) -> Result<()> {
        let checked = |formula: &Spanned<String>| match is_formula(formula.get_ref()) {
            true => Ok(formula.get_ref().clone()),
            false => Err(file.error(formula, format!("`{}` is not a formula", formula.get_ref()))),
        };
        for (formula, names) in &table.names {
            let code = checked(formula)?;
            names.0.iter().for_each(|name| {
                self.name(name, Entry { code: code.clone(), formula: Some(code.clone()) })
            });
        }
        for (code, form) in &table.forms {
            let entry =
                Entry { code: code.clone(), formula: form.of.as_ref().map(checked).transpose()? };
            std::iter::once(code)
                .chain(&form.names.0)
                .for_each(|name| self.name(name, entry.clone()));
        }
        for (list, standing) in [
            (&table.sure, Standing::Sure),
            (&table.doubtful, Standing::Doubtful),
            (&table.never, Standing::Never),
        ] {
            self.standings.extend(list.0.iter().map(|spelling| (key(spelling), standing)));
        }
        for phrase in table.never.0.iter().filter(|phrase| !is_formula(phrase)) {
            self.spellings.insert(phrase, Case::of_word(phrase), ());
        }
        self.plain_words.extend(table.plain_words.0.iter().cloned());
        self.confirming.extend(table.confirming.0.iter().cloned());
        self.fillers.extend(table.fillers.0.iter().cloned());
        for link in &table.link {
            let kind = CodeType::named(link.r#type.get_ref())
                .filter(|kind| !kind.is_unary() || link.between.0.is_empty());
            self.links.push(Link {
                kind: kind.ok_or_else(|| file.error(&link.r#type, "expected a type's name, such as `film`; a state or `laser` has no `between`"))?,
                is_reversed: link.reversed,
                between: link.between.0.iter().map(|tie| tie.split(' ').map(str::to_owned).collect()).collect(),
                with: link.with.0.clone(),
                before: link.before.0.clone(),
                after: link.after.0.clone(),
            });
        }
        Ok(())
    }

    pub(crate) fn may_start(&self, text: &[u8]) -> bool {
        self.spellings.may_start(text)
    }

    fn name(&mut self, name: &str, entry: Entry) {
        if !is_formula(name) {
            self.spellings.insert(name, Case::of_word(name), ());
        } else if name != entry.code && !name.contains(|c: char| c.is_ascii_digit()) {
            self.standings.insert(name.to_owned(), Standing::Sure);
        }
        self.entries.insert(key(name), entry);
    }

    pub(crate) fn entry(&self, spelling: &str) -> Option<&Entry> {
        self.entries.get(&key(spelling))
    }

    /// Returns the length and standing of the material name at the start of `text`.
    pub(crate) fn starting(&self, text: &str) -> Option<(usize, Standing)> {
        let (length, ()) = self.spellings.starting(text)?;
        Some((length, self.standing_of(&text[..length]).unwrap_or(Standing::Sure)))
    }

    pub(crate) fn standing_of(&self, spelling: &str) -> Option<Standing> {
        self.standings.get(&key(spelling)).copied()
    }

    /// Whether `name` and the last word of `before` form a phrase that is listed as never being a
    /// material, such as "causal diamond" or "spin glass".
    pub(crate) fn ends_false_name(&self, before: &str, name: &str) -> bool {
        let last = before
            .strip_suffix([' ', '-'])
            .and_then(|before| before.rsplit([' ', '-', '(']).next());
        last.is_some_and(|last| {
            self.standing_of(&format!("{last} {name}")) == Some(Standing::Never)
        })
    }

    pub(crate) fn is_plain_word(&self, word: &str) -> bool {
        self.plain_words.contains(word)
    }

    pub(crate) fn confirms(&self, word: &str) -> bool {
        self.confirming.contains(word)
    }

    pub(crate) fn is_filler(&self, word: &str) -> bool {
        self.fillers.contains(word)
    }
}
