//! The periodic table up to lawrencium. Heavier elements do not occur in materials, and their
//! symbols would make "BHs" and "Ts" parse as formulas.

const SYMBOLS: [&str; 103] = [
    "H", "He", "Li", "Be", "B", "C", "N", "O", "F", "Ne", "Na", "Mg", "Al", "Si", "P", "S", "Cl",
    "Ar", "K", "Ca", "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge", "As",
    "Se", "Br", "Kr", "Rb", "Sr", "Y", "Zr", "Nb", "Mo", "Tc", "Ru", "Rh", "Pd", "Ag", "Cd", "In",
    "Sn", "Sb", "Te", "I", "Xe", "Cs", "Ba", "La", "Ce", "Pr", "Nd", "Pm", "Sm", "Eu", "Gd", "Tb",
    "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W", "Re", "Os", "Ir", "Pt", "Au", "Hg", "Tl",
    "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac", "Th", "Pa", "U", "Np", "Pu", "Am", "Cm", "Bk",
    "Cf", "Es", "Fm", "Md", "No", "Lr",
];

/// Atomic numbers, indexed by a symbol's capital letter and then by its lower-case letter (0 if it
/// has none).
const NUMBERS: [[u8; 27]; 26] = {
    let (mut numbers, mut place) = ([[0; 27]; 26], 0);
    while place < SYMBOLS.len() {
        let symbol = SYMBOLS[place].as_bytes();
        let second = if symbol.len() == 2 { symbol[1] - b'a' + 1 } else { 0 };
        numbers[(symbol[0] - b'A') as usize][second as usize] = place as u8 + 1;
        place += 1;
    }
    numbers
};

pub(crate) fn number(symbol: &str) -> Option<usize> {
    let (first, second) = match *symbol.as_bytes() {
        [first @ b'A'..=b'Z'] => (first, 0),
        [first @ b'A'..=b'Z', second @ b'a'..=b'z'] => (first, second - b'a' + 1),
        _ => return None,
    };
    Some(NUMBERS[usize::from(first - b'A')][usize::from(second)].into())
        .filter(|&number| number > 0)
}

/// Returns `text` as a static string if it is an element's symbol. The match is case-sensitive.
pub(crate) fn symbol(text: &str) -> Option<&'static str> {
    number(text).map(|number| SYMBOLS[number - 1])
}

/// Returns the element symbol at the start of `text`, accepting D for deuterium.
pub(crate) fn starting(text: &str) -> Option<&'static str> {
    let of_length = |length| symbol(text.get(..length)?);
    of_length(2).or_else(|| of_length(1)).or(text.starts_with('D').then_some("D"))
}

/// Whether an element could have this mass number: 3 for He, but not 2 for C.
pub(crate) fn has_isotope(symbol: &str, mass: u32) -> bool {
    number(symbol)
        .is_some_and(|protons| (15 * protons..=27 * protons + 30).contains(&(10 * mass as usize)))
}

/// Returns the elements from `first` to `last` in the order of the periodic table.
pub(crate) fn series(first: &str, last: &str) -> Option<&'static [&'static str]> {
    SYMBOLS.get(number(first)? - 1..number(last)?)
}

pub(crate) fn is_rare_earth(symbol: &str) -> bool {
    number(symbol).is_some_and(|number| (57..=71).contains(&number))
}
