//! A quantity's three columns, read row by row so that a term's values stay together.

use tantivy::columnar::{Column, RowId};
use tantivy::{DocId, SegmentReader};

use crate::quantities::Interval;
use crate::thesaurus::{Bound, Quantity};

const ABOVE: u64 = 1;
const BELOW: u64 = 2;
const IMPLIED: u64 = 4;

pub(super) fn marks(term: &Interval) -> u64 {
    let bound = match term.bound {
        Some(Bound::Above) => ABOVE,
        Some(Bound::Below) => BELOW,
        None => 0,
    };
    bound | if term.implied { IMPLIED } else { 0 }
}

#[derive(Clone, Debug)]
pub(super) struct ColumnNames {
    pub(super) low: String,
    pub(super) high: String,
    pub(super) marks: String,
}

pub(super) struct Columns {
    low: Column<f64>,
    high: Column<f64>,
    marks: Column<u64>,
}

impl ColumnNames {
    pub(super) fn of(quantity: &Quantity) -> Self {
        let [low, high, marks] =
            ["low", "high", "marks"].map(|part| format!("{part}-{}", quantity.query_name()));
        Self { low, high, marks }
    }

    /// `None` if the segment has no term of the quantity.
    pub(super) fn open(&self, segment: &SegmentReader) -> tantivy::Result<Option<Columns>> {
        let fast = segment.fast_fields();
        let columns = (
            fast.column_opt(&self.low)?,
            fast.column_opt(&self.high)?,
            fast.column_opt(&self.marks)?,
        );
        Ok(match columns {
            (Some(low), Some(high), Some(marks)) => Some(Columns { low, high, marks }),
            _ => None,
        })
    }
}

impl Columns {
    fn term(&self, row: RowId) -> Interval {
        let marks = self.marks.values.get_val(row);
        Interval {
            low: self.low.values.get_val(row),
            high: self.high.values.get_val(row),
            bound: match marks & (ABOVE | BELOW) {
                ABOVE => Some(Bound::Above),
                BELOW => Some(Bound::Below),
                _ => None,
            },
            implied: marks & IMPLIED != 0,
        }
    }

    pub(super) fn terms_of(&self, doc: DocId) -> impl Iterator<Item = Interval> {
        self.low.index.value_row_ids(doc).map(|row| self.term(row))
    }

    /// In order, the documents with a term that `accept` takes.
    pub(super) fn documents(&self, accept: impl Fn(&Interval) -> bool) -> Vec<DocId> {
        let rows = 0..self.low.values.num_vals();
        let mut found: Vec<_> = rows.filter(|&row| accept(&self.term(row))).collect();
        self.low.index.select_batch_in_place(0, &mut found);
        found
    }
}
