//! The SRU diagnostics that numdex returns.

use super::markup_element;
use super::request::Request;
use crate::error::{Error, QueryError, QueryErrorKind};
use crate::formats::xml;
use crate::serve::reply::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Condition {
    System = 1,
    Unavailable = 2,
    Operation = 4,
    Version = 5,
    ParameterValue = 6,
    MissingParameter = 7,
    Parameter = 8,
    Syntax = 10,
    QueryType = 11,
    TooLong = 12,
    ContextSet = 15,
    Index = 16,
    Relation = 19,
    RelationModifier = 20,
    EmptyTerm = 27,
    MaskedWordTooShort = 29,
    TooManyMasks = 30,
    TermFormat = 36,
    TooManyOperators = 38,
    Proximity = 39,
    BooleanModifier = 46,
    CannotProcess = 47,
    Feature = 48,
    NoSuchSet = 51,
    OutOfRange = 61,
    Schema = 66,
    Packing = 71,
    XPath = 72,
    Sort = 80,
    Stylesheet = 110,
    ResponsePosition = 120,
    TooManyTerms = 121,
}

#[derive(Clone, Debug)]
pub(super) struct Diagnostic {
    condition: Condition,
    /// The part of the request that is at fault.
    details: String,
    message: String,
}

pub(super) type Answered<T = String> = Result<T, Diagnostic>;

impl Condition {
    pub(super) fn because(self, message: impl Into<String>) -> Diagnostic {
        self.at("", message)
    }

    pub(super) fn at(self, details: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { condition: self, details: details.to_owned(), message: message.into() }
    }
}

impl Diagnostic {
    pub(super) fn list(&self, request: &Request) -> String {
        let namespace = match request.is_version_2() {
            true => "http://docs.oasis-open.org/ns/search-ws/diagnostic",
            false => "http://www.loc.gov/zing/srw/diagnostic/",
        };
        // Some clients show only the details, so they must not be empty.
        let details = xml(if self.details.is_empty() { &self.message } else { &self.details });
        let (number, message) = (self.condition as u32, xml(&self.message));
        markup_element(
            "diagnostics",
            &format!(
                "<diagnostic xmlns=\"{namespace}\"><uri>info:srw/diagnostic/1/{number}</uri>\
                <details>{details}</details><message>{message}</message></diagnostic>"
            ),
        )
    }
}

impl From<QueryError> for Diagnostic {
    fn from(error: QueryError) -> Self {
        let place = error.query().get(error.span()).unwrap_or_default();
        let (start, _) = place.split_once('/').unwrap_or_default();
        let is_foreign = place.split_once('.').is_some_and(|(set, _)| {
            !["cql", "dc", "rec", "bath", "srw", "numdex", "property"]
                .contains(&set.to_lowercase().as_str())
        });
        let condition = match error.kind {
            _ if error.query().trim_start().starts_with('>') => {
                return Condition::Feature
                    .because("a prefix cannot be assigned; explain lists those that are known");
            }
            QueryErrorKind::Syntax => Condition::Syntax,
            QueryErrorKind::Field if is_foreign => Condition::ContextSet,
            QueryErrorKind::Field => Condition::Index,
            QueryErrorKind::Relation => Condition::Relation,
            QueryErrorKind::Modifier
                if ["and", "or", "not"].contains(&start.trim().to_lowercase().as_str()) =>
            {
                Condition::BooleanModifier
            }
            QueryErrorKind::Modifier => Condition::RelationModifier,
            QueryErrorKind::Value if place == "\"\"" => Condition::EmptyTerm,
            QueryErrorKind::Value => Condition::TermFormat,
            QueryErrorKind::Proximity => Condition::Proximity,
            QueryErrorKind::Set => Condition::NoSuchSet,
            QueryErrorKind::Sort => Condition::Sort,
            QueryErrorKind::Length => Condition::TooLong,
            QueryErrorKind::Size => Condition::TooManyOperators,
            QueryErrorKind::Wildcards => Condition::TooManyMasks,
            QueryErrorKind::Width => Condition::MaskedWordTooShort,
            QueryErrorKind::Time => Condition::CannotProcess,
        };
        condition.at(place, error.to_string())
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        match error {
            Error::Query(error) => error.into(),
            other => match Problem::from(other) {
                problem if problem.is_passing() => Condition::Unavailable.because(problem.message),
                problem => Condition::System.because(problem.message),
            },
        }
    }
}
