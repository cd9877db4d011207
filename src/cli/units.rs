//! `numdex units`.

use std::io::Write;

use super::terminal::harmless;
use super::{Outcome, Status};
use crate::error::Error;
use crate::exact::shortest;
use crate::query;
use crate::thesaurus::{SourceFile, Thesaurus};

pub(super) fn run(
    files: &[SourceFile],
    value: &str,
    to: Option<&str>,
    out: &mut dyn Write,
) -> Outcome {
    let converted = query::convert(value, to, &Thesaurus::load(files)?).map_err(Error::Query)?;
    let names = if to.is_none() {
        format!(" ({})", converted.quantities.join(", "))
    } else {
        String::new()
    };
    writeln!(
        out,
        "{}",
        harmless(format_args!("{value} = {} {}{names}", shortest(converted.value), converted.unit))
    )?;
    Ok(Status::Done)
}
