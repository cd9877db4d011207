"""numdex and its peers behind one interface. Each times its queries inside its own process."""

import json
import os
import sqlite3
import subprocess
import sys
import time
import zipfile
from abc import ABC, abstractmethod
from pathlib import Path

from corpus import NUMDEX, output_of
from queries import Query

# The count, and the milliseconds that it took.
Answer = tuple[int, float]


class Engine(ABC):
    # Passes over the queries that are not timed.
    warm_up = 1

    def __init__(self, work: Path) -> None:
        self.name = type(self).__name__
        self.folder = work / self.name.lower()
        self.corpus, self.peer_input = work / "corpus.jsonl", work / "peer-input.jsonl"

    @abstractmethod
    def index(self) -> None: ...

    @abstractmethod
    def search(self, queries: list[Query], hits: int) -> list[Answer]:
        """Counts the hits of each query, and fetches the ids of the best `hits`."""


class Numdex(Engine):
    def index(self) -> None:
        list(output_of("--index", str(self.folder), "index", str(self.corpus)))

    def search(self, queries: list[Query], hits: int, form: str = "ids") -> list[Answer]:
        lines = (
            " ".join(
                query.words + [f"{name}:{low!r}..{high!r}" for name, low, high in query.ranges]
            )
            for query in queries
        )
        command = [
            NUMDEX,
            "--index",
            str(self.folder),
            "search",
            "--file=-",
            f"--limit={hits}",
            f"--format={form}",
        ]
        said = subprocess.check_output(command, input="\n".join(lines).encode())
        return [
            (answer["total"], answer["took_ms"]) for answer in map(json.loads, said.splitlines())
        ]


class Lucene(Engine):
    warm_up = 20

    def __init__(self, work: Path) -> None:
        super().__init__(work)
        kept = Path(os.environ["TARGET"], "lucene")
        jar = kept / "anserini.jar"
        if not jar.exists():
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
            subprocess.check_call([*pip, f"--dest={kept}", "pyserini==0.25.0"])
            with zipfile.ZipFile(next(kept.glob("*.whl"))) as wheel:
                jar.write_bytes(
                    wheel.read(
                        next(name for name in wheel.namelist() if name.endswith("fatjar.jar"))
                    )
                )
        source = Path(__file__).with_name("LucenePeer.java")
        subprocess.check_call(["javac", "-proc:none", "-cp", jar, "-d", kept, source])
        self.java = [
            "java",
            "-Xmx2g",
            "-XX:+UseParallelGC",
            "-cp",
            f"{kept}{os.pathsep}{jar}",
            "LucenePeer",
        ]

    def index(self) -> None:
        subprocess.check_call([*self.java, "index", self.folder, self.peer_input])

    def search(self, queries: list[Query], hits: int) -> list[Answer]:
        lines = "\n".join(json.dumps(vars(query)) for query in queries)
        said = subprocess.check_output(
            [*self.java, "search", str(self.folder), str(hits)], input=lines.encode()
        )
        return [(int(count), float(took)) for count, took in map(bytes.split, said.splitlines())]


class SQLite(Engine):
    """FTS5, and an R*Tree for each quantity, with the exact ends beside its 32-bit boxes."""

    def index(self) -> None:
        self.folder.mkdir()
        with sqlite3.connect(self.folder / "db") as db, self.peer_input.open("rb") as lines:
            db.executescript(
                """PRAGMA cache_size = -262144;
                CREATE TABLE records (id TEXT UNIQUE, json TEXT);
                CREATE VIRTUAL TABLE words USING fts5(
                    title, abstract, keywords, content='', tokenize='porter unicode61')"""
            )
            trees = set()
            for line in lines:
                record, terms = json.loads(line)
                row = db.execute(
                    "INSERT INTO records VALUES (?, ?)", (record["id"], line)
                ).lastrowid
                texts = (
                    row,
                    record["title"],
                    record["abstract"],
                    "; ".join(record.get("keywords", [])),
                )
                db.execute(
                    "INSERT INTO words (rowid, title, abstract, keywords) VALUES (?, ?, ?, ?)",
                    texts,
                )
                for name, low, high in terms:
                    if name not in trees:
                        columns = "id, a, b, +low, +high, +doc"
                        db.execute(f'CREATE VIRTUAL TABLE "{name}" USING rtree({columns})')
                        trees.add(name)
                    db.execute(
                        f'INSERT INTO "{name}" VALUES (NULL, ?, ?, ?, ?, ?)',
                        (boxed(low), boxed(high), low, high, row),
                    )

    def search(self, queries: list[Query], hits: int) -> list[Answer]:
        db, answers = sqlite3.connect(self.folder / "db"), []
        db.execute("PRAGMA mmap_size = 2000000000")
        for query in queries:
            ranges = [
                f'FROM "{name}" WHERE b >= ? AND a <= ? AND high >= ? AND low <= ?'
                for name, _, _ in query.ranges
            ]
            values: list[float | str] = [
                end for _, low, high in query.ranges for end in (boxed(low), boxed(high), low, high)
            ]
            if query.words:
                filters = "".join(f" AND +rowid IN (SELECT doc {one})" for one in ranges)
                sql = f"""WITH found (score, row) AS MATERIALIZED (
                    SELECT {"rank" if hits else 0}, rowid FROM words WHERE words MATCH ?{filters})
                    SELECT (SELECT count(*) FROM found), (SELECT group_concat(id) FROM records
                        WHERE rowid IN (SELECT row FROM found ORDER BY score LIMIT {hits}))"""
                values.insert(0, " ".join(query.words))
            else:
                sql = f"SELECT count(DISTINCT doc) {ranges[0]}"
            start = time.perf_counter()
            count = db.execute(sql, values).fetchone()[0]
            answers.append((count, (time.perf_counter() - start) * 1000))
        return answers


def boxed(value: float) -> float:
    """Within what a 32-bit number can hold."""
    return 0 if abs(value) < 1e-37 else min(max(value, -1e37), 1e37)
