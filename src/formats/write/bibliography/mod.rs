//! A formatted list of references, as plain text.
//!
//! Each reference is formatted separately, so the list keeps the order of the hits, and two works
//! with the same author and year do not get suffixes such as 2020a and 2020b.

mod capitals;
mod pages;

use std::io::{self, Write};
use std::path::Path;

use hayagriva::archive::{self, ArchivedStyle};
use hayagriva::citationberg::{self, IndependentStyle, LayoutRenderingElement, Locale, NamesChild};
use hayagriva::{
    BibliographyDriver, BibliographyRequest, BufWriteFormat, CitationItem, CitationRequest,
};
use serde_json::{Map, Value, json};

use super::{Entry, Writer, csl};
use crate::record::{Contributor, Record};
use pages::Pages;

pub(crate) struct CitationStyle {
    rules: IndependentStyle,
    locales: Vec<Locale>,
    is_built_in: bool,
}

impl CitationStyle {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        ArchivedStyle::all().iter().flat_map(|style| style.names()).copied()
    }

    /// Loads a built-in style, or returns `None` if there is none of this name.
    pub(super) fn built_in(name: &str) -> Option<Result<Self, String>> {
        ArchivedStyle::by_name(&name.to_lowercase()).map(|style| Self::new(style.get(), true))
    }

    pub(crate) fn from_file(path: &Path) -> Result<Self, String> {
        let xml = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
        Self::new(
            citationberg::Style::from_xml(&xml)
                .map_err(|error| format!("not a CSL style: {error}"))?,
            false,
        )
    }

    fn new(style: citationberg::Style, is_built_in: bool) -> Result<Self, String> {
        match style {
            citationberg::Style::Independent(mut rules) if rules.bibliography.is_some() => {
                let layout = rules.bibliography.iter_mut().map(|it| &mut it.layout.elements);
                for elements in rules.macros.iter_mut().map(|it| &mut it.children).chain(layout) {
                    adjust(elements);
                }
                Ok(Self { rules, locales: archive::locales(), is_built_in })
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

/// Changes the rules that hayagriva would follow to a wrong result.
fn adjust(elements: &mut [LayoutRenderingElement]) {
    for element in elements {
        capitals::keep_case_of_names(element);
        match element {
            // CSL lets a `names` element leave out its `name`. If it has a label, hayagriva then
            // takes it for empty, and prints Vancouver's references with no authors.
            LayoutRenderingElement::Names(names) => {
                if names.name().is_none() {
                    names.children.insert(0, NamesChild::Name(Default::default()));
                }
                for child in &mut names.children {
                    if let NamesChild::Substitute(substitute) = child {
                        // A `names` element in here inherits its `name`, and must not get one.
                        substitute.children.iter_mut().for_each(capitals::keep_case_of_names);
                    }
                }
            }
            LayoutRenderingElement::Group(group) => adjust(&mut group.children),
            LayoutRenderingElement::Choose(choice) => {
                let branches = std::iter::once(&mut choice.if_).chain(&mut choice.else_if);
                branches.for_each(|branch| adjust(&mut branch.children));
                choice.otherwise.iter_mut().for_each(|rest| adjust(&mut rest.children));
            }
            _ => {}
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

/// The name that stands for the people whom a list leaves out.
const ET_AL: &str = "et al.";

/// The `authors` or the `editors`, in the parts from which hayagriva prints all of each name.
fn names(record: &Record, role: &str) -> Value {
    let name = |contributor: Contributor| match contributor.with_initials_apart() {
        Contributor::Literal(whole) => json!({"literal": whole}),
        Contributor::Person { family, given, suffix, .. } => {
            let mut name = json!({"family": family, "given": with_capitals_after_hyphens(&given)});
            // hayagriva would move the start of "van der Sloot" behind the initials.
            if let Some((first, rest)) = family.split_once(' ') {
                name["non-dropping-particle"] = first.into();
                name["family"] = rest.into();
            }
            if !suffix.is_empty() {
                name["suffix"] = suffix.into();
            }
            name
        }
    };
    let others = record.has_et_al(role).then(|| json!({"literal": ET_AL}));
    record.contributors(role).into_iter().map(name).chain(others).collect()
}

/// hayagriva would shorten "Jin-ho" to "J.-ho".
fn with_capitals_after_hyphens(given: &str) -> String {
    let previous = std::iter::once(' ').chain(given.chars());
    let each = given.chars().zip(previous).map(|(letter, previous)| match previous {
        '-' => letter.to_uppercase().to_string(),
        _ => letter.to_string(),
    });
    each.collect()
}

impl Bibliography<'_> {
    fn reference(&self, record: &Record) -> io::Result<String> {
        let mut item = csl::item(record, "only");
        for (member, role) in [("author", "authors"), ("editor", "editors")] {
            item.entry(member).and_modify(|list| *list = names(record, role));
        }
        item.shift_remove("number");
        // With both, some styles would print the DOI twice.
        match record.permanent_link() {
            Some(_) if item.contains_key("DOI") => drop(item.shift_remove("URL")),
            link => item.extend(link.map(|link| ("URL".to_owned(), link.into()))),
        }
        // Not every style has a place for an article number. In the others it stands as the page.
        if let Some(number) = record.article_number() {
            let mut numbered = item.clone();
            numbered.shift_remove("page");
            numbered.insert("number".to_owned(), number.clone().into());
            let line = self.render(numbered)?;
            if line.split([' ', ',', '.', ':', ';', '(', ')']).any(|word| word == number) {
                return Ok(line);
            }
        }
        let pages = Pages::of(record);
        item.entry("page").and_modify(|page| *page = pages.stand_in().into());
        Ok(pages.restore(&self.render(item)?).replace(char::is_control, ""))
    }

    fn render(&self, item: Map<String, Value>) -> io::Result<String> {
        let CitationStyle { rules, locales, .. } = self.style;
        let title = item.get("title").and_then(Value::as_str).unwrap_or_default().to_owned();
        let item = Value::from(item);
        let all_texts = item.to_string();
        let item: citationberg::json::Item = serde_json::from_value(item)?;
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
        let line =
            line.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "");
        let line = capitals::restore(&line, &title, &all_texts);
        // hayagriva leaves the punctuation around missing fields, and puts a full stop after a
        // question mark.
        // APA's "Retrieved" needs a date of access, which no record has.
        let fixes = [(",).", ")."), ("?. ", "? "), ("!. ", "! "), (". Retrieved http", ". http")];
        let line = fixes.into_iter().fold(line, |line, (odd, right)| line.replace(odd, right));
        let line = ["&", "and"]
            .into_iter()
            .fold(line, |line, and| line.replace(&format!(" {and} {ET_AL}"), &format!(" {ET_AL}")));
        Ok(line.strip_prefix(". ").map_or(line.clone(), |rest| format!("[Untitled]. {rest}")))
    }
}

impl Writer for Bibliography<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let mut line = self.reference(record)?;
        // A style that prints given names in full must have them as their owners write them.
        for contributor in ["authors", "editors"].into_iter().flat_map(|it| record.contributors(it))
        {
            if let Contributor::Person { given, .. } = contributor
                && given.contains('-')
                && !given.contains('.')
            {
                line = line.replace(&with_capitals_after_hyphens(&given), &given);
            }
        }
        self.written += 1;
        let has_link = record.bare_doi().is_some_and(|doi| line.contains(doi));
        // Many styles print no link for an article. A style that the user supplied is left alone.
        match record.permanent_link().filter(|link| !has_link && !line.contains(link)) {
            Some(link) if self.style.is_built_in => writeln!(self.out, "{line} {link}"),
            _ => writeln!(self.out, "{line}"),
        }
    }
}
