//! Each stem's words in a segment. Text is indexed once, as written, and a stem stands for its words.
//!
//! It is a hash table, which a search reaches with fewer cache misses than a dictionary. All numbers
//! are little-endian u64.
//!
//! ```text
//! file  = {table} {length}                       one for each prose field
//! table = {stem} {where each bucket starts} where they end, buckets
//! stem  = bytes, words, documents, text, {word}  by bucket
//! word  = documents, start and end of its postings, start and end of its positions
//! ```

use std::io::{self, Write};

use tantivy::directory::OwnedBytes;
use tantivy::postings::TermInfo;
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, InvertedIndexReader, SegmentReader};

use super::plugin;
use crate::index::doc_set::DocSet;
use crate::text::words;

const HEAD_SIZE: usize = 3 * 8;
const WORD_SIZE: usize = 5 * 8;

/// The hash is FNV-1a, written out here because it is part of the file format.
fn bucket(stem: &str, buckets: usize) -> usize {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    (stem.bytes().fold(0xcbf2_9ce4_8422_2325, step) % buckets as u64) as usize
}

fn write_numbers(file: &mut impl Write, numbers: &[usize]) -> io::Result<()> {
    numbers.iter().try_for_each(|&number| file.write_all(&(number as u64).to_le_bytes()))
}

fn numbers<const N: usize>(bytes: &[u8]) -> [usize; N] {
    std::array::from_fn(|place| u64::from_le_bytes(bytes.as_chunks().0[place]) as usize)
}

pub(super) fn write(
    file: &mut impl Write,
    segment: &SegmentReader,
    fields: &[Field],
) -> tantivy::Result<()> {
    let mut lengths = Vec::new();
    for &field in fields {
        // A new segment does not know its size yet.
        let documents = segment.get_fieldnorms_reader(field)?.num_docs();
        lengths.push(write_table(file, &*segment.inverted_index(field)?, documents)?);
    }
    Ok(write_numbers(file, &lengths)?)
}

/// Returns the table's length in bytes.
fn write_table(
    file: &mut impl Write,
    index: &InvertedIndexReader,
    documents: DocId,
) -> io::Result<usize> {
    let (buckets, mut all, mut stream) =
        (index.terms().num_terms() / 2 + 1, Vec::new(), index.terms().stream()?);
    while let Some((word, info)) = stream.next() {
        let stem = words::stem(&String::from_utf8_lossy(word));
        all.push(((bucket(&stem, buckets), stem), info.clone()));
    }
    all.sort_by(|a, b| a.0.cmp(&b.0));
    let (mut starts, mut end, mut seen) = (Vec::new(), 0, DocSet::all(documents).empty_like());
    for same in all.chunk_by(|a, b| a.0 == b.0) {
        let (bucket, stem) = &same[0].0;
        starts.resize(bucket + 1, end);
        let documents = match same {
            [(_, only)] => only.doc_freq as usize,
            _ => seen.count_distinct(&docs_with(index, same.iter().map(|(_, info)| info))?),
        };
        write_numbers(file, &[stem.len(), same.len(), documents])?;
        file.write_all(stem.as_bytes())?;
        for (_, TermInfo { doc_freq, postings_range: postings, positions_range: positions }) in same
        {
            write_numbers(
                file,
                &[*doc_freq as usize, postings.start, postings.end, positions.start, positions.end],
            )?;
        }
        end += HEAD_SIZE + stem.len() + same.len() * WORD_SIZE;
    }
    starts.resize(buckets + 1, end);
    starts.push(buckets);
    write_numbers(file, &starts).map(|()| end + 8 * starts.len())
}

fn docs_with<'a>(
    index: &InvertedIndexReader,
    words: impl Iterator<Item = &'a TermInfo>,
) -> io::Result<Vec<DocId>> {
    let mut docs = Vec::new();
    for word in words {
        let mut blocks = index.read_block_postings_from_terminfo(word, IndexRecordOption::Basic)?;
        while !blocks.docs().is_empty() {
            docs.extend_from_slice(blocks.docs());
            blocks.advance();
        }
    }
    Ok(docs)
}

/// The stem table of one field.
pub(in crate::index) struct Stems {
    pub(super) field: Field,
    stems: OwnedBytes,
    starts: OwnedBytes,
    buckets: usize,
}

pub(super) fn open(segment: &SegmentReader, fields: &[Field]) -> tantivy::Result<Vec<Stems>> {
    let damaged = || io::Error::other("a file of stems has the wrong length").into();
    tables(&plugin::read(segment, plugin::STEMS)?, fields).ok_or_else(damaged)
}

fn tables(file: &OwnedBytes, fields: &[Field]) -> Option<Vec<Stems>> {
    let (lengths, mut start) = (file.len().checked_sub(8 * fields.len())?, 0usize);
    let each = fields.iter().zip(file[lengths..].chunks(8)).map(|(&field, length)| {
        let end = start.checked_add(numbers::<1>(length)[0])?;
        let [buckets] = numbers(file.get(end.checked_sub(8)?..end)?);
        let middle = end
            .checked_sub(buckets.checked_add(2)?.checked_mul(8)?)
            .filter(|&middle| middle >= start)?;
        let stems = file.slice(std::mem::replace(&mut start, end)..middle);
        Some(Stems { field, stems, starts: file.slice(middle..end), buckets })
    });
    each.collect()
}

impl Stems {
    /// How many documents have the stem, and the entries of its words.
    pub(in crate::index) fn get(&self, stem: &str) -> (usize, impl Iterator<Item = TermInfo>) {
        let [start, end] = numbers(&self.starts[8 * bucket(stem, self.buckets)..]);
        let (mut rest, mut found) = (&self.stems[start..end], (0, &[][..]));
        while !rest.is_empty() {
            let [bytes, words, documents] = numbers(rest);
            let (text, after) = rest[HEAD_SIZE..].split_at(bytes);
            let entries;
            (entries, rest) = after.split_at(words * WORD_SIZE);
            if text == stem.as_bytes() {
                found = (documents, entries);
                break;
            }
        }
        let entry = |row| {
            let [documents, a, b, c, d] = numbers(row);
            TermInfo { doc_freq: documents as u32, postings_range: a..b, positions_range: c..d }
        };
        (found.0, found.1.chunks(WORD_SIZE).map(entry))
    }
}
