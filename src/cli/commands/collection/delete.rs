//! `numdex delete`.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::Path;

use clap::Args;

use crate::cli::args::{QueryOptions, UnitOptions};
use crate::cli::terminal::{self, counted};
use crate::cli::{Failure, Folder, Outcome, Status};
use crate::error::Error;
use crate::formats::text_file;
use crate::library::write::{Deletion, DeletionPlan, Scope, Target};

#[derive(Debug, Args)]
pub(in crate::cli) struct DeleteArgs {
    /// Their ids, or - to read an id a line from standard input
    #[arg(required_unless_present = "query", value_name = "ID")]
    ids: Vec<String>,
    /// Delete the hits of this search
    #[arg(long, conflicts_with = "ids", allow_hyphen_values = true)]
    query: Option<String>,
    /// The number of records that you expect; needed with --query and with -
    #[arg(long, value_name = "COUNT")]
    confirm: Option<usize>,
    /// Of a merged record, delete only the part that has the given id
    #[arg(long, conflicts_with_all = ["query", "origin"])]
    part: bool,
    /// Delete only what came from this database, and keep the rest of a merged record
    #[arg(long, value_name = "DATABASE")]
    origin: Option<String>,
    #[command(flatten, next_help_heading = "With --query")]
    options: QueryOptions,
    #[command(flatten)]
    units: UnitOptions,
}

pub(in crate::cli::commands) fn run(
    folder: &Folder,
    args: DeleteArgs,
    out: &mut dyn Write,
) -> Outcome {
    let library = folder.open()?;
    let is_piped = args.ids.iter().any(|id| id == "-");
    let target = match &args.query {
        Some(query) => {
            let search = args.options.search(query, &args.units);
            terminal::eprint_reading(&library.search(&search.clone().limit(0))?);
            Target::Hits(Box::new(search))
        }
        None => Target::Ids(with_piped(args.ids)?),
    };
    let scope = match args.origin {
        Some(name) => Scope::Origin(name),
        None if args.part => Scope::Named,
        None => Scope::All,
    };
    let deletion = Deletion { target, scope };
    let confirmed = match args.confirm {
        None if is_piped || args.query.is_some() => {
            Some(ask(&library.plan_deletion(&deletion)?, &deletion.scope, is_piped)?)
        }
        given => given,
    };
    let plan = library.carry_out(&deletion, confirmed)?;
    for id in &plan.unknown {
        terminal::eprint_line(format_args!("no record has the id `{id}`"));
    }
    if plan.undivided > 0 {
        terminal::eprint_line(format_args!(
            "kept {} with several origins and no parts to divide; delete by id if need be",
            counted(plan.undivided, "record")
        ));
    }
    writeln!(out, "Deleted {}", in_words(&plan, &deletion.scope))?;
    Ok(if plan.unknown.is_empty() && plan.undivided == 0 {
        Status::Done
    } else {
        Status::SomeSkipped
    })
}

/// Replaces `-` by the lines of standard input, and drops repeated ids.
fn with_piped(mut ids: Vec<String>) -> Result<Vec<String>, Error> {
    if ids.extract_if(.., |id| id == "-").count() > 0 {
        for line in text_file(Path::new("-"))?.lines() {
            let line = line.map_err(Error::file(Path::new("standard input")))?;
            ids.extend(Some(line.trim().to_owned()).filter(|id| !id.is_empty()));
        }
    }
    ids.sort();
    ids.dedup();
    Ok(ids)
}

fn in_words(plan: &DeletionPlan, scope: &Scope) -> String {
    let records = counted(plan.count(), "record");
    match (scope, plan.staying) {
        (Scope::All, _) | (_, 0) => records,
        (_, 1) => format!("{records}; of these, 1 was merged and keeps its other parts"),
        (_, count) => {
            format!("{records}; of these, {count} were merged and keep their other parts")
        }
    }
}

fn were(count: usize) -> String {
    format!("{count} {}", if count == 1 { "was" } else { "were" })
}

/// Returns the count that the user confirms. Without a terminal to ask on, it says how to confirm.
fn ask(plan: &DeletionPlan, scope: &Scope, is_piped: bool) -> Result<usize, Failure> {
    let count = plan.count();
    if count == 0 {
        return Ok(0);
    }
    terminal::eprint_line(format_args!("This would delete {}.", in_words(plan, scope)));
    if matches!(scope, Scope::All) && plan.merged > 0 {
        terminal::eprint_line(format_args!(
            "Of these, {} merged from several records, and would go whole. --origin and --part \
            delete one database's part, and `numdex imports undo` takes back a whole import.",
            were(plan.merged)
        ));
    }
    if is_piped || !io::stdin().is_terminal() {
        return Err(Failure::Usage(format!(
            "nothing was deleted; to go on, add --confirm {count}"
        )));
    }
    terminal::eprint_line(format_args!("Type {count} to go on:"));
    let mut answer = String::new();
    io::stdin().read_line(&mut answer).map_err(Error::file(Path::new("standard input")))?;
    match answer.trim().parse() == Ok(count) {
        true => Ok(count),
        false => Err(Failure::Stopped("nothing was deleted".to_owned())),
    }
}
