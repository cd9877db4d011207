//! `numdex index`.

use std::io::{IsTerminal, Write};
use std::time::Instant;

use super::report;
use crate::cli::args::IndexArgs;
use crate::cli::intake::Intake;
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::library::Duplicates;
use crate::library::write::{Counts, Imported};

pub(in crate::cli::commands) fn run(
    folder: &Folder,
    args: &IndexArgs,
    out: &mut dyn Write,
) -> Outcome {
    let started = Instant::now();
    let intake = Intake::new(&args.files, &args.input)?;
    let library = folder.open_or_create()?;
    let bar = terminal::progress_bar(intake.size());
    let records = (1u64..).zip(intake.incoming()).map(|(count, incoming)| {
        if count % 500 == 0 {
            bar.set_position(intake.bytes_read());
            bar.set_message(format!("{count} records"));
        }
        incoming
    });
    let duplicates = if args.keep_duplicates { Duplicates::Keep } else { Duplicates::Merge };
    let imported = library
        .import(records, duplicates, &mut |notice| bar.suspend(|| terminal::eprint_line(notice)));
    bar.finish_and_clear();
    let Imported { number, counts } = imported?;
    writeln!(out, "{} in {:.1} s", in_words(counts), started.elapsed().as_secs_f64())?;
    out.flush()?;
    // Scripts that take any message for a fault must stay quiet.
    if std::io::stderr().is_terminal() && !intake.has_failed() {
        terminal::eprint_line(format_args!("This was import {number} of `numdex imports`."));
    }
    if let Some(file) = &args.report {
        report::write(&library, None, Some(file), out)?;
    }
    Ok(match intake.status() {
        Status::Done if counts.skipped > 0 => Status::SomeSkipped,
        status => status,
    })
}

pub(super) fn in_words(counts: Counts) -> String {
    let Counts { added, replaced, merged, skipped, deleted, unchanged } = counts;
    let rare = [(deleted, "deleted"), (unchanged, "unchanged")]
        .into_iter()
        .filter(|(count, _)| *count > 0);
    let rare: String = rare.map(|(count, what)| format!(", {count} {what}")).collect();
    format!("{added} added, {replaced} replaced, {merged} merged, {skipped} skipped{rare}")
}
