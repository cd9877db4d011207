//! `Toolkit`: the work that needs a thesaurus, but no stored records.

mod materials;
mod records;
mod translate;
mod units;

use std::sync::Arc;

pub(crate) use materials::MaterialDescription;
pub(crate) use records::Extraction;
pub(crate) use translate::TranslatedSearch;

use super::{Library, load_thesaurus};
use crate::error::Result;
use crate::thesaurus::{SourceFile, Thesaurus};

/// Extracts values, converts records and units, and translates queries.
pub(crate) struct Toolkit {
    thesaurus: Arc<Thesaurus>,
}

impl Toolkit {
    pub(crate) fn load(files: &[SourceFile]) -> Result<Self> {
        Ok(Self { thesaurus: load_thesaurus(files)? })
    }

    pub(crate) fn thesaurus(&self) -> &Thesaurus {
        &self.thesaurus
    }
}

impl Library {
    /// A toolkit with the thesaurus that the search index was built with.
    pub(crate) fn toolkit(&self) -> Result<Toolkit> {
        Ok(Toolkit { thesaurus: self.thesaurus()? })
    }
}
