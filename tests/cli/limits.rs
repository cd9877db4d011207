//! Each limit of docs/limits.md, just past its value, under a cap on memory and processor time.
//! Those of Z39.50 are in tests/protocols.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::json;

use crate::server::Server;
use crate::{Desk, RECORDS, assert_has, json_lines};

fn capped(records: &str) -> Desk {
    let desk = Desk::capped();
    desk.pipe(&["index", "-"], records.as_bytes()).done();
    desk
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

/// A limit, how to make an input of a given size, and what the refusal says.
type Case<'a> = (usize, &'a dyn Fn(usize) -> String, &'a str);

#[test]
fn queries() {
    let desk = capped(RECORDS);
    let cases: [Case; 7] = [
        (
            100_000,
            &|size| "ice".to_owned() + &" ".repeat(size - 6) + "ice",
            "longer than 100000 bytes",
        ),
        (100, &|depth| nested("(", "ice", ")", depth), "100 deep"),
        (
            5000,
            &|count| numbered(count, |number| format!("w{number}x* ")),
            "5000 words with wildcards",
        ),
        (999, &|far| format!("thin NEAR/{far} films"), "999"),
        (1000, &|size| format!("material:\"{}\"", "x".repeat(size)), "1000"),
        (20, &|depth| format!("material:\"{}\"", nested("[", "Si", " < B]", depth)), "20"),
        (
            1000,
            &|count| {
                format!(
                    "material:\"({}):(B;P;As;Sb;Al;Ga;In;N;O;H{}):(C;F;S;K;V;Y;W;U;I;Er)\"",
                    "Si;Ge;Sn;Pb;Fe;Co;Ni;Cu;Zn;Ag",
                    ";Li".repeat(count - 1000)
                )
            },
            "1000",
        ),
    ];
    for (limit, query, refusal) in cases {
        desk.pipe(&["search", "--file", "-"], query(limit).as_bytes()).done();
        desk.pipe(&["search", "--file", "-"], query(limit + 1).as_bytes()).fails(2, refusal);
    }
}

#[test]
fn strategies() {
    let desk = capped(RECORDS);
    let run = |text: String| {
        desk.pipe(&["search", "--strategy", "-", "--format", "count"], text.as_bytes())
    };
    run("ice\n".repeat(2000)).done();
    run("ice\n".repeat(2001)).fails(2, "2000 lines");
    run("ice".to_owned() + &"\n".repeat((4 << 20) - 2)).fails(2, "4 MiB");
    let doubling = numbered(17, |set| format!("#{0} OR #{0}\n", set + 1));
    run("ice\n".to_owned() + &doubling).fails(2, "100000 clauses");
}

#[test]
fn wildcards_and_long_words() {
    let words = numbered(250_001, |number| format!("w{number} "));
    let desk = capped(&json!({"id": "a", "title": "x".repeat(201), "abstract": words}).to_string());
    desk.run(&["search", "w*"]).fails(2, "more than 250000 words");
    assert_eq!(desk.ids(&[&("w1* ".to_owned() + &"x".repeat(200) + "y")]), "a");
}

#[test]
fn imports() {
    let desk = Desk::capped();
    let endnote = |title: String| {
        format!(
            "<xml><records><record><titles><title>{title}</title></titles></record></records></xml>"
        )
    };
    let cases: [Case; 6] = [
        (
            8 << 20,
            &|size| format!("{{\"title\":\"A\",\"x\":\"{}\"}}", "x".repeat(size - 20)),
            "8 MiB",
        ),
        (1000, &|size| json!({"title": "A", "id": "i".repeat(size)}).to_string(), "1000 bytes"),
        (100, &|depth| endnote(nested("<i>", "A", "</i>", depth - 3)), "100 deep"),
        (
            127,
            &|depth| format!("{{\"title\":\"A\",\"x\":{}}}", nested("[", "", "]", depth - 1)),
            "recursion",
        ),
        (29, &|rows| "A remark\n".repeat(rows) + "Title,Year\nA,2020\n", "--from"),
        (
            10_000,
            &|size| format!("@string{{m = \"{}\"}}\n@misc{{a, title = m}}", "x".repeat(size)),
            "10000 bytes",
        ),
    ];
    for (limit, file, refusal) in cases {
        desk.pipe(&["index", "-"], file(limit).as_bytes()).done();
        let past = desk.pipe(&["index", "-"], file(limit + 1).as_bytes());
        assert!([1, 3].contains(&past.status) && past.err.contains(refusal), "{limit}: {past:?}");
    }
    desk.run(&["verify"]).done();
}

#[test]
fn a_distant_crossref() {
    let between =
        format!("@misc{{b, title = {{B}}, note = {{{}}}}}\n", "x".repeat(1 << 20)).repeat(64);
    let file = format!(
        "@inproceedings{{a, title = {{A}}, crossref = {{p}}}}\n{between}@proceedings{{p, title = {{P}}}}"
    );
    let run = Desk::capped().pipe(&["extract", "-", "--format", "jsonl"], file.as_bytes());
    assert_has(&run.err, "nothing is inherited");
    assert_eq!(json_lines(&run.done()).len(), 66);
}

#[test]
fn a_workbook_that_unpacks_too_far() {
    let desk = Desk::capped();
    let mut book = zip::ZipWriter::new(std::fs::File::create(desk.path("a.xlsx")).unwrap());
    book.start_file(
        "xl/workbook.xml",
        zip::write::SimpleFileOptions::default().compression_level(Some(1)),
    )
    .unwrap();
    let spaces = vec![b' '; 1 << 20];
    (0..1024).for_each(|_| book.write_all(&spaces).unwrap());
    book.write_all(b" ").unwrap();
    book.finish().unwrap();
    desk.run(&["index", "a.xlsx"]).fails(1, "1 GiB");
}

#[test]
fn requests() {
    let desk = capped(RECORDS);
    let server = Server::start(&desk, &[]);
    server.ask("/api/search", &[("limit", "1001")]).refuses(400, "1000 hits at most");
    server.ask("/api/search", &[("offset", "9991")]).refuses(400, "the first 10000");
    server.ask("/api/search", &[("filter", "a"); 101]).refuses(400, "100 filters");
    server.send("POST", "/api/search", &[], &"q".repeat((2 << 20) + 1)).refuses(413, "2 MiB");
    assert_has(&server.raw("POST /api/imports?name=a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1073741825\r\n\r\n"), "413");
    Server::start(&desk, &["--time-limit", "0"])
        .ask("/api/search", &[("q", "laser")])
        .refuses(422, "took longer");
}

#[test]
fn long_hit_lists() {
    let desk = capped(&numbered(100_001, |id| format!("{{\"id\":{id},\"title\":\"a\"}}\n")));
    let server = Server::start(&desk, &[]);
    server.ask("/api/kwic", &[("limit", "20001")]).refuses(400, "20000 records at most");
    let sru = |start, count| {
        server
            .ask("/sru", &[("query", "a"), ("startRecord", start), ("maximumRecords", count)])
            .body
    };
    assert_eq!(sru("1", "1001").matches("<zs:record>").count(), 1000);
    assert_eq!(sru("100000", "2").matches("<zs:record>").count(), 1);
    assert_has(&sru("100001", "1"), "diagnostic/1/61");
}

fn sending(server: &Server, request: &str) -> TcpStream {
    let mut stream = TcpStream::connect(&server.address).unwrap();
    stream.write_all(request.as_bytes()).unwrap();
    stream
}

#[test]
fn connections_that_say_nothing() {
    let desk = capped(RECORDS);
    let server = Server::start(&desk, &[]);
    let stalled: Vec<_> = (0..512).map(|_| sending(&server, "GET /api/hea")).collect();
    assert_has(&server.raw(""), "503");
    // The server ends each of them.
    stalled.into_iter().for_each(|mut stream| drop(stream.read_to_end(&mut Vec::new())));
    assert_eq!(server.get("/api/health", &[])["records"], 37);
}

#[test]
fn exports_at_once() {
    let padding = "x".repeat(1 << 20);
    let desk = capped(&numbered(24, |id| {
        json!({"id": id, "title": "Large", "padding": padding}).to_string() + "\n"
    }));
    let server = Server::start(&desk, &[]);
    let mut stalled: Vec<_> = (0..8)
        .map(|_| sending(&server, "GET /api/export HTTP/1.1\r\nHost: localhost\r\n\r\n"))
        .collect();
    stalled.iter_mut().for_each(|stream| stream.read_exact(&mut [0; 100]).unwrap());
    server.ask("/api/export", &[("q", "nothing")]).refuses(503, "busy with other exports");
    assert_eq!(server.get("/api/search", &[("limit", "0")])["total"], 24);
}
