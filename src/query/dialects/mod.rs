//! The syntaxes of Inspec's vendors, Scopus, PubMed and CQL.
//!
//! A single `lexer` and `parser`, driven by the `tables`, read all of them, and `forms` deals with
//! what only a vendor's search form prints. `meaning` builds the query tree, and uses `numbers`,
//! `printed`, `terms`, `cql` and `properties` for its leaves.
//! `write` turns a tree back into a vendor's syntax. `bib1` builds the same leaves from the type-1
//! queries of Z39.50.

pub(crate) mod bib1;
mod clue;
mod cql;
mod cql_lists;
mod detect;
mod foreign;
mod forms;
mod lexer;
mod meaning;
mod numbers;
mod parser;
mod printed;
mod properties;
mod syntax;
mod tables;
mod terms;
mod write;
mod write_values;

use serde::Serialize;

pub(crate) use cql::{cql_indexes, scan_clause};
pub(super) use detect::{missed_sign, shown_by};
pub(super) use foreign::refuse_foreign;
pub(super) use numbers::{read_tolerance, unit_for};
pub(crate) use properties::cql_property_index;
pub(super) use syntax::Command;
use syntax::StrategyRules;
pub(crate) use write::translate;

use super::{Context, Query, limits, native, plain};
use crate::error::QueryError;

/// A query language. `docs/dialects.md` shows them side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// numdex's own: `laser temperature:300..400K`.
    Native,
    /// ProQuest Dialog: `TI(laser) AND NITE>300`.
    Proquest,
    /// EBSCOhost: `TI laser AND NI "TEMPERATURE 3.0E+02 K"`.
    Ebsco,
    /// Engineering Village: `laser WN TI`.
    EngineeringVillage,
    /// Inspec Direct: `TEMPERATURE between 300 400`.
    InspecDirect,
    /// Web of Science: `TI=(laser) AND TE=(300 400)`.
    Wos,
    /// Ovid: `laser.ti. and temperature.nd.`
    Ovid,
    /// STN: `S LASER/TI AND 300-400/TEMP`.
    Stn,
    /// The Contextual Query Language of SRU: `title = laser and temperature within "300 400"`.
    Cql,
    /// What people type or paste: `band gap of GaN above 3 eV`, a title, a name or a DOI.
    Plain,
    /// Scopus: `TITLE-ABS-KEY(laser W/3 diode) AND PUBYEAR > 2010`.
    Scopus,
    /// PubMed: `laser[tiab] AND 2010:2020[dp]`.
    Pubmed,
}

impl Dialect {
    /// Its name on the command line and in JSON, such as `wos`.
    pub fn name(self) -> &'static str {
        let own = if self == Self::Plain { "plain" } else { "native" };
        self.syntax().map_or(own, |syntax| syntax.name)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// Whether it is `Native` or `Plain`, and no vendor's.
    pub(crate) fn is_own(self) -> bool {
        self.syntax().is_none()
    }

    pub(super) fn strategy(self) -> &'static StrategyRules {
        self.syntax().map_or(&tables::NATIVE_STRATEGY, |syntax| &syntax.strategy)
    }

    /// The prefix of a set's number, such as `#` or `S`.
    pub(crate) fn set_mark(self) -> &'static str {
        self.strategy().set_mark
    }

    /// Whether `text` starts with one of the dialect's operators, and so cannot be the start of a
    /// search.
    pub(super) fn starts_with_operator(self, text: &str) -> bool {
        lexer::operator(text, self.syntax().unwrap_or(tables::LIKE_NATIVE)).is_some()
    }

    /// Parses a standalone query, which has no line number and is not a command, and checks its
    /// size.
    pub(crate) fn read(
        self,
        text: &str,
        context: &Context,
        notes: &mut Vec<String>,
    ) -> Result<Query, QueryError> {
        limits::check_length(text)?;
        let query = self.parse(text, context, notes)?;
        limits::check_size(&query, text, 0..0).map(|()| query)
    }

    pub(super) fn parse(
        self,
        text: &str,
        context: &Context,
        notes: &mut Vec<String>,
    ) -> Result<Query, QueryError> {
        let syntax = match self.syntax() {
            Some(syntax) => syntax,
            None if self == Self::Plain => return Ok(plain::read(text, context, notes)?.query),
            None => return native::parse(text, context, notes),
        };
        syntax.parse(text, false, context, notes)
    }

    /// Parses what follows "limit 3 to", in which a word with no field is a language or a type.
    pub(super) fn parse_limit(
        self,
        text: &str,
        context: &Context,
        notes: &mut Vec<String>,
    ) -> Result<Query, QueryError> {
        self.syntax().unwrap_or(tables::LIKE_NATIVE).parse(text, true, context, notes)
    }
}

impl syntax::Syntax {
    fn parse(
        &self,
        text: &str,
        is_limit: bool,
        context: &Context,
        notes: &mut Vec<String>,
    ) -> Result<Query, QueryError> {
        let tokens = forms::plain_tokens(
            text,
            lexer::tokens(text, self, context.thesaurus),
            self,
            context,
            notes,
        )?;
        if text.contains(['“', '”']) {
            notes.push("curly quotation marks were read as straight ones".to_owned());
        }
        let node = parser::parse(text, tokens, self)?;
        meaning::TreeBuilder { text, syntax: self, context, notes, is_limit, is_tagged: false }
            .query(&node, None)
    }
}

impl Serialize for Dialect {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[cfg(test)]
mod tests;
