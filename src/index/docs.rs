//! A set of one segment's documents, a bit for each.

use tantivy::DocId;

#[derive(Clone)]
pub(super) struct Docs(Vec<u64>);

/// Numbers the members of a set from 0, so that a short list can hold something for each.
pub(super) struct Ranks<'a> {
    docs: &'a Docs,
    before: Vec<u32>,
    pub(super) len: usize,
}

fn place(doc: DocId) -> (usize, u64) {
    (doc as usize / 64, 1 << (doc % 64))
}

impl Docs {
    pub(super) fn all(count: DocId) -> Self {
        let mut words = vec![u64::MAX; count as usize / 64];
        words.push(place(count).1 - 1);
        Self(words)
    }

    /// An empty set of the same segment.
    pub(super) fn none(&self) -> Self {
        Self(vec![0; self.0.len()])
    }

    pub(super) fn insert(&mut self, doc: DocId) {
        self.insert_if(doc, true);
    }

    /// Without a branch, which the processor would often guess wrong.
    pub(super) fn insert_if(&mut self, doc: DocId, is_wanted: bool) {
        if let Some(word) = self.0.get_mut(place(doc).0) {
            *word |= u64::from(is_wanted) << (doc % 64);
        }
    }

    pub(super) fn remove(&mut self, doc: DocId) {
        if let Some(word) = self.0.get_mut(place(doc).0) {
            *word &= !place(doc).1;
        }
    }

    pub(super) fn contains(&self, doc: DocId) -> bool {
        let (word, bit) = place(doc);
        self.0.get(word).is_some_and(|word| word & bit != 0)
    }

    pub(super) fn keep_only(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    /// Those of `all` that it lacks.
    pub(super) fn others_in(mut self, all: &Self) -> Self {
        self.0.iter_mut().zip(&all.0).for_each(|(own, all)| *own = all & !*own);
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The first member that is not before `doc`.
    pub(super) fn first_from(&self, doc: DocId) -> Option<DocId> {
        let (mut at, bit) = place(doc);
        let mut word = self.0.get(at)? & !(bit - 1);
        while word == 0 {
            at += 1;
            word = *self.0.get(at)?;
        }
        Some(at as DocId * 64 + word.trailing_zeros())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = DocId> {
        (0..).zip(&self.0).flat_map(|(at, &word): (DocId, _)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| at * 64 + rest.trailing_zeros())
        })
    }

    /// How many different documents `listed` has. The set must be empty, and is left so.
    pub(super) fn count_different(&mut self, listed: &[DocId]) -> usize {
        let mut count = 0;
        for &doc in listed {
            count += usize::from(!self.contains(doc));
            self.insert(doc);
        }
        listed.iter().for_each(|&doc| self.remove(doc));
        count
    }

    pub(super) fn ranks(&self) -> Ranks<'_> {
        let mut len = 0;
        let before = self.0.iter().map(|word| {
            len += word.count_ones();
            len - word.count_ones()
        });
        Ranks { docs: self, before: before.collect(), len: len as usize }
    }
}

impl Ranks<'_> {
    /// `doc` must be a member.
    pub(super) fn of(&self, doc: DocId) -> usize {
        let (word, bit) = place(doc);
        (self.before[word] + (self.docs.0[word] & (bit - 1)).count_ones()) as usize
    }
}
