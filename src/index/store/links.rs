//! Each segment's terms by property, in the order of their values, and the labels of its links.
//!
//! There is a run for each key of a property and each quantity that has it. So a range of a property
//! is a binary search and a slice, like a range of a quantity. The empty key has the terms with a
//! material or a condition. Nothing is read when the file is opened but the lengths of its parts,
//! because a segment may have a run for each of some hundred thousand keys.
//!
//! ```text
//! file = table properties, table materials, table keys       as in `labels`
//!        {run {u32 row}}                                     as in `sorted_values`
//!        {u32 key, u64 quantity, u64 offset, u32 points, u32 spans} u32 runs
//! ```

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use tantivy::columnar::{ColumnarReader, RowId};
use tantivy::directory::OwnedBytes;
use tantivy::index::SegmentComponent;
use tantivy::{DocId, SegmentReader};

use super::labels::{self, Label, TextTable};
use super::plugin;
use super::sorted_values::{self, SortedValues};
use super::term_table::{self, QuantityCode, Row, TermTable};

/// The key of the terms that have a material or a condition, whatever their property.
pub(in crate::index) const ANY_LINK: &str = "";
const ENTRY_SIZE: usize = 28;

/// All the labels of a column, by their numbers.
fn labels_of(stored: &ColumnarReader, name: &str) -> io::Result<Vec<String>> {
    let mut labels = Vec::new();
    if let Some(column) = term_table::label_column(stored, name)? {
        let mut stream = column.dictionary().stream()?;
        while stream.advance() {
            labels.push(String::from_utf8_lossy(stream.key()).into_owned());
        }
    }
    Ok(labels)
}

pub(super) fn write(file: &mut impl Write, segment: &SegmentReader) -> tantivy::Result<()> {
    let stored = ColumnarReader::open(segment.open_read(SegmentComponent::FastFields)?)?;
    let properties = labels_of(&stored, term_table::PROPERTY)?;
    let materials = labels_of(&stored, term_table::MATERIAL)?;
    let all_keys = properties.iter().flat_map(|label| Label::from(label.as_str()).keys());
    let mut keys: Vec<_> = all_keys.chain([ANY_LINK]).collect();
    keys.sort_unstable();
    keys.dedup();
    TextTable::write(file, &properties)?;
    TextTable::write(file, &materials)?;
    TextTable::write(file, &keys)?;

    let mut directory = Vec::new();
    if let Some(table) = TermTable::open(&stored)? {
        let has_material = |row: Row| !materials[row.material()].is_empty();
        // The segment's own count of documents is not set until its files are written.
        let entries = entries(&table, stored.num_docs(), &properties, &keys, has_material);
        directory = write_runs(file, &table, &entries)?;
    }
    file.write_all(&directory)?;
    Ok(file.write_all(&((directory.len() / ENTRY_SIZE) as u32).to_le_bytes())?)
}

/// The number of each key of each term, with its document and its row, in the order of the keys.
fn entries(
    table: &TermTable,
    docs: DocId,
    properties: &[String],
    keys: &[&str],
    has_material: impl Fn(Row) -> bool,
) -> Vec<(u32, DocId, RowId)> {
    let numbers: FxHashMap<&str, u32> = keys.iter().copied().zip(0..).collect();
    let mut entries = Vec::new();
    for doc in 0..docs {
        for row in table.terms_of(doc) {
            let is_linked = has_material(row) || row.conditions().next().is_some();
            let keys = Label::from(properties[row.property()].as_str()).keys();
            let keys = keys.filter(|key| *key != ANY_LINK).chain(is_linked.then_some(ANY_LINK));
            entries.extend(keys.map(|key| (numbers[key], doc, row.number)));
        }
    }
    entries.sort_unstable();
    entries.dedup();
    entries
}

/// Returns the directory of the runs.
fn write_runs(
    file: &mut impl Write,
    table: &TermTable,
    entries: &[(u32, DocId, RowId)],
) -> io::Result<Vec<u8>> {
    let (mut directory, mut offset) = (Vec::new(), 0);
    for of_key in entries.chunk_by(|a, b| a.0 == b.0) {
        let key = of_key[0].0;
        let terms = of_key.iter().map(|&(_, doc, number)| {
            let row = table.row(number);
            // `ANY_LINK` sorts first, and its runs are searched by quantity.
            let interval = if key == 0 { row.interval() } else { row.signed_interval() };
            (doc, interval, (row.quantity(), number))
        });
        let mut terms: Vec<_> = terms.collect();
        terms.sort_unstable_by_key(|(.., (quantity, _))| *quantity);
        for run in terms.chunk_by_mut(|a, b| a.2.0 == b.2.0) {
            let [points, spans] = sorted_values::write_run(file, run)?;
            run.iter().try_for_each(|(.., (_, row))| file.write_all(&row.to_le_bytes()))?;
            directory.extend(key.to_le_bytes());
            directory.extend([run[0].2.0.0, offset].map(u64::to_le_bytes).as_flattened());
            directory.extend([points, spans].map(u32::to_le_bytes).as_flattened());
            offset += (SortedValues::size(points as usize, spans as usize) + 4 * run.len()) as u64;
        }
    }
    Ok(directory)
}

pub(in crate::index) struct Links {
    properties: TextTable,
    materials: TextTable,
    keys: TextTable,
    runs: OwnedBytes,
    directory: OwnedBytes,
}

/// The terms of one key and one quantity.
pub(in crate::index) struct LinkedRun {
    pub(in crate::index) quantity: QuantityCode,
    pub(in crate::index) values: SortedValues,
    rows: OwnedBytes,
}

impl LinkedRun {
    /// The row of the term at this place in the run.
    pub(in crate::index) fn row(&self, place: usize) -> RowId {
        u32::from_le_bytes(self.rows.as_chunks().0[place])
    }
}

fn damaged() -> io::Error {
    io::Error::other("a file of properties has the wrong length")
}

impl Links {
    pub(super) fn open(segment: &SegmentReader) -> tantivy::Result<Self> {
        Ok(Self::split(plugin::read(segment, plugin::LINKS)?).ok_or_else(damaged)?)
    }

    fn split(mut file: OwnedBytes) -> Option<Self> {
        let [properties, materials, keys] = [(); 3].map(|()| TextTable::take(&mut file));
        let length = ENTRY_SIZE * u32::from_le_bytes(*file.last_chunk()?) as usize;
        let runs_length = file.len().checked_sub(length + 4)?;
        Some(Self {
            properties: properties?,
            materials: materials?,
            keys: keys?,
            runs: labels::take(&mut file, runs_length)?,
            directory: labels::take(&mut file, length)?,
        })
    }

    pub(in crate::index) fn property(&self, number: usize) -> Label<'_> {
        self.properties.label(number)
    }

    pub(in crate::index) fn properties(&self) -> impl Iterator<Item = Label<'_>> {
        (0..self.properties.len()).map(|number| self.property(number))
    }

    pub(in crate::index) fn material(&self, number: usize) -> Label<'_> {
        self.materials.label(number)
    }

    /// The run of each quantity that has one of these keys. A term may be in the runs of several.
    pub(in crate::index) fn runs(&self, keys: &[impl AsRef<str>]) -> io::Result<Vec<LinkedRun>> {
        let key_of = |entry: &[u8; ENTRY_SIZE]| little_endian(&entry[..4]) as usize;
        let entries = self.directory.as_chunks().0;
        let of_key = |number: usize| {
            let first = entries.partition_point(|entry| key_of(entry) < number);
            entries[first..].iter().take_while(move |entry| key_of(entry) == number)
        };
        let numbers = keys.iter().filter_map(|key| self.keys.find(key.as_ref()));
        numbers.flat_map(of_key).map(|entry| self.run(entry).ok_or_else(damaged)).collect()
    }

    fn run(&self, entry: &[u8; ENTRY_SIZE]) -> Option<LinkedRun> {
        let [offset, points, spans] =
            [12..20, 20..24, 24..28].map(|part| little_endian(&entry[part]) as usize);
        let mut rest = self.runs.clone();
        labels::take(&mut rest, offset)?;
        Some(LinkedRun {
            quantity: QuantityCode(little_endian(&entry[4..12])),
            values: SortedValues::take(&mut rest, points, spans)?,
            rows: labels::take(&mut rest, 4 * (points + spans))?,
        })
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}
