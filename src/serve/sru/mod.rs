//! SRU 1.1, 1.2 and 2.0 at `/sru`. An error is returned as a diagnostic in a response with HTTP
//! status 200.

mod diagnostic;
mod explain;
mod operations;
mod quoted;
mod request;
pub(crate) mod soap;

use std::sync::Arc;

use hyper::body::Bytes;
use hyper::header;
use hyper::http::request::Parts;

use super::reply::{self, Answer};
use super::{App, guard};
use crate::formats::xml;
use diagnostic::Condition;
use request::{Operation, Request};

pub(super) async fn answer(app: Arc<App>, head: &Parts, body: Bytes) -> Answer {
    let request = Arc::new(Request::read(head.uri.query().unwrap_or_default(), &body));
    let host = guard::text(&head.headers, header::HOST).unwrap_or_default().to_owned();
    let (shared, shared_request) = (Arc::clone(&app), Arc::clone(&request));
    let shared_host = host.clone();
    let work = move || {
        shared_request.check()?;
        match shared_request.operation {
            Operation::Explain => explain::explain(&shared, &shared_request, &shared_host),
            Operation::Search => operations::search(&shared, &shared_request),
            Operation::Scan => operations::scan(&shared, &shared_request),
        }
    };
    let done = app.lanes.searches.run(work).await;
    let members =
        done.unwrap_or_else(|problem| Err(Condition::Unavailable.because(problem.message)));
    let members = members.unwrap_or_else(|diagnostic| {
        // SRU's schemas require these members even beside a diagnostic.
        let required = match request.operation {
            Operation::Search => element("numberOfRecords", 0),
            Operation::Explain => explain::brief(&request, &host),
            Operation::Scan => String::new(),
        };
        required + &diagnostic.list(&request)
    });
    let response = response(&request, &members);
    let (media_type, document) = match request.envelope {
        Some(envelope) => (envelope.media_type, envelope.around(&response)),
        None => ("text/xml; charset=utf-8", response),
    };
    Ok(reply::whole(media_type, format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}")))
}

fn response(request: &Request, members: &str) -> String {
    let (namespace, version) = match (request.is_version_2(), request.operation) {
        (true, Operation::Scan) => ("http://docs.oasis-open.org/ns/search-ws/scan", String::new()),
        (true, _) => ("http://docs.oasis-open.org/ns/search-ws/sruResponse", String::new()),
        (false, _) => ("http://www.loc.gov/zing/srw/", element("version", request.version)),
    };
    let name = request.operation.name();
    format!(
        "<zs:{name}Response xmlns:zs=\"{namespace}\">\n{version}{members}</zs:{name}Response>\n"
    )
}

fn element(name: &str, text: impl ToString) -> String {
    format!("<zs:{name}>{}</zs:{name}>\n", xml(&text.to_string()))
}

/// Wraps `markup` in an element without escaping it. No newline follows, since YAZ crashes on white
/// space between the terms of a scan.
fn markup_element(name: &str, markup: &str) -> String {
    format!("<zs:{name}>{markup}</zs:{name}>")
}

/// Builds a `record` element. `position` is the record's position among the hits, if it is a hit.
fn record(request: &Request, schema: &str, data: &str, position: Option<usize>) -> String {
    let escaping = request.escaping();
    let members = [
        element("recordSchema", schema),
        element(request.escaping_name(), escaping),
        if escaping == "string" {
            element("recordData", data)
        } else {
            markup_element("recordData", data)
        },
        position.map(|position| element("recordPosition", position)).unwrap_or_default(),
    ];
    markup_element("record", &members.concat())
}
