//! `numdex imports`.

use std::io::Write;

use clap::{Args, Subcommand};

use super::index::in_words;
use crate::cli::args::TableOrJson;
use crate::cli::terminal::{counted, sanitized};
use crate::cli::{Folder, Outcome, Status};
use crate::formats::write_line;
use crate::library::write::Import;

/// The table names no more files of one import than this.
const FILES_SHOWN: usize = 3;

#[derive(Debug, Args)]
pub(in crate::cli) struct ImportsArgs {
    #[command(subcommand)]
    command: Option<Command>,
    /// How many imports to list, from the latest back
    #[arg(long, default_value_t = 50, value_name = "N")]
    limit: usize,
    /// How to print the result
    #[arg(long, value_enum, default_value_t = TableOrJson::Table, global = true)]
    format: TableOrJson,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Take out what an import added, and bring back what it replaced or deleted
    Undo {
        /// Its number in the list
        #[arg(value_parser = clap::value_parser!(i64).range(1..))]
        number: i64,
    },
    /// Set how many of the latest imports can be undone; older ones never can be again
    Keep {
        /// A new library keeps 20
        count: u32,
    },
}

pub(in crate::cli::commands) fn run(
    folder: &Folder,
    args: &ImportsArgs,
    out: &mut dyn Write,
) -> Outcome {
    let (library, is_json) = (folder.open()?, args.format == TableOrJson::Json);
    match args.command {
        None if is_json => write_line(out, &library.imports(args.limit)?)?,
        None => {
            let list = library.imports(args.limit)?;
            match list.imports.is_empty() {
                true => writeln!(out, "No imports are listed.")?,
                false => {
                    writeln!(out, "Import  {:<20}  {:<10}  Records and files", "Time", "State")?
                }
            }
            list.imports.iter().try_for_each(|import| write_row(out, import))?;
            writeln!(out, "\n{}", depth_in_words(list.depth))?;
        }
        Some(Command::Undo { number }) if is_json => {
            write_line(out, &library.undo_import(number)?)?
        }
        Some(Command::Undo { number }) => {
            #[cfg(feature = "harvest")]
            let harvests = library.harvests()?;
            let undone = library.undo_import(number)?;
            let (removed, restored) = (counted(undone.removed, "record"), undone.restored);
            writeln!(out, "Undid import {number}: {removed} taken out, {restored} brought back")?;
            if undone.left > 0 {
                let left = counted(undone.left, "record");
                writeln!(
                    out,
                    "Left as they are: {left} that a later import gave too, or that you deleted"
                )?;
            }
            #[cfg(feature = "harvest")]
            super::harvest::tell_of_undo(&harvests, &library.harvests()?, out)?;
        }
        Some(Command::Keep { count }) => {
            library.set_undo_depth(count)?;
            match is_json {
                true => write_line(out, &serde_json::json!({"depth": count}))?,
                false => writeln!(out, "{}", depth_in_words(count))?,
            }
        }
    }
    Ok(Status::Done)
}

fn depth_in_words(depth: u32) -> String {
    match depth {
        0 => "The library keeps no history for `numdex imports undo`.".to_owned(),
        _ => format!(
            "The library keeps the history of {} for `numdex imports undo`.",
            counted(depth, "import")
        ),
    }
}

fn write_row(out: &mut dyn Write, import: &Import) -> std::io::Result<()> {
    let Import { number, time, state, can_undo, files, counts } = import;
    let state = if *can_undo || state == "undone" { state } else { "too old" };
    writeln!(out, "{number:>6}  {time:<20}  {state:<10}  {}", in_words(*counts))?;
    if !files.is_empty() {
        let more = if files.len() > FILES_SHOWN { ", and more" } else { "" };
        let names = files[..files.len().min(FILES_SHOWN)].join(", ");
        writeln!(out, "{:42}{}{more}", "", sanitized(names))?;
    }
    Ok(())
}
