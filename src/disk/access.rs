//! Creates a library's files so that the right accounts can use them.
//!
//! Their permissions follow the umask. What root creates is handed to the owner of the folder that
//! it is in, who would otherwise be locked out. Links are never followed, since that owner could
//! point one at any file of the machine.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::Scratch;

/// Fails if anything has this name already.
pub(crate) fn create_file(path: &Path) -> io::Result<File> {
    let file = File::create_new(path)?;
    hand_over(&file, path).map(|()| file)
}

/// Fails if anything has this name already, or if the parent is missing.
pub(crate) fn create_folder(path: &Path) -> io::Result<()> {
    fs::create_dir(path)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;
        let flags = rustix::fs::OFlags::NOFOLLOW | rustix::fs::OFlags::DIRECTORY;
        let folder = File::options().read(true).custom_flags(flags.bits() as i32).open(path)?;
        hand_over(&folder, path)?;
    }
    Ok(())
}

/// Opens a file that serves as a lock, creating it if need be. One that this account cannot write
/// is opened for reading, which is enough to lock it.
pub(crate) fn open_lock_file(path: &Path) -> io::Result<File> {
    let open = || match without_links().append(true).open(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => without_links().open(path),
        other => other,
    };
    match open() {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        other => return other,
    }
    // A lock file is never removed, so it gets its name only when it has its owner.
    let (draft, _) = Scratch::create(parent(path), create_file)?;
    match fs::hard_link(draft.path(), path).or_else(|_| create_file(path).map(drop)) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        _ => open(),
    }
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn without_links() -> OpenOptions {
    let mut options = File::options();
    options.read(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NOFOLLOW.bits() as i32,
    );
    options
}

#[cfg(unix)]
fn hand_over(file: &File, path: &Path) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if file.metadata()?.uid() != 0 {
        return Ok(());
    }
    let folder = parent(path).metadata()?;
    // Some file systems have no owners, and root in a container may not know this one.
    if folder.uid() != 0
        && let Err(error) = fchown(file, Some(folder.uid()), Some(folder.gid()))
    {
        tracing::debug!("{}: it cannot be handed to the folder's owner: {error}", path.display());
    }
    Ok(())
}

#[cfg(not(unix))]
fn hand_over(_: &File, _: &Path) -> io::Result<()> {
    Ok(())
}

/// False if the permissions or a read-only mount keep this account from writing to `path`. It is
/// true if nothing is there.
#[cfg(unix)]
pub(crate) fn is_writable(path: &Path) -> bool {
    use rustix::fs::{Access, AtFlags, CWD, accessat};
    use rustix::io::Errno;
    let outcome = accessat(CWD, path, Access::WRITE_OK, AtFlags::EACCESS);
    !matches!(outcome, Err(Errno::ACCESS | Errno::PERM | Errno::ROFS))
}

#[cfg(not(unix))]
pub(crate) fn is_writable(path: &Path) -> bool {
    !path.metadata().is_ok_and(|found| found.is_file() && found.permissions().readonly())
}
