//! The characters that pdfLaTeX cannot print as they are, and the commands that print them.

use unicode_normalization::UnicodeNormalization;

use crate::text::{from_subscript, from_superscript};

/// Symbols of mathematics that need no package. An import reads each command as that character.
const MATH: &str = "α=alpha β=beta γ=gamma δ=delta ε=varepsilon ζ=zeta η=eta θ=theta ι=iota \
    κ=kappa λ=lambda μ=mu ν=nu ξ=xi π=pi ρ=rho σ=sigma τ=tau υ=upsilon φ=varphi χ=chi ψ=psi \
    ω=omega Γ=Gamma Δ=Delta Θ=Theta Λ=Lambda Ξ=Xi Π=Pi Σ=Sigma Υ=Upsilon Φ=Phi Ψ=Psi Ω=Omega \
    ∓=mp ∼=sim ≈=approx ≃=simeq ≅=cong ≡=equiv ∝=propto ≠=neq ≤=leq ≥=geq ≪=ll ≫=gg \
    ↔=leftrightarrow ↦=mapsto ⇒=Rightarrow ⇔=Leftrightarrow ∞=infty ∂=partial ∇=nabla ∑=sum \
    ∏=prod ∫=int ∈=in ∉=notin ⊂=subset ⊆=subseteq ⊃=supset ∩=cap ∪=cup ∅=emptyset ∀=forall \
    ∃=exists ∧=wedge ∨=vee ⊗=otimes ⊕=oplus ⊙=odot ∘=circ ⋆=star ⊥=perp ∥=parallel ħ=hbar";

/// The characters beyond ASCII that LaTeX prints in its default font encoding, OT1. Each was tried
/// with the LaTeX of 2022.
const PRINTABLE: &str = "¡¢£¤¥¦§¨©ª¬®¯°±²³´µ¶·¸¹º¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖ×ØÙÚÛÜÝßàáâãäåæçèéêëìíîï\
    ñòóôõö÷øùúûüýÿĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠš\
    ŢţŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžȘșȚț‐‑‒–—‘’“”†‡•…‰€℃№™←↑→↓⟨⟩\u{a0}\u{ad}";

/// The accents that OT1 has, by their combining marks.
const ACCENTS: [(char, char); 12] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{304}', '='),
    ('\u{306}', 'u'),
    ('\u{307}', '.'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30b}', 'H'),
    ('\u{30c}', 'v'),
    ('\u{327}', 'c'),
];

/// OT1 has other signs at the places of these, and would print `<` as `¡`.
pub(super) const SIGNS: [(char, &str); 3] =
    [('<', "\\textless{}"), ('>', "\\textgreater{}"), ('|', "\\textbar{}")];

/// Whether pdfLaTeX prints `sign` with no package.
pub(in crate::formats) fn is_printable(sign: char) -> bool {
    sign.is_ascii() || PRINTABLE.contains(sign)
}

/// The name of the command for a symbol of mathematics.
pub(super) fn math_command(sign: char) -> Option<&'static str> {
    let pairs = (!sign.is_ascii()).then(|| MATH.split(' ')).into_iter().flatten();
    pairs.filter_map(|pair| pair.strip_prefix(sign)?.strip_prefix('=')).next()
}

/// Writes a letter with one accent as a command, such as `\'{E}`.
pub(in crate::formats) fn accented(letter: char) -> Option<String> {
    let [base, mark] = std::iter::once(letter).nfd().collect::<Vec<_>>()[..] else { return None };
    let (_, accent) = ACCENTS.iter().find(|(known, _)| *known == mark)?;
    base.is_ascii_alphabetic().then(|| format!("\\{accent}{{{base}}}"))
}

/// Replaces the symbols of mathematics with commands, which work in text and in formulas.
pub(super) fn with_math_commands(tex: &str) -> String {
    let each = tex.chars().map(|sign| match math_command(sign) {
        Some(name) => format!("{{\\ensuremath{{\\{name}}}}}"),
        None => sign.to_string(),
    });
    each.collect()
}

/// Replaces symbols, subscripts and superscripts in escaped text with commands.
pub(super) fn with_commands(tex: &str) -> String {
    let script = |sign: char| {
        let lowered = from_subscript(sign).map(|plain| ("textsubscript", plain));
        lowered.or_else(|| Some(("textsuperscript", from_superscript(sign)?)))
    };
    let signs: Vec<_> = tex.chars().collect();
    let runs = signs.chunk_by(|&a, &b| script(a).map(|it| it.0) == script(b).map(|it| it.0));
    let each = runs.map(|run| match script(run[0]) {
        Some((command, _)) => {
            let plain: String = run.iter().filter_map(|&sign| Some(script(sign)?.1)).collect();
            format!("{{\\{command}{{{plain}}}}}")
        }
        None => {
            SIGNS.iter().fold(with_math_commands(&String::from_iter(run)), |tex, (sign, it)| {
                tex.replace(*sign, it)
            })
        }
    });
    each.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::tex::decode;

    #[test]
    fn an_import_reads_each_command_as_its_character() {
        for sign in MATH.chars().filter(|sign| !sign.is_ascii()).chain("₂⁺<>".chars()) {
            let tex = with_commands(&sign.to_string());
            assert!(tex.contains('\\') && decode(&tex) == sign.to_string(), "{tex}");
        }
        for letter in "ÉŠÅçİő".chars() {
            assert_eq!(decode(&accented(letter).unwrap()), letter.to_string());
        }
    }
}
