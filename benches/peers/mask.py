"""Times `mask` and packaging on a dialect, a list and a constraint, for benches/table."""

import os
import sys
import time
from pathlib import Path
from statistics import median

import pyarrow as pa
import semvm
from packaging.specifiers import SpecifierSet

# `mask` takes as many threads as it has cores, and the loop has one.
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
dialect, path, text = sys.argv[1:]
lines = Path(path).read_text().split()
column, specifiers = pa.array(lines), SpecifierSet(text, prereleases=True)
constraint = semvm.Constraint(text.replace(",", " ") if dialect == "npm" else text, dialect)
ours, theirs = [], []
for _ in range(5):
    start = time.perf_counter_ns()
    mask = pa.array(constraint.mask(column))
    middle = time.perf_counter_ns()
    expected = [specifiers.contains(line) for line in lines]
    ours.append(middle - start)
    theirs.append(time.perf_counter_ns() - middle)
    assert mask.to_pylist() == expected
print(median(ours) / len(lines), median(theirs) / len(lines))
