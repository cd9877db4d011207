//! `numdex profile`: current awareness.

use std::io::Write;
use std::path::PathBuf;

use clap::Subcommand;

use crate::cli::args::{OutputOptions, QueryOptions, TableOrJson, UnitOptions};
use crate::cli::strategy::Strategy;
use crate::cli::terminal::{counted, sanitized};
use crate::cli::{Failure, Folder, Outcome, Status, terminal};
use crate::disk::has_content;
use crate::formats::write_line;
use crate::library::{Library, Profile};

#[derive(Debug, Subcommand)]
pub(in crate::cli) enum Command {
    /// Save a search
    Add {
        /// What to call it
        name: String,
        /// The search, in any dialect
        #[arg(required_unless_present = "strategy", allow_negative_numbers = true)]
        query: Vec<String>,
        /// Save the last line of this strategy
        #[arg(long, conflicts_with = "query", value_name = "FILE")]
        strategy: Option<PathBuf>,
        /// Never give the hits that there are already
        #[arg(long)]
        from_now: bool,
        #[command(flatten)]
        options: QueryOptions,
        #[command(flatten)]
        units: UnitOptions,
    },
    /// List the saved searches
    List {
        /// How to print them
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// Remove a saved search
    Remove {
        /// Its name
        name: String,
    },
    /// Give the hits that imports have brought since the last run
    Run {
        /// By default, every profile
        name: Option<String>,
        /// text, atom, subfile, or any format of export; by default, as the output file's name ends, or text
        #[arg(long)]
        format: Option<String>,
        /// The file to write; {name} stands for the profile's name, and {date} for today
        #[arg(short, long, value_name = "FILE")]
        output: Option<String>,
        /// Do not count these hits as given, so that the next run gives them again
        #[arg(long)]
        peek: bool,
    },
}

pub(super) fn run(folder: &Folder, command: Command, out: &mut dyn Write) -> Outcome {
    let library = folder.open()?;
    match command {
        Command::Add { name, query, strategy, from_now, options, units } => {
            let search = match strategy {
                Some(file) => Strategy::read(&file, options.dialect, &library.toolkit()?)?
                    .last_set(&library, &options, &units)?,
                None => options.search(&query.join(" "), &units),
            };
            let results = library.search(&search.clone().limit(0))?;
            library.add_profile(&name, &search, from_now)?;
            terminal::eprint_reading(&results);
            let first =
                if from_now { "which no run will give" } else { "which its first run will give" };
            writeln!(out, "Saved {name}; it has {} now, {first}", counted(results.total, "hit"))?;
        }
        Command::List { format: TableOrJson::Json } => {
            library.profiles()?.iter().try_for_each(|profile| write_line(out, profile))?
        }
        Command::List { .. } => {
            for Profile { name, query, dialect, last_run, .. } in library.profiles()? {
                let last_run = last_run.unwrap_or("never run".to_owned());
                writeln!(out, "{name:<20} {last_run:<20}  {dialect:<8}  {}", sanitized(query))?;
            }
        }
        Command::Remove { name } => {
            library.remove_profile(&name)?;
            writeln!(out, "Removed {name}")?;
        }
        Command::Run { name, format, output, peek } => {
            if !peek && library.is_read_only() {
                let cause = "the library is read-only for this account, so a run could not note \
                    which hits it gave; add --peek to see them";
                return Err(Failure::Stopped(cause.to_owned()));
            }
            let profiles =
                name.map_or_else(|| library.profiles(), |name| Ok(vec![library.profile(&name)?]))?;
            let format = format.or(output.is_none().then(|| "text".to_owned()));
            let can_follow = ["text", "subfile", "jsonl", "ris"]
                .contains(&format.as_deref().unwrap_or_default());
            if profiles.len() > 1
                && output.as_ref().map_or(!can_follow, |file| !file.contains("{name}"))
            {
                return Err(Failure::Usage(
                    "each profile needs its own file; name one, or put {name} in -o".to_owned(),
                ));
            }
            let mut status = Status::Done;
            for profile in &profiles {
                // A profile that fails keeps its mark, and the other profiles still run.
                if let Err(failure) =
                    run_one(&library, profile, &format, output.as_deref(), peek, out)
                {
                    terminal::eprint_line(format_args!(
                        "The profile {} keeps its mark.",
                        profile.name
                    ));
                    status = Some(crate::cli::report(failure))
                        .filter(|reported| *reported != Status::Done)
                        .unwrap_or(Status::Failed);
                }
            }
            return Ok(status);
        }
    }
    Ok(Status::Done)
}

/// Fills in the name of an output file. A dated file is never replaced, since its hits will not be
/// given again: the next run of the day adds `-2` to the name.
fn file_for(pattern: &str, profile: &str, has_hits: bool) -> PathBuf {
    let today = time::OffsetDateTime::now_utc().date().to_string();
    let first = PathBuf::from(pattern.replace("{name}", profile).replace("{date}", &today));
    if !has_hits || !pattern.contains("{date}") || !has_content(&first) {
        return first;
    }
    let (stem, ending) = (first.file_stem().unwrap_or_default(), first.extension());
    let numbered = |run: u64| {
        let mut name = stem.to_owned();
        name.push(format!("-{run}"));
        first.with_file_name(name).with_added_extension(ending.unwrap_or_default())
    };
    (2..).map(numbered).find(|file| !has_content(file)).unwrap_or_default()
}

fn run_one(
    library: &Library,
    profile: &Profile,
    format: &Option<String>,
    pattern: Option<&str>,
    peek: bool,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let (export, receipt) = library.new_hits(profile, None)?;
    let file = pattern.map(|pattern| file_for(pattern, &profile.name, export.hits() > 0));
    let output = OutputOptions { format: format.clone(), output: file, ..OutputOptions::default() };
    let layout = output.layout(export.thesaurus(), export.units(), &export.quantities())?;
    let is_kept = export.hits() == 0 && output.path().is_some_and(has_content);
    if !is_kept {
        output.write(&layout, out, |out| export.write(&layout, out))?;
        out.flush()?;
    }
    if !peek {
        library.mark_profile(&receipt)?;
    }
    // Stay silent when there are no hits and no terminal, since cron mails whatever is printed.
    if export.hits() > 0 || std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        terminal::eprint_line(format_args!(
            "{}: {}{}",
            profile.name,
            counted(export.hits(), "new hit"),
            if is_kept { "; the file is left as it was".to_owned() } else { output.target() }
        ));
    }
    Ok(())
}
