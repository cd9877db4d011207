//! `numdex convert`.

use std::io::Write;

use crate::cli::args::ConvertArgs;
use crate::cli::intake::Intake;
use crate::cli::{Folder, Outcome, terminal};
use crate::error::Error;

pub(super) fn run(folder: &Folder, args: &ConvertArgs, out: &mut dyn Write) -> Outcome {
    let toolkit = folder.toolkit(&args.source)?;
    let units = toolkit.unit_choices(&args.output.units.unit).map_err(Error::from)?;
    let layout = args.output.layout(toolkit.thesaurus(), &units, &[])?;
    let intake = Intake::new(&args.files, &args.input)?;
    let mut records = intake.readable().map(|(_, record)| record).peekable();
    // If no input can be read, stop before an existing output file is replaced by an empty one.
    if records.peek().is_none() && intake.has_failed() {
        return Ok(intake.status());
    }
    let files: Vec<_> = args.files.iter().map(|file| file.display().to_string()).collect();
    let count = args.output.write(&layout, out, |out| {
        toolkit.convert_records(records, &files, &layout, out).map_err(Error::Output)
    })?;
    terminal::eprint_line(format_args!(
        "Converted {}{}",
        terminal::counted(count, "record"),
        args.output.target()
    ));
    Ok(intake.status())
}
