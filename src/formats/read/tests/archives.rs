//! ZIP and tar archives, and the workbooks and documents that are built on ZIP.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use proptest::prelude::*;

use super::*;
use crate::formats::read::archive::Allowance;
use crate::formats::read::open::Opening;

type Members<'a> = &'a [(&'a str, &'a [u8])];

const RIS: &[u8] = b"TY  - JOUR\nTI  - A\nER  - \n";

fn zip(members: Members) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn tar(members: Members) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<o:document-content><t:table t:name=\"One\">{rows}</t:table></o:document-content>"
    );
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", content.as_bytes()),
    ])
}

#[test]
fn each_member_is_read_in_its_own_format_and_named_in_messages() {
    let long_name = format!("{}/b.bib", "folder".repeat(30));
    let members: Members = &[
        ("README.md", b"Cite as\n@misc{x,title={X}}"),
        ("__MACOSX/._a.ris", b"\0\x05\x16\x07"),
        ("a.ris.gz", &gzip(RIS)),
        ("paper.pdf", b"%PDF-1.7"),
        (&long_name, b"@misc{b,title={B}}\n@misc{x,title {X}}"),
        ("c.xlsx", &workbook(&[&[&["Title"], &["C"]]])),
        ("inner.zip", &zip(&[("d.csv", b"Title,Year\nD,2020")])),
    ];
    let fault = format!("/{long_name}:2: expected a field's name and `=`");
    for archive in [zip(members), tar(members), gzip(&tar(members))] {
        let opening = Opening::new("".into(), &ReadOptions::default());
        let found = opening.read(Box::new(Cursor::new(archive))).ok().unwrap();
        let found: Vec<_> = found
            .map(|it| {
                it.record
                    .map_or_else(|cause| format!("{}: {cause}", it.place), |it| it.title.unwrap())
            })
            .collect();
        assert_eq!(found, ["A", "B", &fault, "C", "D"]);
    }
}

#[test]
fn documents_and_archives_without_records_are_named() {
    for (bytes, what) in [
        (zip(&[("word/document.xml", b"<w/>")]), "a Word document (.docx)"),
        (zip(&[("mimetype", b"application/vnd.oasis.opendocument.text")]), "a document (.odt"),
        (zip(&[("paper.pdf", b"%PDF-1.7")]), "the archive holds no records"),
        (zip(&[]), "the archive holds no records"),
        ([&b"\xd0\xcf\x11\xe0"[..], &[0; 600]].concat(), "a Word document (.doc)"),
    ] {
        assert!(matches!(&read(bytes)[..], [Err(fault)] if fault.contains(what)), "{what}");
    }
}

#[test]
fn an_archive_that_is_cut_short_says_so() {
    let whole = tar(&[("a.ris", RIS), ("b.ris", RIS)]);
    for length in [1024, 1100, 1550] {
        let found = read(&whole[..length]);
        assert!(
            found[0].is_ok() && found.len() > 1 && found[1..].iter().all(Result::is_err),
            "{found:?}"
        );
    }
}

#[test]
fn nesting_and_unpacked_size_are_limited() {
    let nested = |depth| (0..depth).fold(RIS.to_vec(), |inner, _| zip(&[("in", &inner)]));
    assert_eq!(outline(nested(3)), ["A"]);
    assert!(outline(nested(4))[0].contains("nested more than 3 deep"));

    let blank = vec![b'\n'; 4 << 20];
    for archive in [
        zip(&[("a", RIS), ("b", &blank), ("c", RIS)]),
        tar(&[("a", RIS), ("b", &gzip(&blank)), ("c", RIS)]),
        gzip(&tar(&[("a", RIS), ("b", &blank), ("c", RIS)])),
    ] {
        let allowance = Allowance::of(1000);
        let opening = Opening { allowance, ..Opening::new("".into(), &ReadOptions::default()) };
        let found: Vec<_> = opening.read(Box::new(Cursor::new(archive))).ok().unwrap().collect();
        assert!(found[0].record.is_ok());
        assert!(found[1].record.as_ref().unwrap_err().contains("more than 100 times its size"));
    }
}

#[test]
fn an_ods_sheet_is_read_without_expanding_what_it_repeats() {
    let cell = |text| format!("<t:table-cell><x:p>{text}</x:p></t:table-cell>");
    let gap = "<t:table-cell t:number-columns-repeated=\"2\"/>";
    let rows = format!(
        "<t:table-row>{}{gap}{}</t:table-row>\
         <t:table-row t:number-rows-repeated=\"99999999999\">{gap}</t:table-row>\
         <t:table-row t:number-rows-repeated=\"99999999999\"><t:table-cell>\
         <o:annotation><x:p>A remark</x:p></o:annotation><x:p>R&amp;D<x:s/>on</x:p><x:p>films</x:p>\
         </t:table-cell>{gap}<t:table-cell o:date-value=\"2020-03-01\"><x:p>01/03/20</x:p></t:table-cell>\
         <t:table-cell t:number-columns-repeated=\"99999999999\"/></t:table-row>",
        cell("Title"),
        cell("Date"),
    );
    let record = only(ods(&rows));
    assert_eq!((record.title.as_deref(), record.year), (Some("R&D on films"), Some(2020)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: prop::test_runner::RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn no_damage_to_a_binary_file_causes_a_panic(
        choice in 0..4usize,
        edits in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..8),
    ) {
        let names = ["covidence.xls", "covidence.ods", "covidence.zip"];
        let mut bytes = names.get(choice).map_or_else(|| tar(&[("a.ris", RIS)]), |name| sample_bytes(name));
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        for fault in read(bytes).into_iter().filter_map(Result::err) {
            prop_assert!(fault.starts_with(':') && fault.len() > 10, "{fault}");
        }
    }
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = memchr::memmem::find(&bytes, old) {
        bytes[at..at + new.len()].copy_from_slice(new);
    }
    bytes
}

#[test]
fn no_member_is_lost_in_silence() {
    let one = tar(&[("a.ris", RIS)]);
    assert_eq!(outline(one.repeat(2)), ["A", "A"]);
    assert!(matches!(read([&one, RIS].concat())[..], [Ok(_), Err(_)]));

    let twice = replaced(zip(&[("a.ris", RIS), ("b.ris", RIS)]), b"b.ris", b"a.ris");
    assert!(outline(twice)[1].contains("several members have the same name"));
    let joined = [zip(&[("a.ris", RIS)]), zip(&[("other.ris", RIS)])].concat();
    assert!(outline(joined)[1].contains("several ZIP archives were joined"));
}

#[test]
fn the_oldest_kind_of_tar_is_known_by_its_checksum() {
    let mut archive = tar::Builder::new(Vec::new());
    let mut header = tar::Header::new_old();
    header.set_size(RIS.len() as u64);
    archive.append_data(&mut header, "a.ris", RIS).unwrap();
    assert_eq!(outline(archive.into_inner().unwrap()), ["A"]);
}

#[test]
fn only_prose_and_other_data_are_passed_over() {
    let members: Members = &[
        ("Licence.ris", RIS),
        ("readme.txt", RIS),
        ("README", b"Cite as\n@misc{x,title={X}}"),
        ("meta.json", b"{\"count\": 2}"),
    ];
    assert_eq!(outline(zip(members)), ["A", "A"]);
}

#[test]
fn a_zip_archive_that_cannot_be_unpacked_gets_advice() {
    let mut bytes = zip(&[("a.ris", RIS)]);
    assert!(outline(&bytes[..40])[0].ends_with("download or copy it again"));
    // Method 12 is bzip2.
    let directory = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
    (bytes[8], bytes[directory + 10]) = (12, 12);
    assert!(outline(bytes)[0].ends_with("cannot read; unpack the archive first"));
}
