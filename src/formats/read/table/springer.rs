//! Springer's CSV export, which writes authors with nothing between them: `Tova OskarMats Lind`.

/// The starts of family names that have a capital inside them, such as McLean and DeWitt.
const PREFIXES: [&str; 14] =
    ["Mc", "Mac", "Fitz", "De", "Del", "Della", "Di", "Da", "Du", "La", "Le", "Lo", "Van", "El"];

/// Splits the cell into names. Each name has at least two words, so the first word of a name and
/// the last word of the cell are never split. That keeps "XiaoMing Wu" and "Ann DeWitt" whole.
pub(super) fn names(cell: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut words = cell.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let Some(name) = names.last_mut() else {
            names.push(word.to_owned());
            continue;
        };
        let joint = words.peek().and_then(|_| joint(word));
        let (end, next) = word.split_at(joint.unwrap_or(word.len()));
        name.extend([" ", end]);
        names.extend(joint.map(|_| next.to_owned()));
    }
    names
}

/// Returns the place in a word where one name ends and the next begins.
fn joint(word: &str) -> Option<usize> {
    let starts_name = |&(at, letter): &(usize, char)| {
        let before = word[..at].chars().next_back();
        let is_word = word[at..].chars().nth(1).is_some_and(char::is_lowercase);
        letter.is_uppercase()
            && before.is_some_and(|before| {
                before.is_lowercase() || is_word && (before == '.' || before.is_uppercase())
            })
    };
    let joints: Vec<_> = word.char_indices().filter(starts_name).map(|(at, _)| at).collect();
    let before = |at: usize| word[..at].rsplit('-').next().unwrap_or_default();
    match joints[..] {
        [only] if ["Mc", "Mac"].contains(&before(only)) => None,
        [first, second, ..] if PREFIXES.contains(&before(first)) => Some(second),
        _ => joints.first().copied(),
    }
}
