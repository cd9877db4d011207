//! The flags that say how to read a file of records.

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use crate::formats::{ColumnChoice, InputFormat};

#[derive(Debug, Args)]
pub(super) struct InputOptions {
    /// The files' format; by default it is told from their content
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(super) from: Option<InputFormat>,
    /// The files' encoding, such as windows-1250; by default it is told from their content
    #[arg(long, value_parser = encoding, value_name = "NAME")]
    pub(super) encoding: Option<&'static Encoding>,
    /// Which column of a table holds a field, as in title=Titel; may be repeated
    #[arg(long, value_name = "FIELD=COLUMN")]
    pub(super) map: Vec<ColumnChoice>,
}

impl ValueEnum for InputFormat {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, aliases) = self.names.split_first()?;
        let value = PossibleValue::new(name).aliases(aliases);
        Some(if self.description.is_empty() { value } else { value.help(self.description) })
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let known = Encoding::for_label_no_replacement(name.as_bytes())
        .or(Encoding::for_label_no_replacement(name.replace(['-', '_'], "").as_bytes()));
    known
        .ok_or("no such encoding is known; try utf-8, utf-16, windows-1252, macintosh or shift_jis")
}
