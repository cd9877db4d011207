//! Files as people save them give the same records as clean ones.

use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::*;
use crate::formats::InputFormat;

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for (name, _) in SAMPLES {
        let (text, clean) = (sample(name), read(sample(name)));
        let marked = format!("\u{feff}{text}");
        let forms: [(&str, Vec<u8>); 8] = [
            ("a mark", marked.clone().into()),
            ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("no mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("Windows", WINDOWS_1252.encode(&text).0.into()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("blank lines", format!("\n\n{}", text.trim_end()).into()),
        ];
        for (form, bytes) in forms {
            assert_eq!(read(bytes), clean, "{name}: {form}");
        }
    }
}

#[test]
fn a_code_page_is_guessed_even_late_in_a_file_and_can_be_named() {
    let title = "Исследование тонких плёнок при низкой температуре";
    let text = format!("Title,Year\n{}{title},2020\n", "Plain,2020\n".repeat(20_000));
    assert_eq!(outline(WINDOWS_1251.encode(&text).0).pop().unwrap(), title);

    for (encoding, title) in
        [(WINDOWS_1252, "5 µm"), (WINDOWS_1252, "5±1 °C"), (SHIFT_JIS, "薄膜の研究について")]
    {
        assert_eq!(outline(encoding.encode(&format!("Title,Year\n{title},2020\n")).0), [title]);
    }

    let options = ReadOptions { encoding: Some(WINDOWS_1250), ..ReadOptions::default() };
    let found = read_with(b"Title,Year\n\xe8,2020\n", &options).remove(0).unwrap();
    assert_eq!(found.title.unwrap(), "č");
}

#[test]
fn a_table_may_be_laid_out_in_many_ways() {
    let clean = records("Title,Year,Authors\nOne; two,2020,\"Aoki, K.\"\n");
    for text in [
        "Title;Year;Authors\n\"One; two\";2020;Aoki, K.\n",
        "sep=;\nTitle;Year;Authors\n\"One; two\";2020;Aoki, K.\n",
        "Title\tYear\tAuthors\nOne; two\t2020\tAoki, K.\n",
        "My search, 3 May\nhttps://example.org/?q=a,b\n\nTitle,Year,Authors\nOne; two,2020,\"Aoki, K.\"\n",
        " TITLE ,year\u{a0},Author(s),,\n,,,,\n\nOne; two , 2020.0, \"Aoki, K.\",,\n,,\n",
        "Title,Year,Authors\n\"One;\r\ntwo\",2020,\"Aoki, K.\"\nTitle,Year,Authors\n",
    ] {
        assert_eq!(records(text), clean, "{text}");
    }
}

#[test]
fn a_year_is_found_in_any_spelling_of_a_date() {
    for date in [
        "2020.0",
        "2020-03-01",
        "01/03/2020",
        "1 Mar. 2020",
        "20200301",
        "15012020",
        "c2020",
        "2,020",
        "2 020",
        "2.020E+03",
        "２０２０",
        "[2020?]",
    ] {
        assert_eq!(only(format!("Title;Date\nOne;{date}\n")).year, Some(2020), "{date}");
    }
    for odd in ["in press", "01/02/03"] {
        let record = only(format!("Title;Year\nOne;{odd}\n"));
        assert_eq!((record.year, record.year_text()), (None, odd.into()));
    }
}

#[test]
fn names_in_one_cell_are_told_apart() {
    for (cell, names) in [
        ("Pan, Y., Yu, C.-H.", &["Pan, Y.", "Yu, C.-H."][..]),
        ("Griffin DK, Larkin DM.", &["Griffin, DK", "Larkin, DM"]),
        ("Ken Aoki, Zoë Müller and Li Wu", &["Ken Aoki", "Zoë Müller", "Li Wu"]),
        ("van der Berg, Anna Maria", &["van der Berg, Anna Maria"]),
        ("M&#252;ller, Z.; Aoki, K.", &["M&#252;ller, Z.", "Aoki, K."]),
    ] {
        assert_eq!(only(format!("Title,Authors\nOne,\"{cell}\"\n")).authors, names);
    }
}

#[test]
fn unknown_columns_are_named_with_the_flag_that_settles_them() {
    let text = "Nr;Titel;Jahr\n1;Eins;2020\n";
    assert!(outline(text)[0].ends_with("--map title=COLUMN (the columns are: Nr, Titel, Jahr)"));
    let mapped = |choices: &[&str]| {
        let columns = choices.iter().map(|choice| choice.parse().unwrap()).collect();
        read_with(text, &ReadOptions { columns, ..ReadOptions::default() }).remove(0)
    };
    let record = mapped(&["title=titel", "Jahr=year"]).unwrap();
    assert_eq!((record.title.unwrap(), record.year, record.id), ("Eins".into(), Some(2020), None));
    assert!(mapped(&["title=Name"]).unwrap_err().contains("there is no column `Name`"));
}

#[test]
fn tags_survive_a_word_processor_and_cells_a_spreadsheet() {
    for name in [
        "scopus.ris",
        "pubmed.nbib",
        "wos.txt",
        "endnote.enw",
        "ovid.txt",
        "ovid-labelled.txt",
        "refworks.txt",
        "ads.txt",
        "eric.nbib",
    ] {
        let retyped = sample(name).replace("- ", "– ").replace(' ', "\u{a0}");
        let found: Vec<_> =
            outline(retyped).iter().map(|title| title.replace('\u{a0}', " ")).collect();
        assert_eq!(found.last().unwrap(), "Thin films on glass", "{name}");
    }
    let table = "AU\tTI\nA\t\"Open\nB\t\"Hot\" or \"cold\"\nC\t\"A \"\"b\"\"\"\n";
    assert_eq!(outline(table), ["\"Open", "\"Hot\" or \"cold\"", "A \"b\""]);
}

#[test]
fn a_format_can_be_named() {
    let text = "TI  - No type line\nER  - \n";
    let options = ReadOptions {
        format: InputFormat::ALL.iter().copied().find(|format| format.names == ["ris"]),
        ..ReadOptions::default()
    };
    assert!(outline(text)[0].ends_with("name it with --from"));
    assert_eq!(read_with(text, &options).remove(0).unwrap().title.unwrap(), "No type line");
}

#[test]
fn a_markdown_fence_makes_no_difference() {
    for (name, _) in SAMPLES {
        let fenced = format!("```text\n{}\n```\n", sample(name).trim_end());
        assert_eq!(read(fenced), read(sample(name)), "{name}");
    }
}

#[test]
fn a_table_gives_the_same_records_in_every_kind_of_workbook_and_archive() {
    for name in ["covidence.xls", "covidence.ods", "covidence.zip", "covidence.tar.gz"] {
        assert_eq!(records(sample_bytes(name)), records(sample("covidence.csv")), "{name}");
    }
}

#[test]
fn rows_of_totals_and_units_are_not_records() {
    assert_eq!(outline("Title,Year,Cited\n(text),yyyy,-\nOne,2020,3\nTotal,,3\n"), ["One"]);
    assert_eq!(outline("|Title|Year|\n|---|:--:|\n|One|2020|\n"), ["One"]);
    let papers = "Title,Authors\n[A translated title],\nTotal,\"Aoki, K.\"\n";
    assert_eq!(outline(papers), ["[A translated title]", "Total"]);
}
