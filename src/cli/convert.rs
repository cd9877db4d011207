//! `numdex convert`.

use std::io::{BufWriter, Write};

use super::args::ConvertArgs;
use super::intake::Intake;
use super::{Folder, Outcome, terminal};
use crate::error::Error;
use crate::formats::{Entry, Report, Source};
use crate::library::Search;
use crate::pipeline::Analysis;
use crate::thesaurus::Thesaurus;

pub(super) fn run(folder: &Folder, args: &ConvertArgs, out: &mut dyn Write) -> Outcome {
    let thesaurus = Thesaurus::load(&folder.thesaurus_files(&args.source)?)?;
    let units = Search::new("")
        .units(&args.output.units.unit)
        .session(&thesaurus)
        .map_err(Error::from)?
        .context
        .units;
    let layout = args.output.layout(&thesaurus, &units, &[])?;
    let intake = Intake::new(&args.files, &args.input)?;
    let mut records = intake.readable().peekable();
    // An unreadable file must not leave an empty one in place of the last good output.
    if records.peek().is_none() && intake.has_failed() {
        return Ok(intake.status());
    }
    let source = Source { library: "unknown".to_owned(), title: "Converted records".to_owned() };
    let count = args.output.write(&layout, out, |out| {
        let convert = || {
            let mut out = BufWriter::new(out);
            let (mut writer, mut count) = (layout.writer(&source, &mut out)?, 0);
            for (_, record) in records {
                writer.write(&Entry::new(&Analysis::new(&record, &thesaurus), &thesaurus, None))?;
                count += 1;
            }
            let mut report = Report::new(count);
            args.files
                .iter()
                .for_each(|file| report.add("Converted from", &file.to_string_lossy()));
            writer.finish(&report)?;
            drop(writer);
            out.flush().map(|()| count)
        };
        convert().map_err(Error::Output)
    })?;
    terminal::tell(format_args!(
        "Converted {}{}",
        terminal::counted(count, "record"),
        args.output.target()
    ));
    Ok(intake.status())
}
