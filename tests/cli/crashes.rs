//! Writers that are killed, or run out of disk, at seeded moments.
//!
//! `NUMDEX_CRASH_ROUNDS=100 scripts/test crashes` runs more rounds.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::process::Command;
use std::time::{Duration, Instant};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;

use crate::upgrade::format_1;
use crate::{Desk, assert_has, json_lines};

const LIBRARY: &str = "index-data/default";
const CATALOGUE: &str = "catalogue.sqlite";
const KINDS: usize = 6;

/// Each record's title, by its id.
type Titles = BTreeMap<String, String>;

struct Trial {
    desk: Desk,
    chance: TestRng,
    held: Titles,
    /// The ids that the profile has given.
    given: BTreeSet<String>,
}

impl Trial {
    fn new() -> Self {
        let desk = Desk::new();
        desk.run(&["record", "add", "--title", "Own at 1 K"]).done();
        desk.run(&["profile", "add", "all", "has:temperature"]).done();
        let held = Titles::from([("local:0001".to_owned(), "Own at 1 K".to_owned())]);
        Self {
            desk,
            chance: TestRng::deterministic_rng(RngAlgorithm::ChaCha),
            held,
            given: BTreeSet::new(),
        }
    }

    /// From 0 to 1.
    fn fraction(&mut self) -> f64 {
        f64::from(self.chance.next_u32()) / f64::from(u32::MAX)
    }

    /// Writes the file of an import, and returns what the library has after it.
    fn batch(&self, round: usize, title: &str) -> Titles {
        // Some are new, and the rest replace those of the batch before.
        let ids = (round * 15..round * 15 + 200).map(|number| format!("r{number}"));
        let lines = ids.clone().map(|id| format!("{}\n", json!({"id": id, "title": title})));
        self.desk.write("batch.jsonl", lines.collect::<String>());
        self.held.clone().into_iter().chain(ids.map(|id| (id, title.to_owned()))).collect()
    }

    /// Makes an import that is to be taken back, and returns its number.
    fn make_mistake(&mut self, round: usize, title: &str) -> String {
        self.held = self.batch(round, title);
        self.desk.run(&["index", "batch.jsonl"]).done();
        let list = self.desk.run(&["imports", "--format", "json"]).done();
        json_lines(&list)[0]["imports"][0]["number"].to_string()
    }

    /// Has `run` try one write, and say whether it was acknowledged.
    fn round(&mut self, round: usize, run: impl FnOnce(&Desk, &[&str]) -> bool) -> bool {
        let (title, mut whole) = (format!("Round {round} at {} K", round + 2), self.held.clone());
        let backup = format!("backup-{round}");
        let args: &[&str] = match round % KINDS {
            0 => {
                whole = self.batch(round, &title);
                &["index", "batch.jsonl"]
            }
            1 => &["reindex"],
            2 => {
                whole.insert("local:0001".to_owned(), title.clone());
                &["record", "edit", "1", "--title", &title]
            }
            3 => &["profile", "run", "-o", "index-data/new.jsonl"],
            4 => &["imports", "undo", &self.make_mistake(round, &title)],
            _ => {
                self.desk.run(&["backup", &backup]).done();
                self.make_mistake(round, &title);
                &["restore", &backup]
            }
        };
        let is_acknowledged = run(&self.desk, args);
        let found = titles(&self.desk.run(&["export", "has:temperature"]).done());
        assert!(
            found == whole || !is_acknowledged && found == self.held,
            "round {round}: {args:?}"
        );
        self.held = found;
        self.desk.run(&["verify"]).done();
        let history = self.desk.run(&["record", "history", "1", "--format", "json"]).done();
        assert_eq!(json_lines(&history).pop().unwrap()["record"]["title"], self.held["local:0001"]);
        let output = std::fs::read_to_string(self.desk.path("index-data/new.jsonl"));
        self.given.extend(titles(&output.unwrap_or_default()).into_keys());
        is_acknowledged
    }

    /// The profile may repeat a hit, but must never drop one.
    fn finish(mut self) {
        self.given.extend(
            titles(&self.desk.run(&["profile", "run", "--format", "jsonl"]).done()).into_keys(),
        );
        assert_eq!(self.given, self.held.into_keys().collect());
    }
}

fn titles(lines: &str) -> Titles {
    let records = json_lines(lines).into_iter();
    records
        .map(|record| ["id", "title"].map(|name| record[name].as_str().unwrap().to_owned()).into())
        .collect()
}

fn rounds() -> std::ops::Range<usize> {
    KINDS..KINDS + std::env::var("NUMDEX_CRASH_ROUNDS").map_or(18, |rounds| rounds.parse().unwrap())
}

#[test]
fn a_killed_writer_loses_nothing_that_was_acknowledged() {
    let (mut trial, mut usual) = (Trial::new(), [Duration::ZERO; KINDS]);
    for (round, time) in usual.iter_mut().enumerate() {
        trial.round(round, |desk, args| {
            let started = Instant::now();
            desk.run(args).done();
            *time = started.elapsed();
            true
        });
    }
    let mut killed = 0;
    for round in rounds() {
        // Mostly late, where the commits are.
        let delay = usual[round % KINDS].mul_f64(1.1 * trial.fraction().sqrt());
        let is_acknowledged = trial.round(round, |desk, args| {
            let mut writer = desk.command(args).spawn().unwrap();
            std::thread::sleep(delay);
            writer.kill().unwrap();
            let status = writer.wait().unwrap();
            assert!(status.code().is_none_or(|code| code == 0), "{args:?}: {status}");
            status.success()
        });
        // The work grows with the library, and the moments must keep up with it.
        usual[round % KINDS] =
            usual[round % KINDS].mul_f64(if is_acknowledged { 0.85 } else { 1.1 });
        killed += usize::from(!is_acknowledged);
    }
    println!("{killed} of {} were killed before their end", rounds().len());
    assert!(killed > 0, "every writer had ended before it was killed");
    trial.finish();
}

/// Runs the command with `$ROOM` KiB free, on a small file system that no other process sees.
const ON_SMALL_DISK: &str = r#"
    mv index-data kept && mkdir index-data
    mount -t tmpfs -o size=$(($(du -sk kept | cut -f1) + 4096))k tmpfs index-data
    cp -a kept/. index-data && rm -r kept
    head -c $((($(df -k --output=avail index-data | tail -1) - ROOM) * 1024)) /dev/zero > index-data/filler
    "$@"; status=$?
    rm index-data/filler && cp -a index-data kept && umount index-data
    rmdir index-data && mv kept index-data
    exit $status"#;

/// Where nothing can be mounted, a limit on the size of files stands in.
const WITH_SMALL_FILES: &str = r#"trap '' XFSZ; ulimit -f $((ROOM * 2)); exec "$@""#;

/// Runs a command with `room` KiB free, and returns whether it succeeded. A failure must be clear.
fn run_with_room(desk: &Desk, args: &[&str], room: u32) -> bool {
    let mount = Command::new("unshare")
        .args(["-rm", "mount", "-t", "tmpfs", "tmpfs"])
        .arg(desk.path(LIBRARY))
        .output();
    let shell: &[&str] = match mount.is_ok_and(|mount| mount.status.success()) {
        true => &["unshare", "-rm", "sh", "-c", ON_SMALL_DISK],
        false => &["sh", "-c", WITH_SMALL_FILES],
    };
    let mut command = Command::new(shell[0]);
    command.args(&shell[1..]).args(["sh", env!("CARGO_BIN_EXE_numdex"), "--index", LIBRARY]);
    let output = command
        .args(args)
        .env("ROOM", room.to_string())
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    println!("{room} KiB, {args:?}: {said}");
    let is_clear =
        output.status.code() == Some(1) && said.contains("error: ") && said.contains("index-data");
    assert!((output.status.success() || is_clear) && !said.contains("panicked"), "{output:?}");
    output.status.success()
}

#[test]
fn a_full_disk_is_an_error_and_loses_nothing() {
    let mut trial = Trial::new();
    (0..KINDS)
        .for_each(|round| assert!(trial.round(round, |desk, args| desk.run(args).status == 0)));
    let mut refused = 0;
    for round in rounds() {
        // A restore needs room for three copies of the catalogue.
        let most = if round % KINDS == KINDS - 1 { 4000.0 } else { 500.0 };
        let room = (most * trial.fraction().powi(2)) as u32;
        refused += usize::from(!trial.round(round, |desk, args| run_with_room(desk, args, room)));
    }
    assert!(refused > 0);
    trial.finish();
}

/// Enough that a migration takes a while.
const MORE_RECORDS: i64 = 1500;

/// The library that the first release wrote, with more invented records in its catalogue.
fn large_format_1() -> Desk {
    let desk = format_1();
    let mut catalogue = rusqlite::Connection::open(desk.path(LIBRARY).join(CATALOGUE)).unwrap();
    let batch = catalogue.transaction().unwrap();
    for change in 100..100 + MORE_RECORDS {
        let (id, doi) = (format!("r{change}"), format!("10.5555/{change}"));
        let record =
            json!({"id": id, "title": format!("Invented {change}"), "doi": doi}).to_string();
        let mut checksum = flate2::Crc::new();
        checksum.update(record.as_bytes());
        let sql = "INSERT INTO versions VALUES (?1, ?2, ?1, NULL, NULL, NULL, '', ?3, ?4)";
        batch.execute(sql, rusqlite::params![change, id, checksum.sum(), record]).unwrap();
        batch.execute("UPDATE state SET last_change = ?", [change]).unwrap();
    }
    batch.commit().unwrap();
    desk
}

/// Returns the format in which the catalogue was left, after checking that it opens whole.
fn assert_whole_after_migration(desk: &Desk) -> u32 {
    let format = rusqlite::Connection::open(desk.path(LIBRARY).join(CATALOGUE))
        .and_then(|catalogue| catalogue.pragma_query_value(None, "user_version", |row| row.get(0)));
    let duplicate = r#"{"id":"b:1","title":"Invented 1500","doi":"10.5555/1500"}"#;
    assert_has(&desk.index("b.jsonl", duplicate, &[]), "1 merged");
    assert_has(&desk.run(&["verify"]).done(), &format!("{} records", MORE_RECORDS + 3));
    assert_eq!(desk.ids(&["id:wos:1"]), "scopus:1");
    format.unwrap()
}

#[test]
fn a_killed_migration_leaves_a_whole_library() {
    let formats = [0, 20, 80, 320].map(|milliseconds| {
        let desk = large_format_1();
        let mut writer = desk.command(&["stats"]).spawn().unwrap();
        let mut said = BufReader::new(writer.stderr.as_mut().unwrap()).lines();
        assert!(said.any(|line| line.unwrap().contains("upgrading the catalogue")));
        std::thread::sleep(Duration::from_millis(milliseconds));
        writer.kill().unwrap();
        writer.wait().unwrap();
        assert_whole_after_migration(&desk)
    });
    assert!(formats.contains(&1), "every migration had ended before it was killed");
}

#[test]
fn a_migration_on_a_full_disk_leaves_a_whole_library() {
    let formats = [50, 150, 600].map(|room| {
        let desk = large_format_1();
        run_with_room(&desk, &["stats"], room);
        assert_whole_after_migration(&desk)
    });
    assert!(formats.contains(&1));
}
