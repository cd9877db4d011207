//! A set of one segment's documents, a bit for each.

use tantivy::DocId;

#[derive(Clone)]
pub(super) struct DocSet {
    words: Vec<u64>,
    /// The members in order, if an intersection has left few. Reading them here saves a pass over
    /// all the words. A set that has this list must not be changed.
    sparse: Option<Vec<DocId>>,
}

/// Numbers the members of a set from 0, so that a short list can hold something for each.
pub(super) struct Ranks<'a> {
    docs: &'a DocSet,
    /// How many members come before each word. It is empty for a sparse set.
    before: Vec<u32>,
    pub(super) len: usize,
}

fn word_and_bit(doc: DocId) -> (usize, u64) {
    (doc as usize / 64, 1 << (doc % 64))
}

/// The positions of the bits that are set.
fn set_bits(word: u64) -> impl Iterator<Item = u32> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros)
}

impl DocSet {
    pub(super) fn all(count: DocId) -> Self {
        let mut words = vec![u64::MAX; count as usize / 64];
        words.push(word_and_bit(count).1 - 1);
        Self { words, sparse: None }
    }

    /// An empty set of the same segment.
    pub(super) fn empty_like(&self) -> Self {
        Self { words: vec![0; self.words.len()], sparse: None }
    }

    pub(super) fn insert(&mut self, doc: DocId) {
        self.insert_if(doc, true);
    }

    /// This takes no branch on `is_wanted`, which the processor would often mispredict.
    pub(super) fn insert_if(&mut self, doc: DocId, is_wanted: bool) {
        debug_assert!(self.sparse.is_none());

        if let Some(word) = self.words.get_mut(word_and_bit(doc).0) {
            *word |= u64::from(is_wanted) << (doc % 64);
        }
    }

    pub(super) fn remove(&mut self, doc: DocId) {
        self.remove_if(doc, true);
    }

    /// Returns how many it removed: 1 or 0.
    pub(super) fn remove_if(&mut self, doc: DocId, is_wanted: bool) -> usize {
        debug_assert!(self.sparse.is_none());

        let Some(word) = self.words.get_mut(word_and_bit(doc).0) else { return 0 };
        let taken = *word & u64::from(is_wanted) << (doc % 64);
        *word ^= taken;
        usize::from(taken != 0)
    }

    pub(super) fn contains(&self, doc: DocId) -> bool {
        let (word, bit) = word_and_bit(doc);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    pub(super) fn sparse(&self) -> Option<&[DocId]> {
        self.sparse.as_deref()
    }

    pub(super) fn intersect_with(&mut self, other: &Self) {
        debug_assert!(self.sparse.is_none() && self.words.len() == other.words.len());

        if let Some(others) = &other.sparse {
            let both: Vec<_> = others.iter().copied().filter(|&doc| self.contains(doc)).collect();
            self.words.fill(0);
            both.iter().for_each(|&doc| self.insert(doc));
            self.sparse = Some(both);
            return;
        }
        let (max_sparse, mut sparse) = (self.words.len() / 2, Vec::new());
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= other);
        // Most words are empty, so 64 of them are tested at once.
        for (first, group) in (0..).step_by(64).zip(self.words.chunks(64)) {
            let filled = group.iter().rfold(0, |filled, &word| filled << 1 | u64::from(word != 0));
            for at in set_bits(filled) {
                sparse.extend(set_bits(group[at as usize]).map(|bit| (first + at) * 64 + bit));
            }
            if sparse.len() > max_sparse {
                return;
            }
        }
        self.sparse = Some(sparse);
    }

    pub(super) fn union_with(&mut self, other: &Self) {
        debug_assert!(self.sparse.is_none() && self.words.len() == other.words.len());

        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    /// The members of `all` that are not in this set.
    pub(super) fn complement_in(mut self, all: &Self) -> Self {
        self.words.iter_mut().zip(&all.words).for_each(|(word, all)| *word = all & !*word);
        Self { sparse: None, ..self }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.sparse().map_or_else(|| self.words.iter().all(|&word| word == 0), <[_]>::is_empty)
    }

    pub(super) fn len(&self) -> usize {
        let count = || self.words.iter().map(|word| word.count_ones() as usize).sum();
        self.sparse().map_or_else(count, <[_]>::len)
    }

    /// The first member that is not before `doc`.
    pub(super) fn seek(&self, doc: DocId) -> Option<DocId> {
        if let Some(sparse) = self.sparse() {
            return sparse.get(sparse.partition_point(|&member| member < doc)).copied();
        }
        let (mut at, bit) = word_and_bit(doc);
        let mut word = self.words.get(at)? & !(bit - 1);
        while word == 0 {
            at += 1;
            word = *self.words.get(at)?;
        }
        Some(at as DocId * 64 + word.trailing_zeros())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = DocId> {
        let words = if self.sparse.is_some() { &[][..] } else { &self.words };
        let many = (0..)
            .zip(words)
            .flat_map(|(at, &word): (DocId, _)| set_bits(word).map(move |bit| at * 64 + bit));
        self.sparse.iter().flatten().copied().chain(many)
    }

    /// How many different documents `listed` has. The set must be empty, and is left so.
    pub(super) fn count_distinct(&mut self, listed: &[DocId]) -> usize {
        debug_assert!(self.is_empty());
        let mut count = 0;
        for &doc in listed {
            count += usize::from(!self.contains(doc));
            self.insert(doc);
        }
        listed.iter().for_each(|&doc| self.remove(doc));
        count
    }

    pub(super) fn ranks(&self) -> Ranks<'_> {
        if let Some(sparse) = self.sparse() {
            return Ranks { docs: self, before: Vec::new(), len: sparse.len() };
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
        debug_assert!(self.docs.contains(doc));
        if let Some(sparse) = self.docs.sparse() {
            return sparse.partition_point(|&member| member < doc);
        }
        let (word, bit) = word_and_bit(doc);
        (self.before[word] + (self.docs.words[word] & (bit - 1)).count_ones()) as usize
    }
}
