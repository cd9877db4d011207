//! Finds the files to read, unpacks each, and hands it to the reader of its format.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::MultiGzDecoder;
use walkdir::{DirEntry, WalkDir};

use super::format::{Family, TextFamily};
use super::{
    Incoming, ReadOptions, Records, bibtex, decode, detect, json, marc, table, tagged, xml,
};
use crate::error::{Error, Result};

/// How many bytes at the start of a file are examined to detect its format.
const HEAD_SIZE: usize = 1 << 16;

pub(crate) struct Input {
    /// `None` for standard input.
    path: Option<PathBuf>,
    /// The size on disk in bytes, if it is known.
    pub(crate) size: Option<u64>,
    /// Whether the file was found by searching a folder. Folders may hold unrelated files, so such
    /// a file is skipped if its format is unknown.
    is_incidental: bool,
    /// The name to show the user, if that is not the path.
    name: Option<Arc<str>>,
}

/// Why nothing can be read from a file.
enum Refusal {
    Unreadable(io::Error),
    Foreign(String),
}

/// Lists the inputs that `paths` name, so that a bad path is reported before anything is written.
/// Folders are searched in file-name order, and `-` is standard input.
pub(crate) fn inputs(paths: &[PathBuf]) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in paths {
        if path.as_os_str() == "-" {
            inputs.push(Input { path: None, size: None, is_incidental: false, name: None });
        } else if path.is_dir() {
            inputs.extend(in_folder(path)?);
        } else {
            inputs.push(Input::file(path)?);
        }
    }
    Ok(inputs)
}

fn in_folder(folder: &Path) -> Result<Vec<Input>> {
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut inputs = Vec::new();
    for entry in walk.into_iter().filter_entry(is_shown) {
        let entry = entry.map_err(|error| Error::file(folder)(io::Error::other(error)))?;
        if entry.file_type().is_file() {
            inputs.push(Input { is_incidental: true, ..Input::file(entry.path())? });
        }
    }
    if inputs.is_empty() {
        return Err(Error::file(folder)(io::Error::other("the folder holds no files")));
    }
    Ok(inputs)
}

impl Input {
    fn file(path: &Path) -> Result<Self> {
        let metadata = path.metadata().map_err(Error::file(path))?;
        // Only regular files are test-opened, because opening a pipe twice would lose its first
        // bytes.
        if metadata.is_file() {
            File::open(path).map_err(Error::file(path))?;
        }
        let size = metadata.is_file().then_some(metadata.len());
        Ok(Self { path: Some(path.to_owned()), size, is_incidental: false, name: None })
    }

    /// Creates an input for a copy, at `path`, of the file that the user knows as `name`.
    pub(crate) fn copy_of(name: &str, path: &Path) -> Result<Self> {
        Ok(Self { name: Some(name.into()), ..Self::file(path)? })
    }

    /// Streams the records, adding the number of bytes read (before decompression) to `progress`.
    pub(crate) fn records(
        &self,
        options: &ReadOptions,
        progress: Arc<AtomicU64>,
    ) -> Box<dyn Iterator<Item = Incoming>> {
        let (file, opened) = open(self.path.as_deref());
        let file = self.name.clone().unwrap_or(file);
        let opened =
            opened.map(|inner| CountingReader { inner, progress }).map_err(Refusal::Unreadable);
        let cause = match opened.and_then(|bytes| read(bytes, &file, options)) {
            Ok((records, separator)) => return Box::new(with_locations(records, file, separator)),
            Err(Refusal::Foreign(cause)) if self.is_incidental => {
                tracing::warn!("{file}: passed over: {cause}");
                return Box::new(std::iter::empty());
            }
            Err(Refusal::Foreign(cause)) => cause,
            Err(Refusal::Unreadable(error)) => error.to_string(),
        };
        let place = file.to_string();
        Box::new(std::iter::once(Incoming { file, place, record: Err(cause), is_whole_file: true }))
    }
}

fn open(path: Option<&Path>) -> (Arc<str>, io::Result<Box<dyn Read>>) {
    match path {
        None => ("standard input".into(), Ok(Box::new(io::stdin()))),
        Some(path) => {
            (path.to_string_lossy().into(), File::open(path).map(|file| Box::new(file) as _))
        }
    }
}

/// Returns the records, and the separator to put between the file's name and a record's number in
/// messages, such as ":" or ": row ".
fn read(
    bytes: impl Read + 'static,
    file: &Arc<str>,
    options: &ReadOptions,
) -> Result<(Records, &'static str), Refusal> {
    let (mut head, mut bytes) = peek(bytes).map_err(Refusal::Unreadable)?;
    if head.starts_with(&[0x1f, 0x8b]) {
        (head, bytes) =
            peek(MultiGzDecoder::new(BufReader::new(bytes))).map_err(Refusal::Unreadable)?;
    }
    let named = match options
        .format
        .map_or_else(|| detect::binary(&head), |format| Ok(Some(format.family)))
        .map_err(Refusal::Foreign)?
    {
        Some(Family::Workbook) => {
            return Ok((
                table::read_workbook(bytes, file, options).map_err(Refusal::Foreign)?,
                ": row ",
            ));
        }
        Some(Family::Marc) => {
            return Ok((marc::read(bytes, file, options.encoding), ": record "));
        }
        Some(Family::Text(family)) => Some(family),
        None => None,
    };
    let (head, text) =
        peek(decode::text(bytes, &head, file, options)).map_err(Refusal::Unreadable)?;
    let (head, text) =
        (String::from_utf8_lossy(&head), Box::new(BufReader::with_capacity(HEAD_SIZE, text)));
    if head.trim().is_empty() && head.len() < HEAD_SIZE {
        return Ok((Box::new(std::iter::empty()), ":"));
    }
    let records = match named.map_or_else(|| detect::text(&head), Ok).map_err(Refusal::Foreign)? {
        TextFamily::Json(format) => json::read(text, &head, format),
        TextFamily::Xml(format) => xml::read(text, format),
        TextFamily::Tagged(format) => tagged::read(text, file, format),
        TextFamily::Bibtex => bibtex::read(text, file),
        TextFamily::Table(delimiters) => {
            table::read_text(text, &head, delimiters, options).map_err(Refusal::Foreign)?
        }
    };
    Ok((records, ":"))
}

/// Returns the start of a stream, and a reader for the whole stream including that start. An I/O
/// error after the first bytes is deferred until the reader reaches it.
fn peek(mut bytes: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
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

fn with_locations(
    records: Records,
    file: Arc<str>,
    separator: &'static str,
) -> impl Iterator<Item = Incoming> {
    let mut records = records.peekable();
    if records.peek().is_none() {
        tracing::warn!("{file}: the file holds no records");
    }
    records.map(move |(number, record)| Incoming {
        place: format!("{file}{separator}{number}"),
        file: Arc::clone(&file),
        record,
        is_whole_file: false,
    })
}

/// Opens a text file in any encoding, or standard input for `-`.
pub(crate) fn text_file(path: &Path) -> Result<impl BufRead> {
    let (file, opened) = open(Some(path).filter(|path| path.as_os_str() != "-"));
    let mut bytes = BufReader::new(opened.map_err(Error::file(path))?);
    // Examine only the bytes that have arrived, so that a program on a pipe can wait for each
    // answer before it sends more.
    let head = bytes.fill_buf().map_err(Error::file(path))?.to_owned();
    Ok(BufReader::new(decode::text(Box::new(bytes), &head, &file, &ReadOptions::default())))
}

/// Reads the records of a JSON Lines text that is compiled into the program.
pub(crate) fn embedded(name: &str, text: &'static str) -> impl Iterator<Item = Incoming> {
    with_locations(json::read(Box::new(text.as_bytes()), text, None), name.into(), ":")
}

#[cfg(any(test, fuzzing))]
pub(crate) fn from_bytes(bytes: &[u8]) -> impl Iterator<Item = Incoming> {
    let read = read(Cursor::new(bytes.to_vec()), &"".into(), &ReadOptions::default());
    read.into_iter().flat_map(|(records, separator)| with_locations(records, "".into(), separator))
}

struct DeferredError(Option<io::Error>);

impl Read for DeferredError {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

struct CountingReader {
    inner: Box<dyn Read>,
    progress: Arc<AtomicU64>,
}

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.progress.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
