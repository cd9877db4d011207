//! The syntax of Engineering Village.

use super::{ANYWHERE, TOPIC, USUAL, any_order, in_order};
use crate::query::dialects::Dialect;
use crate::query::dialects::syntax::Meaning::{Chemical, Lacking, Printed, Text, Year};
use crate::query::dialects::syntax::{Bounds, Form, OpenYears, Stemming, Syntax};

pub(in crate::query::dialects) const SYNTAX: Syntax = Syntax {
    dialect: Dialect::EngineeringVillage,
    name: "engineering-village",
    vendor: "Engineering Village",
    form: Form::After("WN"),
    fields: &[
        ("TI", Text("title")),
        ("AB", Text("abstract")),
        ("AU", Text("author")),
        ("CV", Text("subject")),
        ("FL", Text("keyword")),
        ("CL", Text("class")),
        ("ST", Text("source")),
        ("TR", Text("treatment")),
        ("DOI", Text("doi")),
        ("KY", Text(TOPIC)),
        ("ALL", Text(ANYWHERE)),
        ("YR", Year),
        ("NI", Printed),
        ("CI", Chemical),
        ("AN", Lacking("the vendor's accession number")),
        ("LA", Lacking("the language")),
        ("DT", Lacking("the document type")),
        ("DB", Lacking("the choice of a database")),
        ("AF", Lacking("the affiliation")),
    ],
    unnamed: ANYWHERE,
    quantity_code: |quantity| Some(format!("NU_{}", quantity.query_name().to_uppercase())),
    proximities: &[
        ("NEAR/{}", any_order(0)),
        ("NEAR", any_order(4)),
        ("ONEAR/{}", in_order(0)),
        ("ONEAR", in_order(4)),
    ],
    stemming: Stemming::Marked,
    bounds: Bounds::Joined,
    open_years: OpenYears::EndsWith("*"),
    ..USUAL
};
