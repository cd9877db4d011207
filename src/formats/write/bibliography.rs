//! A formatted list of references, as plain text.
//!
//! Each reference is formatted separately, so the list keeps the order of the hits, and two works
//! with the same author and year do not get suffixes such as 2020a and 2020b.

use std::io::{self, Write};
use std::path::Path;

use hayagriva::archive::{self, ArchivedStyle};
use hayagriva::citationberg::{self, IndependentStyle, Locale};
use hayagriva::{
    BibliographyDriver, BibliographyRequest, BufWriteFormat, CitationItem, CitationRequest,
};

use super::{Entry, Writer, csl};

pub(crate) struct CitationStyle {
    rules: IndependentStyle,
    locales: Vec<Locale>,
}

impl CitationStyle {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        ArchivedStyle::all().iter().flat_map(|style| style.names()).copied()
    }

    /// Loads a built-in style, or returns `None` if there is none of this name.
    pub(super) fn built_in(name: &str) -> Option<Result<Self, String>> {
        ArchivedStyle::by_name(&name.to_lowercase()).map(|style| Self::new(style.get()))
    }

    pub(crate) fn from_file(path: &Path) -> Result<Self, String> {
        let xml = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
        Self::new(
            citationberg::Style::from_xml(&xml)
                .map_err(|error| format!("not a CSL style: {error}"))?,
        )
    }

    fn new(style: citationberg::Style) -> Result<Self, String> {
        match style {
            citationberg::Style::Independent(rules) if rules.bibliography.is_some() => {
                Ok(Self { rules, locales: archive::locales() })
            }
            citationberg::Style::Independent(_) => {
                Err("this style has no list of references".to_owned())
            }
            citationberg::Style::Dependent(style) => {
                Err(format!("this style only points to another; use {}", style.parent_link.href))
            }
        }
    }
}

pub(super) struct Bibliography<'a> {
    style: &'a CitationStyle,
    out: &'a mut dyn Write,
    written: usize,
}

impl<'a> Bibliography<'a> {
    pub(super) fn new(style: &'a CitationStyle, out: &'a mut dyn Write) -> Self {
        Self { style, out, written: 0 }
    }
}

impl Writer for Bibliography<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let CitationStyle { rules, locales } = self.style;
        let item: citationberg::json::Item =
            serde_json::from_value(csl::item(entry.record, "only").into())?;
        let mut driver = BibliographyDriver::new().with_citation_number_offset(self.written);
        driver.citation(CitationRequest::from_items(
            vec![CitationItem::with_entry(&item)],
            rules,
            locales,
        ));
        let rendered = driver.finish(BibliographyRequest::new(rules, None, locales));
        let mut line = String::new();
        for reference in rendered.bibliography.iter().flat_map(|list| &list.items) {
            if let Some(label) = &reference.first_field {
                label.write_buf(&mut line, BufWriteFormat::Plain).map_err(io::Error::other)?;
                line.push(' ');
            }
            reference
                .content
                .write_buf(&mut line, BufWriteFormat::Plain)
                .map_err(io::Error::other)?;
        }
        self.written += 1;
        let line =
            line.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "");
        // hayagriva leaves the punctuation around missing fields, and puts a full stop after a
        // question mark.
        let fixes = [(",).", ")."), ("?. ", "? "), ("!. ", "! ")];
        let line = fixes.into_iter().fold(line, |line, (odd, right)| line.replace(odd, right));
        writeln!(
            self.out,
            "{}",
            line.strip_prefix(". ").map_or(line.clone(), |rest| format!("[Untitled]. {rest}"))
        )
    }
}
