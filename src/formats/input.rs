//! Finds the files to read, and opens each as UTF-8 bytes, whatever it was packed or saved as.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use walkdir::{DirEntry, WalkDir};

use super::{Incoming, jsonl};
use crate::error::{Error, Result};

const ENDINGS: [&str; 3] = [".jsonl", ".ndjson", ".json"];
const BUFFER_SIZE: usize = 1 << 16;

pub(crate) enum Input {
    Stdin,
    File { path: PathBuf, size: Option<u64> },
}

/// The inputs that `paths` name, checked before anything is written. Folders are searched in the
/// order of their names, and `-` is standard input.
pub(crate) fn inputs(paths: &[PathBuf]) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in paths {
        if path.as_os_str() == "-" {
            inputs.push(Input::Stdin);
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
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if !entry.file_type().is_file() {
            continue;
        }
        match ENDINGS.iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending)) {
            true => inputs.push(Input::file(entry.path())?),
            false => tracing::warn!(
                "{}: passed over; name the file itself to read it",
                entry.path().display()
            ),
        }
    }
    if inputs.is_empty() {
        let cause = format!(
            "the folder has no files that end in {}, with or without .gz",
            ENDINGS.join(", ")
        );
        return Err(Error::file(folder)(io::Error::other(cause)));
    }
    Ok(inputs)
}

impl Input {
    fn file(path: &Path) -> Result<Self> {
        let metadata = path.metadata().map_err(Error::file(path))?;
        // Opening a pipe twice would lose its first bytes.
        if metadata.is_file() {
            File::open(path).map_err(Error::file(path))?;
        }
        Ok(Self::File { path: path.to_owned(), size: metadata.is_file().then_some(metadata.len()) })
    }

    /// In bytes as stored, where that is known.
    pub(crate) fn size(&self) -> Option<u64> {
        match self {
            Self::Stdin => None,
            Self::File { size, .. } => *size,
        }
    }

    /// Streams the records, adding to `progress` the stored bytes that it has read.
    pub(crate) fn records(&self, progress: Arc<AtomicU64>) -> Box<dyn Iterator<Item = Incoming>> {
        let (name, opened): (_, io::Result<Box<dyn Read>>) = match self {
            Self::Stdin => ("standard input".to_owned(), Ok(Box::new(io::stdin()))),
            Self::File { path, .. } => {
                (path.display().to_string(), File::open(path).map(|file| Box::new(file) as _))
            }
        };
        match opened.and_then(|inner| decoded(Counted { inner, progress })) {
            Ok(reader) => Box::new(jsonl::Reader::new(name, reader)),
            Err(error) => {
                Box::new(std::iter::once(Incoming { place: name, record: Err(error.to_string()) }))
            }
        }
    }
}

fn decoded(mut stored: impl Read + 'static) -> io::Result<impl BufRead> {
    let mut magic = Vec::new();
    stored.by_ref().take(2).read_to_end(&mut magic)?;
    let is_gzip = magic == [0x1f, 0x8b];
    let stored = BufReader::with_capacity(BUFFER_SIZE, io::Cursor::new(magic).chain(stored));
    let unpacked: Box<dyn Read> = match is_gzip {
        true => Box::new(MultiGzDecoder::new(stored)),
        false => Box::new(stored),
    };
    Ok(BufReader::with_capacity(BUFFER_SIZE, as_utf8(unpacked)))
}

/// UTF-16 is converted; UTF-8 is passed on as it is, so that a bad byte is reported, not replaced.
pub(crate) fn as_utf8(bytes: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)
}

/// The records of a JSON Lines text that is part of the program.
pub(crate) fn embedded(name: &str, text: &'static str) -> impl Iterator<Item = Incoming> {
    jsonl::Reader::new(name.to_owned(), text.as_bytes())
}

struct Counted {
    inner: Box<dyn Read>,
    progress: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.progress.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
