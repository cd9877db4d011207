//! A record as a text file, for the user's own editor.

use std::process::Command;

use crate::cli::Failure;
use crate::error::Error;
use crate::library::form;
use crate::library::form::Element;
use crate::record::Record;
use crate::thesaurus::Thesaurus;

const HEADING: &str = "# An element a line; repeat its name for each author, keyword or material.\n\
                       # An indented line carries on the one before.\n";

fn written(record: &Record) -> String {
    let lines = Element::all_of(record).into_iter().flat_map(|element| {
        let values = Some(element.values(record))
            .filter(|values| !values.is_empty())
            .unwrap_or(vec![String::new()]);
        let end = |value: &str| if value.contains(',') { element.item_end() } else { "" };
        values
            .iter()
            .map(|value| format!("{}: {value}{}\n", element.name(), end(value)))
            .collect::<Vec<_>>()
    });
    HEADING.to_owned() + &lines.collect::<String>()
}

fn read(text: &str, old: &Record, thesaurus: &Thesaurus) -> Result<Record, String> {
    let mut answers: Vec<(String, String)> = Vec::new();
    for (number, line) in (1..)
        .zip(text.trim_start_matches('\u{feff}').lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'))
    {
        match (
            answers.last_mut().filter(|_| line.starts_with(char::is_whitespace)),
            line.split_once([':', '：']),
        ) {
            (Some((_, answer)), _) => answer.push_str(line),
            (None, Some((name, answer))) => answers.push((name.to_owned(), answer.to_owned())),
            (None, None) => return Err(format!("line {number} has no element's name and colon")),
        }
    }
    let mut record = old.clone();
    Element::all_of(old).iter().for_each(|element| element.set(&mut record, Vec::new()));
    form::fill(&mut record, &answers, thesaurus).map(|()| record)
}

/// Opens the record in the user's editor, and saves the result. If it cannot be saved, the
/// temporary file is kept.
pub(super) fn edit<T>(
    old: &Record,
    thesaurus: &Thesaurus,
    save: impl FnOnce(Record) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut file = tempfile::Builder::new().prefix("numdex-").suffix(".txt").tempfile()?;
    let path = file.path().to_owned();
    std::fs::write(&path, written(old)).map_err(Error::file(&path))?;
    let editor = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()))
        .unwrap_or("vi".to_owned());
    // Run through the shell, since the variable may include flags. The path is passed as an
    // argument, so the shell never parses it.
    let status =
        Command::new("sh").args(["-c", &format!("{editor} \"$1\""), "sh"]).arg(&path).status();
    if !status.is_ok_and(|status| status.success()) {
        return Err(Failure::Stopped(format!("the editor `{editor}` failed; nothing was saved")));
    }
    let text = std::fs::read_to_string(&path).map_err(|error| Error::file(&path)(error).into());
    text.and_then(|text| read(&text, old, thesaurus).map_err(Failure::Usage))
        .and_then(save)
        .inspect_err(|_| {
            file.disable_cleanup(true);
            crate::cli::terminal::eprint_line(format_args!(
                "Your text is kept in {}",
                path.display()
            ));
        })
}
