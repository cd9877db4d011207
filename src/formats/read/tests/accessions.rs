//! Ids that databases put in links, citation keys and spare fields. All records are invented.

use super::*;

const NOTICE: &str = "Compilation and indexing terms, Copyright 2020 Elsevier Inc.";
const IET_NOTICE: &str = "Copyright 2020, The Institution of Engineering and Technology";

fn ris(lines: &str) -> String {
    format!("TY  - JOUR\nTI  - Invented\n{lines}\nER  - \n")
}

fn bibtex(key: &str, fields: &str) -> String {
    format!("@article{{{key} ,\ntitle = {{Invented}},\n{fields}\n}}")
}

#[test]
fn a_record_has_the_same_id_when_read_and_when_stored_under_a_derived_one() {
    let compendex = ("compendex:20200100000001", "Compendex");
    let embase = ("embase:600000001", "Embase");
    let dimensions = ("dimensions:pub.1000000001", "Dimensions");
    let ads = ("ads:2020I&A....12...34O", "ADS");
    let embase_link = "https://www.embase.com/search/results?subaction=viewrecord&id=L600000001";
    let ovid_link = "http://ovidsp.ovid.com/ovidweb.cgi?T=JS&D=emed18&NEWS=N&AN=600000001";
    let dimensions_link = "https://app.dimensions.ai/details/publication/pub.1000000001";
    let ads_link = "https://ui.adsabs.harvard.edu/abs/2020I&A....12...34O";
    for (file, (id, origin)) in [
        (bibtex("20200100000001", &format!("copyright = {{{NOTICE}}},")), compendex),
        (
            bibtex("2020000001", &format!("copyright = {{{NOTICE}}}, copyright = {{GEOBASE}},")),
            ("geobase:2020000001", "GEOBASE"),
        ),
        (
            bibtex("19000001", &format!("copyright = {{{IET_NOTICE}}}")),
            ("INSPEC:19000001", "Inspec"),
        ),
        (ris(&format!("N1  - {NOTICE}\nU1  - 20200100000001")), compendex),
        (ris(&format!("N1  - {NOTICE}\nN1  - Compendex\nAN  - 20200100000001")), compendex),
        (
            "Title,Accession number,Database\nInvented,20200100000001,Compendex".to_owned(),
            compendex,
        ),
        (ris("DB  - Embase\nU2  - L600000001"), embase),
        (ris(&format!("DB  - Medline\nUR  - {embase_link}&from=export")), (embase.0, "Medline")),
        (ris(&format!("UR  - https://doi.org/10.5555/a\nUR  - {embase_link}")), embase),
        (ris(&format!("L2  - {ovid_link}")), embase),
        ("Title,Embase Accession ID,PUI\nInvented,20200001,L600000001".to_owned(), embase),
        (format!("Title,Embase Link\nInvented,{embase_link}"), embase),
        (
            "About the data\nRank,Publication ID,Title\n1,pub.1000000001,Invented".to_owned(),
            dimensions,
        ),
        (ris(&format!("UR  - {dimensions_link}?search_text=foam")), dimensions),
        (bibtex("k", &format!("url = {{{dimensions_link} and https://example.org}}")), dimensions),
        (bibtex("k", r"adsurl = {http://adsabs.harvard.edu/abs/2020I\%26A....12...34O}"), ads),
        (ris(&format!("UR  - {ads_link}/abstract")), ads),
        (format!("%0 Journal Article\n%T Invented\n%U {ads_link}\n"), ads),
        ("bibcode,title\n2020I&A....12...34O,Invented".to_owned(), ads),
    ] {
        let record = only(&file);
        assert_eq!((record.id(), record.origin[0].as_str()), (id, origin), "{file}");
        assert!(record.has_inferred_id, "{file}");
        let origin = Vec::from_iter(record.origin.iter().filter(|it| file.contains(*it)).cloned());
        let mut stored = Record { id: None, origin, ..record };
        assert!(stored.ensure_id().starts_with("nx:"));
        assert_eq!(stored.database_id().as_deref(), Some(id), "{file}");
    }
}

#[test]
fn what_only_looks_like_an_id_is_none() {
    for file in [
        bibtex("20200100000001", ""),
        bibtex("2020Inv.....1....1O", ""),
        bibtex("orlu2020", &format!("copyright = {{{NOTICE}}}")),
        "Title,Accession number,Database\nInvented,2.02001E+13,Compendex".to_owned(),
        "Title,Publication ID\nInvented,1000000001".to_owned(),
        ris("U1  - 20200100000001\nU2  - L600000001"),
        ris("N1  - See https://ui.adsabs.harvard.edu/abs/2020Inv.....1....1O"),
        ris("UR  - https://ui.adsabs.harvard.edu/abs/2020Inv"),
        ris(
            "UR  - https://ui.adsabs.harvard.edu/abs/2020Inv.....1....1O\nUR  - https://lens.org/1",
        ),
        ris("UR  - https://example.org/adsabs.harvard.edu/abs/2020Inv.....1....1O"),
        ris("L2  - http://ovidsp.ovid.com/ovidweb.cgi?T=JS&D=psyc9&AN=600000001"),
    ] {
        assert_eq!(only(&file).database_id(), None, "{file}");
    }
}

#[test]
fn an_accession_number_with_its_database_comes_first() {
    assert_eq!(only(ris("DB  - Embase\nAN  - 20200001\nU2  - L600000001")).id(), "embase:20200001");
}
