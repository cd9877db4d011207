//! `numdex harvest`.

mod messages;

use std::io::Write;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use serde_json::json;

use crate::cli::args::TableOrJson;
use crate::cli::terminal::{self, sanitized};
use crate::cli::{Failure, Folder, Outcome, Status};
use crate::error::Error;
use crate::formats::write_line;
use crate::harvest::{Changes, Choice, Client, Day, Patience, Source};
use crate::library::Library;
use crate::library::write::Harvested;
pub(super) use messages::tell_of_undo;
use messages::{NO_SOURCES, list, show, tell};

pub(in crate::cli) const EXAMPLES: &str = "\
Examples:
  numdex harvest arxiv --set physics:cond-mat --from 2026-01-01
  numdex harvest openalex 'solid electrolyte' --from 2026-01-01
  numdex harvest https://repository.example.org/oai
  numdex harvest                      what is new in all of these
OpenAlex takes its key from the environment variable OPENALEX_API_KEY.";

#[derive(Debug, Args)]
pub(in crate::cli) struct HarvestArgs {
    /// `arxiv`, `openalex`, the address of an OAI-PMH repository, or a source's number in --list
    /// [default: every source in that list]
    source: Option<String>,
    /// For OpenAlex: words to search for, or a link to a search
    search: Vec<String>,
    /// For OpenAlex: its filters, such as type:article,topics.id:T10018
    #[arg(long, requires = "source")]
    filter: Option<String>,
    /// For OAI-PMH: the set to fetch, such as physics:cond-mat
    #[arg(long, requires = "source")]
    set: Option<String>,
    /// For OAI-PMH: the metadata format, such as mods or marc21 [default: oai_dc]
    #[arg(long, requires = "source", alias = "metadata-prefix")]
    prefix: Option<String>,
    /// The first day: of a record's last change in OAI-PMH, and of publication in OpenAlex
    #[arg(long, value_name = "YYYY-MM-DD", requires = "source")]
    from: Option<Day>,
    /// The last day
    #[arg(long, value_name = "YYYY-MM-DD", requires = "source")]
    until: Option<Day>,
    /// Begin each run this many days before the last one [default: 1, or 90 by date of publication]
    #[arg(long, value_name = "DAYS", requires = "source")]
    look_back: Option<u16>,
    /// For OpenAlex: the date by which later runs find what is new [default: publication]
    #[arg(long, value_enum, value_name = "DATE", requires = "source")]
    new_by: Option<NewBy>,
    /// Fetch everything since the first day once more
    #[arg(long)]
    again: bool,
    /// List the sources, and how far each has come
    #[arg(long, conflicts_with_all = ["source", "again", "forget"])]
    list: bool,
    /// Stop harvesting the source with this number; its records stay
    #[arg(long, value_name = "NUMBER", conflicts_with_all = ["source", "again"])]
    forget: Option<i64>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
    format: TableOrJson,
    /// How long one request may take
    #[arg(long, default_value_t = 300, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
    /// How often to repeat a request that fails for a passing reason
    #[arg(long, default_value_t = 5, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100))]
    retries: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum NewBy {
    Publication,
    /// Needs a paid plan
    Update,
}

pub(in crate::cli::commands) fn run(
    folder: &Folder,
    args: &HarvestArgs,
    out: &mut dyn Write,
) -> Outcome {
    let is_json = args.format == TableOrJson::Json;
    if args.list {
        return list(&folder.open()?.harvests()?, is_json, out);
    } else if let Some(number) = args.forget {
        let source = folder.open()?.forget_harvest(number)?;
        match is_json {
            true => write_line(out, &json!({"forgotten": number}))?,
            false => writeln!(out, "Forgot {}. Its records stay.", sanitized(source.to_string()))?,
        }
        return Ok(Status::Done);
    }
    let bar = terminal::progress_bar(None);
    let on_wait = |wait: Duration, cause: &str| {
        bar.set_message(sanitized(format!("{cause}; trying again in {} s", wait.as_secs())));
    };
    let patience = Patience { timeout: Duration::from_secs(args.timeout), retries: args.retries };
    let mut client = Client::new(patience, &on_wait).map_err(Failure::Usage)?;
    let (library, sources, changes) = chosen(folder, args)?;
    bar.enable_steady_tick(Duration::from_millis(200));
    let mut statuses = Vec::new();
    for source in &sources {
        let (started, name) = (Instant::now(), sanitized(source.to_string()));
        bar.set_message(name.clone());
        let harvested =
            library.harvest(source, changes, &mut client, &mut |event| show(&bar, &name, event));
        let harvested = harvested.or_else(|error| match error {
            Error::Refused(_) | Error::Busy { .. } => Ok(Harvested {
                error: Some(Failure::from(error).to_string()),
                ..Harvested::default()
            }),
            _ => Err(error),
        })?;
        statuses.push(bar.suspend(|| tell(&library, source, &harvested, started, is_json, out))?);
    }
    let worst =
        [Status::Failed, Status::SomeSkipped].into_iter().find(|status| statuses.contains(status));
    Ok(worst.unwrap_or(Status::Done))
}

/// The sources that the arguments name. A library is made only for a new source that is valid.
fn chosen(folder: &Folder, args: &HarvestArgs) -> Result<(Library, Vec<Source>, Changes), Failure> {
    let usage = |message: &str| Failure::Usage(message.to_owned());
    let by_update = args.new_by.map(|date| date == NewBy::Update);
    let mut changes =
        Changes { from: args.from, look_back: args.look_back, by_update, again: args.again };
    let choice = Choice {
        name: args.source.clone().unwrap_or_default(),
        search: Some(args.search.join(" ")).filter(|words| !words.is_empty()),
        filter: args.filter.clone(),
        set: args.set.clone(),
        prefix: args.prefix.clone(),
        from: args.from,
        until: args.until,
    };
    let check = |sources: &[Source]| match by_update.is_some()
        && !sources.iter().all(Source::is_openalex)
    {
        true => Err(usage("--new-by is only for OpenAlex")),
        false => {
            sources.iter().try_for_each(|it| it.check_first_day(args.from)).map_err(Failure::Usage)
        }
    };
    let number = choice.name.parse::<i64>().ok();
    if args.source.is_some() && number.is_none() {
        let (source, from) = choice.source().map_err(Failure::Usage)?;
        changes.from = from;
        check(std::slice::from_ref(&source))?;
        return Ok((folder.open_or_create()?, vec![source], changes));
    }
    if [choice.search, choice.filter, choice.set, choice.prefix].iter().any(Option::is_some)
        || choice.until.is_some()
    {
        return Err(usage(
            "words, --filter, --set, --prefix and --until describe a new source, so they cannot follow a number",
        ));
    }
    let library = match folder.open() {
        Err(Error::NoIndex { .. }) if number.is_none() && !folder.is_named => {
            return Err(usage(NO_SOURCES));
        }
        library => library?,
    };
    let known = library
        .harvests()?
        .into_iter()
        .filter(|it| number.is_none_or(|number| it.number == number));
    let sources: Vec<_> = known.map(|harvest| harvest.source).collect();
    match number {
        None if sources.is_empty() => Err(usage(NO_SOURCES)),
        Some(number) if sources.is_empty() => Err(usage(&format!(
            "there is no source {number}; `numdex harvest --list` has the numbers"
        ))),
        _ => check(&sources).map(|()| (library, sources, changes)),
    }
}
