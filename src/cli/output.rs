//! What the commands that write records share: the choice of a layout, and atomic file output.

use std::fs::File;
use std::io::{IsTerminal, Write};
use std::path::Path;

use super::Failure;
use super::args::OutputOptions;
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
    draft.persist(&target).map_err(|error| failed(error.error))?;
    // Sync the folder where the system allows it, so that the rename also survives a power cut.
    let _ = File::open(beside.join(".")).and_then(|folder| folder.sync_all());
    Ok(results)
}
