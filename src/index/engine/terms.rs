//! Finds the terms that have a property, a material or conditions.
//!
//! The property and the value come from a sorted run. Only the terms that pass are then looked up in
//! the table of terms, for their material and their conditions.

use std::sync::Arc;

use super::materials::MaterialTest;
use super::scan::{Scan, ScanResult};
use crate::index::doc_set::DocSet;
use crate::index::store::links::ANY_LINK;
use crate::index::store::term_table::{QuantityCode, Row};
use crate::query::{Query, Test};
use crate::thesaurus::Thesaurus;

/// What a term or a condition must be itself.
pub(super) struct ValueFilter {
    /// The keys of its property, of which it must have one.
    property: Option<Vec<String>>,
    /// It must pass one of these. `None` accepts any value of any quantity.
    tests: Option<Vec<(QuantityCode, Test)>>,
}

/// Everything that one term must satisfy.
pub(super) struct TermClause {
    value: ValueFilter,
    materials: Vec<MaterialTest>,
    /// For each of these, some condition must pass one of its filters.
    conditions: Vec<Vec<ValueFilter>>,
}

impl ValueFilter {
    /// `clause` is on a quantity or a property.
    pub(super) fn new(clause: &Query) -> Self {
        let tests = clause.tests().into_iter().map(|(id, test)| (QuantityCode::of(id), test));
        Self {
            property: clause.property().map(|property| property.keys().to_vec()),
            tests: Some(tests.collect::<Vec<_>>()).filter(|tests| !tests.is_empty()),
        }
    }

    fn tests_on(&self, quantity: QuantityCode) -> impl Iterator<Item = Test> {
        let fitting = self.tests.iter().flatten().filter(move |(code, _)| code.includes(quantity));
        fitting.map(|&(_, test)| test).chain(self.tests.is_none().then_some(Test::Exists))
    }

    pub(super) fn accepts(&self, scan: &Scan, row: Row) -> bool {
        let value = || if self.property.is_some() { row.signed_interval() } else { row.interval() };
        let has_key = |keys: &Vec<String>| {
            scan.segment
                .links
                .property(row.property())
                .keys()
                .any(|stored| keys.iter().any(|key| key == stored))
        };
        !(scan.stated_only && row.is_implied())
            && self.tests_on(row.quantity()).any(|test| test.accepts(&value()))
            && self.property.as_ref().is_none_or(has_key)
    }
}

impl TermClause {
    pub(super) fn new(clause: &Query, thesaurus: &Arc<Thesaurus>) -> Self {
        let Query::Linked(linked) = clause else {
            let value = ValueFilter::new(clause);
            return Self { value, materials: Vec::new(), conditions: Vec::new() };
        };
        let filters = |condition: &Query| {
            condition.value_clauses().into_iter().map(ValueFilter::new).collect()
        };
        Self {
            value: ValueFilter::new(&linked.value),
            materials: linked.materials.iter().map(|of| MaterialTest::new(of, thesaurus)).collect(),
            conditions: linked.conditions.iter().map(filters).collect(),
        }
    }

    /// Whether it reads the table of terms.
    pub(super) fn has_links(&self) -> bool {
        !self.materials.is_empty() || !self.conditions.is_empty()
    }

    pub(super) fn accepts(&self, scan: &Scan, row: Row) -> bool {
        self.value.accepts(scan, row) && self.accepts_links(scan, row)
    }

    fn accepts_links(&self, scan: &Scan, row: Row) -> bool {
        let has_condition = |filters: &Vec<ValueFilter>| {
            let passes = |row: &Row| filters.iter().any(|filter| filter.accepts(scan, *row));
            row.conditions()
                .find(passes)
                .inspect(|row| scan.note_implied(row.is_implied()))
                .is_some()
        };
        let has_material = |test: &MaterialTest| {
            let label = scan.segment.links.material(row.material());
            !label.is_empty() && test.accepts(label)
        };
        self.conditions.iter().all(has_condition) && self.materials.iter().all(has_material)
    }

    /// Adds its matches in `within`, and perhaps some outside it.
    pub(super) fn add_matches(
        &self,
        scan: &Scan,
        within: &DocSet,
        found: &mut DocSet,
    ) -> ScanResult<()> {
        debug_assert!(self.value.property.is_some() || self.has_links());
        let table = if self.has_links() { scan.segment.term_table()? } else { None };
        let links = &scan.segment.links;
        let runs = self
            .value
            .property
            .as_ref()
            .map_or_else(|| links.runs(&[ANY_LINK]), |keys| links.runs(keys));
        for run in runs? {
            for test in self.value.tests_on(run.quantity) {
                scan.check_deadline()?;
                let (values, stated_only) = (&run.values, scan.stated_only);
                scan.note_implied(match table {
                    None => values.each_candidate(test, stated_only, |_, doc, passes| {
                        found.insert_if(doc, passes)
                    }),
                    Some(table) => {
                        values.each_candidate(test, stated_only, |place, doc, passes| {
                            if passes && within.contains(doc) && !found.contains(doc) {
                                found.insert_if(
                                    doc,
                                    self.accepts_links(scan, table.row(run.row(place))),
                                );
                            }
                        })
                    }
                });
            }
        }
        Ok(())
    }
}
