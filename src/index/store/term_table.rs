//! A table of all the terms of a segment, whatever their quantity, with what each is linked to.
//!
//! Each column is a fast field. A term has a row, and its conditions have the rows right after it.

use std::io;
use std::ops::Range;

use tantivy::columnar::{Column, ColumnarReader, RowId, StrColumn};
use tantivy::schema::{FAST, Field, SchemaBuilder};
use tantivy::{DocId, TantivyDocument};

use super::columns::{self, MARK_BITS, column};
use super::labels;
use super::sentences::{Sentence, sentences};
use crate::pipeline::Analysis;
use crate::pipeline::links::PropertyLink;
use crate::pipeline::values::Interval;
use crate::thesaurus::{QuantityId, Thesaurus};

const LOW: &str = "term-low";
const HIGH: &str = "term-high";
const MARKS: &str = "term-marks";
const SENTENCE: &str = "term-sentence";
pub(super) const PROPERTY: &str = "term-property";
pub(super) const MATERIAL: &str = "term-material";

/// The author's value was negative, and is stored under the opposite quantity.
const NEGATED: u64 = 8;
const CONDITION: u64 = 16;

/// A quantity in 56 bits: its place in the thesaurus, or the hash of its dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::index) struct QuantityCode(pub(super) u64);

impl QuantityCode {
    const OTHER: u64 = 1 << 55;

    pub(in crate::index) fn of(quantity: QuantityId) -> Self {
        Self(match quantity {
            QuantityId::Named(place) => place as u64,
            QuantityId::ANY_OTHER => Self::OTHER,
            QuantityId::Other(dimension) => Self::OTHER | dimension.fingerprint(),
        })
    }

    /// Whether a test on this quantity applies to a term of `stored`.
    pub(in crate::index) fn includes(self, stored: Self) -> bool {
        self == stored || self.0 == Self::OTHER && stored.0 & Self::OTHER != 0
    }

    /// The quantity of a term with this code. `unit` is the detail of its property's label.
    pub(in crate::index) fn id(self, unit: &str, thesaurus: &Thesaurus) -> Option<QuantityId> {
        if self.0 & Self::OTHER == 0 {
            return Some(QuantityId::Named(self.0 as usize));
        }
        let senses = thesaurus.units.parse(unit).into_iter();
        senses.map(|unit| QuantityId::Other(unit.dimension)).find(|&id| Self::of(id) == self)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TermFields {
    low: Field,
    high: Field,
    marks: Field,
    sentence: Field,
    property: Field,
    material: Field,
}

impl TermFields {
    pub(super) fn new(builder: &mut SchemaBuilder) -> Self {
        let [low, high] = [LOW, HIGH].map(|name| builder.add_f64_field(name, FAST));
        let [marks, sentence] = [MARKS, SENTENCE].map(|name| builder.add_u64_field(name, FAST));
        let [property, material] =
            [PROPERTY, MATERIAL].map(|name| builder.add_text_field(name, FAST));
        Self { low, high, marks, sentence, property, material }
    }

    pub(super) fn add_rows(&self, document: &mut TantivyDocument, analysis: &Analysis) {
        let thesaurus = analysis.thesaurus;
        let add_value = |document: &mut TantivyDocument,
                         (quantity, interval): (QuantityId, Interval),
                         flags: u64,
                         property: Option<&PropertyLink>| {
            document.add_f64(self.low, interval.low);
            document.add_f64(self.high, interval.high);
            let code = QuantityCode::of(quantity).0 << MARK_BITS;
            document.add_u64(self.marks, code | flags | columns::marks(&interval));
            let label = property.map(|link| labels::of_property(link, quantity, thesaurus));
            document.add_text(self.property, label.unwrap_or_default());
        };
        for (reading, sentence) in analysis.readings().zip(sentences(analysis)) {
            let (links, flags) = (&reading.links, u64::from(reading.is_negated()) * NEGATED);
            let value = (reading.quantity, reading.interval);
            add_value(document, value, flags, links.property.as_ref());
            document.add_u64(self.sentence, sentence.map_or(0, Sentence::packed));
            let material = links.material.as_ref().map(|link| labels::of_material(&link.code));
            document.add_text(self.material, material.unwrap_or_default());
            for condition in &links.conditions {
                let value = (condition.quantity, condition.interval);
                add_value(document, value, CONDITION, condition.property.as_ref());
                document.add_u64(self.sentence, 0);
                document.add_text(self.material, "");
            }
        }
    }
}

pub(in crate::index) struct TermTable {
    low: Column<f64>,
    high: Column<f64>,
    marks: Column<u64>,
    sentence: Column<u64>,
    property: Column<u64>,
    material: Column<u64>,
}

/// The dictionary and the rows of one of the columns of labels.
pub(super) fn label_column(stored: &ColumnarReader, name: &str) -> io::Result<Option<StrColumn>> {
    let opened = stored.read_columns(name)?.first().map(|handle| handle.open()).transpose()?;
    Ok(opened.and_then(Into::into))
}

impl TermTable {
    /// `None` if the segment has no terms.
    pub(super) fn open(stored: &ColumnarReader) -> io::Result<Option<Self>> {
        let Some(marks) = column(stored, MARKS)?.filter(|marks| marks.values.num_vals() > 0) else {
            return Ok(None);
        };
        let missing = || io::Error::other("a column of the table of terms is missing");
        let numbers = |name| {
            let labels = label_column(stored, name)?.ok_or_else(missing)?;
            io::Result::Ok(labels.ords().clone())
        };
        Ok(Some(Self {
            marks,
            low: column(stored, LOW)?.ok_or_else(missing)?,
            high: column(stored, HIGH)?.ok_or_else(missing)?,
            sentence: column(stored, SENTENCE)?.ok_or_else(missing)?,
            property: numbers(PROPERTY)?,
            material: numbers(MATERIAL)?,
        }))
    }

    fn rows_of(&self, doc: DocId) -> Range<RowId> {
        debug_assert_eq!(self.marks.index.value_row_ids(doc), self.low.index.value_row_ids(doc));
        debug_assert_eq!(
            self.marks.index.value_row_ids(doc),
            self.material.index.value_row_ids(doc)
        );
        self.marks.index.value_row_ids(doc)
    }

    pub(in crate::index) fn row(&self, number: RowId) -> Row<'_> {
        Row { table: self, number, marks: self.marks.values.get_val(number) }
    }

    pub(in crate::index) fn terms_of(&self, doc: DocId) -> impl Iterator<Item = Row<'_>> {
        self.rows_of(doc).map(|number| self.row(number)).filter(|row| !row.is_condition())
    }
}

/// A term or a condition.
#[derive(Clone, Copy)]
pub(in crate::index) struct Row<'a> {
    table: &'a TermTable,
    pub(super) number: RowId,
    marks: u64,
}

impl<'a> Row<'a> {
    fn is_condition(self) -> bool {
        self.marks & CONDITION != 0
    }

    pub(in crate::index) fn is_implied(self) -> bool {
        self.marks & columns::IMPLIED != 0
    }

    pub(in crate::index) fn quantity(self) -> QuantityCode {
        QuantityCode(self.marks >> MARK_BITS)
    }

    /// The value of its quantity.
    pub(in crate::index) fn interval(self) -> Interval {
        let TermTable { low, high, .. } = self.table;
        columns::term(low.values.get_val(self.number), high.values.get_val(self.number), self.marks)
    }

    /// The value of its property, which has the author's sign.
    pub(in crate::index) fn signed_interval(self) -> Interval {
        if self.marks & NEGATED == 0 { self.interval() } else { self.interval().negated() }
    }

    /// The number of its property's label.
    pub(in crate::index) fn property(self) -> usize {
        self.table.property.values.get_val(self.number) as usize
    }

    /// The number of its material's label.
    pub(in crate::index) fn material(self) -> usize {
        self.table.material.values.get_val(self.number) as usize
    }

    pub(in crate::index) fn sentence(self) -> Option<Sentence> {
        Sentence::unpacked(self.table.sentence.values.get_val(self.number))
    }

    pub(in crate::index) fn conditions(self) -> impl Iterator<Item = Row<'a>> {
        let after = self.number + 1..self.table.marks.values.num_vals();
        after.map(|number| self.table.row(number)).take_while(|row| row.is_condition())
    }
}
