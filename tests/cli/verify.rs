//! Damage is found and mended.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Desk, RECORDS, assert_has, json_lines};

const CATALOGUE: &str = "index-data/default/catalogue.sqlite";

fn files(folder: &Path) -> Vec<PathBuf> {
    let all = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    all.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

pub(crate) fn copy(from: &Path, to: &Path) {
    for file in files(from) {
        let target = to.join(file.strip_prefix(from).unwrap());
        fs::create_dir_all(target.parent().unwrap()).unwrap();
        fs::copy(file, target).unwrap();
    }
}

pub(crate) fn sql(desk: &Desk, statement: &str) {
    rusqlite::Connection::open(desk.path(CATALOGUE)).unwrap().execute_batch(statement).unwrap();
}

#[track_caller]
fn assert_fault(desk: &Desk, problem: &str, mend: &str) {
    let run = desk.run(&["verify"]);
    assert!(run.status == 1 && run.out.contains(problem) && run.out.contains(mend), "{run:?}");
}

#[test]
fn any_damage_to_the_search_index_is_found_and_mended() {
    let desk = Desk::with(RECORDS);
    assert_has(&desk.run(&["verify"]).done(), "37 records");
    let endings = ["idx", "pos", "term", "fast", "fieldnorm", "stems", "values", "del"];
    for (round, ending) in endings.into_iter().enumerate() {
        desk.run(&["delete", &format!("m0{}", round + 1)]).done();
        let all = files(&desk.path("index-data/default"));
        let file = all
            .iter()
            .find(|file| file.extension().is_some_and(|extension| extension == ending))
            .unwrap();
        let mut bytes = fs::read(file).unwrap();
        bytes[0] ^= 1;
        for length in [bytes.len(), bytes.len() / 2, 5] {
            fs::write(file, &bytes[..length]).unwrap();
            assert_fault(&desk, &format!(".{ending}"), "numdex reindex");
            assert!(!desk.run(&["search", "laser"]).err.contains("panicked"));
        }
        desk.run(&["search", "\"fibre laser\""]).fails(1, "`numdex reindex` rebuilds it");
        fs::remove_file(file).unwrap();
        assert_fault(&desk, "the search index", "numdex reindex");
        desk.run(&["search", "\"fibre laser\""]).fails(1, "`numdex reindex` rebuilds it");
        desk.run(&["reindex"]).done();
        assert_eq!(desk.ids(&["\"fibre laser\" 1550 nm"]), "q07");
    }
    desk.write("index-data/default/tantivy-9/meta.json", "{");
    assert_fault(&desk, "is missing, or", "numdex reindex");
    fs::remove_dir_all(desk.path("index-data/default/tantivy-9")).unwrap();
    desk.run(&["reindex"]).done();
    assert_eq!(json_lines(&desk.run(&["verify", "--format", "json"]).done())[0]["records"], 29);
}

#[test]
fn a_stale_index_is_found() {
    let desk = Desk::with(RECORDS);
    let index = desk.path("index-data/default/tantivy-1");
    copy(&index, &desk.path("earlier"));
    desk.run(&["delete", "q07"]).done();
    copy(&desk.path("earlier"), &index);
    assert_fault(&desk, "is stale", "numdex reindex");
    assert_eq!(desk.ids(&["erbium"]), "");
    sql(&desk, "DELETE FROM versions WHERE id = 'q01'");
    assert_fault(&desk, "has records that the catalogue lacks (1)", "numdex backup");
}

#[test]
fn a_damaged_catalogue_is_never_taken_for_an_empty_one() {
    let desk = Desk::with(RECORDS);
    sql(&desk, "UPDATE versions SET record = replace(record, '273', '773') WHERE id = 'q05'");
    assert_fault(&desk, "the record q05 is not as it was stored", "numdex backup");
    let bytes = fs::read(desk.path(CATALOGUE)).unwrap();
    for length in [bytes.len() / 2, 10, 0] {
        desk.write(CATALOGUE, &bytes[..length]);
        assert_fault(&desk, "the catalogue is damaged", "numdex backup");
        desk.run(&["search", "ice"]).fails(1, "catalogue.sqlite");
    }
    fs::remove_file(desk.path(CATALOGUE)).unwrap();
    assert_fault(&desk, "the file is missing", "numdex backup");
}

#[test]
fn a_library_of_a_newer_format_is_refused_untouched() {
    let desk = Desk::with(RECORDS);
    sql(&desk, "PRAGMA user_version = 999");
    let contents =
        || files(&desk.path("index-data")).into_iter().map(|file| (fs::read(&file).unwrap(), file));
    let before: Vec<_> = contents().collect();
    for args in [
        &["search", "ice"][..],
        &["index", "-"],
        &["reindex"],
        &["verify"],
        &["serve", "--listen", "0"],
    ] {
        desk.run(args).fails(1, "format 999, which needs a newer numdex");
    }
    assert!(contents().eq(before));
}
