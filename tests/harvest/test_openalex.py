"""OpenAlex, with replies in the style of its documentation."""

import json
from datetime import date, timedelta

import pytest
from services import Reply, works

KEY = "invented-key-123"


@pytest.fixture
def openalex(desk, serve):
    def start(answer, key=KEY):
        service = serve(answer)
        desk.environment |= {"NUMDEX_OPENALEX_URL": service.url, "OPENALEX_API_KEY": key}
        return service

    return start


def refusal(status, error, message="", **headers):
    return Reply(json.dumps({"error": error, "message": message}), status, headers)


def days_before_the_last_run(desk, days):
    return date.fromisoformat(desk.sources()[0]["complete_to"][:10]) - timedelta(days)


def test_a_search_is_followed_by_cursor_and_then_by_date(desk, openalex):
    pages = [works(1, 2, cursor="a=", count=3), works(3, cursor="b", count=3), works(count=3)]
    service = openalex([*pages, works(3, 4)])
    arguments = ["solid", "electrolyte", "--filter=type:article", "--from=2020-01-01"]
    assert "3 added" in desk.run("harvest", "openalex", *arguments)
    assert service.requests[0] == {
        "search": "solid electrolyte",
        "filter": "type:article,from_publication_date:2020-01-01",
        "per_page": "100",
        "cursor": "*",
        "api_key": KEY,
    }
    assert service.requests[1] == {**service.requests[0], "cursor": "a="}
    assert desk.ids("temperature>250K") == ["openalex:W3"]
    since = days_before_the_last_run(desk, 90)
    assert "1 added, 0 replaced, 0 merged, 0 skipped, 1 unchanged" in desk.run("harvest")
    assert service.requests[-1]["filter"] == f"type:article,from_publication_date:{since}"


def test_a_paid_plan_can_ask_for_what_has_changed(desk, openalex):
    service = openalex([works(1), refusal(429, "Plan upgrade required"), works(2)])
    desk.run("harvest", "openalex", "tin", "--new-by=update", "--from=2020-01-01")
    since = days_before_the_last_run(desk, 1)
    assert "Plan upgrade required" in desk.run("harvest", status=1)
    assert [request["filter"] for request in service.requests] == [
        "from_publication_date:2020-01-01",
        f"from_publication_date:2020-01-01,from_updated_date:{since}",
    ]
    assert "1 added" in desk.run("harvest", "1", "--new-by=publication")


def test_a_spent_allowance_stops_the_run_and_the_next_goes_on(desk, openalex):
    spent = refusal(429, "Rate limit exceeded", **{"X-RateLimit-Remaining": 0})
    too_fast = refusal(403, "Rate limit exceeded", **{"Retry-After": 0})
    pages = [works(1, cursor="a", count=3), too_fast, works(2, cursor="b", count=3), spent]
    service = openalex([*pages, works(3, count=3)], key="")
    said = desk.run("harvest", "openalex", "tin", status=1)
    assert "2 added" in said and "OPENALEX_API_KEY" in said
    assert "1 added" in desk.run("harvest")
    assert [request["cursor"] for request in service.requests] == ["*", "a", "a", "b", "b"]
    assert "api_key" not in service.requests[0]


def test_a_key_is_neither_printed_nor_stored(desk, openalex):
    echo = refusal(400, "Invalid query", f"in /works?api_key={KEY}")
    service = openalex([works(1, cursor="a"), echo, echo])
    link = "https://api.openalex.org/works?search=tin&api_key=pasted-key&page=3"
    said = desk.run("--verbose", "harvest", link, status=1)
    assert "Invalid query" in said and "GET " in said
    assert service.requests[0]["api_key"] == KEY
    said += desk.run("harvest", "--list") + desk.run("imports")
    stored = b"".join(file.read_bytes() for file in desk.folder.rglob("*") if file.is_file())
    assert b"search=tin" in stored
    for key in [KEY, "pasted-key"]:
        assert key not in said and key.encode() not in stored


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (works(1, cursor="a")[:-40], "not valid JSON"),
        ('{"meta": {"count": 900}, "results": []}', "with a cursor"),
        ("[]", "with a cursor"),
        (refusal(400, "Invalid filter", "yeer is not a valid field"), "yeer is not a valid field"),
    ],
    ids=["cut", "no cursor", "no object", "bad filter"],
)
def test_a_bad_reply_is_an_error_and_no_empty_list(desk, openalex, reply, cause):
    openalex(reply)
    assert cause in desk.run("harvest", "openalex", "--filter=yeer:1", "--retries=0", status=1)
    assert desk.sources() == []
