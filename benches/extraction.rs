//! The speed of extraction on one core.
//!
//! `cargo bench --bench extraction [-- RECORDS.jsonl]` measures it on titles and abstracts (the
//! sample's by default), then checks that awkward texts take time in step with their length.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use numdex::Record;

/// Each is repeated to fill a text.
const AWKWARD: [&str; 42] = [
    "1",
    "1,",
    "1.",
    "1-",
    "a-1 ",
    "1 to ",
    "5 K ",
    "5 nm, ",
    "3 dB gain ",
    "1 m/",
    "1±",
    "10^",
    "1×",
    "(1",
    "1<x<",
    "one ",
    "log(M/g)=1 ",
    "$1",
    "{",
    "^{",
    r"\frac{",
    "<sup>",
    "&amp;",
    "Fe 2 ",
    "(H",
    "O(2)",
    "cm − 2 ",
    "A-",
    "1 g Pt ",
    "1 h ",
    "1 (2) ",
    "3 K/GPa ",
    "a center dot ",
    "é\u{301}",
    "Tc of 5 K, ",
    "GaN, ",
    "GaN (5 K) and ",
    "z = 1 at ",
    "the gap (Eg) is 1 eV. ",
    "5 V at 4 K and ",
    "(((pH 7 ",
    "Fe-doped ZnO has a high rate of 5 Hz for ",
];

/// The best of a few runs, in seconds.
fn time(records: &[Record]) -> f64 {
    let run = |_| {
        let started = Instant::now();
        records.iter().for_each(|record| drop(black_box(numdex::extract(record))));
        started.elapsed().as_secs_f64()
    };
    (0..5).map(run).fold(f64::INFINITY, f64::min)
}

fn record(title: Option<String>, abstract_text: Option<String>) -> Record {
    let mut record = Record::default();
    (record.title, record.abstract_text) = (title, abstract_text);
    record
}

fn main() -> Result<(), Box<dyn Error>> {
    let lines = match std::env::args().skip(1).find(|arg| !arg.starts_with("--")) {
        Some(path) => std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?,
        None => include_str!("../index-data/sample.jsonl").repeat(100),
    };
    let (mut records, mut bytes) = (Vec::new(), 0);
    for line in lines.lines() {
        let Record { title, abstract_text, .. } = serde_json::from_str(line)?;
        bytes += title.iter().chain(&abstract_text).map(String::len).sum::<usize>();
        records.push(record(title, abstract_text));
    }
    let megabytes = bytes as f64 / 1e6;
    println!(
        "{} records, {megabytes:.1} MB: {:.1} MB/s",
        records.len(),
        megabytes / time(&records)
    );

    println!("\nA text 8 times as long takes this many times as long:");
    for piece in AWKWARD {
        let of_length =
            |bytes: usize| time(&[record(None, Some(piece.repeat(bytes / piece.len())))]);
        let (short, long) = (of_length(50_000), of_length(400_000));
        println!("{:>6.1}  {:>7.2} MB/s  {piece}", long / short, 0.4 / long);
    }
    Ok(())
}
