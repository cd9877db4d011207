//! Each segment's terms in the order of their values, so that a range is a binary search and a slice.
//!
//! The file has a run for each set of columns: each named quantity, `other` and the year. Then it has
//! a run for each dimension that the `other` terms have. All numbers are little-endian.
//!
//! ```text
//! file  = {run} {u64 dimension} {u32 points, u32 spans} u32 runs
//! run   = {f64 value} {u32 doc}                  plain single values, ascending
//!         {f64 low, f64 high, u32 doc, u8 marks} all other terms, by their lows
//!         {f64 high}                             the greatest in each block of those
//! ```

use std::collections::BTreeMap;
use std::io::{self, Write};

use tantivy::columnar::ColumnarReader;
use tantivy::directory::OwnedBytes;
use tantivy::index::SegmentComponent;
use tantivy::{DocId, SegmentReader};

use super::columns::{self, ColumnNames};
use super::{labels, plugin};
use crate::index::doc_set::DocSet;
use crate::pipeline::values::Interval;
use crate::query::Test;

const BLOCK: usize = 16;
const SPAN_SIZE: usize = 21;

/// Names one run of the file.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) enum Run {
    /// All the terms of the columns at this place in the schema.
    Columns(usize),
    /// The `other` terms whose dimension has this fingerprint.
    Dimension(u64),
}

pub(super) fn write(
    file: &mut impl Write,
    segment: &SegmentReader,
    columns: &[ColumnNames],
) -> tantivy::Result<()> {
    let stored = ColumnarReader::open(segment.open_read(SegmentComponent::FastFields)?)?;
    let (mut table, mut by_dimension) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for names in columns {
        let mut terms = names.all_terms(&stored)?;
        for &(doc, term, dimension) in terms.iter().filter(|(.., dimension)| *dimension != 0) {
            by_dimension.entry(dimension).or_default().push((doc, term, ()));
        }
        table.extend(write_run(file, &mut terms)?);
    }
    let dimensions: Vec<u64> = by_dimension.keys().copied().collect();
    for mut terms in by_dimension.into_values() {
        table.extend(write_run(file, &mut terms)?);
    }
    dimensions.iter().try_for_each(|dimension| file.write_all(&dimension.to_le_bytes()))?;
    table.push((columns.len() + dimensions.len()) as u32);
    Ok(table.iter().try_for_each(|number| file.write_all(&number.to_le_bytes()))?)
}

/// Puts `terms` in the order in which they are written, and returns the numbers of points and spans.
pub(super) fn write_run<T>(
    file: &mut impl Write,
    terms: &mut [(DocId, Interval, T)],
) -> io::Result<[u32; 2]> {
    let is_span = |term: &Interval| term.low != term.high || columns::marks(term) != 0;
    terms.sort_unstable_by(|(doc, a, _), (other, b, _)| {
        is_span(a).cmp(&is_span(b)).then(a.low.total_cmp(&b.low)).then(doc.cmp(other))
    });
    let (points, spans) = terms.split_at(terms.partition_point(|(_, term, _)| !is_span(term)));
    points.iter().try_for_each(|(_, term, _)| file.write_all(&term.low.to_le_bytes()))?;
    points.iter().try_for_each(|(doc, ..)| file.write_all(&doc.to_le_bytes()))?;
    for (doc, term, _) in spans {
        file.write_all([term.low, term.high].map(f64::to_le_bytes).as_flattened())?;
        file.write_all(&doc.to_le_bytes())?;
        file.write_all(&[columns::marks(term) as u8])?;
    }
    for block in spans.chunks(BLOCK) {
        let highest = block.iter().map(|(_, term, _)| term.high).fold(f64::NEG_INFINITY, f64::max);
        file.write_all(&highest.to_le_bytes())?;
    }
    Ok([points.len() as u32, spans.len() as u32])
}

/// One quantity's terms in one segment.
pub(in crate::index) struct SortedValues {
    values: OwnedBytes,
    docs: OwnedBytes,
    spans: OwnedBytes,
    highest: OwnedBytes,
}

/// All the runs of one segment.
pub(in crate::index) struct Runs {
    runs: Vec<SortedValues>,
    /// The fingerprint of each of the last runs, ascending.
    dimensions: Vec<u64>,
}

impl Runs {
    /// `None` if the segment has no term of the dimension.
    pub(in crate::index) fn get(&self, run: Run) -> Option<&SortedValues> {
        self.runs.get(match run {
            Run::Columns(place) => place,
            Run::Dimension(fingerprint) => {
                self.runs.len() - self.dimensions.len()
                    + self.dimensions.binary_search(&fingerprint).ok()?
            }
        })
    }
}

/// Opens the runs of a segment that has this many sets of `columns`.
pub(super) fn open(segment: &SegmentReader, columns: usize) -> tantivy::Result<Runs> {
    let file = plugin::read(segment, plugin::VALUES)?;
    let damaged = || io::Error::other("a file of ordered values has the wrong length").into();
    split_runs(&file, columns).ok_or_else(damaged)
}

fn split_runs(file: &OwnedBytes, columns: usize) -> Option<Runs> {
    let count = u32::from_le_bytes(*file.last_chunk()?) as usize;
    let table_start = file.len().checked_sub(count.checked_mul(8)?.checked_add(4)?)?;
    let end = table_start.checked_sub(8 * count.checked_sub(columns)?)?;
    let dimensions =
        file[end..table_start].as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
    let table = file[table_start..].as_chunks().0.iter();
    let table: Vec<_> = table.map(|&number| u32::from_le_bytes(number) as usize).collect();
    let mut rest = file.slice(0..end);
    let runs = table.as_chunks().0.iter();
    let runs = runs.map(|&[points, spans]| SortedValues::take(&mut rest, points, spans));
    let runs = runs.collect::<Option<_>>().filter(|_| rest.is_empty())?;
    Some(Runs { runs, dimensions: dimensions.collect() })
}

fn point(value: &[u8; 8]) -> Interval {
    let value = f64::from_le_bytes(*value);
    columns::term(value, value, 0)
}

fn span(row: &[u8; SPAN_SIZE]) -> (DocId, Interval) {
    let (ends, rest) = row.as_chunks::<8>();
    let term =
        columns::term(f64::from_le_bytes(ends[0]), f64::from_le_bytes(ends[1]), rest[4].into());
    (u32::from_le_bytes([rest[0], rest[1], rest[2], rest[3]]), term)
}

impl SortedValues {
    /// The bytes that a run takes.
    pub(super) fn size(points: usize, spans: usize) -> usize {
        12 * points + SPAN_SIZE * spans + 8 * spans.div_ceil(BLOCK)
    }

    /// Takes a run from the start of `file`, unless that is too short.
    pub(super) fn take(file: &mut OwnedBytes, points: usize, spans: usize) -> Option<Self> {
        Some(Self {
            values: labels::take(file, 8 * points)?,
            docs: labels::take(file, 4 * points)?,
            spans: labels::take(file, SPAN_SIZE * spans)?,
            highest: labels::take(file, 8 * spans.div_ceil(BLOCK))?,
        })
    }

    /// Visits each term that may pass `test`, with its place in the run, its document, and whether it
    /// does pass. Returns whether an implied term has passed.
    pub(in crate::index) fn each_candidate(
        &self,
        test: Test,
        stated_only: bool,
        visit: impl FnMut(usize, DocId, bool),
    ) -> bool {
        match test {
            // The commonest test gets a loop of its own.
            Test::Overlaps(from, to) if !stated_only => {
                self.each_within((from, to), |term| term.high >= from, visit)
            }
            _ => self.each_within(
                test.bounds(),
                |term| test.accepts(term) && !(stated_only && term.implied),
                visit,
            ),
        }
    }

    fn each_within(
        &self,
        (from, to): (f64, f64),
        passes: impl Fn(&Interval) -> bool,
        mut visit: impl FnMut(usize, DocId, bool),
    ) -> bool {
        let (values, docs) = (self.values.as_chunks().0, self.docs.as_chunks().0);
        let start = values.partition_point(|value| point(value).low < from);
        let end = values.partition_point(|value| point(value).low <= to).max(start);
        let (points, values) = (values.len(), &values[start..end]);
        let docs = docs[start..end].iter().map(|&doc| u32::from_le_bytes(doc)).enumerate();
        // The single values that pass a test are contiguous, so if both ends pass, all do.
        if [values.first(), values.last()].iter().flatten().all(|value| passes(&point(value))) {
            debug_assert!(values.iter().all(|value| passes(&point(value))));
            docs.for_each(|(at, doc)| visit(start + at, doc, true));
        } else {
            docs.zip(values)
                .for_each(|((at, doc), value)| visit(start + at, doc, passes(&point(value))));
        }
        let spans = self.spans.as_chunks().0;
        let spans = &spans[..spans.partition_point(|row| span(row).1.low <= to)];
        let blocks = spans.chunks(BLOCK).zip(self.highest.as_chunks().0).enumerate();
        let mut has_implied = false;
        for (number, (block, highest)) in blocks {
            if f64::from_le_bytes(*highest) < from {
                continue;
            }
            for (place, (doc, term)) in (points + number * BLOCK..).zip(block.iter().map(span)) {
                let passes = passes(&term);
                has_implied |= passes & term.implied;
                visit(place, doc, passes);
            }
        }
        has_implied
    }

    /// The terms of the documents in `within`.
    pub(in crate::index) fn terms<'a>(
        &'a self,
        within: &'a DocSet,
        stated_only: bool,
    ) -> impl Iterator<Item = (DocId, Interval)> {
        let docs = self.docs.as_chunks().0.iter().map(|&doc| u32::from_le_bytes(doc));
        let points = docs.zip(self.values.as_chunks().0).filter(|(doc, _)| within.contains(*doc));
        let spans = self.spans.as_chunks().0.iter().map(span);
        let spans = spans
            .filter(move |(doc, term)| within.contains(*doc) && !(stated_only && term.implied));
        points.map(|(doc, value)| (doc, point(value))).chain(spans)
    }
}
