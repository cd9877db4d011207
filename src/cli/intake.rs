//! The files that a command reads, and the exit status that results from errors in them.

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::input_options::InputOptions;
use super::{Status, hints, terminal};
use crate::error::Result;
use crate::formats::{self, Incoming, Input, ReadOptions};
use crate::library::Notice;
use crate::record::Record;

pub(super) struct Intake {
    inputs: Vec<Input>,
    options: ReadOptions,
    bytes_read: Arc<AtomicU64>,
    has_faults: Cell<bool>,
    has_records: Cell<bool>,
    /// The notices of deletion that were passed over, and are not yet reported.
    deletions: Cell<u64>,
}

impl Intake {
    pub(super) fn new(paths: &[PathBuf], options: &InputOptions) -> Result<Self> {
        Ok(Self {
            inputs: formats::inputs(paths)?,
            options: ReadOptions {
                format: options.from,
                encoding: options.encoding,
                columns: options.map.clone(),
                hints: hints::READ_OPTIONS,
            },
            bytes_read: Arc::default(),
            has_faults: Cell::new(false),
            has_records: Cell::new(false),
            deletions: Cell::new(0),
        })
    }

    /// The total size of the inputs in bytes, or `None` if any of them is not a file.
    pub(super) fn size(&self) -> Option<u64> {
        self.inputs.iter().map(|input| input.size).sum()
    }

    pub(super) fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }

    pub(super) fn incoming(&self) -> impl Iterator<Item = Incoming> {
        let records = self
            .inputs
            .iter()
            .flat_map(|input| input.records(&self.options, Arc::clone(&self.bytes_read)));
        records.inspect(|incoming| {
            self.has_faults.update(|has| has || incoming.record.is_err());
            self.has_records.update(|has| has || !incoming.is_whole_file);
        })
    }

    /// Returns each readable record with its place, and makes sure that it has an id. Unreadable
    /// records are reported on standard error, and so is the number of deletions, which are left out.
    pub(super) fn readable(&self) -> impl Iterator<Item = (String, Record)> {
        let records = self.incoming().filter_map(|Incoming { place, record, .. }| match record {
            Ok(record) if record.is_deletion => {
                self.deletions.update(|count| count + 1);
                None
            }
            Ok(mut record) => {
                record.ensure_id();
                Some((place, record))
            }
            Err(cause) => {
                terminal::eprint_line(Notice { place, cause, is_skipped: true });
                None
            }
        });
        records.chain(std::iter::from_fn(|| {
            self.note_deletions();
            None
        }))
    }

    fn note_deletions(&self) {
        let count = self.deletions.take();
        if count > 0 {
            let deletions = terminal::counted(count, "deletion");
            let note = format!("passed over {deletions} at the source, which only `index` applies");
            terminal::eprint_note("", &note);
        }
    }

    /// Whether no file could be read at all.
    pub(super) fn has_failed(&self) -> bool {
        self.has_faults.get() && !self.has_records.get()
    }

    pub(super) fn status(&self) -> Status {
        match self.has_faults.get() {
            _ if self.has_failed() => Status::Failed,
            true => Status::SomeSkipped,
            false => Status::Done,
        }
    }
}
