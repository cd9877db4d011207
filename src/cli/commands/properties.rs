//! `numdex properties`.

use std::io::{self, Write};

use clap::Args;
use unicode_width::UnicodeWidthStr;

use crate::cli::args::{QueryOptions, TableOrJson, UnitOptions};
use crate::cli::terminal::{Screen, counted, reading, sanitized};
use crate::cli::{Folder, Outcome, Status};
use crate::formats::write_line;
use crate::library::PropertyList;

/// A longer name pushes its range to the right, and not the whole column.
const MAX_NAME_WIDTH: usize = 40;

#[derive(Debug, Args)]
pub(in crate::cli) struct PropertiesArgs {
    /// Whose hits to count; by default, every record
    #[arg(allow_negative_numbers = true)]
    query: Vec<String>,
    /// The most properties to list
    #[arg(long, default_value_t = 50, value_name = "N")]
    limit: usize,
    /// How to print them
    #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
    format: TableOrJson,
    #[command(flatten)]
    options: QueryOptions,
    #[command(flatten)]
    units: UnitOptions,
}

pub(super) fn run(folder: &Folder, args: &PropertiesArgs, out: &mut dyn Write) -> Outcome {
    let search = args.options.search_or_all(&args.query, &args.units);
    let list = folder.open()?.properties(&search, args.limit)?;
    match args.format {
        TableOrJson::Json => write_line(out, &list)?,
        TableOrJson::Table => write_table(out, &list)?,
    }
    Ok(Status::Done)
}

fn write_table(out: &mut dyn Write, list: &PropertyList) -> io::Result<()> {
    let screen = Screen::detect();
    writeln!(out, "{}", sanitized(reading(list.dialect, &list.query)))?;
    for note in &list.notes {
        screen.paragraph(out, "Note: ", &sanitized(note))?;
    }
    let has_none = list.total > 0 && list.properties.is_empty() && !list.more;
    let remark = if has_none { "; no value in them has a property" } else { "" };
    writeln!(out, "{}{remark}", counted(list.total, "hit"))?;
    let names = list.properties.iter().map(|listed| listed.property.width());
    if let Some(widest) = names.max() {
        let width = widest.clamp("Property".len(), MAX_NAME_WIDTH);
        writeln!(out, "\n  Records  {:<width$}  Range", "Property")?;
        for listed in &list.properties {
            let name = sanitized(&listed.property);
            let gap = " ".repeat(width.saturating_sub(name.width()));
            writeln!(out, "{:>9}  {name}{gap}  {}", listed.records, sanitized(&listed.label))?;
        }
    }
    if list.more {
        writeln!(out, "\nThere are more properties; --limit lists them.")?;
    }
    Ok(())
}
