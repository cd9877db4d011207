//! The index's fields: those of `schema/text-fields.toml`, and three columns for each quantity.

use rustc_hash::FxHashMap;
use tantivy::schema::{
    FAST, Field, INDEXED, IndexRecordOption, STRING, Schema, TextFieldIndexing, TextOptions,
};

use super::columns::ColumnNames;
use super::tokenizer;
use crate::record::{FieldKind, TextField};
use crate::thesaurus::Thesaurus;

pub(super) const VERSION: &str = "version";

/// What hits can be grouped by, beside their years and values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Facet {
    Material,
    Subject,
    Origin,
}

impl Facet {
    pub(crate) const ALL: [Self; 3] = [Self::Material, Self::Subject, Self::Origin];

    pub(super) fn column(self) -> &'static str {
        match self {
            Self::Material => "facet-material",
            Self::Subject => "facet-subject",
            Self::Origin => "facet-origin",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TextFields {
    pub(super) as_written: Field,
    pub(super) stems: Option<Field>,
}

/// A record's nth term has the nth value in each of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct QuantityFields {
    pub(super) low: Field,
    pub(super) high: Field,
    pub(super) marks: Field,
}

#[derive(Debug)]
pub(super) struct Fields {
    /// The catalogue's key for the record.
    pub(super) version: Field,
    /// In the order of `Facet::ALL`.
    pub(super) facets: [Field; 3],
    pub(super) materials: Field,
    pub(super) elements: Field,
    text: FxHashMap<&'static str, TextFields>,
    /// In the order of the thesaurus, and then the year.
    pub(super) quantities: Vec<QuantityFields>,
}

impl Fields {
    pub(super) fn year_run(&self) -> usize {
        self.quantities.len() - 1
    }

    pub(super) fn text(&self, field: &TextField) -> TextFields {
        self.text[field.name.as_str()]
    }
}

pub(super) fn build(thesaurus: &Thesaurus) -> (Schema, Fields) {
    let words = |tokenizer: String| {
        let indexing =
            TextFieldIndexing::default().set_index_option(IndexRecordOption::WithFreqsAndPositions);
        TextOptions::default().set_indexing_options(indexing.set_tokenizer(&tokenizer))
    };
    let mut builder = Schema::builder();
    let version = builder.add_i64_field(VERSION, INDEXED | FAST);
    let facets = Facet::ALL.map(|facet| builder.add_text_field(facet.column(), FAST));
    let [materials, elements] =
        ["materials", "elements"].map(|name| builder.add_text_field(name, STRING));
    let text = TextField::all().iter().map(|field| {
        let options =
            if field.is_key() { STRING } else { words(tokenizer::name(false, field.list)) };
        let as_written = builder.add_text_field(&field.name, options);
        let stems = (field.kind == FieldKind::Prose).then(|| {
            builder.add_text_field(
                &format!("{}_stems", field.name),
                words(tokenizer::name(true, field.list)),
            )
        });
        (field.name.as_str(), TextFields { as_written, stems })
    });
    let text = text.collect();
    let quantities =
        ColumnNames::all(thesaurus.quantities()).into_iter().map(|names| QuantityFields {
            low: builder.add_f64_field(&names.low, FAST),
            high: builder.add_f64_field(&names.high, FAST),
            marks: builder.add_u64_field(&names.marks, FAST),
        });
    let quantities = quantities.collect();
    (builder.build(), Fields { version, facets, materials, elements, text, quantities })
}
