"""Seeded queries that are drawn from the corpus, so that they have hits in any."""

import itertools
import json
import math
import random
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

EACH_KIND = 300
SAMPLED_RECORDS = 20_000

Range = tuple[str, float, float]


@dataclass
class Query:
    words: list[str]
    ranges: list[Range]


@dataclass
class Source:
    """A record with values."""

    words: list[str]
    terms: list[Range]


def sources(peer_input: Path) -> list[Source]:
    with peer_input.open(encoding="utf-8") as lines:
        pairs = [json.loads(line) for line in itertools.islice(lines, SAMPLED_RECORDS)]
    words = [set(re.findall(r"\b[a-z]{4,}\b", record["abstract"])) for record, _ in pairs]
    counts = Counter(itertools.chain(*words))
    # People search for neither "with" nor a word that one record has.
    fit = {word for word, count in counts.items() if 0.002 <= count / len(pairs) <= 0.15}
    found = (
        Source(
            sorted(own & fit),
            [
                (name, low, high)
                for name, low, high in terms
                # "other" stands for many dimensions, so a range needs more than that name.
                if name != "other" and low > 0 and math.isfinite(high * 10)
            ],
        )
        for own, (_, terms) in zip(words, pairs, strict=True)
    )
    return [source for source in found if source.terms]


def around(term: Range, chance: random.Random) -> Range:
    name, low, high = term
    width = chance.choice([1.05, 1.5, 10])
    return name, float(f"{low / width:.4g}"), float(f"{high * width:.4g}")


def ranges_only(found: list[Source]) -> list[Query]:
    chance = random.Random(2)
    return [
        Query([], [around(chance.choice(source.terms), chance)])
        for source in chance.choices(found, k=EACH_KIND)
    ]


def mixed(found: list[Source], usable: set[str]) -> list[Query]:
    """One or two words and one to three ranges, all from one record."""
    chance, queries = random.Random(3), []
    for number in range(EACH_KIND):
        rich = [
            source
            for source in found
            if len(source.terms) > number % 3 and usable.intersection(source.words)
        ]
        if not rich:
            continue
        source = chance.choice(rich)
        words = [word for word in source.words if word in usable]
        terms = chance.sample(source.terms, 1 + number % 3)
        queries.append(
            Query(
                chance.sample(words, min(1 + number % 2, len(words))),
                [around(term, chance) for term in terms],
            )
        )
    return queries
