//! The syntax of Inspec Direct.

use super::{USUAL, any_order};
use crate::query::dialects::Dialect;
use crate::query::dialects::syntax::Meaning::{Chemical, Lacking, Text, Year};
use crate::query::dialects::syntax::{Form, OpenYears, Syntax};

pub(in crate::query::dialects) const SYNTAX: Syntax = Syntax {
    dialect: Dialect::InspecDirect,
    name: "inspec-direct",
    vendor: "Inspec Direct",
    form: Form::After("IN"),
    fields: &[
        ("TITLE TI", Text("title")),
        ("ABSTRACT AB", Text("abstract")),
        ("AUTHOR AU", Text("author")),
        ("CONTROLLED SUBJECT", Text("subject")),
        ("UNCONTROLLED KEYWORD", Text("keyword")),
        ("CLASSIFICATION", Text("class")),
        ("SOURCE", Text("source")),
        ("DOI", Text("doi")),
        ("YEAR", Year),
        ("CHEMICAL", Chemical),
        ("LANGUAGE", Lacking("the language")),
    ],
    quantity_code: |quantity| quantity.codes.as_ref().map(|_| quantity.name.to_uppercase()),
    proximities: &[("NEAR/{}", any_order(0)), ("NEAR", any_order(4))],
    has_long_names: true,
    range_word: Some("between"),
    range: "{code} between {low} {high}",
    open_years: OpenYears::Comparison,
    ..USUAL
};
