//! What the commands that write records share: the choice of a layout, and atomic file output.

use std::fs::{self, File};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::args::OutputOptions;
use super::{Failure, Status, terminal};
use crate::disk::{self, Scratch};
use crate::error::{Error, Result};
use crate::formats::{CitationStyle, ExportFormat, LAYOUT_CHOICES, Layout, TableFormat};
use crate::library::UnitChoice;
use crate::thesaurus::{Quantity, QuantityId, Thesaurus};

impl OutputOptions {
    pub(super) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// `asked` are the quantities of the query, if it has any.
    pub(super) fn layout(
        &self,
        thesaurus: &Thesaurus,
        units: &[UnitChoice],
        asked: &[QuantityId],
    ) -> Result<Layout, Failure> {
        let layout = self.named_layout().map_err(Failure::Usage)?;
        if !self.values {
            return Ok(layout);
        }
        let layout = layout.of_values(units).ok_or_else(|| {
            Failure::Usage("--values gives a table: csv, xlsx or jsonl".to_owned())
        })?;
        let fits_none =
            |unit: &&UnitChoice| asked.iter().all(|&quantity| unit.conversion(quantity).is_none());
        if let (Some(&first), Some(unit)) =
            (asked.first(), units.iter().take(self.units.unit.len()).find(fits_none))
        {
            let Quantity { name, symbol, .. } = &*thesaurus.entry(first);
            return Err(Failure::Usage(format!(
                "the query's values are not in {}; {name} is in {symbol}",
                unit.written()
            )));
        }
        Ok(layout)
    }

    fn named_layout(&self) -> Result<Layout, String> {
        match (&self.format, self.path()) {
            (None, None) => Ok(Layout::Records(if self.values {
                ExportFormat::Csv
            } else {
                ExportFormat::JsonLines
            })),
            (None, Some(path)) => {
                let format =
                    Layout::of_format(&path.extension().unwrap_or_default().to_string_lossy());
                format.ok_or_else(|| {
                    format!(
                        "the name {} shows no format; add --format with {LAYOUT_CHOICES}",
                        path.display()
                    )
                })
            }
            (Some(name), _) if name.ends_with(".csl") => {
                let style = CitationStyle::from_file(Path::new(name))
                    .map_err(|cause| format!("{name}: {cause}"))?;
                Ok(Layout::Bibliography(Box::new(style)))
            }
            (Some(name), _) => Layout::named(name),
        }
    }

    /// Calls `write` with the output file if one was named, and otherwise with `out`.
    pub(super) fn write<T>(
        &self,
        layout: &Layout,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T, Failure> {
        let is_workbook = matches!(
            layout,
            Layout::Records(ExportFormat::Xlsx) | Layout::Values(TableFormat::Xlsx, _)
        );
        match self.path() {
            Some(path) => Ok(write_atomically(path, write)?),
            None if is_workbook && std::io::stdout().is_terminal() => Err(Failure::Usage(
                "a workbook cannot be shown here; name a file with -o".to_owned(),
            )),
            None => Ok(write(out)?),
        }
    }

    /// Like `write`, but an existing file with something in it is spared unless `has_rows`
    /// confirms that more than headings was written. The flag is false if it was spared.
    pub(super) fn write_unless_empty<T>(
        &self,
        layout: &Layout,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> Result<T>,
        has_rows: impl FnOnce(&T) -> Result<bool>,
    ) -> Result<(T, bool), Failure> {
        let Some(path) = self.path().filter(|path| disk::has_content(path)) else {
            return Ok((self.write(layout, out, write)?, true));
        };
        let mut draft = Draft::beside(path)?;
        let results = write_to(&mut draft.file, path, write)?;
        if !has_rows(&results)? {
            return Ok((results, false));
        }
        draft.publish()?;
        Ok((results, true))
    }

    /// Says that `write_unless_empty` spared the output file, and returns the exit status for that.
    pub(super) fn report_spared(&self) -> Status {
        let path = self.path().unwrap_or(Path::new("")).display();
        terminal::eprint_line(format_args!(
            "There is nothing to write, so {path} is left as it was"
        ));
        Status::SomeSkipped
    }

    /// Returns a suffix for a message, such as " to hits.ris". It is empty for standard output.
    pub(super) fn target(&self) -> String {
        self.path().map(|path| format!(" to {}", path.display())).unwrap_or_default()
    }
}

/// Writes to a temporary file beside `path` and then renames it, so that a failure leaves any
/// existing file intact.
pub(in crate::cli) fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    // A device or a pipe cannot be replaced.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return write_to(&mut File::create(path).map_err(Error::file(path))?, path, write);
    }
    let mut draft = Draft::beside(path)?;
    let results = write_to(&mut draft.file, path, write)?;
    draft.publish().map(|()| results)
}

/// Names `path` in any error of the output.
fn write_to<T>(
    file: &mut File,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    write(file).map_err(|error| match error {
        Error::Output(cause) => Error::file(path)(cause),
        other => other,
    })
}

/// A temporary file that can take the place of `path`.
struct Draft<'a> {
    file: File,
    scratch: Scratch,
    path: &'a Path,
    /// Where `path` leads, if it is a link.
    target: PathBuf,
}

impl<'a> Draft<'a> {
    fn beside(path: &'a Path) -> Result<Self> {
        let failed = Error::file(path);
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let create = |name: &Path| File::create_new(name);
        let (scratch, file) = Scratch::create(folder_of(&target), create).map_err(&failed)?;
        if let Ok(existing) = path.metadata() {
            file.set_permissions(existing.permissions()).map_err(&failed)?;
        }
        Ok(Self { file, scratch, path, target })
    }

    fn publish(self) -> Result<()> {
        let renamed =
            self.file.sync_all().and_then(|()| fs::rename(self.scratch.path(), &self.target));
        renamed.map_err(Error::file(self.path))?;
        // The file is written even if its folder cannot be synced.
        let _ = disk::sync_folder(folder_of(&self.target));
        Ok(())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}
