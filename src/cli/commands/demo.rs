//! `numdex demo`.

use std::io::Write;

use crate::cli::terminal::counted;
use crate::cli::{Failure, Folder, Outcome, Status, hits};
use crate::library::{Library, Search};

const FOLDER: &str = "index-data/demo";

/// The demo searches, each with a caption and a query.
const SEARCHES: [(&str, &str); 5] = [
    ("What a value measures, of which material, and under which conditions", "Tc>77K"),
    ("A value at a condition", "current>500A AT magnetic_field>10T"),
    ("Words and a range, however the author wrote the value", "laser wavelength:1.5..1.6um"),
    ("One temperature on three scales", "temperature.within:100°C"),
    ("A value as an abstract would give it", "cooled below 1 mK"),
];

pub(super) fn run(folder: &Folder, out: &mut dyn Write) -> Outcome {
    if folder.is_named {
        return Err(Failure::Usage(format!("the demo is always made in {FOLDER}")));
    }
    let library = Library::open_or_create(FOLDER)?;
    let counts = library.add_sample()?;
    writeln!(
        out,
        "Indexed {} into {FOLDER}.",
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
    writeln!(
        out,
        "\n== Try next
  {numdex} search --index {FOLDER} 'Tc>30K OF material:MgB2' --format values
  {numdex} properties --index {FOLDER} laser
  {numdex} export --index {FOLDER} 'has:frequency' -o hits.ris
  {numdex} extract --text 'The film is 40 nm thick and absorbs at 532 nm.'
  {numdex} thesaurus band gap
  {numdex} index your-export.ris"
    )?;
    Ok(Status::Done)
}
