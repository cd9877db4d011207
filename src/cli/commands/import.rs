//! `numdex index`.

use std::io::Write;
use std::time::Instant;

use crate::cli::args::IndexArgs;
use crate::cli::intake::Intake;
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::library::{Added, Duplicates};

pub(super) fn run(folder: &Folder, args: &IndexArgs, out: &mut dyn Write) -> Outcome {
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
    let counts = library
        .import(records, duplicates, &mut |notice| bar.suspend(|| terminal::eprint_line(notice)));
    bar.finish_and_clear();
    let Added { added, replaced, merged, skipped, .. } = counts?;
    let seconds = started.elapsed().as_secs_f64();
    writeln!(
        out,
        "{added} added, {replaced} replaced, {merged} merged, {skipped} skipped in {seconds:.1} s"
    )?;
    Ok(match intake.status() {
        Status::Done if skipped > 0 => Status::SomeSkipped,
        status => status,
    })
}
