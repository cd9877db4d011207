//! Exports that are valid in their own way, and that a plain reading would get wrong.

use super::*;

fn authors(cell: &str) -> Vec<String> {
    only(format!("Title,Authors\nOne,\"{cell}\"\n")).authors
}

#[test]
fn a_family_name_of_two_letters_is_not_taken_for_initials() {
    assert_eq!(authors("Wang Y., Li X., Wu H.-J."), ["Wang, Y.", "Li, X.", "Wu, H.-J."]);
    assert_eq!(authors("Ivanov, Yu P., Li, X."), ["Ivanov, Yu P.", "Li, X."]);
    let one_line = only("TY  - JOUR\nTI  - One\nAU  - Wang Y., Li X.\nER  -");
    assert_eq!(one_line.authors, ["Wang, Y.", "Li, X."]);
}

#[test]
fn a_collaboration_and_its_first_member_are_two_authors() {
    assert_eq!(
        authors("Invented Collaboration:T. Oskar, M. Lind"),
        ["Invented Collaboration", "T. Oskar", "M. Lind"]
    );
}

#[test]
fn springer_s_authors_are_parted() {
    for names in [
        &["Tova Oskar", "Mats Lind", "Élise Perrin"][..],
        &["XiaoMing Wu", "Jun Du", "Ann DeWitt"],
        &["Ann McLean", "Jo DeWitt", "M. K. Lind", "Ida McKay Osei"],
        &["Suresh K", "Tomas van Osei Jr.", "Jan-Erik O'Lind"],
        &["Tova Oskar"],
    ] {
        let text = format!("Item Title,Item DOI,Authors\nOne,,{}\n", names.concat());
        let mut expected = names.to_vec();
        expected.iter_mut().filter(|name| **name == "Suresh K").for_each(|it| *it = "Suresh, K");
        assert_eq!(only(text).authors, expected);
    }
}

#[test]
fn refworks_names_and_pages_are_tidied() {
    let record = only(
        "Title Primary\tAuthors, Primary\tStart Page\tOther Pages\tURL\n\
         One\tOskar,null;Lind,Mats, J.\t4\t9\thttps://example.org/a https://example.org/b\n",
    );
    assert_eq!(record.authors, ["Oskar", "Lind, Mats J."]);
    assert_eq!(record.detail("pages").unwrap(), "4-9");
    assert_eq!(record.detail("url").unwrap(), "https://example.org/a");
    assert_eq!(record.others["columns"]["URL"], "https://example.org/b");
}

#[test]
fn embase_s_terms_are_split_at_commas() {
    let record = only(
        "Title,Author Keywords,Emtree Drug Index Terms,PUI\n\
         One,\"socks,1,2-diol,heat flow\",\"wool fat (dose, use), n,n dimethylamine\",L600000001\n",
    );
    assert_eq!(record.keywords, ["socks", "1,2-diol", "heat flow"]);
    assert_eq!(record.subjects, ["wool fat (dose, use)", "n,n dimethylamine"]);
    assert_eq!(only("Title,Keywords\nOne,\"Diabetes, Type 2\"\n").keywords, ["Diabetes, Type 2"]);
}

#[test]
fn eric_s_long_tags_are_not_part_of_the_abstract() {
    let record = records(sample("eric.nbib").replace("\n\n", "\n")).remove(0);
    assert_eq!(record.detail("issn").unwrap(), "0000-0019");
    assert_eq!((record.origin, record.year), (vec!["ERIC".to_owned()], Some(2020)));
}

#[test]
fn any_tag_may_have_one_space_before_its_dash() {
    for name in ["scopus.ris", "pubmed.nbib", "ovid.txt"] {
        assert_eq!(records(sample(name).replace("  - ", " - ")), records(sample(name)), "{name}");
    }
    let record = only("TY  - JOUR\nTI  - One\nY2 - 2024\nAB  - In\nH2 - rich gas\nER  -");
    assert_eq!([record.title.unwrap(), record.abstract_text.unwrap()], ["One", "In H2 - rich gas"]);
}

#[test]
fn endnote_records_may_start_with_their_title() {
    let found = records("%T One\n%0 Book\n%D 2020\n\n%T Two\n%0 Book\n%D 1999\n");
    let found: Vec<_> = found.iter().map(|it| (it.title.as_deref().unwrap(), it.year)).collect();
    assert_eq!(found, [("One", Some(2020)), ("Two", Some(1999))]);
}

#[test]
fn the_first_of_two_dois_is_used_and_the_field_is_kept() {
    for cell in
        ["10.5555/a; 10.5555/b", "10.5555/a,10.5555/b", "10.5555/a|https://doi.org/10.5555/b"]
    {
        let record = only(format!("Title\tDOI\nOne\t{cell}\n"));
        assert_eq!(record.doi.as_deref(), Some("10.5555/a"));
        assert_eq!(record.others["columns"]["DOI"], cell);
    }
    let old_style = "10.5555/(SICI)1(1999)4:2<1::AID-X1>3.0.CO;2-A";
    assert_eq!(only(format!("Title\tDOI\nOne\t{old_style}\n")).doi.unwrap(), old_style);
}

#[test]
fn the_rest_of_a_cut_cell_is_not_read_as_rows() {
    let cut = "Title,Abstract\nA,Whole\nX,\"First part.\nSecond part, with commas\nThird pa";
    let fault = ":3: a quotation mark in this row is never closed; the row runs to line 5, and may be cut short";
    assert_eq!(outline(cut), ["A", fault]);
    assert_eq!(outline(format!("{cut}\nB,\"Whole, too\"\nC,Whole\n")), ["A", fault, "B", "C"]);
}

#[test]
fn bibtex_from_aps_and_ads_is_decoded() {
    let record = only(
        r"@article{a, title = {One}, journal = {\pasj},
          author = {Mo\ifmmode \dot{z}\else \.{z}\fi{}ek, R. and \ifmmode \check{S}\else \v{S}\fi{}ul, T.}}",
    );
    assert_eq!(record.authors, ["Możek, R.", "Šul, T."]);
    assert_eq!(record.source.unwrap(), "Publications of the Astronomical Society of Japan");
}

#[test]
fn a_quoted_bibtex_value_may_hold_quotation_marks() {
    for title in
        [r#"A 3.5" disk"#, r##"On "hot", "cold" and "#tags""##, r#""Hot" (or "warm") films"#]
    {
        let record = only(format!("@article{{a,\ntitle = \"{title}\",\nyear = \"2011\"\n}}"));
        assert_eq!((record.title.as_deref(), record.year), (Some(title), Some(2011)));
    }
    assert_eq!(outline("@string{b = \"B\"}\n@misc(a, title = \"A \" # b # \" C\")"), ["A B C"]);
    assert!(read("@misc{a,\ntitle = \"Open,\nyear = \"2011\"\n}")[0].is_err());
}

#[test]
fn ads_s_wrapped_lines_are_joined() {
    let record = only(
        "%R 2021A&A....12...34O\n%T Near-\ninfrared, X-\nand radio rings\n%A Oskar-\nLind, T.\n\
         %J Invented, Notes, Volume 12, id.A34, 9 pp.\n",
    );
    assert_eq!(record.id(), "ads:2021A&A....12...34O");
    assert_eq!(record.title.as_deref(), Some("Near-infrared, X- and radio rings"));
    assert_eq!(record.authors, ["Oskar-Lind, T."]);
    assert_eq!(record.source.as_deref(), Some("Invented, Notes"));
    assert_eq!(record.detail("pages").unwrap(), "A34");
}

#[test]
fn a_last_page_is_not_added_to_a_range() {
    for text in [
        "%R 1999Inv.....4...20X\n%T One\n%J Invented, Volume 4, pp. 20-29.\n%L 29\n",
        "%R 1999Inv.....4...20X\n%T One\n%J Invented, Volume 4, pp. 20-29.\n%P 20\n",
        "TY  - JOUR\nTI  - One\nSP  - 20-29\nEP  - 29\nER  - \n",
    ] {
        assert_eq!(only(text).detail("pages").unwrap(), "20-29", "{text}");
    }
}

#[test]
fn a_bibcode_gives_the_kind_of_publication() {
    for (bibcode, source, kind) in [
        ("2020inve.conf...12O", "Invented", Some("paper-conference")),
        ("2020AAS...99912345O", "Invented", Some("paper-conference")),
        ("2020InvCS..12....3O", "Invented Conference Series", Some("paper-conference")),
        ("2020inve.conf.....O", "Invented", Some("book")),
        ("2020inve.book.....O", "Invented", Some("book")),
        ("2020inve.bookE..12O", "Invented", Some("chapter")),
        ("2020PhDT........99O", "Invented", Some("thesis")),
        ("2020inve.rept....1O", "Invented", Some("report")),
        ("2020PInv...12....3O", "Proceedings of the Invented Society", None),
    ] {
        let record = only(format!("%R {bibcode}\n%T One\n%J {source}\n"));
        assert_eq!(record.detail("type").as_deref(), kind, "{bibcode}");
    }
}

#[test]
fn a_bibtex_group_may_reach_across_a_formula() {
    let text = r#"@misc{a, title = "{Jets of H$_2$ gas}"} @misc{b, title = {On \emph{WS$_{2}$}}}"#;
    assert_eq!(outline(text), ["Jets of H$_2$ gas", "On WS$_{2}$"]);
}

#[test]
fn eric_s_article_number_is_not_the_year() {
    let record = only(
        "OWN - ERIC\nTI  - One\nDP  - Article 1777 Mar 2018\nPT  - Reports - Research\nPT  - Journal Articles\n",
    );
    assert_eq!(record.year, Some(2018));
    assert_eq!(record.detail("pages").unwrap(), "1777");
    assert_eq!(record.detail("type").unwrap(), "article-journal");
}

#[test]
fn springer_s_degrees_are_not_names() {
    let authors = |cell| only(format!("Item Title,Item DOI,Authors\nOne,,\"{cell}\"\n")).authors;
    assert_eq!(
        authors("Tova Oskar MD, PhDMats Lind MScK. Aoki M.D., FAAPIda Osei, PhD"),
        ["Tova Oskar", "Mats Lind", "K. Aoki", "Ida Osei"]
    );
    assert_eq!(authors("Tova Oskar MD, PhD"), ["Tova Oskar"]);
    assert_eq!(authors("Abu Lind MD OseiTova Oskar"), ["Abu Lind MD Osei", "Tova Oskar"]);
}
