use crate::{Desk, RECORDS, assert_has, json_lines};

/// Which elements there will be: all but CODEN and materials, and one of our own.
const FORMAT: &str = "1\nyes\n0\n1\nmaybe\n0\n1\n1\n1\n1\n0\n1\nShelf\n0\n";
/// An invented record. The first year is wrong.
const ANSWERS: &str = "AOKI K\nDíaz,  María\n\n  Drift of a  Nd:YAG laser\nInvented Letters\n43\npp. 561 – 565\n70\n１９７０\n\
                       It drifts by 2 MHz\nat 77 K.\n\nB-12\n";

fn desk_with_own_record() -> Desk {
    let desk = Desk::with(RECORDS);
    desk.pipe(&["record", "add"], format!("{FORMAT}{ANSWERS}0\n").as_bytes()).done();
    desk
}

#[test]
fn a_record_is_entered_listed_replaced_and_listed_again() {
    let desk = Desk::with(RECORDS);
    let entered = desk.pipe(&["record", "add"], format!("{FORMAT}{ANSWERS}0\n").as_bytes());
    for said in [
        "Answer 1 or yes",
        "`70` is not a year",
        "77 K → temperature 7.7E+01 K",
        "material: [YAG:Nd] †",
    ] {
        assert_has(&entered.err, said);
    }
    assert_eq!(entered.done(), "local:0001\n");
    let tags = |more: &[&str]| {
        desk.run(&[&["record", "show", "local:0001", "--tags"], more].concat()).done()
    };
    let before = "\
id             01 00010 local:0001
origin         01 00005 local
authors        01 00007 AOKI, K
authors        02 00011 Díaz, María
title          01 00023 Drift of a Nd:YAG laser
journal        01 00016 Invented Letters
volume         01 00002 43
pages          01 00007 561-565
year           01 00004 1970
abstract       01 00027 It drifts by 2 MHz at 77 K.
shelf          01 00004 B-12
";
    assert_eq!(tags(&[]), before);

    desk.pipe(&["record", "edit", "1"], b"\n\ndrift, cryogenics\n-\ninvlt\n\n\n\n-\n\n\n0\n")
        .done();
    let after = before
        .replace("journal        01 00016 Invented Letters", "keywords       01 00005 drift\nkeywords       02 00010 cryogenics\nCODEN          01 00006 INVLTW")
        .replace("abstract       01 00027 It drifts by 2 MHz at 77 K.\n", "");
    assert_eq!(tags(&[]), after);
    assert_eq!(tags(&["--version", "1"]), before);
    assert_has(
        &desk.run(&["record", "history", "1"]).done(),
        "edited: keywords, journal, CODEN, abstract",
    );
    assert_eq!(
        [
            desk.ids(&["laser origin:local"]),
            desk.ids(&["77K"]),
            desk.ids(&["drift origin:imported"])
        ],
        ["local:0001", "", ""]
    );
    desk.run(&["record", "restore", "1"]).done();
    assert_eq!([tags(&[]), desk.ids(&["77K"])], [before, "local:0001"]);
}

#[test]
fn the_end_of_the_input_saves_what_is_finished_and_nothing_more() {
    let desk = Desk::new();
    let run = desk.pipe(
        &["record", "add"],
        format!("{FORMAT}{ANSWERS}1\nWu L\n\nHalf a record\n").as_bytes(),
    );
    assert_eq!(run.err.matches("one a line").count(), 1);
    run.fails(1, "that record was not saved");
    assert_eq!(desk.ids(&["*"]), "local:0001");
}

#[test]
fn an_id_is_never_reused_and_no_import_takes_one() {
    let desk = desk_with_own_record();
    desk.run(&["delete", "local:0001"]).done();
    assert_eq!(
        desk.run(&["record", "add", "--title", "Second", "--author", "Wu, L."]).done(),
        "local:0002\n"
    );
    let foreign = br#"{"id":"local:0002","title":"Theirs","origin":["local"]}"#;
    desk.pipe(&["index", "-"], foreign)
        .fails(0, "local:0002 is kept for this library's own records");
    desk.run(&["record", "restore", "local:0001"]).done();
    assert_eq!(desk.ids(&["origin:local"]), "local:0002 local:0001");
    assert_has(&desk.ids(&["theirs"]), "nx:");
    desk.run(&["record", "add", "--year", "2020"]).fails(2, "neither a title nor an abstract");
}

#[test]
fn an_imported_record_is_kept_from_harm_and_an_edit_from_another() {
    let desk = desk_with_own_record();
    desk.run(&["record", "edit", "q01", "--title", "Mine"]).fails(1, "`numdex record correct`");
    desk.run(&["record", "delete", "q01"]).fails(1, "`numdex record correct`");

    // While the editor is open, someone else saves a change.
    desk.write(
        "editor",
        format!(
            "sed -i s/Drift/Noise/ \"$1\"; [ -z \"$OTHER\" ] || {} record edit 1 --volume 44",
            env!("CARGO_BIN_EXE_numdex")
        ),
    );
    let edit = |other| {
        desk.command(&["record", "edit", "1", "--editor"])
            .env("VISUAL", "sh editor")
            .env("TMPDIR", desk.path(""))
            .env("OTHER", other)
            .output()
            .unwrap()
    };
    let refused = String::from_utf8(edit("yes").stderr).unwrap();
    assert_has(&refused, "was edited by someone else");
    assert_has(
        &std::fs::read_to_string(refused.lines().next().unwrap().split_once("kept in ").unwrap().1)
            .unwrap(),
        "title: Noise",
    );
    assert!(edit("").status.success());
    let shown =
        json_lines(&desk.run(&["record", "show", "1", "--format", "json"]).done()).remove(0);
    assert_eq!(
        [&shown["record"]["title"], &shown["record"]["volume"], &shown["record"]["shelf"]],
        ["Noise of a Nd:YAG laser", "44", "B-12"]
    );
}

#[test]
fn corrections_survive_reindexing_and_importing_again() {
    let desk = Desk::with(RECORDS);
    let correct = |flags: &[&str]| desk.run(&[&["record", "correct", "q08"], flags].concat());
    assert_has(
        &correct(&["--rename", "1550 nm", "wavelength", "--add", "power 3 mW"]).done(),
        "1550 nm → wavelength 1.55E-06 m (corrected)",
    );
    correct(&["--rename-material", "silicon", "Si:P"]).done();
    correct(&["--remove", "size 1550 nm"]).fails(2, "the record has no term");
    correct(&["--rename", "1", "temperature"]).fails(2, "does not fit");
    let query = ["wavelength:1550nm power:3mW material:Si:P NOT has:size"];
    desk.run(&["reindex"]).done();
    assert_eq!(desk.ids(&query), "q08");
    desk.pipe(
        &["index", "-"],
        RECORDS.replace("A silicon waveguide", "A new silicon waveguide").as_bytes(),
    )
    .done();
    assert_eq!([desk.ids(&query), desk.ids(&["new waveguide"])], ["q08", "q08"]);
    assert_has(&desk.run(&["search", query[0]]).done(), "q08 · corrected");
    correct(&["--undo", "1", "--remove", "power 0.003 W"]).done();
    assert_eq!(desk.ids(&["id:q08 size:1550nm NOT has:power"]), "q08");
}

#[test]
fn japanese_is_entered_found_and_aligned() {
    let desk = Desk::new();
    for title in [
        "イオンサイクロトロン共鳴による質量の測定",
        "Tōkyō ni okeru shitsuryō no sokutei",
        "Mass of the <ion>",
    ] {
        desk.run(&["record", "add", "--title", title]).done();
    }
    assert_eq!(
        [desk.ids(&["質量"]), desk.ids(&["shitsuryo"]), desk.ids(&["量測"])],
        ["local:0001", "local:0002", ""]
    );
    let index = desk.run(&["kwic"]).done();
    let keyword = |line: &str| {
        let start = line
            .char_indices()
            .find(|&(at, _)| unicode_width::UnicodeWidthStr::width(&line[..at]) == 35)
            .unwrap()
            .0;
        assert_eq!(unicode_width::UnicodeWidthStr::width(line), 93, "{line}");
        line[start..].chars().take(2).collect::<String>()
    };
    assert_eq!(
        index.lines().map(keyword).collect::<Vec<_>>(),
        ["io", "Ma", "sh", "so", "Tō", "イオ", "共鳴", "測定", "質量"]
    );
    assert_has(
        &desk.run(&["kwic", "mass", "--format", "html"]).done(),
        "<td>Mass of the &lt;</td><td><b>ion</b>&gt;</td>",
    );
}

#[test]
fn a_backup_is_a_whole_library() {
    let desk = desk_with_own_record();
    desk.run(&["record", "edit", "1", "--volume", "44"]).done();
    assert_has(&desk.run(&["backup", "copy"]).done(), "Copied 38 records");
    desk.run(&["backup", "copy"]).fails(1, "holds a library already");
    assert_eq!(desk.ids(&["77K", "--index", "copy"]), "local:0001");
    assert_has(&desk.run(&["record", "history", "1", "--index", "copy"]).done(), "edited: volume");
}

#[test]
fn a_renamed_value_goes_and_comes_with_its_text() {
    let desk = Desk::new();
    desk.run(&["record", "add", "--title", "A laser at 1064 nm"]).done();
    desk.run(&["record", "correct", "1", "--rename", "1064 nm", "size"]).done();
    desk.run(&["record", "edit", "1", "--title", "A laser at 532 nm"]).done();
    assert_eq!(desk.ids(&["has:size"]), "");
    desk.run(&["record", "restore", "1"]).done();
    assert_eq!(desk.ids(&["size:1064nm"]), "local:0001");
    desk.run(&["record", "edit", "1", "--author", "Aoki K, Berg L"]).fails(2, "several names");
}
