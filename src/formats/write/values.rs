//! A row for each matching term, for a plot or a meta-analysis.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::table::Table;
use super::{Entry, Report, TableFormat, Writer};
use crate::formats::{ITEM_BREAK, NO_ITEM_BREAK};
use crate::pipeline::UnitChoice;
use crate::pipeline::values::Reading;
use crate::text;

const COLUMNS: [&str; 19] = [
    "id",
    "title",
    "year",
    "doi",
    "quantity",
    "low",
    "high",
    "unit",
    "minus",
    "plus",
    "bound",
    "implied",
    "words",
    "sentence",
    "property",
    "material",
    "conditions",
    "authors",
    "source",
];

pub(super) struct Values<'a> {
    table: Table<'a>,
    units: &'a [UnitChoice],
}

impl<'a> Values<'a> {
    pub(super) fn new(
        format: TableFormat,
        units: &'a [UnitChoice],
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        Ok(Self { table: Table::new(format, "Values", &COLUMNS, out)?, units })
    }
}

impl Writer for Values<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let wanted = |reading: &Reading| entry.matches.is_none_or(|matches| matches(reading));
        let title = record.title.as_deref().map(text::readable);
        let authors = list_cell(record.authors.iter().map(|name| text::readable(name)));
        let source = record.source.as_deref().map(text::readable);
        let sentences = entry.analysis.sentences().filter(|(reading, _)| wanted(reading));
        for (term, (reading, sentence)) in
            entry.analysis.terms(entry.thesaurus, wanted).into_iter().zip(sentences)
        {
            let term = UnitChoice::for_term(self.units, &term, entry.thesaurus)
                .and_then(|unit| unit.apply(&term, reading.quantity))
                .unwrap_or(term);
            let [minus, plus] =
                term.tolerance.map_or([Value::Null, Value::Null], |reach| reach.map(Value::from));
            self.table.row(vec![
                record.id().into(),
                title.as_deref().into(),
                record.year.into(),
                record.bare_doi().into(),
                term.quantity.into(),
                term.low.into(),
                term.high.into(),
                term.unit.into(),
                minus,
                plus,
                json!(term.bound),
                term.implied.then_some("implied").into(),
                term.wording.into(),
                sentence.into(),
                term.property.into(),
                term.material.into(),
                list_cell(term.conditions.into_iter()),
                authors.clone(),
                source.as_deref().into(),
            ])?;
        }
        Ok(())
    }

    fn finish(&mut self, report: &Report) -> io::Result<()> {
        self.table.finish(report)
    }
}

/// Joins a list as the table of records does. An empty list is an empty cell.
fn list_cell(items: impl Iterator<Item = String>) -> Value {
    let items: Vec<_> = items.map(|item| item.replace(ITEM_BREAK, NO_ITEM_BREAK)).collect();
    (!items.is_empty()).then(|| items.join(ITEM_BREAK)).into()
}
