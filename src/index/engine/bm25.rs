//! BM25 for the hits alone, once they are known.

use tantivy::fieldnorm::FieldNormReader;
use tantivy::{DocId, Score};

use super::plan::{Plan, Weight};
use super::positional::Shape;
use super::postings::Word;
use super::scan::{Scan, Searched};
use crate::index::doc_set::{Docs, Ranks};

/// As in Lucene and Tantivy.
const SATURATION: Score = 1.2;
const LENGTH_SHARE: Score = 0.75;

/// The scores of one segment's hits, in the order of their documents.
pub(super) fn scores(plan: &Plan, all: &[Scan], scan: &Scan, hits: &Docs) -> Searched<Vec<Score>> {
    let ranks = hits.ranks();
    let mut scorer =
        Scorer { all, scan, sums: vec![0.0; ranks.len], counts: vec![0; ranks.len], ranks };
    scorer.add(plan, hits, true)?;
    Ok(scorer.sums)
}

struct Scorer<'a> {
    /// Every segment, so that a score does not depend on where its record lies.
    all: &'a [Scan<'a>],
    scan: &'a Scan<'a>,
    ranks: Ranks<'a>,
    sums: Vec<Score>,
    /// For the word at hand; otherwise zeros.
    counts: Vec<u32>,
}

impl Scorer<'_> {
    /// With `all_match`, the plan is known to match all of `docs`.
    fn add(&mut self, plan: &Plan, docs: &Docs, all_match: bool) -> Searched<()> {
        match plan {
            Plan::Not(_) | Plan::Values(_, 0.0) => {}
            Plan::Word(_, weight) | Plan::Shape(_, weight) if weight.share == 0.0 => {}
            Plan::Word(word, weight) => self.add_word(word, weight, docs)?,
            Plan::Shape(clause, weight) => {
                let score = self.bm25(weight, &|| self.rarity_of_shape(&clause.shape))?;
                for &(doc, count) in
                    clause.counts(self.scan, docs)?.iter().filter(|(doc, _)| docs.contains(*doc))
                {
                    self.sums[self.ranks.of(doc)] += score(doc, count);
                }
            }
            Plan::Or(clauses) => {
                clauses.iter().try_for_each(|clause| self.add(clause, docs, false))?
            }
            _ if !all_match => {
                let matching = plan.matches(self.scan, docs)?;
                if !matching.is_empty() {
                    self.add(plan, &matching, true)?;
                }
            }
            Plan::And(clauses) => {
                clauses.iter().try_for_each(|clause| self.add(clause, docs, true))?
            }
            Plan::Everything | Plan::Values(..) | Plan::Material(_)
                if docs.len() == self.sums.len() =>
            {
                self.sums.iter_mut().for_each(|sum| *sum += 1.0)
            }
            Plan::Everything | Plan::Values(..) | Plan::Material(_) => {
                docs.iter().for_each(|doc| self.sums[self.ranks.of(doc)] += 1.0)
            }
        }
        Ok(())
    }

    fn add_word(&mut self, word: &Word, weight: &Weight, docs: &Docs) -> Searched<()> {
        // All the words of a stem or a wildcard count as one.
        let mut found = Vec::new();
        word.each_count(self.scan, docs, |doc, count| {
            let rank = self.ranks.of(doc);
            found.extend((self.counts[rank] == 0).then_some((doc, rank)));
            self.counts[rank] += count;
        })?;
        if found.is_empty() {
            return Ok(());
        }
        let score = self.bm25(weight, &|| self.rarity(self.frequency(word)?))?;
        for (doc, rank) in found {
            self.sums[rank] += score(doc, std::mem::take(&mut self.counts[rank]));
        }
        Ok(())
    }

    fn documents(&self) -> Score {
        self.all.iter().map(|scan| u64::from(scan.segment.reader.max_doc())).sum::<u64>() as Score
    }

    fn frequency(&self, word: &Word) -> Searched<u64> {
        self.all.iter().map(|scan| word.frequency(scan)).sum()
    }

    fn rarity(&self, frequency: u64) -> Searched<Score> {
        let (all, frequency) = (self.documents(), frequency as Score);
        Ok((((all - frequency).max(0.0) + 0.5) / (frequency + 0.5)).ln_1p())
    }

    /// The sum for its words, where alternatives count as the commonest of them.
    fn rarity_of_shape(&self, shape: &Shape) -> Searched<Score> {
        match shape {
            Shape::Row(row) => row
                .iter()
                .filter(|word| word.text != "*")
                .map(|word| self.rarity(self.frequency(word)?))
                .sum(),
            Shape::Near(sides, _) => sides.iter().map(|side| self.rarity_of_shape(side)).sum(),
            Shape::Any(shapes) => {
                let rarities = shapes.iter().map(|shape| self.rarity_of_shape(shape));
                let rarities = rarities.collect::<Searched<Vec<_>>>()?.into_iter();
                Ok(rarities.filter(|&own| own > 0.0).reduce(Score::min).unwrap_or(0.0))
            }
        }
    }

    fn bm25(
        &self,
        weight: &Weight,
        rarity: &dyn Fn() -> Searched<Score>,
    ) -> Searched<impl Fn(DocId, u32) -> Score + use<>> {
        let work_out = || {
            let tokens = self.all.iter().map(|scan| {
                Ok(scan.segment.reader.inverted_index(weight.field)?.total_num_tokens())
            });
            let per_word = SATURATION * LENGTH_SHARE * self.documents()
                / tokens.sum::<Searched<u64>>()?.max(1) as Score;
            Searched::Ok((weight.share * rarity()? * (SATURATION + 1.0), per_word))
        };
        let figures = weight.bm25.get().copied().map_or_else(work_out, Ok)?;
        let &(most, per_word) = weight.bm25.get_or_init(|| figures);
        let lengths: FieldNormReader =
            self.scan.segment.reader.get_fieldnorms_reader(weight.field)?;
        Ok(move |doc, count| {
            let damping =
                SATURATION * (1.0 - LENGTH_SHARE) + per_word * lengths.fieldnorm(doc) as Score;
            most * count as Score / (count as Score + damping)
        })
    }
}
