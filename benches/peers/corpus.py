"""Grows a corpus to any size, as JSON Lines: each further copy of a record has other values."""

import argparse
import itertools
import json
import os
import random
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

NUMDEX = os.environ.get("NUMDEX", "numdex")
NUMBER = re.compile(r"(?<![\^{\d.])\d+(\.\d+)?(?![\d,^]|\$?\^)")
# Of private use, so no record has them.
VALUE, COPY = "\U000f0000", "\U000f0001"

Json = dict[str, Any]


def output_of(*args: str) -> Iterator[bytes]:
    with subprocess.Popen([NUMDEX, *args], stdout=subprocess.PIPE) as numdex:
        yield from numdex.stdout or []
    if numdex.returncode not in (0, 3):
        sys.exit(f"numdex {args[0]} failed")


def template(number: int, record: Json, terms: list[Json]) -> tuple[list[str], list[float]]:
    """The record's line, cut at each value's first number in its abstract; and those numbers."""
    text, values = record.get("abstract", ""), []
    spans = [(term["start"], term["end"]) for term in terms if term["field"] == "abstract"]
    found = {match.span() for span in spans if (match := NUMBER.search(text, *span))}
    for start, end in sorted(found, reverse=True):
        values.append(float(text[start:end]))
        text = text[:start] + VALUE + text[end:]
    # Another title makes it another paper.
    record |= {
        "id": f"bench:{number}-{COPY}",
        "title": f"{record.get('title', '')} ({COPY})",
        "abstract": text,
    }
    return json.dumps(record, ensure_ascii=False).split(VALUE), values[::-1]


def grown(files: list[str], size: int) -> Iterator[str]:
    records = output_of("convert", "--format=jsonl", *files)
    extracts = output_of("extract", "--format=jsonl", *files)
    pairs = itertools.islice(zip(records, extracts, strict=True), size)
    templates = [
        template(number, json.loads(record), json.loads(extract)["quantities"])
        for number, (record, extract) in enumerate(pairs)
    ]
    if not templates:
        sys.exit("the corpus has no records")
    chance = random.Random(1)
    for number in range(size):
        copy, place = divmod(number, len(templates))
        parts, values = templates[place]
        line = parts[0]
        for value, part in zip(values, parts[1:], strict=True):
            varied = float(f"{value * chance.lognormvariate(0, 0.5):.3g}") if copy else value
            line += f"{varied:.12g}{part}"
        yield line.replace(COPY, str(copy)) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int)
    parser.add_argument("files", nargs="+")
    args = parser.parse_args()
    sys.stdout.writelines(grown(args.files, args.size))
