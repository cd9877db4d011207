//! Unpacks one file, hands it to the reader of its format, and says where each record is from.

use std::io::{self, BufReader, Cursor, Read};
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use super::archive::{self, Allowance, Package};
use super::format::Family;
use super::table::{self, Workbook};
use super::unused::UnusedFields;
use super::{Incoming, ReadOptions, Records, decode, detect, marc, text, unread};

/// How many bytes at the start of a file are examined to detect its format.
pub(super) const HEAD_SIZE: usize = 1 << 16;

pub(super) type Stream = Box<dyn Iterator<Item = Incoming>>;

/// Why nothing can be read from a file.
pub(super) enum Refusal {
    Unreadable(io::Error),
    Foreign(String),
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

/// A file that is about to be read.
#[derive(Clone)]
pub(super) struct Opening {
    pub(super) file: Arc<str>,
    pub(super) options: ReadOptions,
    /// The number of archives that the file is in.
    pub(super) depth: usize,
    pub(super) allowance: Allowance,
}

impl Opening {
    pub(super) fn new(file: Arc<str>, options: &ReadOptions) -> Self {
        Self { file, options: options.clone(), depth: 0, allowance: Allowance::default() }
    }

    pub(super) fn read(&self, bytes: Box<dyn Read>) -> Result<Stream, Refusal> {
        let Self { file, options, allowance, .. } = self;
        let is_member = self.depth > 0;
        let (mut head, mut bytes) = peek(if is_member { bytes } else { allowance.earning(bytes) })?;
        if head.starts_with(&[0x1f, 0x8b]) {
            let unpacked = Box::new(MultiGzDecoder::new(BufReader::new(bytes)));
            (head, bytes) = peek(if is_member { allowance.spending(unpacked) } else { unpacked })?;
        }
        if archive::is_tar(&head) {
            return archive::read_tar(bytes, self);
        }
        let workbook = if archive::is_zip(&head) {
            match archive::open_zip(bytes, self)? {
                Package::Workbook(workbook) => workbook,
                Package::Archive(members) => return archive::read_zip(members, self),
            }
        } else if table::is_compound_file(&head) {
            Workbook::xls(bytes).map_err(Refusal::Foreign)?
        } else {
            return self.read_plain(&head, bytes);
        };
        let records = table::read_workbook(workbook, file, options).map_err(Refusal::Foreign)?;
        Ok(self.with_locations(records, ": row "))
    }

    /// Reads a file that is neither an archive nor a workbook.
    fn read_plain(&self, head: &[u8], bytes: Box<dyn Read>) -> Result<Stream, Refusal> {
        let Self { file, options, .. } = self;
        let named = options.format.map(|format| Ok(Some(format.family)));
        let named = match named.unwrap_or_else(|| detect::binary(head)).map_err(Refusal::Foreign)? {
            Some(Family::Workbook) => {
                return Err(Refusal::Foreign("the file is not a workbook".to_owned()));
            }
            Some(Family::Marc) => {
                let records = marc::read(bytes, file, options.encoding);
                return Ok(self.with_locations(records, ": record "));
            }
            Some(Family::Text(family)) => Some(family),
            None => None,
        };
        let mut records =
            text::read(decode::text(bytes, head, file, options), named, file, options)?;
        if self.depth > 0 {
            records = unread::unless_other_data(records).map_err(Refusal::Foreign)?;
        }
        Ok(self.with_locations(records, ":"))
    }

    /// `separator` stands between the file's name and a record's number in messages.
    pub(super) fn with_locations(&self, records: Records, separator: &'static str) -> Stream {
        let (file, hints) = (Arc::clone(&self.file), self.options.hints);
        let mut records = records.peekable();
        if records.peek().is_none() {
            tracing::warn!("{file}: the file holds no records");
        }
        let mut unused = Some(UnusedFields::default());
        Box::new(std::iter::from_fn(move || {
            let Some((number, record)) = records.next() else {
                let warning = unused.take()?.warning(hints.columns)?;
                tracing::warn!("{file}: {warning}");
                return None;
            };
            let record = record.and_then(unread::unless_unimarc);
            if let (Ok(record), Some(unused)) = (&record, &mut unused) {
                unused.observe(record);
            }
            let place = format!("{file}{separator}{number}");
            Some(Incoming { file: Arc::clone(&file), place, record, is_whole_file: false })
        }))
    }

    /// Reports that nothing could be read. A foreign file gets only a warning if it is incidental,
    /// which is to say that it was found in a folder or an archive.
    pub(super) fn refused(&self, refusal: Refusal, is_incidental: bool) -> Stream {
        let file = Arc::clone(&self.file);
        let cause = match refusal {
            Refusal::Foreign(cause) if is_incidental => {
                tracing::warn!("{file}: passed over: {cause}");
                return Box::new(std::iter::empty());
            }
            Refusal::Foreign(cause) => cause,
            Refusal::Unreadable(error) => error.to_string(),
        };
        // The other members of an archive may still be read, so a member is not a whole file.
        let (place, is_whole_file) = (file.to_string(), self.depth == 0);
        Box::new(std::iter::once(Incoming { file, place, record: Err(cause), is_whole_file }))
    }
}

/// Returns the start of a stream, and a reader for the whole stream including that start. An I/O
/// error after the first bytes is deferred until the reader reaches it.
pub(super) fn peek(mut bytes: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    let rest: Box<dyn Read> = match bytes.by_ref().take(HEAD_SIZE as u64).read_to_end(&mut head) {
        Err(error) if head.is_empty() => return Err(error),
        Err(error) => Box::new(DeferredError(Some(error))),
        // The stream has ended. Reading again would make a terminal wait for a second end of input.
        Ok(length) if length < HEAD_SIZE => Box::new(io::empty()),
        Ok(_) => Box::new(bytes),
    };
    Ok((head.clone(), Box::new(Cursor::new(head).chain(rest))))
}

struct DeferredError(Option<io::Error>);

impl Read for DeferredError {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}
