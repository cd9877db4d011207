//! Reads the replies that a harvest receives.

use std::io::{Cursor, Read};
use std::sync::Arc;

use serde_json::Value;

use super::open::HEAD_SIZE;
use super::{OaiReply, ReadOptions, decode, json};
use crate::record::Record;

impl OaiReply {
    /// `source` names the repository in any warning about the reply's encoding.
    pub(crate) fn read(body: Vec<u8>, source: &Arc<str>) -> Self {
        let head = body[..body.len().min(HEAD_SIZE)].to_owned();
        let mut decoded =
            decode::text(Box::new(Cursor::new(body)), &head, source, &ReadOptions::default());
        let mut text = Vec::new();
        // After an error the text lacks its end, which the reply then shows.
        decoded.read_to_end(&mut text).ok();
        Self::of(&String::from_utf8_lossy(&text))
    }
}

/// Reads one item of the `results` in a reply from OpenAlex.
pub(crate) fn openalex_work(mut work: Value) -> Result<Record, String> {
    // This belongs to the search, and would make the work seem changed in every reply.
    work.as_object_mut().and_then(|work| work.shift_remove("relevance_score"));
    json::openalex::FORMAT.read(work)
}
