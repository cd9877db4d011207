//! What `export` and `convert` share: the choice of a layout, and a file that appears whole.

use std::fs::File;
use std::io::{IsTerminal, Write};
use std::path::Path;

use super::Failure;
use super::args::OutputOptions;
use crate::error::{Error, Result};
use crate::formats::{ExportFormat, Layout, Style, TableFormat};
use crate::quantities::UnitChoice;
use crate::suggest::{self, did_you_mean};
use crate::thesaurus::{Quantity, QuantityId, Thesaurus};

/// Each format's name, and the file endings and other names for it.
const FORMATS: [(ExportFormat, &[&str]); 7] = [
    (ExportFormat::JsonLines, &["jsonl", "ndjson"]),
    (ExportFormat::Csv, &["csv"]),
    (ExportFormat::Xlsx, &["xlsx"]),
    (ExportFormat::Ris, &["ris"]),
    (ExportFormat::Bibtex, &["bibtex", "bib", "biblatex"]),
    (ExportFormat::CslJson, &["csl-json", "json"]),
    (ExportFormat::MarcXml, &["marcxml", "xml"]),
];
const CHOICES: &str = "jsonl, csv, xlsx, ris, bibtex, csl-json, marcxml, text, atom, subfile, or a citation style such as apa (`numdex styles` lists them)";

fn layout_named(name: &str) -> Option<Layout> {
    match name.to_lowercase().as_str() {
        "text" | "txt" | "listing" => return Some(Layout::Listing),
        "atom" => return Some(Layout::Atom),
        "subfile" => return Some(Layout::Subfile),
        _ => {}
    }
    let is_named = |names: &[&str]| names.iter().any(|own| own.eq_ignore_ascii_case(name));
    FORMATS
        .into_iter()
        .find(|(_, names)| is_named(names))
        .map(|(format, _)| Layout::Records(format))
}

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
        let format = match layout {
            _ if !self.values => return Ok(layout),
            Layout::Records(ExportFormat::Csv) => TableFormat::Csv,
            Layout::Records(ExportFormat::Xlsx) => TableFormat::Xlsx,
            Layout::Records(ExportFormat::JsonLines) => TableFormat::JsonLines,
            _ => {
                return Err(Failure::Usage(
                    "--values gives a table: csv, xlsx or jsonl".to_owned(),
                ));
            }
        };
        let fits_none =
            |unit: &&UnitChoice| asked.iter().all(|&quantity| unit.conversion(quantity).is_none());
        if let (Some(&first), Some(unit)) =
            (asked.first(), units.iter().take(self.units.unit.len()).find(fits_none))
        {
            let Quantity { name, symbol, .. } = &thesaurus[first];
            return Err(Failure::Usage(format!(
                "the query's values are not in {}; {name} is in {symbol}",
                unit.written()
            )));
        }
        Ok(Layout::Values(format, units.to_vec()))
    }

    fn named_layout(&self) -> Result<Layout, String> {
        match (&self.format, self.path()) {
            (None, None) => Ok(Layout::Records(if self.values {
                ExportFormat::Csv
            } else {
                ExportFormat::JsonLines
            })),
            (None, Some(path)) => {
                let format = layout_named(&path.extension().unwrap_or_default().to_string_lossy());
                format.ok_or_else(|| {
                    format!(
                        "the name {} shows no format; add --format with {CHOICES}",
                        path.display()
                    )
                })
            }
            (Some(name), _) => match (layout_named(name), Style::named(name)) {
                (Some(layout), _) => Ok(layout),
                (_, Some(style)) => Ok(Layout::Bibliography(Box::new(
                    style.map_err(|cause| format!("{name}: {cause}"))?,
                ))),
                (None, None) => {
                    let known = FORMATS.iter().map(|(_, names)| names[0]).chain(Style::names());
                    let mend = suggest::nearest(name, known)
                        .map_or(format!("; choose {CHOICES}"), |nearest| {
                            did_you_mean(Some(nearest))
                        });
                    Err(format!("unknown format `{name}`{mend}"))
                }
            },
        }
    }

    /// Gives `write` the file that was named, or else `out`.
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
            Some(path) => Ok(write_whole(path, write)?),
            None if is_workbook && std::io::stdout().is_terminal() => Err(Failure::Usage(
                "a workbook cannot be shown here; name a file with -o".to_owned(),
            )),
            None => Ok(write(out)?),
        }
    }

    /// " to hits.ris", for a message.
    pub(super) fn target(&self) -> String {
        self.path().map(|path| format!(" to {}", path.display())).unwrap_or_default()
    }
}

/// Writes beside `path` and then renames, so that a failure leaves what was there.
fn write_whole<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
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
    // The new name must outlive a power cut too, where the system can promise that.
    let _ = File::open(beside.join(".")).and_then(|folder| folder.sync_all());
    Ok(results)
}
