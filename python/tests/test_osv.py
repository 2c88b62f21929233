"""`semvm match` against OSV's algorithm, written plainly on packaging."""

import json
import os
import random
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest
from packaging.version import InvalidVersion, Version

ROOT = Path(__file__).parents[2]
DATA = os.environ.get("SEMVM_EXTRA_DATA")
needs_data = pytest.mark.skipif(not DATA, reason="needs a folder of real advisories")


@cache
def pypi(text):
    try:
        return Version(text)
    except InvalidVersion:
        return None


@cache
def semver(text):
    numbers, _, labels = text.split("+")[0].partition("-")
    words = [(0, int(word)) if word.isdigit() else (1, word) for word in labels.split(".") if word]
    return (tuple(map(int, numbers.split("."))), not words, tuple(words))


def in_range(version, events, parse):
    """The schema's algorithm, with the events at one version put in the order of docs/matching.md."""
    events = [pair for event in events for pair in event.items()]
    if any(parse(text) is None for _, text in events):
        return False
    limits = [parse(text) for kind, text in events if kind == "limit"]
    steps = [
        (parse(text), kind)
        for kind, text in events
        if kind != "limit" and (kind, text) != ("introduced", "0")
    ]
    affected = ("introduced", "0") in events
    bounds = sorted({bound for bound, _ in steps})
    for bound, later in zip(bounds, [*bounds[1:], None], strict=False):
        kinds = [kind for other, kind in steps if other == bound]
        starts = kinds.count("introduced")
        is_needed = later is not None and (later, "introduced") not in steps
        goes_on = starts > 0 and (affected + starts > len(kinds) - starts or is_needed)
        order = ["fixed", "last_affected", "introduced"] if goes_on else ["introduced", "fixed"]
        if "last_affected" in kinds and not goes_on:
            order = ["fixed", "introduced", "last_affected"]
        for kind in [kind for kind in order if kind in kinds]:
            if version > bound or version == bound and kind != "last_affected":
                affected = kind == "introduced"
    return affected and (not limits or version < max(limits))


def compare(path, kind, parse, neighbours):
    packages = defaultdict(list)
    for record in map(json.loads, path.read_text().splitlines()):
        for affected in record["affected"]:
            name = affected["package"]["name"]
            name = re.sub(r"[-_.]+", "-", name).lower() if kind == "pypi" else name
            ranges = [each["events"] for each in affected.get("ranges", []) if each["type"] != "GIT"]
            packages[name].append((record, ranges, affected.get("versions", [])))
    urls, expected = [], set()
    for name, rules in packages.items():
        named = {text for _, _, listed in rules for text in listed}
        named |= {
            text for _, ranges, _ in rules for events in ranges for event in events for text in event.values()
        }
        texts = {near for text in named if parse(text) for near in neighbours(text) if parse(near)}
        urls += [f"pkg:{kind}/{name}@{text}" for text in texts]
        for record, ranges, listed in rules:
            listed = set(map(parse, listed))
            for text in texts if "withdrawn" not in record else []:
                if parse(text) in listed or any(in_range(parse(text), events, parse) for events in ranges):
                    expected.add(f"pkg:{kind}/{name}@{text}\t{record['id']}")
    command = [sys.executable, "-m", "semvm", "match", "--rules", path]
    found = subprocess.check_output(command, input="\n".join(urls), text=True).splitlines()
    assert len(found) == len(set(found)) > 1000
    assert sorted(set(found) ^ expected)[:10] == []


def near_pypi(text):
    *stem, last = pypi(text).release
    steps = [".".join(map(str, [*stem, number])) for number in (last - 1, last + 1)]
    return [text, *steps, *(text + ending for ending in [".0", ".1", "rc1", ".post1", ".dev0", "+local"])]


def near_go(text):
    major, minor, patch = (*semver(text)[0], 0, 0)[:3]
    release = f"{major}.{minor}.{patch}"
    stamps = ["-0", "-20100101000000-abcdef123456", "-20990101000000-abcdef123456", "-rc.1", ""]
    own = [text, text.split("+")[0] + (".1" if "-" in text else "+incompatible")] if text != "0" else []
    return [*own, *(release + stamp for stamp in stamps), f"{major}.{minor}.{patch + 1}"]


def test_random_records(tmp_path):
    rng = random.Random(1)
    texts = ["0", *(f"{a}.{b}{end}" for a in range(4) for b in range(9) for end in ["", "rc1", ".post1"])]

    def record(number):
        kinds = [
            "introduced",
            *rng.choices(["introduced", "fixed", "last_affected", "limit"], k=rng.randrange(5)),
        ]
        events = [{kind: rng.choice(texts)} for kind in rng.sample(kinds, len(kinds))]
        package = {"ecosystem": "PyPI", "name": rng.choice(["a.b", "A_B", f"c{number % 50}"])}
        ranges = [{"type": "ECOSYSTEM", "events": events}]
        return {
            "id": f"R{number}",
            "affected": [{"package": package, "ranges": ranges, "versions": rng.sample(texts, 2)}],
        }

    path = tmp_path / "rules.jsonl"
    path.write_text("\n".join(json.dumps(record(number)) for number in range(400)))
    compare(path, "pypi", pypi, near_pypi)


def test_a_matcher_takes_one_path():
    import semvm

    path = ROOT / "examples/advisories.jsonl"
    for source in [path, str(path), [path]]:
        assert [hit.id for hit in semvm.Matcher(source).matches("pkg:pypi/acme-web@2.3")] == ["EXAMPLE-1"]


@needs_data
def test_real_pypi_records():
    compare(Path(DATA, "osv/pypi.jsonl"), "pypi", pypi, near_pypi)


@needs_data
def test_real_go_records():
    compare(Path(DATA, "osv/go.jsonl"), "golang", semver, near_go)


def test_the_duckdb_example_gives_the_rows_of_match():
    files = [ROOT / "examples" / name for name in ["join_duckdb.py", "advisories.jsonl", "inventory.txt"]]
    assert (
        subprocess.check_output([sys.executable, *files], text=True)
        == "DuckDB finds 4 hits, and semvm match finds 4\n"
    )
