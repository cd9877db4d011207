//! SRU 1.1, 1.2 and 2.0 at `/sru`. A fault is a diagnostic in the answer, under HTTP's 200.

mod diagnostic;
mod explain;
mod operations;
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
    let (shared, own) = (Arc::clone(&app), Arc::clone(&request));
    let work = move || {
        own.check()?;
        match own.operation {
            Operation::Explain => explain::explain(&shared, &own, &host),
            Operation::Search => operations::search(&shared, &own),
            Operation::Scan => operations::scan(&shared, &own),
        }
    };
    let done = app.lanes.searches.run(work).await;
    let members =
        done.unwrap_or_else(|problem| Err(Condition::Unavailable.because(problem.message)));
    let members = members.unwrap_or_else(|diagnostic| {
        let count = (request.operation == Operation::Search).then(|| element("numberOfRecords", 0));
        count.unwrap_or_default() + &diagnostic.list(&request)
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

/// With no line end, since YAZ crashes on white space between the terms of a scan.
fn holding(name: &str, markup: &str) -> String {
    format!("<zs:{name}>{markup}</zs:{name}>")
}

/// `position` is that of a hit.
fn record(request: &Request, schema: &str, data: &str, position: Option<usize>) -> String {
    let escaping = request.escaping();
    let members = [
        element("recordSchema", schema),
        element(request.escaping_name(), escaping),
        if escaping == "string" {
            element("recordData", data)
        } else {
            holding("recordData", data)
        },
        position.map(|position| element("recordPosition", position)).unwrap_or_default(),
    ];
    holding("record", &members.concat())
}
