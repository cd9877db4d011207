//! The files of a thesaurus: the built-in ones, and a user's folder completed with them.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use toml::Spanned;

use super::source::Tables;
use crate::error::{Error, Result};

/// One file of a thesaurus.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
}

/// The built-in files in loading order: units come before the quantities that use them.
const BUILT_IN: [(&str, &str); 16] = [
    ("units.toml", include_str!("../../thesaurus/units.toml")),
    ("more-units.toml", include_str!("../../thesaurus/more-units.toml")),
    ("language.toml", include_str!("../../thesaurus/language.toml")),
    ("inspec.toml", include_str!("../../thesaurus/inspec.toml")),
    ("extra.toml", include_str!("../../thesaurus/extra.toml")),
    ("more-quantities.toml", include_str!("../../thesaurus/more-quantities.toml")),
    ("materials.toml", include_str!("../../thesaurus/materials.toml")),
    ("inorganic.toml", include_str!("../../thesaurus/inorganic.toml")),
    ("organic.toml", include_str!("../../thesaurus/organic.toml")),
    ("classes.toml", include_str!("../../thesaurus/classes.toml")),
    ("designations.toml", include_str!("../../thesaurus/designations.toml")),
    ("surroundings.toml", include_str!("../../thesaurus/surroundings.toml")),
    ("properties.toml", include_str!("../../thesaurus/properties.toml")),
    ("links.toml", include_str!("../../thesaurus/links.toml")),
    ("variants.toml", include_str!("../../thesaurus/variants.toml")),
    ("questions.toml", include_str!("../../thesaurus/questions.toml")),
];

/// The folder in the path of a built-in file that completes a user's thesaurus.
const BORROWED: &str = "(built in)";

/// The files of release 0.1.0, each with its SHA-256 digest cut to 64 bits. A user's copy that
/// still has this digest was never edited.
const RELEASED: [(&str, u64); 5] = [
    ("units.toml", 0xc1dc_1dae_504c_4f27),
    ("language.toml", 0xc2b6_1fcf_b0df_794d),
    ("inspec.toml", 0x6f46_28c0_443e_696b),
    ("extra.toml", 0xa30b_3419_c120_87b9),
    ("materials.toml", 0xfa5b_76e7_bfc5_52c6),
];

pub(crate) fn built_in_files() -> Vec<SourceFile> {
    let file = |(name, text): (&str, &str)| SourceFile { path: name.into(), text: text.to_owned() };
    BUILT_IN.map(file).into()
}

/// Reads every `.toml` file in `folder`, and completes them. It warns of anything else there that
/// is not hidden.
pub(crate) fn read_folder(folder: &Path) -> Result<Vec<SourceFile>> {
    let paths =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(Error::file(folder))?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    paths.sort_unstable();
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            tracing::warn!(
                "warning: {} is passed over, as subfolders are not read",
                path.display()
            );
        } else if path.extension().is_some_and(|ending| ending == "toml") {
            let text = fs::read_to_string(&path).map_err(Error::file(&path))?;
            files.push(SourceFile { path, text });
        } else {
            let path = path.display();
            tracing::warn!("warning: {path} is passed over, as its name does not end in `.toml`");
        }
    }
    if files.is_empty() {
        let cause =
            "it holds no .toml files; `numdex help thesaurus` says how to get a set to edit";
        return Err(Error::file(folder)(std::io::Error::other(cause)));
    }
    Ok(completed(files))
}

/// Adds to a user's files each built-in file that they lack, and puts all in loading order: those
/// with built-in names first, then the rest by name. A copy that the user never edited counts as
/// lacking, so that it follows the built-in file from release to release.
pub(crate) fn completed(mut files: Vec<SourceFile>) -> Vec<SourceFile> {
    files.retain(|file| !file.is_borrowed() && !file.is_unedited());
    for (name, text) in BUILT_IN {
        if !files.iter().any(|file| file.path.ends_with(name)) {
            files.push(SourceFile { path: Path::new(BORROWED).join(name), text: text.to_owned() });
        }
    }
    files.sort_by_key(|file| {
        let rank = BUILT_IN.iter().position(|(name, _)| file.path.ends_with(name));
        (rank.unwrap_or(BUILT_IN.len()), file.path.clone())
    });
    files
}

impl SourceFile {
    /// Whether this is a built-in file that completes a user's thesaurus.
    pub(crate) fn is_borrowed(&self) -> bool {
        self.path.starts_with(BORROWED)
    }

    /// The name under which a library stores the file. It has no folder but that of borrowed files.
    pub(crate) fn stored_name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        if self.is_borrowed() { format!("{BORROWED}/{name}") } else { name.into_owned() }
    }

    /// Whether the file takes the place of a built-in one.
    pub(crate) fn replaces_built_in(&self) -> bool {
        !self.is_borrowed() && BUILT_IN.iter().any(|(name, _)| self.path.ends_with(name))
    }

    /// Whether this is an unchanged built-in file, which the tests have checked.
    pub(super) fn is_built_in(&self) -> bool {
        BUILT_IN.iter().any(|(_, text)| *text == self.text)
    }

    /// Whether this is a borrowed file that release 0.1.0 did not have.
    pub(super) fn is_later_addition(&self) -> bool {
        self.is_borrowed() && !RELEASED.iter().any(|(name, _)| self.path.ends_with(name))
    }

    /// Whether this file is a copy of a built-in one that defines the quantity `name`.
    pub(super) fn came_with(&self, name: &str) -> bool {
        let original = BUILT_IN.iter().find(|(file, _)| self.path.ends_with(file));
        original.is_some_and(|(_, text)| text.contains(&format!("\nname = \"{name}\"\n")))
    }

    fn is_unedited(&self) -> bool {
        let digest = Sha256::digest(&self.text).first_chunk().copied().map(u64::from_be_bytes);
        self.replaces_built_in()
            && (self.is_built_in()
                || RELEASED.iter().any(|&(_, released)| digest == Some(released)))
    }

    /// The user's entries win, so an entry of a borrowed file that does not fit with them is left
    /// out, and is no error.
    pub(super) fn unless_borrowed<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(_) if self.is_borrowed() => Ok(None),
            other => other.map(Some),
        }
    }

    pub(super) fn parse(&self) -> Result<Tables> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            self.error_at(offset, error.message().to_owned())
        })
    }

    pub(super) fn error<T>(&self, place: &Spanned<T>, message: impl Into<String>) -> Error {
        self.error_at(place.span().start, message.into())
    }

    pub(super) fn error_at(&self, offset: usize, message: String) -> Error {
        let before = self.text.bytes().take(offset);
        Error::Thesaurus {
            file: self.path.clone(),
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            message,
        }
    }
}
