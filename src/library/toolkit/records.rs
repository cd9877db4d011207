//! Runs the pipeline on records that are not stored.

use std::io::{self, BufWriter, Write};

use super::Toolkit;
use crate::formats::{Entry, Layout, Report, Source};
use crate::pipeline::materials::MaterialMention;
use crate::pipeline::{Analysis, Term};
use crate::record::Record;

/// What the pipeline reads in one record.
pub(crate) struct Extraction {
    pub(crate) terms: Vec<Term>,
    /// The codes of its materials.
    pub(crate) materials: Vec<String>,
    pub(crate) material_mentions: Vec<MaterialMention>,
    /// What the record holds that could not be searched, and why.
    pub(crate) problems: Vec<String>,
}

impl Toolkit {
    pub(crate) fn extract(&self, record: &Record) -> Extraction {
        let analysis = Analysis::new(record, &self.thesaurus);
        Extraction {
            terms: analysis.terms(&self.thesaurus, |_| true),
            materials: analysis.materials().written_codes(),
            material_mentions: analysis.material_mentions(),
            problems: analysis.problems,
        }
    }

    /// Writes `records`, which were read from `files`, and returns their number.
    pub(crate) fn convert_records(
        &self,
        records: impl Iterator<Item = Record>,
        files: &[String],
        layout: &Layout,
        out: &mut dyn Write,
    ) -> io::Result<usize> {
        let source =
            Source { library: "unknown".to_owned(), title: "Converted records".to_owned() };
        let mut out = BufWriter::new(out);
        let (mut writer, mut count) = (layout.writer(&source, &mut out)?, 0);
        for record in records {
            let analysis = Analysis::new(&record, &self.thesaurus);
            writer.write(&Entry::new(&analysis, &self.thesaurus, None))?;
            count += 1;
        }
        let mut report = Report::new(count);
        files.iter().for_each(|file| report.add("Converted from", file));
        writer.finish(&report)?;
        drop(writer);
        out.flush().map(|()| count)
    }
}
