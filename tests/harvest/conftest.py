"""A library to harvest into, and services for it on loopback ports. All records are invented."""

import json
import os
import subprocess
from contextlib import ExitStack

import pytest
from services import Service

# This is no address, so a test that forgets to name its service reaches no real one.
NOWHERE = "nowhere"


class Desk:
    def __init__(self, folder):
        self.folder = folder
        self.environment = {
            **{key: value for key, value in os.environ.items() if "proxy" not in key.lower()},
            "NUMDEX_INDEX": str(folder),
            "NUMDEX_ARXIV_URL": NOWHERE,
            "NUMDEX_OPENALEX_URL": NOWHERE,
            "OPENALEX_API_KEY": "",
        }

    def start(self, *args, **streams):
        streams = streams or dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        command = [os.environ["NUMDEX"], *args]
        return subprocess.Popen(command, env=self.environment, text=True, **streams)

    def run(self, *args, status=0, given=""):
        """Returns standard output followed by standard error."""
        with self.start(*args) as process:
            try:
                said = "".join(process.communicate(given, timeout=120))
            finally:
                process.kill()
        assert process.returncode == status, said
        return said

    def ids(self, query="*"):
        with self.start("search", "--format=ids", "--limit=99", query) as process:
            return sorted(process.communicate(timeout=60)[0].split())

    def imports(self):
        return json.loads(self.run("imports", "--format=json"))["imports"]

    def sources(self):
        return json.loads(self.run("harvest", "--list", "--format=json"))["sources"]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "library")


@pytest.fixture
def serve():
    with ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(Service(*args, **options))
