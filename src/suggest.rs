//! "Did you mean": the known name nearest to a mistyped one.

/// The closest of `known`, if any is close enough to be a slip.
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
            let slip = distance <= allowed && distance < length;
            (slip || shortened).then_some(((!shortened, distance), name))
        })
        .min_by_key(|(rank, _)| *rank)
        .map(|(_, name)| name)
}

/// `; did you mean …?`, if there is something to suggest.
pub(crate) fn did_you_mean(suggestion: Option<impl std::fmt::Display>) -> String {
    suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
