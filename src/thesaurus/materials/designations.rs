//! Materials that are named by a pattern, such as the grades "316L", "AZ31" and "Inconel 718".

use std::sync::OnceLock;

use regex::Regex;
use toml::Spanned;

use super::tables::{DesignationTable, checked_elements};
use super::{Entry, MaterialWords};
use crate::error::Result;
use crate::thesaurus::SourceFile;
use crate::thesaurus::source::List;

/// A regular expression that is anchored at the start of a text.
///
/// Compiling all the built-in patterns would take longer than a search does, so each is compiled
/// when a text first has one of its `starts`. A user's patterns are compiled at once, so that a
/// fault can be reported with its line.
#[derive(Debug)]
pub(super) struct LazyRegex {
    source: String,
    starts: Vec<String>,
    /// A bit for each ASCII character that a text may begin with, which rejects most texts at once.
    first_signs: u128,
    compiled: OnceLock<Option<Regex>>,
}

impl LazyRegex {
    /// `end` is an expression for what must follow the pattern.
    pub(super) fn new(
        file: &SourceFile,
        pattern: &Spanned<String>,
        starts: &List,
        end: &str,
    ) -> Result<Self> {
        let (source, compiled) = (format!("^(?:{}){end}", pattern.get_ref()), OnceLock::new());
        if !file.is_built_in() {
            let regex = Regex::new(&source).map_err(|error| {
                // The error's other lines draw the pattern, with the anchors that were added here.
                let message = error.to_string();
                let cause =
                    message.lines().last().unwrap_or_default().trim_start_matches("error: ");
                file.error(pattern, format!("this is not a regular expression: {cause}"))
            })?;
            compiled.get_or_init(|| Some(regex));
        }
        let bits = |start: &String| match start.bytes().next() {
            Some(b'#') => 0x3ff << b'0',
            first => first.map_or(0, |first| 1 << (first & 127)),
        };
        let first_signs = starts.0.iter().map(bits).reduce(|a, b| a | b).unwrap_or(u128::MAX);
        Ok(Self { source, starts: starts.0.clone(), first_signs, compiled })
    }

    /// Returns the expression, unless `text` has none of its starts.
    pub(super) fn for_text(&self, text: &str) -> Option<&Regex> {
        let fits = |start: &String| {
            let same = |(wanted, found): (u8, u8)| {
                wanted == found || wanted == b'#' && found.is_ascii_digit()
            };
            start.len() <= text.len() && start.bytes().zip(text.bytes()).all(same)
        };
        if self.first_signs >> (text.bytes().next()? & 127) & 1 == 0
            || !self.starts.is_empty() && !self.starts.iter().any(fits)
        {
            return None;
        }
        self.compiled.get_or_init(|| Regex::new(&self.source).ok()).as_ref()
    }
}

#[derive(Debug)]
pub(crate) struct Designation {
    pattern: LazyRegex,
    /// The template of the code, in which `$1` is the pattern's first group.
    code: String,
    classes: Vec<String>,
    elements: Vec<&'static str>,
    alloy_of: Vec<&'static str>,
    /// If there are any, one of these words must follow the designation in a text.
    pub(crate) before: Vec<String>,
    /// If there are any, the record must have a word that starts with one of these.
    pub(crate) topic: Vec<String>,
}

impl Designation {
    pub(super) fn new(file: &SourceFile, table: &DesignationTable) -> Result<Self> {
        Ok(Self {
            pattern: LazyRegex::new(file, &table.pattern, &table.starts, r"(?-u:\b)")?,
            code: table.code.clone().unwrap_or_else(|| "$0".to_owned()),
            classes: table.is.0.clone(),
            elements: checked_elements(file, &table.elements)?,
            alloy_of: checked_elements(file, &table.alloy_of)?,
            before: table.before.0.clone(),
            topic: table.topic.0.clone(),
        })
    }

    /// Returns the length of the designation that `text` starts with.
    pub(crate) fn length(&self, text: &str) -> Option<usize> {
        Some(self.pattern.for_text(text)?.find(text)?.end()).filter(|&length| length > 0)
    }

    /// Returns the material, if the whole of `text` is this designation.
    fn entry(&self, text: &str) -> Option<Entry> {
        let groups = self.pattern.for_text(text)?.captures(text)?;
        let mut code = String::new();
        groups.expand(&self.code, &mut code);
        (groups[0].len() == text.len() && !code.trim().is_empty()).then(|| Entry {
            code: code.trim().to_owned(),
            formula: None,
            elements: [&self.alloy_of[..], &self.elements].concat(),
            classes: self.classes.clone(),
            alloy_of: self.alloy_of.clone(),
        })
    }
}

impl MaterialWords {
    /// Iterates over the designations, with those of later files first.
    pub(crate) fn designations(&self) -> impl Iterator<Item = &Designation> {
        self.designations.iter().rev()
    }

    pub(super) fn designated(&self, text: &str) -> Option<Entry> {
        self.designations().find_map(|designation| designation.entry(text))
    }

    /// Reads a designation that is written with its class or its base metal, as in
    /// "316L stainless steel" and "steel X70".
    pub(super) fn with_its_class(&self, text: &str) -> Option<Entry> {
        let halves = text.match_indices(' ').take(5).map(|(at, _)| (&text[..at], &text[at + 1..]));
        halves.flat_map(|(a, b)| [(a, b), (b, a)]).find_map(|(grade, class)| {
            let class = self.entry(class).map_or(class, |class| &class.code);
            let found = self.designated(grade)?;
            let known = self.with_classes(self.designated(&found.code)?);
            let is_own = known.classes.iter().any(|own| own == class);
            (is_own || known.alloy_of.contains(&class)).then_some(found)
        })
    }

    #[cfg(test)]
    pub(super) fn patterns(&self) -> impl Iterator<Item = &str> {
        let designations = self.designations.iter().map(|designation| &designation.pattern);
        designations.chain(self.classes.patterns()).map(|pattern| pattern.source.as_str())
    }
}
