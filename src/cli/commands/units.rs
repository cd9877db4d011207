//! `numdex units`.

use std::io::Write;

use crate::cli::terminal::sanitized;
use crate::cli::{Outcome, Status};
use crate::error::Error;
use crate::exact::shortest;
use crate::library::Toolkit;

pub(super) fn run(
    toolkit: &Toolkit,
    value: &str,
    to: Option<&str>,
    out: &mut dyn Write,
) -> Outcome {
    let converted = toolkit.convert_value(value, to).map_err(Error::Query)?;
    let names = if to.is_none() {
        format!(" ({})", converted.quantities.join(", "))
    } else {
        String::new()
    };
    writeln!(
        out,
        "{}",
        sanitized(format_args!(
            "{value} = {} {}{names}",
            shortest(converted.value),
            converted.unit
        ))
    )?;
    Ok(Status::Done)
}
