//! What a vendor's syntax is made of, and the fields that its codes name.

use super::Dialect;
use crate::query::proximity::Proximity;
use crate::query::words::Scope;
use crate::record::{FieldSet, TextField};
use crate::thesaurus::{Quantity, QuantityId, Thesaurus};

/// CQL's context set for the indexes that are numdex's own.
pub(super) const OWN_SET: &str = "numdex.";

pub(super) struct Syntax {
    pub(super) dialect: Dialect,
    pub(super) name: &'static str,
    pub(super) vendor: &'static str,
    pub(super) form: Form,
    /// Codes with one meaning, the usual one first.
    pub(super) fields: &'static [(&'static str, Meaning)],
    /// What words with no field search.
    pub(super) unnamed: &'static str,
    /// The field of a quantity, if each has its own.
    pub(super) quantity_code: fn(&Quantity) -> Option<String>,
    /// Loosest first; those of one rank group from the left.
    pub(super) ranks: &'static [&'static [Rank]],
    /// In capitals. `{}` is the number; without it the reach is as given.
    pub(super) proximities: &'static [(&'static str, Proximity)],
    /// The number in a proximity is one more than the words between.
    pub(super) counts_steps: bool,
    pub(super) max_gap: u32,
    /// Operators that ask for what records here do not have.
    pub(super) refused: &'static [&'static str],
    pub(super) side_by_side: SideBySide,
    pub(super) stemming: Stemming,
    pub(super) wildcards: Wildcards,
    /// What a query can add to a subject heading, and numdex cannot honour.
    pub(super) heading_marks: &'static [HeadingMark],
    /// A field's name may have several words.
    pub(super) has_long_names: bool,
    /// Codes of quantities that mean something else in another of the vendor's databases, and its name.
    pub(super) clashing_codes: Option<(&'static [&'static str], &'static str)>,
    /// Another spelling of AND.
    pub(super) and_synonym: Option<&'static str>,
    pub(super) bounds: Bounds,
    /// The word between a quantity and a range. An "and" in that range joins no clauses.
    pub(super) range_word: Option<&'static str>,
    /// How a comparison is written, with `{code}`, `{value}`, and a `{sign}` or a `{word}` such as GT.
    pub(super) comparison: &'static str,
    /// How a range is written, with `{code}`, `{low}`, `{high}` and perhaps CQL's `{relation}`.
    pub(super) range: &'static str,
    /// If set, a range of years is written like any range, with this relation. If not, as `2001-2005`.
    pub(super) year_relation: Option<&'static str>,
    pub(super) open_years: OpenYears,
    pub(super) strategy: StrategyRules,
}

/// How a dialect numbers its lines, and what else than a search a line can be.
pub(in crate::query) struct StrategyRules {
    /// What stands before a set's number.
    pub(in crate::query) set_mark: &'static str,
    /// `L1-L3` is any of three sets.
    pub(in crate::query) has_set_ranges: bool,
    /// Searches start with a field, so a bare number before one is the line's number.
    pub(in crate::query) field_marks_line_number: bool,
    /// A pasted line may end in its number of hits, with no bracket or tab before it.
    pub(in crate::query) prints_bare_count: bool,
    /// A line may hold several commands.
    pub(in crate::query) splits_at_semicolon: bool,
    /// The first words of each command, in capitals, the usual one first.
    pub(in crate::query) commands: &'static [(&'static str, Command)],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::query) enum Command {
    Search,
    Set,
    Expand,
    Display,
    File,
    Limit,
    RemoveDuplicates,
    /// The search command of classic Dialog, whose fields look like this dialect's.
    DialogSelect,
    Unsupported,
}

/// What a lower and an upper bound on one quantity mean when AND joins them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bounds {
    /// Two conditions, which different terms may meet.
    Apart,
    /// The same, with a note that shows this form of a range.
    ApartWithHint(&'static str),
    /// One range, since the dialect has no other form for it.
    Joined,
}

/// How a range of years with an open end is written.
#[derive(Clone, Copy)]
pub(super) enum OpenYears {
    /// With the first or the last possible year in that place.
    Closed,
    Comparison,
    /// With this in place of a missing last year.
    EndsWith(&'static str),
}

#[derive(Clone, Copy)]
pub(super) enum HeadingMark {
    /// A word before a heading that asks for its narrower ones too.
    ExplodeBefore(&'static str),
    /// A sign after a heading that asks for the same.
    ExplodeAfter(char),
    /// A sign before a heading that asks for it as a major one.
    Major(char),
}

/// How a field is tied to what is searched in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// `TI(x)`
    Call,
    /// `TI x`
    Before,
    /// `TI=x`
    Equals,
    /// `x WN TI`
    After(&'static str),
    /// `x.ti.`
    Dots,
    /// `x/TI`
    Slash,
    /// `title all x`
    Relation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// Words in these native fields.
    Text(&'static str),
    /// A whole value of these.
    Whole(&'static str),
    Year,
    /// Inspec's numerical terms, as they are printed.
    Printed,
    /// The name or the unit of a quantity.
    Property,
    /// A code of the materials index, or one of Inspec's chemical terms.
    Chemical,
    Element,
    Everything,
    /// What the vendor has there, and numdex cannot search.
    Lacking(&'static str),
}

/// A code's meaning, ready for use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    Text(Scope),
    Quantity(QuantityId),
    Other(Meaning),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rank {
    Or,
    And,
    Not,
    Near,
    Ordered,
}

/// What two words with no operator between them mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SideBySide {
    And,
    Phrase,
    Near(u32),
    Fault,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stemming {
    Never,
    Unquoted,
    /// Only `$word`.
    Marked,
}

pub(super) struct Wildcards {
    /// The signs for any run of characters, the usual one first.
    pub(super) many: &'static str,
    /// The sign for one character.
    pub(super) one: char,
    /// The sign for one character or none.
    pub(super) optional: Option<char>,
    /// The signs that take a number at the end of a word: `$3` is up to three more characters.
    pub(super) counted: &'static [char],
    /// How to write up to `{}` characters, where there is no `optional` sign.
    pub(super) counted_form: Option<&'static str>,
    /// A sign for any run of characters that works only at the end of a word.
    pub(super) many_at_end: Option<char>,
    pub(super) leading: Leading,
    pub(super) trailing_one: TrailingOne,
    /// The vendor may refuse a pattern that does not have this many letters in a row.
    pub(super) min_stem: usize,
    /// The sign that makes the next character plain.
    pub(super) escape: Option<char>,
}

/// What a wildcard does at the start of a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leading {
    Allowed,
    Ignored,
    MayBeRefused,
}

/// What the sign for one character means at the end of a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TrailingOne {
    Wildcard,
    /// One character or none.
    Optional,
    /// A question mark.
    Punctuation,
}

impl Wildcards {
    pub(super) fn has(&self, sign: char) -> bool {
        self.many.contains(sign) || self.one == sign || self.optional == Some(sign)
    }
}

impl StrategyRules {
    /// `word` is in capitals.
    pub(in crate::query) fn command(&self, word: &str) -> Option<Command> {
        let row = self.commands.iter().find(|(names, _)| names.split(' ').any(|name| name == word));
        row.map(|&(_, command)| command)
    }

    /// The usual word for a command, if the dialect has that command.
    pub(in crate::query) fn word_for(&self, wanted: Command) -> Option<&'static str> {
        self.commands.iter().find(|(_, command)| *command == wanted)?.0.split(' ').next()
    }
}

impl Meaning {
    pub(super) fn target(self) -> Target {
        let scope = |names, is_whole| {
            let fields = FieldSet::named(names).expect("a test resolves every code");
            Target::Text(Scope { fields, anchors: [is_whole; 2] })
        };
        match self {
            Self::Text(names) => scope(names, false),
            Self::Whole(names) => scope(names, true),
            other => Target::Other(other),
        }
    }
}

impl Syntax {
    /// `fields`, and for CQL each text field that has no row there, under its own name.
    fn rows(&self) -> impl Iterator<Item = (&'static str, Meaning)> {
        let fields = if self.form == Form::Relation { TextField::all() } else { &[] };
        let unlisted = fields.iter().map(|field| (field.name.as_str(), Meaning::Text(&field.name)));
        let unlisted =
            unlisted.filter(|(_, meaning)| self.fields.iter().all(|row| row.1 != *meaning));
        self.fields.iter().copied().chain(unlisted)
    }

    /// What a code means, in any case.
    pub(super) fn target(&self, code: &str, thesaurus: &Thesaurus) -> Option<Target> {
        let code =
            code.strip_prefix(OWN_SET).filter(|_| self.form == Form::Relation).unwrap_or(code);
        let is_code = |own: &str| own.eq_ignore_ascii_case(code);
        let listed = self.rows().find(|(codes, _)| codes.split(' ').any(is_code));
        listed.map(|(_, meaning)| meaning.target()).or_else(|| {
            let mut quantities = thesaurus.quantities().iter();
            let coded =
                quantities.find(|own| (self.quantity_code)(own).is_some_and(|own| is_code(&own)));
            coded.map(|quantity| Target::Quantity(quantity.id))
        })
    }

    /// The usual code for each meaning.
    pub(super) fn codes(&self) -> impl Iterator<Item = (&'static str, Meaning)> {
        self.rows().map(|(codes, meaning)| (codes.split(' ').next().unwrap_or(codes), meaning))
    }

    pub(super) fn code_for(&self, wanted: Meaning) -> Option<&'static str> {
        self.codes().find(|(_, meaning)| *meaning == wanted).map(|(code, _)| code)
    }

    pub(super) fn rank(&self, wanted: Rank) -> usize {
        self.ranks.iter().position(|ranks| ranks.contains(&wanted)).unwrap_or(self.ranks.len())
    }
}
