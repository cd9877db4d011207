//! A Tantivy plugin that adds three files to each segment: the sorted values, the links and the
//! stems. All are derived from the segment's other files whenever it is written or merged.

use std::any::Any;

use tantivy::directory::{OwnedBytes, TerminatingWrite};
use tantivy::index::SegmentComponent;
use tantivy::indexer::DocIdMapping;
use tantivy::schema::Field;
use tantivy::{
    PluginMergeContext, PluginWriter, PluginWriterContext, Segment, SegmentPlugin, SegmentReader,
};

use super::columns::ColumnNames;
use super::{links, sorted_values, stems};

pub(super) const VALUES: &str = "values";
pub(super) const LINKS: &str = "links";
pub(super) const STEMS: &str = "stems";

#[derive(Clone)]
pub(super) struct Plugin {
    pub(super) columns: Vec<ColumnNames>,
    pub(super) prose: Vec<Field>,
}

pub(super) fn read(segment: &SegmentReader, extension: &str) -> tantivy::Result<OwnedBytes> {
    Ok(segment.open_read(SegmentComponent::Custom(extension.to_owned()))?.read_bytes()?)
}

impl Plugin {
    fn write(&self, segment: &Segment) -> tantivy::Result<()> {
        let reader = SegmentReader::open(segment)?;
        let create =
            |extension: &str| segment.open_write(SegmentComponent::Custom(extension.to_owned()));
        let (mut values, mut linked, mut words) = (create(VALUES)?, create(LINKS)?, create(STEMS)?);
        sorted_values::write(&mut values, &reader, &self.columns)?;
        links::write(&mut linked, &reader)?;
        stems::write(&mut words, &reader, &self.prose)?;
        Ok(values.terminate().and(linked.terminate()).and(words.terminate())?)
    }
}

impl SegmentPlugin for Plugin {
    fn extensions(&self) -> &[&str] {
        &[VALUES, LINKS, STEMS]
    }

    fn create_writer(&self, _: &PluginWriterContext) -> tantivy::Result<Box<dyn PluginWriter>> {
        Ok(Box::new(self.clone()))
    }

    fn merge(&self, context: PluginMergeContext) -> tantivy::Result<()> {
        self.write(context.target_segment)
    }
}

impl PluginWriter for Plugin {
    fn serialize(
        self: Box<Self>,
        segment: &Segment,
        _: Option<&DocIdMapping>,
    ) -> tantivy::Result<()> {
        self.write(segment)
    }

    fn mem_usage(&self) -> usize {
        0
    }

    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }
}
