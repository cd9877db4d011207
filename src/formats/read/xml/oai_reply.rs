//! A whole reply of an OAI-PMH repository, with what a harvester needs to go on.

use std::io::Cursor;
use std::sync::LazyLock;

use regex::Regex;

use super::Element;
use super::oai::{self, FORMAT, NO_RECORDS, NOTICES, OaiError};
use super::stream::Stream;
use crate::record::Record;

fn pattern(text: &str) -> Regex {
    Regex::new(&text.replace('~', r"(?:\w+:)?")).expect("the pattern is valid")
}

// In these, `~` stands for any namespace prefix.
static ROOT_START: LazyLock<Regex> = LazyLock::new(|| pattern(r"<~OAI-PMH[\s>]"));
static RECORD_START: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"<~record(?:\s[^<>]*)?>\s*<~header[\s>]"));
static LIST_END: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"<~resumptionToken[\s>/]|</~ListRecords>"));
static IDENTIFIER: LazyLock<Regex> = LazyLock::new(|| pattern(r"<~identifier>\s*([^<\s]{1,200})"));

#[derive(Default)]
pub(crate) struct OaiReply {
    pub(crate) records: Vec<Result<Record, String>>,
    pub(crate) error: Option<OaiError>,
    /// The repository's time when it answered.
    pub(crate) date: String,
    /// The latest datestamp of any record.
    pub(crate) last_change: String,
    /// The token that asks for the rest of the list, and the time until which it holds.
    pub(crate) token: Option<String>,
    pub(crate) expires: String,
    /// The size of the whole list, which may be an estimate.
    pub(crate) total: Option<u64>,
    /// Whether `Identify` says that dates may have a time of day.
    pub(crate) has_seconds: bool,
    /// Whether the repository says that no record matches.
    pub(crate) is_empty_list: bool,
    /// The name of the request that this answers, such as `ListRecords`.
    pub(crate) verb: &'static str,
    /// Whether the text is OAI-PMH at all.
    pub(crate) is_oai: bool,
    /// Whether it could be read to its closing tag. If not, its token may be lost.
    pub(crate) is_whole: bool,
}

impl OaiReply {
    pub(in crate::formats::read) fn of(text: &str) -> Self {
        // A server may print its own warnings before the XML.
        let text = &text[ROOT_START.find(text).map_or(0, |root| root.start())..];
        let reply = Self::parse(text);
        match reply.is_whole && reply.records.iter().all(Result::is_ok) {
            true => reply,
            false => Self::parse_apart(text).unwrap_or(reply),
        }
    }

    /// Reads each record by itself, because a stray `<` or an unclosed element in one may hide the
    /// records after it, and the token.
    fn parse_apart(text: &str) -> Option<Self> {
        let mut cuts: Vec<_> = RECORD_START.find_iter(text).map(|start| start.start()).collect();
        let end = LIST_END.find_at(text, *cuts.last()?)?.start();
        cuts.push(end);
        let mut reply = Self::parse(&[&text[..cuts[0]], &text[end..]].concat());
        for piece in cuts.windows(2).map(|ends| &text[ends[0]..ends[1]]) {
            let Self { mut records, last_change, .. } = Self::parse(piece);
            let identifier = IDENTIFIER.captures(piece).and_then(|found| found.get(1));
            let identifier = identifier.map_or("", |identifier| identifier.as_str());
            for cause in records.iter_mut().filter_map(|found| found.as_mut().err()) {
                if !cause.contains(identifier) {
                    *cause = format!("{identifier} is not well-formed XML: {cause}");
                }
            }
            reply.records.append(&mut records);
            reply.last_change = reply.last_change.max(last_change);
        }
        Some(reply)
    }

    fn parse(text: &str) -> Self {
        let mut stream = Stream::new(Box::new(Cursor::new(text.to_owned())), &FORMAT);
        let mut reply = Self::default();
        for (_, element) in stream.by_ref() {
            match element {
                Ok(notice) if NOTICES.contains(&notice.name.as_str()) => reply.note(&notice),
                Ok(record) => {
                    let datestamp = record.header().unwrap_or_default().datestamp;
                    reply.last_change = reply.last_change.max(datestamp);
                    reply.records.push(oai::record(&record));
                }
                Err(cause) => reply.records.push(Err(cause)),
            }
        }
        Self {
            verb: stream.verb,
            is_oai: stream.is_oai(),
            is_whole: stream.has_closed_root(),
            ..reply
        }
    }

    fn note(&mut self, notice: &Element) {
        let text = notice.text().trim().to_owned();
        match notice.name.as_str() {
            "responseDate" => self.date = text,
            "granularity" => self.has_seconds = text.contains("hh:mm:ss"),
            "resumptionToken" => {
                self.total = notice.attribute("completeListSize").trim().parse().ok();
                self.expires = notice.attribute("expirationDate").to_owned();
                self.token = Some(text).filter(|token| !token.is_empty());
            }
            _ if notice.attribute("code") == NO_RECORDS => self.is_empty_list = true,
            _ => self.error = self.error.take().or(OaiError::of(notice)),
        }
    }
}
