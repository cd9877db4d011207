//! A module for each command, or for a few that belong together.

pub(super) mod backup;
pub(super) mod collection;
mod convert;
mod demo;
mod export;
mod extract;
pub(super) mod materials;
pub(super) mod profile;
pub(super) mod properties;
pub(super) mod record;
mod search;
#[cfg(feature = "serve")]
pub(super) mod serve;
mod shell;
pub(super) mod similar;
mod thesaurus;
mod translate;
mod units;
mod upkeep;

use std::io::Write;
use std::time::Duration;

use clap::CommandFactory;

use super::args::{Cli, Command};
use super::{Folder, Outcome, Status};
use crate::library::ThesaurusChoice;

pub(super) fn run(cli: Cli, out: &mut dyn Write) -> Outcome {
    let folder = Folder::new(cli.index, Duration::from_secs(cli.wait));
    match cli.command {
        Command::Demo => demo::run(&folder, out),
        Command::Index(args) => collection::index::run(&folder, &args, out),
        #[cfg(feature = "harvest")]
        Command::Harvest(args) => collection::harvest::run(&folder, &args, out),
        Command::Imports(args) => collection::imports::run(&folder, &args, out),
        Command::Duplicates(args) => collection::duplicates::run(&folder, &args, out),
        Command::Convert(args) => convert::run(&folder, &args, out),
        #[cfg(feature = "serve")]
        Command::Serve(args) => serve::run(&folder, args, out),
        Command::Shell(args) => shell::run(&folder, args, out),
        Command::Translate(args) => translate::run(&folder, &args, out),
        Command::Materials(command) => materials::run(&folder, &command, out),
        Command::Record(command) => record::run(&folder, *command, out),
        Command::Profile(command) => profile::run(&folder, command, out),
        Command::Kwic { listing, stop_list } => {
            export::kwic(&folder, &listing, stop_list.as_deref(), out)
        }
        Command::Backup { target } => backup::backup(&folder, &target, out),
        Command::Restore(args) => backup::restore(&folder, &args, out),
        Command::Styles => export::list_styles(out),
        Command::Search(args) => search::run(&folder, &args, out),
        Command::Similar(args) => similar::run(&folder, &args, out),
        Command::Export(args) => export::run(&folder, &args, out),
        Command::Properties(args) => properties::run(&folder, &args, out),
        Command::Extract(args) => extract::run(&folder, &args, out),
        Command::Reindex { thesaurus, built_in_thesaurus } => {
            let unnamed =
                if built_in_thesaurus { ThesaurusChoice::BuiltIn } else { ThesaurusChoice::Usual };
            upkeep::reindex(
                &folder,
                thesaurus.as_deref().map_or(unnamed, ThesaurusChoice::Folder),
                out,
            )
        }
        Command::Delete(args) => collection::delete::run(&folder, args, out),
        Command::Stats { format } => upkeep::stats(&folder, format, out),
        Command::Verify { format } => upkeep::verify(&folder, format, out),
        Command::Thesaurus { copy_to: Some(target), source, .. } => {
            thesaurus::copy(&folder.thesaurus_files(&source)?, &target, out)
        }
        Command::Thesaurus { properties: true, source, .. } => {
            thesaurus::list_properties(folder.toolkit(&source)?.thesaurus(), out)
        }
        Command::Thesaurus { term, source, .. } => {
            thesaurus::show(folder.toolkit(&source)?.thesaurus(), &term.join(" "), out)
        }
        Command::Units { value, unit, to, source } => {
            let value = [vec![value], unit].concat().join(" ");
            units::run(&folder.toolkit(&source)?, &value, to.as_deref(), out)
        }
        Command::Completions { shell } => {
            // Generate into a buffer, since the generator panics if it writes to a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "numdex", &mut script);
            out.write_all(&script)?;
            Ok(Status::Done)
        }
    }
}
