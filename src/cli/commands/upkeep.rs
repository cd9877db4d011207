//! `numdex reindex`, `stats` and `verify`.

use std::io::Write;
use std::time::Instant;

use crate::cli::args::TableOrJson;
use crate::cli::terminal::counted;
use crate::cli::{Folder, Outcome, Status, terminal};
use crate::formats::write_line;
use crate::library::{ThesaurusChoice, Verdict};

pub(super) fn reindex(folder: &Folder, thesaurus: ThesaurusChoice, out: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let library = folder.open()?;
    let records = library.reindex_with(thesaurus, &mut terminal::show_rebuild);
    writeln!(
        out,
        "Reindexed {} in {:.1} s",
        counted(records?, "record"),
        started.elapsed().as_secs_f64()
    )?;
    Ok(Status::Done)
}

pub(super) fn stats(folder: &Folder, format: TableOrJson, out: &mut dyn Write) -> Outcome {
    let stats = folder.open()?.stats()?;
    if format == TableOrJson::Json {
        write_line(out, &stats)?;
        return Ok(Status::Done);
    }
    terminal::eprint_notes(&stats.notes);
    writeln!(out, "Index      {}", terminal::sanitized(folder.path.display()))?;
    writeln!(
        out,
        "Records    {} ({} with numerical terms)",
        stats.records, stats.records_with_terms
    )?;
    writeln!(out, "Size       {}", indicatif::HumanBytes(stats.bytes))?;
    writeln!(out, "Thesaurus  {}", stats.thesaurus)?;
    if !stats.quantities.is_empty() {
        writeln!(out, "\n  Records  Quantity")?;
    }
    for count in &stats.quantities {
        writeln!(out, "{:>9}  {}", count.records, count.quantity)?;
    }
    Ok(Status::Done)
}

pub(super) fn verify(folder: &Folder, format: TableOrJson, out: &mut dyn Write) -> Outcome {
    let verdict = folder.open().and_then(|library| library.verify()).or_else(Verdict::of_error)?;
    let status = if verdict.faults.is_empty() { Status::Done } else { Status::Failed };
    if format == TableOrJson::Json {
        write_line(out, &verdict)?;
        return Ok(status);
    }
    for fault in &verdict.faults {
        writeln!(out, "Fault: {}\nMend:  {}", terminal::sanitized(&fault.problem), fault.mend)?;
    }
    if let (Status::Done, Some(records)) = (status, verdict.records) {
        writeln!(
            out,
            "The catalogue and the search index are whole, and agree on {}",
            counted(records, "record")
        )?;
    }
    verdict.notes.iter().for_each(|note| terminal::eprint_line(format_args!("note: {note}")));
    Ok(status)
}
