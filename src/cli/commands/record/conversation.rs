//! Asks for records at the terminal, or reads the same answers from a pipe.

use std::io::Write;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::show;
use crate::cli::editor::{Answer, Editor};
use crate::cli::terminal::eprint_line;
use crate::cli::{Failure, Outcome, Status};
use crate::error::Error;
use crate::library::Library;
use crate::library::form::{Element, USUAL};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

pub(super) struct Conversation<'a> {
    library: &'a Library,
    thesaurus: Arc<Thesaurus>,
    editor: Editor,
}

fn yes_or_no(answer: &str) -> Option<bool> {
    match answer.nfkc().collect::<String>().trim().to_lowercase().as_str() {
        "1" | "y" | "yes" | "はい" => Some(true),
        "0" | "n" | "no" | "いいえ" => Some(false),
        _ => None,
    }
}

/// Returns the instructions for an element. They are shown only for the first record.
fn hint(element: &Element) -> &'static str {
    match element.name() {
        "authors" => "Authors, one a line as Family, Given; an empty line ends them.",
        "keywords" => "Keywords, parted by commas.",
        "abstract" => "The abstract, on any number of lines; an empty line ends it.",
        "materials" => "Materials, one code a line, such as CdS:Ag; an empty line ends them.",
        "pages" => "The pages, such as 561-565.",
        _ => "",
    }
}

fn has_lines(element: &Element) -> bool {
    matches!(element.name(), "authors" | "abstract" | "materials")
}

impl<'a> Conversation<'a> {
    pub(super) fn new(library: &'a Library) -> Result<Self, Failure> {
        Ok(Self {
            library,
            thesaurus: library.thesaurus()?,
            editor: Editor::new(Vec::new(), None)?,
        })
    }

    /// Prompts for one line. The end of the input or Ctrl-C is an error, which abandons the
    /// unfinished record.
    fn ask(&mut self, prompt: &str, typed: &str) -> Result<String, Failure> {
        if !self.editor.is_interactive() {
            eprint_line(prompt.trim_end());
        }
        match self.editor.line(prompt, typed)? {
            Answer::Line(line) => Ok(line),
            Answer::Interrupted | Answer::End => Err(Failure::Stopped(
                "the input ended before the record was finished, so that record was not saved"
                    .to_owned(),
            )),
        }
    }

    fn confirm(&mut self, question: &str, usual: bool) -> Result<bool, Failure> {
        loop {
            let answer = self.ask(&format!("{question} 1 or 0 [{}]: ", u8::from(usual)), "")?;
            match yes_or_no(&answer).or(answer.trim().is_empty().then_some(usual)) {
                Some(agrees) => return Ok(agrees),
                None => eprint_line("Answer 1 or yes, or 0 or no."),
            }
        }
    }

    fn choose_elements(&mut self) -> Result<Vec<Element>, Failure> {
        eprint_line("Which elements will the records have?");
        let mut elements = Vec::new();
        for name in USUAL {
            if self.confirm(&format!("  {name}?"), !matches!(name, "CODEN" | "materials"))? {
                elements.extend(Element::named(name));
            }
        }
        self.add_elements(&mut elements)?;
        if elements.iter().any(|element| matches!(element.name(), "title" | "abstract")) {
            return Ok(elements);
        }
        eprint_line("A record needs a title or an abstract, so the title is asked for too.");
        elements.splice(0..0, Element::named("title"));
        Ok(elements)
    }

    fn add_elements(&mut self, elements: &mut Vec<Element>) -> Result<(), Failure> {
        loop {
            let answer = self.ask("  Any other element? Its name, or 0 [0]: ", "")?;
            let name = match yes_or_no(&answer) {
                Some(true) => self.ask("  Its name: ", "")?,
                Some(false) => return Ok(()),
                None if answer.trim().is_empty() => return Ok(()),
                None => answer,
            };
            match Element::named(&name) {
                Ok(element) if elements.contains(&element) => {
                    eprint_line(format_args!("The records have {} already.", element.name()))
                }
                Ok(element) => elements.push(element),
                Err(cause) => eprint_line(format_args!("Not taken: {cause}.")),
            }
        }
    }

    /// Prompts for one line and returns its normalised values. After an invalid answer it explains
    /// the problem and asks again.
    fn tidy_line(
        &mut self,
        element: &Element,
        prompt: &str,
        typed: &str,
    ) -> Result<Vec<String>, Failure> {
        loop {
            match element.tidy(&self.ask(prompt, typed)?, &self.thesaurus) {
                Ok(values) => {
                    values
                        .iter()
                        .filter_map(|value| element.doubt(value))
                        .for_each(|doubt| eprint_line(format_args!("Note: {doubt}.")));
                    return Ok(values);
                }
                Err(cause) => eprint_line(format_args!("Not taken: {cause}.")),
            }
        }
    }

    fn values(&mut self, element: &Element) -> Result<Vec<String>, Failure> {
        let mut values = Vec::new();
        loop {
            let name = element.name();
            let prompt = if values.is_empty() {
                format!("{name}: ")
            } else {
                format!("{:1$}  ", "", name.len())
            };
            let line = self.tidy_line(element, &prompt, "")?;
            let is_last = line.is_empty() || !has_lines(element);
            values.extend(line);
            if is_last {
                return Ok(values);
            }
        }
    }

    fn record(&mut self, elements: &[Element], is_first: bool) -> Result<Record, Failure> {
        let mut record = Record::default();
        for element in elements {
            Some(hint(element))
                .filter(|hint| is_first && !hint.is_empty())
                .into_iter()
                .for_each(eprint_line);
            element.set(&mut record, self.values(element)?);
        }
        while record.title.is_none() && record.abstract_text.is_none() {
            eprint_line("A record needs a title or an abstract.");
            let title = Element::named("title").map_err(Failure::Usage)?;
            title.set(&mut record, self.values(&title)?);
        }
        Ok(record)
    }

    /// Runs `save`. If another writer holds the lock, it offers an interactive user a retry, so
    /// that what was typed is not lost.
    fn save_with_retry<T>(&mut self, save: impl Fn() -> Result<T, Failure>) -> Result<T, Failure> {
        loop {
            match save() {
                Err(Failure::Library(busy @ Error::Busy { .. }))
                    if self.editor.is_interactive() =>
                {
                    eprint_line(&busy);
                    if !self.confirm("Try again?", true)? {
                        return Err(busy.into());
                    }
                }
                outcome => return outcome,
            }
        }
    }

    pub(super) fn add_records(mut self, out: &mut dyn Write) -> Outcome {
        let (elements, library) = (self.choose_elements()?, self.library);
        eprint_line("An empty answer leaves an element out.");
        let mut is_first = true;
        loop {
            let record = self.record(&elements, std::mem::take(&mut is_first))?;
            let id = self.save_with_retry(|| Ok(library.add_local(record.clone())?))?;
            show::eprint_readings(&library.view(&id)?);
            writeln!(out, "{}{id}", if self.editor.is_interactive() { "Saved as " } else { "" })?;
            out.flush()?;
            // The record is saved, so the end of the input here simply means no.
            if !self.confirm("Another record with the same elements?", false).unwrap_or(false) {
                return Ok(Status::Done);
            }
        }
    }

    pub(super) fn edit<T>(
        mut self,
        old: &Record,
        save: impl Fn(Record) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        eprint_line(
            "An empty answer keeps an element, and a lone - clears it. Semicolons part the items of a list.",
        );
        let (mut record, mut elements) = (old.clone(), Element::all_of(old));
        let known = elements.len();
        for element in &elements {
            self.revise(element, &mut record)?;
        }
        self.add_elements(&mut elements)?;
        elements[known..].iter().try_for_each(|element| self.revise(element, &mut record))?;
        self.save_with_retry(|| save(record.clone())).inspect_err(|_| {
            let changed =
                elements.iter().filter(|element| element.values(&record) != element.values(old));
            changed.for_each(|element| {
                eprint_line(format_args!(
                    "Not saved: {}: {}",
                    element.name(),
                    element.values(&record).join("; ")
                ))
            });
        })
    }

    /// Prompts for a new value of `element`. At a terminal, the old value is prefilled for editing.
    fn revise(&mut self, element: &Element, record: &mut Record) -> Result<(), Failure> {
        let old = element.values(record).join("; ");
        loop {
            let answer = self.ask(&format!("{}: ", element.name()), &old)?;
            let items = if element.name() == "materials" {
                outside_brackets(&answer)
            } else {
                vec![answer.as_str()]
            };
            let values = match answer.trim() {
                answer if answer.is_empty() || answer == old => return Ok(()),
                "-" => Ok(Vec::new()),
                _ => items.into_iter().map(|item| element.tidy(item, &self.thesaurus)).collect(),
            };
            match values {
                Ok(values) => {
                    element.set(record, values.concat());
                    return Ok(());
                }
                Err(cause) => eprint_line(format_args!("Not taken: {cause}.")),
            }
        }
    }
}

/// Splits at semicolons, except those inside the brackets of a material code.
fn outside_brackets(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(move |sign| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        sign == ';' && depth == 0
    });
    parts.collect()
}
