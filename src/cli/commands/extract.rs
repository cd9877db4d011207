//! `numdex extract`.

use std::io::{self, Write};

use serde_json::json;

use crate::cli::args::{ExtractArgs, ExtractFormat};
use crate::cli::intake::Intake;
use crate::cli::terminal::Screen;
use crate::cli::{Folder, Outcome, hits, terminal};
use crate::formats::write_line;
use crate::library::{Caption, Extraction, Notice, Term};
use crate::record::Record;

pub(super) fn run(folder: &Folder, args: &ExtractArgs, out: &mut dyn Write) -> Outcome {
    let toolkit = folder.toolkit(&args.source)?;
    let intake = Intake::new(&args.files, &args.input)?;
    let typed = args.text.iter().map(|text| {
        let mut record = Record { abstract_text: Some(text.clone()), ..Record::default() };
        record.ensure_id();
        ("--text".to_owned(), record)
    });
    let screen = Screen::detect();
    for (place, record) in typed.chain(intake.readable()) {
        let Extraction { terms, materials, material_mentions, problems } = toolkit.extract(&record);
        for cause in problems {
            terminal::eprint_line(Notice { place: place.clone(), cause, is_skipped: false });
        }
        let captions = || Caption::of_terms(&terms, &record, &[], toolkit.thesaurus());
        match args.format {
            ExtractFormat::Jsonl => write_line(
                out,
                &json!({
                    "id": record.id(),
                    "quantities": terms,
                    "materials": materials,
                    "material_mentions": material_mentions,
                }),
            )?,
            ExtractFormat::Table if args.text.is_some() => {
                write_terms(out, &screen, "", &terms, &captions(), &materials)?
            }
            ExtractFormat::Table => {
                writeln!(out, "{}", terminal::sanitized(record.id()))?;
                write_terms(out, &screen, "  ", &terms, &captions(), &materials)?;
            }
        }
    }
    Ok(intake.status())
}

fn write_terms(
    out: &mut dyn Write,
    screen: &Screen,
    indent: &str,
    terms: &[Term],
    captions: &[Caption],
    materials: &[String],
) -> io::Result<()> {
    if terms.is_empty() && materials.is_empty() {
        writeln!(out, "{indent}no terms")?;
    }
    for (term, caption) in terms.iter().zip(captions) {
        writeln!(
            out,
            "{indent}{}: {}",
            hits::term_line(screen, term),
            terminal::sanitized(&term.reason)
        )?;
        for reason in &caption.reasons {
            writeln!(out, "{indent}  {}", terminal::sanitized(reason))?;
        }
    }
    materials
        .iter()
        .try_for_each(|code| writeln!(out, "{indent}material {}", terminal::sanitized(code)))
}
