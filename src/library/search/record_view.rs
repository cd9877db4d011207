//! One record, looked up by its id.

use serde::Serialize;

use super::Caption;
use super::snippet::{self, Marked};
use crate::error::Result;
use crate::library::Library;
use crate::pipeline::{Analysis, Member, Term};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

/// A record with the terms and materials that are extracted from it.
#[derive(Debug, Serialize)]
pub(crate) struct RecordView {
    pub(crate) record: Record,
    /// The version of a local record. An edit must name the version that it started from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) version: Option<u32>,
    pub(crate) terms: Vec<Term>,
    pub(crate) materials: Vec<String>,
    #[serde(skip)]
    pub(crate) texts: [Marked; 2],
    /// One for each of `terms`.
    #[serde(skip)]
    pub(crate) captions: Vec<Caption>,
}

impl RecordView {
    pub(crate) fn new(record: Record, version: Option<u32>, thesaurus: &Thesaurus) -> Self {
        let analysis = Analysis::new(&record, thesaurus);
        let terms = analysis.terms(thesaurus, |_| true);
        let materials = analysis.materials().written_codes();
        let texts = [Member::Title, Member::Abstract]
            .map(|member| snippet::with_all_values(&analysis, member));
        let captions = Caption::of_terms(&terms, &record, &[], thesaurus);
        Self { record, version, terms, materials, texts, captions }
    }
}

impl Library {
    pub(crate) fn view(&self, id: &str) -> Result<RecordView> {
        let snapshot = self.snapshot()?;
        let record = snapshot.catalogue.typed(id)?;
        let version = snapshot.catalogue.history(record.id())?.last().map(|last| last.version);
        Ok(RecordView::new(record, version, snapshot.thesaurus()))
    }
}
