"""What the two examples of a range join share: the query, and the check against `semvm match`."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

# `keyed` has each package URL with its `purl_keys`, and `rules` the rows of `semvm match --rows`.
QUERY = """
    SELECT url, id FROM keyed JOIN rules
    ON keyed.keys.package = rules.package AND keyed.keys.is_prerelease = rules.is_prerelease
    AND keyed.keys.version_key >= low_key AND keyed.keys.version_key < high_key
"""


def semvm_match(*arguments: str) -> str:
    command = [sys.executable, "-m", "semvm", "match", *arguments]
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if result.returncode > 1:
        sys.exit(result.returncode)
    return result.stdout


def check(engine: str, join: Callable[[str, str], list[tuple[str, str]]]) -> None:
    """Runs `join` on the paths of the rows and of the inventory, and compares its hits."""
    rules, inventory = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rules.csv")
        rows.write_text(semvm_match("--rules", rules, "--rows"))
        found = sorted(f"{url}\t{rule}" for url, rule in join(str(rows), inventory))
    expected = sorted(semvm_match("--rules", rules, inventory).splitlines())
    print(f"{engine} finds {len(found)} hits, and semvm match finds {len(expected)}")
    sys.exit(found != expected)
