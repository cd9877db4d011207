use proptest::prelude::*;

use super::*;

#[test]
fn markup_becomes_readable_text() {
    let cases = [
        (r"MoS$_2$ and MoS<sub>2</sub> and MoS/sub 2/", "MoS₂ and MoS₂ and MoS₂"),
        (r"$T_c \approx 39\,\mathrm{K}$", "T_c ≈ 39 K"),
        (r"850~$\mu$m, $3\,\mu m$, ~5 K, 5~10 GHz", "850 μm, 3 μm, ~5 K, 5~10 GHz"),
        (r"$1.2^{+0.3}_{-0.1} M_{\odot}$", "1.2^(+0.3)_(-0.1) M⊙"),
        (r"$600^\circ$C, 20 ℃, 10^-13 s, 10³", "600°C, 20 °C, 10⁻¹³ s, 10³"),
        (r"\SIrange{1}{2}{\kilo\metre\per\second}", "1 to 2 km/s"),
        (r#"K\"uhn, Milo\v{s}evi\'c, Mart\'{\i}n"#, "Kühn, Milošević, Martín"),
        (r"Mo\ifmmode \dot{z}\else \.{z}\fi{}ek, 5\ifmmode\pm\else\textpm\fi{}1 K", "Możek, 5±1 K"),
        (r"$2\ifmmode\times\else\texttimes\fi{}2$ cells", "2×2 cells"),
        (r"\textit{in situ} \cite{key} $\frac{1}{2}$", "in situ 1/2"),
        ("0.18&amp;#x003BC;m &lt;i&gt;R&amp;D&lt;/i&gt;", "0.18μm R&D"),
        ("5/spl times/10/sup -6/ A +or- 2", "5×10⁻⁶ A ± 2"),
        (
            "<mml:math><mml:msup> <mml:mn>10</mml:mn> <mml:mn>3</mml:mn></mml:msup></mml:math>",
            "10³",
        ),
        ("for T<a and x>0, at $5 or $10 each", "for T<a and x>0, at $5 or $10 each"),
        ("two\n  lines\u{1b}[31m A\u{30a}", "two lines [31m Å"),
    ];
    for (given, plain) in cases {
        assert_eq!(readable(given), plain, "{given}");
    }
}

#[test]
fn flattened_scripts_are_restored() {
    let cases = [
        ("25 mA cm(-2), 1.4 mm(2), 2 x 10(5) Pa", "25 mA cm⁻², 1.4 mm², 2 x 10⁵ Pa"),
        ("48 MPa m(1/2) and 2 Tbit/in.(2)", "48 MPa m^(1/2) and 2 Tbit/in²"),
        ("TiO(2), H(2)O, Ni(OH)(2) and Ca(2+)", "TiO₂, H₂O, Ni(OH)₂ and Ca²⁺"),
        ("Li-O-2 cells in N-2, Na3V2(PO4)(2)F-3", "Li-O₂ cells in N₂, Na3V2(PO4)₂F₃"),
        ("1.5 Omega center dot cm, 2 kg(.)m(-3)", "1.5 Omega·cm, 2 kg·m⁻³"),
        ("25 & DEG;C, 3 & mu;m", "25 °C, 3 μm"),
        ("6 × 10 − 4 S cm − 1 , 20 mA cm⁻2, 1 A g −1 .", "6 × 10⁻⁴ S cm⁻¹, 20 mA cm⁻², 1 A g⁻¹."),
        ("CO 2 reduction on RuO 2 /MnO 2 (in H 2 O)", "CO₂ reduction on RuO₂/MnO₂ (in H₂O)"),
        ("Na 3 V 2 (PO 4 ) 3 (NVP), Ti 3 C 2 T x films", "Na₃V₂(PO₄)₃ (NVP), Ti₃C₂Tx films"),
        ("La 0.7 Sr 0.3 MnO 3− δ and Li 1− x CoO 2", "La0.7Sr0.3MnO3-δ and Li1-xCoO₂"),
        ("Zn 2+ and SO 4 2− ions, Li + transport", "Zn²⁺ and SO₄²⁻ ions, Li⁺ transport"),
        (
            "CH 3 COOH, TiO 2 NP films and CO 2 C–C bonds",
            "CH₃COOH, TiO₂ NP films and CO₂ C–C bonds",
        ),
        ("Fe 3 d bands of LiCoO 2 to 4 V, 93 g/m(2)", "Fe 3d bands of LiCoO₂ to 4 V, 93 g/m²"),
        ("a T c of 9 K at - 90 dBm", "a T_c of 9 K at −90 dBm"),
        // A doubtful repair follows a sure one.
        ("O(2) and CO(2), or Fe 2 sites in Ni 3 S 2", "O₂ and CO₂, or Fe₂ sites in Ni₃S₂"),
    ];
    for (given, plain) in cases {
        assert_eq!(readable(given), plain, "{given}");
        assert!(!for_export(&format!("<i>{given}</i>")).contains('₂'), "{given}");
    }
}

#[test]
fn text_that_only_looks_flattened_is_kept() {
    let alone =
        ["O(2) symmetry, 10(2) meV", "N-2 vertices", "Fe 2 sites", "the center dot of three"];
    let anywhere = [
        "SU(2) and U(1), Si(111), 5.431(2) Å",
        "At 2 K and In 5 patients, A 3 V cell",
        "NaCl 2 mM, CO 2 L/min, C 1s, 0.2 - to - 5 μm",
        "2N − 1 sites, 10 mg - 3 times daily, 1 m - 2 m",
        "a 5 T c-axis field, 10 - 12 s, 3 - 5 nm",
        "Nature, 10(5), 2271 (95% CI 1.2, 3.4; [SD] 7), Smith & Lang; 2020",
    ];
    for given in alone.into_iter().chain(anywhere) {
        assert_eq!(readable(given), given);
    }
    for given in anywhere {
        assert_eq!(readable(&format!("H(2)O, H 2 O; {given}")), format!("H₂O, H₂O; {given}"));
    }
}

#[test]
fn spans_map_back_to_the_given_text() {
    let cases = [
        ("<b>of</b> Fe 2 O 3 , at", "Fe₂O₃", "Fe 2 O 3"),
        (r"é at $35\,{\rm keV}$ only", "35 keV", r"35\,{\rm keV}"),
        ("a 0.18&amp;#x003BC;m gate", "0.18μm", "0.18&amp;#x003BC;m"),
        ("near 4×10<sup>-3</sup> Pa.", "4×10⁻³ Pa", "4×10<sup>-3</sup> Pa"),
    ];
    for (given, plain_part, given_part) in cases {
        let plain = Plain::new(given);
        let start = plain.text().find(plain_part).unwrap();
        let span = plain.given_span(start..start + plain_part.len());
        assert_eq!(&given[span], given_part);
    }
}

#[test]
fn words_are_split_and_folded() {
    let words = words::patterns("Díaz's MoS₂ γ-ray T_c snake_case 10³ Łódź 超伝導");
    let expected = "diaz s mos2 gamma ray tc snake case 10 3 lodz 超 伝 導";
    assert_eq!(words.join(" "), expected);
}

#[test]
fn wildcards_fit_whole_words() {
    for (pattern, word) in [("wom?n", "women"), ("a*b*c", "abxbc"), ("*é", "café"), ("x*", "x")] {
        assert!(words::fits(pattern, word), "{pattern} {word}");
    }
    for (pattern, word) in [("wom?n", "womn"), ("a*b", "abc"), ("x", "xy"), ("x?", "x")] {
        assert!(!words::fits(pattern, word), "{pattern} {word}");
    }
}

proptest! {
    #[test]
    fn every_plain_span_maps_into_the_given_text(
        given in r#"(\$|\\|\{|\}|\^|_|~| |é|\x{301}|1|a|-|\\mu|\\frac|\\cite|\\'|<sup>|</sup>|<msup>|<mi>|&amp;|&#956;|/sup |/|O|Fe|2|10|\(|\)|−|x|cm|\+| center dot ){0,30}"#
    ) {
        let plain = Plain::new(&given);
        for (start, sign) in plain.text().char_indices() {
            let span = plain.given_span(start..start + sign.len_utf8());
            prop_assert!(given.get(span).is_some());
        }
    }
}

#[test]
fn a_run_of_ascii_ends_at_any_other_byte() {
    for (byte, place) in (0..=u8::MAX).flat_map(|byte| (0..18).map(move |place| (byte, place))) {
        let mut bytes = *b"azAZazAZazAZ09azAZ";
        bytes[place] = byte;
        let expected = if byte.is_ascii_alphanumeric() { bytes.len() } else { place };
        assert_eq!(super::words::ascii_length(&bytes), expected, "{byte} at {place}");
    }
}
