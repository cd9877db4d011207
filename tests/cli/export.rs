use crate::{Desk, assert_has, json_lines};

const AWKWARD: &str = r#"{"id":"a","title":"=1+1, \"MoS$_2$\"","abstract":"At 77 K.\nER  - \nNext","authors":["Díaz, M.","Wu, L."],"year":2020,"shelf":{"row":3}}"#;

#[test]
fn json_lines_give_back_every_member() {
    let desk = Desk::with(AWKWARD);
    desk.run(&["export", "*", "-o", "all.jsonl"]).done();
    assert_eq!(json_lines(&desk.read("all.jsonl")), json_lines(AWKWARD));
}

#[test]
fn text_stays_text_in_csv_and_ris() {
    let desk = Desk::with(AWKWARD);
    let table = desk.run(&["export", "temperature<100K", "--format", "csv"]).done();
    assert!(table.starts_with("\u{feff}id,title,"));
    let row = csv::Reader::from_reader(table.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!(&row[1], "'=1+1, \"MoS$_2$\"");
    assert_eq!(&row[6], "At 77 K.\nER  - \nNext");
    assert!(row.iter().any(|cell| cell == "temperature 7.7E+01 K (77 K)"));

    let ris = desk.run(&["export", "*", "--format", "ris"]).done();
    assert_has(&ris, "TI  - =1+1, \"MoS₂\"\r\nAU  - Díaz, M.\r\nAU  - Wu, L.\r\n");
    assert_eq!(ris.lines().filter(|line| line.starts_with("ER")).count(), 1);
}

#[test]
fn every_hit_is_written_and_a_closed_pipe_is_quiet() {
    let lines: String = (0..12_000).map(|n| format!("{{\"title\":\"Paper {n}\"}}\n")).collect();
    let desk = Desk::with(&lines);
    assert_eq!(desk.run(&["export", "paper"]).done().lines().count(), 12_000);
    for args in [&["export", "paper"][..], &["search", "paper", "--limit", "9000"]] {
        let mut child = desk.command(args).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn a_failed_export_leaves_the_old_file() {
    let desk = Desk::with(AWKWARD);
    desk.write("out/hits.csv", "old");
    desk.run(&["export", "(", "-o", "out/hits.csv"]).fails(2, "`(`");
    desk.run(&["export", "*", "-o", "out/hits.doc"]).fails(2, "shows no format");
    assert_eq!(desk.read("out/hits.csv"), "old");
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
}
