//! What `numdex harvest` prints.

use std::io::Write;
use std::time::Instant;

use indicatif::ProgressBar;
use serde_json::json;

use crate::cli::commands::collection::index::in_words;
use crate::cli::terminal::{self, sanitized};
use crate::cli::{Outcome, Status};
use crate::formats::write_line;
use crate::harvest::Source;
use crate::library::Library;
use crate::library::write::{Harvest, HarvestEvent, Harvested};

pub(super) const NO_SOURCES: &str = "The library has no sources to harvest. Add one, such as `numdex harvest arxiv --set physics:cond-mat --from 2026-01-01`.";

pub(super) fn show(bar: &ProgressBar, name: &str, event: HarvestEvent) {
    match event {
        HarvestEvent::Received(count, Some(total)) => {
            bar.set_message(format!("{name}: {count} of {total} records"))
        }
        HarvestEvent::Received(count, None) => bar.set_message(format!("{name}: {count} records")),
        HarvestEvent::Problem(notice) => bar.suspend(|| terminal::eprint_line(notice)),
    }
}

pub(super) fn tell(
    library: &Library,
    source: &Source,
    Harvested { counts, imports, error, shortfall }: &Harvested,
    started: Instant,
    is_json: bool,
    out: &mut dyn Write,
) -> Outcome {
    let name = sanitized(source.to_string());
    let is_empty = !counts.has_changes() && counts.skipped == 0;
    if is_json {
        write_line(
            out,
            &json!({"source": source.to_string(), "counts": counts, "imports": imports, "error": error, "shortfall": shortfall}),
        )?;
    } else if is_empty && imports.is_empty() && error.is_none() {
        writeln!(out, "{name}: nothing new")?;
    } else if !is_empty || !imports.is_empty() {
        let numbers: Vec<_> = imports.iter().map(|number| format!("import {number}")).collect();
        let numbers =
            if numbers.is_empty() { String::new() } else { format!(" ({})", numbers.join(", ")) };
        writeln!(
            out,
            "{name}: {} in {:.1} s{numbers}",
            in_words(*counts),
            started.elapsed().as_secs_f64()
        )?;
    }
    out.flush()?;
    let Some(error) = error else {
        // Only the first run of a source is an import when it brings nothing.
        if is_empty && counts.unchanged == 0 && !imports.is_empty() {
            terminal::eprint_note(
                "",
                "the source has no such records yet; if you expected some, check the set or the search, and the dates",
            );
        }
        if let Some(shortfall) = shortfall {
            terminal::eprint_line(format_args!(
                "{name}: {shortfall}, also at a second try; --again tries once more"
            ));
        }
        let is_whole = counts.skipped == 0 && shortfall.is_none();
        return Ok(if is_whole { Status::Done } else { Status::SomeSkipped });
    };
    terminal::eprint_line(format_args!("error: {name}: {error}"));
    if library
        .harvests()?
        .iter()
        .any(|known| known.source == *source && known.place.is_interrupted())
    {
        terminal::eprint_note(
            "",
            "what has come so far is kept, and `numdex harvest` goes on from there; with --again it starts anew",
        );
    }
    Ok(Status::Failed)
}

pub(super) fn list(harvests: &[Harvest], is_json: bool, out: &mut dyn Write) -> Outcome {
    if is_json {
        let row = |Harvest { number, source, place, import }: &Harvest| {
            json!({"number": number, "source": source.to_string(), "last_import": import, "from": place.first_day(),
                "complete_to": place.complete_to(), "is_interrupted": place.is_interrupted()})
        };
        write_line(out, &json!({"sources": Vec::from_iter(harvests.iter().map(row))}))?;
    } else if harvests.is_empty() {
        writeln!(out, "{NO_SOURCES}")?;
    } else {
        writeln!(out, "Number  Last import  {:<30}  Source", "Fetched")?;
        for Harvest { number, source, place, import } in harvests {
            let from = place.first_day().map(|day| format!(" from {day}")).unwrap_or_default();
            let (place, source) = (place.to_string(), sanitized(source.to_string()));
            writeln!(out, "{number:>6}  {import:>11}  {place:<30}  {source}{from}")?;
        }
    }
    Ok(Status::Done)
}

/// Says what undoing an import has done to the source that it came from.
pub(in crate::cli::commands) fn tell_of_undo(
    before: &[Harvest],
    after: &[Harvest],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    for old in before.iter().filter(|old| !after.contains(old)) {
        let source = sanitized(old.source.to_string());
        match after.iter().any(|new| new.number == old.number) {
            true => writeln!(out, "The next harvest of {source} fetches these records again.")?,
            false => writeln!(out, "{source} is no longer harvested.")?,
        }
    }
    Ok(())
}
