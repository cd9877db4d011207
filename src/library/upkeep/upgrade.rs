//! Carries a library over to the thesaurus of a newer release.

use crate::catalogue::{Catalogue, Profile};
use crate::error::Result;
use crate::library::Search;
use crate::query::{Context, Dialect};
use crate::thesaurus::{SourceFile, Thesaurus};

/// Pins the reading of each profile that `new` would read differently from the `stored` thesaurus,
/// and says which of the user's files lack what is new. It may be run again after a failure.
pub(super) fn prepare(
    catalogue: &Catalogue,
    stored: &[SourceFile],
    files: &[SourceFile],
    new: &Thesaurus,
) -> Result<()> {
    let profiles = catalogue.profiles()?;
    if !profiles.is_empty() {
        match Thesaurus::load(stored) {
            Ok(old) => {
                profiles.iter().try_for_each(|profile| pin(catalogue, profile, &old, new))?
            }
            Err(error) => tracing::warn!("profiles are now read with the new thesaurus: {error}"),
        }
    }
    if files.iter().any(SourceFile::is_borrowed) {
        tracing::info!("{}", note_on_supplied(files));
    }
    Ok(())
}

fn note_on_supplied(files: &[SourceFile]) -> String {
    let edited = files.iter().filter(|file| file.replaces_built_in());
    let names: Vec<_> =
        edited.filter_map(|file| Some(file.path.file_name()?.to_string_lossy())).collect();
    let kept = "your own thesaurus entries are kept, and the built-in files complete them";
    match names.is_empty() {
        true => kept.to_owned(),
        false => format!(
            "{kept}. What this version changed in a file that you edited ({}) is not taken. To take \
            it, move your entries to a file of another name, delete the edited one, and reindex with \
            your thesaurus folder",
            names.join(", ")
        ),
    }
}

/// The query of `search` with every quantity named, or `None` if `thesaurus` cannot read it.
fn reading(search: &Search, thesaurus: &Thesaurus) -> Option<String> {
    let mut context = Context::new(thesaurus);
    // The releases whose thesaurus had no properties read `OF`, `AT` and quoted names as words.
    context.reads_links = !thesaurus.properties.all().is_empty();
    let parsed = search.session(context).ok()?.search(&search.line).ok()?;
    Some(parsed.query.pinned(thesaurus))
}

fn pin(catalogue: &Catalogue, profile: &Profile, old: &Thesaurus, new: &Thesaurus) -> Result<()> {
    let Some(query) = reading(&profile.search(), old) else { return Ok(()) };
    let dialect = Dialect::Native.name().to_owned();
    let pinned = Profile { query, dialect, ..profile.clone() };
    let keeps_reading =
        |profile: &Profile| reading(&profile.search(), new).as_ref() == Some(&pinned.query);
    if !keeps_reading(profile) && keeps_reading(&pinned) {
        catalogue.rewrite_profile(&pinned.name, &pinned.query, &pinned.dialect)?;
        tracing::info!(
            "profile `{}` keeps its reading: `{}` is now written `{}`",
            profile.name,
            profile.query,
            pinned.query
        );
    }
    Ok(())
}
