"""Runs numdex, Lucene and SQLite on the same records and queries, and prints how they compare.

It fails if they disagree on any count.
"""

import argparse
import json
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import queries
from corpus import grown, output_of
from engines import Answer, Engine, Lucene, Numdex, SQLite
from queries import Query

PASSES = 3


def prepare(engine: Engine, files: list[str], size: int) -> None:
    """Writes the corpus, and for the peers each record with its terms."""
    with engine.corpus.open("w", encoding="utf-8") as corpus:
        corpus.writelines(grown(files, size))
    extracts = output_of("extract", "--format=jsonl", str(engine.corpus))
    with engine.corpus.open("rb") as records, engine.peer_input.open("wb") as out:
        for record, extract in zip(records, extracts, strict=True):
            terms = [
                [term["quantity"].replace(" ", "_"), term["low"], term["high"]]
                for term in json.loads(extract)["quantities"]
            ]
            out.write(b"[%s,%s]\n" % (record.rstrip(), json.dumps(terms).encode()))


def row(title: str, figures: list[float], unit: str) -> None:
    """numdex's figure, then each peer's with its ratio to that."""
    ours, *others = figures
    cells = [f"{ours:.3g} {unit}"] + [
        f"{other:.3g} {unit} ({other / ours:.1f}×)" for other in others
    ]
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def index(engines: list[Engine]) -> None:
    seconds, sizes = [], []
    for engine in engines:
        shutil.rmtree(engine.folder, ignore_errors=True)
        start = time.perf_counter()
        engine.index()
        seconds.append(time.perf_counter() - start)
        sizes.append(sum(file.stat().st_size for file in engine.folder.rglob("*")) / 2**30)
    row("Indexing", seconds, "s")
    row("On disk", sizes, "GiB")


def timed(
    search: Callable[[list[Query]], list[Answer]], asked: list[Query], warm_up: int
) -> list[Answer]:
    """Each query's count, and the median of its times."""
    answers = search(asked * (warm_up + PASSES))[warm_up * len(asked) :]
    each = (answers[place :: len(asked)] for place in range(len(asked)))
    return [(own[0][0], statistics.median(took for _, took in own)) for own in each]


def compare(title: str, engines: list[Engine], asked: list[Query], hits: int) -> bool:
    """Whether all counts agree."""
    answers = [
        timed(partial(engine.search, hits=hits), asked, engine.warm_up) for engine in engines
    ]
    times = [sorted(took for _, took in own) for own in answers]
    typical = statistics.median_low(count for count, _ in answers[0])
    row(f"{title} (median {typical} hits): median", [statistics.median(own) for own in times], "ms")
    row("99th percentile", [own[len(own) * 99 // 100] for own in times], "ms")
    counts = ([count for count, _ in own] for own in zip(*answers, strict=True))
    unequal = [(query, own) for query, own in zip(asked, counts, strict=True) if len(set(own)) > 1]
    for query, own in unequal:
        print(f"the counts differ for {query}: {own}", file=sys.stderr)
    return not unequal


def read_alike(engines: list[Engine], words: list[str]) -> set[str]:
    """The engines split and stem differently, so a word must first have the same count in all."""
    answers = [engine.search([Query([word], []) for word in words], 0) for engine in engines]
    return {
        word
        for word, *own in zip(words, *answers, strict=True)
        if len({count for count, _ in own}) == 1
    }


def run(work: Path, args: argparse.Namespace) -> bool:
    numdex = Numdex(work)
    engines = [numdex, Lucene(work), SQLite(work)]
    print("| | numdex | Lucene | SQLite |\n|---|---|---|---|", flush=True)
    if not args.queries_only:
        prepare(numdex, args.files, args.records)
        index(engines)
    sources = queries.sources(numdex.peer_input)
    words = sorted({word for source in sources for word in source.words})
    usable = read_alike(engines, words)
    mixed = queries.mixed(sources, usable)
    if not mixed:
        sys.exit("the corpus has too few records with values and words")
    agree = compare("One range, the count", engines, queries.ranges_only(sources), 0)
    agree &= compare("Words and ranges, the count and ten ids", engines, mixed, 10)
    whole = timed(partial(numdex.search, hits=10, form="json"), mixed, numdex.warm_up)
    row(
        "The same with whole records and their matched terms: median",
        [statistics.median(took for _, took in whole)],
        "ms",
    )
    print(f"\n{len(usable)} of {len(words)} words are read alike by all, and were drawn from.")
    print("All counts agree." if agree else "Some counts differ.")
    return agree


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("files", nargs="+", help="the corpus, in any format that numdex reads")
    parser.add_argument("--records", type=int, default=1_000_000, help="the size to grow it to")
    parser.add_argument("--work", type=Path, help="a folder in which the indexes are kept")
    parser.add_argument("--queries-only", action="store_true", help="use the indexes in --work")
    args = parser.parse_args()
    if args.queries_only and not args.work:
        parser.error("--queries-only needs --work")
    with tempfile.TemporaryDirectory() as scratch:
        work = (args.work or Path(scratch)) / "numdex-bench"
        work.mkdir(parents=True, exist_ok=True)
        sys.exit(0 if run(work, args) else 1)


if __name__ == "__main__":
    main()
