//! One client's state, and the answer to each of its messages.

use std::time::Duration;

use super::ber::{
    Decoded, GENERAL_STRING, INTEGER, Malformed, OID, SEQUENCE, Tag, VISIBLE_STRING, Value,
};
use super::encode::{Bytes, boolean, group, integer, octets, oid};
use super::init::Agreement;
use super::sets::Sets;
use crate::error::Error;
use crate::library::bib1::{Condition, Diagnostic};
use crate::library::{Library, ResultSet};
use crate::serve::reply::Problem;

const DIAGNOSTICS: &str = "1.2.840.10003.4.1";
/// The accepted database names. Clients ask for "Default" when the user names no database.
const DATABASES: [&str; 2] = ["numdex", "Default"];
/// The maximum length of a diagnostic's detail or of a note, in bytes.
const MAX_REMARK_LENGTH: usize = 2000;

pub(super) type Answered<T> = Result<T, Diagnostic>;

pub(crate) enum Reply {
    Next(Bytes),
    Last(Bytes),
}

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Finished = 0,
    Shutdown = 1,
    Resources = 4,
    ProtocolError = 6,
    Inactivity = 7,
}

pub(crate) struct Association {
    /// `None` before Init.
    agreement: Option<Agreement>,
    sets: Sets,
    time_limit: Duration,
}

/// One request, with the context that is needed to answer it.
pub(super) struct Exchange<'a> {
    pub(super) request: &'a Value<'a>,
    pub(super) library: &'a Library,
    pub(super) agreement: Agreement,
    pub(super) time_limit: Duration,
}

impl From<Malformed> for Diagnostic {
    fn from(fault: Malformed) -> Self {
        Condition::MalformedMessage.because(fault.0)
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        match error {
            Error::Query(error) => error.into(),
            other => match Problem::from(other) {
                fault if fault.is_passing() => Condition::TemporaryFault.because(fault.message),
                fault => Condition::PermanentFault.because(fault.message),
            },
        }
    }
}

pub(super) fn close(reason: Reason, cause: &str) -> Bytes {
    group(48, &[integer(211, reason as usize), octets(3, cause)])
}

impl Association {
    pub(crate) fn new(time_limit: Duration) -> Self {
        Self { agreement: None, sets: Sets::default(), time_limit }
    }

    pub(crate) fn answer(&mut self, library: &Library, message: &[u8]) -> Reply {
        let reply = Value::read(message).and_then(|request| self.reply(library, &request));
        reply.unwrap_or_else(|fault| Reply::Last(close(Reason::ProtocolError, &fault.0)))
    }

    fn reply(&mut self, library: &Library, request: &Value) -> Decoded<Reply> {
        let reference = request.optional(2).map(|id| octets(2, id.octets())).unwrap_or_default();
        let message =
            |tag: u32, members: Vec<Bytes>| group(tag, &[reference.clone(), members.concat()]);
        let exchange = self.agreement.map(|agreement| Exchange {
            request,
            library,
            agreement,
            time_limit: self.time_limit,
        });
        let Tag::Context(tag) = request.tag else {
            return Err(Malformed("this is not Z39.50".to_owned()));
        };
        let members = match (tag, exchange) {
            (20, _) => {
                let (agreement, members) = Agreement::negotiate(request)?;
                self.agreement = agreement;
                if agreement.is_none() {
                    return Ok(Reply::Last(message(21, members)));
                }
                members
            }
            (48, _) => {
                return Ok(Reply::Last(message(48, vec![integer(211, Reason::Finished as usize)])));
            }
            (_, None) => return Err(Malformed("Init comes first".to_owned())),
            (22, Some(exchange)) => self.search(&exchange),
            (24, Some(exchange)) => exchange.present(&self.sets),
            (26, _) => self.sets.delete(request)?,
            // A cancel request gets no response, and is only read after the work has finished.
            (32, _) => return Ok(Reply::Next(Vec::new())),
            (35, Some(exchange)) => exchange.scan(),
            (43, Some(exchange)) => {
                let refusal = Condition::Sort.because("hits come in order of relevance");
                vec![integer(3, 2), group(5, &[exchange.diagnostic(SEQUENCE, &refusal)])]
            }
            (46, Some(exchange)) => {
                let refusal = Condition::ExtendedService.because("this target is read-only");
                vec![integer(3, 3), group(4, &[exchange.diagnostic(SEQUENCE, &refusal)])]
            }
            _ => return Err(Malformed(format!("the message [{tag}] is not one that was agreed"))),
        };
        // The tag of each response is that of its request plus one.
        Ok(Reply::Next(message(tag + 1, members)))
    }

    fn search(&mut self, exchange: &Exchange) -> Vec<Bytes> {
        let set = match self.new_set(exchange) {
            Ok(set) => set,
            Err(diagnostic) => {
                let counts = [23, 24, 25].map(|tag| integer(tag, 0)).concat();
                return vec![
                    counts,
                    boolean(22, false),
                    integer(26, 3),
                    exchange.diagnostic(130, &diagnostic),
                ];
            }
        };
        let [returned, next, status, records] = exchange.records_with_search(set);
        let notes = set.notes.iter().map(|note| group(SEQUENCE, &[octets(2, remark(note))]));
        let notes = exchange.agreement.is_version_3.then(|| group(201, &notes.collect::<Vec<_>>()));
        vec![
            integer(23, set.total),
            returned,
            next,
            boolean(22, true),
            status,
            records,
            notes.unwrap_or_default(),
        ]
    }

    fn new_set(&mut self, exchange: &Exchange) -> Answered<&ResultSet> {
        let name = exchange.request.member(17)?.text();
        self.sets.check_name(&name, exchange.request.member(16)?.is_true())?;
        let found = exchange.check_databases(18).and_then(|()| {
            let query = exchange.request.member(21)?.inner()?;
            exchange.search(query, &self.sets)
        });
        // Remove the old set even if the search failed, so that the name does not refer to earlier
        // hits.
        self.sets.remove(&name);
        Ok(self.sets.insert(name, found?))
    }
}

fn remark(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_REMARK_LENGTH)]
}

impl Exchange<'_> {
    pub(super) fn diagnostic(&self, tag: impl Into<Tag>, diagnostic: &Diagnostic) -> Bytes {
        let detail = remark(&diagnostic.detail).replace(char::is_control, " ");
        let detail = match self.agreement.is_version_3 {
            true => octets(GENERAL_STRING, detail),
            false => octets(VISIBLE_STRING, detail.replace(|c: char| !c.is_ascii(), "?")),
        };
        group(
            tag,
            &[oid(OID, DIAGNOSTICS), integer(INTEGER, diagnostic.condition as usize), detail],
        )
    }

    pub(super) fn check_databases(&self, tag: u32) -> Answered<()> {
        let mut names = self.request.member(tag)?.members.iter().map(Value::text);
        let unknown =
            names.find(|name| !DATABASES.iter().any(|known| known.eq_ignore_ascii_case(name)));
        unknown.map_or(Ok(()), |name| Err(Condition::NoSuchDatabase.because(name)))
    }
}
