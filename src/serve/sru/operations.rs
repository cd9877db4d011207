//! The SRU operations searchRetrieve and scan.

use std::ops::ControlFlow;

use super::diagnostic::{Answered, Condition};
use super::request::Request;
use super::{element, markup_element, quoted, record};
use crate::formats::{RecordSyntax, xml};
use crate::serve::{App, MAX_ANSWER_BYTES, MAX_RECORD_POSITION, MAX_RECORDS, MAX_WORDS};

pub(super) const USUAL_RECORDS: usize = 10;

/// The record schemas, each with its identifier, its short name, and other names that clients use.
/// The first schema is the default.
pub(super) const SCHEMAS: [(RecordSyntax, &[&str]); 2] = [
    (
        RecordSyntax::MarcXml,
        &[
            "info:srw/schema/1/marcxml-v1.1",
            "marcxml",
            "marc21",
            "info:srw/schema/1/marcxml-1.1",
            "http://www.loc.gov/MARC21/slim",
        ],
    ),
    (
        RecordSyntax::DublinCore,
        &["info:srw/schema/1/dc-v1.1", "dc", "http://purl.org/dc/elements/1.1/"],
    ),
];

pub(super) fn search(app: &App, request: &Request) -> Answered {
    let (query, time_limit) = (request.required("query")?, app.settings.time_limit);
    let (start, count) =
        (request.number("startRecord", 1)?, request.number("maximumRecords", USUAL_RECORDS)?);
    let skipped = start
        .checked_sub(1)
        .ok_or_else(|| Condition::ParameterValue.at("startRecord", "records count from 1"))?;
    let asked = request.text("recordSchema")?.unwrap_or("marcxml".to_owned());
    let schema = SCHEMAS
        .into_iter()
        .find(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(&asked)));
    let (syntax, names) =
        schema.ok_or_else(|| Condition::Schema.at(&asked, "the schemas are marcxml and dc"))?;
    let query = if app.settings.sru_all_words { quoted::as_all_words(&query) } else { query };
    let set = app.library.search_cql(&query, time_limit)?;
    let (mut members, last) =
        (element("numberOfRecords", set.total), set.total.min(MAX_RECORD_POSITION));
    if start > last.max(1) && count > 0 {
        let diagnostic =
            Condition::OutOfRange.because(format!("the first {last} records can be retrieved"));
        return Ok(members + &diagnostic.list(request));
    }
    let (mut records, mut next) = (String::new(), start);
    let places = skipped..skipped.saturating_add(count.min(MAX_RECORDS)).min(last);
    let visited = app.library.each_hit(&set, places, time_limit, |entry| {
        // A record that has changed since the search ends this page, and the next page starts at
        // its position.
        let Some(entry) = entry else { return ControlFlow::Break(()) };
        records += &record(
            request,
            names[0],
            &String::from_utf8_lossy(&entry.encode(syntax, false)),
            Some(next),
        );
        next += 1;
        if records.len() < MAX_ANSWER_BYTES {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    visited.map_err(|_| Condition::Unavailable.because("the library was replaced; try again"))?;
    members.extend((!records.is_empty()).then(|| markup_element("records", &records)));
    members.extend((count > 0 && next <= set.total).then(|| element("nextRecordPosition", next)));
    if request.text("x-numdex-notes")?.is_some() {
        let notes = set
            .notes
            .iter()
            .map(|note| format!("<note xmlns=\"urn:numdex:sru\">{}</note>", xml(note)));
        members += &markup_element("extraResponseData", &notes.collect::<String>());
    }
    Ok(members)
}

pub(super) fn scan(app: &App, request: &Request) -> Answered {
    let (fields, start) = app.library.cql_scan_start(&request.required("scanClause")?)?;
    let (position, count) =
        (request.number("responsePosition", 1)?, request.number("maximumTerms", 20)?);
    if count > MAX_WORDS {
        return Err(Condition::TooManyTerms
            .at(&MAX_WORDS.to_string(), "no more terms can be listed at once"));
    } else if position > count + 1 {
        return Err(
            Condition::ResponsePosition.because(format!("the position is from 0 to {}", count + 1))
        );
    }
    let list = app.library.word_list(fields, &start, [position, count], app.settings.time_limit)?;
    let terms = list.words.iter().map(|(word, hits)| {
        markup_element("term", &(element("value", word) + &element("numberOfRecords", hits)))
    });
    Ok(if list.words.is_empty() {
        String::new()
    } else {
        markup_element("terms", &terms.collect::<String>())
    })
}
