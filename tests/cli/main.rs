//! The program, run as a user runs it. One test binary, to keep builds quick.

mod crashes;
mod delete;
mod dialects;
mod duplicates;
mod export;
mod import;
mod imports;
mod limits;
mod links;
mod local;
mod materials;
mod operators;
mod plain;
mod profiles;
mod properties;
mod reindex;
mod restore;
mod search;
mod serve;
mod server;
mod tools;
mod upgrade;
mod values;
mod verify;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

/// Invented records.
const RECORDS: &str = include_str!("../cases/records.jsonl");

/// An empty working folder.
struct Desk {
    folder: tempfile::TempDir,
    is_capped: bool,
}

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), is_capped: false }
    }

    /// Where each run has 1 GiB of memory and five minutes of processor time.
    fn capped() -> Self {
        Self { is_capped: true, ..Self::new() }
    }

    fn with(records: &str) -> Self {
        let desk = Self::new();
        desk.pipe(&["index", "-"], records.as_bytes()).done();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_numdex"));
        if self.is_capped {
            command = Command::new("sh");
            let script = r#"ulimit -d 1048576 && ulimit -t 300 && exec "$0" "$@""#;
            command.args(["-c", script, env!("CARGO_BIN_EXE_numdex")]);
            // Each thread's stack counts, however little of it is used.
            command.env("TOKIO_WORKER_THREADS", "2").env("RAYON_NUM_THREADS", "2");
        }
        command
            .args(args)
            .current_dir(&self.folder)
            .env_remove("NUMDEX_INDEX")
            .env("NO_COLOR", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, args: &[&str], input: &[u8]) -> Run {
        let mut child = self.command(args).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Run {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn run(&self, args: &[&str]) -> Run {
        self.pipe(args, b"")
    }

    /// Imports a text as the file `name`, and returns the closing line.
    fn index(&self, name: &str, text: &str, flags: &[&str]) -> String {
        self.write(name, text);
        self.run(&[&["index", name], flags].concat()).done()
    }

    /// The ids of each record, joined by `+`, in alphabetical order.
    fn papers(&self) -> String {
        let mut papers = Vec::new();
        for record in json_lines(&self.run(&["export", "*"]).done()) {
            let others = record["other_ids"].as_array().into_iter().flatten();
            let ids = [&record["id"]].into_iter().chain(others).map(|id| id.as_str().unwrap());
            papers.push(Vec::from_iter(ids).join("+"));
        }
        papers.sort();
        papers.join(" ")
    }

    /// Each row of `table` has a dialect, a query and its hits.
    fn assert_hits(&self, table: &str) {
        for line in table.lines().filter(|line| !line.starts_with('#')) {
            let [dialect, query, ids] = line.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let found = self.ids(&[query, "--dialect", dialect, "--limit", "99"]);
            let mut found: Vec<_> = found.split(' ').collect();
            found.sort_unstable();
            assert_eq!(found.join(" "), ids, "{query}");
        }
    }

    /// The hits' ids, in their order. `args` starts with the query.
    fn ids(&self, args: &[&str]) -> String {
        let out = self.run(&[&["search", "--format", "ids"], args].concat()).done();
        out.lines().collect::<Vec<_>>().join(" ")
    }
}

impl Run {
    #[track_caller]
    fn done(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{self:?}");
    }
}

/// An invented record as a line of JSON. Those of one subject are one paper.
fn study(id: &str, subject: &str, summary: &str) -> String {
    let (title, doi) = (format!("An invented study of {subject}"), format!("10.5555/{subject}"));
    let origin = id.split(':').next().unwrap().to_uppercase();
    let record = serde_json::json!({"id": id, "title": title, "doi": doi, "origin": origin, "abstract": summary});
    format!("{record}\n")
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
