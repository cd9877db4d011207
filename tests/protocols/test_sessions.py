"""Result sets, limits and bad bytes."""

import json
import select
from contextlib import ExitStack

import pytest
from conftest import LONG
from origin import Origin, codec, condition, joined, records, result_set, term

SHUTDOWN, RESOURCES, PROTOCOL_ERROR, INACTIVITY = 1, 4, 6, 7
INIT = bytes.fromhex("b410830200e0840200c08502400086024000")


def close_reason(origin):
    name, members = origin.receive()
    assert name == "close" and origin.receive() is None
    return members["closeReason"]


def test_sets_are_named_combined_and_deleted(origin):
    assert origin.search(term("laser"), "a", referenceId=b"r1")["referenceId"] == b"r1"
    origin.search(term("diode"), "b")
    assert origin.hits(joined("and", result_set("a"), result_set("b"))) == "q09"
    assert origin.hits(joined("and-not", result_set("b"), result_set("a"))) == "q17"
    assert condition(origin.search(term("x"), "a", replaceIndicator=False)) == 21
    assert condition(origin.present("a", start=4)) == 13
    answer = origin.ask("deleteResultSetRequest", deleteFunction=0, resultSetList=["a", "c"])
    assert [entry["status"] for entry in answer["deleteListStatuses"]] == [0, 1]
    assert origin.hits(result_set("a")) == 30
    origin.ask("deleteResultSetRequest", deleteFunction=1)
    assert condition(origin.present("b")) == 30


def test_a_small_set_comes_with_its_search(origin):
    answer = origin.search(term("diode"), smallSetUpperBound=2, largeSetLowerBound=3)
    assert sorted(records(answer)) == ["q09", "q17"]


def test_the_oldest_of_101_sets_makes_way(origin):
    for number in range(101):
        origin.search(term("ice"), str(number))
    assert condition(origin.present("0")) == 27
    assert records(origin.present("1")) == ["q05"]
    assert origin.search(term("ice"), "n" * 200)["searchStatus"]
    assert condition(origin.search(term("ice"), "n" * 201)) == 128


def test_1001_operators_are_refused(origin):
    def tree(leaves):
        half = leaves // 2
        return joined("or", tree(half), tree(leaves - half)) if half else term("ice")

    assert origin.hits(tree(1001)) == "q05"
    assert origin.hits(tree(1002)) == 6


def test_a_record_too_large_for_the_client_has_a_diagnostic_in_its_place(site):
    with Origin(site.address) as origin:
        origin.init(size=5000)
        origin.search(term("treatise"))
        assert records(origin.present()) == [17]


def test_a_set_keeps_its_hits_while_the_library_changes(own_site):
    with own_site.serving(), Origin(own_site.address) as origin:
        origin.init()
        origin.search(term("laser"), "before")
        before = records(origin.present("before"))
        own_site.run("delete", before[1])
        own_site.run("index", "-", given='{"id": "new", "title": "Laser laser"}')
        assert records(origin.present("before")) == [before[0], 1028, before[2]]
        assert "new" in origin.hits(term("laser"))


@pytest.mark.parametrize(
    "message",
    [
        b"GET / HTTP/1.1\r\n\r\n",
        b"\xb6\x83\x03\xff\xfc",
        b"\xb6\x88" + b"\xff" * 8,
        b"\xb6\x80" * 1101,
        b"\xb4\x03\x83\x05\x00",
        b"\xb4\x00",
        b"\xb8\x00",
        b"\xbf" + b"\xff" * 20,
    ],
    ids=["http", "size", "length", "depth", "overrun", "empty", "before init", "tag"],
)
def test_bad_bytes_end_their_own_connection(site, origin, message):
    with Origin(site.address) as other:
        other.socket.sendall(message)
        assert close_reason(other) == PROTOCOL_ERROR
    assert origin.hits(term("ice")) == "q05"


def test_a_message_may_come_a_byte_at_a_time_beside_one_that_is_cut_short(site):
    with Origin(site.address) as slow, Origin(site.address) as cut:
        cut.socket.sendall(INIT[:7])
        for byte in INIT:
            slow.socket.sendall(bytes([byte]))
        assert slow.receive()[1]["result"]
        cut.socket.close()
        assert slow.hits(term("ice")) == "q05"


def test_silent_and_stalled_connections_are_closed(own_site):
    with (
        own_site.serving("--idle-time=1"),
        Origin(own_site.address) as silent,
        Origin(own_site.address) as stalled,
    ):
        stalled.socket.sendall(INIT[:7])
        assert [close_reason(silent), close_reason(stalled)] == [INACTIVITY] * 2


def test_connection_257_is_refused_and_the_others_hear_of_a_shutdown(own_site):
    codec()
    with own_site.serving(), ExitStack() as stack:
        origins = [stack.enter_context(Origin(own_site.address)) for _ in range(257)]
        assert close_reason(origins.pop()) == RESOURCES
        assert origins[-1].init()["result"]
        own_site.server.terminate()
        assert {close_reason(origin) for origin in origins} == {SHUTDOWN}
        assert own_site.server.wait() == 0


def test_a_message_that_trickles_is_given_up_however_long_the_idle_time(site):
    with Origin(site.address) as slow:
        slow.socket.sendall(b"\xb6\x82\x10\x00")
        for _ in range(100):
            if select.select([slow.socket], [], [], 1)[0]:
                break
            slow.socket.sendall(b"\x00")
        assert close_reason(slow) == INACTIVITY


def test_a_scan_of_1001_words_is_refused(origin):
    def scan(count):
        start = term("a", 4)[1][1]
        return origin.ask(
            "scanRequest",
            databaseNames=["numdex"],
            termListAndStartPoint=start,
            numberOfTermsRequested=count,
        )

    assert scan(1000)["numberOfEntriesReturned"] > 50
    assert scan(1001)["entries"]["nonsurrogateDiagnostics"][0][1]["condition"] == 1029


def test_an_answer_stops_at_4_mib(own_site):
    copies = (json.dumps(LONG | {"id": f"copy{number}"}) for number in range(50))
    own_site.run("index", "--keep-duplicates", "-", given="\n".join(copies))
    with own_site.serving(), Origin(own_site.address) as origin:
        origin.init(size=64 << 20)
        origin.search(term("treatise"))
        answer = origin.present()
        # Each has nearly 100,000 bytes.
        assert len(records(answer)) in (41, 42)
        assert answer["nextResultSetPosition"] == len(records(answer)) + 1
