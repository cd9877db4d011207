//! The flags that would help with an error. The library's own messages name none, since other
//! front ends show them too.

use super::terminal;
use crate::error::{Error, QueryError};
use crate::formats::OptionHints;

pub(super) const READ_OPTIONS: OptionHints = OptionHints {
    format: "; if it is one of those that --help lists, name it with --from",
    encoding: "; if accents look wrong, name the code page with --encoding",
    columns: ", or on the command line add --map title=COLUMN",
};

/// Returns a hint to append to the error's message.
pub(super) fn for_error(error: &Error) -> &'static str {
    match error {
        Error::NoIndex { .. } if cfg!(feature = "harvest") => {
            "; make one with `numdex index FILE...` or `numdex harvest SOURCE`, name another with --index, bring back a backup with `numdex restore DIR`, or try `numdex demo`"
        }
        Error::NoIndex { .. } => {
            "; make one with `numdex index FILE...`, name another with --index, bring back a backup with `numdex restore DIR`, or try `numdex demo`"
        }
        Error::Busy { .. } => ", or wait longer with --wait",
        _ => "",
    }
}

/// Says so if `--lenient` would get past one of `errors`.
pub(super) fn eprint_for_queries<'a>(errors: impl IntoIterator<Item = &'a QueryError>) {
    if errors.into_iter().any(|error| error.has_nearest_meaning) {
        terminal::eprint_line(
            "note: with --lenient, a search runs what numdex lacks with its nearest meaning",
        );
    }
}
