"""Times apt on a list and a constraint of the form `>=A,<B`, for benches/table."""

import sys
import time
from pathlib import Path

import apt_pkg

apt_pkg.init_system()
lines = Path(sys.argv[1]).read_text().split()
low, high = (bound.lstrip("<>=") for bound in sys.argv[2].split(","))
compare = apt_pkg.version_compare
start = time.perf_counter_ns()
count = sum(compare(line, low) >= 0 and compare(line, high) < 0 for line in lines)
print(count, (time.perf_counter_ns() - start) / len(lines))
