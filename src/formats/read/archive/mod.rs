//! Reads the members of ZIP and tar archives as if they were the files in a folder.
//!
//! A member's path is used only in messages. Nothing is ever written under it.

mod allowance;
mod tar;
mod zip;

use std::io::{self, Read};

pub(super) use allowance::Allowance;
pub(super) use zip::{Package, is_zip, open as open_zip};

use super::open::{Opening, Refusal, Stream};
use super::{Incoming, unreadable_rest};

const MAX_DEPTH: usize = 3;
const MAX_PATH_LENGTH: usize = 500;

struct Member {
    path: String,
    bytes: Result<Box<dyn Read>, Refusal>,
}

/// The files of an archive in their order. An error means that no more of them can be found.
type Members = Box<dyn Iterator<Item = io::Result<Member>>>;

pub(super) fn is_tar(head: &[u8]) -> bool {
    matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head[..257].contains(&0)
}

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
        let member = self.inside(format!("{}/{shown}", self.archive.file));
        // A README often has a reference to cite, which is not one of the records.
        let stem = parts.last().and_then(|name| name.split('.').next()).unwrap_or_default();
        let read = match ["readme", "license", "licence"].contains(&stem.to_lowercase().as_str()) {
            true => Err(Refusal::Foreign("the file is a note about the archive".to_owned())),
            false => bytes.and_then(|bytes| member.read(bytes)),
        };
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
