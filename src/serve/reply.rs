//! HTTP responses, and the status and message for each kind of error.

use std::io;

use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full};
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use serde_json::{Value, json};

use crate::error::{Error, Obstacle, QueryError, QueryErrorKind, Refusal, is_damage};

pub(super) type Response = hyper::Response<UnsyncBoxBody<Bytes, io::Error>>;
pub(super) type Answer<T = Response> = Result<T, Problem>;

pub(super) fn whole(media_type: &'static str, content: impl Into<Bytes>) -> Response {
    let mut response =
        Response::new(Full::new(content.into()).map_err(io::Error::other).boxed_unsync());
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response
}

pub(super) fn json(status: StatusCode, value: &Value) -> Response {
    let mut response = whole("application/json", value.to_string());
    *response.status_mut() = status;
    response
}

#[derive(Debug)]
pub(super) struct Problem {
    status: StatusCode,
    pub(super) message: String,
    query: Option<Box<QueryError>>,
}

impl Problem {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), query: None }
    }

    pub(super) fn bad(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub(super) fn busy(message: impl Into<String>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    /// The cause may contain the server's file paths, so it is only logged and not sent to the
    /// client.
    pub(super) fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!("{cause}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "the server failed; its log has the cause")
    }

    /// Whether the same request may succeed later.
    pub(super) fn is_passing(&self) -> bool {
        self.status == StatusCode::SERVICE_UNAVAILABLE
    }

    fn no_library(cause: &Error) -> Self {
        tracing::error!("{cause}");
        Self::busy("the library is missing, damaged or being replaced; the log has the cause")
    }

    pub(super) fn response(&self) -> Response {
        let mut body = json!({"error": self.message});
        if let Some(error) = self.query.as_ref().filter(|error| !error.query().is_empty()) {
            let points =
                |end: usize| error.query().char_indices().take_while(|(at, _)| *at < end).count();
            body["query"] = error.query().into();
            body["start"] = points(error.span().start).into();
            body["end"] = points(error.span().end).into();
        }
        let mut response = json(self.status, &body);
        let hint = match self.status {
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, "5")),
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, "Bearer")),
            _ => None,
        };
        response
            .headers_mut()
            .extend(hint.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}

impl From<QueryError> for Problem {
    fn from(error: QueryError) -> Self {
        let status = if error.kind == QueryErrorKind::Time {
            StatusCode::UNPROCESSABLE_ENTITY
        } else {
            StatusCode::BAD_REQUEST
        };
        Self { status, message: error.to_string(), query: Some(Box::new(error)) }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Query(error) => error.into(),
            Error::Refused(refused) => {
                let status = match refused.kind {
                    Refusal::Invalid => StatusCode::BAD_REQUEST,
                    Refusal::Unknown => StatusCode::NOT_FOUND,
                    Refusal::Forbidden => StatusCode::FORBIDDEN,
                    Refusal::Conflict => StatusCode::CONFLICT,
                };
                Self::new(status, refused.to_string())
            }
            Error::Busy { holder, .. } => Self::busy(format!(
                "the library is being written by {holder}; try again when it ends"
            )),
            Error::NoIndex { .. } => Self::no_library(&error),
            Error::Catalogue { ref source, .. } if is_damage(source) => Self::no_library(&error),
            other => match other.obstacle() {
                Some(Obstacle::ReadOnly) => {
                    Self::new(StatusCode::FORBIDDEN, Obstacle::ReadOnly.to_string())
                }
                Some(obstacle) => Self::busy(obstacle.to_string()),
                None => Self::internal(other),
            },
        }
    }
}
