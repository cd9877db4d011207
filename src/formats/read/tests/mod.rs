//! The files in `tests/cases/exports` hold the same two invented papers in every format.

mod accessions;
mod archives;
mod bad_input;
mod deletions;
mod json;
mod misreads;
mod mixed;
mod ovid;
mod quirks;
mod saved_forms;
mod unused;
mod xml;

use std::path::{Path, PathBuf};

use super::{InputFormat, OptionHints, ReadOptions, inputs};
use crate::record::{Name, Record};

/// Each file, and the id that it gives the first paper.
const SAMPLES: [(&str, &str); 35] = [
    ("ads.json", "ads:2020Inv....12....1M"),
    ("ads.txt", "ads:2020Inv....12....1M"),
    ("arxiv-oai.xml", "arXiv:2003.99991"),
    ("arxiv.jsonl", "arXiv:2003.99991"),
    ("arxiv.xml", "arXiv:2003.99991"),
    ("covidence.csv", ""),
    ("crossref.json", "crossref:10.5555/one"),
    ("csl.json", ""),
    ("datacite.json", "datacite:10.5555/one"),
    ("ebsco.csv", "inh:1"),
    ("endnote.enw", ""),
    ("endnote.xml", ""),
    ("eric.nbib", "eric:EJ0000001"),
    ("ieee.csv", "ieee:1"),
    ("inspire.json", "inspire:1"),
    ("jats.xml", "pmc:PMC1"),
    ("lens.csv", "lens:000-000-000-000-001"),
    ("library.bib", ""),
    ("marc.xml", "xx:1"),
    ("mods-oai.xml", "oai:example.org:1"),
    ("mods.xml", ""),
    ("oai.xml", "oai:example.org:1"),
    ("openalex.json", "openalex:W1"),
    ("ovid-labelled.txt", "INSPEC:90000001"),
    ("ovid.txt", "embase:600000001"),
    ("pubmed.nbib", "pmid:1"),
    ("pubmed.xml", "pmid:1"),
    ("refworks.tsv", ""),
    ("refworks.txt", ""),
    ("scopus.csv", "2-s2.0-1"),
    ("scopus.ris", "2-s2.0-1"),
    ("semantic-scholar.json", "s2:a1"),
    ("wos.tsv", "WOS:1"),
    ("wos.txt", "WOS:1"),
    ("zotero.csv", "zotero:AAAA1111"),
];

fn sample_bytes(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/exports");
    std::fs::read(folder.join(name)).unwrap()
}

fn sample(name: &str) -> String {
    String::from_utf8(sample_bytes(name)).unwrap()
}

/// A fault is given as `:line: cause`. The file's name shows nothing of its format.
fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Vec<Result<Record, String>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let input = inputs(&[PathBuf::from(file.path())]).unwrap().remove(0);
    let found = input.records(options, Default::default()).map(|incoming| {
        let place = &incoming.place[incoming.file.len()..];
        incoming.record.map_err(|cause| format!("{place}: {cause}"))
    });
    found.collect()
}

fn read(bytes: impl AsRef<[u8]>) -> Vec<Result<Record, String>> {
    let hints = OptionHints {
        format: "; name it with --from",
        columns: ", or add --map title=COLUMN",
        encoding: "",
    };
    read_with(bytes, &ReadOptions { hints, ..ReadOptions::default() })
}

/// The records, without any notices of deletion.
#[track_caller]
fn records(bytes: impl AsRef<[u8]>) -> Vec<Record> {
    read(bytes).into_iter().map(Result::unwrap).filter(|record| !record.is_deletion).collect()
}

#[track_caller]
fn only(bytes: impl AsRef<[u8]>) -> Record {
    let [record] = records(bytes).try_into().unwrap();
    record
}

/// Each record's title, or its fault.
fn outline(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let title = |record: Record| record.title.unwrap_or_default();
    read(bytes).into_iter().map(|found| found.map_or_else(|fault| fault, title)).collect()
}

/// A binary MARC record. `$` stands for the subfield mark.
fn marc(leader_encoding: char, fields: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut directory, mut data) = (String::new(), Vec::new());
    for (tag, value) in fields {
        directory += &format!("{tag}{:04}{:05}", value.len() + 1, data.len());
        data.extend(value.iter().map(|&byte| if byte == b'$' { 0x1f } else { byte }));
        data.push(0x1e);
    }
    let (start, length) = (25 + directory.len(), 26 + directory.len() + data.len());
    let head = format!("{length:05}nam {leader_encoding}22{start:05} a 4500{directory}\x1e");
    [head.as_bytes(), &data, b"\x1d"].concat()
}

fn workbook(sheets: &[&[&[&str]]]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for rows in sheets {
        let sheet = book.add_worksheet();
        for (row, cells) in (0..).zip(*rows) {
            for (column, cell) in (0..).zip(*cells) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number).unwrap(),
                    Err(_) => sheet.write_string(row, column, *cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn every_format_gives_the_same_papers() {
    for (name, id) in SAMPLES {
        let [first, second] = records(sample(name)).try_into().expect(name);
        let texts =
            |record: &Record| ["title", "abstract"].map(|member| record.texts(member).concat());
        let authors: Vec<_> =
            first.authors.iter().map(|name| Name::parse(name).inverted()).collect();
        assert_eq!(first.id(), id, "{name}");
        assert_eq!(
            texts(&first),
            ["A fibre laser cooled to 77 K", "An invented record: it emits 2 W at 1.55 µm."],
            "{name}"
        );
        assert_eq!(authors, ["Müller, Zoë", "Aoki, Ken"], "{name}");
        assert_eq!(first.doi.as_deref(), Some("10.5555/one"), "{name}");
        assert_eq!(first.source.as_deref(), Some("Invented Letters"), "{name}");
        assert_eq!([first.year, second.year], [Some(2020), Some(1999)], "{name}");
        assert_eq!(
            texts(&second),
            ["Thin films on glass", "An invented record: the films are 40 nm thick."],
            "{name}"
        );
        assert!(second.authors.is_empty(), "{name}");
        if sample(name).contains("cryogenics") {
            assert_eq!(first.keywords, ["fibre lasers", "cryogenics"], "{name}");
        }
        if sample(name).contains("12") {
            assert_eq!(first.detail("volume").unwrap(), "12", "{name}");
        }
    }
}

/// A format that is added to the table fails here until it has a sample and a row in the manual.
#[test]
fn every_format_in_the_table_reads_a_sample_as_detection_does() {
    let mut samples = Vec::from(SAMPLES.map(|(name, _)| sample(name).into_bytes()));
    samples.push(marc('a', &[("245", b"10$aInvented")]));
    samples.push(workbook(&[&[&["Title"], &["Invented"]]]));
    samples.push(br#"{"title": "Invented", "year": 2020}"#.to_vec());
    for &format in InputFormat::ALL {
        let named = ReadOptions { format: Some(format), ..ReadOptions::default() };
        let reads = |bytes| read_with(bytes, &named) == read(bytes);
        assert!(samples.iter().any(reads), "no sample is detected as {format:?}");
        let manual = include_str!("../../../../docs/formats.md");
        assert!(manual.contains(&format!("`{format:?}`")), "docs/formats.md lacks {format:?}");
    }
}

/// A format that the quick test does not know would be lost after another in the same file.
#[test]
fn the_start_of_every_text_format_passes_the_quick_test() {
    for (name, _) in SAMPLES {
        let text = sample(name);
        let starts = |line: &&str| super::detect::started_by(line, "").is_some();
        assert!(text.lines().find(starts).is_none_or(super::detect::may_start), "{name}");
    }
}

#[test]
fn fields_that_are_not_modelled_are_kept() {
    for (name, family, field, value) in [
        ("scopus.ris", "ris", "AD", "Invented University"),
        ("scopus.csv", "columns", "Cited by", "7"),
        ("library.bib", "bibtex", "note", "Read twice"),
        ("pubmed.nbib", "medline", "DP", "2020 Mar"),
        ("pubmed.xml", "pubmed", "Reference", "Another paper"),
        ("crossref.json", "crossref", "member", "1"),
        ("marc.xml", "marc", "100", "1_ $aMüller, Zoë,$eauthor."),
    ] {
        assert_eq!(records(sample(name))[0].others[family][field], value, "{name}");
    }
}

#[test]
fn a_workbook_is_read_from_every_sheet_that_has_a_header() {
    let found = records(workbook(&[
        &[&["Notes on the search"]],
        &[&["My search"], &[], &["Title", "Year", "Volume"], &["One", "2020", "12"]],
        &[&["Article Title"], &["1984"]],
    ]));
    assert_eq!((found[0].year, found[0].detail("volume").unwrap()), (Some(2020), "12".into()));
    assert_eq!(found.iter().flat_map(|record| &record.title).collect::<Vec<_>>(), ["One", "1984"]);
}

#[test]
fn inspec_s_terms_land_in_their_own_fields() {
    let tagged = only(
        "FN ISI Export Format\nPT J\nTI Invented\nDE Experimental/ solid lasers; tin/ green light; 532 nm; SnO/sub\n   \
         2// A4255R Lasing action\n   B4320G Solid lasers/ wavelength 5.32E-07 m/ SnO2/bin O/bin\nUT INSPEC:1\nER\n",
    );
    assert_eq!(tagged.treatment, ["Experimental"]);
    assert_eq!(tagged.subjects, ["solid lasers", "tin"]);
    assert_eq!(tagged.keywords, ["green light", "532 nm", "SnO/sub 2/"]);
    assert_eq!(tagged.classification, ["A4255R", "B4320G"]);
    assert_eq!(tagged.numerical, ["wavelength 5.32E-07 m"]);
    assert_eq!(tagged.materials, ["SnO2/bin", "O/bin"]);

    let table = only(
        "Document Title,INSPEC Controlled Terms,INSPEC Non-Controlled Terms\n\
         Invented,mixers,power gain;35 to 40 GHz;size 0.18 mum;GaAs/int\n",
    );
    assert_eq!([table.subjects, table.keywords], [["mixers"], ["power gain"]]);
    assert_eq!(table.numerical, ["35 to 40 GHz", "size 0.18 mum"]);
    assert_eq!(table.materials, ["GaAs/int"]);
}
