//! The syntax of CQL, the query language of SRU.

use super::{ANYWHERE, USUAL, WILDCARDS};
use crate::query::dialects::Dialect;
use crate::query::dialects::clue::Clue;
use crate::query::dialects::cql::NAMED_RELATIONS;
use crate::query::dialects::lexer::{Kind, SIGNS};
use crate::query::dialects::syntax::Meaning::{
    Chemical, Element, Everything, Property, Text, Year,
};
use crate::query::dialects::syntax::Rank::{And, Near, Not, Or, Ordered};
use crate::query::dialects::syntax::{Bounds, Form, OpenYears, SideBySide, Syntax, Wildcards};

pub(in crate::query::dialects) const SYNTAX: Syntax = Syntax {
    dialect: Dialect::Cql,
    name: "cql",
    vendor: "CQL",
    form: Form::Relation,
    fields: &[
        ("dc.title title", Text("title")),
        ("dc.description abstract description", Text("abstract")),
        ("dc.creator author creator dc.author bath.name", Text("author")),
        ("subject", Text("subject")),
        ("keyword", Text("keyword")),
        ("dc.subject", Text("keyword,subject")),
        ("class", Text("class")),
        ("treatment", Text("treatment")),
        ("dc.source source", Text("source")),
        ("doi", Text("doi")),
        ("rec.identifier rec.id id", Text("id")),
        ("dc.identifier", Text("doi,id")),
        ("origin", Text("origin")),
        ("cql.serverChoice cql.keywords srw.serverChoice text", Text("title,abstract,keyword")),
        ("cql.anywhere cql.allIndexes cql.anyIndexes", Text(ANYWHERE)),
        ("dc.date year date", Year),
        ("has", Property),
        ("material", Chemical),
        ("element", Element),
        ("cql.allRecords", Everything),
    ],
    unnamed: "title,abstract,keyword",
    quantity_code: |quantity| Some(quantity.query_name()),
    ranks: &[&[Or, And, Not, Near, Ordered]],
    refused: &["SORTBY"],
    side_by_side: SideBySide::Fault,
    bounds: Bounds::ApartWithHint("`= \"LOW HIGH\"`"),
    open_years: OpenYears::Comparison,
    year_relation: Some("within"),
    wildcards: Wildcards { escape: Some('\\'), ..WILDCARDS },
    is_conclusive,
    ..USUAL
};

fn is_conclusive(clue: &Clue) -> bool {
    let Some(field) = clue.leading_field() else {
        let is_operator = clue.is_proximity() || matches!(clue.kind(), Kind::Fault(..));
        return is_operator && clue.written().starts_with("prox/");
    };
    let next = field.after.trim_start();
    let (relation, term) = next.split_once([' ', '/']).unwrap_or_default();
    let is_named = NAMED_RELATIONS.contains(&relation)
        && (term.trim_start().starts_with('"') || relation == "encloses");
    let has_modifier =
        next[relation.len()..].starts_with('/') && relation.chars().all(|c| SIGNS.contains(&c));
    field.codes.contains('.') || clue.starts_clause() && (is_named || has_modifier)
}
