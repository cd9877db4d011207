//! `numdex export`.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use clap::ValueEnum;

use super::args::{ExportArgs, FileFormat};
use super::{Failure, Folder, Outcome, Status, terminal};
use crate::error::{Error, Result};
use crate::library::SearchResults;

pub(super) fn run(folder: &Folder, args: &ExportArgs, out: &mut dyn Write) -> Outcome {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let format = match (args.format, path) {
        (Some(format), _) => format,
        (None, None) => FileFormat::Jsonl,
        (None, Some(path)) => {
            FileFormat::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true)
                .map_err(|_| {
                    Failure::Usage(format!(
                        "the name {} shows no format; add --format jsonl, csv or ris",
                        path.display()
                    ))
                })?
        }
    };
    let library = folder.open()?;
    let search = args.options.search(&args.query.join(" "));
    let export = |out: &mut dyn Write| library.export(&search, format.into(), out);
    let results = match path {
        Some(path) => write_whole(path, export)?,
        None => export(out)?,
    };
    terminal::tell_reading(&results);
    let target = path.map(|path| format!(" to {}", path.display())).unwrap_or_default();
    terminal::tell(format_args!("Exported {}{target}", terminal::counted(results.total, "record")));
    Ok(Status::Done)
}

/// Writes beside `path` and then renames, so that a failure leaves what was there.
fn write_whole(
    path: &Path,
    write: impl Fn(&mut dyn Write) -> Result<SearchResults>,
) -> Result<SearchResults> {
    let failed = Error::file(path);
    let write = |file: &mut File| {
        write(file).map_err(|error| match error {
            Error::Output(cause) => failed(cause),
            other => other,
        })
    };
    let existing = path.metadata().ok();
    // A device or a pipe cannot be replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write(&mut File::create(path).map_err(&failed)?);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let beside = target.parent().unwrap_or(Path::new(""));
    let create = |name: &Path| File::create_new(name);
    let mut draft =
        tempfile::Builder::new().prefix(".numdex-").make_in(beside, create).map_err(&failed)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions()).map_err(&failed)?;
    }
    let results = write(draft.as_file_mut())?;
    draft.as_file().sync_all().map_err(&failed)?;
    draft.persist(target).map_err(|error| failed(error.error))?;
    Ok(results)
}
