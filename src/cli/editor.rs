//! The line editor: history, and completion of the names of quantities and fields.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

pub(super) struct Editor {
    inner: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

pub(super) enum Answer {
    Line(String),
    /// Ctrl-C.
    Interrupted,
    End,
}

struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start =
            line[..end].trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '_').len();
        let typed = &line[start..end];
        let fitting = self.0.iter().filter(|name| name.starts_with(&typed.to_lowercase()));
        // Vendors spell the names in capitals, with spaces.
        let is_vendors = typed.starts_with(char::is_uppercase);
        let spelled = fitting.map(|name| {
            if is_vendors { name.to_uppercase().replace('_', " ") } else { name.clone() }
        });
        Ok((start, spelled.collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}

impl Editor {
    pub(super) fn new(names: Vec<String>, history: Option<PathBuf>) -> io::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut inner = config
            .and_then(|config| rustyline::Editor::with_config(config.build()))
            .map_err(io::Error::other)?;
        inner.set_helper(Some(Names(names)));
        let history = history.filter(|_| io::stdin().is_terminal());
        // Ignore errors, since the history file does not exist on the first run.
        let _ = history.as_ref().map(|file| inner.load_history(file));
        Ok(Self { inner, history })
    }

    pub(super) fn is_interactive(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// Reads one line. At a terminal, the line is prefilled with `typed`.
    pub(super) fn line(&mut self, prompt: &str, typed: &str) -> io::Result<Answer> {
        let prompt = if self.is_interactive() { prompt } else { "" };
        let line = match self.inner.readline_with_initial(prompt, (typed, "")) {
            Err(ReadlineError::Eof) => return Ok(Answer::End),
            Err(ReadlineError::Interrupted) => return Ok(Answer::Interrupted),
            other => other.map_err(io::Error::other)?,
        };
        if let Some(file) = self.history.as_ref().filter(|_| !line.trim().is_empty())
            && let Err(error) =
                self.inner.add_history_entry(&line).and_then(|_| self.inner.append_history(file))
        {
            tracing::debug!("{}: the history was not saved: {error}", file.display());
        }
        Ok(Answer::Line(line))
    }
}
