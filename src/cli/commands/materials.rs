//! `numdex materials`.

use std::io::Write;

use clap::Subcommand;

use super::export;
use crate::cli::args::{ListingArgs, ThesaurusSource};
use crate::cli::terminal::sanitized;
use crate::cli::{Folder, Outcome, Status};
use crate::error::Error;
use crate::formats::{IndexForm, Layout, Notation};
use crate::library::MaterialDescription;

#[derive(Debug, Subcommand)]
pub(in crate::cli) enum Command {
    /// Show a code's canonical form and its structure, and say it in English
    Parse {
        /// Such as "CdS:(Ag, Cu)" or "Nd doped YAG laser"
        #[arg(required = true, allow_hyphen_values = true)]
        code: Vec<String>,
        #[command(flatten)]
        source: ThesaurusSource,
    },
    /// Print the materials of a search's hits in order, each with its papers
    Index {
        #[command(flatten)]
        listing: ListingArgs,
        /// Give each code a line, with the ids of its papers
        #[arg(long)]
        compact: bool,
        /// Write the types as words and not as symbols
        #[arg(long)]
        words: bool,
    },
}

pub(super) fn run(folder: &Folder, command: &Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Parse { code, source } => {
            let description = folder.toolkit(source)?.describe_material(&code.join(" "));
            write_description(out, description.map_err(Error::from)?)
        }
        Command::Index { listing, compact, words } => {
            let text = if *words { Notation::Words } else { Notation::Symbols };
            let form = IndexForm {
                style: if listing.is_html() { Notation::Html } else { text },
                is_compact: *compact,
            };
            export::list(folder, listing, &Layout::MaterialsIndex(form), out)
        }
    }
}

fn write_description(out: &mut dyn Write, description: MaterialDescription) -> Outcome {
    match description {
        MaterialDescription::Component(element) => writeln!(
            out,
            "Inspec's term for {element} as a part of some compound; `element:{element}` finds it"
        )?,
        MaterialDescription::Code { symbols, words, english, outline } => {
            for (label, form) in [("Symbols", symbols), ("Words", words), ("English", english)] {
                writeln!(out, "{label:<8} {}", sanitized(form))?;
            }
            writeln!(out)?;
            outline.iter().try_for_each(|line| writeln!(out, "{}", sanitized(line)))?;
        }
    }
    Ok(Status::Done)
}
