//! The routes of the API, and the dispatch of a request to its handler.

use std::net::SocketAddr;
use std::sync::Arc;

use hyper::body::Incoming;
use hyper::header::{self, HeaderValue};
use hyper::{Request, StatusCode};
use serde_json::{Value, json};

use super::api::{downloads, duplicates, imports, profiles, records, reference, search};
use super::call::{Call, SEARCH, read_body};
use super::reply::{self, Answer, Problem};
use super::{App, guard, pages, sru};

type Work = fn(&App, &Call) -> Answer<Value>;

#[derive(Clone, Copy)]
enum Handler {
    Read(Work),
    Change(StatusCode, Work),
    Download(downloads::Work),
    Upload,
    /// `Health` and `Description` use no lane, so they respond however busy the server is.
    Health,
    Description,
}

struct Route {
    methods: &'static [&'static str],
    path: &'static str,
    parameters: &'static [&'static [&'static str]],
    handler: Handler,
}

const fn route(
    methods: &'static [&'static str],
    path: &'static str,
    parameters: &'static [&'static [&'static str]],
    handler: Handler,
) -> Route {
    Route { methods, path, parameters, handler }
}

use Handler::{Change, Download, Read};
const OK: StatusCode = StatusCode::OK;
const CREATED: StatusCode = StatusCode::CREATED;
const GET: &[&str] = &["GET"];
const POST: &[&str] = &["POST"];
/// Searches also accept POST, so that a long one can be sent as a form.
const ASK: &[&str] = &["GET", "POST"];

const DESCRIPTION: &str = include_str!("../../schema/openapi.json");

#[rustfmt::skip]
const ROUTES: &[Route] = &[
    route(GET, "/api/health", &[], Handler::Health),
    route(GET, "/api/openapi.json", &[], Handler::Description),
    route(GET, "/api/library", &[], Read(reference::library)),
    route(GET, "/api/thesaurus", &[], Read(reference::thesaurus)),
    route(GET, "/api/convert", &[&["value", "to"]], Read(reference::convert)),
    route(ASK, "/api/search", &[SEARCH, &["limit", "offset", "display"]], Read(search::hits)),
    route(GET, "/api/similar", &[&["id", "limit", "offset", "display"]], Read(search::similar)),
    route(ASK, "/api/histograms", &[SEARCH, &["quantity", "property"]], Read(search::histograms)),
    route(ASK, "/api/properties", &[SEARCH, &["limit"]], Read(search::properties)),
    route(ASK, "/api/facets", &[SEARCH], Read(search::facets)),
    route(ASK, "/api/scatter", &[SEARCH, &["x", "y"]], Read(search::scatter)),
    route(ASK, "/api/export", &[SEARCH, &["format", "values"]], Download(downloads::export)),
    route(ASK, "/api/kwic", &[SEARCH, &["format", "limit"]], Download(downloads::kwic)),
    route(ASK, "/api/materials", &[SEARCH, &["format", "limit", "compact"]], Download(downloads::materials)),
    route(GET, "/api/record", &[&["id"]], Read(records::show)),
    route(POST, "/api/record", &[], Change(CREATED, records::add)),
    route(&["PATCH"], "/api/record", &[&["id", "version"]], Change(OK, records::edit)),
    route(&["DELETE"], "/api/record", &[&["id", "version"]], Change(OK, records::delete)),
    route(GET, "/api/record/history", &[&["id"]], Read(records::history)),
    route(POST, "/api/record/restore", &[&["id", "version"]], Change(OK, records::restore)),
    route(POST, "/api/record/corrections", &[&["id"]], Change(OK, records::correct)),
    route(&["DELETE"], "/api/record/corrections", &[&["id", "number"]], Change(OK, records::undo)),
    route(GET, "/api/profiles", &[], Read(profiles::list)),
    route(POST, "/api/profiles", &[SEARCH, &["name", "from_now"]], Change(CREATED, profiles::add)),
    route(&["DELETE"], "/api/profiles", &[&["name"]], Change(OK, profiles::remove)),
    route(GET, "/api/profiles/new", &[&["name", "format"]], Download(downloads::new_hits)),
    route(GET, "/api/imports", &[&["id", "limit"]], Read(imports::show)),
    route(POST, "/api/imports", &[&["name", "keep_duplicates"]], Handler::Upload),
    route(POST, "/api/imports/undo", &[&["number"]], Change(OK, imports::undo)),
    route(POST, "/api/imports/keep", &[&["depth"]], Change(OK, imports::keep)),
    route(GET, "/api/duplicates", &[&["limit", "offset"]], Read(duplicates::list)),
    route(GET, "/api/duplicates/parts", &[&["id"]], Read(duplicates::parts)),
    route(GET, "/api/duplicates/report", &[], Read(duplicates::report)),
    route(POST, "/api/duplicates/merge", &[&["first", "second"]], Change(OK, duplicates::merge)),
    route(POST, "/api/duplicates/separate", &[&["first", "second"]], Change(OK, duplicates::separate)),
];

/// `parameter` is the address that the client reached.
pub(super) async fn answer(
    app: Arc<App>,
    request: Request<Incoming>,
    local_address: SocketAddr,
) -> Answer {
    let (head, body) = request.into_parts();
    guard::check_host(&head.headers, local_address, &app.settings)?;
    let (method, path) =
        (if head.method == "HEAD" { "GET" } else { head.method.as_str() }, head.uri.path());
    if path.trim_end_matches('/') == "/sru" {
        return match ASK.contains(&method) {
            true => sru::answer(app, &head, read_body(body).await?).await,
            false => refuse_method(ASK.to_vec()),
        };
    }
    let mut call = Call::default();
    call.add_form(head.uri.query().unwrap_or_default().as_bytes())?;
    if method == "GET" && !path.starts_with("/api/") {
        return pages::answer(app, path, call).await;
    }
    let on_path = || ROUTES.iter().filter(|route| route.path == path);
    let Some(route) = on_path().find(|route| route.methods.contains(&method)) else {
        return refuse_method(on_path().flat_map(|route| route.methods).copied().collect());
    };
    if matches!(route.handler, Change(..) | Handler::Upload) {
        guard::check_write(&head.headers, &app.settings)?;
    }
    if let Handler::Upload = route.handler {
        call.allow_only(route.parameters)?;
        return imports::upload(app, &call, body).await;
    }
    call.body = read_body(body).await?;
    if route.parameters.contains(&SEARCH) {
        call.add_form(&call.body.clone())?;
    }
    call.allow_only(route.parameters)?;
    let shared = Arc::clone(&app);
    match route.handler {
        Read(work) => {
            Ok(reply::json(OK, &app.lanes.searches.run(move || work(&shared, &call)).await??))
        }
        Change(status, work) => {
            Ok(reply::json(status, &app.lanes.changes.run(move || work(&shared, &call)).await??))
        }
        Download(work) => downloads::stream(app, call, work).await,
        Handler::Description => Ok(reply::whole("application/json", DESCRIPTION)),
        Handler::Health | Handler::Upload => {
            let state = tokio::task::spawn_blocking(move || app.library.size())
                .await
                .map_err(Problem::internal)?;
            Ok(reply::json(OK, &json!({"status": "ok", "records": state?})))
        }
    }
}

fn refuse_method(allowed: Vec<&str>) -> Answer {
    let allowed = allowed.join(", ");
    if allowed.is_empty() {
        return Err(Problem::new(
            StatusCode::NOT_FOUND,
            "there is no such route; /api/openapi.json lists them",
        ));
    }
    let mut response =
        Problem::new(StatusCode::METHOD_NOT_ALLOWED, format!("this route takes {allowed}"))
            .response();
    response
        .headers_mut()
        .extend(HeaderValue::try_from(allowed).map(|value| (header::ALLOW, value)));
    Ok(response)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_description_has_just_these_routes_with_their_parameters_and_guards() {
        let description: Value = serde_json::from_str(DESCRIPTION).unwrap();
        let resolved = |value: &Value| {
            value["$ref"]
                .as_str()
                .map_or(value, |path| description.pointer(&path[1..]).unwrap())
                .clone()
        };
        let mut described = BTreeSet::new();
        for (path, item) in description["paths"].as_object().unwrap() {
            for (method, operation) in
                item.as_object().unwrap().iter().filter(|(name, _)| *name != "parameters")
            {
                let listed = [item, operation]
                    .into_iter()
                    .filter_map(|part| part["parameters"].as_array())
                    .flatten();
                let names: BTreeSet<_> = listed
                    .map(|parameter| resolved(parameter)["name"].as_str().unwrap().to_owned())
                    .collect();
                described.insert((
                    path.as_str(),
                    method.to_uppercase(),
                    names,
                    operation.get("security").is_some(),
                ));
            }
        }
        let served = ROUTES.iter().flat_map(|route| {
            let names: BTreeSet<_> =
                route.parameters.concat().into_iter().map(str::to_owned).collect();
            let is_guarded = matches!(route.handler, Change(..) | Handler::Upload);
            route
                .methods
                .iter()
                .map(move |method| (route.path, method.to_string(), names.clone(), is_guarded))
        });
        assert_eq!(served.collect::<BTreeSet<_>>(), described);
    }
}
