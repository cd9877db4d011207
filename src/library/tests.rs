//! What happens between the catalogue and the index when writers die, overlap or fall behind.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tempfile::TempDir;

use super::lock::WriteLock;
use super::*;
use crate::record::Record;

fn record(id: &str, title: &str) -> Record {
    Record { id: Some(id.into()), title: Some(title.into()), ..Record::default() }
}

fn library() -> (TempDir, Library) {
    let folder = tempfile::tempdir().unwrap();
    let library = Library::open_or_create(&folder).unwrap().waiting(Duration::ZERO);
    library.add([record("a", "Ice at 250 K"), record("b", "Steam at 400 K")]).unwrap();
    (folder, library)
}

fn ids(library: &Library, query: &str) -> String {
    let hits = library.search(&Search::new(query).limit(100)).unwrap().hits;
    let mut ids: Vec<_> = hits.iter().map(|hit| hit.record.id()).collect();
    ids.sort_unstable();
    ids.join(" ")
}

/// Leaves things as a writer would that died between its two commits.
fn write_catalogue_only(folder: &Path) {
    let catalogue = Catalogue::open(folder).unwrap();
    let last = catalogue.begin_writing().unwrap().last_change;
    let row = |id, json| catalogue::Row {
        id,
        json,
        file: "",
        arrival: Default::default(),
        is_arrival: true,
    };
    catalogue.store(&row("a", r#"{"id":"a","title":"Water at 300 K"}"#), last + 1).unwrap();
    catalogue.delete("b", last + 2).unwrap();
    catalogue.store(&row("c", r#"{"id":"c","title":"Lava at 1400 K"}"#), last + 3).unwrap();
    catalogue.set_last_change(last + 3).unwrap();
    catalogue.commit().unwrap();
}

#[test]
fn a_search_catches_up_an_index_that_a_crash_left_behind() {
    let (folder, library) = library();
    write_catalogue_only(folder.path());
    assert_eq!(ids(&library, "temperature>=300K"), "a c");
    assert_eq!(ids(&library, "ice OR steam"), "");
}

#[test]
fn the_files_of_a_commit_that_was_cut_short_do_not_block_the_next() {
    let folder = tempfile::tempdir().unwrap();
    let library = Library::open_or_create(&folder).unwrap();
    library.add((0..100).map(|id| record(&id.to_string(), "Ice"))).unwrap();
    let (catalogue, meta) =
        (Catalogue::open(folder.path()).unwrap(), library.index_folder(1).join("meta.json"));
    let (state, earlier) = (catalogue.state().unwrap(), fs::read(&meta).unwrap());
    let mut writer = library.open_index(&catalogue, &state).unwrap().unwrap().writer().unwrap();
    writer.remove(catalogue.delete("7", 101).unwrap().unwrap());
    writer.commit(101, || catalogue.set_last_change(101)).unwrap();
    writer.finish().unwrap();
    fs::write(&meta, earlier).unwrap();
    let results = library.search(&Search::new("ice")).unwrap();
    assert_eq!((results.total, results.notes), (99, Vec::new()));
}

#[test]
fn while_a_writer_is_at_work_a_search_sees_the_last_commit_and_says_so() {
    let (folder, library) = library();
    let _lock = WriteLock::try_take(folder.path(), "testing").unwrap().unwrap();
    write_catalogue_only(folder.path());
    let results = library.search(&Search::new("steam")).unwrap();
    assert_eq!(results.hits[0].record.title.as_deref(), Some("Steam at 400 K"));
    assert!(results.notes[0].contains("a writer is at work"));
}

#[test]
fn a_second_writer_is_told_who_holds_the_index() {
    let (folder, library) = library();
    let lock = WriteLock::try_take(folder.path(), "testing").unwrap().unwrap();
    let message = library.delete(["a"]).unwrap_err().to_string();
    assert!(message.contains(&format!("process {} (testing)", std::process::id())), "{message}");
    let patient = library.waiting(Duration::from_secs(600));
    std::thread::scope(|scope| {
        scope.spawn(|| patient.delete(["a"]).unwrap());
        drop(lock);
    });
    assert_eq!(ids(&patient, "*"), "b");
}

#[test]
fn an_index_that_is_missing_or_of_another_format_is_rebuilt() {
    let (folder, library) = library();
    let meta = library.index_folder(1).join("meta.json");
    let stamp = fs::read_to_string(&meta).unwrap();
    fs::write(&meta, stamp.replace(r#"\"format\":"#, r#"\"format\":9"#)).unwrap();
    assert_eq!(ids(&Library::open(&folder).unwrap(), "temperature<300K"), "a");
    fs::remove_dir_all(library.index_folder(2)).unwrap();
    assert_eq!(ids(&Library::open(&folder).unwrap(), "temperature>300K"), "b");
}

#[test]
fn searches_work_during_a_reindex_and_an_interrupted_one_changes_nothing() {
    let (folder, library) = library();
    let mut during = String::new();
    let interrupted = catch_unwind(AssertUnwindSafe(|| {
        library.reindex_with(ThesaurusChoice::Usual, &mut |_, _| {
            during = ids(&Library::open(&folder).unwrap(), "has:temperature");
            std::panic::resume_unwind(Box::new("interrupted"));
        })
    }));
    assert!(interrupted.is_err() && library.index_folder(2).exists());
    assert_eq!(during, "a b");
    assert_eq!(ids(&Library::open(&folder).unwrap(), "has:temperature"), "a b");

    assert_eq!(library.reindex(None).unwrap(), 2);
    assert!(!library.index_folder(1).exists());
    assert_eq!(ids(&library, "has:temperature"), "a b");
}

#[test]
fn every_search_sees_a_whole_commit_while_records_are_replaced_and_reindexed() {
    let (folder, library) = library();
    let library = library.waiting(Duration::from_secs(600));
    let searcher = Library::open(&folder).unwrap().waiting(Duration::from_secs(600));
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for round in 0..6 {
                let title = format!("Round {round} at 300 K");
                library.add([record("a", &title), record("b", &title)]).unwrap();
                library.reindex(None).unwrap();
            }
        });
        while !writer.is_finished() {
            let hits = searcher.search(&Search::new("has:temperature")).unwrap().hits;
            let titles: Vec<_> = hits.iter().flat_map(|hit| &hit.record.title).collect();
            assert!(matches!(titles[..], [a, b] if a == b || !format!("{a}{b}").contains("Round")));
        }
    });
    assert_eq!(ids(&searcher, "\"round 5\""), "a b");
}

#[test]
fn a_hit_shows_only_the_terms_that_made_it_one() {
    let (_folder, library) = library();
    library.add([record("c", "Cycled at 4 K and 900 K under 5 V")]).unwrap();
    assert_eq!(ids(&library, "temperature:290..310K"), "");
    let search = Search::new("temperature>800K OR (voltage:5V ice)");
    let matched = &library.search(&search).unwrap().hits[0].matched;
    assert_eq!(matched.iter().map(|term| &term.text).collect::<Vec<_>>(), ["900 K"]);
}

#[test]
fn a_panic_in_a_search_is_called_damage_only_if_a_file_is_damaged() {
    let (_folder, library) = library();
    let message = || {
        crate::index::probe::PANIC_IN_NEXT_SEARCH.set(true);
        library.search(&Search::new("ice")).unwrap_err().to_string()
    };
    let whole = message();
    assert!(
        whole.contains("a bug in numdex (a test asked for") && !whole.contains("reindex"),
        "{whole}"
    );
    crate::index::probe::PANIC_IN_NEXT_SEARCH.set(true);
    assert!(library.verify().unwrap_err().to_string().contains("a bug in numdex"));

    let files = fs::read_dir(library.index_folder(1)).unwrap().map(|file| file.unwrap().path());
    let stems = files.filter(|file| file.extension().is_some_and(|ending| ending == "stems"));
    stems.for_each(|file| fs::remove_file(file).unwrap());
    let damaged = message();
    assert!(
        damaged.contains("`numdex reindex` rebuilds it") && !damaged.contains("bug"),
        "{damaged}"
    );
}
