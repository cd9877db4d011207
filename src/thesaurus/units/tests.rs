use proptest::prelude::*;

use super::*;
use crate::thesaurus::Thesaurus;

#[test]
fn every_spelling_reads_as_its_own_unit() {
    let units = &Thesaurus::built_in().units;
    for definition in units.definitions.iter().filter(|unit| !unit.only_divides) {
        // "Nm-3" is the reciprocal of its unit, the normal cubic metre.
        for spelling in definition.spellings.iter().filter(|spelling| *spelling != "Nm-3") {
            let senses = units.parse(&crate::text::readable(spelling));
            let is_own = |sense: &Unit| {
                sense.dimension == definition.dimension
                    && units.factor(sense, false) == definition.factor
            };
            assert!(senses.iter().any(is_own), "{spelling}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1960),
        ..ProptestConfig::default()
    })]

    /// Queries and corrections spell an `other` value in this unit, so it must read back.
    #[test]
    fn a_coherent_unit_reads_back_as_its_dimension(
        written in r"(mg|km|cm2|mL|h|mV|kW|eV|K|mol|μA|Pa|%|deg|bit|Jy)(·(ms|mm|mK))?(/(kg|m|cm2|L|s|V|W|J|K|mmol|Hz|sr|cycle|√Hz)){0,3}"
    ) {
        let thesaurus = Thesaurus::built_in();
        let units = &thesaurus.units;
        let parsed = units.parse(&written);
        if let Some(unit) = parsed.first().filter(|unit| thesaurus.other_for(unit).is_some()) {
            let symbol = units.coherent_symbol(unit.dimension);
            let read = units.parse(&crate::text::readable(&symbol));
            let is_same = |read: &Unit| {
                read.kind() == unit.kind() && units.factor(read, false) == units.coherent_factor(unit.dimension)
            };
            prop_assert!(read.first().is_some_and(is_same), "{written} as {symbol}");
        }
    }
}
