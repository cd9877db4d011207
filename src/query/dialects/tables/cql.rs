//! The syntax of CQL, the query language of SRU.

use super::{ANYWHERE, USUAL, WILDCARDS};
use crate::query::dialects::Dialect;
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
    ..USUAL
};
