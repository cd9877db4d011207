//! The hits of a search, which stay fixed while a client pages through them.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::disk::FileId;
use crate::error::Result;
use crate::formats::Entry;
use crate::index::{Order, Searcher, Selection};
use crate::library::Library;
use crate::library::snapshot::Snapshot;
use crate::pipeline::Analysis;
use crate::query::bib1::{self, Condition, Diagnostic, Rpn};
use crate::query::{Dialect, Preferences, Query};

/// A result set keeps the index commit in which it was searched, so that an import cannot move hits
/// to other pages.
pub(crate) struct ResultSet {
    searcher: Arc<dyn Searcher>,
    lineage: Lineage,
    generation: i64,
    query: Query,
    pub(crate) total: usize,
    /// How the query was read, and then what was assumed in reading it.
    pub(crate) notes: Vec<String>,
}

/// A version's number stands for the same record only within one lineage of a catalogue. Another
/// starts when the folder is replaced or a backup is restored.
#[derive(PartialEq)]
struct Lineage {
    file: FileId,
    library: String,
    edition: i64,
}

impl Lineage {
    fn of(snapshot: &Snapshot) -> Result<Self> {
        Ok(Self {
            file: snapshot.catalogue.stamp().id,
            library: snapshot.state.library.clone(),
            edition: snapshot.catalogue.edition()?,
        })
    }
}

fn replaced() -> Diagnostic {
    Condition::SetDropped.because("the library was replaced; search again")
}

impl ResultSet {
    /// The number of operators that the set adds to a query that uses it.
    pub(crate) fn operators(&self) -> usize {
        self.query.parts().filter(|part| part.clauses().is_empty()).count().saturating_sub(1)
    }

    fn new(
        snapshot: &Snapshot,
        query: Query,
        mut notes: Vec<String>,
        time_limit: Duration,
    ) -> Result<Self> {
        let total = snapshot.searcher.count(within(time_limit, &query))?;
        notes.extend(snapshot.notes_on_properties(&query)?);
        let reading = format!("Read as: {}", query.native(snapshot.thesaurus()));
        Ok(Self {
            searcher: Arc::clone(&snapshot.searcher),
            lineage: Lineage::of(snapshot)?,
            generation: snapshot.state.generation,
            query,
            total,
            notes: [reading].into_iter().chain(notes).chain(snapshot.lag.clone()).collect(),
        })
    }
}

impl Library {
    pub(crate) fn search_cql(&self, text: &str, time_limit: Duration) -> Result<ResultSet> {
        let (snapshot, mut notes) = (self.snapshot()?, Vec::new());
        let query = Dialect::Cql.read(text, &snapshot.context(), &mut notes)?;
        ResultSet::new(&snapshot, query, notes, time_limit)
    }

    /// The inner error is the Bib-1 diagnostic for a query that cannot be read.
    pub(crate) fn search_rpn(
        &self,
        rpn: Rpn<&ResultSet>,
        time_limit: Duration,
    ) -> Result<Result<ResultSet, Diagnostic>> {
        let (snapshot, mut notes) = (self.snapshot()?, Vec::new());
        let lineage = Lineage::of(&snapshot)?;
        // A reindex may have changed the quantities that an older set's query names.
        let query_of = |set: &ResultSet| match set.generation == snapshot.state.generation {
            _ if set.lineage != lineage => Err(replaced()),
            true => Ok(set.query.expanded()),
            false => Err(Condition::SetDropped.because("the library was reindexed; search again")),
        };
        let context = snapshot.context();
        match rpn.resolve(&query_of).and_then(|rpn| bib1::read(rpn, &context, &mut notes)) {
            Ok(query) => ResultSet::new(&snapshot, query, notes, time_limit).map(Ok),
            Err(diagnostic) => Ok(Err(diagnostic)),
        }
    }

    /// Visits the hits at `places`, counted from 0 in order of relevance. A record that has been
    /// changed or deleted since the search is `None`. The inner error says that the set is of a
    /// library that has been replaced.
    pub(crate) fn each_hit(
        &self,
        set: &ResultSet,
        places: Range<usize>,
        time_limit: Duration,
        mut visit: impl FnMut(Option<&Entry>) -> ControlFlow<()>,
    ) -> Result<Result<(), Diagnostic>> {
        if places.is_empty() {
            return Ok(Ok(()));
        }
        let order = Order {
            preferences: Preferences::of(&set.query, None, set.searcher.thesaurus()),
            ..Order::relevance()
        };
        let top = set.searcher.top_hits(within(time_limit, &set.query), &order, places.end)?;
        let (snapshot, thesaurus) = (self.snapshot()?, set.searcher.thesaurus());
        if Lineage::of(&snapshot)? != set.lineage {
            return Ok(Err(replaced()));
        }
        for found in top.hits.into_iter().skip(places.start) {
            let record = snapshot.catalogue.kept_record(found.version)?;
            let analysis = record.as_ref().map(|record| Analysis::new(record, thesaurus));
            let entry = analysis.as_ref().map(|analysis| Entry::new(analysis, thesaurus, None));
            if visit(entry.as_ref()).is_break() {
                break;
            }
        }
        Ok(Ok(()))
    }
}

fn within(time_limit: Duration, query: &Query) -> Selection<'_> {
    Selection { deadline: Instant::now().checked_add(time_limit), ..Selection::of(query) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::RecordSyntax;
    use crate::record::Record;

    const TIME: Duration = Duration::from_secs(600);

    fn add(library: &Library, id: &str) {
        let title = Some(format!("Ice of {id}"));
        library.add([Record { id: Some(id.into()), title, ..Record::default() }]).unwrap();
    }

    fn is_dropped(library: &Library, set: &ResultSet) -> bool {
        let visit = |entry: Option<&Entry>| {
            let text = entry.unwrap().encode(RecordSyntax::Text, false);
            assert!(String::from_utf8_lossy(&text).contains("Ice of ours"));
            ControlFlow::Continue(())
        };
        library.each_hit(set, 0..1, TIME, visit).unwrap().is_err()
    }

    #[test]
    fn a_set_outlasts_a_reindex_but_not_a_restore_or_another_folder() {
        let desk = tempfile::tempdir().unwrap();
        let [ours, twin, moved] = ["ours", "twin", "moved"].map(|name| desk.path().join(name));
        let library = Library::open_or_create(&ours).unwrap();
        // The twin has the same identifier, and another record under the same change number.
        Library::back_up(&ours, &twin).unwrap();
        add(&Library::open(&twin).unwrap(), "theirs");
        add(&library, "ours");
        let set = library.search_cql("ice", TIME).unwrap();
        add(&library, "later");
        library.reindex(None).unwrap();
        assert!(!is_dropped(&library, &set));

        Library::restore_backup(&ours, &twin, TIME, &mut |_, _| {}).unwrap();
        assert!(is_dropped(&library, &set));

        let set = library.search_cql("ice", TIME).unwrap();
        std::fs::rename(&ours, moved).and_then(|()| std::fs::rename(twin, &ours)).unwrap();
        assert!(is_dropped(&library, &set));
    }
}
