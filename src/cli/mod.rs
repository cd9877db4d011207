//! The command line: the only part that prints.

mod args;
mod commands;
mod editor;
mod hints;
mod hits;
mod input_options;
mod intake;
mod output;
mod signals;
mod strategy;
mod terminal;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use crate::error::{Error, QueryError, Refusal};
use crate::library::{Library, Toolkit};
use crate::thesaurus::{SourceFile, built_in_files, read_folder};
use args::{Cli, ThesaurusSource};

const DEFAULT_FOLDER: &str = "index-data/default";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Done = 0,
    Failed = 1,
    BadUsage = 2,
    SomeSkipped = 3,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}{hint}", hint = hints::for_error(.0))]
    Library(#[from] Error),
    #[error("{0}")]
    Usage(String),
    /// The user cancelled, or something outside numdex failed.
    #[error("{0}")]
    Stopped(String),
    /// The errors in the queries of a file, each with the `file:line: ` prefix for its message.
    #[error("some lines cannot be read")]
    Lines(Vec<(String, QueryError)>),
}

/// Commands read through the library, so a bare I/O error is always an output error.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Library(Error::Output(error))
    }
}

type Outcome = Result<Status, Failure>;

/// The index folder that the command was given.
struct Folder {
    path: PathBuf,
    /// False if `path` is the default.
    is_named: bool,
    wait: Duration,
}

impl Folder {
    fn new(named: Option<PathBuf>, wait: Duration) -> Self {
        let is_named = named.is_some();
        Self { path: named.unwrap_or_else(|| DEFAULT_FOLDER.into()), is_named, wait }
    }

    fn open(&self) -> Result<Library, Error> {
        Ok(Library::open(&self.path)?.waiting(self.wait).reporting_rebuilds(terminal::show_rebuild))
    }

    fn open_or_create(&self) -> Result<Library, Error> {
        Ok(Library::open_or_create(&self.path)?
            .waiting(self.wait)
            .reporting_rebuilds(terminal::show_rebuild))
    }

    /// Returns the thesaurus that `--thesaurus` names, or else the index's, or else the built-in
    /// one.
    fn thesaurus_files(&self, source: &ThesaurusSource) -> Result<Vec<SourceFile>, Error> {
        if let Some(folder) = &source.thesaurus {
            return read_folder(folder);
        }
        match self.open() {
            Err(Error::NoIndex { .. }) => Ok(built_in_files()),
            library => library?.thesaurus_files(),
        }
    }

    fn toolkit(&self, source: &ThesaurusSource) -> Result<Toolkit, Error> {
        Toolkit::load(&self.thesaurus_files(source)?)
    }
}

/// Runs the `numdex` program on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::parse();
    terminal::start_logging(cli.verbose);
    signals::watch();
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if cli.verbose || !crate::library::is_guarded() {
            print_panic(panic);
        }
    }));
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome =
        commands::run(cli, &mut out).and_then(|status| Ok(out.flush().map(|()| status)?));
    ExitCode::from(outcome.unwrap_or_else(report) as u8)
}

fn report(failure: Failure) -> Status {
    match &failure {
        Failure::Library(Error::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            Status::Done
        }
        Failure::Library(Error::Query(error)) => {
            terminal::eprint_query_error("", error);
            hints::eprint_for_queries([error]);
            Status::BadUsage
        }
        Failure::Lines(errors) => {
            errors.iter().for_each(|(place, error)| terminal::eprint_query_error(place, error));
            hints::eprint_for_queries(errors.iter().map(|(_, error)| error));
            Status::BadUsage
        }
        _ => {
            terminal::eprint_line(format_args!("error: {failure}"));
            match failure {
                Failure::Usage(_) => Status::BadUsage,
                Failure::Library(Error::Refused(refused)) if refused.kind == Refusal::Invalid => {
                    Status::BadUsage
                }
                _ => Status::Failed,
            }
        }
    }
}
