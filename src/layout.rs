//! Tests that hold the layout of `docs/architecture.md`. They read the source files as text.

use std::collections::BTreeMap;
use std::path::Path;

use walkdir::WalkDir;

/// Each may use only those before it.
const LAYERS: [&str; 19] = [
    "exact",
    "elements",
    "suggest",
    "error",
    "disk",
    "text",
    "chemistry",
    "record",
    "thesaurus",
    "catalogue",
    "pipeline",
    "formats",
    "harvest",
    "query",
    "index",
    "library",
    "serve",
    "cli",
    "fuzzing",
];

/// The front ends reach these only through `library`.
const BEHIND_LIBRARY: [&str; 4] = ["catalogue", "pipeline", "query", "index"];
const FRONT_ENDS: [&str; 2] = ["serve", "cli"];

const MAX_FILES_IN_FOLDER: usize = 20;

struct Source {
    /// From `src`, with forward slashes.
    path: String,
    /// Without comment lines, and without any test module at its end.
    code: String,
}

impl Source {
    fn layer(&self) -> &str {
        self.path.split(['/', '.']).next().unwrap()
    }

    /// The names that follow `prefix`.
    fn names_after(&self, prefix: &str) -> impl Iterator<Item = &str> {
        let rests = self.code.split(prefix).skip(1);
        rests.map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
    }
}

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src"))
}

/// The files of the product with this ending, leaving out tests and the crate's roots.
fn sources(ending: &str) -> Vec<Source> {
    let paths = WalkDir::new(root()).into_iter().map(|entry| entry.unwrap().into_path());
    let sources = paths.filter_map(|file| {
        let path = file.strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/");
        let is_product =
            !path.contains("tests") && !["lib.rs", "main.rs", "layout.rs"].contains(&path.as_str());
        let text = (is_product && path.ends_with(ending))
            .then(|| std::fs::read_to_string(file).unwrap())?;
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        Some(Source { path, code: code.join("\n") })
    });
    let sources: Vec<_> = sources.collect();
    assert!(sources.len() > 10, "the sources were not found");
    sources
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let rank = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    for source in sources(".rs") {
        let (path, layer) = (&source.path, source.layer());
        assert!(rank(layer).is_some(), "give {layer} its place in LAYERS");
        // With these, a file could reach another layer without naming it after `crate::`.
        let is_top = !path.contains('/') || *path == format!("{layer}/mod.rs");
        assert!(!source.code.contains(if is_top { "super::" } else { "super::super" }), "{path}");
        for used in source.names_after("crate::").filter(|used| *used != layer) {
            assert!(rank(used).is_some(), "{path} must name the layer of `crate::{used}`");
            assert!(rank(used) < rank(layer), "{path} uses {used}, which is above it");
            let goes_behind = FRONT_ENDS.contains(&layer) && BEHIND_LIBRARY.contains(&used);
            assert!(!goes_behind, "{path} must reach {used} through `library`");
        }
    }
}

#[test]
fn some_names_stay_in_their_own_folders() {
    let rules: [(&str, &[&str]); 7] = [
        ("tantivy::", &["index/store/", "index/engine/", "index/doc_set.rs"]),
        ("engine::", &["index/engine/", "index/mod.rs"]),
        // Searches and charts have only the `Searcher` trait.
        (
            "SearchIndex",
            &[
                "index/",
                "library/mod.rs",
                "library/snapshot.rs",
                "library/write/",
                "library/upkeep/",
            ],
        ),
        ("rusqlite", &["catalogue/", "error/"]),
        ("print!", &["cli/"]),
        ("println!", &["cli/", "fuzzing.rs"]),
        ("io::stdout", &["cli/"]),
    ];
    for Source { path, code } in sources(".rs") {
        for (name, folders) in rules {
            let is_allowed = folders.iter().any(|folder| path.starts_with(folder));
            assert!(is_allowed || !code.contains(name), "{path} has `{name}`");
        }
    }
}

#[test]
fn only_front_ends_name_command_line_flags() {
    for source in sources(".rs").iter().filter(|source| !FRONT_ENDS.contains(&source.layer())) {
        let flag = source.names_after("--").find(|name| name.starts_with(char::is_lowercase));
        assert_eq!(flag, None, "{}", source.path);
    }
}

#[test]
fn only_the_tables_name_a_vendor_s_dialect() {
    let vendors = crate::Dialect::ALL.map(|dialect| format!("{dialect:?}"));
    // The library reads the protocols' queries as CQL.
    let vendors: Vec<_> = vendors
        .iter()
        .filter(|name| !["Native", "Plain", "Cql"].contains(&name.as_str()))
        .collect();
    for source in sources(".rs").iter().filter(|source| !source.path.contains("dialects/tables/")) {
        let named = source
            .names_after("Dialect::")
            .find(|name| vendors.iter().any(|vendor| vendor == name));
        assert_eq!(named, None, "{}: make this a member of `Syntax`", source.path);
    }
}

#[test]
fn the_page_s_scripts_import_each_other_in_no_circle() {
    let scripts = sources(".js");
    let mut imports: BTreeMap<&str, Vec<&str>> = scripts
        .iter()
        .map(|script| {
            let imported = script.code.split("from \"./").skip(1);
            let imported = imported.map(|rest| rest.split('"').next().unwrap());
            (script.path.rsplit('/').next().unwrap(), imported.collect())
        })
        .collect();
    // A script that imports none of those that are left is in no circle.
    while let Some((&free, _)) =
        imports.iter().find(|(_, imported)| imported.iter().all(|name| !imports.contains_key(name)))
    {
        imports.remove(free);
    }
    assert!(imports.is_empty(), "{imports:#?}");
}

#[test]
fn no_folder_holds_too_many_files_and_the_architecture_names_each() {
    let manual = include_str!("../docs/architecture.md");
    for folder in WalkDir::new(root()).into_iter().map(|entry| entry.unwrap().into_path()) {
        let Ok(entries) = folder.read_dir() else { continue };
        let files = entries.filter(|entry| entry.as_ref().unwrap().path().is_file()).count();
        let name = folder.strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/");
        assert!(files <= MAX_FILES_IN_FOLDER, "src/{name} has {files} files; split it by job");
        let is_listed = name.is_empty()
            || name.matches('/').count() > 1
            || name.ends_with("tests")
            || manual.contains(&format!("`{name}`"));
        assert!(is_listed, "docs/architecture.md does not have `{name}`");
    }
}
