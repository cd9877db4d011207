//! Tells a file from another that took its name. No file is opened here, because closing one would
//! release the locks that SQLite holds on it in this process.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::time::SystemTime;

/// Which file or folder a path leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FileId {
    /// The device and the inode, where the system has them.
    number: (u64, u64),
    /// A new file may get the inode of one that was just removed.
    created: Option<SystemTime>,
}

impl FileId {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        path.metadata().map(|metadata| Self::from(&metadata))
    }

    pub(crate) fn is_at(self, path: &Path) -> bool {
        Self::of(path).is_ok_and(|found| found == self)
    }
}

impl From<&Metadata> for FileId {
    fn from(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let number = {
            use std::os::unix::fs::MetadataExt;
            (metadata.dev(), metadata.ino())
        };
        #[cfg(not(unix))]
        let number = (0, 0);
        Self { number, created: metadata.created().ok() }
    }
}

/// A file at one moment. Its stamp is different after it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FileStamp {
    pub(crate) id: FileId,
    pub(crate) length: u64,
    changed: Option<SystemTime>,
}

impl FileStamp {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let metadata = &path.metadata()?;
        Ok(Self { id: metadata.into(), length: metadata.len(), changed: last_changed(metadata) })
    }

    pub(crate) fn is_at(self, path: &Path) -> bool {
        Self::of(path).is_ok_and(|found| found == self)
    }
}

/// When a file was last written, renamed or given other permissions. Unlike the time of
/// modification, this is not carried over to a copy.
#[cfg(unix)]
pub(crate) fn last_changed(metadata: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let (seconds, nanoseconds) = (metadata.ctime().try_into(), metadata.ctime_nsec().try_into());
    SystemTime::UNIX_EPOCH.checked_add(std::time::Duration::new(seconds.ok()?, nanoseconds.ok()?))
}

#[cfg(not(unix))]
pub(crate) fn last_changed(metadata: &Metadata) -> Option<SystemTime> {
    metadata.modified().ok()
}
