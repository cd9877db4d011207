//! The parts of a person's name.

#[derive(Debug, PartialEq)]
pub(crate) struct Name<'a> {
    pub(crate) family: &'a str,
    /// Empty for a lone name, or that of a body.
    pub(crate) given: &'a str,
    pub(crate) suffix: &'a str,
}

/// Words that show a name to be a body's.
const BODIES: [&str; 12] = [
    "collaboration",
    "consortium",
    "group",
    "team",
    "university",
    "institute",
    "society",
    "committee",
    "organization",
    "association",
    "and",
    "of",
];

impl<'a> Name<'a> {
    /// Reads "Family, Given", "Family, Given, Jr." or "Given van Family".
    pub(crate) fn parse(name: &'a str) -> Self {
        let name = name.trim();
        if let Some((family, rest)) = name.split_once(',') {
            let (given, suffix) = rest.split_once(',').unwrap_or((rest, ""));
            return Self { family: family.trim(), given: given.trim(), suffix: suffix.trim() };
        }
        let is_body =
            name.split(' ').any(|word| BODIES.iter().any(|body| body.eq_ignore_ascii_case(word)));
        let mut starts = name.match_indices(' ').map(|(space, _)| space + 1);
        let particle = starts.clone().find(|&start| name[start..].starts_with(char::is_lowercase));
        let start = particle.or(starts.next_back()).filter(|_| !is_body).unwrap_or(0);
        Self { family: &name[start..], given: name[..start].trim(), suffix: "" }
    }

    pub(crate) fn inverted(&self) -> String {
        let parts =
            [self.family, self.given, self.suffix].into_iter().filter(|part| !part.is_empty());
        parts.collect::<Vec<_>>().join(", ")
    }
}
