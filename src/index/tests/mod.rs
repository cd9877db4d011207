mod format;
mod plain_scan;
mod scores;

use tantivy::indexer::NoMergePolicy;
use tempfile::TempDir;

use super::{SearchIndex, Writer};
use crate::pipeline::Analysis;
use crate::query::{Context, Line, Query, Session};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

/// An empty index, whose writer merges segments only when it is told to.
fn empty_index() -> (TempDir, Writer) {
    let folder = tempfile::tempdir().unwrap();
    let index =
        SearchIndex::create(&folder.path().join("index"), "test", Thesaurus::built_in()).unwrap();
    let writer = index.writer().unwrap();
    writer.inner.set_merge_policy(Box::new(NoMergePolicy));
    (folder, writer)
}

fn add(writer: &Writer, version: i64, record: &Record) {
    let analysis = Analysis::new(record, &writer.index.thesaurus);
    writer.add(version, writer.index.document(&analysis)).unwrap();
}

fn query(text: &str) -> Query {
    let line = Line { text: text.to_owned(), ..Line::default() };
    Session::new(Context::new(&Thesaurus::built_in())).search(&line).unwrap().query
}
