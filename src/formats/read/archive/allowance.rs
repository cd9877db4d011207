//! Limits how much an archive may unpack to, in proportion to its own size.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;

const INITIAL_BYTES: u64 = 256 << 20;
/// Exports compress by a factor of 5 to 30. Only a file made to do harm reaches this one.
const MAX_RATIO: u64 = 100;

/// The number of bytes that may still be unpacked, or `None` once too many were. All the archives
/// in one file share it.
#[derive(Clone)]
pub(in crate::formats::read) struct Allowance(Rc<Cell<Option<u64>>>);

impl Default for Allowance {
    fn default() -> Self {
        Self::of(INITIAL_BYTES)
    }
}

impl Allowance {
    pub(in crate::formats::read) fn of(bytes: u64) -> Self {
        Self(Rc::new(Cell::new(Some(bytes))))
    }

    pub(super) fn is_exceeded(&self) -> bool {
        self.0.get().is_none()
    }

    /// Wraps the file itself, each byte of which adds to the allowance.
    pub(in crate::formats::read) fn earning(&self, inner: Box<dyn Read>) -> Box<dyn Read> {
        let change = |left: u64, count: u64| Some(left.saturating_add(count * MAX_RATIO));
        Box::new(Metered { inner, allowance: self.clone(), change })
    }

    /// Wraps unpacked bytes. Reading fails once they exceed the allowance.
    pub(in crate::formats::read) fn spending<'a>(
        &self,
        inner: Box<dyn Read + 'a>,
    ) -> Box<dyn Read + 'a> {
        Box::new(Metered { inner, allowance: self.clone(), change: u64::checked_sub })
    }
}

struct Metered<R> {
    inner: R,
    allowance: Allowance,
    change: fn(u64, u64) -> Option<u64>,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.allowance.0.update(|left| (self.change)(left?, count as u64));
        match self.allowance.is_exceeded() {
            true => Err(io::Error::other(format!(
                "the archive unpacks to more than {MAX_RATIO} times its size, so the rest of it is not read; unpack it first"
            ))),
            false => Ok(count),
        }
    }
}
