"""SRU, with YAZ's clients and with plain HTTP."""

import json
import urllib.request
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from conftest import LONG

NAMESPACES = {
    "1.2": "{http://www.loc.gov/zing/srw/}",
    "2.0": "{http://docs.oasis-open.org/ns/search-ws/sruResponse}",
}
ENVELOPE = '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>{}</s:Body></s:Envelope>'


def ask(site, body=None, **parameters):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(f"{site.sru}?{urlencode(parameters)}", body and body.encode(), 60) as answer:
        return ElementTree.parse(answer).getroot()


def texts(root, name):
    return [element.text for element in root.iterfind(f".//{{*}}{name}")]


def ids(root):
    return texts(root, "controlfield[@tag='001']")


@pytest.mark.parametrize("version", ["1.2", "2.0"])
@pytest.mark.parametrize("method", ["get", "post", "soap"])
def test_zoomsh_searches_and_scans(site, method, version):
    said = site.zoom(
        'search cql:laser and wavelength within/unit=nm "1540 1560"',
        "show 0 1",
        "search cql:diode",
        "show 0 2",
        "scan cql:dc.title=las",
        "search cql:colour=red",
        target=site.sru,
        settings=[f"sru {method}", f"sru_version {version}"],
    )
    assert ": 1 hits" in said and '<controlfield tag="001">q07<' in said
    assert ">q09<" in said and ">q17<" in said
    assert "laser 3" in said and "info:srw/diagnostic/1:16" in said


def test_yaz_client_explains_and_searches(site):
    said = site.yaz_client(
        "querytype cql", "explain", "find temperature=373", "show 1", target=site.sru
    )
    assert "<serverInfo" in said and "Number of hits: 3" in said and "MARC21/slim" in said


@pytest.mark.parametrize(
    ("cql", "native"),
    [
        ("temperature = 373", "temperature:373K"),
        ('temperature within "370 400"', "temperature.within:370..400K"),
        ('temperature encloses "400 500"', "temperature.covers:400..500K"),
        ("temperature >/unit=degC 200", "temperature>200degC"),
        ('dc.title any "ice laser" and dc.date > 2022', "(title:ice OR title:laser) year:2023.."),
        ("thin prox/distance<=2 films", "thin NEAR/1 films"),
        ('material = "CdS:Ag"', 'material:"CdS:Ag"'),
        ('cql.serverChoice all "laser 1550 nm"', "laser 1550 nm"),
        ('cql.anywhere = "Farouk, A."', "author:farouk"),
        ("cql.allRecords = 1", "*"),
        ('dc.date any "2020 2023"', "year:2020 OR year:2023"),
        ('material any "CdS:Ag GaN"', 'material:"CdS:Ag" OR material:GaN'),
        ('element all "Cd S"', "element:Cd element:S"),
        ('temperature any "373 4"', "temperature:373K OR temperature:4K"),
        ('wavelength any "1310 1550 nm"', "wavelength:1310nm OR wavelength:1550nm"),
        ('temperature all "> 99 degC 370 to 400 K"', "temperature>99degC temperature:370..400K"),
    ],
)
def test_the_hits_are_those_of_the_command_line(site, cql, native):
    found = ids(ask(site, query=cql, maximumRecords=99))
    assert found and sorted(found) == sorted(site.ids(native))
    assert found == site.ids(cql, "--dialect=cql")


@pytest.mark.parametrize("version", NAMESPACES)
def test_pages_follow_each_other(site, version):
    request = {
        "version": version,
        "operation": "searchRetrieve",
        "query": "laser",
        "maximumRecords": 2,
    }
    first = ask(site, **request)
    assert first.tag == NAMESPACES[version] + "searchRetrieveResponse"
    assert texts(first, "numberOfRecords") == texts(first, "nextRecordPosition") == ["3"]
    last = ask(site, startRecord=3, **request)
    assert ids(first) + ids(last) == site.ids("laser")
    assert texts(last, "recordPosition") == ["3"] and not texts(last, "nextRecordPosition")


def test_a_record_stays_text_in_dublin_core_and_as_a_string(site):
    assert texts(ask(site, query="treatise", recordSchema="dc"), "title") == [LONG["title"]]
    [packed] = texts(ask(site, query="treatise", recordXMLEscaping="string"), "recordData")
    assert LONG["title"] in texts(ElementTree.fromstring(packed), "subfield")


@pytest.mark.parametrize("version", NAMESPACES)
def test_an_explain_response_has_a_record_before_its_diagnostic(site, version):
    root = ask(site, version=version, operation="explain", colour="red")
    assert [child.tag.split("}")[1] for child in root][-2:] == ["record", "diagnostics"]
    assert texts(root, "database") == ["sru"] and texts(root, "uri") == ["info:srw/diagnostic/1/8"]


def test_the_quoted_terms_of_koha_are_all_their_words(own_site):
    paper = {"id": "k", "title": "Do warm coils creep?", "authors": ["Orlu, Nia"], "year": 1999}
    own_site.run("index", "-", given=json.dumps({**paper, "abstract": "They do at 512 K."}))
    typed = [
        'dc.title="creep coils"',
        'dc.title="Do warm coils creep?"',
        'dc.creator="Nia Orlu" and dc.date="1999" and dc.title="coil warm"',
        'cql.anywhere="orlu coils 512 K"',
        'cql.anywhere="Orlu, N."',
    ]
    with own_site.serving("--sru-all-words") as site:
        for query in typed:
            said = site.zoom(f"search cql:{query}", "show 0 1", target=site.sru)
            assert ": 1 hits" in said and '"001">k<' in said, query
        for query in ['dc.title="warm glaciers"', 'dc.title adj "coils warm"']:
            assert texts(ask(site, query=query), "numberOfRecords") == ["0"]
    with own_site.serving() as site:
        assert texts(ask(site, query='dc.title="coils warm"'), "numberOfRecords") == ["0"]


def test_explain_lists_every_quantity_and_each_index_works(site):
    names = [f"{name.get('set')}.{name.text}" for name in ask(site).iterfind(".//{*}map/{*}name")]
    assert sum(name.startswith("numdex.") for name in names) > 66 and "numdex.noise_figure" in names
    for name in names:
        value = {"material": "Si", "element": "Si", "has": "size"}.get(name.split(".")[1], "2020")
        assert not texts(ask(site, query=f"{name} = {value}"), "uri"), name


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "update"}, 4),
        ({"version": "3.0", "query": "ice"}, 5),
        ({"query": "ice", "startRecord": "0"}, 6),
        ({"query": "ice", "maximumRecords": "many"}, 6),
        ({"operation": "searchRetrieve"}, 7),
        ({"query": "ice", "colour": "red"}, 8),
        ({"query": "(ice"}, 10),
        ({"query": "marc.title = ice"}, 15),
        ({"query": "colour = <red>"}, 10),
        ({"query": "colour = red"}, 16),
        ({"query": "dc.title > ice"}, 19),
        ({"query": "dc.title =/fuzzy ice"}, 20),
        ({"query": 'dc.title = ""'}, 27),
        ({"query": 'temperature = "5 kg"'}, 36),
        ({"query": "a prox/unit=sentence b"}, 39),
        ({"query": "a and/rel.combine=sum b"}, 46),
        ({"query": '> x = "urn:x" x.title = ice'}, 48),
        ({"query": "ice", "startRecord": "2"}, 61),
        ({"query": "ice", "recordSchema": "mods"}, 66),
        ({"query": "ice", "recordXMLEscaping": "json"}, 71),
        ({"query": "ice sortBy dc.date"}, 80),
        ({"query": "ice", "stylesheet": "x.xsl"}, 110),
        ({"scanClause": "dc.title = ice", "maximumTerms": "1001"}, 121),
    ],
)
def test_what_is_not_supported_has_its_diagnostic(site, parameters, number):
    assert texts(ask(site, **parameters), "uri") == [f"info:srw/diagnostic/1/{number}"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (ENVELOPE.format("<explainRequest/>").removesuffix("</s:Envelope>"), "whole SOAP envelope"),
        (ENVELOPE.format("<a>" * 31 + "</a>" * 31), "32 deep"),
        (
            '<!DOCTYPE x [<!ENTITY e "ice">]>'
            + ENVELOPE.format("<scanRequest><scanClause>&e;</scanClause></scanRequest>"),
            "&e;",
        ),
    ],
)
def test_bad_soap_is_a_diagnostic(site, body, cause):
    [message] = texts(ask(site, body), "message")
    assert cause in message
