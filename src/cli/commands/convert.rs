//! `numdex convert`.

use std::cell::Cell;
use std::io::Write;

use crate::cli::args::ConvertArgs;
use crate::cli::intake::Intake;
use crate::cli::{Folder, Outcome, terminal};
use crate::error::Error;
use crate::record::Record;

pub(super) fn run(folder: &Folder, args: &ConvertArgs, out: &mut dyn Write) -> Outcome {
    let toolkit = folder.toolkit(&args.source)?;
    let units = toolkit.unit_choices(&args.output.units.unit).map_err(Error::from)?;
    let layout = args.output.layout(toolkit.thesaurus(), &units, &[])?;
    let intake = Intake::new(&args.files, &args.input)?;
    let mut records = intake.readable().map(|(_, record)| record).peekable();
    if records.peek().is_none() && intake.has_failed() {
        if args.output.path().is_some_and(|path| path.is_file()) {
            args.output.report_spared();
        }
        return Ok(intake.status());
    }
    let has_rows = Cell::new(false);
    let gives_row =
        |record: &Record| !args.output.values || !toolkit.extract(record).terms.is_empty();
    let records = records.inspect(|record| has_rows.update(|has| has || gives_row(record)));
    let files: Vec<_> = args.files.iter().map(|file| file.display().to_string()).collect();
    let (count, is_written) = args.output.write_unless_empty(
        &layout,
        out,
        |out| toolkit.convert_records(records, &files, &layout, out).map_err(Error::Output),
        |_| Ok(has_rows.get()),
    )?;
    if !is_written {
        return Ok(args.output.report_spared());
    }
    terminal::eprint_line(format_args!(
        "Converted {}{}",
        terminal::counted(count, "record"),
        args.output.target()
    ));
    Ok(intake.status())
}
