//! The syntax of Web of Science.

use super::{ANYWHERE, STRATEGY, TOPIC, USUAL, WILDCARDS, any_order};
use crate::query::dialects::Dialect;
use crate::query::dialects::clue::Clue;
use crate::query::dialects::lexer::Kind;
use crate::query::dialects::syntax::Meaning::{Chemical, Lacking, Text, Whole, Year};
use crate::query::dialects::syntax::{Command, Form, StrategyRules, Syntax, Wildcards};

pub(in crate::query::dialects) const SYNTAX: Syntax = Syntax {
    dialect: Dialect::Wos,
    name: "wos",
    vendor: "Web of Science",
    form: Form::Equals,
    fields: &[
        ("TI", Text("title")),
        ("AB", Text("abstract")),
        ("AU", Text("author")),
        ("CI", Text("subject")),
        ("UI AK KP", Text("keyword")),
        ("CL", Text("class")),
        ("DO", Text("doi")),
        ("UT", Text("id")),
        ("TS", Text(TOPIC)),
        ("ALL", Text(ANYWHERE)),
        ("SO", Whole("source")),
        ("PY", Year),
        ("CH", Chemical),
        ("LA", Lacking("the language")),
        ("DT", Lacking("the document type")),
        ("AD OG OO", Lacking("the address")),
        ("WC SU", Lacking("the vendor's category")),
        ("IS", Lacking("the ISSN or ISBN")),
    ],
    quantity_code: |quantity| Some(quantity.codes.as_ref()?.wos.clone()),
    proximities: &[("NEAR/{}", any_order(0)), ("NEAR", any_order(15))],
    and_synonym: Some("SAME"),
    clashing_codes: Some((&["CU", "PS", "DI"], "the Core Collection")),
    comparison: "{code}=({word} {value})",
    range: "{code}=({low} {high})",
    wildcards: Wildcards { optional: Some('$'), min_stem: 3, ..WILDCARDS },
    strategy: StrategyRules {
        field_marks_line_number: true,
        commands: &[("SELECT", Command::DialogSelect)],
        ..STRATEGY
    },
    is_conclusive,
    is_suggestive,
    ..USUAL
};

fn is_conclusive(clue: &Clue) -> bool {
    clue.leading_field()
        .is_some_and(|field| field.is_code() && field.after.trim_start().starts_with('='))
}

fn is_suggestive(clue: &Clue) -> bool {
    matches!(clue.kind(), Kind::Operator(_)) && clue.syntax.and_synonym == Some(clue.written())
}
