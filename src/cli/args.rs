//! The commands and their flags. Help and completions come from these definitions.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::commands::collection::{delete, duplicates, imports};
use super::commands::{materials, profile, properties, record};
use super::input_options::InputOptions;
use crate::library::{DEFAULT_WAIT, Dialect, Search};

const QUERY_HELP: &str = "\
Queries (quote them, or the shell takes < > * and brackets for its own):
  band gap of GaN above 3 eV          plain English; or a title, a name or a DOI
  laser wavelength:1.5..1.6um         words, and a range that a term overlaps
  superconduct* temperature>77K       a wildcard and a comparison
  \"fibre laser\" OR (diode NOT array)  a phrase and Boolean operators
  cooled below 1 mK                   a value as an abstract would give it
  material:YAG:Nd element:Ga          materials
  band_gap:1..2eV \"pot life\"<1h       properties, listed or in the author's words
  Tc>30K OF material:MgB2             a value of this material
  Tc>200K AT pressure<200GPa          a value under this condition
  author:aoki year:2020..2025         fields
  TS=(laser) AND TE=(300 400)         a vendor's syntax
`numdex thesaurus` lists the quantities, and `numdex properties` what the records measure.";

/// Literature search that understands the numbers in an abstract
#[derive(Debug, Parser)]
#[command(
    name = "numdex",
    version,
    after_help = "Start with `numdex demo`.\nExit status: 0 done, 1 failed, 2 bad usage or query, 3 done but something was skipped."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,

    /// The index folder [default: index-data/default]
    #[arg(long, global = true, env = "NUMDEX_INDEX", value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Global options")]
    pub(super) index: Option<PathBuf>,

    /// How long to wait for another writer
    #[arg(long, global = true, default_value_t = DEFAULT_WAIT.as_secs(), value_name = "SECONDS", help_heading = "Global options")]
    pub(super) wait: u64,

    /// Log the details of the work to standard error
    #[arg(short, long, global = true, help_heading = "Global options")]
    pub(super) verbose: bool,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Index a sample collection into index-data/demo or the folder of --index, and run a few searches
    Demo,
    /// Add records, or replace those with the same id
    Index(IndexArgs),
    /// Fetch records from arXiv, OpenAlex or an OAI-PMH repository, and later what is new there
    #[cfg(feature = "harvest")]
    #[command(after_help = super::commands::collection::harvest::EXAMPLES)]
    Harvest(Box<super::commands::collection::harvest::HarvestArgs>),
    /// List the imports, or undo one
    Imports(imports::ImportsArgs),
    /// List the pairs of records that may be one paper, and merge or separate them
    Duplicates(duplicates::DuplicatesArgs),
    /// Search by words and values
    #[command(after_help = QUERY_HELP)]
    Search(SearchArgs),
    /// List the records that are most like one, by words, materials and properties
    Similar(super::commands::similar::SimilarArgs),
    /// Write every hit of a search
    #[command(after_help = QUERY_HELP)]
    Export(ExportArgs),
    /// List the properties in a search's hits, with their counts and ranges
    Properties(properties::PropertiesArgs),
    /// Serve the search page, its JSON API, SRU and Z39.50
    #[cfg(feature = "serve")]
    Serve(super::commands::serve::ServeArgs),
    /// Search line by line, with numbered sets
    Shell(ShellArgs),
    /// Write a search in another vendor's syntax; needs no index
    Translate(TranslateArgs),
    /// Write the records of files in another format; needs no index
    Convert(ConvertArgs),
    /// Read a code of the materials index, or print the index
    #[command(subcommand)]
    Materials(materials::Command),
    /// Enter, change and show records of your own, and correct any
    #[command(subcommand)]
    Record(Box<record::Command>),
    /// Save searches, and draw off what is new
    #[command(subcommand)]
    Profile(profile::Command),
    /// Print a keyword-in-context index of the titles of a search's hits
    Kwic {
        #[command(flatten)]
        listing: ListingArgs,
        /// The words to leave out, in place of the built-in English and Japanese ones
        #[arg(long, value_name = "FILE")]
        stop_list: Option<PathBuf>,
    },
    /// Make a consistent copy of the library, even while it is in use
    Backup {
        /// A new folder
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        target: PathBuf,
    },
    /// Put a backup in place of the library, even while it is served
    Restore(super::commands::backup::RestoreArgs),
    /// List the citation styles that --format takes
    Styles,
    /// Show the terms that would be indexed; needs no index
    Extract(ExtractArgs),
    /// Rebuild the search index from the catalogue, while searches go on
    Reindex {
        /// Use the thesaurus in this folder from now on
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        thesaurus: Option<PathBuf>,
        /// Go back to the program's own thesaurus
        #[arg(long, conflicts_with = "thesaurus")]
        built_in_thesaurus: bool,
    },
    /// Delete records, by their ids or by a search
    Delete(delete::DeleteArgs),
    /// Count the records, and those with each quantity
    Stats {
        /// How to print the counts
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// Check that the catalogue and the search index are whole and agree, and say how to mend them
    Verify {
        /// How to print the findings
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// List the quantities, or look up a quantity, a property, a lead-in, a unit, a prefix or a vendor code
    Thesaurus {
        /// Such as temperature, band gap, Tc, hour, kilo or NITE
        term: Vec<String>,
        /// List the properties, such as band gap, and not the quantities
        #[arg(long, conflicts_with_all = ["term", "copy_to"])]
        properties: bool,
        /// Write the thesaurus's files into this folder, to edit them
        #[arg(long, value_name = "DIR", conflicts_with = "term", value_hint = ValueHint::DirPath)]
        copy_to: Option<PathBuf>,
        #[command(flatten)]
        source: ThesaurusSource,
    },
    /// Convert a value to another unit
    Units {
        /// A number and a unit, such as "3 miles" or "-40 °F"
        #[arg(allow_hyphen_values = true)]
        value: String,
        /// The unit, if it is not part of the value
        unit: Vec<String>,
        /// The unit wanted; by default, the preferred one
        #[arg(long, value_name = "UNIT")]
        to: Option<String>,
        #[command(flatten)]
        source: ThesaurusSource,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(super) struct ThesaurusSource {
    /// Use the thesaurus in this folder, and not the index's or the program's
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub(super) thesaurus: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct QueryOptions {
    /// relevance, year (newest first), or a quantity or property (smallest first); add :asc or :desc
    #[arg(long, default_value = "relevance", value_name = "ORDER")]
    sort: String,
    /// Whether a record must match all clauses that have no operator between them, or any
    #[arg(long = "match", value_enum, default_value_t = Match::All, value_name = "HOW")]
    matching: Match,
    /// Leave out implied terms, such as that of "room temperature"
    #[arg(long)]
    stated_only: bool,
    /// Run what numdex lacks of a vendor's syntax with its nearest meaning, and warn of each change
    #[arg(long)]
    lenient: bool,
    /// The query's syntax
    #[arg(long, default_value = "auto", value_parser = dialects())]
    pub(super) dialect: NamedDialect,
}

#[derive(Debug, Default, Args)]
pub(super) struct UnitOptions {
    /// The unit of bare numbers and of the values shown, such as nm, temperature=degC or Tc=mK; may be repeated
    #[arg(long, value_name = "[QUANTITY=]UNIT")]
    pub(super) unit: Vec<String>,
}

impl QueryOptions {
    pub(super) fn search(&self, query: &str, units: &UnitOptions) -> Search {
        let search = Search::new(query)
            .sort(&self.sort)
            .match_any(self.matching == Match::Any)
            .stated_only(self.stated_only)
            .lenient(self.lenient);
        self.dialect.0.into_iter().fold(search, Search::dialect).units(&units.unit)
    }

    /// The search for these words, or for every record if there are none.
    pub(super) fn search_or_all(&self, words: &[String], units: &UnitOptions) -> Search {
        match words.join(" ") {
            query if query.is_empty() => self.search("*", units).dialect(Dialect::Native),
            query => self.search(&query, units),
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct ListingArgs {
    /// Whose hits to list; by default, every record
    #[arg(allow_negative_numbers = true)]
    pub(super) query: Vec<String>,
    /// By default html if the output file's name ends so, else text
    #[arg(long, value_enum)]
    format: Option<ListingFormat>,
    /// The file to write; it appears whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) options: QueryOptions,
    #[command(flatten)]
    pub(super) units: UnitOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum ListingFormat {
    Text,
    Html,
}

impl ListingArgs {
    pub(super) fn is_html(&self) -> bool {
        let ending = self.output.as_ref().and_then(|path| path.extension());
        let ends_so = ending.is_some_and(|ending| ending == "html" || ending == "htm");
        self.format.map_or(ends_so, |format| format == ListingFormat::Html)
    }
}

#[derive(Debug, Args)]
pub(super) struct ShellArgs {
    #[command(flatten)]
    pub(super) options: QueryOptions,
    #[command(flatten)]
    pub(super) units: UnitOptions,
}

#[derive(Debug, Args)]
pub(super) struct TranslateArgs {
    /// The search, in any dialect
    #[arg(required_unless_present = "strategy", allow_negative_numbers = true)]
    pub(super) query: Vec<String>,
    /// Translate each line of this file (- for standard input), keeping its sets
    #[arg(long, conflicts_with = "query", value_name = "FILE")]
    pub(super) strategy: Option<PathBuf>,
    /// The syntax to write
    #[arg(long, value_parser = targets(), value_name = "DIALECT")]
    pub(super) to: NamedDialect,
    /// The syntax to read
    #[arg(long, visible_alias = "from", default_value = "auto", value_parser = dialects())]
    pub(super) dialect: NamedDialect,
    #[command(flatten)]
    pub(super) units: UnitOptions,
    #[command(flatten)]
    pub(super) source: ThesaurusSource,
}

#[derive(Debug, Args)]
pub(super) struct SearchArgs {
    /// What to search for
    #[arg(required_unless_present_any = ["file", "strategy"], allow_negative_numbers = true)]
    pub(super) query: Vec<String>,
    /// Run each line of this file (- for standard input), and print a JSON object for each
    #[arg(long, conflicts_with = "query")]
    pub(super) file: Option<PathBuf>,
    /// Run the lines of this file as numbered sets, and print each one's count
    #[arg(long, conflicts_with_all = ["query", "file"], value_name = "FILE")]
    pub(super) strategy: Option<PathBuf>,
    /// The most hits to show
    #[arg(long, default_value_t = 10, value_name = "N")]
    pub(super) limit: usize,
    /// How many hits to pass over first
    #[arg(long, default_value_t = 0, value_name = "N")]
    pub(super) offset: usize,
    /// How to print the hits; values is the CSV table of `export --values`
    #[arg(long, value_enum, default_value_t = SearchFormat::Table)]
    pub(super) format: SearchFormat,
    #[command(flatten)]
    pub(super) units: UnitOptions,
    #[command(flatten)]
    pub(super) options: QueryOptions,
}

#[derive(Debug, Args)]
pub(super) struct ExportArgs {
    /// What to search for; * is every record
    #[arg(required_unless_present = "strategy", allow_negative_numbers = true)]
    pub(super) query: Vec<String>,
    /// Write the hits of this strategy's last line
    #[arg(long, conflicts_with = "query", value_name = "FILE")]
    pub(super) strategy: Option<PathBuf>,
    #[command(flatten)]
    pub(super) output: OutputOptions,
    #[command(flatten)]
    pub(super) options: QueryOptions,
}

#[derive(Debug, Default, Args)]
pub(super) struct OutputOptions {
    /// jsonl, csv, xlsx, ris, bibtex, csl-json, marcxml, text, atom, subfile, a citation style
    /// (apa, ieee…) or a .csl file; by default, as the output file's name ends, or jsonl
    #[arg(long)]
    pub(super) format: Option<String>,
    /// The file to write; it appears whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write a row for each matching term, and not for each record; as csv, xlsx or jsonl
    #[arg(long)]
    pub(super) values: bool,
    #[command(flatten)]
    pub(super) units: UnitOptions,
}

#[derive(Debug, Args)]
pub(super) struct IndexArgs {
    /// Exported records (also .gz), folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Do not merge the same paper from different databases
    #[arg(long)]
    pub(super) keep_duplicates: bool,
    /// Afterwards, write the library's counts for a PRISMA diagram here; as .csv, .json or text
    #[arg(long, value_name = "FILE")]
    pub(super) report: Option<PathBuf>,
    #[command(flatten)]
    pub(super) input: InputOptions,
}

#[derive(Debug, Args)]
pub(super) struct ConvertArgs {
    /// Exported records (also .gz), folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) output: OutputOptions,
    #[command(flatten)]
    pub(super) input: InputOptions,
    #[command(flatten)]
    pub(super) source: ThesaurusSource,
}

#[derive(Debug, Args)]
pub(super) struct ExtractArgs {
    /// Exported records (also .gz), folders of them, or - for standard input
    #[arg(required_unless_present = "text", value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Read this text, as an abstract
    #[arg(long, conflicts_with = "files", allow_hyphen_values = true)]
    pub(super) text: Option<String>,
    /// How to print the terms
    #[arg(long, value_enum, default_value_t = ExtractFormat::Table)]
    pub(super) format: ExtractFormat,
    #[command(flatten)]
    pub(super) input: InputOptions,
    #[command(flatten)]
    pub(super) source: ThesaurusSource,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Match {
    All,
    Any,
}

/// A dialect that was named; `None` for `auto`.
#[derive(Clone, Copy, Debug)]
pub(super) struct NamedDialect(pub(super) Option<Dialect>);

fn dialects() -> impl TypedValueParser<Value = NamedDialect> {
    one_of(["auto"].into_iter().chain(Dialect::ALL.map(Dialect::name)))
}

/// numdex reads English, but does not write it.
fn targets() -> impl TypedValueParser<Value = NamedDialect> {
    one_of(Dialect::ALL.into_iter().filter(|&dialect| dialect != Dialect::Plain).map(Dialect::name))
}

fn one_of(
    names: impl Iterator<Item = &'static str>,
) -> impl TypedValueParser<Value = NamedDialect> {
    PossibleValuesParser::new(names).map(|name| NamedDialect(Dialect::named(&name)))
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum SearchFormat {
    Table,
    Json,
    Ids,
    Count,
    Values,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum ExtractFormat {
    Table,
    #[value(alias = "json")]
    Jsonl,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum TableOrJson {
    Table,
    Json,
}
