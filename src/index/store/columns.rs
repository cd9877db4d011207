//! A quantity's three columns, read row by row so that a term's values stay together.

use std::io;

use tantivy::DocId;
use tantivy::columnar::{Column, ColumnarReader, DynamicColumn, RowId};

use crate::pipeline::values::Interval;
use crate::thesaurus::{Bound, Quantity, QuantityId};

const ABOVE: u64 = 1;
const BELOW: u64 = 2;
pub(super) const IMPLIED: u64 = 4;
/// The marks of an `other` term have the fingerprint of its dimension above this many bits.
pub(super) const MARK_BITS: u32 = 8;

/// The marks of a term, with its dimension if its quantity does not give one.
pub(super) fn marks_with_dimension(term: &Interval, quantity: QuantityId) -> u64 {
    match quantity {
        QuantityId::Named(_) => marks(term),
        QuantityId::Other(dimension) => marks(term) | dimension.fingerprint() << MARK_BITS,
    }
}

pub(super) fn marks(term: &Interval) -> u64 {
    let bound = match term.bound {
        Some(Bound::Above) => ABOVE,
        Some(Bound::Below) => BELOW,
        None => 0,
    };
    bound | if term.implied { IMPLIED } else { 0 }
}

pub(super) fn term(low: f64, high: f64, marks: u64) -> Interval {
    let bound = match marks & (ABOVE | BELOW) {
        ABOVE => Some(Bound::Above),
        BELOW => Some(Bound::Below),
        _ => None,
    };
    Interval { low, high, bound, implied: marks & IMPLIED != 0 }
}

#[derive(Clone, Debug)]
pub(in crate::index) struct ColumnNames {
    pub(super) low: String,
    pub(super) high: String,
    pub(super) marks: String,
}

pub(in crate::index) struct Columns {
    low: Column<f64>,
    high: Column<f64>,
    marks: Column<u64>,
}

pub(super) fn column<T>(stored: &ColumnarReader, name: &str) -> io::Result<Option<Column<T>>>
where
    DynamicColumn: Into<Option<Column<T>>>,
{
    let opened = stored.read_columns(name)?.first().map(|handle| handle.open()).transpose()?;
    Ok(opened.and_then(Into::into))
}

impl ColumnNames {
    pub(in crate::index) fn of(name: &str) -> Self {
        let [low, high, marks] = ["low", "high", "marks"].map(|part| format!("{part}-{name}"));
        Self { low, high, marks }
    }

    /// The columns of each named quantity, then those that all `other` terms share, and then those
    /// of the year, which is stored like a quantity.
    pub(super) fn all(quantities: &[Quantity]) -> Vec<Self> {
        let names = quantities
            .iter()
            .map(Quantity::query_name)
            .chain(["other-dimensions", "year"].map(str::to_owned));
        names.map(|name| Self::of(&name)).collect()
    }

    /// `None` if the segment has no term of the quantity.
    pub(in crate::index) fn open(&self, stored: &ColumnarReader) -> io::Result<Option<Columns>> {
        let columns =
            (column(stored, &self.low)?, column(stored, &self.high)?, column(stored, &self.marks)?);
        Ok(match columns {
            (Some(low), Some(high), Some(marks)) => Some(Columns { low, high, marks }),
            _ => None,
        })
    }

    /// Returns every term of the segment, each with the fingerprint of its dimension or else 0.
    pub(super) fn all_terms(
        &self,
        stored: &ColumnarReader,
    ) -> io::Result<Vec<(DocId, Interval, u64)>> {
        let Some(columns) = self.open(stored)? else { return Ok(Vec::new()) };
        let mut docs: Vec<_> = (0..columns.low.values.num_vals()).collect();
        let mut terms = Vec::with_capacity(docs.len());
        columns.low.index.select_batch_in_place(0, &mut docs);
        for doc in docs {
            let rows = columns.low.index.value_row_ids(doc);
            terms.extend(rows.map(|row| {
                (doc, columns.row(row), columns.marks.values.get_val(row) >> MARK_BITS)
            }));
        }
        Ok(terms)
    }
}

impl Columns {
    fn row(&self, row: RowId) -> Interval {
        term(
            self.low.values.get_val(row),
            self.high.values.get_val(row),
            self.marks.values.get_val(row),
        )
    }

    pub(in crate::index) fn terms_of(&self, doc: DocId) -> impl Iterator<Item = Interval> {
        debug_assert_eq!(self.low.index.value_row_ids(doc), self.high.index.value_row_ids(doc));
        debug_assert_eq!(self.low.index.value_row_ids(doc), self.marks.index.value_row_ids(doc));
        self.low.index.value_row_ids(doc).map(|row| self.row(row))
    }
}
