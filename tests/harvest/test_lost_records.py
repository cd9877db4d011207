"""The ways in which a harvest could lose or double a record without a word."""

import json

import pytest
from services import Reply, dc, deleted, identity, oai_error, oai_page, wrapped

FIRST = oai_page(1, 2, token="t")


def numbered(*numbers):
    return [f"oai:x:{number}" for number in numbers]


@pytest.mark.parametrize(
    ("pages", "cause"),
    [
        ([FIRST, oai_page(4, 1)], "it changed while"),
        ([FIRST, oai_error("noRecordsMatch")], "it may have ended early"),
        ([oai_page(1, 2, token="t", total=4), oai_page(4)], "4 records were announced"),
    ],
    ids=["shifted", "hollow", "short"],
)
def test_a_doubtful_list_is_read_again(desk, serve, pages, cause):
    service = serve([*pages, oai_page(2, 3, token="t"), oai_page(4, 1)])
    assert cause in desk.run("harvest", service.url)
    assert desk.ids() == numbered(1, 2, 3, 4)
    assert [it["state"] for it in desk.imports()] == ["done"]


def test_a_list_that_changed_between_two_runs_is_read_again(desk, serve):
    changed = oai_page(4, dc(1, day="2024-03-11"))
    service = serve([FIRST, Reply(status=401), changed, oai_page(2, 3, 4, 1)])
    desk.run("harvest", service.url, status=1)
    assert "it changed while" in desk.run("harvest")
    assert desk.ids() == numbered(1, 2, 3, 4)


def test_a_list_that_stays_short_shows_in_the_result(desk, serve):
    service = serve([oai_page(1, token="t", total=5), oai_page(2)] * 2)
    said = desk.run("harvest", service.url, "--format=json", status=3)
    assert json.loads(said.splitlines()[0])["shortfall"].startswith("5 records were announced")


def test_a_token_past_its_date_is_not_sent(desk, serve):
    first = oai_page(1, token="t", expires="2024-03-11T00:00:00Z")
    service = serve([first, Reply(status=401), oai_page(1, 2)])
    desk.run("harvest", service.url, status=1)
    assert "has expired" in desk.run("harvest")
    assert "resumptionToken" not in service.requests[-1]


def test_fresh_tokens_for_the_same_page_come_to_an_end(desk, serve):
    service = serve(lambda _: oai_page(1, 2, token=len(service.requests), total=4))
    assert "again and again" in desk.run("harvest", service.url, status=1)
    assert len(service.requests) == 4


def test_a_last_page_that_repeats_its_token_ends_the_list(desk, serve):
    last = oai_page(2, token="t")
    service = serve(lambda it: last if "resumptionToken" in it else oai_page(1, token="t", total=2))
    desk.run("harvest", service.url)
    assert not desk.sources()[0]["is_interrupted"]


@pytest.mark.parametrize(
    "broken",
    [
        dc(2).replace("</title>", ""),
        dc(2).replace("paper", "T < 5 K and Ohm's law"),
        dc(2).removesuffix("</record>"),
    ],
    ids=["mismatched", "stray bracket", "unclosed"],
)
@pytest.mark.parametrize("is_last", [False, True])
def test_a_broken_record_takes_no_other_with_it(desk, serve, broken, is_last):
    records = [1, 3, broken] if is_last else [1, broken, 3]
    service = serve([oai_page(*records, token="t"), oai_page(4)])
    said = desk.run("harvest", service.url, status=3)
    assert "1 skipped" in said and "oai:x:2 is not well-formed" in said
    assert desk.ids() == numbered(1, 3, 4)


def test_warnings_before_the_xml_do_no_harm(desk, serve):
    service = serve("<br /><b>Notice</b>: an invented slip<br />\n" + oai_page(1))
    assert "1 added" in desk.run("harvest", service.url)


@pytest.mark.parametrize("identifier", ["oai:ojs.pkp.sfu.ca:article/1", "KOHA-OAI-TEST:1", "1"])
def test_repositories_with_the_same_identifiers_keep_apart(desk, serve, identifier):
    def paper(title):
        return oai_page(wrapped(identifier, f"<dc><title>{title}</title></dc>"))

    first = serve([paper("Creep of invented foams")])
    second = serve([paper("Teaching invented poems"), identity(), oai_page(deleted(identifier))])
    desk.run("harvest", first.url)
    assert "1 added" in desk.run("harvest", second.url)
    assert "1 deleted" in desk.run("harvest", second.url)
    assert desk.ids() == desk.ids("creep") != []


def test_the_same_paper_from_two_repositories_is_merged(desk, serve):
    paper = "<dc><title>Creep of invented foams</title><identifier>10.5555/a</identifier></dc>"
    desk.run("harvest", serve(oai_page(wrapped("oai:a.example:1", paper))).url)
    second = serve(oai_page(wrapped("oai:b.example:7", paper)))
    assert "1 merged" in desk.run("harvest", second.url)
    assert f"127.0.0.1:{second.port}" in desk.run("duplicates", "report")


def test_a_record_of_two_sets_returns_when_one_of_them_is_undone(desk, serve):
    later = oai_page(2, date="2024-03-20T00:00:00Z")
    service = serve([oai_page(1), later, identity(), later, identity(), later])
    desk.run("harvest", service.url, "--set=good")
    desk.run("harvest", service.url, "--set=wrong")
    assert "nothing new" in desk.run("harvest", "1")
    desk.run("imports", "undo", "2")
    assert "1 added" in desk.run("harvest")
    assert service.requests[-1]["from"] == "2024-03-09"


def test_an_earlier_first_day_outlasts_a_failed_run(desk, serve):
    service = serve([oai_page(1), Reply(status=401), oai_page(1, 2)])
    desk.run("harvest", service.url, "--from=2024-01-01")
    desk.run("harvest", "1", "--from=2019-01-01", status=1)
    assert "from 2019-01-01" in desk.run("harvest", "--list")
    assert "1 added" in desk.run("harvest")
    assert service.requests[-1]["from"] == "2019-01-01"


def test_arxiv_is_not_sent_dates_that_it_refuses(desk, serve):
    service = serve(oai_page(1))
    desk.environment["NUMDEX_ARXIV_URL"] = service.url
    desk.run("harvest", "arxiv", "--from=2000-01-01", "--until=2999-12-31")
    assert service.requests == [{"verb": "ListRecords", "metadataPrefix": "arXiv"}]


def test_the_number_of_a_forgotten_source_goes_to_no_other(desk, serve):
    service = serve(oai_page(1))
    desk.run("harvest", service.url, "--set=a")
    desk.run("harvest", "--forget=1")
    desk.run("harvest", service.url, "--set=b")
    assert [source["number"] for source in desk.sources()] == [2]
