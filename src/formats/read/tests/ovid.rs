//! Ovid's exports, whose fields differ from one database to another. The records are invented.

use super::*;

fn tagged(database: &str, lines: &str) -> Record {
    only(format!("<1. >\nVN  - Ovid Technologies\nDB  - {database}\nTI  - One\n{lines}\n"))
}

#[test]
fn inspec_s_indexing_reaches_its_members() {
    let labelled = records(sample("ovid-labelled.txt")).remove(0);
    let with_tags = tagged(
        "Inspec",
        "SH  - fibre lasers\nSH  - laser cooling\nCC  - [A4255N] Fibre lasers\nCC  - B4320G Solid lasers\n\
         TR  - Practical\nTR  - Experimental\nND  - temperature 7.7E+01 K\n\
         XX  - wavelength 1.55E-06 m\nCH  - SiO2/ss Er/ss\nXY  - Er/el",
    );
    for record in [labelled, with_tags] {
        assert_eq!(record.subjects, ["fibre lasers", "laser cooling"]);
        assert_eq!(record.classification, ["A4255N", "B4320G"]);
        assert_eq!(record.treatment, ["Practical", "Experimental"]);
        assert_eq!(record.numerical, ["temperature 7.7E+01 K", "wavelength 1.55E-06 m"]);
        assert_eq!(record.materials, ["SiO2/ss", "Er/ss", "Er/el"]);
    }
    assert!(tagged("Embase", "TR  - A trade name").treatment.is_empty());
}

#[test]
fn ids_are_those_that_other_formats_give() {
    assert_eq!(tagged("Ovid MEDLINE(R) ALL <1946 to 2020>", "UI  - 1").id(), "pmid:1");
    assert_eq!(tagged("Embase Classic+Embase", "AN  - 600000001").id(), "embase:600000001");
    assert_eq!(tagged("INSPEC", "AN  - 90000001.").id(), "INSPEC:90000001");
    let several = "Database: Embase <1974 to 2020>, Inspec <1969 to 2020>\n<1>\nAccession Number\n  7\nTitle\n  One\n";
    assert_eq!(only(several).id, None);
    let link = "Link to the Ovid Full Text or citation:\nhttps://ovidsp.ovid.com/ovidweb.cgi?D=emed18&AN=600000001\n";
    assert_eq!(only([several, link].concat()).id(), "embase:600000001");
}

#[test]
fn the_source_is_taken_apart() {
    for (source, parts) in [
        ("Inv. Notes. 8(6):1048-1064, 2015 Sep.", "Inv. Notes|8|6|1048-1064|2015"),
        ("Notes. 8:2001, 2015.", "Notes|8||2001|2015"),
        ("Notes August 2011;43(8):647-653", "Notes|43|8|647-653|2011"),
        ("Notes. 12 (3) (pp S4-S9), 2018. Date of Publication: 2018.", "Notes|12|3|S4-S9|2018"),
        (
            "Notes. Conference: Films 2017. Spain. 12 (Supplement 3) (no pagination), 2018.",
            "Notes|12|Supplement 3||2018",
        ),
        ("Notes, vol.4, no.2, Feb. 2016, pp.15-19. USA.", "Notes|4|2|15-19|2016"),
        ("Notes. Vol.28(2), Apr 2015, pp. 103-106.", "Notes|28|2|103-106|2015"),
        ("Notes. 2020 Mar 12.", "Notes||||2020"),
        ("Notes 14, Winter 2009: 7-19.", "Notes|14||7-19|2009"),
        ("Notes 14(2), March-Apr. 2009: 7-19.", "Notes|14|2|7-19|2009"),
        ("Notes, Winter 2009: 7-19.", "Notes|||7-19|2009"),
        ("Notes 2009: 7-19.", "Notes|||7-19|2009"),
        ("Notes. 2009:712345, 2009.", "Notes|2009||712345|2009"),
        ("Notes. 2009 15 June; 33-41.", "Notes|||33-41|2009"),
        ("Notes. 2009 June; 14(2): 33-41.", "Notes|14|2|33-41|2009"),
        ("Notes. 2009; 9pp..", "Notes||||2009"),
        ("Notes. 14 Suppl 3:S4-9, 2009.", "Notes|14|Suppl 3|S4-9|2009"),
        (
            "Coil Conference (Cat. No.1). Coil Comput. Soc. Part vol.3, 2009, pp.45-50 vol.3. Oslo.",
            "Coil Conference (Cat. No.1)|3||45-50|2009",
        ),
        (
            "Proc. Coil Conference. ICS. Part vol.3, 2009, pp.4-5.",
            "Proc. Coil Conference|3||4-5|2009",
        ),
    ] {
        let record = tagged("Any", &format!("SO  - {source}"));
        let details =
            ["volume", "issue", "pages"].map(|name| record.detail(name).unwrap_or_default());
        let found = format!(
            "{}|{}|{}",
            record.source.as_ref().unwrap(),
            details.join("|"),
            record.year_text()
        );
        assert_eq!(found, parts);
    }
}

#[test]
fn names_lose_roles_degrees_and_marks() {
    for (list, names) in [
        ("Oskar, Tova MD, PhD 1,*;  Lind, M. RN; FAAN 2", &["Oskar, Tova", "Lind, M."][..]),
        ("Oskar, T. [Author; E-mail: t@example.org]", &["Oskar, T."]),
        ("Oskar T.  Lind MD.", &["Oskar, T.", "Lind, MD."]),
        ("Oskar T. Lind M.", &["Oskar, T.", "Lind, M."]),
        ("Oskar, T. J.", &["Oskar, T. J."]),
        ("Oskar, MD", &["Oskar, MD"]),
    ] {
        assert_eq!(only(format!("<1>\nAuthors\n  {list}\nTitle\n  One\n")).authors, names);
    }
}

#[test]
fn headings_and_signs_are_made_searchable() {
    let record = tagged(
        "Any",
        "MH  - *Heart/su [Surgery]\nMH  - I/O devices\nAB  - At 5 [mu]m and 4[degrees]C.",
    );
    assert_eq!(record.subjects, ["Heart", "I/O devices"]);
    assert_eq!(record.abstract_text.unwrap(), "At 5 μm and 4°C.");
}

#[test]
fn the_excel_export_and_numbered_ris_are_read_too() {
    let record = only(workbook(&[&[
        &["ORN", "VN", "DB", "UI", "TI", "AU", "YR"],
        &["1", "Ovid Technologies", "Embase", "600000001", "One", "Oskar T.\n\nLind M.", "2020"],
    ]]));
    assert_eq!((record.id(), record.year), ("embase:600000001", Some(2020)));
    assert_eq!(record.authors, ["Oskar, T.", "Lind, M."]);
    assert_eq!(
        outline("<1. >\nTY  - JOUR\nT1  - A\nER  - \n<2. >\nTY  - JOUR\nT1  - B\nER  - \n"),
        ["A", "B"]
    );
}

#[test]
fn notes_after_a_title_are_no_part_of_it() {
    let titled = |title: &str| only(format!("<1>\nTI  - {title}\nSO  - Notes. 8(6):1-4, 2015.\n"));
    for (written, title) in [
        ("Coils. [References].", "Coils."),
        ("Coils. [Review] [45 refs]", "Coils."),
        ("[Coils]. [Review] [9 refs] [French]", "[Coils]."),
        ("Coils.  [Report]", "Coils."),
        ("Growth along [110]", "Growth along [110]"),
        ("[Editorial]", "[Editorial]"),
    ] {
        let record = titled(written);
        assert_eq!((record.title.as_deref(), record.csl_kind()), (Some(title), "article-journal"));
    }
}

#[test]
fn psycinfo_s_fields_reach_their_members() {
    let record = tagged(
        "PsycINFO",
        "AN  - Peer Reviewed Journal: 2099-00001-002.\nID  - coil winding, fear (of coils, foams), sleep\n\
         PG  - No Pagination Specified\nPU  - Invented Press; US",
    );
    assert_eq!(record.id(), "psycinfo:2099-00001-002");
    assert_eq!(record.keywords, ["coil winding", "fear (of coils, foams)", "sleep"]);
    assert_eq!(record.detail("pages"), None);
    assert_eq!(record.detail("publisher").unwrap(), "Invented Press");
}

#[test]
fn a_chapter_has_its_book_as_its_source() {
    for lines in [
        "PT  - Book\nDT  - Chapter\nSO  - Oskar, Tova [Ed]; Lind, M. [Ed]. (2012). Coils: A guide. (pp. 11-31). xii, 200 pp. Oslo: Invented Press.",
        "PT  - Book Chapter\nSO  - Oskar, Tova [Editor, Reprint Author], Lind, M. [Editor]. Coils: A guide.:11-31, 2012.\nSeries Information:  Guides.",
        "PT  - Book chapter\nBT  - Oskar, Tova; Lind, M. [Eds]. Coils: A guide. Invented Press, Oslo. 2012: 1-200. Chapter pagination: 11-31.",
    ] {
        let record = tagged("Any", lines);
        assert_eq!((record.source.as_deref(), record.year), (Some("Coils: A guide"), Some(2012)));
        assert_eq!(Vec::from_iter(record.listed("editors")), ["Oskar, Tova", "Lind, M."]);
        let details = ["type", "volume", "pages"].map(|it| record.detail(it).unwrap_or_default());
        assert_eq!(details, ["chapter", "", "11-31"], "{lines}");
    }
    assert_eq!(tagged("Any", "PT  - Book\nSO  - (2012). One. xii, 200 pp. Oslo.").source, None);
    assert_eq!(tagged("Any", "DT  - Chapter\nBT  - Coils.").source.unwrap(), "Coils");
}
