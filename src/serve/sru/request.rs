//! A request's version, operation and parameters, from a query string, a form or a SOAP envelope.

use super::diagnostic::{Answered, Condition, Diagnostic};
use super::soap::{self, Envelope};
use crate::serve::call::Call;

const VERSIONS: [&str; 3] = ["1.1", "1.2", "2.0"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Explain,
    Search,
    Scan,
}

pub(super) struct Request {
    call: Call,
    pub(super) version: &'static str,
    pub(super) operation: Operation,
    pub(super) envelope: Option<Envelope>,
    /// Why its parameters could not be read.
    fault: Option<Diagnostic>,
}

impl Operation {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Explain => "explain",
            Self::Search => "searchRetrieve",
            Self::Scan => "scan",
        }
    }

    fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Explain => &[],
            Self::Search => &[
                "query",
                "queryType",
                "startRecord",
                "maximumRecords",
                "recordSchema",
                "resultSetTTL",
            ],
            Self::Scan => &["scanClause", "responsePosition", "maximumTerms"],
        }
    }
}

impl Request {
    pub(super) fn read(query: &str, body: &[u8]) -> Self {
        let (mut call, mut envelope) = (Call::default(), None);
        let mut read = || {
            call.add_form(query.as_bytes()).map_err(|problem| problem.message)?;
            let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
            match body.trim_ascii_start().starts_with(b"<") {
                true => {
                    envelope = Some(Envelope::of(body));
                    soap::read(body, &mut call.pairs)
                }
                false => call.add_form(body).map_err(|problem| problem.message),
            }
        };
        let fault = read().err().map(|cause| Condition::ParameterValue.because(cause));
        let first = |name| call.all(name).into_iter().next();
        // A request in SRU 2.0 names neither the version nor the operation.
        let version = match first("version") {
            Some(asked) => {
                VERSIONS.into_iter().find(|known| *known == asked.trim()).unwrap_or("1.2")
            }
            None if first("operation").is_some()
                && !envelope.is_some_and(|soap| soap.is_version_2) =>
            {
                "1.2"
            }
            None => "2.0",
        };
        let operation = match first("operation").as_deref() {
            Some("searchRetrieve") => Operation::Search,
            Some("scan") => Operation::Scan,
            None if call.pairs.iter().any(|(name, _)| name == "query") => Operation::Search,
            None if call.pairs.iter().any(|(name, _)| name == "scanClause") => Operation::Scan,
            _ => Operation::Explain,
        };
        Self { call, version, operation, envelope, fault }
    }

    pub(super) fn is_version_2(&self) -> bool {
        self.version == "2.0"
    }

    pub(super) fn escaping_name(&self) -> &'static str {
        if self.is_version_2() { "recordXMLEscaping" } else { "recordPacking" }
    }

    pub(super) fn escaping(&self) -> &'static str {
        if self.call.all(self.escaping_name()) == ["string"] { "string" } else { "xml" }
    }

    /// Rejects any parameter or value that is not supported, so that none is silently ignored.
    pub(super) fn check(&self) -> Answered<()> {
        self.fault.clone().map_or(Ok(()), Err)?;
        for (name, value) in self.call.pairs.iter().filter(|(_, value)| !value.trim().is_empty()) {
            let (condition, details, message) = match (name.as_str(), value.trim()) {
                ("version", version) if version == self.version => continue,
                ("version", _) => (Condition::Version, "2.0", "the versions are 1.1, 1.2 and 2.0"),
                ("operation", operation) if operation == self.operation.name() => continue,
                ("operation", other) => (
                    Condition::Operation,
                    other,
                    "the operations are explain, searchRetrieve and scan",
                ),
                (name, "xml" | "string") if name == self.escaping_name() => continue,
                ("recordPacking", "packed" | "unpacked") if self.is_version_2() => continue,
                ("recordPacking" | "recordXMLEscaping", other) => (
                    Condition::Packing,
                    other,
                    "a record is xml or string, by recordXMLEscaping in 2.0 and recordPacking before",
                ),
                ("queryType", other) if other != "cql" => {
                    (Condition::QueryType, other, "a query is in CQL")
                }
                ("sortKeys", keys) => (Condition::Sort, keys, "hits come in order of relevance"),
                ("recordXPath", path) => (Condition::XPath, path, "records come whole"),
                ("stylesheet", address) => {
                    (Condition::Stylesheet, address, "no stylesheet can be named")
                }
                ("httpAccept", kind) if kind.ends_with("xml") => continue,
                (name, _)
                    if name.starts_with("x-") || self.operation.parameters().contains(&name) =>
                {
                    continue;
                }
                (name, _) => (Condition::Parameter, name, "this operation has no such parameter"),
            };
            return Err(condition.at(details, message));
        }
        Ok(())
    }

    pub(super) fn text(&self, name: &str) -> Answered<Option<String>> {
        self.call.text(name).map_err(|problem| Condition::ParameterValue.at(name, problem.message))
    }

    pub(super) fn required(&self, name: &str) -> Answered {
        self.text(name)?
            .ok_or_else(|| Condition::MissingParameter.at(name, "this parameter is needed"))
    }

    pub(super) fn number(&self, name: &str, default: usize) -> Answered<usize> {
        let number = self
            .call
            .number(name)
            .map_err(|problem| Condition::ParameterValue.at(name, problem.message));
        Ok(number?.unwrap_or(default))
    }
}
