//! Queries from clients that put quotation marks around whatever the user typed, as Koha does.

/// Gives the modifier `allWords` to each relation `=` that has a quoted term, so that
/// `dc.title="thin films"` asks for both words and not for the phrase.
pub(super) fn as_all_words(query: &str) -> String {
    let mut rewritten = String::with_capacity(query.len());
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (at, sign) in query.char_indices() {
        rewritten.push(sign);
        if sign == '='
            && !is_quoted
            && query[at + 1..].trim_start().starts_with('"')
            && ends_in_index(&query[..at])
        {
            rewritten += "/allWords ";
        }
        is_quoted ^= sign == '"' && !is_escaped;
        is_escaped = sign == '\\' && !is_escaped;
    }
    rewritten
}

/// Whether `text` ends in a name that is not a modifier's, as `unit` is in `/unit="nm"`.
fn ends_in_index(text: &str) -> bool {
    let text = text.trim_end();
    let before = text.trim_end_matches(|sign: char| sign.is_alphanumeric() || "._-".contains(sign));
    before.len() < text.len() && !before.trim_end().ends_with('/')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_plain_relation_is_changed() {
        assert_eq!(
            as_all_words(r#"a="b c" or d = "e""#),
            r#"a=/allWords "b c" or d =/allWords  "e""#
        );
        let others = r#"a=="b" or a>="1" or a =/unit="nm" 1 or a adj "b\" c=" or a=b"#;
        assert_eq!(as_all_words(others), others);
    }
}
