//! `numdex export` and `styles`.

use std::io::Write;

use super::args::ExportArgs;
use super::{Folder, Outcome, Status, terminal};
use crate::formats::Style;

pub(super) fn run(folder: &Folder, args: &ExportArgs, out: &mut dyn Write) -> Outcome {
    let library = folder.open()?;
    let search = args.options.search(&args.query.join(" "));
    let export = library.prepare_export(&search)?;
    let layout = args.output.layout(export.thesaurus(), &export.quantities())?;
    let results = args.output.write(&layout, out, |out| export.write(&layout, out))?;
    terminal::tell_reading(&results);
    terminal::tell(format_args!(
        "Exported {}{}",
        terminal::counted(results.total, "record"),
        args.output.target()
    ));
    Ok(Status::Done)
}

pub(super) fn list_styles(out: &mut dyn Write) -> Outcome {
    let mut names: Vec<_> = Style::names().collect();
    names.sort_unstable();
    names.into_iter().try_for_each(|name| writeln!(out, "{name}"))?;
    Ok(Status::Done)
}
