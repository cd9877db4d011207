//! `numdex demo`.

use std::io::Write;

use crate::cli::terminal::counted;
use crate::cli::{Failure, Folder, Outcome, Status, hits, terminal};
use crate::library::{Library, Search};

const FOLDER: &str = "index-data/demo";
const SAMPLE_RECORDS: usize = 60;

/// The demo searches, each with a caption and a query.
const SEARCHES: [(&str, &str); 5] = [
    ("What a value measures, of which material, and under which conditions", "Tc>77K"),
    ("A value at a condition", "current>500A AT magnetic_field>10T"),
    ("Words and a range, however the author wrote the value", "laser wavelength:1.5..1.6um"),
    ("One temperature on three scales", "temperature.within:100°C"),
    ("A value as an abstract would give it", "cooled below 1 mK"),
];

pub(super) fn run(folder: &Folder, out: &mut dyn Write) -> Outcome {
    let own = Folder::new(Some(FOLDER.into()), folder.wait);
    let library = if folder.is_named { open_named(folder)? } else { own.open_or_create()? };
    let path = terminal::sanitized(if folder.is_named { folder } else { &own }.path.display());
    let counts = library.add_sample()?;
    writeln!(
        out,
        "Indexed {} into {path}.",
        counted(counts.added + counts.replaced, "invented sample record")
    )?;
    for (point, query) in SEARCHES {
        writeln!(out, "\n== {point}\n$ numdex search '{query}'")?;
        hits::write_results(
            out,
            &library.search(&Search::new(query).limit(3).described(true))?,
            0,
        )?;
    }
    let in_checkout = std::env::var_os("CARGO_MANIFEST_DIR").is_some();
    let numdex = if in_checkout { "cargo run --release --" } else { "numdex" };
    let path = quoted_for_shell(&path);
    writeln!(
        out,
        "\n== Try next
  {numdex} search --index {path} 'Tc>30K OF material:MgB2' --format values
  {numdex} properties --index {path} laser
  {numdex} export --index {path} 'has:frequency' -o hits.ris
  {numdex} extract --text 'The film is 40 nm thick and absorbs at 532 nm.'
  {numdex} thesaurus band gap
  {numdex} index your-export.ris"
    )?;
    Ok(Status::Done)
}

/// Opens the folder that the user named, unless it has records or profiles of theirs.
fn open_named(folder: &Folder) -> Result<Library, Failure> {
    let library = folder.open_or_create()?;
    let held = library.search(&Search::new("*").limit(SAMPLE_RECORDS))?;
    let is_sample = held.total == SAMPLE_RECORDS
        && held.hits.iter().all(|hit| hit.record.id().starts_with("sample:"));
    if is_sample || held.total == 0 && library.profiles()?.is_empty() {
        return Ok(library);
    }
    Err(Failure::Usage(format!(
        "{} holds a library of your own, and the demo's records are invented; name a new folder with --index, which overrides NUMDEX_INDEX",
        folder.path.display()
    )))
}

fn quoted_for_shell(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
