//! `numdex record`: local records, and corrections to any record.

mod args;
mod conversation;
mod show;
mod text_form;

use std::io::Write;

pub(in crate::cli) use args::Command;

use crate::cli::terminal::sanitized;
use crate::cli::{Failure, Folder, Outcome, Status, terminal};
use crate::library::{Library, form};
use crate::record::Record;
use args::Answers;
use conversation::Conversation;

pub(super) fn run(folder: &Folder, command: Command, out: &mut dyn Write) -> Outcome {
    let library = if matches!(command, Command::Add(_)) {
        folder.open_or_create()?
    } else {
        folder.open()?
    };
    match command {
        Command::Add(answers) if answers.pairs()?.is_empty() => {
            return Conversation::new(&library)?.add_records(out);
        }
        Command::Add(answers) => {
            let id = library.add_local(filled(Record::default(), &answers, &library)?)?;
            writeln!(out, "{id}")?;
            out.flush()?;
            show::eprint_readings(&library.view(&id)?);
        }
        Command::Edit { id, answers, editor, if_version } => {
            let (old, version) = library.editable(&id)?;
            let save = |new: Record| -> Result<_, Failure> {
                let is_changed = new != old;
                Ok(is_changed
                    .then(|| library.edit_local(&id, if_version.unwrap_or(version), new))
                    .transpose()?)
            };
            let saved = match answers.pairs()?.is_empty() {
                true if editor => text_form::edit(&old, &*library.thesaurus()?, save)?,
                true => Conversation::new(&library)?.edit(&old, save)?,
                false => save(filled(old.clone(), &answers, &library)?)?,
            };
            match saved {
                Some(version) => writeln!(out, "Saved {} as version {version}", old.id())?,
                None => writeln!(out, "Nothing was changed")?,
            }
        }
        Command::Delete { id, if_version } => {
            let id = library.delete_local(&id, if_version)?;
            writeln!(out, "Deleted {id}; `numdex record restore {id}` brings it back")?;
        }
        Command::Show { id, tags, version, format } => {
            show::record(&library, &id, version, tags, format, out)?
        }
        Command::History { id, format } => show::history(&library.history(&id)?, format, out)?,
        Command::Restore { id, version } => {
            writeln!(out, "Restored version {}", library.restore(&id, version)?)?
        }
        Command::Correct(args) => {
            let (added, undone) = (args.corrections(), args.undo);
            if !added.is_empty() || undone.is_some() {
                library.correct(&args.id, added, undone)?;
            }
            let view = library.view(&args.id)?;
            show::readings(&view)
                .iter()
                .try_for_each(|line| writeln!(out, "{}", sanitized(line)))?;
            if args.corrections().is_empty() && undone.is_none() {
                terminal::eprint_line(
                    "Change these with --add, --remove, --rename, --set-property or --set-material; see --help",
                );
            }
        }
    }
    Ok(Status::Done)
}

fn filled(mut record: Record, answers: &Answers, library: &Library) -> Result<Record, Failure> {
    form::fill(&mut record, &answers.pairs()?, &*library.thesaurus()?).map_err(Failure::Usage)?;
    Ok(record)
}
