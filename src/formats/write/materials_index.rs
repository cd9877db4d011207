//! The printed materials index: each code in order, with its papers.

use std::collections::BTreeMap;
use std::io::{self, Write};

use html_escape::encode_text;

use super::page::{self, plain};
use super::{Entry, Report, Writer};
use crate::pipeline::materials::{Code, Notation};
use crate::record::Record;

const AUTHORS_SHOWN: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct IndexForm {
    pub(crate) style: Notation,
    /// Whether to list only the papers' ids instead of their citations.
    pub(crate) is_compact: bool,
}

pub(super) struct MaterialsIndex<'a> {
    out: &'a mut dyn Write,
    form: IndexForm,
    /// Each paper's citation and id.
    papers: Vec<(String, String)>,
    /// Each code with the indexes of its papers, keyed by the code's canonical text.
    codes: BTreeMap<String, (Code, Vec<usize>)>,
}

/// Formats a citation such as "Title (T/E)—Authors. 2020.", where T marks a theoretical paper and E
/// an experimental one.
fn paper(record: &Record) -> String {
    let has = |start: &str| {
        record.treatment.iter().any(|treatment| {
            let treatment = treatment.to_lowercase();
            treatment.contains(start)
                || treatment == start[..1]
                || start == "exp" && treatment == "x"
        })
    };
    let emphasis = match (has("theor"), has("exp")) {
        (true, true) => " (T/E)",
        (true, false) => " (T)",
        (false, true) => " (E)",
        (false, false) => "",
    };
    let mut line = record.title.as_deref().map_or("(no title)".to_owned(), plain) + emphasis;
    if !record.authors.is_empty() {
        let names: Vec<_> =
            record.authors.iter().take(AUTHORS_SHOWN).map(|name| plain(name)).collect();
        line += &format!(
            "—{}{}",
            names.join("; "),
            if names.len() < record.authors.len() { " et al" } else { "" }
        );
    }
    let year = record.year.map(|year| format!(" {year}.")).unwrap_or_default();
    format!("{}.{year}", line.trim_end_matches('.'))
}

impl<'a> MaterialsIndex<'a> {
    pub(super) fn new(form: IndexForm, out: &'a mut dyn Write) -> Self {
        Self { out, form, papers: Vec::new(), codes: BTreeMap::new() }
    }

    fn write_text(&mut self, code: &Code, places: &[usize]) -> io::Result<()> {
        let (heading, mut papers) =
            (code.written(self.form.style), places.iter().map(|&place| &self.papers[place]));
        if self.form.is_compact {
            return writeln!(
                self.out,
                "{heading}\t{}",
                papers.map(|(_, id)| id.as_str()).collect::<Vec<_>>().join(", ")
            );
        }
        writeln!(self.out, "{heading}")?;
        papers.try_for_each(|(paper, id)| writeln!(self.out, "    {paper} {id}"))
    }

    fn write_html(&mut self, code: &Code, places: &[usize]) -> io::Result<()> {
        let papers = places.iter().map(|&place| &self.papers[place]).map(|(paper, id)| {
            let id = format!(r#"<span class="id">{}</span>"#, encode_text(id));
            if self.form.is_compact { id } else { format!("{} {id}", encode_text(paper)) }
        });
        let between = if self.form.is_compact { ", " } else { "</dd>\n<dd>" };
        writeln!(
            self.out,
            "<dt>{}</dt>\n<dd>{}</dd>",
            code.written(Notation::Html),
            papers.collect::<Vec<_>>().join(between)
        )
    }
}

impl Writer for MaterialsIndex<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let (place, mut has_codes) = (self.papers.len(), false);
        for code in entry.analysis.materials().codes() {
            let (_, places) =
                self.codes.entry(code.to_string()).or_insert_with(|| (code.clone(), Vec::new()));
            places.extend((places.last() != Some(&place)).then_some(place));
            has_codes = true;
        }
        self.papers.extend(has_codes.then(|| (paper(entry.record), entry.record.id().to_owned())));
        Ok(())
    }

    fn finish(&mut self, report: &Report) -> io::Result<()> {
        let mut codes: Vec<_> = std::mem::take(&mut self.codes).into_values().collect();
        codes.sort_by(|(a, _), (b, _)| a.compare(b));
        if self.form.style != Notation::Html {
            return codes.iter().try_for_each(|(code, places)| self.write_text(code, places));
        }
        page::start(self.out, "Materials index", report)?;
        writeln!(self.out, r#"<div class="columns">"#)?;
        for letter in codes.chunk_by(|(a, _), (b, _)| a.initial() == b.initial()) {
            writeln!(
                self.out,
                "<h2>{}</h2>\n<dl>",
                encode_text(&letter[0].0.initial().to_string())
            )?;
            letter.iter().try_for_each(|(code, places)| self.write_html(code, places))?;
            writeln!(self.out, "</dl>")?;
        }
        writeln!(self.out, "</div>\n</html>")
    }
}
