//! `numdex materials`.

use std::io::Write;

use clap::Subcommand;

use super::args::{ListingArgs, ThesaurusSource};
use super::terminal::harmless;
use super::{Folder, Outcome, Status, export};
use crate::error::{Error, QueryError};
use crate::formats::{IndexForm, Layout};
use crate::pipeline::materials::{ChemicalTerm, Style};
use crate::thesaurus::Thesaurus;

#[derive(Debug, Subcommand)]
pub(super) enum Command {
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
            parse(&code.join(" "), &Thesaurus::load(&folder.thesaurus_files(source)?)?, out)
        }
        Command::Index { listing, compact, words } => {
            let text = if *words { Style::Words } else { Style::Symbols };
            let form = IndexForm {
                style: if listing.is_html() { Style::Html } else { text },
                is_compact: *compact,
            };
            export::list(folder, listing, &Layout::MaterialsIndex(form), out)
        }
    }
}

fn parse(text: &str, thesaurus: &Thesaurus, out: &mut dyn Write) -> Outcome {
    let term = ChemicalTerm::read(text, thesaurus);
    let code = match term
        .map_err(|error| Error::from(QueryError::new(text, error.span, error.message)))?
    {
        ChemicalTerm::Code(code) => code,
        ChemicalTerm::Component(element) => {
            writeln!(
                out,
                "Inspec's term for {element} as a part of some compound; `element:{element}` finds it"
            )?;
            return Ok(Status::Done);
        }
    };
    for (label, form) in [
        ("Symbols", code.to_string()),
        ("Words", code.written(Style::Words)),
        ("English", code.in_english()),
    ] {
        writeln!(out, "{label:<8} {}", harmless(form))?;
    }
    writeln!(out)?;
    code.outline().iter().try_for_each(|line| writeln!(out, "{}", harmless(line)))?;
    Ok(Status::Done)
}
