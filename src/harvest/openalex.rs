//! Lists of works from the API of OpenAlex, by cursor.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::Value;

use super::client::{Client, Reply, Request, address_of};
use super::{Fault, HarvestError, Page, Place, Source};
use crate::formats::openalex_work;

const KEY_VARIABLE: &str = "OPENALEX_API_KEY";
const URL: &str = "https://api.openalex.org/works";
/// The largest page that the API documents.
const PAGE_SIZE: u32 = 100;
/// This keeps far below the limit of 100 requests in a second.
const PAUSE: Duration = Duration::from_millis(100);

/// Takes from a link the parameters that choose works. Paging, sorting and any key are dropped.
pub(super) fn parameters_of(link: &str) -> Result<BTreeMap<String, String>, String> {
    let (path, query) = link.trim().split_once('?').unwrap_or((link, ""));
    if !path.trim_end_matches('/').ends_with("/works") {
        return Err(
            "the link is not one to a list of works, such as https://openalex.org/works?filter=…"
                .to_owned(),
        );
    }
    let mut parameters = BTreeMap::new();
    for (name, value) in
        form_urlencoded::parse(query.split('#').next().unwrap_or_default().as_bytes())
    {
        match &*name {
            "filter" if !value.is_empty() => add_filter(&mut parameters, &value),
            "sample" | "group_by" | "group-by" if path.contains("api.") => {
                return Err(format!(
                    "a harvest takes every work of a list, so the link cannot have `{name}`"
                ));
            }
            name if !value.is_empty() && (name.starts_with("search") || name == "include_xpac") => {
                parameters.insert(name.to_owned(), value.into());
            }
            _ => {}
        }
    }
    Ok(parameters)
}

pub(super) fn add_filter(parameters: &mut BTreeMap<String, String>, filter: &str) {
    let filters = parameters.entry("filter".to_owned()).or_default();
    *filters = if filters.is_empty() { filter.to_owned() } else { format!("{filters},{filter}") };
}

pub(super) fn page(
    client: &mut Client,
    parameters: &BTreeMap<String, String>,
    source: &Source,
    place: &Place,
    cursor: Option<&str>,
) -> Result<Page, HarvestError> {
    let mut wanted = parameters.clone();
    let since = place.since(source).map(|time| time.day());
    let (published, updated) = match place.by_update {
        true => (place.from, since.filter(|_| place.complete_to.is_some())),
        false => (since, None),
    };
    for (filter, day) in [
        ("from_publication_date", published),
        ("to_publication_date", source.until),
        ("from_updated_date", updated),
    ] {
        day.into_iter().for_each(|day| add_filter(&mut wanted, &format!("{filter}:{day}")));
    }
    wanted.insert("per_page".to_owned(), PAGE_SIZE.to_string());
    wanted.insert("cursor".to_owned(), cursor.unwrap_or("*").to_owned());
    let key = std::env::var(KEY_VARIABLE)
        .ok()
        .map(|key| key.trim().to_owned())
        .filter(|key| !key.is_empty());
    let has_key = key.is_some();
    let request = Request {
        base: &address_of("NUMDEX_OPENALEX_URL", URL),
        parameters: wanted.iter().map(|(name, value)| (name.as_str(), value.clone())).collect(),
        key: key.map(|key| ("api_key", key)),
        pause: PAUSE,
    };
    client.get(&request, |reply| read(&reply, has_key))
}

fn read(reply: &Reply, has_key: bool) -> Result<Page, HarvestError> {
    let body = serde_json::from_slice::<Value>(&reply.body);
    check_status(reply, body.as_ref().unwrap_or(&Value::Null), has_key)?;
    let mut body = body.map_err(|error| {
        let fault = if error.is_eof() { Fault::Transient } else { Fault::Other };
        fault.because(format!("the reply is not valid JSON: {error}"))
    })?;
    let cursor = body.pointer("/meta/next_cursor").map(|cursor| cursor.as_str().map(str::to_owned));
    // A list with no such member would seem to end after its first page.
    let (Some(cursor), Some(Value::Array(works))) =
        (cursor, body.get_mut("results").map(Value::take))
    else {
        return Err(Fault::Other.because("the reply is not a list of works with a cursor"));
    };
    Ok(Page {
        token: cursor.filter(|cursor| !cursor.is_empty() && !works.is_empty()),
        total: body["meta"]["count"].as_u64(),
        records: works.into_iter().map(openalex_work).collect(),
        ..Page::default()
    })
}

/// OpenAlex answers 403 or 429 both when requests come too fast, which a wait cures, and when the
/// day's allowance is spent or the plan lacks a filter, which it does not.
fn check_status(reply: &Reply, body: &Value, has_key: bool) -> Result<(), HarvestError> {
    let words = ["error", "message"].into_iter().filter_map(|member| body[member].as_str());
    let detail = words.collect::<Vec<_>>().join(": ");
    reply.check_status(&detail).map_err(|mut error| {
        let status = reply.status.as_u16();
        if [403, 429].contains(&status) {
            let left =
                reply.header("x-ratelimit-remaining").and_then(|left| left.parse::<f64>().ok());
            let detail = detail.to_lowercase();
            let is_too_fast = status == 429 || detail.contains("rate limit");
            let is_lasting = left.is_some_and(|left| left <= 0.0) || detail.contains("upgrade");
            error.kind = if is_too_fast && !is_lasting { Fault::Transient } else { Fault::Other };
        }
        if [401, 403, 409, 429].contains(&status) && !has_key {
            error.cause +=
                &format!("; a free key from openalex.org, set in {KEY_VARIABLE}, allows more");
        }
        error
    })
}
