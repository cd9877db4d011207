//! Finds the files to read, and opens them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use walkdir::{DirEntry, WalkDir};

use super::open::{Opening, Refusal};
use super::{Incoming, ReadOptions, decode, json};
use crate::error::{Error, Result};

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
        let opening = Opening::new(self.name.clone().unwrap_or(file), options);
        opened
            .map_err(Refusal::Unreadable)
            .and_then(|inner| opening.read(Box::new(CountingReader { inner, progress })))
            .unwrap_or_else(|refusal| opening.refused(refusal, self.is_incidental))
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
    let records = json::read(Box::new(text.as_bytes()), text, None);
    Opening::new(name.into(), &ReadOptions::default()).with_locations(records, ":")
}

#[cfg(any(test, fuzzing))]
pub(crate) fn from_bytes(bytes: &[u8]) -> impl Iterator<Item = Incoming> {
    let opening = Opening::new("".into(), &ReadOptions::default());
    opening.read(Box::new(io::Cursor::new(bytes.to_vec()))).into_iter().flatten()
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
