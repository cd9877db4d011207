//! What is peculiar to OAI-PMH, MODS, JATS and PubMed's XML. All records are invented.

use super::{only, outline, read, records, sample};

fn reply(metadata: &str) -> String {
    format!(
        "<OAI-PMH><ListRecords><record><header><identifier>oai:x:1</identifier></header>\
         <metadata>{metadata}</metadata></record></ListRecords></OAI-PMH>"
    )
}

fn article(meta: &str) -> String {
    format!("<article><front><article-meta>{meta}</article-meta></front></article>")
}

#[test]
fn an_oai_error_is_reported_by_its_code() {
    let error = |code, request| {
        outline(format!("<OAI-PMH>{request}<error code=\"{code}\">Too old</error></OAI-PMH>"))
    };
    for request in ["", "<request metadataPrefix=\"marc21\"/>"] {
        assert_eq!(
            error("badResumptionToken", request),
            [":1: the repository answered with the error badResumptionToken: Too old"]
        );
        assert!(error("noRecordsMatch", request).is_empty());
    }
    let inside = only(reply("<dc><title>On <error>mistakes</error></title></dc>"));
    assert_eq!(inside.id(), "oai:x:1");
}

#[test]
fn oai_metadata_of_another_format_is_not_taken_for_dublin_core() {
    let datacite =
        "<resource><creator><creatorName>Aoki</creatorName></creator><title>A</title></resource>";
    assert_eq!(
        outline(reply(datacite)),
        [
            ":1: the metadata of oai:x:1 is <resource>, which numdex does not read; ask the repository for oai_dc"
        ]
    );
    assert_eq!(outline(reply("<thesis><title>A</title><creator>Aoki</creator></thesis>")), ["A"]);
    assert_eq!(outline(reply("<rioxx><dc:title>A</dc:title></rioxx>")), ["A"]);
    let jats = only(reply(&article("<title-group><article-title>A</article-title></title-group>")));
    assert_eq!((jats.id(), jats.title.as_deref()), ("oai:x:1", Some("A")));
}

#[test]
fn replies_in_different_formats_may_share_a_file() {
    let marc = reply(
        r#"<record><datafield tag="245"><subfield code="a">A</subfield></datafield></record>"#,
    );
    let core = reply("<dc><title>B</title></dc>");
    assert_eq!(outline(format!("{marc}\n{core}")), ["A", "B"]);
}

#[test]
fn the_provenance_of_an_oai_record_does_not_describe_the_paper() {
    let about = "</metadata><about><dc><date>2024</date><creator>A registry</creator></dc></about><metadata>";
    let record = only(reply(&format!("<dc><title>A</title></dc>{about}")));
    assert_eq!((record.year, record.authors.len()), (None, 0));
}

#[test]
fn of_titles_in_several_languages_the_english_one_is_taken() {
    let titles = r#"<dc><title xml:lang="de">Zinn</title><title xml:lang="en-US">Tin</title></dc>"#;
    let record = only(reply(titles));
    assert_eq!(
        (record.title.unwrap(), &record.others["dc"]["title"]),
        ("Tin".into(), &"Zinn".into())
    );
}

#[test]
fn a_stray_bracket_that_hides_records_says_so() {
    let hiding = reply("<dc><title>T < 5 K and Ohm's law</title></dc>");
    let found = outline(format!("{hiding}\n{}", reply("<dc><title>Hall's</title></dc>")));
    assert_eq!(
        found,
        [":1: a `<` that starts no tag hides the text up to line 2, and any records in it"]
    );
}

#[test]
fn the_day_of_deposit_is_the_year_only_if_there_is_no_other() {
    let year = |dates: &str| only(reply(&format!("<dc><title>A</title>{dates}</dc>"))).year;
    let deposit = "<date>2019-05-01T10:00:00Z</date>";
    assert_eq!(year(&format!("{deposit}{deposit}<date>1987</date>")), Some(1987));
    assert_eq!(year(deposit), Some(2019));
}

#[test]
fn arxiv_s_formats_give_categories_names_and_deletions() {
    let first = records(sample("arxiv-oai.xml")).remove(0);
    assert_eq!(first.classification, ["physics.optics", "quant-ph"]);
    assert_eq!(first.others["arxiv"]["comments"], "4 pages");
    let raw = only(reply(
        "<arXivRaw><id>hep-th/9901999</id><title>A</title><authors>Invented Collaboration: K. Aoki (1 and 2),\n\
         M. Lind, Jr., and T. Osei ((1) Here, and there)</authors></arXivRaw>",
    ));
    assert_eq!(raw.authors, ["Invented Collaboration", "K. Aoki", "M. Lind Jr.", "T. Osei"]);
    assert_eq!((raw.id(), raw.year), ("arXiv:hep-th/9901999", Some(1999)));
    let header =
        "<header status=\"deleted\"><identifier>oai:arXiv.org:2003.99991</identifier></header>";
    let deleted = read(format!("<OAI-PMH><record>{header}</record></OAI-PMH>")).remove(0).unwrap();
    assert_eq!(deleted.other_ids, ["arXiv:2003.99991"]);
}

#[test]
fn mods_gives_the_details_of_a_chapter() {
    let chapter = only(
        r#"<mods><titleInfo><nonSort>L'</nonSort><title>étain</title><subTitle>a note</subTitle></titleInfo>
        <genre>text</genre><subject authority="lcsh"><topic>Tin</topic><geographic>Peru</geographic></subject>
        <relatedItem type="host"><titleInfo><title/></titleInfo><genre>book</genre>
        <titleInfo type="abbreviated"><title>Metals</title></titleInfo>
        <name><namePart>Lind, Mats</namePart><role><roleTerm>edt</roleTerm></role></name>
        <originInfo><publisher>Invented Press</publisher><dateIssued>2001</dateIssued></originInfo></relatedItem>
        <part><extent><start>3</start><end>9</end></extent></part>
        <recordInfo><recordIdentifier source="XX">7</recordIdentifier></recordInfo></mods>"#,
    );
    assert_eq!((chapter.id(), chapter.year), ("xx:7", Some(2001)));
    assert_eq!(chapter.title.as_deref(), Some("L'étain: a note"));
    assert_eq!(chapter.source.as_deref(), Some("Metals"));
    assert_eq!(chapter.subjects, ["Tin -- Peru"]);
    let details = ["type", "pages", "publisher"].map(|name| chapter.detail(name).unwrap());
    assert_eq!(details, ["chapter", "3-9", "Invented Press"]);
    assert_eq!(chapter.others["editors"][0], "Lind, Mats");
}

#[test]
fn a_jats_abstract_keeps_its_headings_and_each_formula_once() {
    let record = only(article(
        r"<abstract><sec><title>Aim</title><p>MoS<sub>2</sub> at <inline-formula><alternatives>
        <tex-math>10^3</tex-math><mml:math><mml:msup><mml:mn>10</mml:mn><mml:mn>3</mml:mn></mml:msup></mml:math>
        </alternatives></inline-formula> K.<sup><xref>1</xref></sup></p></sec><sec><title>Result:</title><p><inline-formula>
        <tex-math>\documentclass{minimal}\begin{document}$$T_c$$\end{document}</tex-math></inline-formula>
        is 9 K.</p></sec></abstract>",
    ));
    assert_eq!(
        record.abstract_text.unwrap(),
        "Aim: MoS<sub>2</sub> at 10<sup>3</sup> K. Result: $T_c$ is 9 K."
    );
}

#[test]
fn the_body_of_a_jats_article_has_no_size_limit_and_hides_no_other_article() {
    let with_body = |body: &str| sample("jats.xml").replace("<p>The full text.</p></body>", body);
    let paragraph = format!("<p>{}</p>", "word ".repeat(200_000));
    assert_eq!(records(with_body(&format!("{}</body>", paragraph.repeat(9)))).len(), 2);
    assert_eq!(outline(with_body("")), [":3: <article> is never closed", "Thin films on glass"]);
}

#[test]
fn what_pubmed_marks_as_not_valid_is_only_kept() {
    let record = only(
        r#"<PubmedArticle><MedlineCitation><Article><ArticleTitle>A</ArticleTitle><AuthorList>
        <Author ValidYN="N"><LastName>Oesi</LastName><ForeName>Tomas</ForeName></Author>
        <Author ValidYN="Y"><LastName>Osei</LastName><Initials>T</Initials></Author></AuthorList>
        <ELocationID EIdType="doi" ValidYN="N">10.5555/wrong</ELocationID>
        <ELocationID EIdType="doi" ValidYN="Y">10.5555/right</ELocationID></Article></MedlineCitation></PubmedArticle>"#,
    );
    assert_eq!(record.authors, ["Osei, T"]);
    assert_eq!(record.doi.as_deref(), Some("10.5555/right"));
    assert_eq!(record.others["pubmed"]["Withdrawn"][0], "Oesi, Tomas");
}
