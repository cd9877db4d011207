//! A compiled query, and how it finds its documents: a clause at a time, as sets.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use tantivy::schema::Field;
use tantivy::{DocId, Score};

use super::materials::MaterialClause;
use super::positional::Shape;
use super::postings::Word;
use super::scan::{Scan, Searched};
use crate::index::doc_set::Docs;
use crate::query::Test;

pub(super) enum Plan {
    Everything,
    Word(Word, Weight),
    Shape(ShapeClause, Weight),
    /// Tests on runs of ordered values, of which one must be passed, and what that is worth.
    Values(Vec<(usize, Test)>, Score),
    Material(MaterialClause),
    /// The cheapest first.
    And(Vec<Plan>),
    Or(Vec<Plan>),
    Not(Box<Plan>),
}

/// What words add to a score.
pub(super) struct Weight {
    pub(super) share: Score,
    /// The field whose lengths count.
    pub(super) field: Field,
    /// BM25's greatest score, and its damping for each word of the field, once they are needed.
    pub(super) bm25: OnceCell<(Score, Score)>,
}

type Counts = Rc<Vec<(DocId, u32)>>;

pub(super) struct ShapeClause {
    pub(super) shape: Shape,
    /// Positions are dear, so what was found in a segment is kept for the scores.
    found: RefCell<Counts>,
    found_in: Cell<Option<usize>>,
}

impl ShapeClause {
    pub(super) fn new(shape: Shape) -> Self {
        Self { shape, found: RefCell::default(), found_in: Cell::new(None) }
    }

    /// In one segment, a later call must not ask among more documents than the first.
    pub(super) fn counts(&self, scan: &Scan, among: &Docs) -> Searched<Counts> {
        if self.found_in.get() != Some(scan.number) {
            self.found.replace(Rc::new(self.shape.counts(scan, among)?));
            self.found_in.set(Some(scan.number));
        }
        Ok(self.found.borrow().clone())
    }
}

impl Plan {
    pub(super) fn count(&self, scan: &Scan) -> Searched<usize> {
        let alive = scan.segment.alive();
        let Self::Values(tests, _) = self else { return Ok(self.matches(scan, alive)?.len()) };
        // A range has few hits beside the segment's size, so they are counted as they come.
        scan.check_time()?;
        let (mut uncounted, mut count) = (alive.clone(), 0);
        for &(run, test) in tests {
            scan.segment.runs[run].each_verdict(test, scan.stated_only, |doc, passes| {
                count += uncounted.take_if(doc, passes)
            });
        }
        Ok(count)
    }

    pub(super) fn matches(&self, scan: &Scan, among: &Docs) -> Searched<Docs> {
        match self {
            Self::And(clauses) => {
                let mut found: Option<Docs> = None;
                for clause in clauses {
                    if found.as_ref().is_some_and(Docs::is_empty) {
                        break;
                    }
                    found = Some(clause.matches(scan, found.as_ref().unwrap_or(among))?);
                }
                Ok(found.unwrap_or_else(|| among.clone()))
            }
            Self::Not(clause) => Ok(clause.matches(scan, among)?.others_in(among)),
            _ => {
                let mut found = among.none();
                self.add_matches(scan, among, &mut found)?;
                found.keep_only(among);
                Ok(found)
            }
        }
    }

    /// Adds its matches `among`, and any outside them that cost nothing more.
    fn add_matches(&self, scan: &Scan, among: &Docs, found: &mut Docs) -> Searched<()> {
        scan.check_time()?;
        match self {
            Self::Everything => found.add_all(among),
            Self::Word(word, _) => word.add_matches(scan, among, found)?,
            Self::Shape(clause, _) => {
                clause.counts(scan, among)?.iter().for_each(|&(doc, _)| found.insert(doc))
            }
            Self::Values(tests, _) => {
                for &(run, test) in tests {
                    scan.segment.runs[run].each_verdict(test, scan.stated_only, |doc, passes| {
                        found.insert_if(doc, passes)
                    });
                }
            }
            Self::Material(clause) => clause.add_matches(scan, among, found)?,
            Self::Or(clauses) => {
                clauses.iter().try_for_each(|clause| clause.add_matches(scan, among, found))?
            }
            Self::And(_) | Self::Not(_) => found.add_all(&self.matches(scan, among)?),
        }
        Ok(())
    }

    /// A rank for the order of work: positions are read last, for the fewest documents.
    pub(super) fn cost(&self) -> u8 {
        match self {
            Self::Everything | Self::Values(..) => 0,
            Self::Word(..) | Self::Material(_) => 1,
            Self::Shape(..) => 3,
            Self::Not(clause) => clause.cost().max(2),
            Self::And(clauses) | Self::Or(clauses) => {
                clauses.iter().map(Self::cost).max().unwrap_or(0)
            }
        }
    }
}
