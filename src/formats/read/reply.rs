//! Reads the replies that a harvest receives.

use std::io::{BufReader, Cursor};
use std::sync::Arc;

use serde_json::Value;

use super::xml::oai::OaiReply;
use super::{ReadOptions, decode, json};
use crate::record::Record;

/// How many bytes at the start of a reply are examined for its encoding.
const HEAD_SIZE: usize = 1 << 16;

impl OaiReply {
    /// `source` names the repository in any warning about the reply's encoding.
    pub(crate) fn read(body: Vec<u8>, source: &Arc<str>) -> Self {
        let head = body[..body.len().min(HEAD_SIZE)].to_owned();
        let text =
            decode::text(Box::new(Cursor::new(body)), &head, source, &ReadOptions::default());
        Self::parse(Box::new(BufReader::new(text)))
    }

    pub(crate) fn take_records(&mut self) -> Vec<Result<Record, String>> {
        std::mem::take(&mut self.records).into_iter().map(|(_, record)| record).collect()
    }
}

/// Reads one item of the `results` in a reply from OpenAlex.
pub(crate) fn openalex_work(work: Value) -> Result<Record, String> {
    json::openalex::FORMAT.read(work)
}
