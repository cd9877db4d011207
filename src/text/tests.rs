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
fn spans_map_back_to_the_given_text() {
    let cases = [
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
        given in r#"(\$|\\|\{|\}|\^|_|~| |é|\x{301}|1|a|-|\\mu|\\frac|\\cite|\\'|<sup>|</sup>|<msup>|<mi>|&amp;|&#956;|/sup |/){0,30}"#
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
