//! Restoring a backup, and replacing the folder of a running server.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::operators::{hidden_files, wait_until};
use crate::server::Server;
use crate::verify::{copy, sql};
use crate::{Desk, RECORDS, assert_has, json_lines};

const LIBRARY: &str = "index-data/default";
const CATALOGUE: &str = "index-data/default/catalogue.sqlite";

// Libraries of these have the same change numbers, for other records.
const ICE: &str = r#"{"id":"old","title":"Ice at 250 K"}
{"id":"steam","title":"Steam at 400 K"}"#;
const LAVA: &str = r#"{"id":"lava","title":"Lava at 1400 K"}
{"id":"new","title":"Ice at 260 K"}"#;

fn make_library(desk: &Desk, folder: &str, records: &str) {
    desk.pipe(&["index", "--index", folder, "-"], records.as_bytes()).done();
}

fn add_local(desk: &Desk) -> String {
    desk.run(&["record", "add", "--title", "Invented, at 5 K"]).done().trim().to_owned()
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let all = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    all.filter(|path| path.is_file()).map(|file| (file.clone(), fs::read(file).unwrap())).collect()
}

/// The one hit for "ice", or `None` while the server says that it has no library.
fn ice(server: &Server) -> Option<String> {
    let reply = server.ask("/api/search", &[("q", "ice")]);
    if reply.status == 503 {
        return None;
    }
    let answer = reply.json(200);
    assert_eq!(answer["total"], 1, "{answer}");
    Some(answer["hits"][0]["id"].as_str().unwrap().to_owned())
}

/// Sends at least 300 searches from four threads, before, during and after `change`. The hit must
/// be "old" at first and "new" at the end. Returns how many were told to try again.
fn search_during(server: &Server, change: impl FnOnce() + Send) -> usize {
    let (sent, refused, is_done) =
        (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
    let search = || {
        let mut afterwards = 0;
        while afterwards < 70 {
            let was_done = is_done.load(Ordering::SeqCst);
            sent.fetch_add(1, Ordering::SeqCst);
            match ice(server).as_deref() {
                Some("new") => afterwards += usize::from(was_done),
                Some("old") if !was_done => {}
                None if !was_done => drop(refused.fetch_add(1, Ordering::SeqCst)),
                other => panic!("{other:?}"),
            }
        }
    };
    assert_eq!(ice(server).unwrap(), "old");
    std::thread::scope(|scope| {
        (0..4).for_each(|_| drop(scope.spawn(search)));
        let changed = scope.spawn(|| {
            wait_until(|| sent.load(Ordering::SeqCst) >= 20);
            change();
        });
        let changed = changed.join();
        is_done.store(true, Ordering::SeqCst);
        changed.unwrap();
    });
    refused.into_inner()
}

#[test]
fn a_server_follows_its_folder_when_that_is_replaced() {
    for (source, reindexes) in [("other", false), ("backup", false), ("backup", true)] {
        let desk = Desk::with(ICE);
        make_library(&desk, "other", LAVA);
        desk.run(&["backup", "--index", "other", "backup"]).done();
        let server = Server::start(&desk, &[]);
        search_during(&server, || {
            fs::rename(desk.path(LIBRARY), desk.path("moved")).unwrap();
            copy(&desk.path(source), &desk.path(LIBRARY));
            if reindexes {
                desk.run(&["reindex", "--wait", "600"]).done();
            }
        });
        desk.run(&["verify"]).done();
        desk.run(&["verify", "--index", "moved"]).done();
    }
}

#[test]
fn a_server_tells_its_library_from_a_copy_that_has_gone_its_own_way() {
    let desk = Desk::with(r#"{"id":"first","title":"Fog"}"#);
    copy(&desk.path(LIBRARY), &desk.path("twin"));
    make_library(&desk, LIBRARY, ICE);
    make_library(&desk, "twin", LAVA);
    let server = Server::start(&desk, &[]);
    search_during(&server, || {
        fs::rename(desk.path(LIBRARY), desk.path("moved")).unwrap();
        fs::rename(desk.path("twin"), desk.path(LIBRARY)).unwrap();
    });
}

#[test]
fn a_server_creates_nothing_while_its_folder_is_missing_or_half_copied() {
    let desk = Desk::with(ICE);
    let server = Server::start(&desk, &[]);
    let catalogue = fs::read(desk.path(CATALOGUE)).unwrap();
    fs::rename(desk.path(LIBRARY), desk.path("moved")).unwrap();
    let assert_refused = || {
        server.ask("/api/search", &[("q", "ice")]).refuses(503, "being replaced");
        server.send("DELETE", "/api/profiles?name=x", &[], "").refuses(503, "being replaced");
        server.send("DELETE", "/api/record?id=old", &[], "").refuses(503, "being replaced");
    };
    assert_refused();
    assert!(!desk.path(LIBRARY).exists());
    fs::create_dir(desk.path(LIBRARY)).unwrap();
    assert_refused();
    assert!(contents(&desk.path(LIBRARY)).is_empty());
    for length in [0, catalogue.len() / 2] {
        desk.write(CATALOGUE, &catalogue[..length]);
        assert_eq!(ice(&server), None);
        let only_the_copy = [(desk.path(CATALOGUE), catalogue[..length].to_vec())];
        assert!(contents(&desk.path(LIBRARY)).into_iter().eq(only_the_copy));
    }
    desk.write(CATALOGUE, catalogue);
    assert_eq!(ice(&server).unwrap(), "old");
}

#[test]
fn a_writer_whose_folder_is_replaced_changes_neither_library() {
    let desk = Desk::with(ICE);
    make_library(&desk, "other", LAVA);
    let mut writer = desk.command(&["index", "-"]).spawn().unwrap();
    wait_until(|| desk.read("index-data/default/writer.lock").contains("process"));
    fs::rename(desk.path(LIBRARY), desk.path("moved")).unwrap();
    fs::rename(desk.path("other"), desk.path(LIBRARY)).unwrap();
    // The writer may have failed already.
    let _ = writer.stdin.take().unwrap().write_all(RECORDS.as_bytes());
    let output = writer.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_has(&String::from_utf8_lossy(&output.stderr), "moved or replaced");
    for folder in [LIBRARY, "moved"] {
        assert_has(&desk.run(&["verify", "--index", folder]).done(), " 2 records");
    }
}

#[test]
fn a_restore_beside_a_server_fails_no_search() {
    let desk = Desk::with(LAVA);
    desk.run(&["backup", "backup"]).done();
    desk.run(&["delete", "lava", "new"]).done();
    make_library(&desk, LIBRARY, ICE);
    let server = Server::start(&desk, &[]);
    assert_eq!(search_during(&server, || drop(desk.run(&["restore", "backup"]).done())), 0);
    desk.run(&["verify"]).done();
}

#[test]
fn a_restore_issues_no_number_twice_and_can_be_undone() {
    let desk = Desk::with(ICE);
    assert_eq!(add_local(&desk), "local:0001");
    desk.run(&["profile", "add", "cold", "ice"]).done();
    desk.run(&["profile", "run", "cold"]).done();
    desk.run(&["backup", "backup"]).done();
    let backup = contents(&desk.path("backup"));
    assert_eq!(add_local(&desk), "local:0002");
    make_library(&desk, LIBRARY, LAVA);

    let restored = desk.run(&["restore", "backup"]);
    assert!(!restored.err.contains("note"), "{restored:?}");
    assert_has(&restored.out, "Restored 3 records");
    assert_has(&restored.done(), "kept in index-data/default/replaced-1");
    assert_eq!(contents(&desk.path("backup")), backup);
    assert_eq!(hidden_files(&desk), [""; 0]);
    assert_eq!(desk.ids(&["ice OR lava"]), "old");
    assert_eq!(add_local(&desk), "local:0003");
    make_library(&desk, LIBRARY, r#"{"id":"later","title":"Ice again"}"#);
    let catalogue = rusqlite::Connection::open(desk.path(CATALOGUE)).unwrap();
    let last = catalogue.query_row("SELECT max(number) FROM imports", [], |row| row.get(0));
    assert_eq!(last, Ok(3));
    let new = json_lines(&desk.run(&["profile", "run", "cold", "--format", "jsonl"]).done());
    assert_eq!(new.iter().map(|record| &record["id"]).collect::<Vec<_>>(), ["later"]);

    assert_has(&desk.run(&["restore", "index-data/default/replaced-1"]).done(), "replaced-2");
    assert_eq!(desk.ids(&["lava"]), "lava");
    assert_eq!(add_local(&desk), "local:0004");
    desk.run(&["verify"]).done();
}

#[test]
fn a_lost_or_damaged_catalogue_is_restored_beside_a_server() {
    let desk = Desk::with(ICE);
    desk.run(&["backup", "backup"]).done();
    let whole = fs::read(desk.path(CATALOGUE)).unwrap();
    let server = Server::start(&desk, &[]);
    for (round, length) in (1..).zip([Some(whole.len() / 2), Some(10), Some(0), None]) {
        match length {
            Some(length) => desk.write(CATALOGUE, &whole[..length]),
            None => fs::remove_file(desk.path(CATALOGUE)).unwrap(),
        }
        assert_eq!(ice(&server), None);
        assert_has(&desk.run(&["verify"]).out, "numdex restore DIR");
        desk.run(&["search", "ice"]).fails(1, "numdex restore DIR");
        desk.run(&["restore", "backup"]).fails(0, "10000 local numbers are skipped");
        let kept = fs::read(desk.path(&format!("{LIBRARY}/replaced-{round}/catalogue.sqlite")));
        assert_eq!(kept.ok().map(|kept| kept.len()), length);
        assert_eq!(ice(&server).unwrap(), "old");
        assert_eq!(add_local(&desk), "local:10001");
        desk.run(&["verify"]).done();
    }
}

#[test]
fn a_catalogue_with_a_damaged_record_still_says_how_far_it_counted() {
    let desk = Desk::with(ICE);
    desk.run(&["backup", "backup"]).done();
    add_local(&desk);
    sql(&desk, "UPDATE versions SET record = '{'");
    desk.run(&["restore", "backup"]).done();
    assert_eq!(add_local(&desk), "local:0002");
    desk.run(&["verify"]).done();
}

#[test]
fn a_backup_of_format_1_is_restored_into_a_new_folder_or_over_another_library() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libraries/format-1");
    for (desk, note) in [(Desk::new(), "no catalogue"), (Desk::with(ICE), "of another library")] {
        copy(&fixture, &desk.path("a 100%? backup"));
        let backup = contents(&desk.path("a 100%? backup"));
        desk.run(&["restore", "a 100%? backup"]).fails(0, note);
        assert_eq!(contents(&desk.path("a 100%? backup")), backup);
        assert_eq!(desk.ids(&["luminous_flux>1klm"]), "local:0001");
        assert_has(&desk.run(&["verify"]).done(), "3 records");
        assert_eq!(add_local(&desk), "local:10003");
    }
}

#[test]
fn what_is_no_sound_backup_is_refused() {
    let desk = Desk::with(ICE);
    let spoil = |name: &str, statement: &str| {
        desk.run(&["backup", name]).done();
        let file = desk.path(name).join("catalogue.sqlite");
        rusqlite::Connection::open(file).unwrap().execute_batch(statement).unwrap();
    };
    spoil("edited", "UPDATE versions SET record = replace(record, '250', '750')");
    spoil("gutted", "DROP TABLE history");
    spoil("newer", "PRAGMA user_version = 999");
    spoil("foreign", "PRAGMA user_version = 0");
    let whole = fs::read(desk.path(CATALOGUE)).unwrap();
    desk.write("short/catalogue.sqlite", &whole[..whole.len() / 2]);
    desk.write("text/catalogue.sqlite", RECORDS);
    for (backup, message) in [
        ("nowhere", "is not a backup"),
        ("foreign", "is not a backup"),
        ("short/catalogue.sqlite", "name the folder"),
        ("short", "short is damaged"),
        ("text", "text is damaged"),
        ("edited", "the record old is not as it was stored"),
        ("gutted", "gutted is damaged"),
        ("newer", "needs a newer numdex"),
        ("./index-data/default/", "is the library itself"),
    ] {
        desk.run(&["restore", backup]).fails(1, message);
    }
    assert!(fs::read(desk.path(CATALOGUE)).unwrap() == whole);
    assert!(!desk.path(LIBRARY).join("replaced-1").exists());
    assert_eq!(hidden_files(&desk), [""; 0]);

    desk.run(&["backup", "sound"]).done();
    sql(&desk, "PRAGMA user_version = 999");
    desk.run(&["restore", "sound"]).fails(1, "needs a newer numdex");
}
