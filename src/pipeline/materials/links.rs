//! Joins neighbouring candidates into codes, by the words that the thesaurus lists for each type.

use std::collections::BTreeSet;

use super::candidates::Candidate;
use super::code::Code;
use super::mention::Mention;
use super::substance::Substance;
use crate::chemistry::CodeType;
use crate::elements;
use crate::text::is_dash;
use crate::thesaurus::{Link, Thesaurus};

/// Two materials further apart than this are not linked.
const MAX_GAP_LENGTH: usize = 90;
/// The deepest nesting of linked codes. A longer chain is unlikely to describe one material.
const MAX_DEPTH: usize = 4;
/// The most materials that the lists of alternatives in one linked code may stand for.
const MAX_VARIANTS: usize = 100;

/// Returns the codes that the candidates of `text` form, and the places of those that are one
/// material made of several. Each candidate that is part of a code becomes sure.
pub(super) fn codes(
    text: &str,
    candidates: &mut [Candidate],
    thesaurus: &Thesaurus,
) -> (Vec<Code>, Vec<Mention>) {
    let mut linker =
        Linker { text, thesaurus, candidates: candidates.to_vec(), finished: Vec::new() };
    let confirmed = linker.confirmed();
    for candidate in candidates {
        let place = confirmed.partition_point(|whole| whole.span.end <= candidate.span.start);
        candidate.is_sure =
            confirmed.get(place).is_some_and(|whole| whole.span.start <= candidate.span.start);
    }
    let compounds = confirmed.iter().filter(|whole| whole.code.is_compound());
    let compounds = compounds
        .map(|whole| Mention::new(whole.span.clone(), whole.code.clone().canonical(false)));
    let compounds = compounds.collect();
    // The compounds that a listed variable stands for are each a material of their own.
    let separate = |whole: Candidate| match whole.code {
        Code::Alternatives(members) if !members.iter().all(is_elements) => members,
        other => vec![other],
    };
    let codes = confirmed.into_iter().flat_map(separate).chain(linker.finished);
    (codes.map(|code| code.canonical(false)).collect(), compounds)
}

struct Linker<'a> {
    text: &'a str,
    thesaurus: &'a Thesaurus,
    candidates: Vec<Candidate>,
    /// Codes that are complete and take no part in further linking: the inner interfaces of a
    /// stack.
    finished: Vec<Code>,
}

fn as_substance(code: &Code) -> Option<&Substance> {
    match code {
        Code::Substance(substance) => Some(substance),
        _ => None,
    }
}

fn is_elements(code: &Code) -> bool {
    !matches!(code, Code::Typed(..)) && code.substances().all(Substance::is_element)
}

fn alloy(first: Code, rest: &Code) -> Code {
    let rest = rest.substances().cloned().map(Code::Substance);
    rest.fold(first, |alloy, next| Code::binary(CodeType::Alloy, alloy, next))
}

impl Linker<'_> {
    fn confirmed(&mut self) -> Vec<Candidate> {
        if self.candidates.is_empty() {
            return Vec::new();
        }
        self.drop_glosses();
        self.join_each(Self::join_element_list);
        self.join_each(Self::join_by_punctuation);
        for link in &self.thesaurus.materials.links {
            match link.between.is_empty() {
                true => self.extend_each(link),
                false => {
                    self.join_each(|linker, left, right| linker.join_by_link(link, left, right))
                }
            }
        }
        self.join_element_chains();
        let is_confirmed = |candidate: &Candidate| {
            let next = || self.words_after(candidate).next();
            candidate.is_sure
                || candidate.span.len() > 1
                    && self.text[candidate.span.end..].starts_with(' ')
                    && next().is_some_and(|word| self.thesaurus.materials.confirms(&word))
        };
        self.candidates.iter().filter(|candidate| is_confirmed(candidate)).cloned().collect()
    }

    /// Merges a name and its bracketed formula into one candidate, as in "Gallium nitride (GaN)".
    fn drop_glosses(&mut self) {
        self.join_each(|linker, left, right| {
            let is_gloss =
                linker.gap(left, right) == " (" && linker.text[right.span.end..].starts_with(')');
            // "Sapphire (Al2O3)" is one material, but "perovskite (CsPbBr3)" must keep its formula.
            let is_same = left.code == right.code
                || right.substance().zip(left.substance()).is_some_and(|(a, b)| a.matches(b));
            (is_gloss && is_same).then(|| Candidate {
                span: left.span.start..right.span.end + 1,
                code: left.code.clone(),
                is_sure: true,
            })
        });
    }

    fn gap(&self, left: &Candidate, right: &Candidate) -> &str {
        self.text.get(left.span.end..right.span.start).unwrap_or_default()
    }

    /// Merges neighbouring candidates wherever `join` accepts them. It works from right to left, so
    /// that the words after a chain apply to the whole chain.
    fn join_each(&mut self, join: impl Fn(&mut Self, &Candidate, &Candidate) -> Option<Candidate>) {
        let is_near =
            |left: &Candidate, right: &Candidate| right.span.start < left.span.end + MAX_GAP_LENGTH;
        if !self.candidates.windows(2).any(|pair| is_near(&pair[0], &pair[1])) {
            return;
        }
        let mut joined: Vec<Candidate> = Vec::with_capacity(self.candidates.len());
        for left in std::mem::take(&mut self.candidates).into_iter().rev() {
            let near = joined.last().filter(|right| {
                is_near(&left, right)
                    && right.code.depth() < MAX_DEPTH
                    && right.code.members().len() < 8
                    && right.code.variant_count() * left.code.variant_count() <= MAX_VARIANTS
            });
            match near.and_then(|right| join(self, &left, right)) {
                Some(both) => *joined.last_mut().expect("it was just looked at") = both,
                None => joined.push(left),
            }
        }
        joined.reverse();
        self.candidates = joined;
    }

    /// Joins two elements into a list, as in "Er and Yb co-doped", "Mn- or Fe-doped", "Er,Yb:YAG",
    /// "doped with Al and Ga" and "He-Ne laser".
    fn join_element_list(&mut self, left: &Candidate, right: &Candidate) -> Option<Candidate> {
        let gap = self.gap(left, right).trim_matches(|c: char| c == ' ' || is_dash(c));
        let (before, after) = (&self.text[..left.span.start], &self.text[right.span.end..]);
        let next = after.trim_start_matches(|c: char| c == ' ' || is_dash(c));
        let is_joint = next.starts_with("co")
            && next[2..].trim_start_matches(is_dash).starts_with("dop")
            || ["codoped with ", "co-doped with "].iter().any(|cue| before.ends_with(cue));
        let is_tight = matches!(self.gap(left, right), "," | ":") && after.starts_with(':')
            || self.gap(left, right) == "," && before.ends_with(':');
        let is_choice = (next.starts_with("doped") || before.ends_with("doped with "))
            && matches!(gap, "and" | "or" | "," | ", and" | ", or");
        let is_mixture = gap.is_empty() && next.starts_with("laser");
        let list = match is_mixture || is_joint && matches!(gap, "and" | "," | "/" | "") || is_tight
        {
            true => Code::Together,
            false if is_choice => Code::Alternatives,
            false => return None,
        };
        let code = list(vec![left.code.clone(), right.code.clone()]).canonical(false);
        is_elements(&code).then_some(Candidate {
            span: left.span.start..right.span.end,
            code,
            is_sure: left.is_sure || right.is_sure,
        })
    }

    /// Joins two candidates that are linked by punctuation, as in `ZnS:Mn`, `Nd:YAG`, `NaI(Tl)` and
    /// `CuSO4·5H2O`.
    fn join_by_punctuation(&mut self, left: &Candidate, right: &Candidate) -> Option<Candidate> {
        let (first, second) = (left.code.clone(), right.code.clone());
        let is_laser_ion =
            first.substances().all(|substance| elements::is_rare_earth(&substance.core));
        let is_host = |code| {
            as_substance(code)
                .is_some_and(|substance| ["Si", "Ge"].contains(&substance.core.as_str()))
        };
        let has_share = self.text[right.span.start..].starts_with(|c: char| c.is_ascii_digit())
            && right.code.substances().all(|one| one.prefix.is_empty() && !one.is_name);
        let is_mixture = |gap: &str| {
            let share = gap.strip_prefix(is_dash);
            share.is_some_and(|share| matches!(share, "x" | "y") || share.is_empty() && has_share)
        };
        let is_closed = self.text[right.span.end..].starts_with(')');
        let code = match (self.gap(left, right), is_elements(&first), is_elements(&second)) {
            ("(", false, true) if is_closed && right.span.len() == 2 => {
                Code::binary(CodeType::Dopant, first, second)
            }
            ("·" | "⋅", ..) if has_share || right.substance()?.core.ends_with('O') => {
                Code::binary(CodeType::Bind, first, second)
            }
            (gap, false, false) if is_mixture(gap) => alloy(first, &second),
            (":", true, false) => Code::binary(CodeType::Dopant, second, first),
            (":", false, true) => Code::binary(CodeType::Dopant, first, second),
            // Two elements, as in "Ga:As", may be a ratio, so one must be a known host.
            (":", true, true) if is_host(&left.code) => {
                Code::binary(CodeType::Dopant, first, second)
            }
            (":", true, true) if is_host(&right.code) && is_laser_ion => {
                Code::binary(CodeType::Dopant, second, first)
            }
            _ => return None,
        };
        let is_sure = left.is_sure || right.is_sure || left.span.len() > 1 && right.span.len() > 2;
        is_sure.then_some(Candidate { span: left.span.start..right.span.end, code, is_sure })
    }

    /// Joins three or more elements with hyphens into an alloy, as in "Fe-N-C". Two may be only a
    /// bond, and so may any with oxygen or hydrogen, as in "Co-O-Fe".
    fn join_element_chains(&mut self) {
        let all = std::mem::take(&mut self.candidates);
        let is_member = |one: &Candidate| {
            one.is_sure && one.substance().is_some_and(|one| one.is_element() && one.charge == 0)
        };
        let chains = all.chunk_by(|left, right| {
            let gap = &self.text[left.span.end..right.span.start];
            is_member(left) && is_member(right) && gap.strip_prefix(is_dash) == Some("")
        });
        for chain in chains {
            let symbols = chain.iter().filter_map(|one| Some(one.substance()?.core.as_str()));
            let symbols: BTreeSet<_> = symbols.filter(|one| !["O", "H"].contains(one)).collect();
            match chain {
                [first, rest @ .., last]
                    if (3..8).contains(&chain.len()) && symbols.len() == chain.len() =>
                {
                    let others = rest.iter().chain([last]);
                    let code =
                        others.fold(first.code.clone(), |code, next| alloy(code, &next.code));
                    let span = first.span.start..last.span.end;
                    self.candidates.push(Candidate { span, code, is_sure: true });
                }
                _ => self.candidates.extend_from_slice(chain),
            }
        }
    }

    /// Splits part of a clause into lower-case words, skipping filler words.
    fn words<'t>(&self, text: &'t str) -> impl DoubleEndedIterator<Item = String> + use<'_, 't> {
        let all = text
            .split(|c: char| c == ' ' || is_dash(c))
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase);
        // Words with digits, as in "(001)" and "10 nm", only describe the film or the substrate.
        all.filter(|word| {
            !self.thesaurus.materials.is_filler(word)
                && !word.contains(|c: char| c.is_ascii_digit())
        })
    }

    fn words_after(&self, candidate: &Candidate) -> impl Iterator<Item = String> {
        let after =
            &self.text[candidate.span.end..self.text.floor_char_boundary(candidate.span.end + 60)];
        self.words(
            after.split(['.', ',', ';', ':', '?']).next().unwrap_or_default().trim_end_matches(')'),
        )
    }

    fn words_before(&self, candidate: &Candidate) -> impl Iterator<Item = String> {
        let before =
            &self.text[self.text.ceil_char_boundary(candidate.span.start.saturating_sub(60))
                ..candidate.span.start];
        self.words(before.rsplit(['.', ',', ';', ':']).next().unwrap_or_default()).rev()
    }

    fn join_by_link(
        &mut self,
        link: &Link,
        left: &Candidate,
        right: &Candidate,
    ) -> Option<Candidate> {
        let gap = self.gap(left, right);
        let is_sign = gap.chars().count() == 1 && gap != " ";
        // Most gaps are dismissed by their last word, which saves splitting them.
        let last = gap.trim_end_matches(|c| c == ' ' || is_dash(c));
        let last = &last[last.trim_end_matches(|c: char| c.is_ascii_lowercase()).len()..];
        let is_word =
            !last.is_empty() && gap.trim_end().strip_suffix(last).is_some_and(|x| x.ends_with(' '));
        let ends_tie =
            |last: &str| link.between.iter().any(|tie| tie.last().is_some_and(|word| word == last));
        let may_tie = match is_word && !self.thesaurus.materials.is_filler(last) {
            true => ends_tie(last),
            false => is_sign || self.words(gap).next_back().is_some_and(|last| ends_tie(&last)),
        };
        if !may_tie {
            return None;
        }
        let words: Vec<_> =
            if is_sign { vec![gap.replace(is_dash, "-")] } else { self.words(gap).collect() };
        let tie = link.between.iter().find(|tie| words.ends_with(tie))?;
        let others = &words[..words.len() - tie.len()];
        let is_cue = |word: &String| link.with.contains(word);
        let has_cue = link.with.is_empty()
            || !others.is_empty()
            || self
                .words_after(right)
                .take(1)
                .chain(self.words_before(left).take(if is_sign { 0 } else { 2 }))
                .any(|word| is_cue(&word));
        let (primary, secondary) = if link.is_reversed { (right, left) } else { (left, right) };
        // A doubtful one-letter symbol such as "N" is accepted as a dopant or an ion of a sure
        // host, but not as a substrate.
        let is_usable = |candidate: &Candidate| {
            candidate.is_sure
                || candidate.span.len() > 1
                || link.kind.takes_elements() && is_elements(&candidate.code)
        };
        let is_right_kind = !link.kind.takes_elements()
            || is_elements(&secondary.code)
            || link.kind == CodeType::Alloy
                && matches!(secondary.code, Code::Typed(CodeType::Alloy, _));
        if !(has_cue
            && others.iter().all(is_cue)
            && (left.is_sure || right.is_sure)
            && is_usable(left)
            && is_usable(right)
            && is_right_kind)
        {
            return None;
        }
        let code = match (link.kind, &secondary.code) {
            (CodeType::Interface, Code::Typed(CodeType::Interface, sides)) => {
                self.finished.push(secondary.code.clone());
                Code::binary(link.kind, primary.code.clone(), sides[0].clone())
            }
            (CodeType::Alloy, rest) => alloy(primary.code.clone(), rest),
            _ => Code::binary(link.kind, primary.code.clone(), secondary.code.clone()),
        };
        (left.code != right.code).then_some(Candidate {
            span: left.span.start..right.span.end,
            code,
            is_sure: true,
        })
    }

    /// Applies a type that is signalled by one word before or after a candidate, as in
    /// "Nd:YAG laser", "liquid helium" and "Er-doped".
    fn extend_each(&mut self, link: &Link) {
        for place in 0..self.candidates.len() {
            let candidate = &self.candidates[place];
            let (before, after) =
                (&self.text[..candidate.span.start], &self.text[candidate.span.end..]);
            let next = || {
                after
                    .starts_with(|c: char| c == ' ' || is_dash(c))
                    .then(|| self.words_after(candidate).find(|word| !link.with.contains(word)))
                    .flatten()
            };
            let last = || {
                before
                    .strip_suffix(' ')
                    .and_then(|before| before.rsplit(' ').next())
                    .map(str::to_lowercase)
            };
            let is_cued = || {
                !link.after.is_empty() && next().is_some_and(|word| link.after.contains(&word))
                    || !link.before.is_empty()
                        && last().is_some_and(|word| link.before.contains(&word))
            };
            let is_usable = if link.kind.is_unary() {
                let is_word =
                    self.thesaurus.materials.is_plain_word(&self.text[candidate.span.clone()])
                        && after.starts_with(' ')
                        && after[1..].starts_with(char::is_uppercase);
                candidate.is_sure
                    || is_elements(&candidate.code) && candidate.span.len() > 1 && !is_word
            } else if link.kind == CodeType::Alloy {
                let is_metal = |one: &Substance| !self.thesaurus.materials.is_partner(&one.core);
                is_elements(&candidate.code)
                    && candidate.code.substances().all(is_metal)
                    && (candidate.is_sure || candidate.span.len() > 1)
            } else {
                is_elements(&candidate.code)
            };
            if is_usable && is_cued() {
                let candidate = &mut self.candidates[place];
                let material = std::mem::replace(&mut candidate.code, Code::Unstated);
                candidate.code = if link.kind.is_unary() {
                    Code::Typed(link.kind, vec![material])
                } else if link.kind.may_swap() {
                    Code::binary(link.kind, material, Code::Unstated)
                } else {
                    Code::binary(link.kind, Code::Unstated, material)
                };
                candidate.is_sure = true;
            }
        }
    }
}

impl CodeType {
    /// Whether, in prose, this type's secondary material must be an element.
    fn takes_elements(self) -> bool {
        matches!(self, Self::Dopant | Self::Mimpact | Self::Alloy | Self::Send)
    }
}
