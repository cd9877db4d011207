//! The shell's commands. A line is a command only if all of it parses as one, so "display
//! technology" is a search.

use std::ops::RangeInclusive;

use crate::library::Dialect;

pub(super) const HELP: &str = "\
Type a search in any dialect. Each becomes a numbered set: #1 AND #2, S1 OR S2, L1 NOT L2, or/1-4.

  show [SET] [FROM-TO]          Show hits of a set, or of the last one; also STN's D L2 1-5
  more                          Show the next hits
  export [SET] FILE [FORMAT]    Write a set, in the format of the file's ending or in a style
  sets                          List the sets and their counts; also history
  dialect NAME                  Read what follows in this dialect, or auto
  unit temperature=degC         The unit of bare numbers and of hits; also SET UNIT TEMP=C
  SET TOLERANCE TEMP=2%         Widen each single value
  E FREQUENCY/PHP               List quantities with their counts; S E3 searches one
  help, quit

Tab completes the names of quantities; the arrow keys bring back earlier lines.";

#[derive(Debug, PartialEq)]
pub(super) enum Command<'a> {
    Show(Option<u32>, Option<RangeInclusive<usize>>),
    More,
    Export { set: Option<u32>, file: &'a str, format: Option<&'a str> },
    Sets,
    Dialect(Option<Dialect>),
    Unit(&'a str),
    Help,
    Quit,
}

fn set(word: &str) -> Option<u32> {
    word.strip_prefix(['#', 'S', 's', 'L', 'l']).unwrap_or(word).parse().ok()
}

fn places(word: &str) -> Option<RangeInclusive<usize>> {
    let (from, to) = word.split_once('-').unwrap_or((word, word));
    Some(from.parse().ok()?..=to.parse().ok()?)
        .filter(|places| *places.start() > 0 && !places.is_empty())
}

/// Parses the arguments of STN's DISPLAY: a set, a range of hits and formats, in any order. The
/// formats are ignored, since numdex has only one.
pub(super) fn display(arguments: &str) -> Command<'static> {
    let words = || arguments.split([' ', ',']);
    if words().any(|word| ["HIS", "HISTORY"].contains(&word.to_uppercase().as_str())) {
        return Command::Sets;
    }
    Command::Show(
        words().filter(|word| word.starts_with(['L', 'l'])).find_map(set),
        words().find_map(places),
    )
}

impl<'a> Command<'a> {
    pub(super) fn read(line: &'a str) -> Option<Self> {
        let (name, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        let words: Vec<_> = rest.split_whitespace().collect();
        Some(match (name.to_lowercase().as_str(), &words[..]) {
            ("show" | "display", []) => Self::Show(None, None),
            ("show" | "display", [word]) if word.contains('-') => {
                Self::Show(None, Some(places(word)?))
            }
            ("show" | "display", [word]) => Self::Show(Some(set(word)?), None),
            ("show" | "display", [word, hits]) => Self::Show(Some(set(word)?), Some(places(hits)?)),
            ("more", []) => Self::More,
            ("export", [first, ..]) => Self::export(set(first), rest.trim(), first)?,
            ("sets" | "history", []) => Self::Sets,
            ("dialect", ["auto"]) => Self::Dialect(None),
            ("dialect", [name]) => Self::Dialect(Some(Dialect::named(name)?)),
            ("unit", [choice]) if choice.contains('=') => Self::Unit(choice),
            ("help" | "?", []) => Self::Help,
            ("quit" | "exit" | "logoff", []) => Self::Quit,
            _ => return None,
        })
    }

    fn export(set: Option<u32>, arguments: &'a str, first: &str) -> Option<Self> {
        let rest = if set.is_some() { arguments[first.len()..].trim() } else { arguments };
        let quoted = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (file, format) = quoted.or(rest.split_once(' ')).unwrap_or((rest, ""));
        let format = Some(format.trim()).filter(|format| !format.is_empty());
        let is_file = file.contains('.') || set.is_some() && !file.is_empty();
        is_file.then_some(Self::Export { set, file, format })
    }
}
