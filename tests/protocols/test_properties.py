"""A property as a Z39.50 Use name and as a CQL index."""

import json

import pytest
from conftest import Site
from origin import Origin, int_unit, joined, term
from test_sru import ask, ids, texts

ABSTRACTS = {
    "narrow": "The film has a band gap of 1.4 eV and a work function of 4.7 eV.",
    "two": "One layer has a band gap of 0.5 eV. The other has a band gap of 3.4 eV.",
    "glue": "The glue has a pot life of 45 min and cures in 6 h.",
    "galaxy": "We confirm a galaxy at z = 10.6.",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("properties"))
    lines = [json.dumps({"id": name, "abstract": text}) for name, text in ABSTRACTS.items()]
    site.run("index", "-", given="\n".join(lines))
    with site.serving():
        yield site


@pytest.mark.parametrize(
    ("rpn", "expected"),
    [
        (term("1 to 2", "band_gap"), "narrow"),
        (term("4 eV", "band gap", 5), ""),
        (term("0", "band_gap", 103), "narrow two"),
        (term("1 h", "pot_life", 1), "glue"),
        (term("1 h", "property.life", 5), ""),
        (term("redshift", 5903), "galaxy"),
        (term(("numeric", 10), "redshift", 5), "galaxy"),
        (term(int_unit(14, None, "eV", -1), "band_gap"), "narrow"),
        (term(int_unit(14, None, "eV", -1), "band_gap", 6), "two"),
        (term(int_unit(1, "time", "hour"), "pot_life", 1), "glue"),
        # Each value of "two" passes one of these bounds.
        (joined("and", term("1000 meV", "band_gap", 4), term("2", "band_gap", 2)), "narrow"),
        (term("1 h", "shelf_lief"), 114),
        (term("wide", "band_gap"), 125),
        (term("1 cubit", "band_gap"), 126),
    ],
)
def test_a_use_name_may_be_a_property(site, rpn, expected):
    with Origin(site.address) as origin:
        origin.init()
        assert origin.hits(rpn) == expected


def test_a_cql_index_may_be_a_property(site):
    assert ids(ask(site, query='band_gap within "1 2"')) == ["narrow"]
    assert ids(ask(site, query="pot_life </unit=h 1")) == ["glue"]
    assert texts(ask(site, query="pot_lief < 1"), "uri") == ["info:srw/diagnostic/1/16"]
    listed = [(name.get("set"), name.text) for name in ask(site).iterfind(".//{*}map/{*}name")]
    assert ("property", "band_gap") in listed
