//! `numdex duplicates`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::report;
use crate::cli::args::TableOrJson;
use crate::cli::terminal::{counted, sanitized};
use crate::cli::{Folder, Outcome, Status};
use crate::formats::write_line;
use crate::library::write::{Doubt, Summary};
use crate::text;

#[derive(Debug, Args)]
pub(in crate::cli) struct DuplicatesArgs {
    #[command(subcommand)]
    command: Option<Command>,
    /// The most pairs to show
    #[arg(long, default_value_t = 50, value_name = "N")]
    limit: usize,
    /// How many pairs to pass over first
    #[arg(long, default_value_t = 0, value_name = "N")]
    offset: usize,
    /// How to print the pairs
    #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
    format: TableOrJson,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Make one record of two, whatever is imported later
    Merge {
        /// The id of one
        first: String,
        /// The id of the other
        second: String,
    },
    /// Keep two records apart, whatever is imported later
    Separate {
        /// The id of one
        first: String,
        /// The id of the other; if the two are merged, this part leaves the merged record
        second: String,
    },
    /// List the records that a merged record was made of
    Parts {
        /// Any of its ids
        id: String,
        /// How to print them
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// Count the records by source, the duplicates removed and the records left, for a PRISMA diagram
    Report {
        /// By default, as the output file's name ends, or a table
        #[arg(long, value_enum)]
        format: Option<report::Format>,
        /// The file to write
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

pub(in crate::cli::commands) fn run(
    folder: &Folder,
    args: &DuplicatesArgs,
    out: &mut dyn Write,
) -> Outcome {
    let library = folder.open()?;
    match &args.command {
        None => {
            let list = library.doubts(args.offset, args.limit)?;
            match args.format {
                TableOrJson::Json => write_line(out, &list)?,
                TableOrJson::Table => write_pairs(out, list.total, &list.pairs, args.offset)?,
            }
        }
        Some(Command::Merge { first, second }) => {
            writeln!(out, "Merged into {}", sanitized(library.merge(first, second)?))?;
        }
        Some(Command::Separate { first, second }) => {
            let [first, second] = library.separate(first, second)?.map(sanitized);
            writeln!(out, "{first} and {second} are two records, and stay so")?;
        }
        Some(Command::Parts { id, format: TableOrJson::Json }) => {
            write_line(out, &serde_json::json!({"parts": library.parts(id)?}))?;
        }
        Some(Command::Parts { id, .. }) => {
            library.parts(id)?.iter().try_for_each(|part| write_summary(out, part))?;
        }
        Some(Command::Report { format, output }) => {
            report::write(&library, *format, output.as_deref(), out)?;
        }
    }
    Ok(Status::Done)
}

fn write_pairs(
    out: &mut dyn Write,
    total: usize,
    pairs: &[Doubt],
    offset: usize,
) -> io::Result<()> {
    writeln!(out, "{}", counted(total, "doubtful pair"))?;
    for (place, Doubt { merged, why, records }) in pairs.iter().enumerate() {
        let state =
            if *merged { "Merged by an earlier version, although" } else { "Not merged, since" };
        writeln!(out, "\n{}. {state} {why}", offset + place + 1)?;
        records.iter().try_for_each(|record| write_summary(out, record))?;
    }
    if offset.saturating_add(pairs.len()) < total {
        writeln!(out, "\nThere are more pairs; --limit and --offset list them.")?;
    }
    if !pairs.is_empty() {
        writeln!(
            out,
            "\nSettle a pair with `numdex duplicates merge ID ID` or `… separate ID ID`."
        )?;
    }
    Ok(())
}

fn write_summary(out: &mut dyn Write, record: &Summary) -> io::Result<()> {
    let title = text::readable(record.title.as_deref().unwrap_or("(no title)"));
    writeln!(out, "   {}  {}", sanitized(&record.id), sanitized(title))?;
    let more = if record.authors.len() > 1 { " et al." } else { "" };
    let labelled = |label, value: &Option<String>| Some(format!("{label}{}", value.as_ref()?));
    let details = [
        record.authors.first().map(|first| format!("{first}{more}")),
        record.year.map(|year| year.to_string()),
        record.source.clone(),
        labelled("vol. ", &record.volume),
        labelled("no. ", &record.issue),
        labelled("p. ", &record.pages),
        labelled("DOI ", &record.doi),
        (!record.origin.is_empty()).then(|| format!("from {}", record.origin.join(", "))),
    ];
    let details = Vec::from_iter(details.into_iter().flatten()).join(" · ");
    if details.is_empty() { Ok(()) } else { writeln!(out, "      {}", sanitized(details)) }
}
