//! A row for each matching term, for a plot or a meta-analysis.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::table::Table;
use super::{Entry, Report, TableFormat, Writer};
use crate::exact;
use crate::quantities::{Reading, Term};
use crate::suggest::{self, did_you_mean};
use crate::text;
use crate::thesaurus::{Conversion, QuantityId, Thesaurus};

const COLUMNS: [&str; 14] = [
    "id", "title", "year", "doi", "quantity", "low", "high", "unit", "minus", "plus", "bound",
    "implied", "words", "sentence",
];

/// The unit in which the user wants some quantities.
pub(crate) struct UnitChoice {
    written: String,
    conversions: Vec<(QuantityId, Conversion)>,
}

impl UnitChoice {
    /// Reads `temperature=degC`, or `nm` for every quantity that it measures.
    pub(crate) fn parse(choice: &str, thesaurus: &Thesaurus) -> Result<Self, String> {
        let (name, written) = choice.split_once('=').unwrap_or(("", choice));
        let senses = thesaurus.units.parse(&text::readable(written));
        if senses.is_empty() {
            let nearest = suggest::nearest(written, thesaurus.units.spellings_of(None));
            return Err(format!("unknown unit `{written}`{}", did_you_mean(nearest)));
        }
        let quantities: Vec<_> = match thesaurus.named(name) {
            _ if name.is_empty() => {
                senses.iter().flat_map(|unit| thesaurus.measured_by(unit)).collect()
            }
            [] => {
                return Err(format!(
                    "`{name}` is not a quantity{}",
                    did_you_mean(thesaurus.nearest_name(name, &[]))
                ));
            }
            named => named.to_vec(),
        };
        let conversions =
            quantities.into_iter().filter_map(|id| Some((id, thesaurus.fitting(&senses, id)?)));
        let choice = Self { written: written.to_owned(), conversions: conversions.collect() };
        match choice.conversions.is_empty() {
            true => Err(format!("{written} measures {}", thesaurus.what_is_measured(&senses))),
            false => Ok(choice),
        }
    }

    pub(crate) fn written(&self) -> &str {
        &self.written
    }

    pub(crate) fn conversion(&self, quantity: QuantityId) -> Option<&Conversion> {
        self.conversions.iter().find(|(own, _)| *own == quantity).map(|(_, conversion)| conversion)
    }

    /// `None` if the term has no value in this unit, as 0 W has none in dBm.
    fn apply(&self, term: &Term, quantity: QuantityId) -> Option<Term> {
        let conversion = self.conversion(quantity)?;
        let exactly = |value: f64| exact::parse(&exact::shortest(value));
        // Fifteen digits, so that 212 °F, kept as the nearest f64 in K, is 212 again.
        let tidy = |value: f64| format!("{value:.14e}").parse::<f64>().ok();
        let convert = |value| tidy(conversion.invert(&value)?);
        let (first, second) = (convert(exactly(term.low)?)?, convert(exactly(term.high)?)?);
        let tolerance = term.tolerance.and_then(|[minus, plus]| {
            let ends = [
                convert(exactly(term.low)? - exactly(minus)?)?,
                convert(exactly(term.low)? + exactly(plus)?)?,
            ];
            let reach = |end: f64| exact::to_f64(&(exactly(end)? - exactly(first)?)).map(f64::abs);
            Some([reach(ends[0].min(ends[1]))?, reach(ends[0].max(ends[1]))?])
        });
        Some(Term {
            low: first.min(second),
            high: first.max(second),
            unit: self.written.clone(),
            bound: term
                .bound
                .map(|bound| if conversion.reverses_order() { bound.opposite() } else { bound }),
            tolerance,
            ..term.clone()
        })
    }
}

pub(super) struct Values<'a> {
    table: Table<'a>,
    units: &'a [UnitChoice],
}

impl<'a> Values<'a> {
    pub(super) fn new(
        format: TableFormat,
        units: &'a [UnitChoice],
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        Ok(Self { table: Table::new(format, "Values", &COLUMNS, out)?, units })
    }
}

impl Writer for Values<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let wanted = |reading: &Reading| entry.matches.is_none_or(|matches| matches(reading));
        let title = record.title.as_deref().map(text::readable);
        let sentences = entry.analysis.sentences().filter(|(reading, _)| wanted(reading));
        for (term, (reading, sentence)) in
            entry.analysis.terms(entry.thesaurus, wanted).into_iter().zip(sentences)
        {
            let term = self
                .units
                .iter()
                .find_map(|unit| unit.apply(&term, reading.quantity))
                .unwrap_or(term);
            let [minus, plus] =
                term.tolerance.map_or([Value::Null, Value::Null], |reach| reach.map(Value::from));
            self.table.row(vec![
                record.id().into(),
                title.as_deref().into(),
                record.year.into(),
                record.bare_doi().into(),
                term.quantity.into(),
                term.low.into(),
                term.high.into(),
                term.unit.into(),
                minus,
                plus,
                json!(term.bound),
                term.implied.then_some("implied").into(),
                term.wording.into(),
                sentence.into(),
            ])?;
        }
        Ok(())
    }

    fn finish(&mut self, report: &Report) -> io::Result<()> {
        self.table.finish(report)
    }
}
