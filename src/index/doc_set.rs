//! A set of one segment's documents, a bit for each.

use tantivy::DocId;

#[derive(Clone)]
pub(super) struct Docs {
    words: Vec<u64>,
    /// The members in order, once `keep_only` has left few. It spares a pass over all the words.
    /// Such a set is finished: nothing is added to it or removed.
    few: Option<Vec<DocId>>,
}

/// Numbers the members of a set from 0, so that a short list can hold something for each.
pub(super) struct Ranks<'a> {
    docs: &'a Docs,
    /// For each word, unless the members are few.
    before: Vec<u32>,
    pub(super) len: usize,
}

fn place(doc: DocId) -> (usize, u64) {
    (doc as usize / 64, 1 << (doc % 64))
}

/// The places of the bits that are set.
fn ones(word: u64) -> impl Iterator<Item = u32> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros)
}

impl Docs {
    pub(super) fn all(count: DocId) -> Self {
        let mut words = vec![u64::MAX; count as usize / 64];
        words.push(place(count).1 - 1);
        Self { words, few: None }
    }

    /// An empty set of the same segment.
    pub(super) fn none(&self) -> Self {
        Self { words: vec![0; self.words.len()], few: None }
    }

    pub(super) fn insert(&mut self, doc: DocId) {
        self.insert_if(doc, true);
    }

    /// Without a branch, which the processor would often guess wrong.
    pub(super) fn insert_if(&mut self, doc: DocId, is_wanted: bool) {
        if let Some(word) = self.words.get_mut(place(doc).0) {
            *word |= u64::from(is_wanted) << (doc % 64);
        }
    }

    pub(super) fn remove(&mut self, doc: DocId) {
        self.take_if(doc, true);
    }

    /// Gives how many it removed: 1 or 0.
    pub(super) fn take_if(&mut self, doc: DocId, is_wanted: bool) -> usize {
        let Some(word) = self.words.get_mut(place(doc).0) else { return 0 };
        let taken = *word & u64::from(is_wanted) << (doc % 64);
        *word ^= taken;
        usize::from(taken != 0)
    }

    pub(super) fn contains(&self, doc: DocId) -> bool {
        let (word, bit) = place(doc);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    pub(super) fn few(&self) -> Option<&[DocId]> {
        self.few.as_deref()
    }

    pub(super) fn keep_only(&mut self, other: &Self) {
        if let Some(others) = &other.few {
            let both: Vec<_> = others.iter().copied().filter(|&doc| self.contains(doc)).collect();
            self.words.fill(0);
            both.iter().for_each(|&doc| self.insert(doc));
            self.few = Some(both);
            return;
        }
        let (most, mut few) = (self.words.len() / 2, Vec::new());
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own &= other);
        // Many words are looked at together, since most are empty.
        for (first, group) in (0..).step_by(64).zip(self.words.chunks(64)) {
            let filled = group.iter().rfold(0, |filled, &word| filled << 1 | u64::from(word != 0));
            for at in ones(filled) {
                few.extend(ones(group[at as usize]).map(|bit| (first + at) * 64 + bit));
            }
            if few.len() > most {
                return;
            }
        }
        self.few = Some(few);
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own |= other);
    }

    /// Those of `all` that it lacks.
    pub(super) fn others_in(mut self, all: &Self) -> Self {
        self.words.iter_mut().zip(&all.words).for_each(|(own, all)| *own = all & !*own);
        Self { few: None, ..self }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.few().map_or_else(|| self.words.iter().all(|&word| word == 0), <[_]>::is_empty)
    }

    pub(super) fn len(&self) -> usize {
        let count = || self.words.iter().map(|word| word.count_ones() as usize).sum();
        self.few().map_or_else(count, <[_]>::len)
    }

    /// The first member that is not before `doc`.
    pub(super) fn first_from(&self, doc: DocId) -> Option<DocId> {
        if let Some(few) = self.few() {
            return few.get(few.partition_point(|&own| own < doc)).copied();
        }
        let (mut at, bit) = place(doc);
        let mut word = self.words.get(at)? & !(bit - 1);
        while word == 0 {
            at += 1;
            word = *self.words.get(at)?;
        }
        Some(at as DocId * 64 + word.trailing_zeros())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = DocId> {
        let words = if self.few.is_some() { &[][..] } else { &self.words };
        let many = (0..)
            .zip(words)
            .flat_map(|(at, &word): (DocId, _)| ones(word).map(move |bit| at * 64 + bit));
        self.few.iter().flatten().copied().chain(many)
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
        if let Some(few) = self.few() {
            return Ranks { docs: self, before: Vec::new(), len: few.len() };
        }
        let mut len = 0;
        let before = self.words.iter().map(|word| {
            len += word.count_ones();
            len - word.count_ones()
        });
        Ranks { docs: self, before: before.collect(), len: len as usize }
    }
}

impl Ranks<'_> {
    /// `doc` must be a member.
    pub(super) fn of(&self, doc: DocId) -> usize {
        if let Some(few) = self.docs.few() {
            return few.partition_point(|&own| own < doc);
        }
        let (word, bit) = place(doc);
        (self.before[word] + (self.docs.words[word] & (bit - 1)).count_ones()) as usize
    }
}
