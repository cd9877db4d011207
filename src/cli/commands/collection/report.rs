//! Writes the counts that a PRISMA flow diagram starts with.

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;

use crate::cli::output::write_atomically;
use crate::cli::terminal::sanitized;
use crate::error::{Error, Result};
use crate::formats::{starts_like_formula, write_line};
use crate::library::Library;
use crate::library::write::SourceReport;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Format {
    Table,
    Csv,
    Json,
}

pub(super) fn write(
    library: &Library,
    format: Option<Format>,
    file: Option<&Path>,
    out: &mut dyn Write,
) -> Result<()> {
    let file = file.filter(|file| file.as_os_str() != "-");
    let by_ending = || Format::from_str(file?.extension()?.to_str()?, true).ok();
    let report = library.source_report()?;
    let write = |out: &mut dyn Write| {
        match format.or_else(by_ending).unwrap_or(Format::Table) {
            Format::Table => write_table(out, &report),
            Format::Csv => write_csv(out, &report),
            Format::Json => write_line(out, &report),
        }
        .map_err(Error::Output)
    };
    file.map_or_else(|| write(out), |file| write_atomically(file, write))
}

/// Each row has a stage of the diagram, a source or none, and a number of records.
fn rows(report: &SourceReport) -> impl Iterator<Item = (&'static str, &str, u64)> {
    let sources = report.sources.iter().map(|count| ("Identified", &*count.source, count.records));
    sources.chain([
        ("Identified in all", "", report.identified),
        ("Duplicates removed", "", report.duplicates_removed),
        ("Records left", "", report.left),
    ])
}

fn write_table(out: &mut dyn Write, report: &SourceReport) -> io::Result<()> {
    rows(report).try_for_each(|row| match row {
        (stage, "", records) => writeln!(out, "{records:>9}  {stage}"),
        (stage, source, records) => writeln!(out, "{records:>9}  {stage} in {}", sanitized(source)),
    })
}

fn write_csv(out: &mut dyn Write, report: &SourceReport) -> io::Result<()> {
    // Excel needs the byte-order mark to read UTF-8.
    out.write_all("\u{feff}".as_bytes())?;
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["stage", "source", "records"])?;
    for (stage, source, records) in rows(report) {
        let guard = if starts_like_formula(source) { "'" } else { "" };
        table.write_record([stage, &format!("{guard}{source}"), &records.to_string()])?;
    }
    table.flush()
}
