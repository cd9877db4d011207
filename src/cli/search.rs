//! `numdex search`.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::time::Instant;

use serde::Serialize;
use serde_json::{Value, json};

use super::args::{Dialect, SearchArgs, SearchFormat};
use super::{Folder, Outcome, Status, hits, terminal};
use crate::error::Error;
use crate::formats::{text_file, write_line};
use crate::library::{Hit, Library, SearchResults};

#[derive(Serialize)]
struct Reply<'a> {
    query: &'a str,
    dialect: Dialect,
    total: usize,
    took_ms: f64,
    notes: &'a [String],
    hits: Vec<Value>,
}

pub(super) fn run(folder: &Folder, args: &SearchArgs, out: &mut dyn Write) -> Outcome {
    let library = folder.open()?;
    if let Some(file) = &args.file {
        return run_file(&library, file, args, out);
    }
    let (results, took_ms) = search(&library, &args.query.join(" "), args)?;
    match args.format {
        SearchFormat::Table => hits::write_results(out, &results, args.offset)?,
        SearchFormat::Json => write_json(out, &results, took_ms, args)?,
        SearchFormat::Count => {
            terminal::tell_reading(&results);
            writeln!(out, "{}", results.total)?;
        }
        SearchFormat::Ids => {
            terminal::tell_reading(&results);
            if results.hits.len() < results.total {
                terminal::tell(format_args!(
                    "note: {} of {} hits; --limit gives more",
                    results.hits.len(),
                    results.total
                ));
            }
            for hit in &results.hits {
                writeln!(out, "{}", hit.record.id())?;
            }
        }
    }
    Ok(Status::Done)
}

fn search(
    library: &Library,
    query: &str,
    args: &SearchArgs,
) -> Result<(SearchResults, f64), Error> {
    let limit = if args.format == SearchFormat::Count { 0 } else { args.limit };
    let started = Instant::now();
    let results = library.search(&args.options.search(query).limit(limit).offset(args.offset))?;
    Ok((results, started.elapsed().as_micros() as f64 / 1000.0))
}

/// A bad query gets an object too, so that the output stays in step with the input.
fn run_file(library: &Library, path: &Path, args: &SearchArgs, out: &mut dyn Write) -> Outcome {
    let mut status = Status::Done;
    for (number, line) in (1..).zip(text_file(path)?.lines()) {
        let line = line.map_err(|error| {
            Error::file(path)(io::Error::other(format!("line {number}: {error}")))
        })?;
        if line.trim().is_empty() {
            continue;
        }
        match search(library, &line, args) {
            Ok((results, took_ms)) => write_json(out, &results, took_ms, args)?,
            Err(Error::Query(error)) => {
                terminal::tell_query_error(&format!("{}:{number}: ", path.display()), &error);
                write_line(out, &json!({"query": line, "error": error.to_string()}))?;
                status = Status::BadUsage;
            }
            Err(error) => return Err(error.into()),
        }
        out.flush()?;
    }
    Ok(status)
}

fn write_json(
    out: &mut dyn Write,
    results: &SearchResults,
    took_ms: f64,
    args: &SearchArgs,
) -> io::Result<()> {
    let reply = Reply {
        query: &results.query,
        dialect: args.options.dialect,
        total: results.total,
        took_ms,
        notes: &results.notes,
        hits: results.hits.iter().map(hit_json).collect(),
    };
    write_line(out, &reply)
}

fn hit_json(hit: &Hit) -> Value {
    let mut members = json!(hit.record);
    members["score"] = json!((f64::from(hit.score) * 1e4).round() / 1e4);
    members["matched"] = json!(hit.matched);
    members
}
