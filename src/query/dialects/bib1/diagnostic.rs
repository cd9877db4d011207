//! The Bib-1 diagnostics that numdex returns.

use crate::error::{QueryError, QueryErrorKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Condition {
    PermanentFault = 1,
    TemporaryFault = 2,
    TooManyOperators = 6,
    TooManyTruncatedWords = 7,
    TruncatedWordTooShort = 9,
    TooLong = 11,
    OutOfRange = 13,
    LargerThanMessage = 16,
    LargerThanRecord = 17,
    SetExists = 21,
    ElementSet = 25,
    SetDropped = 27,
    NoSuchSet = 30,
    Exhausted = 31,
    QueryType = 107,
    MalformedQuery = 108,
    Operator = 110,
    AttributeType = 113,
    Use = 114,
    UseRequired = 116,
    Relation = 117,
    Structure = 118,
    Position = 119,
    Truncation = 120,
    AttributeSet = 121,
    Completeness = 122,
    Combination = 123,
    CodedValue = 124,
    MalformedTerm = 125,
    IllegalTerm = 126,
    SetName = 128,
    ProximityRelation = 131,
    ProximityUnit = 132,
    ProximityAttributes = 201,
    ProximityDistance = 202,
    StepSize = 205,
    Sort = 207,
    ExtendedService = 221,
    MalformedScan = 228,
    TermType = 229,
    TermList = 232,
    ScanPosition = 233,
    NoSuchDatabase = 235,
    RecordSyntax = 239,
    AdditionalRanges = 243,
    CompSpec = 244,
    SetWithAttributes = 245,
    ComplexAttribute = 246,
    MalformedMessage = 1001,
    RecordDeleted = 1028,
    TooManyTerms = 1029,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnostic {
    pub(crate) condition: Condition,
    pub(crate) detail: String,
}

impl Condition {
    pub(crate) fn because(self, detail: impl ToString) -> Diagnostic {
        Diagnostic { condition: self, detail: detail.to_string() }
    }
}

impl From<QueryError> for Diagnostic {
    fn from(error: QueryError) -> Self {
        let condition = match error.kind {
            QueryErrorKind::Syntax => Condition::MalformedQuery,
            QueryErrorKind::Field => Condition::Use,
            QueryErrorKind::Relation | QueryErrorKind::Modifier => Condition::Relation,
            QueryErrorKind::Value => Condition::IllegalTerm,
            QueryErrorKind::Proximity => Condition::ProximityAttributes,
            QueryErrorKind::Set => Condition::NoSuchSet,
            QueryErrorKind::Sort => Condition::Sort,
            QueryErrorKind::Length => Condition::TooLong,
            QueryErrorKind::Size => Condition::TooManyOperators,
            QueryErrorKind::Wildcards => Condition::TooManyTruncatedWords,
            QueryErrorKind::Width => Condition::TruncatedWordTooShort,
            QueryErrorKind::Time => Condition::Exhausted,
        };
        condition.because(error)
    }
}
