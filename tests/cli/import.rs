use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use crate::{Desk, assert_has};

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_broken_line_costs_only_itself() {
    let desk = Desk::new();
    let lines: [&[u8]; 7] = [
        br#"{"id":"a","title":"First"}"#,
        br#"{"id":"b","title":"Cut"#,
        b"",
        br#"{"id":"c","year":2020}"#,
        br#"{"id":"d","title":["x"]}"#,
        b"{\"id\":\"e\",\"title\":\"Caf\xe9\"}",
        br#"{"id":"f","title":"Last"}"#,
    ];
    desk.write("in.jsonl", lines.join(&b'\n'));
    let run = desk.run(&["index", "in.jsonl"]);
    assert_eq!(run.status, 3);
    assert_has(&run.out, "3 added, 0 replaced, 0 merged, 3 skipped");
    assert_has(&run.err, "in.jsonl:2: skipped: not valid JSON at column");
    assert_has(&run.err, "in.jsonl:4: skipped: the record has neither a title nor an abstract");
    assert_has(&run.err, "in.jsonl:5: skipped: `title` should be text, not a list");
    assert_has(&run.err, "in.jsonl: not UTF-8, so read as windows-1252");
    assert_eq!(desk.ids(&["*"]), "a e f");
}

#[test]
fn folders_gzip_and_other_encodings_are_read() {
    let desk = Desk::new();
    let line = |id: &str| format!("{{\"id\":\"{id}\",\"title\":\"Café\"}}\r\n");
    let utf16 = format!("\u{feff}{}", line("c"));
    desk.write("in/a.jsonl", format!("\u{feff}{}", line("a")));
    desk.write("in/deeper/b.jsonl.gz", gzip(&line("b")));
    desk.write("in/z.jsonl", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.pipe(&["index", "in", "-"], &gzip(&line("d"))).done();
    assert_eq!(desk.ids(&["cafe"]), "a b c d");
}

#[test]
fn a_foreign_file_fails_alone_and_is_passed_over_in_a_folder() {
    let desk = Desk::new();
    desk.write("in/paper.pdf", "%PDF-1.7");
    desk.write("in/hits.txt", include_str!("../cases/exports/scopus.ris"));
    desk.run(&["index", "in/paper.pdf"]).fails(1, "in/paper.pdf: skipped: the file is a PDF");
    desk.run(&["index", "in/paper.pdf", "in/hits.txt"]).fails(3, "a PDF");
    desk.run(&["index", "in"]).fails(0, "in/paper.pdf: passed over: the file is a PDF");
    desk.write("old.ris", "old");
    desk.run(&["convert", "in/paper.pdf", "-o", "old.ris"]).fails(1, "a PDF");
    assert_eq!(desk.read("old.ris"), "old");
}

#[test]
fn a_cut_archive_is_reported_and_what_came_before_is_kept() {
    let desk = Desk::new();
    let lines: String = (0..5000).map(|n| format!("{{\"title\":\"Paper {n}\"}}\n")).collect();
    let packed = gzip(&lines);
    desk.write("in.gz", &packed[..packed.len() / 2]);
    desk.run(&["index", "in.gz"]).fails(3, "cannot be read from here on");
    assert_eq!(desk.run(&["search", "\"paper 7\"", "--format", "count"]).done(), "1\n");
}

#[test]
fn indexing_twice_doubles_nothing_and_an_id_replaces() {
    let records = "{\"title\":\"No id, 5 K\"}\n{\"id\":\"a\",\"title\":\"Old, 7 K\"}\n";
    let desk = Desk::with(records);
    let again = desk.pipe(&["index", "-"], records.replace("Old, 7", "New, 9").as_bytes()).done();
    assert_has(&again, "0 added, 2 replaced, 0 merged, 0 skipped");
    assert_eq!(desk.run(&["search", "*", "--format", "count"]).done(), "2\n");
    assert_eq!(desk.ids(&["old OR temperature:7K"]), "");
    assert_eq!(desk.ids(&["new temperature:9K"]), "a");
}

#[test]
fn a_missing_file_stops_the_run_before_anything_is_written() {
    let desk = Desk::new();
    desk.write("here.jsonl", r#"{"title":"Here"}"#);
    desk.run(&["index", "here.jsonl", "gone.jsonl"]).fails(1, "gone.jsonl: No such file");
    assert!(!desk.path("index-data").exists());
}

#[test]
fn deleting_names_the_ids_that_were_not_there() {
    let desk = Desk::with(crate::RECORDS);
    desk.run(&["delete", "q01", "nobody"]).fails(3, "no record has the id `nobody`");
    assert_eq!(desk.ids(&["temperature.within:370..400K"]), "q02");
}

#[test]
fn a_killed_writer_leaves_no_lock_and_no_half_of_its_work() {
    let desk = Desk::with(r#"{"id":"a","title":"Kept"}"#);
    let mut writer = desk.command(&["index", "-"]).spawn().unwrap();
    // More than a pipe holds, so the writer has the lock and is reading when this returns.
    let lines: String = (0..20_000).map(|n| format!("{{\"title\":\"Paper {n}\"}}\n")).collect();
    writer.stdin.as_mut().unwrap().write_all(lines.as_bytes()).unwrap();
    let holder = format!("is being written by process {} (adding records)", writer.id());
    desk.run(&["delete", "a", "--wait", "0"]).fails(1, &holder);
    assert_eq!(desk.ids(&["*"]), "a");
    writer.kill().unwrap();
    writer.wait().unwrap();
    desk.pipe(&["index", "-", "--wait", "0"], br#"{"id":"b","title":"Next"}"#).done();
    assert_eq!(desk.ids(&["*"]), "a b");
}

#[test]
fn a_message_names_the_flag_that_would_help() {
    let desk = Desk::new();
    desk.run(&["search", "ice"]).fails(1, "name another with --index");
    desk.pipe(&["index", "-"], b"Nr;Titel\n1;Eins\n").fails(1, "add --map title=COLUMN");
    desk.pipe(&["index", "-"], b"TI  - No type line\n").fails(1, "name it with --from");
    let latin = b"TY  - JOUR\nTI  - M\xfcller\nER  - \n";
    desk.pipe(&["index", "-"], latin).fails(0, "name the code page with --encoding");
    let lock = std::fs::File::open(desk.path("index-data/default/writer.lock")).unwrap();
    lock.lock().unwrap();
    desk.run(&["reindex", "--wait", "0"]).fails(1, "or wait longer with --wait");
}

#[test]
fn what_an_import_leaves_unused_is_reported() {
    let desk = Desk::new();
    let unused = b"Title,Jahr\nOne,2020\nTwo,1999\nTotal,4019\n";
    desk.pipe(&["index", "-"], unused)
        .fails(0, "`Jahr`, head it `Year`, or on the command line add --map year=COLUMN");
    desk.pipe(&["index", "-"], unused).fails(0, "standard input:4: passed over: a row of totals");
    desk.pipe(&["index", "-"], b"Title,Year\nOne,2020\nTw")
        .fails(0, ":3: the last row has only 1 of 2 cells");
    let listing = format!("TY  - JOUR\nTI  - One\nER  - \n{}", "Aoki K. Thin films.\n".repeat(20));
    desk.pipe(&["index", "-"], listing.as_bytes())
        .fails(0, ":4: passed over: the text from here to line 23");
}

#[test]
fn the_members_of_an_archive_are_named_as_files() {
    let desk = Desk::new();
    let mut archive = tar::Builder::new(Vec::new());
    for (name, text) in
        [("README", "Hits."), ("in/hits.bib", "@misc{a,title={A}}\n@misc{x,title {X}}")]
    {
        let mut header = tar::Header::new_ustar();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    std::fs::write(desk.path("all.tar"), archive.into_inner().unwrap()).unwrap();
    desk.run(&["index", "all.tar"]).fails(3, "all.tar/in/hits.bib:2: skipped");
    desk.run(&["index", "all.tar"]).fails(3, "all.tar/README: passed over");
    assert!(!desk.path("in").exists());
    assert_eq!(desk.ids(&["*"]).split(' ').count(), 1);
}
