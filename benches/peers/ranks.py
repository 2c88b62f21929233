"""Times sorting a Polars frame by `ranks`, and by ranking its distinct values with packaging.

The arguments are a list to draw from and a count of rows. Both ways go by processor time.
"""

import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import polars as pl
import semvm
from packaging.version import InvalidVersion, Version


def is_version(text: str) -> bool:
    try:
        Version(text)
    except InvalidVersion:
        return False
    return True


pool = list(filter(is_version, Path(sys.argv[1]).read_text().split()))
rows = int(sys.argv[2])
frame = pl.DataFrame({"version": random.Random(1).choices(pool, k=rows)}).with_row_index()


def by_semvm() -> pl.DataFrame:
    return frame.sort(semvm.ranks(pl.col("version"), "pypi"))


def by_packaging() -> pl.DataFrame:
    ordered = sorted(frame["version"].unique(), key=Version)
    return frame.sort(pl.col("version").replace_strict(ordered, range(len(ordered)), return_dtype=pl.UInt32))


def timed(job: Callable[[], pl.DataFrame]) -> tuple[float, list[Version]]:
    start = time.process_time_ns()
    ordered = job()
    elapsed = time.process_time_ns() - start
    return elapsed / rows, [Version(text) for text in ordered["version"].gather_every(997)]


rounds = [(timed(by_semvm), timed(by_packaging)) for _ in range(7)]
assert all(ours[1] == theirs[1] for ours, theirs in rounds)
print(median(ours[0] for ours, _ in rounds), median(theirs[0] for _, theirs in rounds))
