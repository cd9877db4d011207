//! Read-only folders, other accounts and signals.
//!
//! Run by root, these tests use other accounts. Run by anyone else, they take away that user's own
//! permissions instead.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::server::Server;
use crate::verify::copy;
use crate::{Desk, RECORDS, Run, assert_has};

const LIBRARY: &str = "index-data/default";
const GROUP: u32 = 60_000;
const OWNER: u32 = 60_001;
const COLLEAGUE: u32 = 60_002;

#[track_caller]
pub(crate) fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(300), "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn paths(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    walkdir::WalkDir::new(folder).into_iter().flatten().map(walkdir::DirEntry::into_path)
}

/// The temporary files and folders on the desk.
pub(crate) fn hidden_files(desk: &Desk) -> Vec<String> {
    let names = paths(&desk.path("")).skip(1);
    let names = names.map(|path| path.file_name().unwrap().to_string_lossy().into_owned());
    names.filter(|name| name.starts_with(".numdex-") || name.starts_with(".tmp")).collect()
}

fn shell(desk: &Desk, script: &str) {
    let status = Command::new("sh").args(["-ec", script]).current_dir(desk.path("")).status();
    assert!(status.unwrap().success(), "{script}");
}

/// A desk that every account can use.
struct Office {
    desk: Desk,
    is_root: bool,
}

impl Office {
    fn new() -> Self {
        let desk = Desk::new();
        // The build folder may be closed to other accounts.
        let program = env!("CARGO_BIN_EXE_numdex");
        shell(&desk, &format!("chmod 777 .; cp '{program}' numdex; chmod 755 numdex"));
        desk.write("records.jsonl", RECORDS);
        shell(&desk, "chmod 644 records.jsonl");
        Self { is_root: desk.path("").metadata().unwrap().uid() == 0, desk }
    }

    fn with_library() -> Self {
        let office = Self::new();
        office.run(OWNER, "022", &["index", "records.jsonl"]).done();
        office
    }

    fn command(&self, account: u32, umask: &str, args: &[&str]) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!(r#"umask {umask}; exec ./numdex "$@""#), "sh"]).args(args);
        command.current_dir(self.desk.path("")).env_remove("NUMDEX_INDEX").env("NO_COLOR", "1");
        if self.is_root && account != 0 {
            command.uid(account).gid(GROUP);
        }
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, account: u32, umask: &str, args: &[&str]) -> Run {
        let output = self.command(account, umask, args).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|said| String::from_utf8(said).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    fn colleague(&self, args: &[&str]) -> Run {
        self.run(COLLEAGUE, "022", args)
    }

    /// Takes away the right to write to the library, unless the colleague is another account.
    fn bar_colleague(&self) {
        if !self.is_root {
            shell(&self.desk, "chmod -R a-w index-data");
        }
    }

    fn admit_owner(&self) {
        shell(&self.desk, "chmod -R u+w index-data");
    }
}

impl Drop for Office {
    fn drop(&mut self) {
        let _ = Command::new("chmod").args(["-R", "u+w"]).arg(self.desk.path("")).status();
    }
}

#[test]
fn a_read_only_library_is_searched_exported_copied_verified_and_served() {
    let without_side_files = "rm index-data/default/catalogue.sqlite-* index-data/default/writer.lock index-data/default/tantivy-1/.tantivy-*";
    for preparation in [
        "chmod -R a-w index-data".to_owned(),
        format!("{without_side_files}; chmod -R a-w index-data"),
        format!("{without_side_files}; chmod 777 {LIBRARY}; chmod a-w {LIBRARY}/catalogue.sqlite"),
    ] {
        let office = Office::with_library();
        shell(&office.desk, &preparation);
        let listing = || Vec::from_iter(fs::read_dir(office.desk.path(LIBRARY)).unwrap()).len();
        let before = listing();
        assert_eq!(office.colleague(&["search", "erbium", "--format", "ids"]).done(), "q07\n");
        assert_eq!(office.colleague(&["export", "*"]).done().lines().count(), 37);
        assert_has(&office.colleague(&["imports"]).done(), "37 added");
        assert_has(&office.colleague(&["duplicates", "report"]).done(), "37  Records left");
        assert_has(&office.colleague(&["verify"]).done(), "37 records");
        assert_has(&office.colleague(&["backup", "backup"]).done(), "37 records");
        for change in [
            &["index", "records.jsonl"][..],
            &["delete", "q07"],
            &["reindex"],
            &["record", "add", "--title", "Invented"],
            &["profile", "add", "cold", "ice"],
            &["profile", "run"],
            &["imports", "undo", "1"],
            &["duplicates", "merge", "q07", "q09"],
            &["restore", "backup"],
        ] {
            office.colleague(change).fails(1, "the library is read-only for this account");
        }
        let server = Server::run(office.command(COLLEAGUE, "022", &["serve", "--listen", "0"]));
        assert_eq!(server.get("/api/search", &[("q", "erbium")])["total"], 1);
        assert_eq!(server.get("/api/library", &[])["writes"], "off");
        server.send("DELETE", "/api/record?id=q07", &[], "").refuses(403, "read-only");
        assert_eq!(listing(), before);
    }
}

#[test]
fn a_catalogue_that_is_made_writable_again_takes_the_next_change() {
    let office = Office::with_library();
    shell(&office.desk, "chmod a-w index-data/default/catalogue.sqlite");
    office.run(OWNER, "022", &["delete", "q07"]).fails(1, "read-only");
    shell(&office.desk, "chmod u+w index-data/default/catalogue.sqlite");
    office.run(OWNER, "022", &["delete", "q07"]).done();
}

#[test]
fn a_reader_sees_what_the_owner_imports_meanwhile() {
    for preparation in ["true", "rm index-data/default/catalogue.sqlite-*"] {
        let office = Office::with_library();
        shell(&office.desk, preparation);
        office.bar_colleague();
        let server = Server::run(office.command(COLLEAGUE, "022", &["serve", "--listen", "0"]));
        let total = || server.get("/api/search", &[("q", "*")])["total"].clone();
        office.admit_owner();
        let mut import = office.command(OWNER, "022", &["index", "-"]);
        let mut import = import.stdin(Stdio::piped()).spawn().unwrap();
        wait_until(|| office.desk.read("index-data/default/writer.lock").contains("process"));
        assert_eq!(total(), 37);
        assert_eq!(office.colleague(&["search", "*", "--format", "count"]).done(), "37\n");
        assert_has(&office.colleague(&["backup", "backup"]).done(), "37 records");
        office.colleague(&["verify", "--wait", "0"]).fails(1, "is being written by process");
        import.stdin.take().unwrap().write_all(br#"{"id":"late","title":"Late"}"#).unwrap();
        assert!(import.wait().unwrap().success());
        assert_eq!(total(), 38);
        office.run(OWNER, "022", &["reindex"]).done();
        assert_eq!(total(), 38);
    }
}

#[test]
fn a_read_only_library_that_needs_work_names_the_command_for_its_owner() {
    let office = Office::new();
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libraries/format-1");
    copy(&fixture, &office.desk.path(LIBRARY));
    shell(&office.desk, "chmod -R a=rX index-data");
    for command in [&["search", "*"][..], &["verify"], &["serve", "--listen", "0"]] {
        office.colleague(command).fails(1, "older format; its owner must run `numdex reindex`");
    }
    assert_has(&office.colleague(&["backup", "copy"]).done(), "3 records");
    office.colleague(&["restore", "--index", "restored", LIBRARY]).done();

    shell(&office.desk, "rm -r restored/tantivy-*; chmod -R a-w restored");
    let search = office.colleague(&["search", "--index", "restored", "*"]);
    search.fails(1, "out of date; its owner must run `numdex reindex`");
    office.colleague(&["backup", "--index", "restored", "second-copy"]).done();
}

#[test]
fn every_file_follows_the_umask_so_a_group_can_share_a_library() {
    for (umask, mode) in [("002", 0o664), ("077", 0o600)] {
        let office = Office::new();
        let other = if umask == "002" { COLLEAGUE } else { OWNER };
        office.run(OWNER, umask, &["index", "records.jsonl"]).done();
        office.run(other, umask, &["delete", "q07"]).done();
        office.run(other, umask, &["backup", "index-data/backup"]).done();
        office.run(other, umask, &["reindex"]).done();
        office.run(OWNER, umask, &["restore", "index-data/backup"]).done();
        office.run(other, umask, &["record", "add", "--title", "Invented"]).done();
        for path in paths(&office.desk.path("index-data")) {
            let expected = if path.is_dir() { mode | (mode & 0o444) >> 2 } else { mode };
            assert_eq!(path.metadata().unwrap().mode() & 0o777, expected, "{path:?}");
        }
    }
}

#[test]
fn a_run_by_root_does_not_lock_the_owner_out() {
    let office = Office::new();
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libraries/format-1");
    copy(&fixture, &office.desk.path(LIBRARY));
    let library = office.desk.path(LIBRARY);
    if office.is_root {
        paths(&library).for_each(|path| chown(path, Some(OWNER), Some(GROUP)).unwrap());
    }
    shell(&office.desk, "chmod 755 index-data");
    let assert_owned = || {
        let owner = |path: &Path| path.metadata().map(|found| (found.uid(), found.gid())).unwrap();
        paths(&library).for_each(|path| assert_eq!(owner(&path), owner(&library), "{path:?}"));
    };
    for command in [
        &["search", "*"][..],
        &["index", "records.jsonl"],
        &["reindex"],
        &["backup", "backup"],
        &["restore", "backup"],
    ] {
        office.run(0, "077", command).done();
        assert_owned();
    }
    let entries = || fs::read_dir(&library).unwrap().count();
    let before = entries();
    let mut killed = office.command(0, "077", &["reindex"]).spawn().unwrap();
    wait_until(|| entries() > before || killed.try_wait().unwrap().is_some());
    killed.kill().and_then(|()| killed.wait()).unwrap();
    for command in [&["delete", "q07"][..], &["reindex"], &["verify"]] {
        office.run(OWNER, "022", command).done();
    }
    assert_owned();
}

#[test]
fn a_link_in_place_of_the_lock_is_not_followed() {
    let desk = Desk::with(RECORDS);
    desk.write("precious", "Invented");
    let lock = desk.path("index-data/default/writer.lock");
    fs::remove_file(&lock).and_then(|()| symlink(desk.path("precious"), &lock)).unwrap();
    desk.run(&["reindex"]).fails(1, "writer.lock");
    assert_eq!(desk.read("precious"), "Invented");
}

/// Starts a conversion that has opened its temporary file and waits for more input.
fn start_converting(desk: &Desk, mut command: Command) -> std::process::Child {
    let mut child = command.spawn().unwrap();
    let input = child.stdin.as_mut().unwrap();
    wait_until(|| {
        input.write_all(RECORDS.as_bytes()).unwrap();
        !hidden_files(desk).is_empty()
    });
    child
}

#[test]
fn a_signal_leaves_no_temporary_file_and_ends_the_program_as_usual() {
    let desk = Desk::new();
    desk.write("out.jsonl", "earlier");
    for signal in [1, 2, 15] {
        // The tests themselves may have been started with this signal ignored.
        let probe = Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status();
        if probe.unwrap().success() {
            continue;
        }
        let mut child = start_converting(&desk, desk.command(&["convert", "-", "-o", "out.jsonl"]));
        let _input = child.stdin.take();
        shell(&desk, &format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(hidden_files(&desk), [""; 0]);
        assert_eq!(desk.read("out.jsonl"), "earlier");
    }
}

#[test]
fn a_hangup_that_is_ignored_stays_ignored() {
    let desk = Desk::new();
    let mut command = Command::new("sh");
    let script = r#"trap '' HUP; exec "$0" convert - -o out.jsonl 2> /dev/null"#;
    command.args(["-c", script, env!("CARGO_BIN_EXE_numdex")]).env_remove("NUMDEX_INDEX");
    command.current_dir(desk.path("")).stdin(Stdio::piped());
    let mut child = start_converting(&desk, command);
    shell(&desk, &format!("kill -HUP {}", child.id()));
    assert!(child.wait().unwrap().success());
    assert_has(&desk.read("out.jsonl"), "q07");
}
