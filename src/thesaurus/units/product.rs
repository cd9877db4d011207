//! Works out what a product of units is: its dimension, and whether it can be a unit at all.

use super::dimension::Dimension;
use super::unit::Unit;
use super::{Atom, Doubt, Units};

/// The shape of a compound that the thesaurus keeps apart from the other units of its dimension:
/// a force times a length is a torque, and not an energy.
#[derive(Debug, PartialEq)]
pub(super) struct Shape {
    above: Dimension,
    below: Dimension,
    /// Whether several units are multiplied with no divisor. `above` then is the first of them.
    is_product: bool,
}

impl Units {
    /// Returns the unit that is the product of `parts`, or `None` if there can be no such unit.
    pub(super) fn unit_of(&self, parts: Vec<(Atom, i8)>) -> Option<Unit> {
        let definition = |atom: &Atom| &self.definitions[atom.unit];
        if let [(atom, 1)] = parts[..] {
            let (dimension, shape) = (definition(&atom).dimension, definition(&atom).shape);
            return Some(Unit { parts, dimension, shape, doubt: atom.doubt });
        }
        let has = |unit: usize| parts.iter().any(|(atom, _)| atom.unit == unit);
        if parts.iter().any(|(atom, _)| definition(atom).decibels || definition(atom).alone)
            || self.clashes.iter().any(|pair| pair.iter().copied().all(has))
        {
            return None;
        }
        let dimension = self.dimension_of(&parts).filter(|&found| found != Dimension::NONE)?;
        let doubt = match parts[..] {
            // "T2" and "L3" are names far more often than they are units.
            [(atom, 2..)]
                if atom.prefix.is_none()
                    && !self.is_length(&atom)
                    && definition(&atom).spellings[0].len() == 1
                    && !atom.is_name =>
            {
                Doubt::Always
            }
            // A larger raised number is a citation.
            [(_, 4..)] => Doubt::Always,
            [(atom, _)] => atom.doubt,
            _ => Doubt::None,
        };
        let shape = self.shape_of(&parts);
        let shape = self
            .shapes
            .iter()
            .position(|(of, known)| *of == dimension && Some(known) == shape.as_ref());
        Some(Unit { parts, dimension, shape, doubt })
    }

    pub(super) fn shape_of(&self, parts: &[(Atom, i8)]) -> Option<Shape> {
        let is_product = parts.len() > 1 && parts.iter().all(|&(_, power)| power > 0);
        let side = |sign: i8| {
            let parts = parts.iter().take(if is_product { 1 } else { parts.len() });
            parts.filter(|(_, power)| power.signum() == sign).try_fold(
                Dimension::NONE,
                |product, (atom, power)| {
                    product.times(self.definitions[atom.unit].dimension, *power)
                },
            )
        };
        Some(Shape { above: side(1)?, below: side(-1)?, is_product })
    }

    /// Multiplies the dimensions of `parts`, and notes what cancels out.
    fn dimension_of(&self, parts: &[(Atom, i8)]) -> Option<Dimension> {
        let (mut product, mut each) = (Dimension::NONE, Vec::new());
        for &(atom, power) in parts {
            let definition = &self.definitions[atom.unit];
            product = product.times(definition.dimension, power)?;
            if definition.never_divides && power < 0 {
                product = product.cancelling(
                    Dimension::NONE.times(definition.dimension, power.checked_neg()?)?,
                )?;
            } else if definition.ratio.is_empty() {
                each.push(Dimension::NONE.times(definition.dimension, power)?);
            } else {
                for part in &definition.ratio {
                    each.push(Dimension::NONE.times(*part, power)?);
                }
            }
        }
        for later in 1..each.len() {
            for earlier in 0..later {
                let Some(shared) = cancelled(each[earlier], each[later]) else { continue };
                // `shared` is taken from the one above the line, and given to the one below.
                let sign = if each[earlier].powers().next()?.1.signum()
                    == shared.powers().next()?.1.signum()
                {
                    1
                } else {
                    -1
                };
                each[earlier] = each[earlier].times(shared, -sign)?;
                each[later] = each[later].times(shared, sign)?;
                product = product.cancelling(shared)?;
            }
        }
        Some(product)
    }
}

/// What cancels out between two factors: m² between a litre and m⁻², or a volt between mV and V⁻¹.
fn cancelled(a: Dimension, b: Dimension) -> Option<Dimension> {
    match (a.as_power(), b.as_power()) {
        (Some((base, first)), Some((other, second))) => {
            let power = first.saturating_abs().min(second.saturating_abs());
            let cancels = base == other && first.signum() != second.signum();
            cancels.then(|| Dimension::NONE.times(Dimension::of_base(base), power))?
        }
        _ => (a != Dimension::NONE && a.times(b, 1)? == Dimension::NONE).then_some(a),
    }
}
