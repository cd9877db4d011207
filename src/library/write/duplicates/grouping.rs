//! Divides parts into papers, with the same result in whatever order they are given.
//!
//! Tied parts are joined, the strongest ties first. A part that is tied to two that contradict each
//! other could belong to either, and is joined to neither.

use super::member::{Relation, Tie};

/// The numbers of the parts of one paper.
pub(super) type Group = Vec<usize>;

/// Groups `count` parts. `relation` is called once for each pair.
pub(super) fn groups(count: usize, relation: impl Fn(usize, usize) -> Relation) -> Vec<Group> {
    let mut groups: Vec<Group> = (0..count).map(|part| vec![part]).collect();
    if count < 2 {
        return groups;
    }
    let relations =
        Relations((0..count).map(|a| (0..a).map(|b| relation(a, b)).collect()).collect());
    for weakest in [Tie::Copy, Tie::Decision, Tie::Identifier, Tie::Citation] {
        groups = relations.joined(&groups, weakest);
    }
    groups
}

/// For each part, its relation to each part before it.
struct Relations(Vec<Vec<Relation>>);

impl Relations {
    fn of(&self, a: usize, b: usize) -> Relation {
        if a == b { Relation::Unknown } else { self.0[a.max(b)][a.min(b)] }
    }

    /// Whether `part` is tied to a part of `group` that a librarian merged with `other`. Then what
    /// the rules hold against `other` has been overruled.
    fn is_overruled(&self, part: usize, other: usize, group: &Group) -> bool {
        group.iter().any(|&third| {
            self.of(other, third) == Relation::Tied(Tie::Decision)
                && matches!(self.of(part, third), Relation::Tied(_))
        })
    }

    fn conflict(&self, ours: &Group, theirs: &Group, weakest: Tie) -> bool {
        pairs(ours, theirs).any(|(a, b)| match self.of(a, b) {
            Relation::Separated => true,
            Relation::Contradicted => {
                weakest != Tie::Decision
                    && !self.is_overruled(a, b, theirs)
                    && !self.is_overruled(b, a, ours)
            }
            Relation::Tied(_) | Relation::Unknown => false,
        })
    }

    fn are_tied(&self, ours: &Group, theirs: &Group, weakest: Tie) -> bool {
        pairs(ours, theirs).any(|(a, b)| match self.of(a, b) {
            Relation::Tied(tie) if weakest == Tie::Decision => tie == weakest,
            Relation::Tied(tie) => tie <= weakest,
            _ => false,
        })
    }

    fn joined(&self, groups: &[Group], weakest: Tie) -> Vec<Group> {
        let all: Vec<usize> = (0..groups.len()).collect();
        let conflicts: Vec<Vec<bool>> = (all.iter())
            .map(|&a| {
                let conflicts =
                    |&b: &usize| a != b && self.conflict(&groups[a], &groups[b], weakest);
                all.iter().map(conflicts).collect()
            })
            .collect();
        let has_conflict = |set: &[usize]| pairs(set, set).any(|(a, b)| conflicts[a][b]);
        let is_near = |a: usize, b: usize| {
            a == b || !conflicts[a][b] && self.are_tied(&groups[a], &groups[b], weakest)
        };
        let near: Vec<Vec<usize>> =
            all.iter().map(|&a| all.iter().copied().filter(|&b| is_near(a, b)).collect()).collect();
        let is_ambiguous: Vec<bool> = near.iter().map(|set| has_conflict(set)).collect();
        // Two groups with just the same neighbours are one paper, whichever that is.
        let are_twins = |a: usize, b: usize| near[a] == near[b];
        let may_join = |a: usize, b: usize| {
            are_twins(a, b) || near[a].contains(&b) && !is_ambiguous[a] && !is_ambiguous[b]
        };
        // A longer chain may still lead from one group to another that contradicts it.
        let sets =
            components(&all, may_join).into_iter().flat_map(|set| match has_conflict(&set) {
                true => components(&set, are_twins),
                false => vec![set],
            });
        sets.map(|set| set.iter().flat_map(|&group| &groups[group]).copied().collect()).collect()
    }
}

fn pairs(ours: &[usize], theirs: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    ours.iter().flat_map(move |&a| theirs.iter().map(move |&b| (a, b)))
}

/// The connected components of a graph.
fn components(nodes: &[usize], has_edge: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut left, mut found) = (nodes.to_vec(), Vec::new());
    while let Some(start) = left.pop() {
        let (mut component, mut visited) = (vec![start], 0);
        while let Some(&node) = component.get(visited) {
            component.extend(left.extract_if(.., |other| has_edge(node, *other)));
            visited += 1;
        }
        found.push(component);
    }
    found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const SAME_DOI: Relation = Relation::Tied(Tie::Identifier);
    const ALIKE: Relation = Relation::Tied(Tie::Citation);
    const MERGED: Relation = Relation::Tied(Tie::Decision);
    const CLASH: Relation = Relation::Contradicted;

    /// Groups the parts that `order` names by letters, and returns the groups in alphabetical order.
    fn grouped(order: &[char], table: &[(String, Relation)]) -> String {
        let relation = |a: usize, b: usize| {
            let found =
                table.iter().find(|(pair, _)| pair.contains(order[a]) && pair.contains(order[b]));
            found.map_or(Relation::Unknown, |(_, relation)| *relation)
        };
        let mut names = Vec::new();
        for group in groups(order.len(), relation) {
            let mut letters: Vec<_> = group.iter().map(|&part| order[part]).collect();
            letters.sort_unstable();
            names.push(String::from_iter(letters));
        }
        names.sort_unstable();
        names.join(" ")
    }

    #[test]
    fn a_part_that_could_belong_to_two_papers_joins_neither() {
        let cases: [(&[(&str, Relation)], &str); 7] = [
            (&[("ab", ALIKE), ("bc", SAME_DOI)], "abc d"),
            (&[("ab", ALIKE), ("bc", ALIKE), ("ac", CLASH)], "a b c d"),
            (&[("ab", SAME_DOI), ("bc", ALIKE), ("ac", CLASH)], "ab c d"),
            (&[("ab", ALIKE), ("bc", ALIKE), ("ac", CLASH), ("ad", ALIKE)], "ad b c"),
            (&[("ab", ALIKE), ("bc", ALIKE), ("cd", ALIKE), ("ad", CLASH)], "a b c d"),
            (&[("ab", MERGED), ("bc", SAME_DOI), ("ac", CLASH)], "abc d"),
            (&[("ab", MERGED), ("bc", SAME_DOI), ("ac", Relation::Separated)], "ab c d"),
        ];
        for (table, expected) in cases {
            let table: Vec<_> = table.iter().map(|&(pair, kind)| (pair.to_owned(), kind)).collect();
            assert_eq!(grouped(&['a', 'b', 'c', 'd'], &table), expected, "{table:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(17),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_order_does_not_matter_and_separated_parts_never_meet(
            kinds in prop::collection::vec(0..10_usize, 15),
            order in Just(Vec::from_iter('a'..='f')).prop_shuffle(),
        ) {
            let choices =
                [SAME_DOI, ALIKE, ALIKE, MERGED, Relation::Tied(Tie::Copy), CLASH, Relation::Separated];
            let pairs = ('a'..='f').flat_map(|a| ('a'..a).map(move |b| format!("{a}{b}")));
            let table: Vec<_> =
                pairs.zip(kinds).filter_map(|(pair, kind)| Some((pair, *choices.get(kind)?))).collect();
            let found = grouped(&order, &table);
            prop_assert_eq!(&found, &grouped(&Vec::from_iter('a'..='f'), &table));
            for (pair, _) in table.iter().filter(|(_, kind)| *kind == Relation::Separated) {
                prop_assert!(!found.split(' ').any(|group| pair.chars().all(|c| group.contains(c))));
            }
        }
    }
}
