//! What the embedded index stores: a Tantivy index, with three more files for each segment.

mod check;
pub(super) mod columns;
mod directory;
pub(super) mod labels;
pub(super) mod links;
mod plugin;
pub(super) mod schema;
pub(super) mod segment;
pub(super) mod sentences;
pub(super) mod sorted_values;
mod stems;
pub(super) mod term_table;
pub(super) mod tokenizer;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tantivy::{Index, TantivyError};

pub(crate) use writer::{Document, Writer};

use crate::catalogue::Change;
use crate::disk;
use crate::error::{Error, Result};
use crate::pipeline::Analysis;
use crate::thesaurus::Thesaurus;
use columns::ColumnNames;
use directory::IndexDirectory;
use plugin::Plugin;
use schema::Fields;

/// Raise this when a field, the tokens, the stems, or the reading of values, materials or links changes.
/// An index with another number is rebuilt.
pub(crate) const FORMAT: u32 = 2;

/// The payload of every commit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Stamp {
    format: u32,
    /// The catalogue that it was built from.
    library: String,
    /// The last change of that catalogue that it holds.
    change: Change,
}

#[derive(Clone)]
pub(crate) struct SearchIndex {
    pub(super) index: Index,
    pub(super) folder: PathBuf,
    library: String,
    pub(super) fields: Arc<Fields>,
    pub(crate) thesaurus: Arc<Thesaurus>,
}

/// The stamp of the last commit, read without Tantivy, which may not know an older layout.
fn stamp(folder: &Path) -> Result<Option<Stamp>> {
    #[derive(Deserialize)]
    struct Meta {
        payload: Option<String>,
    }
    let text = match std::fs::read(folder.join("meta.json")) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
        other => other.map_err(Error::index(folder))?,
    };
    let payload = serde_json::from_slice::<Meta>(&text).ok().and_then(|meta| meta.payload);
    Ok(payload.and_then(|payload| serde_json::from_str(&payload).ok()))
}

fn plugin(thesaurus: &Thesaurus, fields: &Fields) -> Arc<Plugin> {
    Arc::new(Plugin {
        columns: ColumnNames::all(thesaurus.quantities()),
        prose: fields.prose.clone(),
    })
}

impl SearchIndex {
    /// `folder` must not exist yet.
    pub(crate) fn create(folder: &Path, library: &str, thesaurus: Arc<Thesaurus>) -> Result<Self> {
        disk::create_folder(folder).map_err(Error::file(folder))?;
        let (schema, fields) = schema::build(&thesaurus);
        let builder = Index::builder().schema(schema).register_plugin(plugin(&thesaurus, &fields));
        let index = IndexDirectory::open(folder).and_then(|empty| builder.open_or_create(empty));
        let index = index.map_err(Error::index(folder))?;
        Ok(Self::new(index, folder, library, fields, thesaurus))
    }

    /// `None` if `folder` has no index of this format for this library.
    pub(crate) fn open(
        folder: &Path,
        library: &str,
        thesaurus: impl FnOnce() -> Result<Arc<Thesaurus>>,
    ) -> Result<Option<Self>> {
        if stamp(folder)?.is_none_or(|stamp| stamp.format != FORMAT || stamp.library != library) {
            return Ok(None);
        }
        let mut index = match IndexDirectory::open(folder).and_then(Index::open) {
            Err(TantivyError::IncompatibleIndex(_)) => return Ok(None),
            other => other.map_err(Error::index(folder))?,
        };
        let thesaurus = thesaurus()?;
        let (schema, fields) = schema::build(&thesaurus);
        index.register_plugin(plugin(&thesaurus, &fields));
        Ok((index.schema() == schema).then(|| Self::new(index, folder, library, fields, thesaurus)))
    }

    fn new(
        index: Index,
        folder: &Path,
        library: &str,
        fields: Fields,
        thesaurus: Arc<Thesaurus>,
    ) -> Self {
        tokenizer::register(&index);
        Self {
            index,
            folder: folder.to_owned(),
            library: library.to_owned(),
            fields: Arc::new(fields),
            thesaurus,
        }
    }

    /// The last change that the index holds now.
    pub(crate) fn change(&self) -> Result<Change> {
        let stamp = stamp(&self.folder)?.ok_or("it has been removed");
        Ok(stamp.map_err(Error::index(&self.folder))?.change)
    }

    pub(crate) fn document(&self, analysis: &Analysis) -> Document {
        Document::new(analysis, &self.fields)
    }
}
