//! Serves the page's embedded files, and a record's metadata for reference managers.

use std::sync::Arc;

use html_escape::{encode_double_quoted_attribute, encode_text};
use hyper::StatusCode;

use super::App;
use super::call::Call;
use super::reply::{self, Answer};
use crate::record::Record;
use crate::text;

const SHELL: &str = include_str!("page/index.html");
const TITLE: &str = "<title>numdex</title>";
/// `page/main.js` has a view for each of these, and for `/record`.
const VIEWS: [&str; 8] =
    ["/", "/history", "/thesaurus", "/materials", "/kwic", "/profiles", "/edit", "/upload"];

macro_rules! embedded {
    ($($folder:literal => $($name:literal)*;)*) => {
        &[$($((concat!("/page/", $name), include_str!(concat!("page/", $folder, $name))),)*)*]
    };
}

/// Each file is served at `/page/NAME` whatever its folder, so scripts import each other as
/// `./NAME`.
const FILES: &[(&str, &str)] = embedded!(
    "" => "api.js" "completion.js" "dom.js" "export.js" "icon.svg" "main.js" "state.js";
    "search/" => "dialects.js" "facets.js" "histogram.js" "hits.js" "results.js"
        "scatter.js" "search.js" "search-box.js" "value-filter.js";
    "views/" => "corrections.js" "history.js" "listing.js" "profiles.js" "record.js"
        "record-form.js" "thesaurus.js" "upload.js";
    "styles/" => "base.css" "charts.css" "search.css" "views.css";
);

pub(super) async fn answer(app: Arc<App>, path: &str, call: Call) -> Answer {
    if let Some(&(name, content)) = FILES.iter().find(|(name, _)| *name == path) {
        let media_type = match name.rsplit('.').next() {
            Some("js") => "text/javascript; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            _ => "image/svg+xml",
        };
        return Ok(reply::whole(media_type, content));
    }
    let head = match call.text("id")? {
        Some(id) if path == "/record" => {
            let shared = Arc::clone(&app);
            app.lanes
                .searches
                .run(move || shared.library.view(&id))
                .await?
                .ok()
                .map(|view| metadata(&view.record))
        }
        _ => VIEWS.contains(&path).then(|| TITLE.to_owned()),
    };
    let mut response = reply::whole(
        "text/html; charset=utf-8",
        SHELL.replacen(TITLE, head.as_deref().unwrap_or(TITLE), 1),
    );
    if head.is_none() {
        *response.status_mut() = StatusCode::NOT_FOUND;
    }
    Ok(response)
}

/// Highwire Press tags, which Zotero's connector and Google Scholar read.
fn metadata(record: &Record) -> String {
    let detail = |name| Vec::from_iter(record.detail(name).map(String::from));
    let (first_page, last_page) = record.page_range();
    let source = match record.csl_kind() {
        "paper-conference" => "conference_title",
        "chapter" => "inbook_title",
        _ => "journal_title",
    };
    let readable =
        |texts: &[String]| texts.iter().map(|raw| text::readable(raw)).collect::<Vec<_>>();
    let title = readable(record.title.as_slice());
    let mut head = format!(
        "<title>{} · numdex</title>",
        encode_text(title.first().map_or(record.id(), |title| title))
    );
    for (name, values) in [
        ("title", title),
        ("author", readable(&record.authors)),
        ("publication_date", vec![record.year_text().into()]),
        (source, readable(record.source.as_slice())),
        ("volume", detail("volume")),
        ("issue", detail("issue")),
        ("firstpage", vec![first_page]),
        ("lastpage", vec![last_page]),
        ("publisher", detail("publisher")),
        ("issn", detail("issn")),
        ("isbn", detail("isbn")),
        ("doi", Vec::from_iter(record.bare_doi().map(String::from))),
        ("abstract", readable(record.abstract_text.as_slice())),
        ("keywords", vec![readable(&record.keywords).join("; ")]),
    ] {
        for value in values.iter().filter(|value| !value.is_empty()) {
            head += &format!(
                "\n<meta name=\"citation_{name}\" content=\"{}\">",
                encode_double_quoted_attribute(value)
            );
        }
    }
    head
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_of_the_page_is_served_under_a_name_of_its_own() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/serve/page");
        let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
        for file in entries.filter(|entry| entry.file_type().is_file()) {
            let name = file.file_name().to_str().unwrap();
            let served = FILES.iter().filter(|(path, _)| *path == format!("/page/{name}"));
            let is_served = !["index.html", "types.d.ts"].contains(&name);
            assert_eq!(served.count(), usize::from(is_served), "{name}");
        }
    }
}
