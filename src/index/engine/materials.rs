//! Finds the records with a code that matches.
//!
//! The index has the word "key␀code" for each of a code's substances and types. A query reads only
//! the different codes under one of its own keys, and takes the records of those that match.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::schema::Field;

use super::postings;
use super::scan::{Scan, ScanResult};
use crate::index::doc_set::DocSet;
use crate::pipeline::materials;
use crate::pipeline::materials::Pattern;
use crate::thesaurus::Thesaurus;

pub(super) struct MaterialClause {
    field: Field,
    pattern: Pattern,
    thesaurus: Arc<Thesaurus>,
    /// Whether each code matches. It is cached, since the segments have mostly the same codes.
    cache: RefCell<FxHashMap<Box<[u8]>, bool>>,
}

impl MaterialClause {
    pub(super) fn new(field: Field, pattern: &Pattern, thesaurus: &Arc<Thesaurus>) -> Self {
        Self {
            field,
            pattern: pattern.clone(),
            thesaurus: Arc::clone(thesaurus),
            cache: RefCell::default(),
        }
    }

    fn accepts(&self, code: &[u8]) -> bool {
        *self.cache.borrow_mut().entry(code.into()).or_insert_with(|| {
            let code = materials::read_canonical(&String::from_utf8_lossy(code), &self.thesaurus);
            code.is_ok_and(|code| self.pattern.matches(&code))
        })
    }

    pub(super) fn add_matches(
        &self,
        scan: &Scan,
        within: &DocSet,
        found: &mut DocSet,
    ) -> ScanResult<()> {
        let index = scan.segment.reader.inverted_index(self.field)?;
        for key in self.pattern.keys() {
            let mut codes = index
                .terms()
                .range()
                .ge(format!("{key}\0"))
                .lt(format!("{key}\x01"))
                .into_stream()?;
            while let Some((word, info)) = codes.next() {
                scan.check_deadline()?;
                if self.accepts(&word[key.len() + 1..]) {
                    postings::add_postings(&index, info, within, found)?;
                }
            }
        }
        Ok(())
    }
}
