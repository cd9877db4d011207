//! Returns records for a Present request, and for a Search that asks for records in its response.

use std::ops::ControlFlow;

use super::association::{Answered, Exchange};
use super::ber::{GENERAL_STRING, SEQUENCE, Tag, Value};
use super::encode::{Bytes, external, group, integer, octets};
use super::sets::Sets;
use crate::formats::RecordSyntax;
use crate::library::ResultSet;
use crate::library::bib1::{Condition, Diagnostic};
use crate::serve::{MAX_RECORD_POSITION, MAX_RECORDS};

/// The supported record syntaxes by OID. The first is the default.
const SYNTAXES: [(&str, RecordSyntax); 4] = [
    ("1.2.840.10003.5.10", RecordSyntax::Marc21),
    ("1.2.840.10003.5.101", RecordSyntax::Text),
    ("1.2.840.10003.5.109.10", RecordSyntax::MarcXml),
    ("1.2.840.10003.5.109.11", RecordSyntax::MarcXml),
];

#[derive(Clone, Copy)]
enum Status {
    Success = 0,
    MessageFull = 2,
    TooMany = 4,
    Failure = 5,
}

/// Four encoded response members: the number of records returned, the next position, the status,
/// and the records.
type Records = [Bytes; 4];

struct Form {
    oid: &'static str,
    syntax: RecordSyntax,
    is_brief: bool,
}

impl Exchange<'_> {
    pub(super) fn present(&self, sets: &Sets) -> Vec<Bytes> {
        let request = self.request;
        let records = || {
            if request.optional(212).is_some_and(|ranges| !ranges.members.is_empty()) {
                return Err(Condition::AdditionalRanges.because(""));
            } else if request.optional(209).is_some() {
                return Err(Condition::CompSpec.because(""));
            }
            let set = sets.get(&request.member(31)?.text())?;
            let [start, count] = [request.member(30)?, request.member(29)?]
                .map(|number| number.integer().map_err(|_| out_of_range(set)));
            self.records(set, start?, count?, request.optional(19))
        };
        records().unwrap_or_else(|diagnostic| self.failure(&diagnostic)).to_vec()
    }

    pub(super) fn records_with_search(&self, set: &ResultSet) -> Records {
        let number = |tag| self.request.member(tag).and_then(Value::integer::<usize>).unwrap_or(0);
        let (count, names) = match set.total {
            small if small <= number(13) => (small, 100),
            large if large >= number(14) => (0, 101),
            _ => (number(15), 101),
        };
        if count == 0 {
            return [integer(24, 0), integer(25, set.total.min(1)), Vec::new(), Vec::new()];
        }
        self.records(set, 1, count, self.request.optional(names))
            .unwrap_or_else(|diagnostic| self.failure(&diagnostic))
    }

    fn failure(&self, diagnostic: &Diagnostic) -> Records {
        [
            integer(24, 0),
            integer(25, 0),
            integer(27, Status::Failure as usize),
            self.diagnostic(130, diagnostic),
        ]
    }

    fn form(&self, names: Option<&Value>) -> Answered<Form> {
        let asked = self.request.optional(104).map_or(SYNTAXES[0].0.to_owned(), Value::oid);
        let found = SYNTAXES.into_iter().find(|(oid, _)| *oid == asked);
        let (oid, syntax) = found.ok_or_else(|| Condition::RecordSyntax.because(asked))?;
        let name =
            names.and_then(|names| names.find(&|name| matches!(name.tag, Tag::Context(0 | 103))));
        let name = name.map(Value::text).unwrap_or_default();
        let (syntax, is_brief) = match (name.to_lowercase().as_str(), syntax) {
            ("" | "f", _) | ("marcxml", RecordSyntax::MarcXml) => (syntax, false),
            ("b", _) => (syntax, true),
            ("dc", RecordSyntax::MarcXml) => (RecordSyntax::DublinCore, false),
            _ => return Err(Condition::ElementSet.because(name)),
        };
        Ok(Form { oid, syntax, is_brief })
    }

    /// `start` counts from 1.
    fn records(
        &self,
        set: &ResultSet,
        start: usize,
        count: usize,
        names: Option<&Value>,
    ) -> Answered<Records> {
        let (form, last) = (self.form(names)?, set.total.min(MAX_RECORD_POSITION));
        if !(1..=last).contains(&start) {
            return Err(out_of_range(set));
        }
        let wanted = count.min(set.total + 1 - start);
        let given = wanted.min(MAX_RECORDS).min(last + 1 - start);
        let mut status = if given < wanted { Status::TooMany } else { Status::Success };
        let (mut records, mut size) = (Vec::new(), 0);
        self.library.each_hit(set, start - 1..start - 1 + given, self.time_limit, |entry| {
            let record = entry.map(|entry| entry.encode(form.syntax, form.is_brief));
            let record = self.record(record, &form, count == 1);
            size += record.len();
            if size > self.agreement.message_size && !records.is_empty() {
                status = Status::MessageFull;
                return ControlFlow::Break(());
            }
            records.push(record);
            ControlFlow::Continue(())
        })??;
        let next = Some(start + records.len()).filter(|&next| next <= set.total).unwrap_or(0);
        Ok([
            integer(24, records.len()),
            integer(25, next),
            integer(27, status as usize),
            group(28, &records),
        ])
    }

    /// Encodes a record, or a surrogate diagnostic if it is gone or too large.
    fn record(&self, record: Option<Bytes>, form: &Form, is_alone: bool) -> Bytes {
        let instead = |condition: Condition, detail: &str| {
            group(2, &[self.diagnostic(SEQUENCE, &condition.because(detail))])
        };
        let choice = match record {
            None => instead(Condition::RecordDeleted, "it was changed or deleted after the search"),
            Some(record) if record.len() > self.agreement.record_size => {
                instead(Condition::LargerThanRecord, "")
            }
            Some(record) if record.len() > self.agreement.message_size && !is_alone => {
                instead(Condition::LargerThanMessage, "ask for it alone")
            }
            Some(text) if form.syntax == RecordSyntax::Text => {
                group(1, &[external(form.oid, group(0, &[octets(GENERAL_STRING, text)]))])
            }
            Some(record) => group(1, &[external(form.oid, octets(1, record))]),
        };
        group(SEQUENCE, &[octets(0, "numdex"), group(1, &[choice])])
    }
}

fn out_of_range(set: &ResultSet) -> Diagnostic {
    Condition::OutOfRange.because(format!(
        "the first {} records can be presented",
        set.total.min(MAX_RECORD_POSITION)
    ))
}
