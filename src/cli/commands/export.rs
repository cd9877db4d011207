//! `numdex export`, `kwic` and `styles`.

use std::io::Write;
use std::path::Path;

use crate::cli::args::{ExportArgs, ListingArgs, OutputOptions};
use crate::cli::strategy::Strategy;
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::error::{Error, Result};
use crate::formats::{
    CitationStyle, IndexForm, KwicForm, Layout, Notation, TableFormat, text_file,
};
use crate::library::{Export, Library, Search};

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
    let bare = output.values.then_some(Layout::Values(TableFormat::JsonLines, Vec::new()));
    let has_rows = || bare.map_or(Ok(true), |bare| gives_rows(library, search, &bare));
    write_hits("Exported", &export, &layout, output, has_rows, out)
}

/// Writes the hits, and reports it with `verb`. `has_rows` is asked only if there are hits and a
/// file would be replaced.
fn write_hits(
    verb: &str,
    export: &Export,
    layout: &Layout,
    output: &OutputOptions,
    has_rows: impl FnOnce() -> Result<bool>,
    out: &mut dyn Write,
) -> Outcome {
    let (results, is_written) = output.write_unless_empty(
        layout,
        out,
        |out| export.write(layout, out),
        |results| Ok(results.total > 0 && has_rows()?),
    )?;
    terminal::eprint_reading(&results);
    if !is_written {
        return Ok(output.report_spared());
    }
    let records = terminal::counted(results.total, "record");
    terminal::eprint_line(format_args!("{verb} {records}{}", output.target()));
    Ok(Status::Done)
}

/// Whether the hits of `search` give any output in `bare`, a layout that has no headings.
fn gives_rows(library: &Library, search: &Search, bare: &Layout) -> Result<bool> {
    // The first few hits nearly always settle it.
    for most in [100, usize::MAX] {
        // This output has no room, so the first byte is an error.
        match library.prepare_export(search)?.first(most).write(bare, &mut &mut [][..]) {
            Err(Error::Output(_)) => return Ok(true),
            other => other?,
        };
    }
    Ok(false)
}

/// Writes a printed index of the hits, such as the materials index.
pub(super) fn list(
    folder: &Folder,
    args: &ListingArgs,
    layout: &Layout,
    out: &mut dyn Write,
) -> Outcome {
    let bare = Layout::MaterialsIndex(IndexForm { style: Notation::Symbols, is_compact: true });
    let bare = if matches!(layout, Layout::MaterialsIndex(_)) { &bare } else { layout };
    list_with(folder, args, layout, bare, out)
}

/// `bare` lists the same entries as `layout`, with no headings.
fn list_with(
    folder: &Folder,
    args: &ListingArgs,
    layout: &Layout,
    bare: &Layout,
    out: &mut dyn Write,
) -> Outcome {
    let library = folder.open()?;
    let search = args.options.search_or_all(&args.query, &args.units);
    let export = library.prepare_export(&search)?;
    let output = OutputOptions { output: args.output.clone(), ..OutputOptions::default() };
    write_hits("Listed", &export, layout, &output, || gives_rows(&library, &search, bare), out)
}

pub(super) fn kwic(
    folder: &Folder,
    args: &ListingArgs,
    stop_list: Option<&Path>,
    out: &mut dyn Write,
) -> Outcome {
    let read = |path| std::io::read_to_string(text_file(path)?).map_err(Error::file(path));
    let stop_words = stop_list.map(read).transpose()?;
    let layout = |is_html| Layout::Kwic(KwicForm::new(is_html, stop_words.as_deref()));
    list_with(folder, args, &layout(args.is_html()), &layout(false), out)
}

pub(super) fn list_styles(out: &mut dyn Write) -> Outcome {
    let mut names: Vec<_> = CitationStyle::names().collect();
    names.sort_unstable();
    names.into_iter().try_for_each(|name| writeln!(out, "{name}"))?;
    Ok(Status::Done)
}
