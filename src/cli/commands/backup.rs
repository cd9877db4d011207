//! `numdex backup` and `restore`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::cli::terminal::counted;
use crate::cli::{Failure, Folder, Outcome, Status, terminal};

#[derive(Debug, Args)]
pub(in crate::cli) struct RestoreArgs {
    /// A folder that `numdex backup` made
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    backup: PathBuf,
}

pub(super) fn backup(folder: &Folder, target: &Path, out: &mut dyn Write) -> Outcome {
    let records = folder.open()?.backup(target)?;
    writeln!(
        out,
        "Copied {} to {}",
        counted(records, "record"),
        terminal::sanitized(target.display())
    )?;
    Ok(Status::Done)
}

pub(super) fn restore(_: &Folder, args: &RestoreArgs, _: &mut dyn Write) -> Outcome {
    Err(Failure::Stopped(format!("{} cannot be restored yet", args.backup.display())))
}
