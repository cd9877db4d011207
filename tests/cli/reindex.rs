use crate::{Desk, assert_has};

const LAMP: &str = r#"{"id":"lamp","title":"A lamp that gives 1.2 klm from 9 W"}"#;

/// The example in docs/thesaurus.md.
fn luminous_flux() -> &'static str {
    let page = include_str!("../../docs/thesaurus.md");
    page.split("```toml\n").nth(1).and_then(|block| block.split("```").next()).unwrap()
}

#[test]
fn a_quantity_is_added_by_data_alone() {
    let desk = Desk::with(LAMP);
    let query = "luminous_flux:1000..1500lm";
    desk.run(&["search", query]).fails(2, "not a field or a quantity");

    desk.run(&["thesaurus", "--copy-to", "mine"]).done();
    desk.write("mine/light.toml", luminous_flux());
    assert_has(&desk.run(&["reindex", "--thesaurus", "mine"]).done(), "Reindexed 1 record");
    assert_eq!(desk.ids(&[query]), "lamp");

    // The index keeps its thesaurus, for later records and for a plain reindex.
    std::fs::remove_dir_all(desk.path("mine")).unwrap();
    desk.pipe(&["index", "-"], br#"{"id":"torch","title":"A torch of 1100 lumens"}"#).done();
    desk.run(&["reindex"]).done();
    assert_eq!(desk.ids(&[query]), "lamp torch");

    desk.run(&["reindex", "--built-in-thesaurus"]).done();
    desk.run(&["search", query]).fails(2, "not a field or a quantity");
}

#[test]
fn a_faulty_thesaurus_leaves_the_index_as_it_was() {
    let desk = Desk::with(LAMP);
    desk.run(&["thesaurus", "--copy-to", "mine"]).done();
    desk.write("mine/light.toml", "[[quantity]]\nname = \"glow\"\nunit = \"glims\"\n");
    desk.run(&["reindex", "--thesaurus", "mine"]).fails(1, "light.toml:3: unknown unit `glims`");
    assert_eq!(desk.ids(&["power:9W"]), "lamp");
}
