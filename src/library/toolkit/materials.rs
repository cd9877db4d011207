//! Explains a materials code.

use super::Toolkit;
use crate::error::QueryError;
use crate::pipeline::materials::{ChemicalTerm, Notation};

pub(crate) enum MaterialDescription {
    Code {
        symbols: String,
        words: String,
        english: String,
        /// The structure of the code, as indented lines.
        outline: Vec<String>,
    },
    /// Inspec's term for this element as a part of some compound.
    Component(&'static str),
}

impl Toolkit {
    pub(crate) fn describe_material(&self, text: &str) -> Result<MaterialDescription, QueryError> {
        let term = ChemicalTerm::read(text, &self.thesaurus);
        Ok(match term.map_err(|error| QueryError::new(text, error.span, error.message))? {
            ChemicalTerm::Component(element) => MaterialDescription::Component(element),
            ChemicalTerm::Code(code) => MaterialDescription::Code {
                symbols: code.to_string(),
                words: code.written(Notation::Words),
                english: code.in_english(),
                outline: code.outline(),
            },
        })
    }
}
