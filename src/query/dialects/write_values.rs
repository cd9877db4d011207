//! Writes values and years in a vendor's codes and units.

use super::numbers::{self, COMPARISONS};
use super::syntax::{Form, Meaning, OWN_SET};
use super::write::{Piece, Writer};
use super::{Dialect, printed};
use crate::exact;
use crate::query::{Query, Test};
use crate::thesaurus::{Bound, Comparison, Quantity, QuantityId};

/// With all its digits: `3.7315E+02`.
fn number(value: f64) -> String {
    let digits =
        format!("{value:e}").bytes().take_while(|&b| b != b'e').filter(u8::is_ascii_digit).count();
    exact::inspec_form(value, digits)
}

fn inclusive(side: Bound, value: f64) -> Test {
    Test::Reaches(Comparison { side, strict: false }, value)
}

impl Writer<'_> {
    pub(super) fn value(&mut self, id: QuantityId, test: Test) -> Option<Piece> {
        let (quantity, clause) = (&self.thesaurus[id], Query::Value(id, test));
        let is_cql = self.syntax.form == Form::Relation;
        if quantity.codes.is_none() && !is_cql {
            return self.leave_out(&clause, &format!("no {}", quantity.name));
        }
        if let Some(code) = self.syntax.code_for(Meaning::Printed) {
            return Some(self.printed(code, quantity, test));
        }
        let code = format!(
            "{}{}",
            if is_cql { OWN_SET } else { "" },
            (self.syntax.quantity_code)(quantity)?
        );
        let overlap = match test {
            Test::Overlaps(f64::NEG_INFINITY, high) => {
                return self.value(id, inclusive(Bound::Below, high));
            }
            Test::Overlaps(low, f64::INFINITY) => {
                return self.value(id, inclusive(Bound::Above, low));
            }
            Test::Overlaps(low, high) => return Some(self.range(&code, "=", low, high)),
            Test::Within(low, high) if is_cql && (high - low).is_finite() => {
                return Some(self.range(&code, "within", low, high));
            }
            Test::Covers(low, high) if is_cql => {
                return Some(self.range(&code, "encloses", low, high));
            }
            Test::Reaches(how, value) => return Some(self.comparison(&code, how, &number(value))),
            Test::Between(bounds) if self.syntax.dialect == Dialect::Proquest => {
                return self.joined(
                    bounds.map(|(how, value)| self.comparison(&code, how, &number(value))).into(),
                    "AND",
                );
            }
            Test::Exists => return self.exists(&code, quantity),
            Test::Between([(_, low), (_, high)])
            | Test::Within(low, high)
            | Test::Covers(low, high)
            | Test::Ends(low, high)
            | Test::Is([[low, _], [_, high]]) => Test::Overlaps(low, high),
        };
        self.warn(format_args!(
            "has no form for `{}`, so any term that overlaps the range matches",
            clause.native(self.thesaurus)
        ));
        self.value(id, overlap)
    }

    fn exists(&self, code: &str, quantity: &Quantity) -> Option<Piece> {
        match self.syntax.code_for(Meaning::Property) {
            Some(_) if self.syntax.form == Form::Relation => {
                Some(Piece::simple(format!("{code} = *")))
            }
            Some(property) => {
                Some(self.in_field(property, Piece::simple(quantity.name.to_uppercase())))
            }
            None => {
                let sides = [
                    Comparison { side: Bound::Above, strict: false },
                    Comparison { side: Bound::Below, strict: true },
                ];
                self.joined(sides.map(|how| self.comparison(code, how, "0")).into(), "OR")
            }
        }
    }

    fn comparison(&self, code: &str, how: Comparison, value: &str) -> Piece {
        let mut signs =
            COMPARISONS.into_iter().filter(|(_, own)| *own == Some(how)).map(|(sign, _)| sign);
        let (sign, word) =
            (signs.next().unwrap_or_default(), signs.next_back().unwrap_or_default());
        Piece::simple(match self.syntax.dialect {
            Dialect::Wos => format!("{code}=({word} {value})"),
            Dialect::Proquest | Dialect::Stn => format!("{code}{sign}{value}"),
            _ => format!("{code} {sign} {value}"),
        })
    }

    fn range(&self, code: &str, relation: &str, low: f64, high: f64) -> Piece {
        let [low, high] = [low, high].map(number);
        Piece::simple(match self.syntax.dialect {
            Dialect::Proquest => format!("({code}>={low} AND {code}<={high})"),
            Dialect::Wos => format!("{code}=({low} {high})"),
            Dialect::Stn => format!("{low}-{high}/{code}"),
            Dialect::InspecDirect => format!("{code} between {low} {high}"),
            _ => format!("{code} {relation} \"{low} {high}\""),
        })
    }

    /// The value that stands for just this range, when it is taken as precisely as it is typed.
    fn typed(&self, ends: [f64; 2]) -> Option<String> {
        let [middle, reach] = Some(ends)
            .filter(|ends| ends.iter().all(|end| end.is_finite()))
            .map(exact::middle_and_reach)?;
        let value = exact::to_f64(&middle)?;
        (2..=17).map(|digits| exact::inspec_form(value, digits)).find(|text| {
            numbers::number(text, self.thesaurus).is_some_and(|(amount, _)| {
                amount.number.exact() == middle && amount.number.half_step(false) == reach
            })
        })
    }

    fn printed(&mut self, code: &str, quantity: &Quantity, test: Test) -> Piece {
        let values = match test {
            Test::Ends(low, high) | Test::Overlaps(low, high) | Test::Within(low, high) => {
                self.typed([low, high])
            }
            Test::Is([low, high]) => {
                self.typed(low).zip(self.typed(high)).map(|(low, high)| format!("{low} TO {high}"))
            }
            _ => None,
        };
        let (name, native) =
            (quantity.name.to_uppercase(), Query::Value(quantity.id, test).native(self.thesaurus));
        match (test, &values) {
            (Test::Exists, _) | (Test::Ends(..) | Test::Is(_), Some(_)) => {}
            (_, Some(_)) => self.warn(format_args!(
                "matches only a printed value or an end of a range, and not all of `{native}`"
            )),
            (_, None) => self
                .warn(format_args!("cannot search `{native}`, so any {} matches", quantity.name)),
        }
        let others = printed::with_words(&name, self.thesaurus).into_iter().filter(|other| {
            other.id != quantity.id
                && (values.is_none() || other.symbol.eq_ignore_ascii_case(&quantity.symbol))
        });
        for other in others {
            self.warn(format_args!("finds {} too by the word {name}", other.name));
        }
        let term =
            values.map_or(name.clone(), |values| format!("{name} {values} {}", quantity.symbol));
        self.in_field(code, Piece::simple(format!("\"{term}\"")))
    }

    /// ProQuest would read two bounds that may be met by different terms as one range.
    pub(super) fn warn_of_joined_bounds(&mut self, clauses: &[&Query]) {
        let bound = |clause: &&Query| match **clause {
            Query::Value(id, Test::Overlaps(f64::NEG_INFINITY, high)) => {
                Query::Value(id, inclusive(Bound::Below, high))
            }
            Query::Value(id, Test::Overlaps(low, f64::INFINITY)) => {
                Query::Value(id, inclusive(Bound::Above, low))
            }
            ref other => other.clone(),
        };
        let all = Query::And(clauses.iter().map(bound).collect());
        if self.syntax.dialect == Dialect::Proquest
            && all.clone().with_bounds_joined(self.thesaurus, &mut Vec::new()).clauses().len()
                < clauses.len()
            && clauses.len() > 1
        {
            self.warn("reads a lower and an upper bound of one quantity as one range");
        }
    }

    pub(super) fn years(&self, from: Option<i32>, to: Option<i32>) -> Piece {
        let code = self.syntax.code_for(Meaning::Year).unwrap_or_default();
        // Years have four digits, so these ends leave none out.
        let (first, last) = (from.unwrap_or(1000), to.unwrap_or(9998));
        let past = |side, year: i32| {
            self.comparison(code, Comparison { side, strict: false }, &year.to_string())
        };
        match (self.syntax.dialect, from, to) {
            (Dialect::Stn | Dialect::Cql | Dialect::InspecDirect, Some(_), None) => {
                past(Bound::Above, first)
            }
            (Dialect::Stn | Dialect::Cql | Dialect::InspecDirect, None, Some(_)) => {
                past(Bound::Below, last)
            }
            _ if first == last => self.in_field(code, Piece::simple(first.to_string())),
            (Dialect::Cql, ..) => Piece::simple(format!("{code} within \"{first} {last}\"")),
            (Dialect::EngineeringVillage, _, None) => {
                self.in_field(code, Piece::simple(format!("{first}-*")))
            }
            _ => self.in_field(code, Piece::simple(format!("{first}-{last}"))),
        }
    }
}
