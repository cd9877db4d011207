//! MARC's binary form.
//!
//! Records are split at their terminators, because their stated lengths are often wrong after a
//! change of encoding. The encoding is detected from the bytes, because the leader is often wrong
//! too.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::{Field, LEADER_LENGTH, marc8};
use crate::formats::read::{MAX_RECORD_BYTES, Records, decode, too_large, unreadable_rest};
use crate::record::Record;

const RECORD_END: u8 = 0x1d;
const FIELD_END: u8 = 0x1e;
const SUBFIELD: u8 = 0x1f;
const ENTRY_LENGTH: usize = 12;
const LOST_CHARACTERS: &str = "some characters cannot be read (such as MARC-8's East Asian ones), and were replaced; a UTF-8 export would keep them";

pub(in crate::formats::read) fn is_start(head: &[u8]) -> bool {
    let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head).trim_ascii_start();
    let is_number =
        |range| head.get(range).is_some_and(|digits: &[u8]| digits.iter().all(u8::is_ascii_digit));
    is_number(0..5) && is_number(12..17) && head.contains(&FIELD_END)
}

pub(in crate::formats::read) fn read(
    bytes: Box<dyn Read>,
    file: &Arc<str>,
    encoding: Option<&'static Encoding>,
) -> Records {
    let (mut source, file) = (Some(BufReader::new(bytes)), Arc::clone(file));
    Box::new((1..).map_while(move |number| {
        let bytes = next_record(source.as_mut()?).transpose()?.inspect_err(|_| source = None);
        let record = bytes.map_err(unreadable_rest).and_then(|bytes| record(&bytes, encoding));
        if matches!(record, Ok((_, false))) {
            tracing::warn!("{file}: record {number}: {LOST_CHARACTERS}");
        }
        Some((number, record.map(|(record, _)| record)))
    }))
}

fn next_record(source: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    source.by_ref().take(MAX_RECORD_BYTES as u64 + 1).read_until(RECORD_END, &mut bytes)?;
    if bytes.len() > MAX_RECORD_BYTES && bytes.last() != Some(&RECORD_END) {
        source.skip_until(RECORD_END)?;
    }
    let start = bytes.iter().position(|byte| byte.is_ascii_graphic());
    Ok(start.map(|start| bytes.split_off(start)))
}

/// Parses a record. Also returns whether every character in it could be decoded.
fn record(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<(Record, bool), String> {
    let Some(bytes) = bytes.strip_suffix(&[RECORD_END]) else {
        return Err(if bytes.len() > MAX_RECORD_BYTES / 2 {
            too_large()
        } else {
            "the file ends inside this record".to_owned()
        });
    };
    let mut parts =
        bytes.strip_suffix(&[FIELD_END]).unwrap_or(bytes).split(|&byte| byte == FIELD_END);
    let (leader, directory) = parts
        .next()
        .and_then(|start| start.split_at_checked(LEADER_LENGTH))
        .ok_or("the record has no leader")?;
    let mut entries: Vec<_> = directory.chunks_exact(ENTRY_LENGTH).collect();
    if directory.len() % ENTRY_LENGTH != 0 || entries.len() != parts.clone().count() {
        return Err("the record's directory does not match its fields".to_owned());
    }
    entries.sort_by_key(|entry| &entry[7..]);
    let encoding = chosen.or_else(|| encoding(bytes));
    let mut is_whole = true;
    let fields = entries.into_iter().zip(parts).map(|(entry, data)| {
        let mut decoder = marc8::Decoder::default();
        let mut text = |bytes: &[u8]| {
            let text = encoding.map_or_else(
                || decoder.decode(bytes),
                |encoding| encoding.decode_without_bom_handling(bytes).0.into_owned(),
            );
            is_whole &= !text.contains('\u{fffd}');
            text
        };
        let mut pieces = data.split(|&byte| byte == SUBFIELD);
        Field {
            tag: String::from_utf8_lossy(&entry[..3]).into_owned(),
            lead: text(pieces.next().unwrap_or_default()),
            subfields: pieces
                .filter_map(<[u8]>::split_first)
                .map(|(&code, value)| (code.into(), text(value)))
                .collect(),
        }
    });
    let (leader, fields) = (String::from_utf8_lossy(leader), fields.collect());
    if super::is_deleted(&leader) {
        return Ok((super::deletion_of(fields)?, true));
    }
    Ok((super::record(&leader, fields), is_whole))
}

/// Detects a record's encoding. `None` means MARC-8.
fn encoding(record: &[u8]) -> Option<&'static Encoding> {
    let has_escapes = record.contains(&marc8::ESCAPE);
    match (decode::is_mostly_utf8(record), has_escapes) {
        (true, _) if !(has_escapes && record.is_ascii()) => Some(UTF_8),
        (false, false) if !marc8::could_be_latin(record) => Some(WINDOWS_1252),
        _ => None,
    }
}
