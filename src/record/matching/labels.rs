//! Finds the words by which a title marks a companion or a sequel of another paper.

use super::is_in;

/// Each group names one kind of item that authors publish under the title of their paper.
const LABELS: [&str; 12] = [
    "letter letters correspondence",
    "editorial preface foreword",
    "comment comments commentary",
    "abstract poster summary synopsis",
    "news interview podcast video",
    "note notes notice",
    "protocol rationale",
    "part continued continuation contd concluded sequel",
    "edition revised revisited update updated",
    "preliminary interim",
    "subgroup substudy subanalysis",
    "follow followup",
];

/// The first groups also serve as whole titles.
const HEADINGS: usize = 3;

pub(super) fn names_kind(word: &str) -> bool {
    LABELS[..HEADINGS].iter().any(|group| is_in(group, word))
}

/// A set of the groups above.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Labels(u16);

impl Labels {
    /// Adds the label that a folded word stands for, if any.
    pub(super) fn with(self, word: &str) -> Self {
        let group = LABELS.iter().position(|group| is_in(group, word));
        Self(self.0 | group.map_or(0, |place| 1 << place))
    }
}
