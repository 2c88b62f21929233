"""OSV's algorithm as a loop in Python, over a folder of records and an inventory, for benches/table."""

import json
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from packaging.version import InvalidVersion, Version

Events = list[tuple[Any, str]]


def parse(kind: str, text: str) -> Any:
    if kind == "pypi":
        try:
            return Version(text)
        except InvalidVersion:
            return None
    numbers, _, labels = text.lstrip("v").split("+")[0].partition("-")
    words = [(0, int(word)) if word.isdigit() else (1, word) for word in labels.split(".") if word]
    return (tuple(map(int, numbers.split("."))), not words, tuple(words))


def holds(version: Any, affected: bool, events: Events) -> bool:
    for bound, event in events:
        if version > bound if event == "last_affected" else version >= bound:
            affected = event == "introduced"
    return affected


rules: dict[str, dict[str, tuple[set[Any], list[tuple[bool, Events]]]]] = defaultdict(dict)
for kind, file in [("pypi", "pypi.jsonl"), ("golang", "go.jsonl")]:
    for record in map(json.loads, Path(sys.argv[1], file).read_text().splitlines()):
        for affected in record["affected"] if "withdrawn" not in record else []:
            name = affected["package"]["name"]
            name = name.lower().replace("_", "-").replace(".", "-") if kind == "pypi" else name
            listed, ranges = rules[f"pkg:{kind}/{name}"].setdefault(record["id"], (set(), []))
            listed.update(parse(kind, text) for text in affected.get("versions", []))
            for each in (each for each in affected.get("ranges", []) if each["type"] != "GIT"):
                pairs = [pair for event in each["events"] for pair in event.items()]
                events = [(parse(kind, text), event) for event, text in pairs if text != "0"]
                if all(bound is not None for bound, _ in events):
                    ranges.append((("introduced", "0") in pairs, sorted(events)))

# The time to prepare is left out, since only a part of the inventory is given.
start = time.process_time()
for url in Path(sys.argv[2]).read_text().split():
    package, _, text = url.rpartition("@")
    version = parse(package[4 : package.index("/")], text)
    for rule, (listed, ranges) in rules[package].items():
        if version in listed or any(holds(version, *each) for each in ranges):
            sys.stdout.write(f"{url}\t{rule}\n")
print(time.process_time() - start)
