"""Harvests from `oai_repo`, an independent implementation of the server's side of OAI-PMH."""

from datetime import UTC, datetime, timedelta

import oai_repo
import pytest
from lxml import etree

DAYS, SECONDS = "YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"
METADATA = {
    "oai_dc": '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"'
    ' xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title>'
    "<dc:creator>Aoki, Ken</dc:creator></dc>",
    "mods": '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>{}</title></titleInfo>'
    "<name><namePart>Lind, Mats</namePart></name></mods>",
}


class Papers(oai_repo.DataInterface):
    """Seven invented papers from January 2024, the odd ones in the set `odd`."""

    limit = 3

    def __init__(self, granularity):
        self.granularity = granularity
        self.papers = {}
        for number in range(1, 8):
            self.put(number, f"A film at {number}00 K", datetime(2024, 1, number, tzinfo=UTC))

    def put(self, number, title, time=None):
        self.papers[f"oai:x:{number}"] = (title, time or datetime.now(UTC), number % 2 == 1)

    def get_identify(self):
        earliest = "2024-01-01" if self.granularity == DAYS else "2024-01-01T00:00:00Z"
        address, mail = "https://example.org/oai", ["oai@example.org"]
        return oai_repo.Identify("Invented", address, mail, earliest, "no", self.granularity)

    def get_metadata_formats(self, identifier=None):
        link = "https://example.org/schema"
        return [oai_repo.MetadataFormat(prefix, link, link) for prefix in METADATA]

    def get_record_header(self, identifier):
        return oai_repo.RecordHeader(identifier, self.papers[identifier][1])

    def get_record_metadata(self, identifier, prefix):
        return etree.fromstring(METADATA[prefix].format(self.papers[identifier][0]))

    def get_record_abouts(self, identifier):
        return []

    def list_identifiers(self, prefix, since=None, until=None, chosen=None, cursor=0):
        found = [
            identifier
            for identifier, (_, time, is_odd) in self.papers.items()
            if (since or time) <= time <= (until or time)
            and (chosen is None or (chosen == "odd" and is_odd))
        ]
        return found[cursor : cursor + self.limit], len(found), None


@pytest.fixture(params=[DAYS, SECONDS])
def papers(request):
    return Papers(request.param)


@pytest.fixture
def repository(serve, papers):
    server = oai_repo.OAIRepository(papers)
    return serve(lambda parameters: bytes(server.process(dict(parameters))))


def numbered(*numbers):
    return [f"oai:x:{number}" for number in numbers]


def test_a_bare_harvest_fetches_only_what_is_new(desk, papers, repository):
    assert "7 added" in desk.run("harvest", repository.url)
    assert desk.ids("temperature>550K") == numbered(6, 7)
    desk.run("profile", "add", "hot", "temperature>550K")
    desk.run("profile", "run")
    assert desk.run("harvest") == f"{repository.url}: nothing new\n"
    assert len(repository.requests[-1]["from"]) == len(papers.granularity)

    papers.put(2, "A corrected film at 250 K")
    # This one is shown only some hours after its datestamp.
    papers.put(8, "A late film at 800 K", datetime.now(UTC) - timedelta(hours=12))
    assert "1 added, 1 replaced" in desk.run("harvest")
    assert desk.ids("corrected OR late") == numbered(2, 8)
    report = desk.run("profile", "run")
    assert "A late film" in report and "700 K" not in report
    assert "nothing new" in desk.run("harvest")
    assert [(it["number"], it["state"], it["files"]) for it in desk.imports()] == [
        (2, "done", [repository.url]),
        (1, "done", [repository.url]),
    ]
    desk.run("verify")


def test_sets_dates_and_formats_choose_the_records(desk, repository):
    dates = ["--from=2024-01-02", "--until=2024-01-06"]
    desk.run("harvest", repository.url, "--set=odd", "--prefix=mods", *dates)
    assert desk.ids("author:lind") == desk.ids() == numbered(3, 5)
    asked = len(repository.requests)
    assert "nothing new" in desk.run("harvest")
    assert len(repository.requests) == asked, "a period that is over needs no request"
    assert "2 unchanged" in desk.run("harvest", "1", "--from=2024-01-01")
    assert desk.ids() == numbered(1, 3, 5)


def test_undoing_a_harvest_moves_its_place_back(desk, papers, repository):
    desk.run("harvest", repository.url, "--look-back=0")
    papers.put(8, "A new film")
    desk.run("harvest")
    assert "fetches these records again" in desk.run("imports", "undo", "2")
    assert desk.ids() == numbered(*range(1, 8))
    assert "1 added" in desk.run("harvest")
    desk.run("imports", "undo", "3")
    assert "no longer harvested" in desk.run("imports", "undo", "1")
    assert desk.sources() == []
    assert "no sources" in desk.run("harvest", status=2)
    assert "8 added" in desk.run("harvest", repository.url)


def test_a_forgotten_source_keeps_its_records(desk, repository):
    desk.run("harvest", repository.url, "--set=odd")
    assert "check the set" in desk.run("harvest", repository.url, "--set=eben")
    assert "its records stay" in desk.run("harvest", "--forget=1").lower()
    assert [source["source"] for source in desk.sources()] == [f"{repository.url} eben"]
    assert desk.ids() == numbered(1, 3, 5, 7)
    assert "no source 1" in desk.run("harvest", "1", status=2)


def test_a_source_that_never_answered_is_not_remembered(desk, repository):
    said = desk.run("harvest", repository.url, "--prefix=unknown", status=1)
    assert "cannotDisseminateFormat" in said
    assert desk.sources() == desk.imports() == []
