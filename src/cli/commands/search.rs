//! `numdex search`.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::cli::args::{OutputOptions, SearchArgs, SearchFormat, UnitOptions};
use crate::cli::strategy::Strategy;
use crate::cli::{Failure, Folder, Outcome, Status, hits, terminal};
use crate::error::Error;
use crate::formats::{text_file, write_line};
use crate::library::{Library, Search, SearchResults};

pub(super) fn run(folder: &Folder, args: &SearchArgs, out: &mut dyn Write) -> Outcome {
    let library = folder.open()?;
    if let Some(file) = &args.file {
        if args.format == SearchFormat::Values {
            let cause = "--file prints a JSON object for each line, so it takes no --format values";
            return Err(Failure::Usage(cause.to_owned()));
        }
        return run_file(&library, file, args, out);
    }
    let request =
        match &args.strategy {
            Some(file) if matches!(args.format, SearchFormat::Table | SearchFormat::Json) => {
                return Strategy::read(file, args.options.dialect, &library.toolkit()?)?
                    .report(&library, args, out);
            }
            Some(file) => Strategy::read(file, args.options.dialect, &library.toolkit()?)?
                .last_set(&library, &args.options, &args.units)?,
            None => args.options.search(&args.query.join(" "), &args.units),
        };
    let run = || search(&library, request.clone(), args);
    match args.format {
        SearchFormat::Table => hits::write_results(out, &run()?.0, args.offset)?,
        SearchFormat::Json => {
            let (results, took) = run()?;
            write_line(out, &results.json(took))?;
        }
        SearchFormat::Count => {
            let (results, _) = run()?;
            terminal::eprint_reading(&results);
            writeln!(out, "{}", results.total)?;
        }
        SearchFormat::Ids => {
            let (results, _) = run()?;
            terminal::eprint_reading(&results);
            eprint_rest(results.ids.len(), results.total);
            results.ids.iter().try_for_each(|id| writeln!(out, "{id}"))?;
        }
        SearchFormat::Values => write_values(&library, &request, args, out)?,
    }
    Ok(Status::Done)
}

fn eprint_rest(shown: usize, total: usize) {
    if shown < total {
        terminal::eprint_line(format_args!("note: {shown} of {total} hits; --limit gives more"));
    }
}

/// Prints the table of `export --values` for the hits that `--offset` and `--limit` choose.
fn write_values(
    library: &Library,
    request: &Search,
    args: &SearchArgs,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let export = library.prepare_export(request)?;
    let total = export.hits();
    let export = export.skip(args.offset).first(args.limit);
    let units = UnitOptions { unit: args.units.unit.clone() };
    let output = OutputOptions { values: true, units, ..OutputOptions::default() };
    let layout = output.layout(export.thesaurus(), export.units(), &export.quantities())?;
    terminal::eprint_reading(&export.write(&layout, out)?);
    eprint_rest(export.hits(), total);
    Ok(())
}

fn search(
    library: &Library,
    request: Search,
    args: &SearchArgs,
) -> Result<(SearchResults, Duration), Error> {
    let limit = if args.format == SearchFormat::Count { 0 } else { args.limit };
    let started = Instant::now();
    let request = request
        .only_ids(args.format == SearchFormat::Ids)
        .described(args.format == SearchFormat::Table && args.file.is_none());
    let results = library.search(&request.limit(limit).offset(args.offset))?;
    Ok((results, started.elapsed()))
}

/// Runs each line of a file as a search. An invalid query also gets a JSON object, so that the
/// output stays in step with the input.
fn run_file(library: &Library, path: &Path, args: &SearchArgs, out: &mut dyn Write) -> Outcome {
    let mut status = Status::Done;
    for (number, line) in (1..).zip(text_file(path)?.lines()) {
        let line = line.map_err(|error| {
            Error::file(path)(io::Error::other(format!("line {number}: {error}")))
        })?;
        if line.trim().is_empty() {
            continue;
        }
        match search(library, args.options.search(&line, &args.units), args) {
            Ok((results, took)) => write_line(out, &results.json(took))?,
            Err(Error::Query(error)) => {
                terminal::eprint_query_error(&format!("{}:{number}: ", path.display()), &error);
                write_line(out, &json!({"query": line, "error": error.to_string()}))?;
                status = Status::BadUsage;
            }
            Err(error) => return Err(error.into()),
        }
        out.flush()?;
    }
    Ok(status)
}
