"""Indexes, reindexes, exports and verifies a corpus, and gives the time and the heap of each.

Heap is the peak of the process's anonymous memory, as Linux reports it; mapped files are not heap.
"""

import argparse
import re
import subprocess
import sys
import time
from pathlib import Path

from corpus import NUMDEX


def measure(library: str, *args: str) -> None:
    start, heap = time.perf_counter(), 0
    with subprocess.Popen([NUMDEX, "--index", library, *args], stdout=subprocess.DEVNULL) as numdex:
        while numdex.poll() is None:
            status = Path(f"/proc/{numdex.pid}/status").read_text()
            heap = max([heap, *map(int, re.findall(r"RssAnon:\s+(\d+)", status))])
            time.sleep(0.05)
    if numdex.returncode:
        sys.exit(f"numdex {args[0]} failed")
    print(f"{args[0]}: {time.perf_counter() - start:.0f} s, {heap // 1024} MiB", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    parser.add_argument("library", help="a new folder")
    args = parser.parse_args()
    for command in [["index", args.corpus], ["reindex"], ["export", "*"], ["verify"]]:
        measure(args.library, *command)
