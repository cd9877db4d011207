use crate::{Desk, assert_has, study};

fn library() -> Desk {
    let records = [
        study("a:1", "foams", "Old."),
        study("b:1", "foams", "At 4 K."),
        study("b:2", "clocks", "At 5 K."),
    ];
    Desk::with(&(records.concat() + &study("a:3", "boats", "")))
}

#[test]
fn a_deletion_by_query_or_from_a_pipe_needs_its_count() {
    let desk = library();
    let by_query = ["delete", "--query", "has:temperature"];
    let asked = desk.run(&by_query);
    assert_has(&asked.err, "1 was merged from several records, and would go whole");
    asked.fails(2, "add --confirm 2");
    desk.run(&[&by_query[..], &["--confirm", "3"]].concat()).fails(1, "is 2, and not 3");
    desk.pipe(&["delete", "-"], b"a:1\nb:1\n").fails(2, "add --confirm 1");
    desk.run(&["delete", "--query", "temprature:4K", "--confirm", "1"]).fails(2, "temperature");
    assert_eq!(desk.papers(), "a:1+b:1 a:3 b:2");

    assert_has(
        &desk.run(&[&by_query[..], &["--confirm", "2"]].concat()).done(),
        "Deleted 2 records",
    );
    assert_has(&desk.run(&by_query).done(), "Deleted 0 records");
    desk.pipe(&["delete", "-", "--confirm", "1"], b"\xef\xbb\xbfa:3\r\n\r\nc:9\r\n")
        .fails(3, "no record has the id `c:9`");
    assert_eq!(desk.papers(), "");
}

#[test]
fn one_database_s_part_can_be_deleted_alone() {
    let desk = library();
    let deleted = desk.run(&["delete", "--query", "*", "--origin", "b", "--confirm", "2"]).done();
    assert_has(&deleted, "Deleted 2 records; of these, 1 was merged");
    assert_eq!((desk.papers().as_str(), desk.ids(&["old"]).as_str()), ("a:1 a:3", "a:1"));

    let desk = library();
    desk.run(&["delete", "--part", "a:1"]).done();
    assert_eq!((desk.papers().as_str(), desk.ids(&["origin:a"]).as_str()), ("a:3 b:1 b:2", "a:3"));
}

#[test]
fn a_record_that_came_merged_is_not_deleted_for_one_of_its_origins() {
    let desk = Desk::with(&library().run(&["export", "id:a:1"]).done());
    desk.run(&["delete", "a:1", "--origin", "b"]).fails(3, "kept 1 record with several origins");
    assert_eq!(desk.papers(), "a:1+b:1");
}
