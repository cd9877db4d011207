//! `numdex export`, `kwic` and `styles`.

use std::io::Write;
use std::path::Path;

use crate::cli::args::{ExportArgs, ListingArgs, OutputOptions};
use crate::cli::strategy::Strategy;
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::error::Error;
use crate::formats::{CitationStyle, KwicForm, Layout, text_file};
use crate::library::{Library, Search};

pub(super) fn run(folder: &Folder, args: &ExportArgs, out: &mut dyn Write) -> Outcome {
    let library = folder.open()?;
    let search =
        match &args.strategy {
            Some(file) => Strategy::read(file, args.options.dialect, &library.toolkit()?)?
                .last_set(&library, &args.options, &args.output.units)?,
            None => args.options.search(&args.query.join(" "), &args.output.units),
        };
    write(&library, &search, &args.output, out)
}

pub(super) fn write(
    library: &Library,
    search: &Search,
    output: &OutputOptions,
    out: &mut dyn Write,
) -> Outcome {
    let export = library.prepare_export(search)?;
    let layout = output.layout(export.thesaurus(), export.units(), &export.quantities())?;
    let results = output.write(&layout, out, |out| export.write(&layout, out))?;
    terminal::eprint_reading(&results);
    terminal::eprint_line(format_args!(
        "Exported {}{}",
        terminal::counted(results.total, "record"),
        output.target()
    ));
    Ok(Status::Done)
}

/// Writes a printed index of the hits, such as the KWIC index or the materials index.
pub(super) fn list(
    folder: &Folder,
    args: &ListingArgs,
    layout: &Layout,
    out: &mut dyn Write,
) -> Outcome {
    let library = folder.open()?;
    let search = args.options.search_or_all(&args.query, &args.units);
    let export = library.prepare_export(&search)?;
    let output = OutputOptions { output: args.output.clone(), ..OutputOptions::default() };
    let results = output.write(layout, out, |out| export.write(layout, out))?;
    terminal::eprint_reading(&results);
    terminal::eprint_line(format_args!(
        "Listed {}{}",
        terminal::counted(results.total, "record"),
        output.target()
    ));
    Ok(Status::Done)
}

pub(super) fn kwic(
    folder: &Folder,
    args: &ListingArgs,
    stop_list: Option<&Path>,
    out: &mut dyn Write,
) -> Outcome {
    let read = |path| std::io::read_to_string(text_file(path)?).map_err(Error::file(path));
    let form = KwicForm::new(args.is_html(), stop_list.map(read).transpose()?.as_deref());
    list(folder, args, &Layout::Kwic(form), out)
}

pub(super) fn list_styles(out: &mut dyn Write) -> Outcome {
    let mut names: Vec<_> = CitationStyle::names().collect();
    names.sort_unstable();
    names.into_iter().try_for_each(|name| writeln!(out, "{name}"))?;
    Ok(Status::Done)
}
