//! Springer's CSV export, which writes authors with nothing between them: `Tova OskarMats Lind`.

/// The starts of family names that have a capital inside them, such as McLean and DeWitt.
const PREFIXES: [&str; 14] =
    ["Mc", "Mac", "Fitz", "De", "Del", "Della", "Di", "Da", "Du", "La", "Le", "Lo", "Van", "El"];

/// Degrees, which the medical books give after each name. The longer of two that start alike is first.
const DEGREES: &str = "PhD Ph.D. MSc M.Sc. BSc B.Sc. DSc ScD DPhil MPhil PharmD PsyD EdD DrPH MEng BEng \
    MHSc MBChB MBBCh MBBS MPH MBA MD M.D. DDS DMD DVM RN FACS FACP FRCPC FRCPath FRCP FRCS";

/// Splits the cell into names, and drops their degrees. Each name has at least two words, so the
/// first word of a name and the last word of the cell are never split. That keeps "XiaoMing Wu" and
/// "Ann DeWitt" whole.
pub(super) fn names(cell: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut words = cell.split_whitespace().peekable();
    let mut follows_degree = false;
    while let Some(word) = words.next() {
        let Some(name) = names.last_mut() else {
            names.push(word.to_owned());
            continue;
        };
        let rest = after_degree(word, follows_degree, words.peek().copied());
        follows_degree = false;
        if let Some(rest) = rest.filter(|_| name.contains(' ')) {
            name.truncate(name.trim_end_matches(',').len());
            follows_degree = rest.is_empty();
            names.extend((!rest.is_empty()).then(|| rest.to_owned()));
            continue;
        }
        let joint = words.peek().and_then(|_| joint(word));
        let (end, next) = word.split_at(joint.unwrap_or(word.len()));
        name.extend([" ", end]);
        names.extend(joint.map(|_| next.to_owned()));
    }
    names
}

/// If a word starts with a degree, returns the start of the next name in it, which may be empty.
fn after_degree<'a>(word: &'a str, follows_degree: bool, next: Option<&str>) -> Option<&'a str> {
    let known = |word: &'a str| DEGREES.split(' ').find_map(|degree| word.strip_prefix(degree));
    // After one degree, any run of capitals is another. Its last capital may start the next name.
    let other = || {
        let capitals = word.bytes().take_while(u8::is_ascii_uppercase).count();
        let is_joined = word[capitals..].starts_with(|c: char| c.is_lowercase() || c == '.');
        (follows_degree && capitals > 1).then(|| &word[capitals - usize::from(is_joined)..])
    };
    let rest = known(word).or_else(other)?;
    let starts_degree = |next: &str| DEGREES.split(' ').any(|degree| next.starts_with(degree));
    match rest {
        "," => Some(""),
        // In the middle of a name, capitals such as "MD" are initials.
        "" => (follows_degree || next.is_none_or(starts_degree)).then_some(""),
        _ => (rest.starts_with(char::is_uppercase) && next.is_some()).then_some(rest),
    }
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
