//! "Did you mean": the known name nearest to a mistyped one.

/// Returns the closest of `known`, if `typed` could be a typo or a shortened form of it.
pub(crate) fn nearest<T: AsRef<str>>(typed: &str, known: impl IntoIterator<Item = T>) -> Option<T> {
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    if length > 64 {
        return None;
    }
    let allowed = length.div_ceil(4).min(3);
    known
        .into_iter()
        .filter_map(|name| {
            let lower = name.as_ref().to_lowercase();
            let shortened = length >= 3 && lower.starts_with(&typed);
            let may_be_near = shortened || lower.chars().count().abs_diff(length) <= allowed;
            let distance = may_be_near.then(|| strsim::damerau_levenshtein(&typed, &lower))?;
            let is_typo = distance <= allowed && distance < length;
            (is_typo || shortened).then_some(((!shortened, distance), name))
        })
        .min_by_key(|(rank, _)| *rank)
        .map(|(_, name)| name)
}

/// Returns `; did you mean …?` for the end of a message, or an empty string if there is no
/// suggestion.
pub(crate) fn did_you_mean(suggestion: Option<impl std::fmt::Display>) -> String {
    suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
