//! Reads the members of ZIP and tar archives as if they were the files in a folder.
//!
//! A member's path is used only in messages. Nothing is ever written under it.

mod allowance;
mod tar;
mod zip;

use std::io::{self, Read};

pub(super) use allowance::Allowance;
pub(super) use tar::is_tar;
pub(super) use zip::{Package, is_zip, open as open_zip};

use super::open::{Opening, Refusal, Stream, peek};
use super::{Incoming, detect, table, unreadable_rest};

const MAX_DEPTH: usize = 3;
const MAX_PATH_LENGTH: usize = 500;

struct Member {
    /// Empty for a fault of the archive as a whole.
    path: String,
    bytes: Result<Box<dyn Read>, Refusal>,
}

/// The files of an archive in their order. An error means that no more of them can be found.
type Members = Box<dyn Iterator<Item = io::Result<Member>>>;

pub(super) fn read_tar(bytes: Box<dyn Read>, archive: &Opening) -> Result<Stream, Refusal> {
    read(tar::members(archive.allowance.spending(bytes)), archive)
}

pub(super) fn read_zip(zip: zip::Archive, archive: &Opening) -> Result<Stream, Refusal> {
    read(zip::members(zip, archive.allowance.clone()), archive)
}

fn read(members: Members, archive: &Opening) -> Result<Stream, Refusal> {
    if archive.depth >= MAX_DEPTH {
        let cause = format!("archives are nested more than {MAX_DEPTH} deep; unpack them first");
        return Err(io::Error::other(cause).into());
    }
    let current = Box::new(std::iter::empty());
    let reader =
        ArchiveReader { members: Some(members), archive: archive.clone(), current, hidden: 0 };
    let mut records = reader.peekable();
    match records.peek() {
        Some(_) => Ok(Box::new(records)),
        None => {
            Err(Refusal::Foreign("the archive holds no records that numdex can read".to_owned()))
        }
    }
}

/// Refuses a README or a licence that is prose. It often has a reference to cite, which is not one of
/// the records.
fn unless_note(name: &str, bytes: Box<dyn Read>) -> Result<Box<dyn Read>, Refusal> {
    let name = name.to_lowercase();
    let (stem, ending) = name.split_once('.').unwrap_or((&name, ""));
    let ending = ending.rsplit('.').next().unwrap_or_default();
    if !["readme", "license", "licence"].contains(&stem)
        || !["", "txt", "text", "md", "markdown", "rst", "org", "adoc"].contains(&ending)
    {
        return Ok(bytes);
    }
    let (head, bytes) = peek(bytes)?;
    let head = String::from_utf8_lossy(&head);
    let mut lines = head.trim_start_matches('\u{feff}').lines().filter(|it| !it.trim().is_empty());
    let (first, next) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let is_export = detect::started_by(first, next).is_some()
        || first.starts_with("<?xml")
        || table::starts_table(first);
    match is_export {
        true => Ok(bytes),
        false => Err(Refusal::Foreign("the file is a note about the archive".to_owned())),
    }
}

struct ArchiveReader {
    /// `None` after the last member.
    members: Option<Members>,
    archive: Opening,
    current: Stream,
    /// The number of hidden files so far, such as those that macOS adds.
    hidden: usize,
}

impl ArchiveReader {
    fn open(&mut self, Member { path, bytes }: Member) -> Stream {
        let parts: Vec<_> =
            path.split(['/', '\\']).filter(|it| !["", ".", ".."].contains(it)).collect();
        if parts.iter().any(|part| part.starts_with('.') || *part == "__MACOSX") {
            self.hidden += 1;
            return Box::new(std::iter::empty());
        }
        let shown = parts.join("/").replace(char::is_control, " ");
        let shown = &shown[..shown.floor_char_boundary(MAX_PATH_LENGTH)];
        let slash = if shown.is_empty() { "" } else { "/" };
        let member = self.inside(format!("{}{slash}{shown}", self.archive.file));
        let name = parts.last().copied().unwrap_or_default();
        let read = bytes.and_then(|bytes| member.read(unless_note(name, bytes)?));
        read.unwrap_or_else(|refusal| member.refused(refusal, true))
    }

    fn inside(&self, name: String) -> Opening {
        Opening { file: name.into(), depth: self.archive.depth + 1, ..self.archive.clone() }
    }
}

impl Iterator for ArchiveReader {
    type Item = Incoming;

    fn next(&mut self) -> Option<Incoming> {
        loop {
            if let Some(incoming) = self.current.next() {
                return Some(incoming);
            }
            self.current = Box::new(std::iter::empty());
            let file = &self.archive.file;
            match self.members.as_mut()?.next() {
                Some(Ok(member)) => self.current = self.open(member),
                Some(Err(error)) => {
                    self.members = None;
                    let error = io::Error::other(unreadable_rest(error));
                    self.current = self.inside(file.to_string()).refused(error.into(), false);
                }
                None => {
                    self.members = None;
                    if self.hidden > 0 {
                        let count = self.hidden;
                        tracing::warn!(
                            "{file}: passed over: hidden files, such as those in __MACOSX ({count})"
                        );
                    }
                }
            }
        }
    }
}
