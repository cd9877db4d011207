//! The dimension of a unit: a power for each base unit that it is made of.

/// The number of a base unit, from 1.
pub(super) type Base = u8;

pub(super) const MAX_BASE_UNITS: Base = 127;
/// This bit marks the power of a base unit that cancels out.
const CANCELLED: Base = 128;
const MAX_POWERS: usize = 8;

/// The base units in ascending order, each with its power, and then zeros.
///
/// What cancels out is kept too, so that a ratio differs from a unit that has its dimension only by
/// accident: L/min/m² is no velocity, and g/kg is not mL/L.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Dimension([(Base, i8); MAX_POWERS]);

impl Dimension {
    pub(in crate::thesaurus) const NONE: Self = Self([(0, 0); MAX_POWERS]);

    pub(super) fn of_base(base: Base) -> Self {
        let mut dimension = Self::NONE;
        dimension.0[0] = (base, 1);
        dimension
    }

    pub(super) fn powers(self) -> impl Iterator<Item = (Base, i8)> {
        self.0.into_iter().take_while(|&(base, _)| base != 0)
    }

    /// `self` × `other`^`power`, unless that has too many base units or too large a power.
    pub(in crate::thesaurus) fn times(self, other: Self, power: i8) -> Option<Self> {
        other.powers().try_fold(self, |product, (base, exponent)| {
            product.with(base, exponent.checked_mul(power)?)
        })
    }

    fn with(mut self, base: Base, power: i8) -> Option<Self> {
        let place = self.0.iter().position(|&(known, _)| known == 0 || known >= base)?;
        if self.0[place].0 != base {
            (self.0[MAX_POWERS - 1].0 == 0).then_some(())?;
            self.0[place..].rotate_right(1);
            self.0[place] = (base, 0);
        }
        self.0[place].1 = self.0[place].1.checked_add(power)?;
        if self.0[place].1 == 0 {
            self.0[place] = (0, 0);
            self.0[place..].rotate_left(1);
        }
        Some(self)
    }

    /// The base unit and its power, if there is only one.
    pub(super) fn as_power(self) -> Option<(Base, i8)> {
        (self.0[0].0 != 0 && self.0[1].0 == 0).then_some(self.0[0])
    }

    /// Notes that `cancelled` stands both above and below the line.
    pub(super) fn cancelling(self, cancelled: Self) -> Option<Self> {
        cancelled.powers().try_fold(self, |product, (base, power)| {
            (base < CANCELLED).then(|| product.with(base | CANCELLED, power))?
        })
    }

    /// Splits the dimension into the physical one and what cancels out.
    pub(in crate::thesaurus) fn split(self) -> (Self, Self) {
        let (mut physical, mut cancelled) = (Self::NONE, Self::NONE);
        let count = self.powers().take_while(|&(base, _)| base < CANCELLED).count();
        physical.0[..count].copy_from_slice(&self.0[..count]);
        for (slot, (base, power)) in cancelled.0.iter_mut().zip(self.powers().skip(count)) {
            *slot = (base & !CANCELLED, power);
        }
        (physical, cancelled)
    }

    /// A hash of 56 bits (FNV-1a) that is the same on every machine, for the index to store.
    pub(crate) fn fingerprint(self) -> u64 {
        let bytes = self.powers().flat_map(|(base, power)| [base, power.cast_unsigned()]);
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        (hash ^ hash >> 56) & (u64::MAX >> 8)
    }
}
