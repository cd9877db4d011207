//! `numdex extract`.

use std::io::{self, Write};

use serde_json::json;

use super::args::{ExtractArgs, ExtractFormat};
use super::terminal::{self, Screen};
use super::{Folder, Outcome, Status, hits};
use crate::formats::{self, Incoming, write_line};
use crate::library::Notice;
use crate::quantities::{Analysis, Term};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

pub(super) fn run(folder: &Folder, args: &ExtractArgs, out: &mut dyn Write) -> Outcome {
    let thesaurus = Thesaurus::load(&folder.thesaurus_files(&args.source)?)?;
    let inputs = formats::inputs(&args.files)?;
    let typed = args.text.iter().map(|text| Incoming {
        place: "--text".to_owned(),
        record: Ok(Record { abstract_text: Some(text.clone()), ..Record::default() }),
    });
    let screen = Screen::detect();
    let mut status = Status::Done;
    for Incoming { place, record } in
        typed.chain(inputs.iter().flat_map(|input| input.records(Default::default())))
    {
        let mut record = match record {
            Ok(record) => record,
            Err(cause) => {
                terminal::tell(Notice { place, cause, is_skipped: true });
                status = Status::SomeSkipped;
                continue;
            }
        };
        record.ensure_id();
        let analysis = Analysis::new(&record, &thesaurus);
        let terms = analysis.terms(&thesaurus, |_| true);
        for cause in analysis.problems {
            terminal::tell(Notice { place: place.clone(), cause, is_skipped: false });
        }
        match args.format {
            ExtractFormat::Jsonl => write_line(
                out,
                &json!({"id": record.id(), "quantities": terms, "materials": record.materials}),
            )?,
            ExtractFormat::Table if args.text.is_some() => write_terms(out, &screen, "", &terms)?,
            ExtractFormat::Table => {
                writeln!(out, "{}", terminal::harmless(record.id()))?;
                write_terms(out, &screen, "  ", &terms)?;
            }
        }
    }
    Ok(status)
}

fn write_terms(
    out: &mut dyn Write,
    screen: &Screen,
    indent: &str,
    terms: &[Term],
) -> io::Result<()> {
    if terms.is_empty() {
        writeln!(out, "{indent}no terms")?;
    }
    for term in terms {
        writeln!(
            out,
            "{indent}{}: {}",
            hits::term_line(screen, term),
            terminal::harmless(&term.reason)
        )?;
    }
    Ok(())
}
