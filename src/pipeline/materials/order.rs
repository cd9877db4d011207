//! The order of a printed index: by primary, then type, then secondary.

use std::cmp::Ordering;

use super::code::Code;
use super::substance::Substance;
use crate::chemistry::formula::Piece;
use crate::text::words;

/// A sort key: each element with its amount in thousandths, or else a single name.
type SortKey = Vec<(String, u64)>;

/// Returns a substance's sort key. `α-quartz` sorts as "alpha quartz", but `n-Ge` sorts as Ge, and
/// `4,4'-di…` under D.
fn sort_key(substance: &Substance) -> SortKey {
    let is_greek = substance.prefix.chars().count() == 1 && !substance.prefix.is_ascii();
    if substance.is_name || is_greek {
        let whole = format!("{} {}", if is_greek { &substance.prefix } else { "" }, substance.core);
        let all = words::spans(&whole).map(|span| words::folded(&whole[span]));
        let name: Vec<_> =
            all.skip_while(|word| word.bytes().all(|b| b.is_ascii_digit())).collect();
        return vec![(name.join(" "), 0)];
    }
    let mut spelling = SortKey::new();
    for piece in &substance.pieces {
        match (piece, spelling.last_mut()) {
            (Piece::Element(symbol), _) => spelling.push((symbol.to_lowercase(), 1000)),
            // A variable amount sorts just below 1.
            (Piece::Amount(amount), Some((_, thousandths))) => {
                *thousandths = amount.parse().map_or(999, |amount: f64| (amount * 1000.0) as u64)
            }
            _ => {}
        }
    }
    // An element comes before all its compounds.
    if let [(_, amount @ 1000)] = &mut spelling[..] {
        *amount = 0;
    }
    spelling
}

impl Code {
    /// Returns the sort key of the code's first substance. Negative ions sort before positive ones.
    fn lead(&self) -> Option<(SortKey, bool, u32)> {
        let first = self.substances().next()?;
        Some((sort_key(first), first.charge > 0, first.charge.unsigned_abs()))
    }

    /// Returns the letter that the code is listed under.
    pub(crate) fn initial(&self) -> char {
        let first = self.lead().and_then(|(spelling, ..)| spelling.first()?.0.chars().next());
        first.and_then(|letter| letter.to_uppercase().next()).unwrap_or('?')
    }

    /// Ranks the code's structure for sorting: a single material, then `,` lists, `;` lists, both
    /// kinds of list, and last any code that contains a type.
    fn shape(&self) -> u8 {
        let has = |is: fn(&Self) -> bool| self.parts().any(is);
        match has(|part| matches!(part, Self::Typed(..))) {
            true => 4,
            false => {
                u8::from(has(|part| matches!(part, Self::Together(_))))
                    + 2 * u8::from(has(|part| matches!(part, Self::Alternatives(_))))
            }
        }
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let is_typed = |code: &Self| matches!(code, Self::Typed(..));
        let by_lead = (self.lead(), is_typed(self)).cmp(&(other.lead(), is_typed(other)));
        let by_parts = || match (self, other) {
            (Self::Typed(a, ours), Self::Typed(b, theirs)) => {
                let form = |sides: &[Self]| sides.get(1).map(|secondary| secondary.shape() == 4);
                let by_primary = ours[0]
                    .shape()
                    .cmp(&theirs[0].shape())
                    .then_with(|| ours[0].compare(&theirs[0]));
                by_primary
                    .then((form(ours), a).cmp(&(form(theirs), b)))
                    .then_with(|| compare_each(&ours[1..], &theirs[1..]))
            }
            _ => self
                .shape()
                .cmp(&other.shape())
                .then_with(|| compare_each(self.members(), other.members())),
        };
        let by_rest = || {
            let rest = |code: &Self| {
                (
                    code.substances().next().map(|first| {
                        (
                            first.prefix.clone(),
                            first.mass,
                            first.count.clone().map(|count| (count.len(), count)),
                        )
                    }),
                    code.to_string(),
                )
            };
            rest(self).cmp(&rest(other))
        };
        by_lead.then_with(by_parts).then_with(by_rest)
    }
}

fn compare_each(ours: &[Code], theirs: &[Code]) -> Ordering {
    let first = ours.iter().zip(theirs).map(|(a, b)| a.compare(b)).find(|order| order.is_ne());
    first.unwrap_or(ours.len().cmp(&theirs.len()))
}
