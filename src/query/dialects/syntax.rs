//! What a vendor's syntax is made of, and the fields that its codes name.

use super::Dialect;
use crate::query::proximity::Reach;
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
    pub(super) proximities: &'static [(&'static str, Reach)],
    /// The number in a proximity is one more than the words between.
    pub(super) counts_steps: bool,
    pub(super) farthest: u32,
    /// Operators that ask for what records here do not have.
    pub(super) refused: &'static [&'static str],
    pub(super) side_by_side: SideBySide,
    pub(super) stemming: Stemming,
    pub(super) wildcards: Wildcards,
    pub(super) set_mark: &'static str,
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

/// The signs for any run of characters (the usual one first), for one, and for one or none.
pub(super) struct Wildcards {
    pub(super) many: &'static str,
    pub(super) one: char,
    pub(super) optional: Option<char>,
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
