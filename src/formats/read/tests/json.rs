//! The JSON replies of ADS, Semantic Scholar, INSPIRE and DataCite. All records are invented.

use serde_json::{Value, json};

use super::{only, records, sample};

const REPLIES: [&str; 4] = ["ads.json", "semantic-scholar.json", "inspire.json", "datacite.json"];

#[test]
fn a_reply_reads_alike_however_it_is_laid_out() {
    for name in REPLIES {
        let (expected, reply) = (records(sample(name)), sample(name).parse::<Value>().unwrap());
        assert_eq!(records(reply.to_string()), expected, "{name}");
        assert_eq!(records(format!("{reply:#}")), expected, "{name}");
        assert_eq!(
            records(format!("{reply}\n{reply}\n")),
            [&expected[..], &expected].concat(),
            "{name}"
        );
    }
}

#[test]
fn numdex_s_own_copy_of_such_a_record_stays_as_it_is() {
    for record in REPLIES.into_iter().flat_map(|name| records(sample(name))) {
        let line = serde_json::to_string(&record).unwrap();
        assert_eq!(serde_json::to_string(&only(&line)).unwrap(), line);
    }
}

#[test]
fn a_single_record_needs_no_list_around_it() {
    let datacite: Value = sample("datacite.json").parse().unwrap();
    let item = &datacite["data"][0];
    let inspire: Value = sample("inspire.json").parse().unwrap();
    let hit = &inspire["hits"]["hits"][0];
    for (single, id) in [
        (&json!({"data": item}), "datacite:10.5555/one"),
        (&item["attributes"], "datacite:10.5555/one"),
        (hit, "inspire:1"),
        (&hit["metadata"], "inspire:1"),
        (&json!({"data": [{"citingPaper": {"paperId": "a", "title": "A"}}]}), "s2:a"),
        (&json!([null, {"paperId": "a", "title": "A"}]), "s2:a"),
    ] {
        assert_eq!(only(format!("{single:#}")).id(), id);
        assert_eq!(only(format!("{single}\n")).id(), id);
    }
}

#[test]
fn inspire_names_a_collaboration_but_no_supervisor() {
    let record = only(
        json!({"control_number": 3, "titles": [{"title": "A"}], "collaborations": [{"value": "INV"}],
            "authors": [{"full_name": "Aoki, Ken", "inspire_roles": ["editor"]}, {"full_name": "Osei, Tomas"},
                {"full_name": "Lind, Mats", "inspire_roles": ["supervisor"]}]})
        .to_string(),
    );
    assert_eq!(record.authors, ["Aoki, Ken", "Osei, Tomas", "INV Collaboration"]);
}

#[test]
fn a_name_that_a_format_gives_as_an_organisation_s_is_cited_whole() {
    let datacite = json!({"titles": [{"title": "A"}], "creators": [{"name": "Blue Coil", "nameType": "Organizational"}]});
    for file in [
        &json!({"type": "book", "title": "A", "author": [{"literal": "Blue Coil"}]}).to_string(),
        &datacite.to_string(),
        r#"<mods><titleInfo><title>A</title></titleInfo><name type="corporate"><namePart>Blue Coil</namePart></name></mods>"#,
        "<article><front><article-meta><contrib><collab>Blue Coil</collab></contrib></article-meta></front></article>",
    ] {
        let record = only(file);
        assert_eq!(record.authors, ["Blue Coil"], "{file}");
        assert_eq!(record.contributors("authors")[0].inverted(), "Blue Coil", "{file}");
    }
}
