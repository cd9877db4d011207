//! The commands under `record`, and their flags.

use clap::{Args, Subcommand};

use crate::cli::Failure;
use crate::cli::args::TableOrJson;
use crate::record::{Correction, Subject};

#[derive(Debug, Subcommand)]
pub(in crate::cli) enum Command {
    /// Enter records of your own: in a conversation, or one from flags
    Add(Answers),
    /// Change a local record: by prompts, by flags, or in your editor
    Edit {
        /// Such as local:0027, or 27
        id: String,
        #[command(flatten)]
        answers: Answers,
        /// Open it in $VISUAL or $EDITOR
        #[arg(long, conflicts_with = "Answers")]
        editor: bool,
        /// Refuse unless it is still at this version
        #[arg(long, value_name = "N")]
        if_version: Option<u32>,
    },
    /// Cancel a local record; its history stays
    Delete {
        /// Its id
        id: String,
        /// Refuse unless it is still at this version
        #[arg(long, value_name = "N")]
        if_version: Option<u32>,
    },
    /// Show any record, with its terms and materials
    Show {
        /// Its id
        id: String,
        /// List each element with its length
        #[arg(long)]
        tags: bool,
        /// An earlier version of a local record
        #[arg(long, value_name = "N")]
        version: Option<u32>,
        /// How to print it
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// List the versions of a local record
    History {
        /// Its id
        id: String,
        /// How to print them
        #[arg(long, value_enum, default_value_t = TableOrJson::Table)]
        format: TableOrJson,
    },
    /// Bring back a deleted local record, or an earlier version
    Restore {
        /// Its id
        id: String,
        /// By default, the version before the last change
        #[arg(long, value_name = "N")]
        version: Option<u32>,
    },
    /// Correct the terms and materials of any record, or what a term measures
    Correct(CorrectArgs),
}

/// In an edit, an empty value clears its element.
#[derive(Debug, Args)]
pub(in crate::cli) struct Answers {
    /// The title
    #[arg(long, allow_hyphen_values = true)]
    title: Option<String>,
    /// The abstract
    #[arg(long = "abstract", value_name = "ABSTRACT", allow_hyphen_values = true)]
    abstract_text: Option<String>,
    /// As Family, Given; may be repeated
    #[arg(long, value_name = "NAME")]
    author: Vec<String>,
    /// May be repeated
    #[arg(long, visible_alias = "keywords")]
    keyword: Vec<String>,
    /// The journal or other source
    #[arg(long, visible_alias = "source")]
    journal: Option<String>,
    /// The journal's CODEN
    #[arg(long)]
    coden: Option<String>,
    /// The volume
    #[arg(long)]
    volume: Option<String>,
    /// Such as 561-565
    #[arg(long)]
    pages: Option<String>,
    /// Four digits
    #[arg(long)]
    year: Option<String>,
    /// Bare or as a link
    #[arg(long)]
    doi: Option<String>,
    /// A code of the materials index; may be repeated
    #[arg(long, value_name = "CODE")]
    material: Vec<String>,
    /// Any other element; may be repeated
    #[arg(long, value_name = "ELEMENT=VALUE")]
    set: Vec<String>,
}

impl Answers {
    pub(super) fn pairs(&self) -> Result<Vec<(String, String)>, Failure> {
        let named = [
            ("title", self.title.as_slice()),
            ("abstract", self.abstract_text.as_slice()),
            ("authors", &self.author),
            ("keywords", &self.keyword),
            ("journal", self.journal.as_slice()),
            ("coden", self.coden.as_slice()),
            ("volume", self.volume.as_slice()),
            ("pages", self.pages.as_slice()),
            ("year", self.year.as_slice()),
            ("doi", self.doi.as_slice()),
            ("materials", &self.material),
        ];
        let named = named.into_iter().flat_map(|(name, values)| {
            values.iter().map(move |value| Some((name, value.as_str())))
        });
        let all = named.chain(self.set.iter().map(|pair| pair.split_once('=')));
        let pairs = all.map(|pair| pair.map(|(name, value)| (name.to_owned(), value.to_owned())));
        pairs
            .collect::<Option<_>>()
            .ok_or_else(|| Failure::Usage("--set takes ELEMENT=VALUE".to_owned()))
    }
}

/// The flags that may change the numbers of the terms, so that a number given to another flag of
/// the same command would name the wrong one.
const RENUMBERING: [&str; 3] = ["remove", "rename", "undo"];

#[derive(Debug, Args)]
pub(in crate::cli) struct CorrectArgs {
    /// Its id; with nothing more, its terms, materials and corrections are listed
    pub(super) id: String,
    /// A term, such as "wavelength 1550 nm" or "band gap 1.1 eV"
    #[arg(long, value_name = "TERM")]
    add: Vec<String>,
    /// A term in any spelling, or its number in the list
    #[arg(long, value_name = "TERM")]
    remove: Option<String>,
    /// A term, and its right quantity or property, or the whole right term
    #[arg(long, num_args = 2, value_names = ["TERM", "RIGHT"], conflicts_with = "remove")]
    rename: Vec<String>,
    /// A code, such as CdS:Ag
    #[arg(long, value_name = "CODE")]
    add_material: Vec<String>,
    /// A code that the record has
    #[arg(long, value_name = "CODE")]
    remove_material: Vec<String>,
    /// A code, and the right one
    #[arg(long, num_args = 2, value_names = ["CODE", "RIGHT"])]
    rename_material: Vec<String>,
    /// A term, and what it measures, such as "critical temperature"
    #[arg(long, num_args = 2, value_names = ["TERM", "NAME"], conflicts_with_all = RENUMBERING)]
    set_property: Vec<String>,
    /// A term whose property is wrong
    #[arg(long, value_name = "TERM", conflicts_with_all = RENUMBERING)]
    clear_property: Option<String>,
    /// A term, and the code of the material that has it
    #[arg(long, num_args = 2, value_names = ["TERM", "CODE"], conflicts_with_all = RENUMBERING)]
    set_material: Vec<String>,
    /// A term whose material is wrong
    #[arg(long, value_name = "TERM", conflicts_with_all = RENUMBERING)]
    clear_material: Vec<String>,
    /// Take back the correction with this number
    #[arg(long, value_name = "N")]
    pub(super) undo: Option<usize>,
}

impl CorrectArgs {
    pub(super) fn corrections(&self) -> Vec<Correction> {
        let kinds = [
            (Subject::Term, self.remove.as_slice(), &self.rename, &self.add),
            (Subject::Material, &self.remove_material, &self.rename_material, &self.add_material),
        ];
        let each = kinds.into_iter().flat_map(|(of, removed, renamed, added)| {
            let removed = removed.iter().map(|old| (Some(old), None));
            let renamed = renamed.chunks(2).map(|pair| (pair.first(), pair.get(1)));
            let all = removed.chain(renamed).chain(added.iter().map(|new| (None, Some(new))));
            all.map(move |(old, new)| Correction {
                of,
                remove: old.cloned(),
                add: new.cloned(),
                ..Correction::default()
            })
        });
        // A number that loses its property is no longer a term, so that correction comes last.
        let links = [
            (Subject::Material, &self.set_material, self.clear_material.as_slice()),
            (Subject::Property, &self.set_property, self.clear_property.as_slice()),
        ];
        let links = links.into_iter().flat_map(|(of, set, cleared)| {
            set.chunks(2).chain(cleared.chunks(1)).map(move |given| Correction {
                of,
                term: given.first().cloned(),
                add: given.get(1).cloned(),
                ..Correction::default()
            })
        });
        each.chain(links).collect()
    }
}
