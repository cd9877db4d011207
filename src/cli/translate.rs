//! `numdex translate`.

use std::io::Write;

use super::args::TranslateArgs;
use super::strategy::Strategy;
use super::terminal::{self, harmless};
use super::{Failure, Folder, Outcome, Status};
use crate::error::Error;
use crate::library::Search;
use crate::query::{Dialect, Line, Parsed, Query, Step, translate};
use crate::thesaurus::Thesaurus;

pub(super) fn run(folder: &Folder, args: &TranslateArgs, out: &mut dyn Write) -> Outcome {
    let thesaurus = Thesaurus::load(&folder.thesaurus_files(&args.source)?)?;
    let mut session =
        Search::new("").units(&args.units.unit).session(&thesaurus).map_err(Error::from)?;
    let target = args.to.0.unwrap_or(Dialect::Native);
    let Some(file) = &args.strategy else {
        let line = Line { text: args.query.join(" "), dialect: args.dialect.0, is_numbered: false };
        let parsed = session.search(&line).map_err(Error::from)?;
        terminal::tell(terminal::reading(parsed.dialect, &parsed.query.native(&thesaurus)));
        writeln!(out, "{}", written(&parsed.query.expanded(), &parsed, "", target, &thesaurus)?)?;
        return Ok(Status::Done);
    };
    let strategy = Strategy::read(file, args.dialect, &thesaurus)?;
    for (place, line) in strategy.lines.iter().enumerate() {
        for step in session.read(line).map_err(|error| strategy.failure(place, error))? {
            if let Step::Search(parsed) = step {
                let text = written(
                    &parsed.query,
                    &parsed,
                    &format!("line {}: ", parsed.number),
                    target,
                    &thesaurus,
                )?;
                writeln!(out, "{}{}\t{text}", target.set_mark(), parsed.number)?;
            }
        }
    }
    Ok(Status::Done)
}

fn written(
    query: &Query,
    parsed: &Parsed,
    place: &str,
    target: Dialect,
    thesaurus: &Thesaurus,
) -> Result<String, Failure> {
    let translation = translate(query, target, thesaurus);
    parsed.notes.iter().for_each(|note| terminal::tell(format_args!("note: {place}{note}")));
    translation
        .warnings
        .iter()
        .for_each(|warning| terminal::tell(format_args!("warning: {place}{warning}")));
    let text = translation.text.ok_or_else(|| {
        format!("{place}nothing of this search can be written in {}", target.name())
    });
    text.map(harmless).map_err(Failure::Usage)
}
