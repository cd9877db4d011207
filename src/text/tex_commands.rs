//! The plain-text meaning of TeX commands, including those of siunitx and of the astronomy
//! journals.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::characters::Script;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Argument {
    Dropped,
    /// The argument is kept, and this text is written after it.
    Then(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    Symbol(&'static str),
    /// The command only changes the appearance of what follows, so it is dropped.
    Silent,
    Script(Script),
    Takes(&'static [Argument]),
}

const GREEK: &str = "alpha=α beta=β gamma=γ delta=δ epsilon=ε varepsilon=ε zeta=ζ eta=η theta=θ \
    vartheta=θ iota=ι kappa=κ varkappa=κ lambda=λ mu=μ nu=ν xi=ξ pi=π varpi=π rho=ρ varrho=ρ \
    sigma=σ varsigma=σ tau=τ upsilon=υ phi=φ varphi=φ chi=χ psi=ψ omega=ω Gamma=Γ Delta=Δ Theta=Θ \
    Lambda=Λ Xi=Ξ Pi=Π Sigma=Σ Upsilon=Υ Phi=Φ Psi=Ψ Omega=Ω upmu=μ textmu=μ umu=μ textohm=Ω";

const SIGNS: &str = "times=× texttimes=× cdot=· pm=± textpm=± mp=∓ div=÷ sim=∼ thicksim=∼ \
    textasciitilde=~ texttildelow=∼ approx=≈ simeq=≃ cong=≅ equiv=≡ propto=∝ neq=≠ ne=≠ asymp=≍ \
    lt=< gt=> textless=< textgreater=> le=≤ leq=≤ leqslant=≤ leqq=≤ ge=≥ geq=≥ geqslant=≥ geqq=≥ \
    lesssim=≲ la=≲ lsim=≲ lessapprox=≲ gtrsim=≳ ga=≳ gsim=≳ gtrapprox=≳ ll=≪ gg=≫ prec=≺ succ=≻ \
    preceq=⪯ succeq=⪰ to=→ rightarrow=→ longrightarrow=→ leftarrow=← leftrightarrow=↔ mapsto=↦ \
    Rightarrow=⇒ Leftrightarrow=⇔ hookrightarrow=↪ uparrow=↑ downarrow=↓ infty=∞ partial=∂ \
    nabla=∇ sum=∑ prod=∏ int=∫ oint=∮ sqrt=√ in=∈ notin=∉ subset=⊂ subseteq=⊆ supset=⊃ cap=∩ \
    cup=∪ setminus=∖ emptyset=∅ forall=∀ exists=∃ wedge=∧ land=∧ vee=∨ lor=∨ neg=¬ otimes=⊗ \
    bigotimes=⊗ oplus=⊕ bigoplus=⊕ odot=⊙ sun=⊙ earth=⊕ rtimes=⋊ ltimes=⋉ circ=∘ bullet=• \
    star=⋆ ast=* dagger=† dag=† prime=′ perp=⊥ bot=⊥ top=⊤ parallel=∥ mid=| vert=| lvert=| \
    rvert=| Vert=‖ lVert=‖ rVert=‖ langle=⟨ rangle=⟩ lceil=⌈ rceil=⌉ lfloor=⌊ rfloor=⌋ lbrace={ \
    rbrace=} lbrack=[ rbrack=] ldots=… dots=… cdots=… colon=: over=/ slash=/ backslash=∖ Box=□ \
    diamond=⋄ triangle=△ sharp=♯ hbar=ħ ell=l deg=° degr=° degree=° textdegree=° arcdeg=° \
    arcmin=′ arcsec=″ farcs=.″ textendash=– textemdash=— textminus=− textperthousand=‰ \
    textregistered=® texttrademark=™ textquotedblleft=“ textquotedblright=” lq=‘ rq=’ \
    textbackslash=\\ textbraceleft={ textbraceright=} textasciicircum=^ textunderscore=_ \
    textdollar=$ textquoteright=’ textquoteleft=‘ textquotesingle=' hyphen=- \
    AA=Å aa=å ss=ß o=ø O=Ø l=ł L=Ł ae=æ AE=Æ oe=œ i=ı \
    plusmn=± middot=· Aring=Å ap=≈ les=≤ ges=≥ minus=− infin=∞ radic=√ rarr=→";

const UNITS: &str = "atto=a femto=f pico=p nano=n micro=μ milli=m centi=c deci=d hecto=h kilo=k \
    mega=M giga=G tera=T peta=P exa=E per=/ squared=² cubed=³ metre=m meter=m second=s gram=g \
    kilogram=kg ampere=A kelvin=K mole=mol hertz=Hz newton=N pascal=Pa joule=J watt=W coulomb=C \
    volt=V farad=F ohm=Ω siemens=S weber=Wb tesla=T gauss=G henry=H becquerel=Bq gray=Gy \
    sievert=Sv celsius=°C degreeCelsius=°C electronvolt=eV angstrom=Å Angstrom=Å decibel=dB \
    percent=% bit=bit byte=byte day=day tonne=t minute=min hour=h litre=L liter=L parsec=pc astronomicalunit=AU micron=μm um=μm \
    mum=μm kms=km/s msun=M⊙ Msun=M⊙ msol=M⊙ Msol=M⊙ rsun=R⊙ Rsun=R⊙ lsun=L⊙ Lsun=L⊙ mearth=M⊕ \
    Mearth=M⊕ rearth=R⊕ Rearth=R⊕";

const SPACES: &str = "quad qquad thinspace enspace space nobreakspace newline par item xspace";

const SILENT: &str = "rm it bf em sl sf tt sc cal mit bold boldmath bm pmb Bbb frak scr text \
    textrm textit textbf textsf texttt textsc textsl textup textmd textnormal emph mathrm mathit \
    mathbf mathsf mathtt mathcal mathbb mathfrak mathscr boldsymbol operatorname mbox hbox \
    ensuremath left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr tiny small \
    footnotesize scriptsize large Large normalsize displaystyle textstyle scriptstyle \
    scriptscriptstyle limits nolimits bar hat tilde vec dot ddot check breve acute grave overline \
    underline widetilde widehat mathring not noindent allowbreak protect relax rlap llap mathord \
    mathrel mathop mathinner bfseries itshape num si unit";

static COMMANDS: LazyLock<FxHashMap<&str, Command>> = LazyLock::new(|| {
    use Argument::{Dropped, Then};
    let groups = [
        (SPACES, Command::Symbol(" ")),
        (SILENT, Command::Silent),
        ("square", Command::Symbol("square ")),
        ("cubic", Command::Symbol("cubic ")),
        ("textsuperscript tothe", Command::Script(Script::Raised)),
        ("textsubscript", Command::Script(Script::Lowered)),
        ("frac tfrac dfrac nicefrac sfrac", Command::Takes(&[Then("/")])),
        ("SI qty ion SIlist qtylist", Command::Takes(&[Then(" ")])),
        ("SIrange qtyrange", Command::Takes(&[Then(" to "), Then(" ")])),
        ("numrange", Command::Takes(&[Then(" to ")])),
        ("ang", Command::Takes(&[Then("°")])),
        ("texorpdfstring", Command::Takes(&[Then(""), Dropped])),
        ("hspace", Command::Takes(&[Dropped])),
        (
            "cite citep citet citealt ref eqref label href color textcolor vspace phantom begin \
             end documentclass usepackage",
            Command::Takes(&[Dropped]),
        ),
        ("setlength", Command::Takes(&[Dropped, Dropped])),
    ];
    let symbols = [GREEK, SIGNS, UNITS]
        .into_iter()
        .flat_map(str::split_whitespace)
        .filter_map(|pair| pair.split_once('='))
        .map(|(name, symbol)| (name, Command::Symbol(symbol)));
    groups
        .into_iter()
        .flat_map(|(names, command)| names.split_whitespace().map(move |name| (name, command)))
        .chain(symbols)
        .collect()
});

pub(super) fn command(name: &str) -> Option<Command> {
    COMMANDS.get(name).copied()
}

pub(super) fn symbol(name: &str) -> Option<&'static str> {
    match command(name)? {
        Command::Symbol(symbol) => Some(symbol),
        _ => None,
    }
}

/// Whether LaTeX provides this mathematical symbol without any package.
pub(super) fn is_standard(name: &str) -> bool {
    const SIGNS: &str = "times cdot pm mp sim approx simeq equiv propto neq le leq ge geq ll gg to \
        rightarrow infty partial nabla sum int in otimes oplus odot circ star ast dagger prime perp \
        parallel langle rangle hbar ell";
    let mut greek = GREEK.split_whitespace().take_while(|pair| !pair.starts_with("upmu"));
    name != "varkappa" && greek.any(|pair| pair.split('=').next() == Some(name))
        || SIGNS.split(' ').any(|sign| sign == name)
}

/// The name of a lower-case Greek letter.
pub(super) fn greek_name(letter: &str) -> Option<&'static str> {
    let mut pairs = GREEK.split_whitespace().filter_map(|pair| pair.split_once('='));
    pairs.find(|&(_, symbol)| symbol == letter).map(|(name, _)| name)
}

/// The combining mark that an accent command puts on its letter.
pub(super) fn accent(name: &str) -> Option<char> {
    Some(match name {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "=" => '\u{304}',
        "u" => '\u{306}',
        "." => '\u{307}',
        "\"" => '\u{308}',
        "r" | "mathring" => '\u{30a}',
        "H" => '\u{30b}',
        "v" => '\u{30c}',
        "c" => '\u{327}',
        "k" => '\u{328}',
        _ => return None,
    })
}
