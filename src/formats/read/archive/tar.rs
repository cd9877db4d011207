//! Streams the members of a tar archive.

use std::cell::RefCell;
use std::io::{self, Read, Take};
use std::rc::Rc;

use super::{Member, Members};
use crate::formats::read::open::Refusal;

const BLOCK_SIZE: u64 = 512;
/// The limit on a member's header, with its long name and extended attributes.
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// The archive's bytes, up to the end of the current member.
#[derive(Clone)]
struct Window(Rc<RefCell<Take<Box<dyn Read>>>>);

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut bytes = self.0.borrow_mut();
        match bytes.read(buffer)? {
            0 if bytes.limit() > 0 && !buffer.is_empty() => {
                Err(io::Error::other("the archive is cut short"))
            }
            length => Ok(length),
        }
    }
}

struct TarReader {
    window: Window,
    /// The number of bytes between the current member and the next header.
    padding: u64,
}

pub(super) fn members(bytes: Box<dyn Read>) -> Members {
    let mut reader = TarReader { window: Window(Rc::new(RefCell::new(bytes.take(0)))), padding: 0 };
    Box::new(std::iter::from_fn(move || reader.next_file().transpose()))
}

impl TarReader {
    fn next_file(&mut self) -> io::Result<Option<Member>> {
        loop {
            io::copy(&mut self.window, &mut io::sink())?;
            self.window.0.borrow_mut().set_limit(self.padding);
            io::copy(&mut self.window, &mut io::sink())?;

            // The crate's entries borrow their archive, so it reads only one header at a time.
            let mut bytes = self.window.0.borrow_mut();
            bytes.set_limit(MAX_HEADER_BYTES);
            let mut archive = tar::Archive::new(&mut *bytes);
            let Some(entry) = archive.entries()?.next() else {
                if bytes.limit() == MAX_HEADER_BYTES {
                    return Err(io::Error::other("the archive is cut short"));
                }
                // A compressed archive's checksum is tested only when its end is read.
                bytes.set_limit(u64::MAX);
                return io::copy(&mut *bytes, &mut io::sink()).map(|_| None);
            };
            let entry = entry
                .map_err(|error| io::Error::other(format!("the archive is damaged: {error}")))?;
            let kind = entry.header().entry_type();
            let size =
                if kind.is_gnu_sparse() { entry.header().entry_size()? } else { entry.size() };
            let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            drop(entry);
            bytes.set_limit(size);
            self.padding = (BLOCK_SIZE - size % BLOCK_SIZE) % BLOCK_SIZE;
            if kind.is_file() || kind.is_contiguous() {
                return Ok(Some(Member { path, bytes: Ok(Box::new(self.window.clone())) }));
            } else if !kind.is_dir() && !kind.is_pax_global_extensions() {
                let cause = "it is a link or another special file".to_owned();
                return Ok(Some(Member { path, bytes: Err(Refusal::Foreign(cause)) }));
            }
        }
    }
}
