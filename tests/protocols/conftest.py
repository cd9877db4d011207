"""A library of invented records, served on free loopback ports."""

import json
import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from origin import Origin

RECORDS = (Path(__file__).parents[1] / "cases" / "records.jsonl").read_text("utf-8")
LONG = {
    "id": "long",
    "title": "An <invented> & lengthy treatise",
    "abstract": "Señales débiles. " * 9000,
    "doi": "10.0000/Invented.1",
}


class Site:
    def __init__(self, folder):
        self.command = [os.environ["NUMDEX"], "--index", str(folder)]

    def run(self, *args, given=""):
        return run(*self.command, *args, given=given)

    def ids(self, query, *args):
        return self.run("search", "--format=ids", "--limit=99", *args, query).split()

    @contextmanager
    def serving(self, *args):
        command = [*self.command, "serve", "--listen=0", "--z3950=0", *args]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as self.server:
            try:
                said = "".join(self.server.stdout.readline() for _ in range(4))
                self.sru = re.search(r"http://\S+/sru", said)[0]
                self.target, port = re.search(r"(tcp:[\d.]+:(\d+)/numdex)", said).groups()
                self.address = ("127.0.0.1", int(port))
                yield self
            finally:
                self.server.kill()

    def zoom(self, *commands, target=None, settings=()):
        settings = [f"set {setting}" for setting in settings]
        return run("zoomsh", *settings, f"connect {target or self.target}", *commands, "quit")

    def yaz_client(self, *commands, target=None, options=()):
        script = "\n".join([f"open {target or self.target}", *commands, "quit\n"])
        return run("yaz-client", *options, given=script)


def run(*command, given=""):
    environment = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
    done = subprocess.run(
        command, input=given.encode(), capture_output=True, timeout=60, env=environment
    )
    assert done.returncode == 0, done
    return done.stdout.decode()


def filled(folder):
    site = Site(folder)
    site.run("index", "-", given=RECORDS + json.dumps(LONG))
    return site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with filled(tmp_path_factory.mktemp("library")).serving() as site:
        yield site


@pytest.fixture
def own_site(tmp_path):
    """Not yet served, for a test that changes it."""
    return filled(tmp_path / "library")


@pytest.fixture
def origin(site):
    with Origin(site.address) as origin:
        origin.init()
        yield origin
