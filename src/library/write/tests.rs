//! Random imports, edits, deletions, decisions and undos, compared with a simple model.
//!
//! The model keeps every action in a list, and works out the library by replaying those that were
//! not undone. `NUMDEX_MODEL_SEEDS=50 scripts/test model` runs more seeds. The records are invented.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;

use super::{Deletion, Duplicates, Scope, Target};
use crate::formats::{ExportFormat, Incoming, Layout};
use crate::library::{Library, Search};
use crate::record::{Correction, Record};

const DATABASES: [&str; 3] = ["a", "b", "c"];
const SUBJECTS: [&str; 3] = ["nickel foams", "quartz clocks", "paper boats"];
/// An export may give the same id to either of two papers, which splits or merges records.
const STUDIES: [&str; 2] = ["Slow creep and rupture of loaded", "How echoes travel inside frozen"];

/// What an export says of one id.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Content {
    study: usize,
    edition: usize,
}

/// A part, as its database and its subject.
type Id = (usize, usize);
/// What an action gives to each id; `None` deletes it.
type Changes = BTreeMap<Id, Option<Content>>;
type Papers = BTreeSet<BTreeSet<String>>;

fn name((database, subject): Id) -> String {
    format!("{}:{subject}", DATABASES[database])
}

/// Only the last edition has a temperature. `None` gives a notice of deletion.
fn record(id: Id, content: Option<Content>) -> Record {
    let Some(Content { study, edition }) = content else {
        return Record { id: Some(name(id)), is_deletion: true, ..Record::default() };
    };
    let record = json!({
        "id": name(id),
        "title": format!("{} {}", STUDIES[study], SUBJECTS[id.1]),
        "doi": format!("10.5555/{study}.{}", id.1),
        "abstract": (["Short.", "A little longer.", "It was all measured at 77 K."][edition]),
        "keywords": [format!("{} {edition}", name(id))],
    });
    serde_json::from_value(record).unwrap()
}

fn import(library: &Library, records: impl IntoIterator<Item = Record>) -> i64 {
    let incoming = records.into_iter().map(|record| Incoming {
        file: "export".into(),
        place: String::new(),
        record: Ok(record),
        is_whole_file: false,
    });
    library.import(incoming, Duplicates::Merge, &mut |notice| panic!("{notice}")).unwrap().number
}

fn parsed(lines: Vec<u8>) -> Vec<Record> {
    serde_json::Deserializer::from_slice(&lines).into_iter().map(Result::unwrap).collect()
}

fn exported(library: &Library, query: &str) -> Vec<Record> {
    let mut lines = Vec::new();
    library.export(&Search::new(query), ExportFormat::JsonLines, &mut lines).unwrap();
    parsed(lines)
}

fn papers(records: &[Record]) -> Papers {
    records
        .iter()
        .map(|record| record.id.iter().chain(&record.other_ids).cloned().collect())
        .collect()
}

struct Trial {
    library: Library,
    chance: TestRng,
    /// Each import with its number, or each deletion by a user with none.
    actions: Vec<(Option<i64>, Changes)>,
    decisions: BTreeMap<[String; 2], bool>,
    /// The parts that have been in a paper that the profile reported.
    reported: BTreeSet<String>,
    /// What each part was when it was last in the library.
    last_seen: BTreeMap<Id, Content>,
    own_title: String,
}

impl Trial {
    fn below(&mut self, end: usize) -> usize {
        self.chance.next_u32() as usize % end
    }

    fn parts(&self) -> BTreeMap<Id, Content> {
        let last: BTreeMap<_, _> =
            self.actions.iter().flat_map(|(_, parts)| parts.clone()).collect();
        last.into_iter().filter_map(|(id, content)| Some((id, content?))).collect()
    }

    fn papers(&self) -> Papers {
        papers(&exported(&self.library, "NOT origin:local"))
    }

    fn paper_of(&self, id: Id) -> BTreeSet<String> {
        self.papers().into_iter().find(|paper| paper.contains(&name(id))).unwrap()
    }

    fn act(&mut self) {
        let (database, subject) = (self.below(3), self.below(3));
        let (id, other) = ((database, subject), ((database + 1 + self.below(2)) % 3, subject));
        let has = |id| self.parts().contains_key(&id);
        let (has_id, has_other) = (has(id), has(other));
        match self.below(12) {
            0..=2 => self.undo(),
            3 if has_id => self.delete(id),
            4 if has_id && has_other => self.decide(id, other),
            5 if has_id => {
                let add = Some(format!("power {} W", self.below(1000) + 1));
                let added = vec![Correction { add, ..Correction::default() }];
                self.library.correct(&name(id), added, None).unwrap();
            }
            6 => {
                let (mut own, version) = self.library.editable("1").unwrap();
                self.own_title = format!("Draft {version}");
                own.title = Some(self.own_title.clone());
                self.library.edit_local("1", version, own).unwrap();
            }
            7 => self.run_profile(),
            _ => self.import(database),
        }
    }

    fn import(&mut self, database: usize) {
        let mut parts = BTreeMap::new();
        for _ in 0..3 {
            let content = Content { study: self.below(4) / 3, edition: self.below(3) };
            parts.insert((database, self.below(3)), (self.below(6) > 0).then_some(content));
        }
        let held = self.parts();
        for (id, content) in parts.iter().filter(|(id, _)| !held.contains_key(id)) {
            // A deleted id that comes back for another paper has not been reported.
            if content.zip(self.last_seen.get(id)).is_some_and(|(new, old)| new.study != old.study)
            {
                self.reported.remove(&name(*id));
            }
        }
        let number = import(&self.library, parts.iter().map(|(&id, &content)| record(id, content)));
        self.actions.push((Some(number), parts));
    }

    fn undo(&mut self) {
        let place = self.below(self.actions.len() + 1);
        if let Some(&(Some(number), _)) = self.actions.get(place) {
            self.library.undo_import(number).unwrap();
            self.actions.remove(place);
        }
    }

    fn delete(&mut self, id: Id) {
        let (scope, going) = match self.below(2) {
            0 => (Scope::All, self.paper_of(id)),
            _ => (Scope::Named, BTreeSet::from([name(id)])),
        };
        let gone = self.parts().into_keys().filter(|&id| going.contains(&name(id)));
        self.actions.push((None, gone.map(|id| (id, None)).collect()));
        let deletion = Deletion { target: Target::Ids(vec![name(id)]), scope };
        self.library.carry_out(&deletion, Some(1)).unwrap();
    }

    /// Separates two parts that are merged, and merges two that are not.
    fn decide(&mut self, first: Id, second: Id) {
        let (ours, mut theirs) = (self.paper_of(first), self.paper_of(second));
        let is_same = ours != theirs;
        if is_same {
            self.library.merge(&name(first), &name(second)).unwrap();
        } else {
            self.library.separate(&name(first), &name(second)).unwrap();
            theirs = BTreeSet::from([name(second)]);
        }
        for (a, b) in
            ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            self.decisions.insert([a.min(b).clone(), a.max(b).clone()], is_same);
        }
        assert_eq!(self.paper_of(first) == self.paper_of(second), is_same);
    }

    fn run_profile(&mut self) {
        let mut expected = papers(&exported(&self.library, "has:temperature"));
        expected.retain(|paper| paper.is_disjoint(&self.reported));
        let profile = self.library.profile("cold").unwrap();
        let (export, receipt) = self.library.new_hits(&profile, None).unwrap();
        let mut lines = Vec::new();
        export.write(&Layout::Records(ExportFormat::JsonLines), &mut lines).unwrap();
        assert_eq!(papers(&parsed(lines)), expected);
        self.library.mark_profile(&receipt).unwrap();
        self.reported.extend(expected.into_iter().flatten());
    }

    fn decision(&self, a: Id, b: Id) -> Option<bool> {
        self.decisions.get(&[name(a.min(b)), name(a.max(b))]).copied()
    }

    fn check(&mut self) {
        let (parts, found) = (self.parts(), self.papers());
        let records = exported(&self.library, "*");
        let mut held: Vec<_> = records.iter().flat_map(|record| record.keywords.clone()).collect();
        held.sort();
        let expected =
            parts.iter().map(|(&id, content)| format!("{} {}", name(id), content.edition));
        assert_eq!(held, Vec::from_iter(expected));
        let own = records.iter().find(|record| record.is_local()).unwrap();
        assert_eq!(own.title.as_ref(), Some(&self.own_title));

        let is_tied = |a: Id, b: Id| {
            self.decision(a, b).unwrap_or(a.1 == b.1 && parts[&a].study == parts[&b].study)
        };
        for &id in parts.keys() {
            let near = |a: &Id| parts.keys().any(|&via| is_tied(id, via) && is_tied(via, *a));
            let linked: Vec<_> = parts.keys().copied().filter(|a| *a == id || near(a)).collect();
            let paper = found.iter().find(|paper| paper.contains(&name(id))).unwrap();
            let is_separated = |a, b| self.decision(a, b) == Some(false);
            let names: BTreeSet<_> = linked.iter().copied().map(name).collect();
            assert!(!parts.keys().any(|&a| is_separated(id, a) && paper.contains(&name(a))));
            // Where a decision contradicts the ties, the model says only what must stay apart.
            match linked.iter().any(|&a| linked.iter().any(|&b| is_separated(a, b))) {
                true => assert!(paper.is_subset(&names)),
                false => assert_eq!(*paper, names),
            }
        }
        self.last_seen.extend(parts);
        for paper in found {
            if !paper.is_disjoint(&self.reported) {
                self.reported.extend(paper);
            }
        }
    }
}

fn chance(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

fn seeds() -> std::ops::Range<u8> {
    0..std::env::var("NUMDEX_MODEL_SEEDS").map_or(3, |seeds| seeds.parse().unwrap())
}

#[test]
fn random_imports_edits_mergers_and_undos_agree_with_the_model() {
    for seed in seeds() {
        let folder = tempfile::tempdir().unwrap();
        let library = Library::open_or_create(&folder).unwrap();
        library.set_undo_depth(1000).unwrap();
        library.add_local(Record { title: Some("Draft".into()), ..Record::default() }).unwrap();
        library.add_profile("cold", &Search::new("has:temperature"), false).unwrap();
        let mut trial = Trial {
            library,
            chance: chance(seed),
            actions: Vec::new(),
            decisions: BTreeMap::new(),
            reported: BTreeSet::new(),
            last_seen: BTreeMap::new(),
            own_title: "Draft".to_owned(),
        };
        for step in 0..80 {
            println!("seed {seed}, step {step}: {:?}", trial.parts());
            trial.act();
            trial.check();
        }
        assert!(trial.library.verify().unwrap().faults.is_empty());
    }
}

#[test]
fn the_order_of_the_same_records_does_not_change_the_papers_in_a_model_library() {
    for seed in seeds() {
        let mut chance = chance(seed);
        let mut below = |end: usize| chance.next_u32() as usize % end;
        // With few choices, many records are ambiguous, contradict each other or share a database.
        let mut records = Vec::from_iter((0..60).map(|number| {
            let record = json!({
                "id": format!("db{}:{number}", below(12)),
                "title": format!("{} {}", STUDIES[below(2)], SUBJECTS[below(3)]),
                "authors": [(["Orlu, N.", "Quill, B."][below(2)])],
                "year": 2020,
                "volume": ([json!(null), json!("4"), json!("4"), json!("5")][below(4)]),
            });
            let mut record: Record = serde_json::from_value(record).unwrap();
            let doi = format!("10.5555/{}.{}", record.title.as_ref().unwrap().len(), below(3) / 2);
            record.doi = (below(2) == 0).then_some(doi);
            record
        }));
        let mut found = BTreeSet::new();
        for _ in 0..4 {
            (1..records.len()).for_each(|place| records.swap(place, below(place + 1)));
            let folder = tempfile::tempdir().unwrap();
            let library = Library::open_or_create(&folder).unwrap();
            for file in records.chunks(30) {
                import(&library, file.to_vec());
            }
            found.insert(papers(&exported(&library, "*")));
        }
        let sizes = Vec::from_iter(found.iter().map(Papers::len));
        assert!(matches!(sizes[..], [13..60]), "seed {seed}: {sizes:?}");
    }
}
