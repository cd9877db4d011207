//! What `scripts/fuzz` feeds to our parsers. Each target panics if it finds a fault.

use std::sync::LazyLock;
use std::time::Duration;

use crate::formats::{self, Entry, RecordSyntax};
use crate::library::{Library, Search};
use crate::pipeline::materials::{Materials, Notation};
use crate::pipeline::{Analysis, materials};
use crate::query::{self, Context, Dialect};
use crate::record::Record;
use crate::serve::{sru, z3950};
use crate::thesaurus::Thesaurus;

const TIME_LIMIT: Duration = Duration::from_secs(5);

static SAMPLE: LazyLock<(Library, tempfile::TempDir)> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let library = Library::open_or_create(&folder).unwrap();
    library.add_sample().unwrap();
    (library, folder)
});

/// Gives `bytes` to the target of this name.
pub fn fuzz(target: &str, bytes: &[u8]) {
    let (thesaurus, given) = (Thesaurus::built_in(), String::from_utf8_lossy(bytes));
    match target {
        "text" => text(&given, &thesaurus),
        "queries" => queries(&given, &thesaurus),
        "materials" => code(&given, &thesaurus),
        "imports" => imports(bytes, &thesaurus),
        "ber" => ber(bytes),
        _ => panic!("there is no target `{target}`"),
    }
}

/// Every term is in order, and points at its own words.
fn text(given: &str, thesaurus: &Thesaurus) {
    let record = Record {
        abstract_text: Some(given.to_owned()),
        numerical: given.lines().take(1).map(str::to_owned).collect(),
        ..Record::default()
    };
    let analysis = Analysis::new(&record, thesaurus);
    for term in analysis.terms(thesaurus, |_| true) {
        assert!(term.low.is_finite() && term.high.is_finite() && term.low <= term.high, "{term:?}");
        let pointed_at: String = given.chars().take(term.end).skip(term.start).collect();
        assert_eq!(pointed_at, term.text);
        for [start, end] in [term.property_span, term.material_span].into_iter().flatten() {
            assert!(start <= end && end <= given.chars().count(), "{term:?}");
        }
        if let Some(code) = &term.material {
            assert!(materials::read_canonical(code, thesaurus).is_ok(), "{term:?}");
        }
    }
    for code in analysis.materials().codes() {
        assert_eq!(
            materials::read_canonical(&code.to_string(), thesaurus).ok().as_ref(),
            Some(code),
            "{code}"
        );
    }
}

/// In every dialect, the reading that is shown gives the same hits.
fn queries(given: &str, thesaurus: &Thesaurus) {
    let search = |search: Search| SAMPLE.0.search(&search.limit(1).time_limit(TIME_LIMIT));
    let named = Dialect::ALL.map(|dialect| Search::new(given).dialect(dialect));
    for results in named.into_iter().chain([Search::new(given).described(true)]).flat_map(search) {
        let again = search(Search::new(&results.query).dialect(Dialect::Native));
        let total = again.map(|again| again.total).map_err(|error| error.to_string());
        assert_eq!(total, Ok(results.total), "{:?} read as {}", results.dialect, results.query);
    }
    if let Ok(query) = Dialect::Native.read(given, &Context::new(thesaurus), &mut Vec::new()) {
        Dialect::ALL
            .into_iter()
            .for_each(|dialect| drop(query::translate(&query, dialect, thesaurus)));
    }
}

/// A code reads back from its printed form.
fn code(given: &str, thesaurus: &Thesaurus) {
    let Ok(code) = Materials::one(given, thesaurus) else { return };
    assert!(!code.in_english().is_empty() && !code.written(Notation::Html).is_empty());
    assert_eq!(
        materials::read_canonical(&code.to_string(), thesaurus).ok().as_ref(),
        Some(&code),
        "{code}"
    );
}

/// What was read can be stored, read back and written.
fn imports(bytes: &[u8], thesaurus: &Thesaurus) {
    for mut record in formats::from_bytes(bytes).flat_map(|incoming| incoming.record) {
        if record.admit().is_ok() {
            let stored: Record =
                serde_json::from_str(&serde_json::to_string(&record).unwrap()).unwrap();
            assert_eq!(stored.id(), record.id());
            let analysis = Analysis::new(&stored, thesaurus);
            assert!(
                Entry::new(&analysis, thesaurus, None).encode(RecordSyntax::Marc21, false).len()
                    < 100_000
            );
        }
    }
    let _ = sru::soap::read(bytes, &mut Vec::new());
}

/// Every answer is one whole message.
fn ber(bytes: &[u8]) {
    const INIT: &[u8] = b"\xb4\x10\x83\x02\x00\xe0\x84\x02\x00\xc0\x85\x02\x40\x00\x86\x02\x40\x00";
    let (mut association, stream) = (z3950::Association::new(TIME_LIMIT), [INIT, bytes].concat());
    let mut unread = &stream[..];
    while let Ok(Some(length)) = z3950::ber::Frame::default().length(unread) {
        let (z3950::Reply::Next(answer) | z3950::Reply::Last(answer)) =
            association.answer(&SAMPLE.0, &unread[..length]);
        assert!(answer.is_empty() || z3950::ber::Value::read(&answer).is_ok());
        unread = &unread[length..];
    }
}

/// libFuzzer stops at any panic. Here the index turns one into an error, which a target may drop.
#[cfg(test)]
fn replay(target: &str, bytes: &[u8]) {
    fuzz(target, bytes);
    assert_eq!(crate::index::probe::BUGS.get(), 0, "the index panicked");
}

#[test]
#[should_panic = "the index panicked"]
fn the_replay_sees_a_panic_inside_the_index() {
    crate::index::probe::PANIC_IN_NEXT_SEARCH.set(true);
    replay("queries", b"laser");
}

#[test]
fn the_inputs_that_fuzzing_has_found_do_no_harm() {
    let kept = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/inputs");
    let files = walkdir::WalkDir::new(kept).min_depth(2).into_iter().map(Result::unwrap);
    let tried = files.inspect(|file| {
        println!("{}", file.path().display());
        let target = file.path().parent().and_then(|folder| folder.file_name()?.to_str()).unwrap();
        replay(target, &std::fs::read(file.path()).unwrap());
    });
    assert!(tried.count() > 0);
}
