"""Z39.50 with YAZ's own programs."""

import re

import pytest
from conftest import LONG, run


def shown_ids(text):
    return re.findall(r"^001 (\S+)", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("pqf", "native"),
    [
        ("lasers", "lasers"),
        ('"laser 1550 nm"', "laser 1550 nm"),
        ("@or ice @and laser diode", "ice OR laser diode"),
        ("@not laser @attr 1=4 erbium", "laser NOT title:erbium"),
        ('@attr 1=4 @attr 4=1 "oxide films"', 'title:"oxide films"'),
        ('@attr 1=4 @attr 4=6 "films creep"', "title:films title:creep"),
        ("@attr 1=4 @attr 3=1 growth", "id:q03"),
        ('@attr 1=4 @attr 6=3 "oxygen burning"', "id:q14"),
        ("@attr 1=62 @attr 5=1 crystal", "abstract:crystal*"),
        ("@attr 1=4 @attr 5=2 resistance", "title:*resistance"),
        ("@attr 5=101 nu#ion", "nu*ion"),
        ("@attr 5=104 fib##", "fib??"),
        ("@attr 1=1003 Díaz", "author:diaz"),
        ('@attr 1=1003 "Aoki, K."', 'author:"Aoki, K."'),
        ('@attr 1=1016 "Aoki, K."', "author:aoki"),
        ('@attr 5=1 "1550 nm las"', "1550 nm las*"),
        ("@attr 1=21 photonics", "keyword:photonics"),
        ("@attr 1=12 q07", "id:q07"),
        ("@attr 1=1007 10.0000/invented.1", "id:long"),
        ("@attr 1=31 2021", "year:2021"),
        ("@attr 1=31 @attr 2=5 2023", "year:2024.."),
        ("@prox 0 2 1 2 k 2 thin films", "thin NEAR/1 films"),
        ("@prox 0 2 0 2 k 2 films thin", "thin NEAR/1 films"),
        ("@attr 1=temperature 373", "temperature:373K"),
        ("@attr 1=temperature @attr 2=4 3.73e2", "temperature>=373K"),
        ("@attr 1=5042 @term numeric 273", "temperature:273K"),
        ('@attr 1=temperature "100 °C"', "temperature:100°C"),
        ('@attr 1=temperature "> 200 degC"', "temperature>200degC"),
        ('@attr 1=wavelength "1500 to 1530 nm"', "wavelength:1500..1530nm"),
        ('@attr 1=wavelength "1.5..1.6um"', "wavelength:1.5..1.6um"),
        ('@attr 2=1 "1 K"', "temperature<1K"),
        ("@and @attr 1=5042 @attr 2=4 280 @attr 1=5042 @attr 2=2 310", "temperature:280..310K"),
        ("@attr 1=5901 CdS:Ag", 'material:"CdS:Ag"'),
        ("@attr 1=element Co", "element:Co"),
    ],
)
def test_the_hits_are_those_of_the_command_line(site, pqf, native):
    expected = site.ids(native)
    said = site.zoom(f"search {pqf}", f"show 0 {len(expected)}", settings=["charset utf-8"])
    assert expected and f": {len(expected)} hits" in said
    assert sorted(shown_ids(said)) == sorted(expected)


@pytest.mark.parametrize(
    ("pqf", "number"),
    [
        ("@attr 9=1 ice", 113),
        ("@attr 1=7 0123456789", 114),
        ("@attr 1=colour red", 114),
        ("@attr 2=4 373", 116),
        ("@attr 1=4 @attr 2=5 ice", 117),
        ("@attr 2=100 ice", 117),
        ("@attr 4=104 ice", 118),
        ("@attr 3=4 ice", 119),
        ("@attr 5=102 ice", 120),
        ("@attr 1=temperature @attr 5=1 37", 120),
        ("@attrset exp1 ice", 121),
        ("@attr 6=4 ice", 122),
        ("@attr 1=temperature hot", 125),
        ('@attr 1=temperature "5 kg"', 126),
        ("@prox 0 2 1 5 k 2 thin films", 131),
        ("@prox 0 2 1 2 k 3 thin films", 132),
        ("@prox 0 1001 1 2 k 2 thin films", 202),
        ("@term null x", 229),
        ("@set nothing", 30),
    ],
)
def test_what_is_not_supported_has_its_diagnostic(site, pqf, number):
    assert f"[{number}]" in site.yaz_client(f"find {pqf}")


def test_a_whole_conversation(site):
    said = site.yaz_client(
        "find laser",
        "find @and @set 1 @attr 1=wavelength 1550nm",
        "format sutrs",
        "show 1+2",
        "format xml",
        "show 1",
        "elements dc",
        "show 1",
        "elements nothing",
        "show 1",
        "elements F",
        "format grs-1",
        "show 1",
        "scan @attr 1=4 las",
        "delete 1",
        "querytype cql",
        'find temperature within "370 380"',
        "querytype ccl",
        "find ti=ice",
        "querytype prefix",
        "base other",
        "find ice",
        "close",
    )
    expected = [
        "accepted by v3 target",
        "Number of hits: 3",
        "Number of hits: 2",
        "Record type: SUTRS",
        "wavelength 1.55E-06 m",
        "Record type: XML",
        '<controlfield tag="001">',
        "<dc:title>",
        "[25]",
        "[239]",
        "laser (3)",
        "status=0",
        "Number of hits: 2",
        "[107]",
        "[235]",
        "Reason: finished",
    ]
    at = 0
    for part in expected:
        assert part in said[at:], f"{part} in {said}"
        at = said.index(part, at) + len(part)


def test_utf_8_is_negotiated(site):
    said = run("yaz-client", given=f"negcharset UTF-8\nopen {site.target}\nquit\n")
    assert "Accepted character set : UTF-8" in said


def test_hits_come_in_the_order_of_the_command_line(site):
    said = site.zoom("search @or laser films", "show 0 6")
    assert shown_ids(said) == site.ids("laser OR films")


def test_yaz_marcdump_reads_the_records(site, tmp_path):
    file = str(tmp_path / "hits.mrc")
    site.yaz_client("find @or nickel treatise", "show 1+2", options=["-m", file])
    assert run("yaz-marcdump", "-n", file) == ""
    dump = run("yaz-marcdump", file)
    assert sorted(shown_ids(dump)) == ["long", "q04"]
    assert "Díaz, M." in dump and LONG["title"] in dump
    # ISO 2709 has no room for all of that abstract, and the record says so.
    assert dump.count("débiles") > 4000 and "Shortened" in dump
