"""Exports, as BibTeX, biber, pdfLaTeX and Pandoc read them. Every record here is invented."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

EXPORTS = Path(__file__).parents[1] / "cases" / "exports"
PAPER = {
    "id": "arXiv:2101.00001",
    "title": "Films Of MoS$_2$ And β-Ga₂O₃ For LiDAR",
    "authors": ["Griffin DK", "Émile van Osei", "Study Group ABC", "et al."],
    "source": "Coils &amp; Foams",
    "year": 2021,
    "pages": "113-9",
}
TEXTS = [
    "50% of A & B cost $5 or #1_a ^ ~ <4 |x|",
    "an open { brace, a lone $ and a last \\",
    "a closed } brace and $x}$",
    "Плёнки 薄膜 ا 😀 Nguyễn Đặng Wałęsa «þ» −3 ≲ 10⁻³ \u200b\ufffd",
    "\\unknown{macro} $\\mathbb{Z}_2$ $\\mine$ $x_1_2$ $\\left(x$ $\\frac{1}$ $é$ $Λ_c$ $$x$$",
    "\\input{trap} $\\input{trap}$ ^^5cinput{trap} $^^5cinput{trap}$",
    "\\immediate\\write16{TRAPPED} \\url{x}\\input{trap} \\emph{\\input trap}",
]
NAMES = [
    "Guérin, Éloïse",
    "Иванов, Иван Ильич",
    "伍, 舜",
    "Ąsa Øre-Ünal",
    "Électricité Research Group",
    "AT&T Invented Laboratories",
    "Orlu, A, B, C, D",
    "Orlu and Osei",
    "_, -",
]


def awkward_records():
    for number, text in enumerate(TEXTS):
        yield {
            **dict.fromkeys(["title", "abstract", "source", "publisher", "volume", "key"], text),
            "authors": [f"Orlu{number}, {text}"],
            "keywords": [text],
            "year": 2000 + number,
            "url": f"https://example.org/{text}",
            "doi": f"10.5555/{text}",
            "bibtex": {"note": text, "month": text, "eprint": text},
        }
    for name in NAMES:
        yield {"title": "Coils", "authors": [name], "year": 2020}
    yield {
        "title": "A long title " * 300,
        "abstract": "A long abstract. " * 3000,
        "authors": [f"Orlu{number}, A." for number in range(300)],
        "key": "0",
    }
    yield PAPER


def run(folder, *command, given=""):
    """A tool that is missing fails the test."""
    done = subprocess.run(
        command, cwd=folder, input=given.encode(), capture_output=True, timeout=300
    )
    said = done.stdout.decode(errors="replace")
    assert done.returncode == 0, said[-3000:] + done.stderr.decode(errors="replace")
    return said


def export(folder, name, records, *files):
    (folder / "in.jsonl").write_text("\n".join(map(json.dumps, records)))
    run(folder, os.environ["NUMDEX"], "convert", "in.jsonl", *files, "-o", name)


def typeset(folder, style):
    """Compiles all of `all.bib`, and returns the list that BibTeX or biber made."""
    if style == "biblatex":
        head, body = r"\usepackage{biblatex}\addbibresource{all.bib}", r"\printbibliography"
    else:
        head = r"\usepackage{natbib}" if style.endswith("nat") else ""
        body = rf"\bibliographystyle{{{style}}}\bibliography{{all}}"
    (folder / "trap.tex").write_text(r"\errmessage{TRAPPED}")
    (folder / "paper.tex").write_text(
        rf"\documentclass{{article}}{head}\begin{{document}}\nocite{{*}}{body}\end{{document}}"
    )
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "paper"]
    run(folder, *latex)
    run(folder, "biber" if style == "biblatex" else "bibtex", "paper")
    assert "TRAPPED" not in run(folder, *latex).splitlines()
    return " ".join((folder / "paper.bbl").read_text("utf-8").replace("~", " ").split())


@pytest.mark.parametrize("style", ["plain", "abbrv", "alpha", "plainnat", "biblatex"])
def test_any_text_compiles_and_no_entry_is_lost(tmp_path, style):
    export(tmp_path, "all.bib", awkward_records(), EXPORTS / "library.bib", EXPORTS / "scopus.ris")
    entries = (tmp_path / "all.bib").read_text("utf-8").count("numdex-id")
    listed = re.findall(r"\\bibitem|\\entry\{", typeset(tmp_path, style))
    assert len(listed) == entries > len(TEXTS) + len(NAMES)


def test_bibtex_keeps_capitals_names_and_pages(tmp_path):
    (tmp_path / "own.bib").write_text(
        "@article{k, author={{Blue Coil} and others}, title={On {B}ayesian Coils}, year=2020}"
    )
    export(tmp_path, "all.bib", [PAPER], "own.bib")
    listed = re.sub("[{}]", "", typeset(tmp_path, "abbrv"))
    for expected in [
        r"D. K. Griffin, \'E. van Osei, Study Group ABC, et al.",
        r"Films of MoS$_2$ and \ensuremath\beta-Ga\textsubscript2O\textsubscript3 for LiDAR",
        r"Coils \& Foams, pages 113--119",
        r"Blue Coil et al. \newblock On Bayesian coils",
    ]:
        assert expected in listed


def references(folder, name):
    command = ["pandoc", "--citeproc", "--bibliography", name, "--to=plain", "--wrap=none"]
    return run(folder, *command, given='---\nnocite: "@*"\n---\n')


@pytest.mark.parametrize("name", ["all.bib", "all.json"])
def test_pandoc_reads_every_entry(tmp_path, name):
    records = list(awkward_records())
    export(tmp_path, name, records)
    listed = references(tmp_path, name)
    assert len(listed.strip().split("\n\n")) == len(records)
    for expected in [
        "Émile van Osei, Study Group ABC, et al. 2021.",
        "Coils & Foams, 113–19. https://arxiv.org/abs/2101.00001",
        "Иванов, Иван Ильич",
    ]:
        assert expected in listed


def test_pandoc_reads_what_was_kept_from_untidy_csl(tmp_path):
    item = {
        "type": "chapter",
        "title": "Coils",
        "publisher": {"name": "Invented Press"},
        "translator": [{"family": "Orlu", "given": "Nia", "affiliation": []}],
        "issued": {"date-parts": [[2020, None]], "timestamp": 1},
        "accessed": {"date-parts": [[None]]},
        "license": [{"delay": 0}],
    }
    (tmp_path / "untidy.json").write_text(json.dumps([item]))
    export(tmp_path, "all.json", [PAPER], "untidy.json")
    assert "Orlu, Nia, trans. 2020. “Coils.” In. Invented Press." in references(
        tmp_path, "all.json"
    )
