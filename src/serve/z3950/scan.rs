//! Scan: the words of a field around a given one.

use super::association::{Answered, Exchange};
use super::ber::{OID, SEQUENCE, Value};
use super::encode::{Bytes, group, integer, octets};
use super::rpn;
use crate::library::WordList;
use crate::library::bib1::{Condition, Term};
use crate::serve::MAX_WORDS;

const END_OF_LIST: usize = 5;
const FAILURE: usize = 6;

impl Exchange<'_> {
    pub(super) fn scan(&self) -> Vec<Bytes> {
        self.entries().unwrap_or_else(|diagnostic| {
            let diagnostics = group(2, &[self.diagnostic(SEQUENCE, &diagnostic)]);
            vec![integer(4, FAILURE), integer(5, 0), group(7, &[diagnostics])]
        })
    }

    fn entries(&self) -> Answered<Vec<Bytes>> {
        let request = self.request;
        self.check_databases(3)?;
        rpn::check_attribute_set(request.tagged(OID))?;
        if request.optional(5).is_some_and(Value::is_true) {
            return Err(Condition::StepSize.because(""));
        }
        let count = request
            .member(6)?
            .integer()
            .map_err(|fault| Condition::MalformedScan.because(fault.0))?;
        if count > MAX_WORDS {
            return Err(Condition::TooManyTerms.because(MAX_WORDS));
        }
        let position = request
            .optional(7)
            .map_or(Ok(1), Value::integer)
            .ok()
            .filter(|&position| position <= count + 1);
        let position = position.ok_or_else(|| {
            Condition::ScanPosition.because(format!("it is from 0 to {}", count + 1))
        })?;
        let (attributes, Term::Text(start)) = rpn::attributes_and_term(request.member(102)?)?
        else {
            return Err(Condition::TermType.because("a scan starts at a word"));
        };
        let fields = self.library.bib1_scan_fields(&attributes)??;
        let WordList { words, position } =
            self.library.word_list(fields, &start, [position, count], self.time_limit)?;
        let entries: Vec<_> = words
            .iter()
            .map(|(word, hits)| group(1, &[octets(45, word), integer(2, *hits)]))
            .collect();
        Ok(vec![
            integer(3, 0),
            integer(4, if words.len() < count { END_OF_LIST } else { 0 }),
            integer(5, words.len()),
            integer(6, position),
            group(7, &[group(1, &entries)]),
        ])
    }
}
