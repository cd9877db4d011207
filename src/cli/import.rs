//! `numdex index`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use super::{Folder, Outcome, Status, terminal};
use crate::formats::{self, Input};

pub(super) fn run(folder: &Folder, paths: &[PathBuf], out: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let inputs = formats::inputs(paths)?;
    let library = folder.open_or_create()?;
    let bar = terminal::progress_bar(inputs.iter().map(Input::size).sum());
    let bytes_read = Arc::new(AtomicU64::new(0));
    let records = inputs.iter().flat_map(|input| input.records(Arc::clone(&bytes_read)));
    let records = (1u64..).zip(records).map(|(count, incoming)| {
        if count % 500 == 0 {
            bar.set_position(bytes_read.load(Ordering::Relaxed));
            bar.set_message(format!("{count} records"));
        }
        incoming
    });
    let counts = library.import(records, &mut |notice| bar.suspend(|| terminal::tell(notice)));
    bar.finish_and_clear();
    let counts = counts?;
    writeln!(
        out,
        "{} added, {} replaced, {} skipped in {:.1} s",
        counts.added,
        counts.replaced,
        counts.skipped,
        started.elapsed().as_secs_f64(),
    )?;
    Ok(if counts.skipped > 0 { Status::SomeSkipped } else { Status::Done })
}
