//! Explains which clause caused a search to have no hits.

use super::PreparedSearch;
use crate::error::Result;
use crate::index::Selection;
use crate::query::{Query, Test};

impl PreparedSearch<'_> {
    pub(super) fn why_empty(&self) -> Result<String> {
        if self.count(&Query::Everything)? == 0 {
            return Ok(
                "no hits: the index is empty; add records with `numdex index FILE...`".to_owned()
            );
        }
        Ok(format!("no hits: {}", self.cause(&self.parsed.query.expanded())?))
    }

    fn count(&self, query: &Query) -> Result<usize> {
        self.snapshot.searcher.count(Selection { query, ..self.selection() })
    }

    fn cause(&self, empty: &Query) -> Result<String> {
        let thesaurus = self.snapshot.thesaurus();
        let written = empty.native(thesaurus);
        Ok(match empty {
            Query::And(clauses) => self.cause_among(clauses)?,
            Query::Value(quantity, test) if *test != Test::Exists && quantity.is_other() => {
                let others = self.count(&Query::Value(*quantity, Test::Exists))?;
                format!(
                    "no record matches `{written}`; records with any value in such a unit: {others}"
                )
            }
            Query::Value(quantity, test) if *test != Test::Exists => {
                let others = self.count(&Query::Value(*quantity, Test::Exists))?;
                format!(
                    "no record matches `{written}`; `has:{}` finds {others}",
                    thesaurus[*quantity].query_name()
                )
            }
            Query::Words(words) if words.patterns.iter().any(|word| word.ends_with('?')) => {
                format!(
                    "no record matches `{written}`, in which `?` stands for a letter; leave out a question mark"
                )
            }
            _ => format!("no record matches `{written}`"),
        })
    }

    fn cause_among(&self, clauses: &[Query]) -> Result<String> {
        for clause in clauses {
            if self.count(clause)? == 0 {
                return self.cause(clause);
            }
        }
        // Each clause has hits on its own. Bisect to find the first clause that leaves no hits when
        // it is combined with those before it.
        let first = |length: usize| Query::And(clauses[..length].to_vec());
        let (mut with_hits, mut without) = (1, clauses.len());
        while without - with_hits > 1 {
            let middle = with_hits.midpoint(without);
            match self.count(&first(middle))? {
                0 => without = middle,
                _ => with_hits = middle,
            }
        }
        let thesaurus = self.snapshot.thesaurus();
        let (before, culprit) = (first(with_hits), &clauses[without - 1]);
        Ok(format!(
            "`{}` finds {}, and `{}` leaves none of them",
            before.native(thesaurus),
            self.count(&before)?,
            culprit.native(thesaurus),
        ))
    }
}
