//! Streams the members of a tar archive.

use std::cell::RefCell;
use std::io::{self, Read, Take};
use std::ops::Range;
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
            0 if bytes.limit() > 0 && !buffer.is_empty() => Err(cut_short()),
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

fn cut_short() -> io::Error {
    io::Error::other("the archive is cut short")
}

/// Whether `head` starts with a member's header. The oldest kind has only its checksum to show it.
pub(in crate::formats::read) fn is_tar(head: &[u8]) -> bool {
    const CHECKSUM: Range<usize> = 148..156;
    let has_checksum = |block: &[u8]| {
        let summed = |(at, &byte)| u32::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
        let stated = String::from_utf8_lossy(&block[CHECKSUM]);
        u32::from_str_radix(stated.trim_matches([' ', '\0']), 8)
            == Ok(block.iter().enumerate().map(summed).sum())
    };
    let has_signature = matches!(head.get(257..263), Some(b"ustar\0" | b"ustar "));
    (has_signature || head.get(..BLOCK_SIZE as usize).is_some_and(has_checksum))
        && head[..257].contains(&0)
}

/// Returns the next block that is not empty. Empty blocks end an archive, but another archive may
/// have been joined to it.
fn next_header(bytes: &mut Take<Box<dyn Read>>) -> io::Result<Option<Vec<u8>>> {
    let (mut block, mut has_ended) = (Vec::new(), false);
    loop {
        block.clear();
        bytes.set_limit(BLOCK_SIZE);
        if bytes.read_to_end(&mut block)? == 0 {
            return if has_ended { Ok(None) } else { Err(cut_short()) };
        } else if block.iter().any(|&byte| byte != 0) {
            return Ok(Some(block));
        }
        has_ended = true;
    }
}

impl TarReader {
    fn next_file(&mut self) -> io::Result<Option<Member>> {
        loop {
            io::copy(&mut self.window, &mut io::sink())?;
            self.window.0.borrow_mut().set_limit(self.padding);
            io::copy(&mut self.window, &mut io::sink())?;

            // The crate's entries borrow their archive, so it reads only one header at a time.
            let mut bytes = self.window.0.borrow_mut();
            let Some(block) = next_header(&mut bytes)? else { return Ok(None) };
            bytes.set_limit(MAX_HEADER_BYTES);
            let mut archive = tar::Archive::new(block.as_slice().chain(&mut *bytes));
            let entry = archive.entries()?.next().ok_or_else(cut_short)?;
            let entry = entry
                .map_err(|error| io::Error::other(format!("the archive is damaged: {error}")))?;
            let kind = entry.header().entry_type();
            let size =
                if kind.is_gnu_sparse() { entry.header().entry_size()? } else { entry.size() };
            let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            drop(entry);
            bytes.set_limit(size);
            self.padding = (BLOCK_SIZE - size % BLOCK_SIZE) % BLOCK_SIZE;
            // The oldest archives mark a folder only by the end of its name.
            if path.ends_with('/') {
                continue;
            } else if kind.is_file() || kind.is_contiguous() {
                return Ok(Some(Member { path, bytes: Ok(Box::new(self.window.clone())) }));
            } else if !kind.is_dir() && !kind.is_pax_global_extensions() {
                let cause = "it is a link or another special file".to_owned();
                return Ok(Some(Member { path, bytes: Err(Refusal::Foreign(cause)) }));
            }
        }
    }
}
