//! Merges the records that two databases have for the same paper.

use rustc_hash::FxHashSet;

use super::{ET_AL, Record};

impl Record {
    /// Merges `other` into this record: fills in missing members, joins the term lists, and keeps
    /// the longer abstract and the longer list of authors.
    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.other_ids.extend(other.id.take());
        if other.abstract_text.as_ref().map(String::len)
            > self.abstract_text.as_ref().map(String::len)
        {
            self.abstract_text = other.abstract_text.take();
        }
        // Whether some authors are left out is a fact about the list that is kept.
        let et_al = other.others.shift_remove(ET_AL);
        if other.authors.len() > self.authors.len() {
            self.others.shift_remove(ET_AL);
            self.others.extend(et_al.map(|roles| (ET_AL.to_owned(), roles)));
            self.authors = std::mem::take(&mut other.authors);
        }
        self.title = self.title.take().or(other.title.take());
        self.source = self.source.take().or(other.source.take());
        self.doi = self.doi.take().or(other.doi.take());
        self.year = self.year.or(other.year);
        let id = self.id().to_owned();
        for (ours, theirs) in self.term_lists().into_iter().zip(other.term_lists()) {
            let mut seen = FxHashSet::default();
            ours.append(theirs);
            ours.retain(|item| seen.insert(item.clone()));
        }
        self.other_ids.retain(|other| *other != id);
        self.keep_others(other.others);
        if self.year.is_some() {
            self.others.shift_remove("year");
        }
    }
}
