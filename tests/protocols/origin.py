"""A Z39.50 client that shares no code with numdex: asn1tools, on the ASN.1 module of YAZ."""

import functools
import socket
from pathlib import Path

import asn1tools

BIB_1 = "1.2.840.10003.3.1"
MARC_21 = "1.2.840.10003.5.10"


@functools.cache
def codec():
    places = ["/usr", "/usr/local", "/opt/homebrew"]
    files = (Path(place, "share/yaz/z39.50/z3950v3.asn") for place in places)
    text = next(file for file in files if file.exists()).read_text("latin-1")
    return asn1tools.compile_string(text[: text.index("END -- IR")] + "END", "ber")


def term(value, use=None, relation=None):
    """`value` is a text, or a choice of the type Term."""
    attributes = []
    for kind, given in [(1, use), (2, relation)]:
        if isinstance(given, str):
            choice = ("complex", {"list": [("string", given)]})
            attributes.append({"attributeType": kind, "attributeValue": choice})
        elif given is not None:
            attributes.append({"attributeType": kind, "attributeValue": ("numeric", given)})
    choice = ("general", value.encode()) if isinstance(value, str) else value
    return ("op", ("attrTerm", {"attributes": attributes, "term": choice}))


def int_unit(value, unit_type, unit, scale=0, system="STN"):
    members = {"unitSystem": system, "unit": ("string", unit), "scaleFactor": scale}
    if unit_type:
        members["unitType"] = ("string", unit_type)
    return ("integerAndUnit", {"value": value, "unitUsed": members})


def joined(operator, left, right):
    return ("rpnRpnOp", {"rpn1": left, "rpn2": right, "op": (operator, None)})


def result_set(name):
    return ("op", ("resultSet", name))


def control_number(marc):
    """The first field of an ISO 2709 record."""
    assert marc[24:27] == b"001"
    return marc[int(marc[12:17]) :].split(b"\x1e")[0].decode()


class Origin:
    def __init__(self, address):
        self.socket = socket.create_connection(address, timeout=60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def receive(self):
        """The next message as (name, members), or None at the end of the connection."""
        data = b""
        while len(data) < (codec().decode_length(data) or len(data) + 1):
            more = self.socket.recv(1 << 16)
            if not more:
                assert not data
                return None
            data += more
        return codec().decode("PDU", data)

    def ask(self, name, **members):
        self.socket.sendall(codec().encode("PDU", (name, members)))
        return self.receive()[1]

    def init(self, size=1 << 20):
        return self.ask(
            "initRequest",
            protocolVersion=(b"\xe0", 3),
            options=(b"\xff\xff", 16),
            preferredMessageSize=size,
            exceptionalRecordSize=size,
        )

    def search(self, rpn, name="default", **others):
        members = {
            "smallSetUpperBound": 0,
            "largeSetLowerBound": 1,
            "mediumSetPresentNumber": 0,
            "replaceIndicator": True,
            "resultSetName": name,
            "databaseNames": ["numdex"],
            "query": ("type-1", {"attributeSet": BIB_1, "rpn": rpn}),
        }
        return self.ask("searchRequest", **(members | others))

    def present(self, name="default", start=1, count=99):
        return self.ask(
            "presentRequest",
            resultSetId=name,
            resultSetStartPoint=start,
            numberOfRecordsRequested=count,
        )

    def hits(self, rpn):
        """The ids in alphabetical order, or the number of the diagnostic."""
        answer = self.search(rpn)
        if not answer["searchStatus"]:
            return condition(answer)
        found = records(self.present()) if answer["resultCount"] else []
        assert len(found) == answer["resultCount"]
        return " ".join(sorted(found))


def condition(answer):
    kind, diagnostic = answer["records"]
    assert kind == "nonSurrogateDiagnostic"
    return diagnostic["condition"]


def records(answer):
    """For each record its id, or the number of the diagnostic in its place."""
    choices = (entry["record"] for entry in answer["records"][1])
    return [
        control_number(record["encoding"][1])
        if kind == "retrievalRecord"
        else record[1]["condition"]
        for kind, record in choices
    ]
