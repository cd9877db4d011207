//! Writers that are killed, or run out of disk, at seeded moments.
//!
//! `NUMDEX_CRASH_ROUNDS=100 scripts/test crashes` runs more rounds.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;
use std::time::{Duration, Instant};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;

use crate::{Desk, json_lines};

const LIBRARY: &str = "index-data/default";
const KINDS: usize = 4;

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

    /// Has `run` try one write, and say whether it was acknowledged.
    fn round(&mut self, round: usize, run: impl FnOnce(&Desk, &[&str]) -> bool) -> bool {
        let (title, mut whole) = (format!("Round {round} at {} K", round + 2), self.held.clone());
        let args: &[&str] = match round % KINDS {
            0 => {
                // Half are new, and half replace those of the round before.
                let ids = (round * 25..round * 25 + 200).map(|number| format!("r{number}"));
                whole.extend(ids.clone().map(|id| (id, title.clone())));
                let lines = ids.map(|id| format!("{}\n", json!({"id": id, "title": title})));
                self.desk.write("batch.jsonl", lines.collect::<String>());
                &["index", "batch.jsonl"]
            }
            1 => &["reindex"],
            2 => {
                whole.insert("local:0001".to_owned(), title.clone());
                &["record", "edit", "1", "--title", &title]
            }
            _ => &["profile", "run", "-o", "index-data/new.jsonl"],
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
    KINDS..KINDS + std::env::var("NUMDEX_CRASH_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap())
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

#[test]
fn a_full_disk_is_an_error_and_loses_nothing() {
    let mut trial = Trial::new();
    let mount = Command::new("unshare")
        .args(["-rm", "mount", "-t", "tmpfs", "tmpfs"])
        .arg(trial.desk.path(LIBRARY))
        .output();
    let shell: &[&str] = match mount.is_ok_and(|mount| mount.status.success()) {
        true => &["unshare", "-rm", "sh", "-c", ON_SMALL_DISK],
        false => &["sh", "-c", WITH_SMALL_FILES],
    };
    (0..KINDS)
        .for_each(|round| assert!(trial.round(round, |desk, args| desk.run(args).status == 0)));
    let mut refused = 0;
    for round in rounds() {
        let room = (500.0 * trial.fraction().powi(2)) as u32;
        refused += usize::from(!trial.round(round, |desk, args| {
            let mut command = Command::new(shell[0]);
            command
                .args(&shell[1..])
                .args(["sh", env!("CARGO_BIN_EXE_numdex"), "--index", LIBRARY])
                .args(args);
            let output =
                command.env("ROOM", room.to_string()).current_dir(desk.path("")).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            println!("{room} KiB, {args:?}: {said}");
            let is_clear = output.status.code() == Some(1)
                && said.contains("error: ")
                && said.contains("index-data");
            assert!(
                (output.status.success() || is_clear) && !said.contains("panicked"),
                "{output:?}"
            );
            output.status.success()
        }));
    }
    assert!(refused > 0);
    trial.finish();
}
