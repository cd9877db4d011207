//! What real exporters write, though their formats do not allow for it.

use super::*;

fn ris(lines: &str) -> Record {
    only(format!("TY  - JOUR\n{lines}\nER  - \n"))
}

#[test]
fn lines_between_ris_records_belong_to_none() {
    let text = "Provider: Invented\n\n1.\nTY  - JOUR\nTI  - One\nER  - \n\
                Link to the full text: https://example.org/1\nNL  - stray\n\n2.\nTY  - JOUR\nTI  - Two\nER  -";
    assert_eq!(records(text), [ris("TI  - One"), ris("TI  - Two")]);
    assert_eq!(outline("TY  - JOUR\nTI  - One\nTY  - JOUR\nTI  - Two"), ["One", "Two"]);
}

#[test]
fn a_wrapped_line_is_no_tag() {
    let record = ris("AB  - Light from\nUV - visible sources, at\nTE-mode");
    assert_eq!(record.abstract_text.unwrap(), "Light from UV - visible sources, at TE-mode");
}

#[test]
fn an_abstract_under_two_tags_stands_once_and_its_parts_are_joined() {
    for (lines, whole) in [
        ("AB  - At 4 K.\nN2  - At 4 K.", "At 4 K."),
        ("AB  - At 4...\nN2  - At 4 K.", "At 4 K."),
        ("AB  - At 4 K.\nAB  - At 9 K.", "At 4 K. At 9 K."),
    ] {
        assert_eq!(ris(lines).abstract_text.unwrap(), whole);
    }
}

#[test]
fn dates_have_a_fixed_precedence() {
    assert_eq!(ris("DA  - 2022/01/01\nY1  - 2021\nPY  - 2020").year, Some(2020));
    assert_eq!(ris("DA  - 2022/01/01\nY1  - 2021\nPY  - ///").year, Some(2021));
    assert_eq!(only("@misc{a, date = {2021-01}, year = 2020}").year, Some(2020));
}

#[test]
fn a_doi_loses_its_resolver() {
    for line in [
        "DO  - https://doi.org/10.5555/a(1)",
        "DO  - doi: 10.5555/a(1)",
        "UR  - http://dx.doi.org/10.5555%2Fa%281%29",
        "L3  - https://doi-org.proxy.example.org/10.5555/a(1)",
    ] {
        assert_eq!(ris(line).doi.as_deref(), Some("10.5555/a(1)"), "{line}");
    }
    assert_eq!(ris("UR  - http://10.20.30.40/paper\nM3  - Article").doi, None);
}

#[test]
fn bibtex_values_need_not_be_tidy() {
    let record = only(
        "@article{a,\n title = {For $5 a 50\\% gain},\n month = {Sep--Oct},\n pages = {B97},\n \
         journal = unknown,\n abstract = {MoS$_2$ at {4\\,K}} year = \"2020\",,\n % a remark\n}",
    );
    assert_eq!(record.title.as_deref(), Some("For $5 a 50% gain"));
    assert_eq!(record.abstract_text.as_deref(), Some("MoS$_2$ at 4 K"));
    assert_eq!((record.year, record.detail("pages").unwrap()), (Some(2020), "B97".into()));
    assert_eq!(record.source.as_deref(), Some("unknown"));
    assert_eq!(record.others["bibtex"]["month"], "Sep--Oct");
}

#[test]
fn a_bibtex_key_may_be_missing_or_repeated_and_is_no_id() {
    let text =
        "@misc{,title={A}} @misc{title={B}}\n@comment{x}\n@misc{k,title={C}}\n@misc(k,title={D})";
    assert_eq!(outline(text), ["A", "B", "C", "D"]);
    assert!(records(text).iter().all(|record| record.id.is_none()));
}

#[test]
fn crossref_inherits_from_before_or_after_but_not_the_parent_s_doi() {
    let child = "@inproceedings{c, title = {Part}, crossref = {P}}\n";
    let parent = "@proceedings{p, title = {Whole}, year = 2001, doi = {10.5555/whole}}\n";
    let part = records([child, parent].concat()).remove(0);
    assert_eq!((part.source.as_deref(), part.year, &part.doi), (Some("Whole"), Some(2001), &None));
    assert_eq!(records([parent, child].concat())[1], part);
    assert_eq!(outline(child), ["Part"]);
}

#[test]
fn markup_inside_a_pubmed_title_is_part_of_it() {
    let title = "<i>E. coli</i> at 10<sup>3</sup> Pa &amp; <mml:math> <mml:msub> <mml:mi>T</mml:mi> \
                 <mml:mi>c</mml:mi> </mml:msub> </mml:math>.";
    let xml = format!(
        "<PubmedArticle><Article><ArticleTitle>{title}</ArticleTitle></Article></PubmedArticle>"
    );
    assert_eq!(outline(xml), ["E. coli at 10<sup>3</sup> Pa & T<sub>c</sub>."]);
}

#[test]
fn marc_is_decoded_by_its_bytes_and_not_by_its_leader() {
    let encoded: [&[u8]; 3] =
        ["00$aCafé 5 °C".as_bytes(), b"00$aCaf\xe2e 5 \xc0C", b"00$aCaf\xe9 5 \xb0C"];
    for (leader, title) in
        [' ', 'a'].into_iter().flat_map(|leader| encoded.map(|title| (leader, title)))
    {
        assert_eq!(outline(marc(leader, &[("245", title)])), ["Café 5 °C"]);
    }
    assert_eq!(outline(marc(' ', &[("245", b"00$a\x1b(NmIR\x1b(B H\x1bb2\x1bsO")])), ["Мир H₂O"]);
}

#[test]
fn an_openalex_work_may_have_no_title() {
    let record = only(
        r#"{"id":"https://openalex.org/W3","title":null,"abstract_inverted_index":{"so":[0,2],"or":[1]}}"#,
    );
    assert_eq!((record.title, record.abstract_text.unwrap()), (None, "so or so".into()));
}

#[test]
fn pubmed_s_table_gives_the_id_of_its_other_formats() {
    let record = only("PMID,Title,Authors,Journal/Book\n1,One,\"Aoki K.\",Invented Letters\n");
    assert_eq!((record.id(), record.source.as_deref()), ("pmid:1", Some("Invented Letters")));
}

#[test]
fn names_lose_their_databases_numbers_and_keep_their_parts() {
    let names = |list: &str| only(format!("@misc{{a, author = {{{list}}}}}")).authors;
    assert_eq!(
        names("Wei Wang 0001 and Smith, Jr., John and , and et al."),
        ["Wei Wang", "Smith, John, Jr."]
    );
    let cell = |list: &str| only(format!("Title,Authors\nOne,\"{list}\"\n")).authors;
    assert_eq!(cell("Ivanov, Yu.P., Wang, Y."), ["Ivanov, Yu.P.", "Wang, Y."]);
    assert_eq!(
        cell("Ivanov Yu.P.; Smith Jr. J.R.; Jones AB Jr; Wu, L. (1, 2)"),
        ["Ivanov, Yu.P.", "Smith, J.R., Jr.", "Jones, AB, Jr", "Wu, L."]
    );
    assert_eq!(Name::parse("A. F. Van Der Berg").family, "Van Der Berg");
}

#[test]
fn engineering_village_s_terms_are_told_apart() {
    let record = only(
        "Title,Accession number,Database,Controlled/Subject terms,Uncontrolled terms,Classification code,Numerical data indexing\n\
         One,7,Inspec,lasers - tin,green light - SnO2/bin,A4255R Lasing - B4320G Lasers,\"Temperature 3.00e+02K, Size 1.00e-08m to 2.00e-08m\"\n",
    );
    assert_eq!(
        (record.id(), &record.subjects[1], &record.classification[1]),
        ("INSPEC:7", &"tin".into(), &"B4320G".into())
    );
    assert_eq!(
        crate::extract(&record).iter().map(|term| term.high).collect::<Vec<_>>(),
        [300.0, 2e-8]
    );
    let tagged =
        ris("N1  - Compilation and indexing terms, Copyright\nU2  - green light\nU2  - 532 nm");
    assert_eq!([tagged.keywords, tagged.numerical], [["green light"], ["532 nm"]]);
}

#[test]
fn what_only_looks_like_an_end_or_a_row_loses_nothing() {
    assert_eq!(ris("AB  - We study\nER - doped fibre\nPY  - 2020").year, Some(2020));
    assert_eq!(outline("@misc{c title={A}}\n@misc{Smith,Jr.2020,\n title={B}}"), ["A", "B"]);
    assert_eq!(outline("Title,Year\nA,2020\nAuthors,Document Title\nWu,B\n"), ["A", "B"]);
    assert!(
        outline("TITLE,One\nAUTHOR NAMES,Wu L.\nSOURCE,Two\n")[0].contains("a field in each row")
    );
    assert!(only(r#"[{"id":"wu2020","title":"One","author":[{"family":"Wu"}]}]"#).id.is_none());
}

#[test]
fn citation_details_reach_their_members() {
    let record = ris("SN  - 0000-000X\nC7  - e123");
    assert_eq!(["issn", "pages"].map(|name| record.detail(name).unwrap()), ["0000-000X", "e123"]);
    assert_eq!(ris("SP  - 0411-1\nEP  - 0411-3").page_range(), ("0411-1".into(), "0411-3".into()));
    assert_eq!(only("PMID- 1\nMH  - *Heart/surgery\n").subjects, ["Heart"]);
    assert_eq!(
        only("@article{a, journal = {\\aap}}").source.unwrap(),
        "Astronomy and Astrophysics"
    );
}
