//! `numdex backup` and `restore`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::cli::terminal::{counted, sanitized};
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::library::{Library, Replaced};

#[derive(Debug, Args)]
pub(in crate::cli) struct RestoreArgs {
    /// A folder that `numdex backup` made
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    backup: PathBuf,
}

pub(super) fn backup(folder: &Folder, target: &Path, out: &mut dyn Write) -> Outcome {
    let records = Library::back_up(&folder.path, target)?;
    writeln!(out, "Copied {} to {}", counted(records, "record"), sanitized(target.display()))?;
    Ok(Status::Done)
}

pub(super) fn restore(folder: &Folder, args: &RestoreArgs, out: &mut dyn Write) -> Outcome {
    let progress = &mut terminal::show_rebuild;
    let restored = Library::restore_backup(&folder.path, &args.backup, folder.wait, progress)?;
    let [from, to] = [&args.backup, &folder.path].map(|path| sanitized(path.display()));
    writeln!(out, "Restored {} from {from} to {to}", counted(restored.records, "record"))?;
    if let Some(kept) = &restored.kept {
        writeln!(out, "The catalogue that it replaced is kept in {}", sanitized(kept.display()))?;
    }
    out.flush()?;
    let reason = match restored.replaced {
        Replaced::SameLibrary => return Ok(Status::Done),
        Replaced::OtherLibrary => "the backup is of another library than the one that it replaced",
        Replaced::Unreadable => "the folder had no catalogue that could be read",
    };
    terminal::eprint_line(format_args!(
        "note: {reason}; {} local numbers are skipped, in case some were issued after the backup",
        restored.skipped_local_numbers
    ));
    Ok(Status::Done)
}
