use std::io::{Read, Write};

use serde_json::{Value, json};

use crate::server::{Server, with_parameters};
use crate::{Desk, RECORDS, assert_has, json_lines};

const SAMPLE: &str = include_str!("../../index-data/sample.jsonl");

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[test]
fn the_api_gives_what_the_command_line_gives() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    for query in ["laser wavelength:1.5..1.6um", "TS=(laser*) OR TE=(300 400)", "nothing"] {
        let mut printed =
            json_lines(&desk.run(&["search", query, "--format", "json"]).done()).remove(0);
        let served = server.get("/api/search", &[("q", query)]);
        printed["took_ms"] = served["took_ms"].clone();
        assert_eq!(served, printed);
        for format in ["ris", "csv", "apa"] {
            assert_eq!(
                server.ask("/api/export", &[("q", query), ("format", format)]).body,
                desk.run(&["export", query, "--format", format]).done()
            );
        }
    }
    let combined = [
        ("q", "#1 NOT #2"),
        ("set", "1:has:temperature"),
        ("set", "2:temperature>300"),
        ("filter", "year:2000.."),
        ("display", "true"),
    ];
    assert_eq!(
        server.get("/api/search", &combined)["display"]["reading"],
        json!(["any temperature and not temperature above 300 K", "year 2000 or later"])
    );
    let form = server
        .send("POST", "/api/search", &[], "q=1550nm+OR+size%3A800nm..1.6um&display=true")
        .json(200);
    assert_eq!(
        form["display"]["reading"][0],
        "any value 1.5495 to 1.5505 µm or size 800 nm to 1.6 µm"
    );
}

#[test]
fn each_bar_and_facet_counts_the_hits_of_its_filter() {
    let odd = r#"{"title":"Odd","abstract":"A gain of 0 dB below 10 K, at -5 V and up to 100 K for 3 days.","subjects":["X-ray \"optics\"?","x-ray optics"],"origin":["A \"B\""]}"#;
    let desk = Desk::with(&format!("{RECORDS}{SAMPLE}{odd}"));
    let server = Server::start(&desk, &[]);
    let searches: [&[(&str, &str)]; 4] = [
        &[],
        &[("q", "temperature:4..400K"), ("stated_only", "true")],
        &[("q", "temperature>=250<400K"), ("unit", "degC")],
        &[("q", "NOT laser"), ("filter", "has:time")],
    ];
    let mut counted = 0;
    for search in searches {
        let mentioned = server.get("/api/histograms", search);
        let named = items(&mentioned["quantities"])
            .iter()
            .map(|entry| ("quantity", entry["quantity"].as_str().unwrap()));
        let listed = server.get("/api/properties", &[search, &[("limit", "10")]].concat());
        let properties = items(&listed["properties"])
            .iter()
            .map(|entry| ("property", entry["property"].as_str().unwrap()));
        let named: Vec<_> = named.chain(properties).collect();
        let histograms = server.get("/api/histograms", &[search, &named].concat());
        let facets = server.get("/api/facets", search);
        let bars =
            items(&histograms["histograms"]).iter().flat_map(|histogram| items(&histogram["bars"]));
        for part in bars.chain(facets.as_object().unwrap().values().flat_map(items)) {
            let narrowed =
                [search, &[("filter", part["filter"].as_str().unwrap()), ("limit", "0")]].concat();
            assert_eq!(
                server.get("/api/search", &narrowed)["total"],
                part["count"],
                "{narrowed:?}"
            );
            counted += part["count"].as_u64().unwrap();
        }
    }
    assert!(counted > 500, "{counted}");
    let labels = |search: &[(&str, &str)]| {
        server.get("/api/histograms", search)["histograms"][0].to_string()
    };
    assert_has(
        &labels(&[("q", "temperature>=250<400K"), ("unit", "°C")]),
        r#""label":"100 to 110 °C""#,
    );
    assert_has(&labels(&[("quantity", "time")]), "to 1 d\"");
}

#[test]
fn a_bad_request_gets_its_cause_and_its_place() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    let fault = server.ask("/api/search", &[("q", "µ temprature>3")]).json(400);
    assert_eq!([&fault["start"], &fault["end"]], [2, 12]);
    server.ask("/api/search", &[("qq", "laser")]).refuses(400, "no parameter `qq`");
    server.ask("/api/search", &[("q", "a"), ("q", "b")]).refuses(400, "more than once");
    server.send("GET", "/api/search?q=%B5m", &[], "").refuses(400, "UTF-8");
    server.send("PUT", "/api/record", &[], "").refuses(405, "GET, POST, PATCH, DELETE");
    desk.write("own.csl", "");
    server.ask("/api/export", &[("format", "own.csl")]).refuses(400, "unknown format");
}

#[test]
fn only_those_who_may_write_can() {
    let desk = Desk::with(RECORDS);
    let add = |server: &Server, headers: &[(&str, &str)]| {
        server.send("POST", "/api/record", headers, r#"{"title":"Mine"}"#)
    };
    let open = Server::start(&desk, &[]);
    add(&open, &[("Origin", "http://elsewhere.example")]).refuses(403, "another site");
    add(&open, &[("Origin", "null")]).refuses(403, "another site");
    add(&open, &[("Sec-Fetch-Site", "same-site")]).refuses(403, "another site");
    for host in ["elsewhere.example", "localhost.example", "192.0.2.1", "a@localhost"] {
        open.send("GET", "/", &[("Host", host)], "").refuses(403, "--allow-host");
    }
    add(&Server::start(&desk, &["--read-only", "--token", "t"]), &[("Authorization", "Bearer t")])
        .refuses(403, "read-only");
    let named = Server::start(&desk, &["--allow-host", "search.example"]);
    named.send("GET", "/api/health", &[("Host", "Search.example:443")], "").json(200);
    add(&named, &[]).refuses(403, "no --token");
    let guarded = Server::start(&desk, &["--token", "secret"]);
    add(&guarded, &[("Authorization", "Bearer secre")]).refuses(401, "token");
    guarded.send("POST", "/api/imports?name=a", &[], RECORDS).refuses(401, "token");
    assert_eq!(desk.ids(&["origin:local"]), "");
    add(&guarded, &[("Authorization", "Bearer secret")]).json(201);
    add(&open, &[("Origin", &format!("http://{}", open.address))]).json(201);
}

#[test]
fn a_record_links_to_its_paper_once() {
    let records = r#"{"id":"arXiv:2101.99991","title":"Invented"}
{"id":"arXiv:2101.99992","title":"Also invented","doi":"10.5555/two"}"#;
    let desk = Desk::with(records);
    let server = Server::start(&desk, &[]);
    let links = |id| {
        let shown = &server.get("/api/record", &[("id", id)])["display"];
        json!([shown["link"], shown["doi_link"]])
    };
    assert_eq!(links("arXiv:2101.99991"), json!(["https://arxiv.org/abs/2101.99991", null]));
    assert_eq!(links("arXiv:2101.99992"), json!([null, "https://doi.org/10.5555/two"]));
}

#[test]
fn an_edit_from_an_old_version_is_refused() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    let entered = r#"{"title":"A \"<b>\" at 4 K","keywords":["a, b"],"year":2020,"url":"javascript:alert(1)"}"#;
    let added = server.send("POST", "/api/record", &[], entered).json(201);
    assert_eq!(
        [&added["record"]["keywords"], &added["display"]["link"]],
        [&json!(["a, b"]), &Value::Null]
    );
    let edit = |id| {
        server.send(
            "PATCH",
            &with_parameters("/api/record", &[("id", id), ("version", "1")]),
            &[],
            r#"{"year":null}"#,
        )
    };
    assert_eq!(edit("local:0001").json(200)["elements"]["year"], json!([]));
    edit("local:0001").refuses(409, "someone else");
    edit("q01").refuses(403, "imported record");
    let page = server.ask("/record", &[("id", "local:0001")]);
    assert_has(&page.body, r#"<meta name="citation_title" content="A &quot;"#);
    assert_has(
        page.headers["content-security-policy"].to_str().unwrap(),
        "default-src 'none'; script-src 'self';",
    );
}

#[test]
fn changes_show_without_a_restart_and_a_stalled_export_holds_up_nobody() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    let total = || server.get("/api/health", &[])["records"].as_u64().unwrap();
    assert_eq!(total(), 37);
    let large = (0..40).map(|number| {
        json!({"id": number, "title": "Large", "padding": "x".repeat(1 << 20)}).to_string() + "\n"
    });
    desk.pipe(&["index", "-"], large.collect::<String>().as_bytes()).done();
    let mut stalled = std::net::TcpStream::connect(&server.address).unwrap();
    stalled
        .write_all(b"GET /api/export HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
        .unwrap();
    stalled.read_exact(&mut [0; 100]).unwrap();
    desk.run(&["delete", "0"]).done();
    desk.run(&["reindex"]).done();
    assert_eq!(total(), 76);
    let mut rest = Vec::new();
    stalled.read_to_end(&mut rest).unwrap();
    assert!(rest.len() > 40 << 20 && rest.ends_with(b"\r\n0\r\n\r\n"));
    assert_eq!(server.stop(), Some(0));
}

#[test]
fn the_api_has_similar_records_suggestions_and_lenient_searches() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    let mut printed =
        json_lines(&desk.run(&["similar", "q09", "--format", "json"]).done()).remove(0);
    let served = server.get("/api/similar", &[("id", "q09")]);
    printed["took_ms"] = served["took_ms"].clone();
    assert!(served == printed && !items(&served["hits"]).is_empty(), "{served}");
    assert_eq!(server.ask("/api/similar", &[("id", "missing")]).status, 404);
    assert_eq!(server.get("/api/search", &[("q", "lasre")])["suggestion"], "laser");
    let exploded = ("q", "exp Lasers/ or laser.ti.");
    assert_eq!(server.ask("/api/search", &[exploded]).status, 400);
    assert_eq!(server.get("/api/search", &[exploded, ("lenient", "true")])["total"], 3);
}
