"""Deletions, tokens and interruptions, with replies in the style of real repositories."""

import threading
import time

import pytest
from services import Reply, deleted, identity, oai, oai_error, oai_page, wrapped

MARC = (
    '<record xmlns="http://www.loc.gov/MARC21/slim"><controlfield tag="001">7</controlfield>'
    '<datafield tag="245"><subfield code="a">An invented book</subfield></datafield></record>'
)


def arxiv(number):
    paper = f"<arXiv><id>{number}</id><title>Invented paper {number}</title></arXiv>"
    return wrapped(f"oai:arXiv.org:{number}", paper)


class Held:
    """A reply that is sent only when the test lets it go."""

    def __init__(self, reply):
        self.reply, self.is_asked, self.may_go = reply, threading.Event(), threading.Event()

    def __call__(self, _):
        self.is_asked.set()
        self.may_go.wait(60)
        return self.reply


def test_arxiv_has_a_short_name_and_is_asked_slowly(desk, serve):
    times = []

    def page(parameters):
        times.append(time.monotonic())
        if "resumptionToken" in parameters:
            return oai_page(arxiv("2401.99992"), deleted("oai:arXiv.org:2401.99991"))
        return oai_page(arxiv("2401.99991"), token="a%3Db&amp;c +")

    service = serve(page)
    desk.environment["NUMDEX_ARXIV_URL"] = service.url
    said = desk.run("harvest", "arxiv", "--set", "physics:cond-mat", "--from", "2024-01-01")
    assert said.startswith(
        "arXiv physics:cond-mat: 2 added, 0 replaced, 0 merged, 0 skipped, 1 del"
    )
    first = {"metadataPrefix": "arXiv", "set": "physics:cond-mat", "from": "2024-01-01"}
    assert service.requests == [
        {"verb": "ListRecords", **first},
        {"verb": "ListRecords", "resumptionToken": "a%3Db&c +"},
    ]
    assert times[1] - times[0] >= 3
    assert desk.ids() == ["arXiv:2401.99992"]


def test_the_next_list_starts_from_the_repository_s_time_at_the_first_page(desk, serve):
    later = oai_page(2, date="2024-03-12T00:00:00Z")
    empty = Reply(oai_error("noRecordsMatch"), status=422)
    service = serve([oai_page(1, token="t"), later, identity("YYYY-MM-DDThh:mm:ssZ"), empty])
    desk.run("harvest", service.url)
    assert "nothing new" in desk.run("harvest")
    assert service.requests[-1]["from"] == "2024-03-09T08:30:00Z"


def test_a_deleted_record_goes_in_any_format_and_comes_back_on_undo(desk, serve):
    first = oai_page(1, wrapped("oai:x:book", MARC), 2)
    service = serve([first, identity(), oai_page(deleted("oai:x:book"), deleted("oai:x:1"))])
    desk.run("harvest", service.url)
    assert "2 deleted" in desk.run("harvest")
    assert desk.ids() == ["oai:x:2"]
    desk.run("imports", "undo", "2")
    assert desk.ids("book") == ["oai:x:book"]


def test_a_killed_harvest_goes_on_from_its_token(desk, serve):
    held = Held("")
    service = serve([oai_page(1, 2, token="t", total=3), held, oai_page(3)])
    with desk.start("harvest", service.url, "--from=2024-01-01") as process:
        assert held.is_asked.wait(60)
        process.kill()
    held.may_go.set()
    assert desk.ids() == ["oai:x:1", "oai:x:2"]
    assert "stopped after 2 of 3" in desk.run("harvest", "--list")
    assert "1 added" in desk.run("harvest", service.url, "--from=2024-01-01")
    assert service.requests[-1] == {"verb": "ListRecords", "resumptionToken": "t"}
    assert not desk.sources()[0]["is_interrupted"]
    desk.run("verify")


@pytest.mark.parametrize(
    "refusal",
    [
        oai_error("badResumptionToken"),
        oai_error("noRecordsMatch"),
        Reply(status=404),
        Reply(status=500),
    ],
)
def test_an_expired_token_starts_the_list_again(desk, serve, refusal):
    service = serve([oai_page(1, token="t"), Reply(status=500), refusal, oai_page(1, 2)])
    said = desk.run("harvest", service.url, "--from=2024-01-01", "--retries=0", status=1)
    assert "500 Internal Server Error" in said and "goes on from there" in said
    said = desk.run("harvest", "--retries=0")
    assert "the list starts again" in said and "1 added" in said
    assert service.requests[-1] == service.requests[0]


def test_other_writers_work_while_a_page_is_awaited(desk, serve):
    held = Held(oai_page(2))
    service = serve([oai_page(1, token="t"), held])
    with desk.start("harvest", service.url) as process:
        assert held.is_asked.wait(60)
        desk.run("--wait=0", "index", "-", given='{"id": "own", "title": "Invented"}')
        held.may_go.set()
        assert "(import 1, import 3)" in process.communicate(timeout=60)[0]
    assert {it["state"] for it in desk.imports()} == {"done"}
    desk.run("imports", "undo", "3")
    assert desk.ids() == ["oai:x:1", "own"]


def test_a_run_ends_if_its_source_is_undone_meanwhile(desk, serve):
    held = Held(oai_page(2))
    service = serve([oai_page(1, token="t"), held])
    with desk.start("harvest", service.url) as process:
        assert held.is_asked.wait(60)
        desk.run("imports", "undo", "1")
        held.may_go.set()
        assert "so this run ends" in process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert desk.sources() == []


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (oai_page(2, 3, token="u")[:-80], "cut short"),
        ("<html><body>Closed for repairs</body></html>", "not OAI-PMH"),
        ("", "not OAI-PMH"),
        (oai(""), "no answer to ListRecords"),
        (oai_page(1, token="t"), "again and again"),
        (oai_page(token="t"), "empty pages in a row"),
    ],
    ids=["cut", "html", "nothing", "hollow", "circle", "endless"],
)
def test_a_bad_page_is_never_taken_for_the_end_of_the_list(desk, serve, reply, cause):
    service = serve(lambda asked: reply if "resumptionToken" in asked else oai_page(1, token="t"))
    assert cause in desk.run("harvest", service.url, "--retries=0", status=1)
    assert desk.ids() == ["oai:x:1"]
    assert desk.sources()[0]["is_interrupted"]


def test_one_source_that_fails_does_not_stop_the_others(desk, serve):
    broken = serve([oai_page(1), identity(), Reply(status=401)])
    sound = serve([oai_page(2), identity(), oai_page(3)])
    desk.run("harvest", broken.url)
    desk.run("harvest", sound.url)
    before = desk.sources()[0]
    assert f"error: {broken.url}: the service answered 401" in desk.run("harvest", status=1)
    assert desk.sources()[0] == before
    assert "oai:x:3" in desk.ids()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["arxiv", "--from=01/02/2026"], "not a date such as"),
        (["arxiv", "--from=2026-02-01", "--until=2026-01-01"], "is later than"),
        (["arxiv", "graphene"], "cannot search"),
        (["arxiv", "--new-by=update"], "only for OpenAlex"),
        (["openalex"], "too large"),
        (["arxvi"], "a source is"),
    ],
)
def test_bad_arguments_make_no_library(desk, arguments, cause):
    assert cause in desk.run("harvest", *arguments, status=2)
    assert not desk.folder.exists()


def test_an_address_with_a_key_is_refused(desk, serve):
    service = serve(oai_page(1))
    said = desk.run("harvest", f"{service.url}?apikey=hush", status=2)
    assert "password or a key" in said and "hush" not in said
    assert service.requests == [] and not desk.folder.exists()
